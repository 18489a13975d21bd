"""Diagrams as xarray datasets with units."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from itertools import chain
from math import nan
from typing import Any

import numpy as np
import xarray as xr

from lfas.equilibria.binary.diagrams import Diagram
from lfas.equilibria.binary.isopleth import EnvelopePoint
from lfas.interface.readout.states import Readout, read, read_vapor_liquid
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.phases import NO_VARIABLE, Phases
from lfas.properties.density import LIQUID

_UNITS = {"T": "K", "P": "Pa", "molar_volume": "m3/mol"}
Variables = dict[str, tuple]


def _columns(rows: Any) -> Phases:
    return Phases(*np.array(rows, dtype=float).reshape(-1, len(Phases._fields)).T)


@lru_cache(maxsize=32)
def _blank(layout: tuple[tuple[str, str, int], ...], coordinates: tuple[str, ...]) -> xr.Dataset:
    """A dataset to copy and fill: xarray's checks take as long as tracing a diagram does."""
    variables = {name: (dimension, np.empty(size)) for name, dimension, size in layout}
    return xr.Dataset(variables).set_coords(coordinates)


class DiagramWriter:
    """Collects the parts of one diagram, each along a dimension of its own."""

    def __init__(self, system: System, held: int = NO_VARIABLE, given: float = nan) -> None:
        self._system, self._specified = system, (held, given)
        self._variables: Variables = {}
        self._coordinates: Variables = {}

    def mark_frozen(self, freezes: Callable[[Any, Any, Any], Any]) -> None:
        """Add `frozen` to each part in which some liquid would freeze."""
        for prefix in ("", "lle_"):
            liquid = "x1" if not prefix and "x1" in self._variables else "x1_I"
            if f"{prefix}T" in self._variables:
                state = (self._variables[name][1] for name in (f"{prefix}T", f"{prefix}P", liquid))
                if np.count_nonzero(frozen := freezes(*state)):
                    self._variables[f"{prefix}frozen"] = (f"{prefix}point", frozen)

    def dataset(self, attrs: Mapping[str, Any]) -> xr.Dataset:
        parts = self._variables | self._coordinates
        layout = tuple((name, part[0], len(part[1])) for name, part in parts.items())
        dataset = _blank(layout, tuple(self._coordinates)).copy()
        for name, (_, values, *own) in parts.items():
            variable = dataset.variables[name]
            variable.data, variable.attrs = values, dict(*own)
        dataset.attrs = attrs
        return dataset

    def _read(self, rows: Any) -> Readout:
        if len(rows) == 1:  # the usual number of special points, and quicker without arrays
            return Readout(*np.array([read(self._system, Phases(*rows[0]), *self._specified)]).T)
        return read(self._system, _columns(rows), *self._specified)

    def _add(self, part: str, **columns: Any) -> None:
        """The main part is "", and is there even if empty. Others lend their name as a prefix."""
        prefix = f"{part}_" if part else ""
        for name, values in columns.items():
            label = name if part == "lle" and name.startswith("x1") else prefix + name
            self._variables[label] = (f"{prefix}point", values, {"units": _UNITS.get(name, "1")})

    def _read_curves(self, part: str, curves: Sequence[Floats]) -> Readout:
        prefix = f"{part}_" if part else ""
        if curves or not part:
            branch = np.repeat(np.arange(len(curves)), [len(rows) for rows in curves])
            self._coordinates[f"{prefix}branch"] = (f"{prefix}point", branch)
        return self._read(np.vstack(curves) if curves else [])

    def add_diagram(self, diagram: Diagram, liquids_as: str) -> None:
        """Add every part. The two liquids are the main part if `liquids_as` is ""."""
        if liquids_as:
            at = self._read_curves("", diagram.vapor_liquid)
            self._add("", x1=at.xa, y1=at.xb, T=at.T, P=at.P)
        self.add_liquids(diagram, liquids_as)

    def add_liquids(self, diagram: Diagram, liquids_as: str) -> None:
        """Add every part but the curves of vapour and liquid."""
        if diagram.liquid_liquid or not liquids_as:
            at = self._read_curves(liquids_as, diagram.liquid_liquid)
            self._add(liquids_as, x1_I=at.xa, x1_II=at.xb, T=at.T, P=at.P)
        if diagram.triples:
            at = self._read(diagram.triples)
            self._add("vlle", x1_I=at.xa, x1_II=at.xb, y1=at.xc, T=at.T, P=at.P)
        if diagram.azeotropes:
            at = self._read(diagram.azeotropes)
            self._add("azeotrope", x1=np.where(np.isnan(at.xc), at.xb, at.xc), T=at.T, P=at.P)
        self.add_critical_points(diagram.critical_points)

    def add_liquidus(self, curves: Sequence[Floats], solids: list[Any], eutectic: Phases) -> None:
        at = self._read_curves("", curves)
        self._add("", x1=at.xa, T=at.T, P=at.P)
        self._variables["solid"] = ("point", np.array([*chain(*solids)], dtype=str))
        if not eutectic.failed:
            at = self._read([eutectic])
            self._add("eutectic", x1=at.xa, T=at.T, P=at.P)

    def add_critical_points(self, points: Sequence[Phases]) -> None:
        if found := [point for point in points if not point.failed]:
            at = self._read(found)
            self._add("critical", x1=at.xa, T=at.T, P=at.P)

    def add_critical_lines(self, curves: Sequence[Floats]) -> None:
        at = self._read_curves("", curves)
        self._add("", T=at.T, P=at.P, x1=at.xa, molar_volume=at.va)

    def add_three_phase_lines(self, curves: Sequence[Floats]) -> None:
        at = self._read_curves("", curves)
        self._add("", T=at.T, P=at.P, x1_I=at.xa, x1_II=at.xb, y1=at.xc)

    def add_end_points(self, points: Sequence[tuple[Phases, bool]]) -> None:
        at = self._read([state for state, _ in points])
        self._add("", T=at.T, P=at.P, x1=at.xa, x1_other=at.xb, molar_volume=at.va)
        kinds = ["upper" if upper else "lower" for _, upper in points]
        self._coordinates["kind"] = ("point", np.array(kinds, dtype=str))

    def add_projection(self, parts: Sequence[tuple[str, Floats]]) -> None:
        at = self._read_curves("", [rows for _, rows in parts])
        self._add("", T=at.T, P=at.P, x1=at.xa)
        kinds = [kind for kind, rows in parts for _ in rows]
        self._coordinates["kind"] = ("point", np.array(kinds, dtype=str))

    def add_envelope(self, points: Sequence[EnvelopePoint], x: float) -> None:
        states = _columns([point.state for point in points])
        sides = np.array([point.side for point in points], dtype=int)
        T, P, x1, y1, _, _, split = read_vapor_liquid(
            self._system, states, NO_VARIABLE, nan, x, sides
        )
        self._add("", T=T, P=P, x1=x1, y1=y1)
        kinds = np.where(split, "three-phase", np.where(sides == LIQUID, "bubble", "dew"))
        self._coordinates["kind"] = ("point", kinds)
        self._coordinates["branch"] = ("point", np.array([point.branch for point in points], int))
