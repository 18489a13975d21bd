"""Pseudocritical properties, from which every solver takes its first guesses.

They are solved for on a grid of each pair's compositions. Among more components, Kohler's rule
combines the pairs, so each edge keeps its binary's values.
"""

from collections.abc import Sequence
from itertools import combinations
from math import exp, isnan, log, nan
from typing import NamedTuple

import numpy as np

from lfas.kernels.kernel import Floats
from lfas.kernels.language import Fractions, Vector, compiled, load
from lfas.kernels.pointwise import pointwise
from lfas.kernels.symbolic import Potential
from lfas.kernels.system import PSEUDOCRITICAL, TABLE_NODES, TABLE_WIDTH, System
from lfas.numerics.composition import composition, logit, ratios_of
from lfas.numerics.newton import newton
from lfas.numerics.phases import NO_VARIABLE, S_A, Phase, one_phase
from lfas.properties.branches import LIQUID, branch_root
from lfas.properties.criticality import pseudocritical_equations
from lfas.properties.gibbs import gibbs, isotherm

_NODES = np.linspace(0, 1, TABLE_NODES)
_TYPICAL_STEEPNESS = 7.0
_COLD, _WARM, _LOW_PRESSURE = 0.8, 0.3, 0.05  # ln(Tc/T); P/Pc
_CLEARLY_DENSER = 0.1  # in u


class Pseudocritical(NamedTuple):
    """The critical point that a fluid would have if its composition could not change."""

    p: float
    t: float
    u: float
    steepness: float  # d ln P/d ln T of the vapour-pressure curve there
    ideal_gas_offset: float  # an ideal gas has u = this + ln P − ln T
    liquid_u: float  # the model's own guess at a dense liquid
    cold_u: float  # the liquid at a low pressure, where ln(Tc/T) is _COLD
    mild_u: float  # halfway
    warm_u: float  # and where it is _WARM

    def liquid(self, t: float) -> float:
        """A u on the liquid's branch; close to the root below `warm`, at low pressures."""
        share = (min(max(self.t - t, _WARM), _COLD) - _WARM) / (_COLD - _WARM)
        sag = 2 * (self.cold_u + self.warm_u) - 4 * self.mild_u
        return self.warm_u + share * (self.cold_u - self.warm_u - sag * (1 - share))

    @property
    def warm(self) -> float:
        """A ln T below which there is a liquid at any pressure."""
        return self.t - _WARM

    def vapor_pressure(self, t: float) -> float:
        """A rough ln P."""
        return self.p + self.steepness * (1 - exp(self.t - t))

    def boiling_point(self, p: float) -> float:
        """A rough ln T."""
        return self.t - log(max(1 - (p - self.p) / self.steepness, 0.5))


@pointwise
def _solve(system: System, x: Fractions, T: float, eta: float, liquid_eta: float) -> Pseudocritical:
    """Start from the model's rough T and η, and from the pressure at which PV/RT = 1/3."""
    u = logit(eta)
    volume = isotherm(system, T, 1.0, x, u).g_p
    offset, start = log(eta * volume * T), Phase(u, ratios_of(x))
    guess = one_phase(-log(3 * volume), log(T), start)
    point = newton(pseudocritical_equations, system, guess, S_A, NO_VARIABLE)
    dense = logit(liquid_eta)
    if point.failed:  # the guess will do as a start
        return Pseudocritical(
            guess.p, guess.t, u, _TYPICAL_STEEPNESS, offset, dense, dense, dense, dense
        )
    G, P = gibbs(system, point.p, point.t, point.a), exp(point.p) * _LOW_PRESSURE
    cold = branch_root(system, exp(point.t - _COLD), P, x, LIQUID, dense)[0]
    mild = branch_root(system, exp(point.t - (_COLD + _WARM) / 2), P, x, LIQUID, cold)[0]
    warm = branch_root(system, exp(point.t - _WARM), P, x, LIQUID, mild)[0]
    if isnan(cold + mild + warm):
        cold = mild = warm = dense
    steepness = -G.g_ut / G.g_up
    return Pseudocritical(point.p, point.t, point.ua, steepness, offset, dense, cold, mild, warm)


def _table(binary: System) -> Floats:
    guess = binary.evaluate(binary.potential.model.guess, nan, nan, _NODES, nan)
    return np.column_stack(_solve(binary, _NODES, *guess)).ravel()


def build_system(potential: Potential, values: Sequence[float]) -> System:
    """Return the System for these parameter values, ready for every solver."""
    system = System(potential, values)
    if system.count == 2:
        table = _table(system)
    else:
        named, pair = dict(zip(potential.parameters, values, strict=True)), potential.of_a_pair
        edges = (potential.edge(i, j) for i, j in combinations(range(system.count), 2))
        table = np.concatenate([_table(System(pair, [named[k] for k in edge])) for edge in edges])
    system.memory[PSEUDOCRITICAL : PSEUDOCRITICAL + table.size] = table
    return system


@compiled
def _interpolated(system: System, pair: int, x1: float) -> Vector:
    position = min(max(0.0, x1), 1.0) * (TABLE_NODES - 1)  # NaN becomes 0
    node = min(int(position), TABLE_NODES - 2)
    at, share = PSEUDOCRITICAL + (pair * TABLE_NODES + node) * TABLE_WIDTH, position - node
    below = load(system.memory, at, TABLE_WIDTH)
    return (1 - share) * below + share * load(system.memory, at + TABLE_WIDTH, TABLE_WIDTH)


@compiled
def _by_kohler(system: System, x: Vector) -> Vector:
    found, pair = 0 * _interpolated(system, 0, 0.0), 0
    for i in range(system.count):
        for j in range(i + 1, system.count):
            both = x[i] + x[j]
            ends = x[i] * _interpolated(system, pair, 1.0) + x[j] * _interpolated(system, pair, 0.0)
            excess = both * (both * _interpolated(system, pair, x[i] / both) - ends)
            found, pair = found + excess + ends / (system.count - 1), pair + 1
    return found


@pointwise
def pseudocritical(system: System, x: Fractions) -> Pseudocritical:
    row = _interpolated(system, 0, x[0]) if system.count == 2 else _by_kohler(system, x)
    return Pseudocritical(row[0], row[1], row[2], row[3], row[4], row[5], row[6], row[7], row[8])


@pointwise
def is_second_liquid(system: System, t: float, phase: Phase) -> bool:
    """Whether the lighter of two coexisting phases is a liquid: dense and below its critical T.

    Density alone will not do, since near a mixture's critical point both phases are dense.
    """
    near = pseudocritical(system, composition(phase.s).x)
    return phase.u > near.u + _CLEARLY_DENSER and t < near.t
