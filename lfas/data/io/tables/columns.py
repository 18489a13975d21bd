"""A table's columns of numbers as variables, with their uncertainties."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from lfas.data.components import same
from lfas.data.io.reading import blaming
from lfas.data.io.syntax.headers import TEXT_COLUMNS, Header
from lfas.data.io.syntax.numbers import Cells
from lfas.data.io.tables import to_si
from lfas.data.io.tables.subtable import Subtable
from lfas.data.io.tables.table import Headers
from lfas.data.io.tables.to_si import NumberColumn
from lfas.data.points import Points, column, component_counts
from lfas.data.schema import FRACTIONS, KINDS, MEASURED
from lfas.data.validation import ROUNDING
from lfas.errors import InputError, quoted
from lfas.substances import homologue

# How far two columns for one variable may differ: in K, as 273 does from 273.15, or relatively.
_AGREEMENT_T, _AGREEMENT = 0.2, 2e-3
_FULL_RANGE = 0.9  # a column of fractions that runs to a pure end gets at least this far


def usable_columns(part: Subtable, rows: Points) -> Headers:
    """Return the columns of numbers, each with its unit.

    A faulty one is an error, unless it is likely to be something else: its symbol is doubtful, or
    a sound column has that name.
    """
    numeric = {i: h for i, h in part.headers.items() if _is_about_points(h, part, rows)}
    sound: Headers = {}
    faults = []
    for index, header in numeric.items():
        try:
            header = to_si.given_a_unit(header, list(numeric.values()), part.conditions.units())
            to_si.unit_conversion(header)
            if header.name in to_si.PER_COMPONENT:
                _check_owner(part, header, rows)
            sound[index] = header
        except InputError as error:
            faults.append((header, str(error)))
    certain = {(h.name, h.uncertainty) for h in sound.values() if not h.doubtful}
    for header, fault in faults:
        is_third = header.name in FRACTIONS and (header.owner.isdigit() or homologue(header.owner))
        is_other = (header.name, header.uncertainty) in certain
        if is_third or not (is_other or (header.doubtful and header.name != "P")):
            raise InputError(f"{part.column_place(header)}: {fault}")
    return {
        index: h
        for index, h in sound.items()
        if not (h.doubtful and (h.name.replace("V", "rho"), h.uncertainty) in certain)
    }


def _is_about_points(header: Header, part: Subtable, rows: Points) -> bool:
    """Tell whether a column of numbers can describe the points of this table."""
    measured = part.names & {*MEASURED, "V"}
    if header.overall:  # It is the liquid's composition only where the sample is all liquid.
        kinds = {*rows["kind"], *(other.kind for other in part.headers.values())} - {""}
        is_whole_liquid = any("x1" in KINDS[kind].needs for kind in kinds)
        is_bubble = any(other.kind == "vle" and not other.dew for other in part.headers.values())
        return bool(measured or is_whole_liquid or is_bubble) and not measured & set(FRACTIONS)
    if header.kind not in ("", "vle"):  # Beside a measured property, T_c is some constant.
        return measured <= set(KINDS[header.kind].borrows)
    return header.name not in TEXT_COLUMNS


def _check_owner(part: Subtable, header: Header, rows: Points) -> None:
    owners = to_si.owners(header, rows)
    by_number = any(other.owner.isdigit() for other in part.headers.values())
    if by_number and header.number and (owners + 1 != int(header.number)).any():
        raise InputError(
            f"It numbers {header.owner} otherwise than the components do, so the other columns "
            "are unclear. Give the components in the order of the header."
        )
    has_solute = any(other.text.casefold() == "solute" for other in part.headers.values())
    if not (header.owner or header.name in FRACTIONS or has_solute):
        raise InputError(f"It does not say which component is dilute. Head it {header.name}.")


def add_values(part: Subtable, rows: Points, usable: Headers) -> None:
    """Put the variables that the columns stand for into `rows`, in SI."""
    notation = part.block.table.notation
    notation.stated = part.conditions.decimal_mark()
    cells = {
        index: Cells(part.texts(index), partial(part.row_place, index=index), header.unit)
        for index, header in usable.items()
    }
    notation.learn(list(cells.values()))
    numbers = {index: cells[index].numbers(notation, part.reading.doubt) for index in usable}
    found = [
        _column(part, rows, index, usable, cells, numbers)
        for index in sorted(usable, key=lambda index: _rank(usable[index]))
        if not usable[index].uncertainty
    ]
    masses, origin = part.conditions.molar_masses(), dict[str, Header]()
    is_ternary = component_counts(rows) == 3
    for data in found:
        header = data.header
        with blaming(part.column_place(header)):
            variables = to_si.variables(data, rows, masses)
        part.reading.columns[header.text] = _meaning(header, next(iter(variables)))
        for name, new in variables.items():
            if name in origin:
                _check_agreement(part, name, rows[name], new, (origin[name], header))
                new = np.where(np.isnan(rows[name]), new, rows[name])
            rows[name] = new
            origin.setdefault(name, header)
        if header.name in FRACTIONS and is_ternary.any():
            phase = [other for other in found if other.header.name == header.name]
            phase = [other for other in phase if other.header.by_mass == phase[0].header.by_mass]
            with blaming(part.place):
                for name, new in to_si.ternary_fractions(phase, rows, masses).items():
                    rows[name] = np.where(is_ternary, new, column(rows, name))
            number = str(to_si.owners(header, rows)[is_ternary][0] + 1)
            meaning = _meaning(replace(header, owner=""), header.name.replace("1", number))
            part.reading.columns[header.text] = meaning


def _column(
    part: Subtable,
    rows: Points,
    index: int,
    usable: Headers,
    cells: dict[int, Cells],
    numbers: dict[int, np.ndarray],
) -> NumberColumn:
    """Return one column in SI, with the uncertainty from its own cells or from another column."""
    header = usable[index]
    if cells[index].percent and header.name not in FRACTIONS:
        raise InputError(f"{part.row_place(cells[index].percent[0], index)}: remove the %.")
    values = to_si.in_si(header, _filled_down(part, index, numbers[index], rows))
    _doubt_percent(part, header, numbers[index])
    spread = cells[index].uncertainties()
    if spread is not None:
        spread = to_si.in_si(replace(header, uncertainty=True), spread)
        spread = spread * values if header.logarithm else spread
    for other in _uncertainties_of(header, usable):
        spread = to_si.in_si(usable[other], numbers[other])
        if usable[other].relative or usable[other].logarithm or cells[other].percent:
            spread = spread * np.abs(values)
        if usable[other].owner and not same(usable[other].owner, header.owner or "1"):
            spread = np.where(component_counts(rows) == 3, np.nan, spread)
        if part.grid.hides_percent:
            _doubt_percent(part, usable[other], numbers[other])
        part.reading.columns[usable[other].text] = _meaning(usable[other], f"u_{header.name}")
    return NumberColumn(header, values, spread)


def _doubt_percent(part: Subtable, header: Header, numbers: np.ndarray) -> None:
    lowest = 0.0 if part.grid.hides_percent else _FULL_RANGE
    if header.unit == "%" and lowest <= np.nanmax(numbers, initial=0) <= 1:
        part.reading.doubt(f"{part.column_place(header)} ends at 1 %. Does it hold fractions?")


def _rank(header: Header) -> tuple[bool, ...]:
    """Mole fractions come before mass fractions, and both before the densities that need them."""
    return header.name not in FRACTIONS, header.by_mass, header.owner in ("2", "3")


def _filled_down(part: Subtable, index: int, numbers: np.ndarray, rows: Points) -> np.ndarray:
    """Return a condition for every row, if it is written only at the top of each series."""
    header, given = part.headers[index], ~np.isnan(numbers)
    is_condition = header.name in ("T", "P") or (header.name == "x1" and "y1" not in part.names)
    heads_series = given[0] and not given[-1] and not (given[1:] & given[:-1]).any()
    if not is_condition or not heads_series or "kind" in part.names or not rows["component2"][0]:
        return numbers
    # A dash says that a value is missing, and one gap is more likely that too.
    if (~given).sum() < 2 or any(map(str.strip, np.array(part.texts(index))[~given])):
        return numbers
    part.reading.doubt(f"{part.column_place(header)}: took each empty cell as the value above it.")
    return pd.Series(numbers).ffill().to_numpy()


def _check_agreement(
    part: Subtable, name: str, old: np.ndarray, new: np.ndarray, headers: tuple[Header, Header]
) -> None:
    """Refuse two columns for one variable, such as x1 and x2, that differ beyond rounding."""
    absolute = ROUNDING if name in FRACTIONS else _AGREEMENT_T if name == "T" else None
    differs = np.abs(old - new) > (absolute or _AGREEMENT * np.abs(old))
    if differs.any() and not name.startswith("u_"):
        first, second = (quoted(header.text) for header in headers)
        raise InputError(
            f"{part.row_place(int(differs.argmax()))}: the columns {first} and {second} give "
            f"different values of {name}. Correct or rename one, or set it to 'ignore' with "
            "columns= (--columns)."
        )


def _uncertainties_of(header: Header, usable: Headers) -> list[int]:
    """Return the columns with a value's uncertainty. In a binary, u(x2) is also that of x1."""
    alike = [
        index
        for index, other in usable.items()
        if other.uncertainty and (other.name, other.by_mass) == (header.name, header.by_mass)
    ]
    own = [index for index in alike if same(usable[index].owner, header.owner)]
    return own or (alike if header.name in FRACTIONS else [])


def _meaning(header: Header, name: str) -> str:
    owner = "component 2" if header.owner == "2" else header.owner
    details = [
        "relative" * header.relative,
        header.unit,
        f"times {header.scale:g}" * (header.scale != 1),
        "by mass" * header.by_mass,
        "logarithm" * header.logarithm,
        f"from the value for {owner}" * (owner not in ("", "1") and header.name in FRACTIONS),
    ]
    return f"{name} ({', '.join(filter(None, details))})" if any(details) else name
