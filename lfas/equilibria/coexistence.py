"""The equations of coexisting phases: each at its density root, all on one tangent plane."""

from math import exp

from lfas.kernels.language import Array, Vector, compiled, length, load, store, total, zeros
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import composition
from lfas.numerics.newton import Problem, newton, row_width
from lfas.numerics.phases import LN_P, LN_T, U_A, Phases, phase_in
from lfas.properties.gibbs import Gibbs, depth_for, gibbs, gibbs_at


@compiled
def _add_by_ratios(matrix: Array, at: int, by_ln_x: Vector) -> None:
    """Add derivatives by s. They are those by ln x, less the last, if their sum is 0."""
    count = length(by_ln_x)
    for j in range(count - 1):
        matrix[at + j] += by_ln_x[j]


@compiled
def _add_potentials(matrix: Array, row: int, u: int, G: Gibbs, sign: float) -> None:
    """Add one phase's chemical potentials, with their derivatives, to a row each."""
    count = length(G.x)
    width, mu_n = row_width(count), zeros(count * count)
    store(mu_n, 0, G.mu_n)
    for i in range(count):
        at = (row + i) * width
        matrix[at + width - 1] += sign * G.plane[i]
        matrix[at + LN_P] += sign * G.mu_p[i]
        matrix[at + LN_T] += sign * G.mu_t[i]
        matrix[at + u] += sign * G.mu_u[i]
        _add_by_ratios(matrix, at + u + 1, sign * (load(mu_n, i * count, count) - 1) * G.x)
        if i < count - 1:
            matrix[at + u + 1 + i] += sign


@compiled
def coexistence_equations(system: System, z: Array, problem: Problem, matrix: Array) -> None:
    """A row for each phase's density root, then equal potentials in each phase and the next."""
    count, T, P = system.count, exp(z[LN_T]), exp(z[LN_P])
    width, number = row_width(count), problem.number
    for index in range(number):
        u, at, phase = U_A + count * index, index * width, phase_in(z, index, count)
        G = gibbs_at(system, T, P, composition(phase.s), phase.u, depth_for(problem.specified))
        matrix[at + width - 1], matrix[at + LN_P], matrix[at + LN_T] = G.g_u, G.g_up, G.g_ut
        matrix[at + u] = G.g_uu
        _add_by_ratios(matrix, at + u + 1, G.u_coupling * G.x)
        for pair in range(max(index - 1, 0), min(index + 1, number - 1)):
            _add_potentials(matrix, number + count * pair, u, G, 1.0 if pair == index else -1.0)


@pointwise
def coexist(system: System, start: Phases, specified: int, second: int) -> Phases:
    """Bring phases into equilibrium, with as many variables specified as the phase rule leaves."""
    return newton(coexistence_equations, system, start, specified, second)


@compiled
def tpd_slope(bulk: Gibbs, x: Vector, g_p: float, g_t: float, specified: int) -> float:
    """How fast another phase's distance from the bulk's tangent grows on compressing or cooling.

    With T specified the change is in ln P, and with P in −ln T: both favour the denser phase.
    """
    if specified == LN_T:
        return g_p - total(x * bulk.partial_volumes)
    return total(x * bulk.partial_heats) - g_t


@pointwise
def is_retrograde(system: System, pair: Phases, specified: int) -> bool:
    """Whether compressing or cooling `a` makes more of a lighter `b`, or less of a denser one."""
    bulk, other = gibbs(system, pair.p, pair.t, pair.a), gibbs(system, pair.p, pair.t, pair.b)
    return (tpd_slope(bulk, other.x, other.g_p, other.g_t, specified) > 0) != (pair.ua > pair.ub)
