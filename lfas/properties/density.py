"""Density roots: the minima of g over u at given T, P and composition."""

from math import exp, inf, isnan, log, log1p, nan

from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import GAS_CONSTANT, System
from lfas.properties.gibbs import Phase, gibbs, isotherm, logistic, logit
from lfas.properties.pseudocritical import pseudocritical

LIQUID, VAPOR, STABLE = 1, -1, 0
_THINNEST = 1e-80  # Pa; not far below, the derivatives of a vapour overflow


def _nearly_ideal_gas(system: System, T: float, P: float, x: float, u: float) -> float:
    """Thin a gas until it is nearly ideal, and so is surely on the vapour's branch."""
    for _ in range(40):
        g = isotherm(system, T, P, x, u)
        compressibility_factor = g.g_u / logistic(-u) + g.g_p
        if abs(compressibility_factor - 1) < 0.25 and abs(g.g_u + g.g_uu - 1) < 0.4:
            break
        u -= 1.5
    return u


def branch_root(system: System, T: float, P: float, x: float, side: int) -> tuple[float, float]:
    """Return u and PV/RT on the densest or the thinnest branch of the isotherm, or NaN.

    Newton's method on the pressure, kept within a bracket. It comes from the outer end of the
    branch and gives up at the spinodal, so it never lands on a false branch in between.
    """
    near = pseudocritical(system, x)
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
        if abs(step) < 1e-8:
            return u + step, g.g_p + g.g_up * step
        if step > 0:
            low = u
            u += min(log1p(step), 0.5) if side == VAPOR else min(step, 2.0)
        else:
            high = u
            u += max(step, -0.5)
        if high - low < 1e-10:  # rounding, on the flat isotherm at a critical point
            return low, g.g_p
        if not low < u < high:
            u = (low + high) / 2
    return nan, nan


@pointwise
def density_root(system: System, T: float, P: float, x: float, side: int) -> tuple[float, float]:
    """Return u and the molar volume of the LIQUID, the VAPOR or the more STABLE of the two.

    A lone root is a liquid if it is denser than the pseudocritical point, and else a vapour.
    """
    if side != LIQUID and P < _THINNEST:
        return nan, nan
    u, Z = branch_root(system, T, P, x, VAPOR if side == VAPOR else LIQUID)
    if side == STABLE:
        thin, thin_Z = branch_root(system, T, P, x, VAPOR)
        if isnan(u) or (u - thin > 1e-6 and _g(system, T, P, x, thin) < _g(system, T, P, x, u)):
            u, Z = thin, thin_Z
    elif (u > pseudocritical(system, x).u) != (side == LIQUID):
        return nan, nan
    return u, Z * system.memory[GAS_CONSTANT] * T / P


def _g(system: System, T: float, P: float, x: float, u: float) -> float:
    return gibbs(system, log(P), log(T), Phase(u, logit(x))).g


def phase_at(system: System, p: float, t: float, s: float, side: int) -> Phase:
    """The same root, in the solvers' variables."""
    return Phase(density_root(system, exp(t), exp(p), logistic(s), side)[0], s)


@pointwise
def volume_of(system: System, p: float, t: float, phase: Phase) -> float:
    T, P = exp(t), exp(p)
    Z = isotherm(system, T, P, logistic(phase.s), phase.u).g_p
    return Z * system.memory[GAS_CONSTANT] * T / P


def on_true_branch(system: System, p: float, t: float, phase: Phase) -> bool:
    """Whether a minimum is the liquid or the vapour, and not a model's artefact between them."""
    T, P, x = exp(t), exp(p), logistic(phase.s)
    return (
        abs(branch_root(system, T, P, x, LIQUID)[0] - phase.u) < 0.01
        or abs(branch_root(system, T, P, x, VAPOR)[0] - phase.u) < 0.01
    )
