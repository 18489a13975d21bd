"""Curves of equilibria: tracing them, and finding points on them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain, pairwise
from math import isnan
from typing import Literal, get_args

import numpy as np

from lfas.equilibria.tracing.continuation import (
    LONGEST_STEP,
    MERGING,
    between,
    correct,
    leading,
    moved,
    slopes_between,
)
from lfas.equilibria.tracing.three_phase_point import three_phase_point
from lfas.equilibria.tracing.walk import GOES_ON, walk
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.phases import NO_VARIABLE, Phase, Phases, distance, two_phases

_MOST_STRETCHES = _MOST_POINTS = 3000
ON_TARGET = 1e-7  # a search that ends farther off has failed
_as_phases = partial(tuple.__new__, Phases)  # without the checks of `_make`

Ending = Literal["pure", "critical", "three phases", "unstable", "limit", "lost"]
_ENDINGS: tuple[Ending, ...] = get_args(Ending)  # in the order of `walk`'s codes


@dataclass
class Curve:
    """Equilibria in a row, all with the same value of the variable `specified`."""

    system: System
    specified: int
    points: list[Phases]
    tangents: list[Phases]
    ending: Ending = "lost"
    triple: Phases = field(default_factory=Phases)  # where it ends, if on three phases

    @cached_property
    def table(self) -> Floats:
        """The points as rows. Ask for it only once the curve is complete."""
        return np.fromiter(chain(*self.points), float).reshape(len(self.points), -1)

    def add(self, point: Phases) -> None:
        self.points.append(point)
        self.tangents.append(self.tangents[-1])

    def root(self, start: Phases, end: Phases, function: Callable[[Phases], float]) -> Phases:
        """Find where `function` changes sign between two neighbours, by the Illinois method."""
        (a, f_a), (b, f_b), point = (0.0, function(start)), (1.0, function(end)), end
        if f_a * f_b >= 0:
            return start if abs(f_a) < abs(f_b) else end
        # Guesses improve as the bracket closes in, but the best start from a critical point.
        closes_in = start.separation > 0 and end.separation > 0
        for _ in range(60):
            share = b - f_b * (b - a) / (f_b - f_a)
            place = (share - a) / (b - a) if closes_in else share
            point = between(self.system, start, end, place, self.specified)
            value = function(point)
            if point.failed or abs(value) < 1e-11 or abs(share - b) < 1e-10:
                break
            if closes_in:
                start, end = end if value * f_b < 0 else start, point
            a, f_a = (b, f_b) if value * f_b < 0 else (a, f_a / 2)
            b, f_b = share, value
        return point

    def crossings(self, index: int, target: float) -> Iterator[Phases]:
        """Yield each point where a variable has the target value; NaN if it cannot be resolved."""
        offsets = self.table[:, index] - target
        rates = np.array(self.tangents)[:, index]
        crosses = offsets[:-1] * offsets[1:] <= 0
        # The variable may also turn back within a step, and so cross twice.
        within_reach = np.abs(offsets[:-1]) < 2 * LONGEST_STEP * np.abs(rates[:-1])
        turns = (rates[:-1] * rates[1:] < 0) & within_reach
        for i in np.flatnonzero(crosses | turns):
            stops = self.points[i : i + 2]
            if turns[i] and not (turn := self._turning_point(stops[0], stops[1], index)).failed:
                stops.insert(1, turn)
            for start, end in pairwise(stops):
                if (start[index] - target) * (end[index] - target) <= 0:
                    yield self.crossing(start, end, index, target)

    def _turning_point(self, start: Phases, end: Phases, index: int) -> Phases:
        return self.root(
            start,
            end,
            lambda at: slopes_between(self.system, start, end, at, self.specified)[index],
        )

    def crossing(self, start: Phases, end: Phases, index: int, target: float) -> Phases:
        point = self.root(start, end, lambda at: at[index] - target)
        if not abs(point[index] - target) < ON_TARGET or point.separation == 0:
            return Phases()
        return point._replace(**{Phases._fields[index]: target})


def trace(system: System, start: Phases, tangent: Phases, specified: int, stable: bool) -> Curve:
    """Follow a curve from a point on it until it ends or, if `stable`, stops being stable."""
    curve, length = Curve(system, specified, [start], [tangent]), LONGEST_STEP
    for _ in range(_MOST_STRETCHES):
        stretch = walk(system, curve.points[-1], curve.tangents[-1], specified, length, stable)
        rows = stretch.rows.reshape(-1, len(start))[: 2 * stretch.steps].tolist()
        curve.points += map(_as_phases, rows[::2])
        curve.tangents += map(_as_phases, rows[1::2])
        last, length = stretch.last, stretch.length
        unstable = not isnan(last.trial.u)
        if unstable and start.number == 2 and _end_on_three_phases(curve, last.end, last.trial):
            break
        if stretch.ending != GOES_ON:
            curve.ending = _ENDINGS[stretch.ending]
            break
        if len(curve.points) > _MOST_POINTS:
            break
    if curve.ending == "critical" and start.number == 2:
        _end_on_critical_point(curve)
    return curve


def _end_on_three_phases(curve: Curve, unstable: Phases, trial: Phase) -> bool:
    """End the curve on the three-phase point that its last step went past, if that is found."""
    triple = three_phase_point(curve.system, unstable, trial, curve.specified)
    if triple.failed:
        return False
    here, phases = curve.points[-1], (triple.a, triple.b, triple.c)
    pairs = [two_phases(triple.p, triple.t, a, b) for a in phases for b in phases if a != b]
    pair = min(pairs, key=lambda pair: distance(pair.a, here.a) + distance(pair.b, here.b))
    if _span(here, pair) > 1.5 * _span(here, unstable) or _span(curve.points[0], pair) < 1e-7:
        return False
    curve.add(pair)
    curve.ending, curve.triple = "three phases", triple
    return True


def _span(start: Phases, end: Phases) -> float:
    return abs(leading(moved(end, start, -1.0))[1])


def _end_on_critical_point(curve: Curve) -> None:
    last = curve.points[-1]
    middle = Phases(last.p, last.t, (last.ua + last.ub) / 2, (last.sa + last.sb) / 2)
    point = correct(curve.system, middle, curve.specified, NO_VARIABLE)
    if not point.failed and distance(point.a, middle.a) < 10 * MERGING:
        curve.add(two_phases(point.p, point.t, point.a, point.a))
