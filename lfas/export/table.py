"""A table as it is written, and the digits that suit its numbers."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Columns = dict[str, list[Any]]  # by header, such as "P/kPa"

_UNCERTAINTY_DIGITS = 2
_COLUMN_DIGITS = 5  # of the largest value, in a column without uncertainties
_FEWEST_DIGITS = 3  # of any other value in such a column
_SMALLEST_PLAIN = 1e-4  # a smaller value may take a power of ten
_NOTHING = 1e-100  # the solvers' trace of a component that is absent
_OF_A_QUANTITY = re.compile(r"u_(.+)|(.+)_(?:calc|dev)")


@dataclass(frozen=True)
class Table:
    """Columns of one length, below remarks on where they come from.

    `rounded` is false where a column mixes quantities, or holds constants whose every digit counts.
    """

    columns: Columns
    remarks: Mapping[str, Any] = field(default_factory=dict)
    rounded: bool = True

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*self.columns.values(), strict=True)

    def formats(self, header: str) -> list[str]:
        """Return the format, such as ".3f" or ".2e", that suits each number of a column.

        A value ends where its uncertainty's second digit does, and so do the calculated value and
        the deviation beside it. Zeros that every value would end in are left out.
        """
        values = self.columns[header]
        if not self.rounded:
            return [".7g"] * len(values)
        name = name_of(header)
        related = _OF_A_QUANTITY.fullmatch(name)
        quantity = related[1] or related[2] if related else name
        by_name = {name_of(key): column for key, column in self.columns.items()}
        usual = _column_decimals(by_name.get(quantity, values))
        uncertainties = by_name.get(f"u_{quantity}", [None] * len(values))
        stated = max((_decimals_in(value) for value in values if is_number(value)), default=0)
        if stated == usual + 1 and not related:
            usual = stated  # such values were typed, as 101.325
        formats = []
        for value, u in zip(values, uncertainties, strict=True):
            if is_number(u) and u > 0:
                decimals = _decimals(u, _UNCERTAINTY_DIGITS)
            elif not is_number(value) or abs(value) < _NOTHING or name.endswith("_dev"):
                decimals = usual
            elif abs(value) < _SMALLEST_PLAIN and _decimals(value, 2) > usual:
                formats.append(f".{_FEWEST_DIGITS - 1}e")
                continue
            else:
                decimals = max(usual, _decimals(value, _FEWEST_DIGITS))
            formats.append(f".{max(0, min(decimals, stated))}f")
        return formats


def name_of(header: str) -> str:
    return header.partition("/")[0]


def is_number(value: Any) -> bool:
    return isinstance(value, float) and math.isfinite(value)


def is_empty(value: Any) -> bool:
    return value is None or value != value or value == ""


def one_line(text: str) -> str:
    """Return text without line breaks, and without codes that would steer a terminal."""
    return re.sub(r"\s*[\x00-\x1f\x7f-\x9f\u2028\u2029]+\s*", " ", text)


def _decimals(value: float, digits: int) -> int:
    """The decimals that give a value so many significant digits."""
    return digits - 1 - int(f"{value:.{digits - 1}e}".partition("e")[2])


def _decimals_in(value: float) -> int:
    """The decimals that a value has, but for the rounding dust of a change of unit."""
    mantissa, _, exponent = f"{value:.11e}".partition("e")
    return len(mantissa.rstrip("0").partition(".")[2]) - int(exponent)


def _column_decimals(values: Sequence[Any]) -> int:
    largest = max((abs(value) for value in values if is_number(value)), default=0.0)
    return _decimals(largest, _COLUMN_DIGITS)
