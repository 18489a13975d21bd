"""The solvers' variables, none of which has bounds.

They are p = ln P, t = ln T, and for each phase u = ln[η/(1 − η)] and sᵢ = ln(xᵢ/x_N).
"""

from math import isnan, nan
from typing import NamedTuple

from lfas.kernels.language import Array, Ratios, compiled, largest, length, load, store
from lfas.numerics.composition import composition, fraction_difference

# The places of the variables. Those from U_B on hold for two components; S_A stands for all of sa.
LN_P, LN_T, U_A, S_A, U_B, S_B, U_C, S_C = range(8)
NO_VARIABLE = -1

DISTINCT = 1e-4  # phases closer than this cannot be told from the trivial solution
FAR_APART = 1.0


class Phase(NamedTuple):
    """Density and composition."""

    u: float
    s: Ratios


class Phases(NamedTuple):
    """ln P, ln T and up to three phases. An absent phase, or a failed solution, is NaN."""

    p: float = nan
    t: float = nan
    ua: float = nan
    sa: Ratios = nan
    ub: float = nan
    sb: Ratios = nan
    uc: float = nan
    sc: Ratios = nan

    @property
    def a(self) -> Phase:
        return Phase(self.ua, self.sa)

    @property
    def b(self) -> Phase:
        return Phase(self.ub, self.sb)

    @property
    def c(self) -> Phase:
        return Phase(self.uc, self.sc)

    def phase(self, index: int) -> Phase:
        return self.a if index == 0 else self.b if index == 1 else self.c

    @property
    def failed(self) -> bool:
        return isnan(self.p)

    @property
    def number(self) -> int:
        return 1 if isnan(self.ub) else 2 if isnan(self.uc) else 3

    @property
    def separation(self) -> float:
        """The distance between the two phases that are most alike, and at most FAR_APART."""
        nearest = FAR_APART
        for index in range(3 if self.number == 3 else self.number - 1):
            one, other = self.phase(index), self.phase(index + 1 if index < 2 else 0)
            if abs(one.u - other.u) < nearest:
                nearest = min(nearest, distance(one, other))
        return nearest


@compiled
def distance(a: Phase, b: Phase) -> float:
    """The larger of the differences in u and in 4x, which at x = ½ is that in s."""
    if length(a.s) == 1:
        return max(abs(a.u - b.u), 4 * abs(fraction_difference(a.s, b.s)))
    return max(abs(a.u - b.u), 4 * largest(abs(composition(a.s).x - composition(b.s).x)))


@compiled
def no_phase(like: Ratios) -> Phase:
    return Phase(nan, nan * like)


@compiled
def three_phases(p: float, t: float, a: Phase, b: Phase, c: Phase) -> Phases:
    return Phases(p, t, a.u, a.s, b.u, b.s, c.u, c.s)


@compiled
def two_phases(p: float, t: float, a: Phase, b: Phase) -> Phases:
    return three_phases(p, t, a, b, no_phase(a.s))


@compiled
def one_phase(p: float, t: float, a: Phase) -> Phases:
    return two_phases(p, t, a, no_phase(a.s))


@compiled
def failure(like: Ratios) -> Phases:
    """No solution, for as many components as these ratios have."""
    return one_phase(nan, nan, no_phase(like))


@compiled
def swapped(pair: Phases) -> Phases:
    return two_phases(pair.p, pair.t, pair.b, pair.a)


@compiled
def unpack(state: Phases, z: Array) -> None:
    count = length(state.sa) + 1
    z[LN_P], z[LN_T] = state.p, state.t
    z[U_A], z[U_A + count], z[U_A + 2 * count] = state.ua, state.ub, state.uc
    store(z, S_A, state.sa)
    store(z, S_A + count, state.sb)
    store(z, S_A + 2 * count, state.sc)


@compiled
def phase_in(z: Array, index: int, count: int) -> Phase:
    return Phase(z[U_A + index * count], load(z, S_A + index * count, count - 1))


@compiled
def pack(z: Array, count: int) -> Phases:
    a, b, c = phase_in(z, 0, count), phase_in(z, 1, count), phase_in(z, 2, count)
    return three_phases(z[LN_P], z[LN_T], a, b, c)
