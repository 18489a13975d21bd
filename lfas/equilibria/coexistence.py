"""The equations of coexisting phases: each at its density root, all on one tangent plane."""

from lfas.kernels.language import Array
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.newton import LN_P, LN_T, RESIDUAL, ROW, U_A, Phases, derivative, newton
from lfas.properties.criticality import critical_equations
from lfas.properties.gibbs import Gibbs, Phase, fraction_difference, gibbs, tangent_plane


def _add_potentials(matrix: Array, row: int, u: int, G: Gibbs, s: float, sign: float) -> None:
    """Add one phase's μ1 and μ2, with their derivatives, to two rows."""
    plane = tangent_plane(G, s)
    for component in range(2):
        at, lever = (row + component) * ROW, G.x2 if component == 0 else -G.x1
        matrix[at + RESIDUAL] += sign * (plane.mu1 if component == 0 else plane.mu2)
        matrix[at + LN_P] += sign * (G.g_p + lever * G.g_xp)
        matrix[at + LN_T] += sign * (G.g_t + lever * G.g_xt)
        matrix[at + u] += sign * (G.g_u + lever * G.g_ux)
        matrix[at + u + 1] += sign * lever * G.mixing_stiffness


def coexistence_equations(system: System, z: Array, number: int, matrix: Array) -> None:
    for index in range(number):
        u, at = U_A + 2 * index, index * ROW
        G = gibbs(system, z[LN_P], z[LN_T], Phase(z[u], z[u + 1]))
        matrix[at + RESIDUAL], matrix[at + LN_P], matrix[at + LN_T] = G.g_u, G.g_up, G.g_ut
        matrix[at + u], matrix[at + u + 1] = G.g_uu, G.g_ux * G.dx_ds
        if index > 0:
            _add_potentials(matrix, number + 2 * index - 2, u, G, z[u + 1], -1.0)
        if index < number - 1:
            _add_potentials(matrix, number + 2 * index, u, G, z[u + 1], 1.0)


@pointwise
def coexist(system: System, start: Phases, specified: int, second: int) -> Phases:
    """Bring two phases into equilibrium with two unknowns specified, or three with one."""
    return newton(coexistence_equations, system, start, specified, second)


@pointwise
def correct(system: System, start: Phases, specified: int, second: int) -> Phases:
    """Like `coexist`, but a lone phase is taken to be critical."""
    if start.number == 1:
        return newton(critical_equations, system, start, specified, second)
    return coexist(system, start, specified, second)


@pointwise
def slopes(system: System, state: Phases, by: int, specified: int) -> Phases:
    """The change of each unknown with the unknown `by`, along the solutions of `correct`."""
    if state.number == 1:
        return derivative(critical_equations, system, state, by, specified)
    return derivative(coexistence_equations, system, state, by, specified)


def rise_above_tangent(bulk: Gibbs, other: Gibbs, dx: float, specified: int) -> float:
    """How fast another phase rises above the bulk's tangent on compressing or on cooling.

    With T specified the change is in ln P, and with P specified in −ln T: both favour the denser phase.
    """
    if specified == LN_T:
        return other.g_p - bulk.g_p - dx * (bulk.g_xp - bulk.g_ux * bulk.g_up / bulk.g_uu)
    return -(other.g_t - bulk.g_t - dx * (bulk.g_xt - bulk.g_ux * bulk.g_ut / bulk.g_uu))


@pointwise
def is_retrograde(system: System, pair: Phases, specified: int) -> bool:
    """Whether compressing or cooling `a` makes more of a lighter `b`, or less of a denser one."""
    bulk, other = gibbs(system, pair.p, pair.t, pair.a), gibbs(system, pair.p, pair.t, pair.b)
    rise = rise_above_tangent(bulk, other, fraction_difference(pair.sb, pair.sa), specified)
    return (rise > 0) != (pair.ua > pair.ub)


@pointwise
def third_phase_rise(system: System, triple: Phases, specified: int) -> float:
    """How fast `c` rises above the common tangent of `a` and `b` with the free ln P or ln T."""
    p, t = triple.p, triple.t
    A, B, C = (
        gibbs(system, p, t, triple.a),
        gibbs(system, p, t, triple.b),
        gibbs(system, p, t, triple.c),
    )
    share = fraction_difference(triple.sc, triple.sa) / fraction_difference(triple.sb, triple.sa)
    if specified == LN_T:
        return C.g_p - A.g_p - share * (B.g_p - A.g_p)
    return C.g_t - A.g_t - share * (B.g_t - A.g_t)
