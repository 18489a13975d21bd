"""What the caller says that the files leave out."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from lfas.data.components import component_names
from lfas.data.io.syntax.headers import parse_header
from lfas.data.schema import NUMBERS
from lfas.errors import InputError, suggestion
from lfas.units import to_si


@dataclass(frozen=True)
class Hints:
    """The keywords of `read_data`, checked and in SI."""

    components: tuple[str, ...] | None = None
    T: float | None = None
    P: float | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    columns: Mapping[str, str] = field(default_factory=dict)
    headers: Sequence[str] = ()  # for a table that has none
    sheet: str | None = None


def make_hints(
    components: Any = None,
    T: Any = None,
    P: Any = None,
    units: Any = None,
    columns: Any = None,
    sheet: Any = None,
) -> Hints:
    """Check the keywords of `read_data`."""
    headers = columns if isinstance(columns, list | tuple) else ()
    units, columns = units or {}, {} if headers else columns or {}
    for keyword, given in (("units", units), ("columns", columns)):
        if not isinstance(given, Mapping):
            raise InputError(
                f"Give {keyword} as a mapping from a column's name to text: {given!r}."
            )
    columns = {str(header): str(meaning or "ignore") for header, meaning in columns.items()}
    for header, meaning in columns.items():
        if meaning.casefold() != "ignore" and not parse_header(meaning):
            raise InputError(
                f"Column {header!r} cannot hold {meaning!r}.{suggestion(meaning, NUMBERS)} Map "
                "each header to a name such as T, P/kPa, x1, y1, HE, VE, rho or 'ignore'."
            )
    return Hints(
        components=None if components is None else component_names(components),
        T=None if T is None else to_si(T, "T"),
        P=None if P is None else to_si(P, "P"),
        units={str(name): str(unit) for name, unit in units.items()},
        columns=columns,
        headers=[str(header) for header in headers],
        sheet=None if sheet is None else str(sheet).strip(),
    )
