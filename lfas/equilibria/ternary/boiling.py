"""How the liquids of three components boil at one T or P: the surface, and its azeotropes.

A liquid in a miscibility gap counts by its overall composition, so a heterogeneous azeotrope is
found as any other: the vapour equals it.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq, root

from lfas.equilibria.boundary_scan import boundary
from lfas.equilibria.bubble_dew import direct_boundary
from lfas.equilibria.ternary.triangle import Mesh, mesh
from lfas.kernels.kernel import Floats
from lfas.kernels.language import Vector
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import composition
from lfas.numerics.phases import Phases
from lfas.properties.density import LIQUID

_MESH_POINTS = 41
_TRACE = 1e-12  # an absent component has a K too
_SLACK = 0.5  # of a cell: a root that seems to lie this far outside it is still looked for
_SOLVED, _SAME = 1e-8, 1e-5  # in ln K; in x


class Boiling(NamedTuple):
    """The bubble points at one `value` of the `specified` ln T or ln P."""

    system: System
    specified: int
    value: float
    stable: bool

    def direct(self, x: Floats) -> Phases:
        return direct_boundary(self.system, self.specified, self.value, x, LIQUID, self.stable)

    def surface(self, nodes: Mesh) -> Phases:
        """At each node. The slow scan serves only the rim of what the direct way finds."""
        found: Any = self.direct(nodes.x)
        tried = ~np.isnan(found.p)
        while (rim := nodes.neighbours(~np.isnan(found.p)) & ~tried).any():
            for whole, part in zip(found, self.points(nodes.x[:, rim]), strict=True):
                whole[..., rim] = part
            tried |= rim
        return found

    def points(self, x: Floats) -> Phases:
        return boundary(self.system, self.specified, self.value, x, LIQUID, self.stable, False)[0]

    def ln_K(self, x: Floats) -> Floats:
        """ln(y/x) of each component; NaN near the critical line, where every K tends to 1."""
        x = with_traces(x)
        return _ln_y(self.system, self.direct(x)) - np.log(x)


@pointwise
def _ln_y(system: System, state: Phases) -> Vector:
    return composition(state.sc if state.number == 3 else state.sb).ln_x


def with_traces(x: Floats) -> Floats:
    x = np.maximum(x, _TRACE)
    return x / x.sum(axis=0)


def from_ratios(s: Floats) -> Floats:
    ln_amounts = np.concatenate([s, np.zeros_like(s[:1])])
    amounts = np.exp(ln_amounts - ln_amounts.max(axis=0))
    return amounts / amounts.sum(axis=0)


def azeotropes(boiling: Boiling) -> Floats:
    """Return their compositions, by component and by azeotrope: those of the pairs come first."""
    nodes = mesh(_MESH_POINTS)
    ln_K = boiling.ln_K(nodes.x)
    found: list[Floats] = []
    for point in (*_on_edges(boiling, nodes, ln_K), *_inside(boiling, nodes, ln_K)):
        solved = np.abs(boiling.ln_K(point)[point > 0]).max() < _SOLVED
        if solved and all(np.abs(point - other).max() > _SAME for other in found):
            found.append(point)
    return np.array(found).reshape(-1, 3).T


def _on_edges(boiling: Boiling, nodes: Mesh, ln_K: Floats) -> Iterator[Floats]:
    for i, j, absent in (0, 1, 2), (0, 2, 1), (1, 2, 0):
        edge, (one, other) = np.flatnonzero(nodes.x[absent] == 0), np.eye(3)[[i, j]]

        def volatility(share: float, one: Any = one, other: Any = other) -> float:
            return boiling.ln_K(share * one + (1 - share) * other) @ (one - other)

        shares, values = nodes.x[i, edge], ln_K[i, edge] - ln_K[j, edge]
        if np.count_nonzero(on_node := np.abs(values) < _SOLVED) == 1:
            yield nodes.x[:, edge[on_node][0]]
        for k in np.flatnonzero(values[:-1] * values[1:] < -(_SOLVED**2)):
            try:
                share = brentq(volatility, shares[k], shares[k + 1], xtol=1e-13)
            except ValueError:  # a liquid between the two nodes does not boil
                continue
            yield share * one + (1 - share) * other


def _inside(boiling: Boiling, nodes: Mesh, ln_K: Floats) -> Iterator[Floats]:
    """Start from each cell in which both relative volatilities, taken as linear, come to 1."""

    def volatilities(s: Floats) -> Floats:
        found = boiling.ln_K(from_ratios(s))
        return np.nan_to_num(found[:2] - found[2], nan=1.0)

    weights = np.cross(*(ln_K[:2] - ln_K[2])[:, nodes.cells])
    with np.errstate(all="ignore"):
        weights /= weights.sum(axis=1, keepdims=True)
    for cell in np.flatnonzero(weights.min(axis=1) > -_SLACK):
        start = np.log(nodes.x[:, nodes.cells[cell]] @ np.maximum(weights[cell], 0.01))
        solution = root(
            volatilities,
            start[:2] - start[2],
            options={"xtol": 1e-12, "eps": 1e-12, "factor": 1, "maxfev": 60},
        )
        if (point := from_ratios(solution.x)).min() > _SAME / 10:
            yield point
