"""Reading the binary measurements of a NIST ThermoML file."""

import math
import re
from collections import defaultdict

import numpy as np

from lfas.data.components import mole_fraction
from lfas.data.io.reading import NothingToRead, Reading
from lfas.data.io.thermoml.blocks import (
    Compound,
    PropertyBlock,
    Value,
    blocks,
    citation,
    compounds,
    data_report,
)
from lfas.data.io.thermoml.joins import Row, joined_blocks
from lfas.data.kinds import split_by_kind
from lfas.data.points import Points, repeated
from lfas.data.schema import ATMOSPHERE, KINDS, LABELS, TWINS, VARIABLES, Kind
from lfas.data.validation import refuse_impossible
from lfas.errors import listed
from lfas.units import conversion

# Our variable for each of ThermoML's names. Those of a kind are told by their unit.
_VARIABLES = {v.thermoml: v.name for v in reversed(VARIABLES.values()) if v.thermoml} | {
    name: variable
    for kind in KINDS.values()
    for name in kind.thermoml
    for variable, unit in (("T", ", K"), ("P", ", kPa"))
    if name.endswith(unit)
}
_is_fraction = re.compile(r"(.*: )?([Mm]ole|[Mm]ass) fraction|Molality, mol/kg").fullmatch
_FRACTION_OF = {"Gas": "y1", "Liquid mixture 1": "x1_I", "Liquid mixture 2": "x1_II"}
_PHASE_LETTERS = {"Crystal": "S", "Liquid": "L", "Gas": "V", "Air": "", "Fluid": "LV"}


class _Skip(Exception):
    """A block or point is not of a kind that we read. The message says why."""


def read_thermoml(utf8: bytes, reading: Reading, source: str) -> Reading:
    """Add a ThermoML file's points to `reading`. `source` labels them if it has no citation."""
    name = reading.name
    root = data_report(utf8, name)
    found, known = list(blocks(root, name)), compounds(root)
    skipped: dict[str, list[int]] = defaultdict(list)
    rows = _rows(found, known, skipped)
    reasons = [
        f"{why} (block{'s' * (len(set(n)) > 1)} {listed(sorted(set(n)))})"
        for why, n in skipped.items()
    ]
    reasons += ["reaction data"] * (root.find("ReactionData") is not None)
    if not rows:
        raise NothingToRead(
            f"{name} holds no kind of measurement on a binary mixture that can be read. It has: "
            f"{'; '.join(reasons) or 'no data'}."
        )
    if reasons:
        reading.doubt(f"{name}: skipped {'; '.join(reasons)}.")
    points = _points(rows)
    refuse_impossible(points, lambda row: f"{name}, block {rows[row]['block']}")
    points["source"] = repeated(citation(root) or source, len(rows))
    reading.parts.append(split_by_kind(points)[0])
    reading.is_article = True
    return reading


def _rows(
    found: list[PropertyBlock], known: dict[str, Compound], skipped: dict[str, list[int]]
) -> list[Row]:
    orders: dict[frozenset[str], tuple[str, ...]] = {}
    series = []
    for block in found:
        # The first block of a system sets its order, since later ones may differ.
        order = orders.setdefault(frozenset(block.compounds), block.compounds)
        rows = []
        for values in block.points:
            try:
                rows.append(_row(block, values, order, known))
            except _Skip as reason:
                skipped[str(reason)].append(block.number)
        if block.limits:
            skipped["values given only as a limit"].append(block.number)
        if rows:
            series.append(rows)
    rows = joined_blocks(series)
    # Pure fluids serve as end points, unless the whole file is about them.
    mixed = {
        row[label] for row in rows if row["component2"] for label in ("component1", "component2")
    }
    if any(len(block.compounds) > 1 for block in found):
        for row in rows:
            if row["component1"] not in mixed:
                skipped["pure substances that are in no mixture read"].append(row["block"])
        rows = [row for row in rows if row["component1"] in mixed]
    for row in rows:
        if not _is_whole(row):
            skipped["points that lack T, P or a composition"].append(row["block"])
    return list(filter(_is_whole, rows))


