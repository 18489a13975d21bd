"""From the tables of a grid to points."""

import numpy as np
import pandas as pd

from lfas import units
from lfas.data.dataset import complete_pure_fluids
from lfas.data.io.grids.grid import CellGrid
from lfas.data.io.options import Hints
from lfas.data.io.reading import NothingToRead, Reading, blaming
from lfas.data.io.syntax.headers import TEXT_COLUMNS, stated_meaning
from lfas.data.io.tables import to_si
from lfas.data.io.tables.columns import add_values, usable_columns
from lfas.data.io.tables.conditions import HIGH_PRESSURE, Conditions
from lfas.data.io.tables.scanner import Scanner
from lfas.data.io.tables.sides import bubble_and_dew, side_by_side
from lfas.data.io.tables.subtable import Subtable
from lfas.data.io.tables.table import Headers
from lfas.data.kinds import requirement, split_by_kind
from lfas.data.liquids import cloud_points, order_liquids, unlabelled_liquids
from lfas.data.points import Points, column, component_counts, count, repeated, take
from lfas.data.schema import KINDS, MEASURED, SECOND, TWINS
from lfas.data.series import lie_in_series
from lfas.data.validation import refuse_impossible
from lfas.errors import InputError, listed, quoted

_GRID_SHARE = 0.7  # if so many rows repeat two of T, P and x1, the three vary independently
_SAMPLE = 5000  # rows
_SAY_WHAT = "Say what the columns hold with columns= (--columns)."


def read_grid(grid: CellGrid, hints: Hints, reading: Reading, source: str) -> Reading:
    """Add the points of every table in a grid to `reading`. `source` labels those without one."""
    skipped: list[int] = []
    needs, others = "", []
    for block in Scanner(grid, hints, reading).blocks():
        sides = side_by_side(block)
        parts = (
            Subtable(
                grid, block, headers, Conditions(block.metadata, hints, reading, n, len(sides))
            )
            for n, side in enumerate(sides)
            for headers in bubble_and_dew(side)
        )
        for part in parts:
            try:
                with np.errstate(all="ignore"):
                    rows = _rows(part, source)
            except NothingToRead as error:
                others.append(error)
                continue
            points, origins = split_by_kind(rows, by_columns=True)
            reading.parts += [points] if len(origins) else []
            # Beside a longer table, a shorter one ends in empty cells.
            lost = ~np.isnan(column(rows, "x1")) | (len(sides) == 1)
            lost[origins] = False
            if lost.any():
                skipped += np.array(block.lines)[lost].tolist()
                needs = needs or _needs(part, rows, int(lost.argmax()))
    lines = f"{grid.row_word}{'s' * (len(skipped) > 1)} {listed(skipped)}"
    if not reading.parts:
        problem = f"{grid.name}: no row holds a whole measurement ({lines}): {needs}"
        raise others[0] if others else NothingToRead(problem)
    for other in others:
        reading.doubt(f"Skipped the table at {other}")
    if skipped:
        reading.doubt(f"{grid.name}: skipped {lines} for a missing value: {needs}")
    return reading


def _needs(part: Subtable, rows: Points, row: int) -> str:
    found = [kind for kind, own in KINDS.items() if any(name in rows for name in own.names)]
    usual = "vle" if rows["component2"][row] else "saturation"
    kind = rows["kind"][row] or next((kind for kind in found if kind != "vle"), usual)
    text = f"a point of the kind {kind} needs {requirement(kind, component_counts(rows)[row])}."
    return text + (_not_understood(part) if "x1" not in rows else "")


def _not_understood(part: Subtable) -> str:
    unknown = part.unknown_headers()
    return f" Not understood: {listed(unknown)}. {_SAY_WHAT}" if unknown else ""


def _rows(part: Subtable, source: str) -> Points:
    """Return one entry for each row, in SI, with all that the table leaves out filled in."""
    part.conditions.check_format()
    names = part.names - set(TEXT_COLUMNS)
    if "x1" not in names:  # A list of pure critical constants is no measurement on a mixture.
        names = {h.name for h in part.headers.values() if h.kind in ("", "vle")} & names
    if len(names) < 2 and not names & {*TWINS, "x1_I", "x1_II"}:
        raise NothingToRead(
            f"{part.place}: this header names no measurement.{_not_understood(part)}"
        )
    rows = part.labels(source)
    usable = usable_columns(part, rows)
    _add_composition(part, rows)
    add_values(part, rows, usable)
    _doubt_half_compositions(part, rows)
    _infer_kind(part, rows, usable)
    _add_conditions(part, rows, usable)
    refuse_impossible(rows, part.row_place)
    with blaming(part.place):
        complete_pure_fluids(rows)
    _check_bubble_points(part, rows, _report_ignored(part, usable))
    # Only our own names promise that liquid I is the one poor in component 1.
    if not any(header.text in ("x1_I", "x1_II") for header in usable.values()):
        rows = unlabelled_liquids(rows)
    return order_liquids(cloud_points(rows))


def _doubt_half_compositions(part: Subtable, rows: Points) -> None:
    for first, second in SECOND.items():
        if second in rows:
            is_half = np.isnan(rows[first]) != np.isnan(rows[second])
            if (is_half := is_half & (component_counts(rows) == 3)).any():
                part.reading.doubt(
                    f"{part.row_place(int(is_half.argmax()))}: one of {first} and {second} is "
                    "missing, so the composition of that phase is unknown."
                )


