"""A table's columns of numbers as variables, with their uncertainties."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from lfas.data import columns
from lfas.data.cells import Cells
from lfas.data.headers import TEXT_COLUMNS, Header
from lfas.data.names import same
from lfas.data.part import Part, blaming
from lfas.data.reading import quoted
from lfas.data.schema import FRACTIONS, Points
from lfas.data.sides import Headers
from lfas.errors import InputError
from lfas.substances import homologue


def usable_columns(part: Part, rows: Points) -> Headers:
    """Return the columns of numbers, each with its unit.

    A faulty one is an error, unless it is likely to be something else: its symbol is doubtful, or
    a sound column has that name.
    """
    numeric = {i: header for i, header in part.headers.items() if header.name not in TEXT_COLUMNS}
    sound: Headers = {}
    faults = []
    for index, header in numeric.items():
        try:
            header = columns.with_unit(header, list(numeric.values()), part.facts.units())
            columns.unit_conversion(header)
            if header.name in columns.PER_COMPONENT:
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


def _check_owner(part: Part, header: Header, rows: Points) -> None:
    is_second = columns.of_component_2(header, rows)
    by_number = any(other.owner.isdigit() for other in part.headers.values())
    if by_number and header.number and (is_second != (header.number == "2")).any():
        raise InputError(
            f"It numbers {header.owner} otherwise than the components do, so the other columns "
            "are unclear. Give the components in the order of the header."
        )
    has_solute = any(other.text.casefold() == "solute" for other in part.headers.values())
    if not (header.owner or header.name in FRACTIONS or has_solute):
        raise InputError(f"It does not say which component is dilute. Head it {header.name}.")


def add_values(part: Part, rows: Points, usable: Headers) -> None:
    """Put the variables that the columns stand for into `rows`, in SI."""
    notation = part.block.table.notation
    notation.stated = part.facts.decimal_mark()
    cells = {
        index: Cells(part.texts(index), partial(part.row_place, index=index), header.unit)
        for index, header in usable.items()
    }
    notation.learn(list(cells.values()))
    numbers = {index: cells[index].numbers(notation, part.reading.doubt) for index in usable}
    origin: dict[str, Header] = {}
    for index, header in sorted(usable.items(), key=lambda item: _rank(item[1])):
        if header.uncertainty:
            continue
        if cells[index].percent and header.name not in FRACTIONS:
            raise InputError(f"{part.row_place(cells[index].percent[0], index)}: remove the %.")
        values = columns.in_si(header, _filled_down(part, index, numbers[index], rows))
        if header.unit == "%" and 0.9 <= np.nanmax(numbers[index], initial=0) <= 1:
            part.reading.doubt(f"{part.column_place(header)} ends at 1 %. Does it hold fractions?")
        spread = cells[index].uncertainties()
        if spread is not None:
            spread = columns.in_si(replace(header, uncertainty=True), spread)
            spread = spread * values if header.logarithm else spread
        for other in _uncertainties_of(header, usable):
            spread = columns.in_si(usable[other], numbers[other])
            if usable[other].relative or usable[other].logarithm or cells[other].percent:
                spread = spread * np.abs(values)
            part.reading.columns[usable[other].text] = _meaning(usable[other], f"u_{header.name}")
        with blaming(part.column_place(header)):
            found = columns.variables(header, values, spread, rows)
        part.reading.columns[header.text] = _meaning(header, next(iter(found)))
        for name, new in found.items():
            if name in origin:
                _check_agreement(part, name, rows[name], new, (origin[name], header))
                new = np.where(np.isnan(rows[name]), new, rows[name])
            rows[name] = new
            origin.setdefault(name, header)


def _rank(header: Header) -> tuple[bool, ...]:
    """Mole fractions come before mass fractions, and both before the densities that need them."""
    return header.name not in FRACTIONS, header.by_mass, header.owner == "2"


def _filled_down(part: Part, index: int, numbers: np.ndarray, rows: Points) -> np.ndarray:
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
    part: Part, name: str, old: np.ndarray, new: np.ndarray, headers: tuple[Header, Header]
) -> None:
    """Refuse two columns for one variable, such as x1 and x2, that differ beyond rounding."""
    tolerance = 0.006 if name in FRACTIONS else 0.2 if name == "T" else 2e-3 * np.abs(old)
    differs = np.abs(old - new) > tolerance
    if differs.any() and not name.startswith("u_"):
        first, second = (quoted(header.text) for header in headers)
        raise InputError(
            f"{part.row_place(int(differs.argmax()))}: the columns {first} and {second} give "
            f"different values of {name}. Correct or rename one, or set it to 'ignore' with "
            "columns= (--columns)."
        )


def _uncertainties_of(header: Header, usable: Headers) -> list[int]:
    """Return the columns with a value's uncertainty. u(x2) is also that of x1."""
    return [
        index
        for index, other in usable.items()
        if other.uncertainty
        and (other.name, other.by_mass) == (header.name, header.by_mass)
        and (header.name in FRACTIONS or same(other.owner, header.owner))
    ]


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
