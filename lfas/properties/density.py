"""Density roots: the minima of g over u at given T, P and composition."""

from math import exp, inf, isnan, log, log1p, nan

from lfas.kernels.language import Fractions, Ratios, Vector, compiled
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import GAS_CONSTANT, System
from lfas.numerics.composition import Composition, composition, logistic
from lfas.numerics.phases import Phase
from lfas.properties.gibbs import gibbs_at, isotherm
from lfas.properties.pseudocritical import Pseudocritical, pseudocritical

LIQUID, VAPOR, STABLE = 1, -1, 0
_THINNEST = 1e-80  # Pa; not far below, the derivatives of a vapour overflow
# All in u:
_LAST_STEP, _NARROWEST_BRACKET = 1e-8, 1e-10
_SHORT_STEP, _LONG_STEP, _THINNING = 0.5, 2.0, 1.5
_SAME_ROOT, _SAME_BRANCH = 1e-6, 0.01
# How far a nearly ideal gas's PV/RT, and the rise of its pressure with density, may be from 1.
_NEARLY_IDEAL, _NEARLY_IDEAL_RISE = 0.25, 0.4


@compiled
def _nearly_ideal_gas(system: System, T: float, P: float, x: Vector, u: float) -> float:
    """Thin a gas until it is nearly ideal, and so is surely on the vapour's branch."""
    for _ in range(40):
        g = isotherm(system, T, P, x, u)
        compressibility_factor, rise = g.g_u / logistic(-u) + g.g_p, g.g_u + g.g_uu
        if abs(compressibility_factor - 1) < _NEARLY_IDEAL and abs(rise - 1) < _NEARLY_IDEAL_RISE:
            break
        u -= _THINNING
    return u


@compiled
def branch_root(
    system: System, T: float, P: float, x: Vector, side: int, near: Pseudocritical
) -> tuple[float, float]:
    """Return u and PV/RT on the densest or the thinnest branch of the isotherm, or NaN.

    Newton's method on the pressure, kept within a bracket. It comes from the outer end of the
    branch and gives up at the spinodal, so it never lands on a false branch in between.
    """
    u = near.liquid_u
    if side == VAPOR:
        u = _nearly_ideal_gas(system, T, P, x, min(near.ideal_gas_offset + log(P / T), near.u))
    low, high = -inf, inf
    for _ in range(100):
        g = isotherm(system, T, P, x, u)
        # In the same units: the pressure's excess over P is g_u, and its rise with u is this.
        rise = g.g_u + g.g_uu
        if isnan(rise) or (rise <= 0 and side * g.g_u > 0):
            break
        step = -g.g_u / rise if rise > 0 else float(side)
        if abs(step) < _LAST_STEP:
            return u + step, g.g_p + g.g_up * step
        if step > 0:
            low = u
            u += min(log1p(step), _SHORT_STEP) if side == VAPOR else min(step, _LONG_STEP)
        else:
            high = u
            u += max(step, -_SHORT_STEP)
        if high - low < _NARROWEST_BRACKET:  # rounding, on the flat isotherm at a critical point
            return low, g.g_p
        if not low < u < high:
            u = (low + high) / 2
    return nan, nan


@compiled
def _g(system: System, T: float, P: float, x: Vector, u: float) -> float:
    return gibbs_at(system, T, P, Composition(x, x), u).g  # which has no use for ln x


@pointwise
def density_root(
    system: System, T: float, P: float, x: Fractions, side: int
) -> tuple[float, float]:
    """Return u and the molar volume of the LIQUID, the VAPOR or the more STABLE of the two.

    A lone root is a liquid if it is denser than the pseudocritical point, and else a vapour.
    """
    if side != LIQUID and P < _THINNEST:
        return nan, nan
    near = pseudocritical(system, x)
    u, Z = branch_root(system, T, P, x, VAPOR if side == VAPOR else LIQUID, near)
    if side == STABLE:
        thin, thin_Z = branch_root(system, T, P, x, VAPOR, near)
        if isnan(u) or (
            u - thin > _SAME_ROOT and _g(system, T, P, x, thin) < _g(system, T, P, x, u)
        ):
            u, Z = thin, thin_Z
    elif (u > near.u) != (side == LIQUID):
        return nan, nan
    return u, Z * system.memory[GAS_CONSTANT] * T / P


@compiled
def phase_at(system: System, p: float, t: float, s: Ratios, side: int) -> Phase:
    """The same root, in the solvers' variables."""
    return Phase(density_root(system, exp(t), exp(p), composition(s).x, side)[0], s)


@pointwise
def volume_of(system: System, p: float, t: float, phase: Phase) -> float:
    if isnan(phase.u):
        return nan
    T, P = exp(t), exp(p)
    Z = isotherm(system, T, P, composition(phase.s).x, phase.u).g_p
    return Z * system.memory[GAS_CONSTANT] * T / P


@compiled
def is_dense(system: System, phase: Phase) -> bool:
    return phase.u > pseudocritical(system, composition(phase.s).x).u


@compiled
def on_true_branch(system: System, p: float, t: float, phase: Phase) -> bool:
    """Whether a minimum is the liquid or the vapour, and not a model's artefact between them."""
    T, P, x = exp(t), exp(p), composition(phase.s).x
    near = pseudocritical(system, x)
    likely = LIQUID if phase.u > near.u else VAPOR
    return (
        abs(branch_root(system, T, P, x, likely, near)[0] - phase.u) < _SAME_BRANCH
        or abs(branch_root(system, T, P, x, -likely, near)[0] - phase.u) < _SAME_BRANCH
    )
