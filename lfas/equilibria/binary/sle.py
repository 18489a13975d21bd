"""A pure solid beside a liquid, beside a liquid and its vapour, and beside the other solid.

Each solver has one unknown, on which the liquid's supersaturation depends. It scans the unknown's
range for a change of sign, closes in by Brent's method, and keeps the root whose fluids are stable.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import exp, isnan, log
from typing import Any

import numpy as np
from scipy.optimize import brentq

from lfas import status as codes
from lfas.equilibria.binary.points import Answer
from lfas.equilibria.bubble_dew import unsplit_boundary
from lfas.equilibria.freezing import freezes, settled_liquid, supersaturation
from lfas.equilibria.stability import lowest_trial_phase
from lfas.kernels.kernel import Floats
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.models.solid import Solid
from lfas.numerics.composition import composition, logit
from lfas.numerics.phases import LN_T, Phases
from lfas.properties.density import LIQUID, phase_at

_TEMPERATURES = np.log(np.linspace(1.3, 0.2, 111))  # relative to the melting point
_DOWNWARD = np.log([1.001, 0.98, 0.95, 0.9, 0.8, 0.7, 0.6, 0.4])
_COMPOSITIONS = np.concatenate([[-200, -100, -50], np.linspace(-30, 30, 121), [50, 100, 200]])  # s
_TOWARDS_EUTECTIC = (-500.0, -20.0, -8.0, -4.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0, 4.0, 6.0, 8.0)
_SATURATED = 1e-8


@pointwise
def _liquid(system: System, p: float, t: float, s: float) -> Phases:
    return Phases(p, t, phase_at(system, p, t, s, LIQUID).u, s)


@pointwise
def _liquids(system: System, p: float, t: float, s: float) -> Phases:
    return settled_liquid(system, exp(t), exp(p), composition(s).x)


@pointwise
def _boiling_liquid(system: System, t: float, s: float) -> Phases:
    return unsplit_boundary(system, LN_T, t, composition(s).x, LIQUID, Phases())


@dataclass(frozen=True)
class Freezing:
    """The equilibria of a system whose `component`, 0 or 1, can form this solid."""

    system: System
    solid: Solid
    component: int

    @property
    def pure(self) -> float:
        """The x1 of the melt."""
        return 1.0 - self.component

    def supersaturation(self, state: Phases) -> Any:
        return supersaturation(self.system, self.solid, self.component, state)

    def freezes(self, state: Phases) -> Any:
        return freezes(self.system, self.solid, self.component, state)

    def temperature(self, P: float, x: float) -> Answer:
        """Where a liquid starts to freeze. In a miscibility gap, two liquids do so together."""
        return (Phases(), codes.MISSING_INPUT) if isnan(P + x) else self.on_cooling(P, logit(x))

    def on_cooling(self, P: float, s: float) -> Answer:
        """The same for a composition that may be too near 1 for a mole fraction."""
        found = self._in_temperature(lambda t: _liquid(self.system, log(P), t, s))
        if found[1] != codes.UNSTABLE_BESIDE_SOLID:
            return found
        # Splitting is costly, but leaves a supersaturation that only rises on cooling.
        for nodes in pairwise(log(self.solid.hottest(P)) + _DOWNWARD):
            split = self._solve(lambda t: _liquids(self.system, log(P), t, s), np.array(nodes))
            if split[1] != codes.NO_SOLID:
                return split
        return found

    def solubility(self, T: float, P: float) -> Answer:
        """The liquid that the solid saturates."""
        return self._in_composition(lambda s: _liquid(self.system, log(P), log(T), s))

    def boiling_at_composition(self, x: float) -> Answer:
        """The liquid that freezes and boils at once, and its vapour; if pure, the triple point."""
        if isnan(x):
            return Phases(), codes.MISSING_INPUT
        return self._in_temperature(lambda t: _boiling_liquid(self.system, t, logit(x)))

    def boiling_at_temperature(self, T: float) -> Answer:
        return self._in_composition(lambda s: _boiling_liquid(self.system, log(T), s))

    def _in_temperature(self, fluids: Callable[[Any], Phases]) -> Answer:
        return self._solve(fluids, log(self.solid.T0) + _TEMPERATURES)

    def _in_composition(self, fluids: Callable[[Any], Phases]) -> Answer:
        return self._solve(fluids, -_COMPOSITIONS if self.component else _COMPOSITIONS)

    def _solve(self, fluids: Callable[[Any], Phases], nodes: Floats) -> Answer:
        """The nodes run from the liquid's side of the root to the solid's."""

        def excess_at(at: Any) -> Any:
            return self.supersaturation(fluids(at))

        excess, status = excess_at(nodes), codes.NO_SOLID
        for i in np.flatnonzero((excess[:-1] < 0) & (excess[1:] >= 0)):
            root = _root(excess_at, nodes[i], nodes[i + 1])
            if isnan(root):
                continue
            state, status = fluids(root), codes.UNSTABLE_BESIDE_SOLID
            if isnan(lowest_trial_phase(self.system, state, False).u):
                return state, codes.OK
        return Phases(), status


def _root(function: Callable[[float], float], one: float, other: float) -> float:
    """NaN if the fluids cease to exist in between, or if the function leaps."""
    try:
        root = brentq(function, one, other, xtol=1e-14)
    except ValueError:
        return np.nan
    return root if abs(function(root)) < _SATURATED else np.nan


def first_to_freeze(
    candidates: Sequence[Freezing], solids: Sequence[Freezing], solve: Callable[..., Answer]
) -> Callable[..., Answer]:
    """Make of a method of `Freezing` one that finds the candidate which no other solid precedes."""

    def solver(*given: float) -> Answer:
        reason = codes.NO_SOLID
        for candidate in candidates:
            state, status = solve(candidate, *given)
            if status == codes.OK:
                if not any(other.freezes(state) for other in solids if other is not candidate):
                    return state, status
                status = codes.OTHER_SOLID_FIRST
            reason = status if reason == codes.NO_SOLID else reason
        return Phases(), reason

    return solver


def eutectic(warmer: Freezing, colder: Freezing, P: float) -> Answer:
    """Follow the liquidus of the solid that melts colder, until the other saturates it too."""
    if isnan(P):
        return Phases(), codes.MISSING_INPUT
    way = 1.0 if colder.component else -1.0

    def excess_at(s: float) -> float:
        return warmer.supersaturation(colder.on_cooling(P, way * s)[0])

    for low, high in pairwise(_TOWARDS_EUTECTIC):
        if excess_at(high) >= 0:
            if not isnan(root := _root(excess_at, low, high)):
                return colder.on_cooling(P, way * root)
            break
    boils = colder.temperature(P, colder.pure)[1] == codes.UNSTABLE_BESIDE_SOLID
    return Phases(), codes.UNSTABLE_BESIDE_SOLID if boils else codes.NO_EUTECTIC
