"""A table as it is written, and the digits that suit its numbers."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

Columns = dict[str, list[Any]]  # by header, such as "P/kPa"

_UNCERTAINTY_DIGITS = 2
_COLUMN_DIGITS = 5  # of the largest value, in a column without uncertainties
_FEWEST_DIGITS = 3  # of any other value in such a column
_SMALLEST_PLAIN = 1e-4  # a smaller value may take a power of ten
_NOTHING = 1e-100  # the solvers' trace of a component that is absent
_OF_A_QUANTITY = re.compile(r"u_(.+)|(.+)_(?:calc|dev|model)")
# Rows that differ in one of these go into tables of their own, which name it in the caption.
LABELS = ("table", "paper", "model", "component1", "component2", "component3", "kind", "source")
SENTENCES = ("table", "title", "note")  # remarks that need no name before them
_SILENT = {"status": "ok", "split": False, "isobaric": False, "branch": 0}  # if so in every row


@dataclass(frozen=True)
class Table:
    """Columns of one length, below remarks on where they come from.

    `rounded` is false where a column mixes quantities, or holds constants whose every digit counts.
    `concise` sets an uncertainty in brackets after its value, as 1.234(56), in LaTeX and in text.
    `appendix` holds further tables by their sheets' names; a CSV file has no room for those.
    """

    columns: Columns
    remarks: Mapping[str, Any] = field(default_factory=dict)
    rounded: bool = True
    concise: bool = False
    appendix: Mapping[str, "Table"] = field(default_factory=dict)

    @classmethod
    def of_rows(
        cls, rows: Sequence[Mapping[str, Any]], remarks: Mapping[str, Any] | None = None, **how: Any
    ) -> "Table":
        """Return the table of these rows, without the columns that are empty in all of them."""
        headers = dict.fromkeys(h for row in rows for h in row)
        columns = {header: [row.get(header) for row in rows] for header in headers}
        filled = {h: values for h, values in columns.items() if not all(map(is_empty, values))}
        return cls(filled, remarks or {}, **how)

    def rows(self) -> Iterator[tuple[Any, ...]]:
        return zip(*self.columns.values(), strict=True)

    def parts(self) -> Iterator["Table"]:
        """Yield a table for each system, kind and source, whose remarks say which."""
        labels = [name for name in LABELS if name in self.columns]
        groups: dict[tuple, list[tuple]] = {}
        for row in self.rows():
            cells = dict(zip(self.columns, row, strict=True))
            groups.setdefault(tuple(cells[name] for name in labels), []).append(row)
        for shared, rows in groups.items():
            columns = {
                header: list(values)
                for header, values in zip(self.columns, zip(*rows, strict=True), strict=True)
                if header not in labels
                and not all(is_empty(v) or v == _SILENT.get(header) for v in values)
            }
            own = {k: text for k, text in zip(labels, shared, strict=True) if not is_empty(text)}
            if columns:
                yield replace(self, columns=columns, remarks={**self.remarks, **own}, appendix={})
        for further in self.appendix.values():
            yield from further.parts()

    def cells(self, shown: Callable[[Any, str, str], str]) -> dict[str, list[str]]:
        """Return the text that `shown` makes of each value, its format and its bracket."""
        errors = {h[2:]: u for h, u in self.columns.items() if self.concise and h.startswith("u_")}
        cells = {}
        for header, values in self.columns.items():
            if not (header.startswith("u_") and header[2:] in errors):
                specs = self.formats(header)
                brackets = map(_bracket, errors.get(header, [None] * len(values)), specs)
                cells[header] = list(map(shown, values, specs, brackets))
        return cells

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
        if name == "sigma":  # a standard deviation is an uncertainty itself
            uncertainties = values
        # A bracket counts in the value's last place, so the value must reach as far as it does.
        shown = [*values, *uncertainties] if self.concise and quantity == name else values
        stated = max((_decimals_in(value) for value in shown if is_number(value)), default=0)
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


def components_in(remarks: dict[str, Any]) -> list[str]:
    """Take the components out of some remarks, and return them in the order of their numbers."""
    keys = [key for key in remarks if re.fullmatch(r"component\d+", key)]
    return [remarks.pop(key) for key in sorted(keys, key=lambda key: (len(key), key))]


def system_in(remarks: dict[str, str]) -> str:
    """The same as a title."""
    names = components_in(remarks)
    numbered = [f"{name} ({number})" for number, name in enumerate(names, start=1)]
    return " + ".join(numbered if names[1:] else names)


def _bracket(u: Any, spec: str) -> str:
    """An uncertainty in units of its value's last digit."""
    return f"({u * 10 ** int(spec[1:-1]):.0f})" if is_number(u) and u and spec.endswith("f") else ""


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
