"""The regions of two and of three phases at one T and P.

Every tie line is the answer of a flash, so none is metastable. A region is followed by moving the
feed on from the middle of the last tie line, until it meets an edge, a third phase, a plait point
or its own start. Regions are found from a mesh of feeds, and from the sides of each triangle.
"""

from collections.abc import Iterator
from itertools import combinations
from math import log
from typing import Any, NamedTuple

import numpy as np

from lfas.equilibria.flash import STATES, equilibrium, liquid_split
from lfas.equilibria.ternary.triangle import mesh
from lfas.kernels.kernel import Floats
from lfas.kernels.language import Fractions, Vector
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import mole_fractions, ratios_of
from lfas.numerics.phases import Phase, Phases
from lfas.properties.curvature import least_curvature
from lfas.properties.density import LIQUID, density_root
from lfas.properties.gibbs import gibbs
from lfas.status import OK, UNSOLVED

_MESH_POINTS = 41
_WEIGHT_OF_U = 0.03  # beside mole fractions, in the distance between phases
_STRIDE = 0.25  # of a tie line's length, at most
_SHORT, _SAME_DENSITY = 0.02, 0.1  # of a tie line, in x and u: the plait point is extrapolated
_LEAST_STEP, _MOST_STEPS = 1e-9, 20_000
_FLAT = 0.1  # a curvature whose minimum may hide a small island


class Region(NamedTuple):
    """Tie lines in order: an array by tie line, by phase, and by x1, x2, x3 and a weighted u."""

    state: str
    ties: Floats


class TernarySection(NamedTuple):
    regions: list[Region]
    triangles: list[Region]  # each with one "tie line" of three phases
    plait_points: list[Floats]
    status: int


def section(system: System, T: float, P: float, stable: bool, spacing: float) -> TernarySection:
    """Return every region; of liquids alone if not `stable`. Ends move by `spacing` at most."""
    tracer = _Tracer(system, T, P, stable, spacing)
    for state, phases in tracer.seeds():
        tracer.add(state, phases)
    return TernarySection(tracer.regions, tracer.triangles, tracer.plait_points, tracer.status)


@pointwise
def fractions(system: System, state: Phases) -> tuple[Vector, Vector, Vector]:
    return mole_fractions(state.sa), mole_fractions(state.sb), mole_fractions(state.sc)


@pointwise
def _liquid_curvature(system: System, T: float, P: float, x: Fractions) -> float:
    liquid = Phase(density_root(system, T, P, x, LIQUID)[0], ratios_of(x))
    return least_curvature(gibbs(system, log(P), log(T), liquid))


def _length(tie: Floats) -> float:
    return float(np.abs(tie[0] - tie[1]).max())


def _is_near_critical(tie: Floats) -> bool:
    return _length(tie) < _SHORT and abs(tie[0, 3] - tie[1, 3]) < _WEIGHT_OF_U * _SAME_DENSITY


def _middle(tie: Floats) -> Floats:
    return tie[:, :3].mean(axis=0)


def _turned_like(tie: Floats, other: Floats) -> tuple[Floats, float]:
    """Return the tie line with its ends in the other's order, and how far they are from those."""
    ways = [(way, float(np.abs(way - other).max())) for way in (tie, tie[::-1])]
    return min(ways, key=lambda way: way[1])


def _lies_among(tie: Floats, ties: Floats, spacing: float) -> bool:
    """Whether a tie line is one of these, or lies between two that follow each other."""
    ends = [end for end in ties[[0, -1]] if _length(end) == 0]
    if _is_near_critical(tie) and any(_turned_like(tie, end)[1] < _SHORT for end in ends):
        return True
    path = np.vstack([ties, ties[-1:]]).reshape(len(ties) + 1, -1)
    starts, steps = path[:-1], np.diff(path, axis=0)
    for way in tie.ravel(), tie[::-1].ravel():
        along = ((way - starts) * steps).sum(axis=1) / np.maximum((steps**2).sum(axis=1), 1e-300)
        nearest = starts + along.clip(0, 1)[:, None] * steps
        if np.abs(nearest - way).max(axis=1).min() < min(spacing, _STRIDE * _length(tie)) / 3:
            return True
    return False


