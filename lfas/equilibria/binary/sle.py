"""A pure solid beside a liquid, and beside a liquid and its vapour.

Each solver has one unknown, on which the liquid's supersaturation depends. It scans the unknown's
range for a change of sign, closes in by Brent's method, and keeps the root whose fluids are stable.
"""

from collections.abc import Callable
from dataclasses import dataclass
from math import isnan, log
from typing import Any

import numpy as np
from scipy.optimize import brentq

from lfas import status as codes
from lfas.equilibria.binary.points import Answer
from lfas.equilibria.bubble_dew import unsplit_boundary
from lfas.equilibria.stability import lowest_trial_phase
from lfas.kernels.kernel import Floats
from lfas.kernels.language import Vector
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.models.solid import Solid
from lfas.numerics.composition import composition, logit
from lfas.numerics.phases import LN_T, Phases
from lfas.properties.density import LIQUID, phase_at
from lfas.properties.gibbs import gibbs

_TEMPERATURES = np.log(np.linspace(0.6, 1.3, 71))  # relative to the melting point
_COMPOSITIONS = np.linspace(-30, 30, 121)  # in s


@pointwise
def _potentials(system: System, state: Phases) -> Vector:
    return gibbs(system, state.p, state.t, state.a).plane


@pointwise
def _liquid(system: System, p: float, t: float, s: float) -> Phases:
    return Phases(p, t, phase_at(system, p, t, s, LIQUID).u, s)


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
        """ln of the fluid's fugacity over the solid's; the solid forms where it is positive."""
        fluid = _potentials(self.system, state)[self.component]
        return fluid - self.solid.ln_fugacity(np.exp(state.t), np.exp(state.p))

    def freezes(self, state: Phases) -> Any:
        """Whether the solid would form. Far above its melting point, its constants mean nothing."""
        in_range = state.t < log(self.solid.T0) + _TEMPERATURES[-1]
        return in_range & (self.supersaturation(state) > 1e-6)

    def temperature(self, P: float, x: float) -> Answer:
        """Where a liquid starts to freeze."""
        if isnan(P + x):
            return Phases(), codes.MISSING_INPUT
        return self._in_temperature(lambda t: _liquid(self.system, log(P), t, logit(x)))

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
        return self._solve(fluids, _COMPOSITIONS if self.component else -_COMPOSITIONS)

    def _solve(self, fluids: Callable[[Any], Phases], nodes: Floats) -> Answer:
        """The nodes run from the solid's side of the root to the liquid's."""

        def excess_at(at: Any) -> Any:
            return self.supersaturation(fluids(at))

        excess, status = excess_at(nodes), codes.NO_SOLID
        for i in np.flatnonzero((excess[:-1] >= 0) & (excess[1:] < 0)):
            try:
                root = brentq(excess_at, nodes[i], nodes[i + 1], xtol=1e-14)
            except ValueError:  # the fluids cease to exist in between
                continue
            state, status = fluids(root), codes.UNSTABLE_BESIDE_SOLID
            if abs(excess_at(root)) < 1e-8 and isnan(
                lowest_trial_phase(self.system, state, False).u
            ):
                return state, codes.OK
        return Phases(), status
