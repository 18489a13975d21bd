"""Residue curves: the paths of a liquid that boils away in an open still, dx/dξ = x − y.

They are integrated in sᵢ = ln(xᵢ/x₃), where dsᵢ/dξ = K₃ − Kᵢ, so they never leave the triangle.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.integrate import RK45

from lfas.equilibria.ternary.boiling import Boiling, from_ratios, with_traces
from lfas.equilibria.ternary.triangle import mesh
from lfas.kernels.kernel import Floats

_ARRIVED = 2e-3  # in x, at a node
_SPACING = 0.01  # in x, of the points along a curve
_NUDGE = 1e-5  # in x, off a singular point
_MOST_STEPS, _LONGEST = 1000, 1e5  # the latter in ξ; along an edge, a curve may end at a saddle


class SingularPoint(NamedTuple):
    """A pure component or an azeotrope. The residue moves away along a positive eigenvalue."""

    x: Floats
    eigenvalues: Floats
    directions: Floats  # by eigenvalue and by component

    @property
    def kind(self) -> str:
        return ("stable node", "saddle", "unstable node")[np.count_nonzero(self.eigenvalues > 0)]


def singular_points(boiling: Boiling, azeotropes: Floats) -> list[SingularPoint]:
    """The pure components that boil, then the azeotropes."""
    found = []
    for x in (*np.eye(3), *azeotropes.T):
        main, others = x.argmax(), np.delete(np.arange(3), x.argmax())
        moves = np.eye(3)[others] - np.eye(3)[main]
        nearby = np.column_stack([x, *(x + _NUDGE / 100 * moves)])
        drift = nearby * (1 - np.exp(boiling.ln_K(nearby)))
        jacobian = (drift[others, 1:] - drift[others, :1]) / (_NUDGE / 100)
        if np.isfinite(jacobian).all():
            values, vectors = np.linalg.eig(jacobian)
            found.append(SingularPoint(x, values.real, vectors.real.T @ moves))
    return found


def _path(boiling: Boiling, start: Floats, way: int, points: list[SingularPoint]) -> Floats:
    """Return the compositions by point: forward for a `way` of 1, and backward for −1."""

    def slope(_: float, s: Floats) -> Floats:
        K = np.exp(boiling.ln_K(from_ratios(s)))
        if np.isnan(K).any():
            raise FloatingPointError  # the liquid has come to the critical line
        return way * (K[2] - K[:2])

    ends = [p.x for p in points if (way * p.eigenvalues < 0).all()]
    ln_x, path = np.log(with_traces(start)), [start]
    try:
        solver = RK45(slope, 0, ln_x[:2] - ln_x[2], np.inf, rtol=1e-6, atol=1e-5)
        for _ in range(_MOST_STEPS):
            if solver.step() or solver.t > _LONGEST:
                break
            count = int(2 * np.abs(from_ratios(solver.y) - path[-1]).max() / _SPACING) + 1
            path += [
                *from_ratios(
                    solver.dense_output()(np.linspace(solver.t_old, solver.t, count + 1)[1:])
                ).T
            ]
            if near := [x for x in ends if np.abs(x - path[-1]).max() < _ARRIVED]:
                return np.array([*path, near[0]])
    except FloatingPointError:
        pass
    return np.array(path)


def through(boiling: Boiling, x: Floats, points: list[SingularPoint]) -> Floats:
    """Return the whole curve through a composition, from the light end to the heavy one."""
    curve = np.vstack([_path(boiling, x, -1, points)[:0:-1], _path(boiling, x, 1, points)])
    return (
        curve if x.all() else np.where(x > 0, curve, 0) / curve[:, x > 0].sum(axis=1, keepdims=True)
    )


def boundaries(boiling: Boiling, points: list[SingularPoint]) -> Iterator[Floats]:
    """Yield the curves that leave a saddle, or reach it, through the inside of the triangle."""
    for point in (point for point in points if point.kind == "saddle"):
        for value, direction in zip(point.eigenvalues, point.directions, strict=True):
            for start in point.x + _NUDGE * direction, point.x - _NUDGE * direction:
                if start.min() > _NUDGE * 1e-4:
                    way = 1 if value > 0 else -1
                    yield np.vstack([point.x, _path(boiling, start, way, points)])[::way]


def spread_out(
    boiling: Boiling, count: int, points: list[SingularPoint], drawn: list[Floats]
) -> Iterator[Floats]:
    """Yield curves, each through the composition that lies furthest from all before it."""
    starts = mesh(31).x.T
    room = np.sqrt(1.5) * starts.min(axis=1)  # the distance from the nearest edge
    curves = list(drawn)
    for _ in range(4 * count):
        for curve in curves:
            room = np.minimum(room, np.linalg.norm(starts[:, None] - curve, axis=2).min(axis=1))
        curves = [through(boiling, starts[room.argmax()], points)]
        if len(curves[0]) > 1:
            yield curves[0]
            if not (count := count - 1):
                return