class _Tracer:
    def __init__(self, system: System, T: float, P: float, stable: bool, spacing: float) -> None:
        self.system, self.T, self.P, self.stable, self.spacing = system, T, P, stable, spacing
        self.regions: list[Region] = []
        self.triangles: list[Region] = []
        self.plait_points: list[Floats] = []
        self.status = OK

    def _flash(self, z: Floats) -> tuple[Any, Floats]:
        """Return an index of STATES, and an array by phase, by x and u, and by feed."""
        if self.stable:
            (state, _, _), kind = equilibrium(self.system, self.T, self.P, z)
        else:
            state = liquid_split(self.system, self.T, self.P, z)
            kind = 1 + 2 * np.isfinite([state.ub, state.uc]).sum(axis=0)
        pairs = zip(fractions(self.system, state), (state.ua, state.ub, state.uc), strict=True)
        return kind, np.array([[*x, _WEIGHT_OF_U * u] for x, u in pairs])

    def _phases(self, z: Floats) -> tuple[str, Floats]:
        kind, phases = self._flash(z)
        return STATES[kind], phases[: len(STATES[kind])]

    def seeds(self) -> Iterator[tuple[str, Floats]]:
        nodes = mesh(_MESH_POINTS)
        kinds, phases = self._flash(nodes.x)
        if not kinds.all():
            self.status = UNSOLVED
        for node in np.flatnonzero(kinds > 2):
            state = STATES[kinds[node]]
            yield state, phases[: len(state), :, node]
        # A band of liquid and vapour may pass between the nodes.
        ends = nodes.links[(np.sort(kinds[nodes.links]) == (1, 2)).all(axis=1)]
        for one, other in ends:
            yield self._between(nodes.x[:, one], nodes.x[:, other], STATES[kinds[one]])
        curvature = _liquid_curvature(self.system, self.T, self.P, nodes.x)
        higher = np.zeros(len(curvature), bool)
        higher[nodes.links[curvature[nodes.links] > curvature[nodes.links[:, ::-1]]]] = True
        for node in np.flatnonzero(~higher & (curvature < _FLAT) & (kinds == 1)):
            yield self._phases(self._flattest_near(nodes.x[:, node]))

    def _between(self, one: Floats, other: Floats, state_of_one: str) -> tuple[str, Floats]:
        for _ in range(30):
            state, phases = self._phases(middle := (one + other) / 2)
            if len(state) != 1:
                break
            one, other = (middle, other) if state == state_of_one else (one, middle)
        return state, phases

    def _flattest_near(self, x: Floats) -> Floats:
        pattern = 3 * mesh(7).x - 1
        for reach in 0.04 * 0.5 ** np.arange(8):
            around = np.maximum(np.column_stack([x, x[:, None] + reach * pattern]), 0)
            around /= around.sum(axis=0)
            x = around[:, np.nanargmin(_liquid_curvature(self.system, self.T, self.P, around))]
        return x

    def add(self, state: str, phases: Floats) -> None:
        """Add the region or the triangle of these phases, and all that borders on it, if new."""
        if len(state) == 2:
            if not any(_lies_among(phases, known.ties, self.spacing) for known in self.regions):
                self._add_region(state, phases, None)
        elif len(state) == 3:
            self._add_triangle(state, phases)

    def _add_triangle(self, state: str, phases: Floats) -> None:
        if any(
            np.allclose(_middle(phases), _middle(known.ties[0]), atol=1e-5)
            for known in self.triangles
        ):
            return
        self.triangles.append(Region(state, phases[None]))
        for i, j in combinations(range(3), 2):
            side = phases[[i, j]]
            ends = (tie for known in self.regions for tie in known.ties[[0, -1]])
            if not any(_turned_like(side, end)[1] < 1e-5 for end in ends):
                self._add_region(state[i] + state[j], side, phases[3 - i - j, :3])

    def _add_region(self, state: str, start: Floats, behind: Floats | None) -> None:
        """Follow a region both ways from a tie line, or away from the third phase `behind` it."""
        across = np.cross(start[0, :3] - start[1, :3], np.ones(3))
        if behind is not None and across @ (behind - _middle(start)) > 0:
            across = -across
        met: list[tuple[str, Floats]] = []
        ties = self._follow(start, across, met)
        if behind is None and (len(ties) == 1 or ties[-1] is not start):
            ties = self._follow(start, -across, met)[:0:-1] + ties
        self.regions.append(Region(state, np.array(ties)))
        for triangle in met:
            self._add_triangle(*triangle)

    def _follow(
        self, start: Floats, heading: Floats, met: list[tuple[str, Floats]]
    ) -> list[Floats]:
        """Return the tie lines from the start on. A triangle at their end is added to `met`."""
        ties, step = [start], min(self.spacing, _STRIDE * _length(start)) / 4
        for _ in range(_MOST_STEPS):
            last, here = ties[-1], _middle(ties[-1])
            if _is_near_critical(last) and _length(last) < _length(start) / 2:
                break
            heading = heading / np.abs(heading).max()
            room = np.where(heading < 0, here / np.maximum(-heading, 1e-300), np.inf)
            if room.min() == 0:
                return ties
            z = here + min(step, room.min()) * heading
            z[room <= min(step, room.min())] = 0.0
            state, phases = self._phases(z / z.sum())
            limit = min(self.spacing, _STRIDE * _length(last))
            options = (
                _turned_like(phases[list(two)], last) for two in combinations(range(len(state)), 2)
            )
            tie, moved = min(options, key=lambda option: option[1], default=(last, np.inf))
            if moved > limit:
                if (step := min(step, room.min()) / 2) < _LEAST_STEP:
                    break
                continue
            ties.append(tie)
            if len(state) == 3:
                met.append((state, phases))
                return ties
            if not z.all() and not tie[:, :3].all(axis=0).all():
                return ties
            if len(ties) > 6 and _lies_among(start, np.array(ties[-2:]), self.spacing):
                return [*ties[:-1], start]
            heading, step = _middle(tie) - here, step * min(2.0, 0.8 * limit / max(moved, 1e-300))
        if _is_near_critical(ties[-1]):
            return [*ties, self._plait_point(ties)]
        self.status = UNSOLVED
        return ties

    def _plait_point(self, ties: list[Floats]) -> Floats:
        """Near it, the middle of a tie line moves as the square of the length."""
        shorter, point = ties[-1], ties[-1].mean(axis=0)
        for longer in [tie for tie in ties if _length(tie) > 1.2 * _length(shorter)][-1:]:
            far, near = (((tie[0] - tie[1]) ** 2).sum() for tie in (longer, shorter))
            point += (shorter - longer).mean(axis=0) * near / (far - near)
        point[:3] = np.maximum(point[:3], 0) / np.maximum(point[:3], 0).sum()
        self.plait_points.append(point[:3])
        return np.array([point, point])
