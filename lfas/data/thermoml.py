"""Reading the binary measurements of a NIST ThermoML file."""

import io
import math
import re
from collections import defaultdict

import numpy as np

from lfas.data import limits
from lfas.data.kinds import split_by_kind
from lfas.data.names import mole_fraction
from lfas.data.plausibility import refuse_impossible
from lfas.data.reading import NothingToRead, Reading, listed
from lfas.data.schema import ATMOSPHERE, LABELS, Points, repeated
from lfas.data.thermoml_blocks import Block, Compound, Value, blocks, citation, compounds
from lfas.data.thermoml_joins import Row, joined_blocks

# Our variable for each of ThermoML's names, and the factor to SI.
_VARIABLES = {
    "Temperature, K": ("T", 1.0),
    "Pressure, kPa": ("P", 1e3),
    "Vapor or sublimation pressure, kPa": ("P", 1e3),
    "Boiling temperature at pressure P, K": ("T", 1.0),
    "Normal boiling temperature, K": ("T", 1.0),
    "Liquid-liquid equilibrium temperature, K": ("T", 1.0),
    "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol": ("HE", 1e3),
    "Excess molar volume, m3/mol": ("VE", 1.0),
    "Mass density, kg/m3": ("rho", 1.0),
    "Activity coefficient": ("gamma", 1.0),
}
_FRACTIONS = ("Mole fraction", "Mass fraction", "Molality, mol/kg")
_LIQUID_KINDS = {"HE": "he", "VE": "ve", "rho": "density", "gamma": "gamma_inf"}
_LIQUID, _BOILING = frozenset(["Liquid"]), frozenset(["Liquid", "Gas"])
_TWO_LIQUIDS = frozenset(["Liquid mixture 1", "Liquid mixture 2"])


class _Skip(Exception):
    """A block or point is not of a kind that we read. The message says why."""


def read_thermoml(utf8: bytes, reading: Reading, source: str) -> Reading:
    """Add a ThermoML file's points to `reading`. `source` labels them if it has no citation."""
    name = reading.name
    limits.check(len(utf8), limits.XML_BYTES, "bytes of XML", name)
    root = limits.parse_xml(io.BytesIO(utf8.lstrip()), name, encoding="utf-8")
    if root.tag != "DataReport":
        raise NothingToRead(f"{name} is XML, but not ThermoML. Save the table as CSV or .xlsx.")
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
            f"{name} holds no VLE, LLE, excess enthalpy, excess volume, density or limiting "
            f"activity coefficient of a binary mixture. It has: {'; '.join(reasons) or 'no data'}."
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
    found: list[Block], known: dict[str, Compound], skipped: dict[str, list[int]]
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


def _kind(block: Block) -> str:
    name, phases = block.measured.name, block.phases - {"Air at 1 atmosphere"}
    if len(block.compounds) > 2:
        raise _Skip("mixtures of three or more components")
    if name not in _VARIABLES and name not in _FRACTIONS:
        raise _Skip(name.rsplit(", ", 1)[0] or "an unnamed property")
    if not block.is_direct:
        raise _Skip("values relative to a reference state")
    kind = _LIQUID_KINDS.get(_VARIABLES.get(name, ("",))[0])
    is_pure = len(block.compounds) == 1
    is_liquid = block.measured.phase == "Liquid" and phases <= _BOILING
    if kind and is_liquid and (not is_pure or kind == "density"):
        return "saturation" if is_pure and phases == _BOILING else kind
    if not kind and phases == _BOILING and "Liquid-liquid" not in name:
        return "saturation" if is_pure else "vle"
    about_vapor = re.search("Vapor|[Bb]oiling", name) or block.measured.phase == "Gas"
    if not (kind or is_pure or about_vapor) and phases - {"Gas"} == _TWO_LIQUIDS:
        return "lle"
    raise _Skip(f"other phases: {' + '.join(sorted(phases))}")


def _row(
    block: Block, values: list[Value], order: tuple[str, ...], known: dict[str, Compound]
) -> Row:
    row: Row = {"kind": _kind(block), "block": block.number}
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
            name, factor = _VARIABLES[quantity.name]
            row[name], row[f"u_{name}"] = value.number * factor, value.uncertainty * factor
        elif quantity.name in _FRACTIONS and quantity.compound in order and len(order) == 2:
            name = {"Gas": "y1", "Liquid mixture 1": "x1_I", "Liquid mixture 2": "x1_II"}.get(
                quantity.phase, "x1"
            )
            name = "x1_I" if name == "x1" and row["kind"] == "lle" else name
            row[name], row[f"u_{name}"] = _fraction(value, order, known)
        else:
            raise _Skip(f"other conditions: {quantity.name}")
    if row["kind"] == "gamma_inf":
        solute = 1 if block.measured.compound == order[0] else 2
        if block.measured.compound not in order or row.pop("x1", None) != solute - 1:
            raise _Skip("activity coefficients at finite concentration")
        row.pop("u_x1")
        row[f"gamma{solute}_inf"], row[f"u_gamma{solute}_inf"] = (
            row.pop("gamma"),
            row.pop("u_gamma"),
        )
    return row


def _fraction(
    value: Value, order: tuple[str, ...], known: dict[str, Compound]
) -> tuple[float, float]:
    """Return the mole fraction of component 1, and its uncertainty."""
    (name, _, own), x, slope = value.quantity, value.number, 1.0
    if x < 0 or (x > 1 and name != "Molality, mol/kg"):
        return x, math.nan  # refused later, with its place
    if name != "Mole fraction":
        M, M_other = known[own].molar_mass, known[order[order[0] == own]].molar_mass
        if math.isnan(M + M_other):
            raise _Skip("compositions by mass of compounds without a formula")
        if name == "Molality, mol/kg":
            x, slope = x * M / (1 + x * M), M / (1 + x * M) ** 2
        slope *= M * M_other / (x * M_other + (1 - x) * M) ** 2
        x = float(mole_fraction(np.array(x), M, M_other))
    return x if own == order[0] else round(1 - x, 15), value.uncertainty * slope


def _is_whole(row: Row) -> bool:
    needs = {
        "vle": "P" in row and ("x1" in row or "y1" in row),
        "lle": "x1_I" in row or "x1_II" in row,
        "gamma_inf": True,
    }
    return "T" in row and needs.get(row["kind"], "x1" in row)


def _points(rows: list[Row]) -> Points:
    names = dict.fromkeys(name for row in rows for name in row if name != "block")
    return {
        name: np.array(
            [row.get(name, np.nan) for row in rows], dtype=object if name in LABELS else float
        )
        for name in names
    }
