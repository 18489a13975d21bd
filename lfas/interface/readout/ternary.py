"""Ternary diagrams as xarray datasets, with a variable for each mole fraction."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from lfas.equilibria.ternary import residue_curves
from lfas.equilibria.ternary.boiling import Boiling, azeotropes
from lfas.equilibria.ternary.tie_lines import Region, TernarySection
from lfas.equilibria.ternary.triangle import mesh
from lfas.errors import NoSolutionWarning, warn
from lfas.interface.readout.blends import read_vapor_liquid
from lfas.kernels.kernel import Floats
from lfas.numerics.phases import Phases
from lfas.properties.density import LIQUID

Variables = dict[str, tuple]
_UNITS = {"T": "K", "P": "Pa"}
_PHASES = ("_I", "_II", "_III")


def _part(part: str, columns: dict[str, Any]) -> Variables:
    """The main part is "", and is there even if empty. Others lend their name as a prefix."""
    prefix, found = f"{part}_" if part else "", {}
    for name, values in columns.items():
        values = np.asarray(values)
        attrs = {"units": _UNITS.get(name, "1")} if values.dtype.kind == "f" else {}
        if values.size or not part:
            found[prefix + name] = f"{prefix}point", values, attrs
    return found


def _fractions(letter: str, x: Any, ending: str = "") -> dict[str, Any]:
    return {f"{letter}{n}{ending}": row for n, row in enumerate(np.reshape(x, (3, -1)), start=1)}


def _phases(regions: Sequence[Region], count: int) -> dict[str, Any]:
    ties = np.concatenate([np.empty((0, count, 4)), *(region.ties for region in regions)])
    states = [region.state for region in regions for _ in region.ties]
    columns = {"state": np.array(states, dtype=str)}
    for index, ending in enumerate(_PHASES[:count]):
        columns |= _fractions("x", ties[:, index, :3].T, ending)
    return columns


def _branches(curves: Sequence[Any]) -> Any:
    return np.repeat(np.arange(len(curves)), [len(curve) for curve in curves])


def of_section(section: TernarySection) -> Variables:
    branch = _branches([region.ties for region in section.regions])
    return (
        _part("", _phases(section.regions, 2) | {"branch": branch})
        | _part("triangle", _phases(section.triangles, 3))
        | _part("critical", _fractions("x", np.transpose(section.plait_points)))
    )


def _bubble_points(boiling: Boiling, given: float, x: Floats, state: Phases | None = None) -> dict:
    state = boiling.points(x) if state is None else state
    T, P, _, y, _, _, split = read_vapor_liquid(
        boiling.system, state, boiling.specified, given, x, LIQUID
    )
    return {"T": T, "P": P, **_fractions("x", x), **_fractions("y", y), "split": split}


def _without_vapor(columns: dict[str, Any]) -> dict[str, Any]:
    return {name: values for name, values in columns.items() if not name.startswith("y")}


def of_surface(boiling: Boiling, given: float, points: int) -> Variables:
    nodes = mesh(points)
    surface = _bubble_points(boiling, given, nodes.x, boiling.surface(nodes))
    special = _bubble_points(boiling, given, azeotropes(boiling))
    return _part("", surface) | _part("azeotrope", _without_vapor(special))


def of_residue_curves(
    boiling: Boiling, given: float, count: int, starts: Floats | None
) -> Variables:
    points = residue_curves.singular_points(boiling, azeotropes(boiling))
    borders = list(residue_curves.boundaries(boiling, points))
    if starts is None:
        curves = list(residue_curves.spread_out(boiling, count if points else 0, points, borders))
    else:
        curves = [residue_curves.through(boiling, x, points) for x in starts.T]
    curves = [curve for curve in curves if np.ptp(curve, axis=0).any()]
    every = curves + borders
    if any(
        all(not np.allclose(end, p.x, atol=1e-3) for p in points)
        for c in every
        for end in c[[0, -1]]
    ):
        warn(
            "Some curves end short: the liquid nears a critical point, or holds much of a gas.",
            NoSolutionWarning,
        )
    columns = _bubble_points(boiling, given, np.vstack([np.empty((0, 3)), *every]).T)
    branch = _branches(every)
    found = _part("", columns | {"boundary": branch >= len(curves), "branch": branch})
    for part, is_pure in ("pure", True), ("azeotrope", False):
        own = [point for point in points if (point.x.max() == 1) == is_pure]
        at = _bubble_points(boiling, given, np.reshape([point.x for point in own], (-1, 3)).T)
        found |= _part(part, _without_vapor(at) | {"kind": [point.kind for point in own]})
    return found