def _infer_kind(part: Subtable, rows: Points, usable: Headers) -> None:
    """Take the kind from a subscript or a title, where the columns alone do not tell."""
    if any(header.dew for header in usable.values()) and "y1" not in rows:
        raise InputError(
            f"{part.place}: at a dew point, x1 may be the composition of the sample or of its "
            "first drop. Head the sample's y1."
        )
    subscripts = sorted({header.kind for header in usable.values()} - {""})
    if subscripts and subscripts != ["vle"] and not any(rows["kind"]):
        if len(subscripts) > 1:
            raise InputError(f"{part.place} mixes the kinds {listed(subscripts)}. Split the table.")
        part.conditions.doubt_kind(part.place, subscripts[0])
        rows["kind"] = repeated(subscripts[0], part.length)
    elif not subscripts and _is_bare_vle(rows):
        sample = take(rows, np.arange(min(part.length, _SAMPLE)))
        in_series = lie_in_series(sample) or (part.length > 2 and _is_held(part, rows))
        rows["kind"] = repeated(part.conditions.kind_in_title(in_series), part.length)


def _is_held(part: Subtable, rows: Points) -> bool:
    """Tell whether a table's T or P is one value from outside it."""
    outside = (part.conditions.metadata, part.conditions.hints)
    return any(name not in rows and getattr(it, name) for name in ("T", "P") for it in outside)


def _add_composition(part: Subtable, rows: Points) -> None:
    """Take x1 from a line such as "x1 = 0.25", for a table that needs it and has no such column."""
    needs_it = part.names & {"P", "V", *MEASURED} and rows["component2"][0]
    has_it = part.names & set(to_si.PER_COMPONENT)
    if needs_it and not has_it and (stated := part.conditions.composition()):
        header, value, place = stated
        with blaming(place):
            values = to_si.in_si(header, np.full(part.length, value))
            rows |= to_si.variables(
                to_si.NumberColumn(header, values), rows, part.conditions.molar_masses()
            )


def _add_conditions(part: Subtable, rows: Points, usable: Headers) -> None:
    own = {header.at for header in usable.values() if header.at}
    if len(own) > 1 or (own and "T" in rows):
        raise InputError(
            f"{part.place}: the columns are at different temperatures. Split the table."
        )
    if own:
        with blaming(part.place):
            rows["T"] = np.full(part.length, units.to_si(own.pop(), "T"))
    for name in ("T", "P"):
        if name not in rows and (value := part.conditions.constant(name)):
            rows[name] = np.full(part.length, value)
    kind = KINDS.get(rows["kind"][0])
    is_vle = (
        ("y1" in rows and not (kind and kind.borrows))
        or (rows["kind"] == "vle").any()
        or _is_bare_vle(rows)
    )
    for name in ("T", "P") if is_vle else ("T",):
        if name not in rows:
            example = {"T": "298.15 K", "P": "101.325 kPa"}[name]
            raise InputError(
                f"{part.place}: {name} is not given. Add a column or a line such as "
                f"'# {name}: {example}', or give {name}= (--{name}).{_not_understood(part)}"
            )
    P = column(rows, "P")
    is_liquid = not (is_vle or "kind" in part.names or (kind and kind.borrows))
    if is_liquid and P[0] > HIGH_PRESSURE and np.isnan(P).any():
        part.reading.doubt(f"{part.place}: rows with an empty P count as at 1 atm. Fill P in.")


def _report_ignored(part: Subtable, usable: Headers) -> list[str]:
    table, meanings = part.block.table, part.reading.columns
    read = usable.keys() | {i for i, header in part.headers.items() if header.name in TEXT_COLUMNS}
    declared = part.conditions.columns()
    ignored = []
    for index, text in enumerate(table.texts):
        is_mine = index in part.headers or index not in table.headers
        is_used = index in read and text in meanings
        if is_mine and not is_used and any(map(str.strip, part.texts(index))):
            meanings.setdefault(text or f"column {index + 1}", "ignored")
            if stated_meaning(text, declared) is None:
                ignored.append(quoted(text) if text else f"column {index + 1} (no header)")
    for text in filter(meanings.__contains__, table.texts):
        meanings[text] = meanings.pop(text)  # into the file's order
    if ignored:
        part.reading.doubt(f"{part.place}: ignored {listed(ignored, 20)}.")
    return ignored


def _check_bubble_points(part: Subtable, rows: Points, ignored: list[str]) -> None:
    """T, P and x1 beside a property that we do not know are its conditions, not VLE."""
    if not _is_bare_vle(rows) or count(rows) < (2 if ignored else 3):
        return
    states = pd.DataFrame({name: rows[name][:_SAMPLE] for name in ("T", "P", "x1")})
    states = states.dropna().drop_duplicates()
    pairs = [["T", "P"], ["T", "x1"], ["P", "x1"]] if ignored else [["T", "P"]]
    if any(states.duplicated(pair, keep=False).mean() > _GRID_SHARE for pair in pairs):
        raise NothingToRead(
            f"{part.place}: T, P and x1 vary independently, so these are no bubble points, and "
            f"no measured property was understood ({listed(ignored) or 'no other column'}). "
            "Name it with columns= (--columns), or add a line such as '# kind: lle'."
        )


def _is_bare_vle(rows: Points) -> bool:
    """Tell whether a table of mixtures states no kind and has no column but T, P and x1."""
    if "x1" not in rows or not MEASURED.isdisjoint(rows):
        return False
    return bool((rows["kind"] == "").all() and (rows["component2"] != "").all())
