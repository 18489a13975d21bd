"""Pseudocritical points across the compositions, from which every solver takes its bearings."""

from collections.abc import Sequence
from math import exp, log, nan
from typing import NamedTuple

import numpy as np

from lfas.kernels.pointwise import pointwise
from lfas.kernels.symbolic import Potential
from lfas.kernels.system import PSEUDOCRITICAL, TABLE_NODES, TABLE_WIDTH, System
from lfas.numerics.newton import NO_VARIABLE, S_A, Phases, newton
from lfas.properties.criticality import pseudocritical_equations
from lfas.properties.gibbs import Phase, gibbs, isotherm, logistic, logit


class Pseudocritical(NamedTuple):
    """The critical point that a fluid would have if its composition could not change."""

    p: float
    t: float
    u: float
    steepness: float  # d ln P/d ln T of the vapour-pressure curve there
    liquid_u: float
    ideal_gas_offset: float  # an ideal gas has u = this + ln P − ln T

    def vapor_pressure(self, t: float) -> float:
        """A rough ln P."""
        return self.p + self.steepness * (1 - exp(self.t - t))

    def boiling_point(self, p: float) -> float:
        """A rough ln T."""
        return self.t - log(max(1 - (p - self.p) / self.steepness, 0.5))


@pointwise
def pseudocritical_point(system: System, x: float, T: float, eta: float) -> Phases:
    """Solve from a rough T and η, and from the pressure at which PV/RT = 1/3."""
    u = logit(eta)
    start = Phases(-log(3 * isotherm(system, T, 1.0, x, u).g_p), log(T), u, logit(x))
    return newton(pseudocritical_equations, system, start, S_A, NO_VARIABLE)


@pointwise
def _survey(system: System, x: float, T: float, eta: float, liquid_eta: float) -> Pseudocritical:
    offset = log(eta * isotherm(system, T, 1.0, x, logit(eta)).g_p * T)
    point = pseudocritical_point(system, x, T, eta)
    if point.failed:  # the model's guess will do as a start
        p = log(eta * T / 3) - offset
        return Pseudocritical(p, log(T), logit(eta), 7.0, logit(liquid_eta), offset)
    G = gibbs(system, point.p, point.t, point.a)
    return Pseudocritical(point.p, point.t, point.ua, -G.g_ut / G.g_up, logit(liquid_eta), offset)


def build_system(potential: Potential, values: Sequence[float]) -> System:
    """Return the System for these parameter values, ready for every solver."""
    system = System(potential, values)
    x = np.linspace(0, 1, TABLE_NODES)
    guess = system.evaluate(potential.model.guess, nan, nan, x, nan)
    table = np.column_stack(_survey(system, x, *guess))
    system.memory[PSEUDOCRITICAL : PSEUDOCRITICAL + table.size] = table.ravel()
    return system


def _between(system: System, at: int, share: float) -> float:
    return (1 - share) * system.memory[at] + share * system.memory[at + TABLE_WIDTH]


@pointwise
def pseudocritical(system: System, x: float) -> Pseudocritical:
    position = min(max(0.0, x), 1.0) * (TABLE_NODES - 1)  # NaN becomes 0
    node = min(int(position), TABLE_NODES - 2)
    at, share = PSEUDOCRITICAL + node * TABLE_WIDTH, position - node
    return Pseudocritical(
        _between(system, at, share),
        _between(system, at + 1, share),
        _between(system, at + 2, share),
        _between(system, at + 3, share),
        _between(system, at + 4, share),
        _between(system, at + 5, share),
    )


@pointwise
def is_second_liquid(system: System, t: float, phase: Phase) -> bool:
    """Whether the lighter of two coexisting phases is a liquid: dense and below its critical T.

    Density alone will not do, since near a mixture's critical point both phases are dense.
    """
    near = pseudocritical(system, logistic(phase.s))
    return phase.u > near.u + 0.1 and t < near.t