def _kind(block: PropertyBlock) -> Kind:
    name, size = block.measured.name, len(block.compounds)
    if size > 2:
        raise _Skip("mixtures of three or more components")
    if name not in _VARIABLES and not _is_fraction(name):
        raise _Skip(name.rsplit(", ", 1)[0] or "an unnamed property")
    if not block.is_direct:
        raise _Skip("values relative to a reference state")
    letters = "".join(_PHASE_LETTERS.get((p or "?").split()[0], "?") for p in block.phases)
    phases = "".join(sorted(letters, key="SLV?".index))
    kinds = [kind for kind in KINDS.values() if size in kind.components]
    if _VARIABLES.get(name) in (None, "T", "P"):
        kinds = [kind for kind in kinds if name in kind.thermoml or _is_plain(name)]
        # A vapour that is merely there does not make liquids or a solid a three-phase point.
        about_vapor = re.search("Vapor|[Bb]oiling", name) or block.measured.phase == "Gas"
        if len(phases) == 3 and not about_vapor:
            phases = phases.removesuffix("V")
        if len(kinds) == 1 and kinds[0].phases == "LV" and "Liquid mixture 2" not in block.phases:
            phases = "LV" if not kinds[0].variables else phases  # The name says it all.
    elif block.measured.phase == "Liquid" and phases in ("L", "LV"):
        kinds = [kind for kind in kinds if _VARIABLES[name] in kind.names]
        phases = phases if any(kind.phases == phases for kind in kinds) else "L"
    else:
        kinds = []
    for kind in kinds:
        if kind.phases == phases:
            return kind
    if size == 1 and not kinds and not _is_plain(name):
        raise _Skip(f"{name.rsplit(', ', 1)[0]} of a pure substance")
    raise _Skip(f"other phases: {' + '.join(sorted(block.phases - {'Air at 1 atmosphere'}))}")


def _is_plain(name: str) -> bool:
    """Tell whether a name is that of a composition which says nothing of the kind of point."""
    return bool(_is_fraction(name)) and ":" not in name


def _factor(name: str) -> float:
    """Return the factor to SI of the unit in which ThermoML's name ends."""
    si = VARIABLES[_VARIABLES[name]].units
    return 1.0 if si == "1" else conversion(name.rpartition(", ")[2], si).factor


def _row(
    block: PropertyBlock, values: list[Value], order: tuple[str, ...], known: dict[str, Compound]
) -> Row:
    kind = _kind(block)
    row: Row = {"kind": kind.name, "block": block.number}
    if (
        not order
        or any(key not in known for key in order)
        or len({known[k].name for k in order}) < len(order)
    ):
        raise _Skip("compounds that the file does not name")
    row["component1"], row["component2"] = [*(known[key].name for key in order), ""][:2]
    if len(order) == 1:
        row["x1"] = 1.0
    if block.measured.name.startswith("Normal boiling"):
        row["P"] = ATMOSPHERE
    for value in values:
        quantity = value.quantity
        if quantity.name in _VARIABLES:
            name, factor = _VARIABLES[quantity.name], _factor(quantity.name)
            row[name], row[f"u_{name}"] = value.number * factor, value.uncertainty * factor
        elif _is_fraction(quantity.name) and quantity.compound in order and len(order) == 2:
            if quantity.phase.startswith("Crystal"):
                raise _Skip("compositions of solids")
            name = _FRACTION_OF.get(quantity.phase, "x1")
            if name == "x1" and "LL" in kind.phases:
                name = "x1_I"
            elif kind.phases == "LV" and not kind.variables:
                name = "x1"  # Liquid and vapour are alike.
            row[name], row[f"u_{name}"] = _fraction(value, order, known)
        else:
            raise _Skip(f"other conditions: {quantity.name}")
    if (name := _VARIABLES.get(block.measured.name, "")) in TWINS:
        is_first = block.measured.compound == order[0]
        if block.measured.compound not in order or row.pop("x1", None) != (0 if is_first else 1):
            raise _Skip("activity coefficients at finite concentration")
        row.pop("u_x1")
        for prefix in () if is_first else ("", "u_"):
            row[prefix + TWINS[name]] = row.pop(prefix + name)
    return row


def _fraction(
    value: Value, order: tuple[str, ...], known: dict[str, Compound]
) -> tuple[float, float]:
    """Return the mole fraction of component 1, and its uncertainty."""
    (name, _, own), x, slope = value.quantity, value.number, 1.0
    if x < 0 or (x > 1 and name != "Molality, mol/kg"):
        return x, math.nan  # refused later, with its place
    if not name.casefold().endswith("mole fraction"):
        M, M_other = known[own].molar_mass, known[order[order[0] == own]].molar_mass
        if math.isnan(M + M_other):
            raise _Skip("compositions by mass of compounds without a formula")
        if name == "Molality, mol/kg":
            x, slope = x * M / (1 + x * M), M / (1 + x * M) ** 2
        slope *= M * M_other / (x * M_other + (1 - x) * M) ** 2
        x = float(mole_fraction(np.array(x), M, M_other))
    return x if own == order[0] else round(1 - x, 15), value.uncertainty * slope


def _is_whole(row: Row) -> bool:
    needs = ("T", *KINDS[row["kind"]].needs)
    return all(any(name in row for name in need.split("|")) for need in needs)


def _points(rows: list[Row]) -> Points:
    names = dict.fromkeys(name for row in rows for name in row if name != "block")
    return {
        name: np.array(
            [row.get(name, np.nan) for row in rows], dtype=object if name in LABELS else float
        )
        for name in names
    }
