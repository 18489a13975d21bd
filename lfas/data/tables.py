"""From the tables of a grid to points."""

import numpy as np
import pandas as pd

from lfas.data import columns
from lfas.data.circumstances import Circumstances
from lfas.data.dataset import complete_pure_fluids, order_liquids
from lfas.data.grid import Grid
from lfas.data.headers import TEXT_COLUMNS, stated_meaning
from lfas.data.hints import Hints
from lfas.data.kinds import NEEDS, split_by_kind
from lfas.data.layout import Scanner
from lfas.data.liquids import cloud_points, unlabelled_liquids
from lfas.data.part import Part, blaming
from lfas.data.plausibility import refuse_impossible
from lfas.data.reading import NothingToRead, Reading, listed, quoted
from lfas.data.schema import ATMOSPHERE, KINDS, Points, column, count, repeated
from lfas.data.sides import Headers, side_by_side
from lfas.data.values import add_values, usable_columns
from lfas.errors import InputError
from lfas.units import to_si

_SAY_WHAT = "Say what the columns hold with columns= (--columns)."


def read_grid(grid: Grid, hints: Hints, reading: Reading, source: str) -> Reading:
    """Add the points of every table in a grid to `reading`. `source` labels those without one."""
    skipped: list[int] = []
    needs, others = "", []
    for block in Scanner(grid, hints, reading).blocks():
        sides = side_by_side(block)
        for position, headers in enumerate(sides):
            facts = Circumstances(block.facts, hints, reading, (position, len(sides)))
            part = Part(grid, block, headers, facts)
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


def _needs(part: Part, rows: Points, row: int) -> str:
    found = [kind for kind, own in KINDS.items() if any(name in rows for name in own)]
    usual = "vle" if rows["component2"][row] else "saturation"
    kind = rows["kind"][row] or next((kind for kind in found if kind != "vle"), usual)
    text = f"a point of the kind {kind} needs {NEEDS[kind]}."
    return text + (_not_understood(part) if "x1" not in rows else "")


def _not_understood(part: Part) -> str:
    unknown = part.unknown_headers()
    return f" Not understood: {listed(unknown)}. {_SAY_WHAT}" if unknown else ""


def _rows(part: Part, source: str) -> Points:
    """Return one entry for each row, in SI, with all that the table leaves out filled in."""
    part.facts.check_format()
    names = part.names - set(TEXT_COLUMNS)
    if len(names) < 2 and not names & {"gamma1_inf", "V1E_inf", "x1_I", "x1_II"}:
        raise NothingToRead(
            f"{part.place}: this header names no measurement.{_not_understood(part)}"
        )
    rows = part.labels(source)
    usable = usable_columns(part, rows)
    _add_composition(part, rows)
    add_values(part, rows, usable)
    if _is_bare_vle(rows):
        rows["kind"] = repeated(part.facts.kind_of_boundary(), part.length)
    _add_conditions(part, rows, usable)
    refuse_impossible(rows, part.row_place)
    with blaming(part.place):
        complete_pure_fluids(rows)
    _check_bubble_points(part, rows, _report_ignored(part, usable))
    # Only our own names promise that liquid I is the one poor in component 1.
    if not any(header.text in ("x1_I", "x1_II") for header in usable.values()):
        rows = unlabelled_liquids(rows)
    return order_liquids(cloud_points(rows))


def _add_composition(part: Part, rows: Points) -> None:
    """Take x1 from a line such as "x1 = 0.25", for a table that needs it and has no such column."""
    needs_it = part.names & {"P", "HE", "VE", "rho", "V"} and rows["component2"][0]
    has_it = part.names & set(columns.PER_COMPONENT)
    if needs_it and not has_it and (stated := part.facts.composition()):
        header, value = stated
        with blaming(part.facts.facts["composition"].place):
            values = columns.in_si(header, np.full(part.length, value))
            rows |= columns.variables(header, values, None, rows)


def _add_conditions(part: Part, rows: Points, usable: Headers) -> None:
    own = {header.at for header in usable.values() if header.at}
    if len(own) > 1 or (own and "T" in rows):
        raise InputError(
            f"{part.place}: the columns are at different temperatures. Split the table."
        )
    if own:
        with blaming(part.place):
            rows["T"] = np.full(part.length, to_si(own.pop(), "T"))
    for name in ("T", "P"):
        if name not in rows and (value := part.facts.constant(name)):
            rows[name] = np.full(part.length, value)
    is_vle = "y1" in rows or (rows["kind"] == "vle").any() or _is_bare_vle(rows)
    for name in ("T", "P") if is_vle else ("T",):
        if name not in rows:
            example = {"T": "298.15 K", "P": "101.325 kPa"}[name]
            raise InputError(
                f"{part.place}: {name} is not given. Add a column or a line such as "
                f"'# {name}: {example}', or give {name}= (--{name}).{_not_understood(part)}"
            )
    P = column(rows, "P")
    if not (is_vle or "kind" in part.names) and P[0] > 2 * ATMOSPHERE and np.isnan(P).any():
        part.reading.doubt(f"{part.place}: rows with an empty P count as at 1 atm. Fill P in.")


def _report_ignored(part: Part, usable: Headers) -> list[str]:
    table, meanings = part.block.table, part.reading.columns
    read = usable.keys() | {i for i, header in part.headers.items() if header.name in TEXT_COLUMNS}
    declared = part.facts.columns()
    ignored = []
    for index, text in enumerate(table.texts):
        is_mine = index in part.headers or table.headers[index] is None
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


def _check_bubble_points(part: Part, rows: Points, ignored: list[str]) -> None:
    """T, P and x1 beside a property that we do not know are its conditions, not VLE."""
    if not _is_bare_vle(rows) or count(rows) < (2 if ignored else 3):
        return
    states = pd.DataFrame({name: rows[name][:5000] for name in ("T", "P", "x1")})
    states = states.dropna().drop_duplicates()
    pairs = [["T", "P"], ["T", "x1"], ["P", "x1"]] if ignored else [["T", "P"]]
    if any(states.duplicated(pair, keep=False).mean() > 0.7 for pair in pairs):
        raise NothingToRead(
            f"{part.place}: T, P and x1 vary independently, so these are no bubble points, and "
            f"no measured property was understood ({listed(ignored) or 'no other column'}). "
            "Name it with columns= (--columns), or add a line such as '# kind: lle'."
        )


def _is_bare_vle(rows: Points) -> bool:
    """Tell whether a table of mixtures states no kind and has no column but T, P and x1."""
    if "x1" not in rows or any(name in rows for own in KINDS.values() for name in own):
        return False
    return bool((rows["kind"] == "").all() and (rows["component2"] != "").all())
