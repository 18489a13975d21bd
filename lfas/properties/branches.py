"""The root of an isotherm on its densest or its thinnest branch."""

from math import inf, isnan, log1p, nan

from lfas.kernels.language import Vector, compiled
from lfas.kernels.system import System
from lfas.numerics.composition import logistic
from lfas.properties.gibbs import Isotherm, isotherm

LIQUID, VAPOR = 1, -1
# All in u:
_LAST_STEP, _LARGEST_ERROR, _NARROWEST_BRACKET = 1e-8, 1e-12, 1e-10
_SHORT_STEP, _LONG_STEP, _THINNING = 0.5, 2.0, 1.5
# How far a nearly ideal gas's PV/RT, and the rise of its pressure with density, may be from 1.
_NEARLY_IDEAL, _NEARLY_IDEAL_RISE = 0.25, 0.4


@compiled
def _is_nearly_ideal(g: Isotherm, u: float) -> bool:
    compressibility_factor, rise = g.g_u / logistic(-u) + g.g_p, g.g_u + g.g_uu
    return abs(compressibility_factor - 1) < _NEARLY_IDEAL and abs(rise - 1) < _NEARLY_IDEAL_RISE


@compiled
def _interpolation_error(step: float, before: float) -> float:
    """How far off the root of Hermite's cubic is, through the starts of two of Newton's steps."""
    bend = max(abs(step) / (before * before), 1.0)  # which is large on a flat isotherm
    return bend * bend * bend * step * step * before * before


@compiled
def _hermite(
    here: tuple[float, float], there: tuple[float, float], span: float, step: float
) -> tuple[float, float]:
    """A value and its slope one step from here, from those here and a `span` away."""
    chord, share = (there[0] - here[0]) / span, step / span
    cubic = share * share * (here[1] + there[1] - 2 * chord)
    square = share * (3 * chord - 2 * here[1] - there[1])
    return here[0] + step * (here[1] + square + cubic), here[1] + 2 * square + 3 * cubic


@compiled
def branch_root(
    system: System, T: float, P: float, x: Vector, side: int, u: float
) -> tuple[float, float]:
    """From a start u, return u and PV/RT on the LIQUID's or the VAPOR's branch, or NaN.

    Newton's method on the pressure, kept within a bracket. A liquid must start on its branch; a gas
    is thinned until it is nearly ideal. The search gives up at the spinodal, so it never lands on a
    false branch in between.
    """
    g = isotherm(system, T, P, x, u)
    for _ in range(40 if side == VAPOR else 0):
        if _is_nearly_ideal(g, u):
            break
        u -= _THINNING
        g = isotherm(system, T, P, x, u)
    low, high, last, back = -inf, inf, g, nan
    for _ in range(100):
        # In the same units: the pressure's excess over P is g_u, and its rise with u is this.
        rise = g.g_u + g.g_uu
        if isnan(rise) or (rise <= 0 and side * g.g_u > 0):
            break
        step = -g.g_u / rise if rise > 0 else float(side)
        if abs(step) < _LAST_STEP:
            return u + step, g.g_p + g.g_up * step
        if _interpolation_error(step, back) < _LARGEST_ERROR:  # this spares an evaluation
            excess, slope = _hermite((g.g_u, g.g_uu), (last.g_u, last.g_uu), back, step)
            step -= excess / slope
            return u + step, _hermite((g.g_p, g.g_up), (last.g_p, last.g_up), back, step)[0]
        last, start = g, u
        if step > 0:
            low = u
            u += min(log1p(step), _SHORT_STEP) if side == VAPOR else min(step, _LONG_STEP)
        else:
            high = u
            u += max(step, -_SHORT_STEP)
        if high - low < _NARROWEST_BRACKET:  # rounding, on the flat isotherm at a critical point
            return low, g.g_p
        if not low < u < high:
            u, start = (low + high) / 2, nan
        g, back = isotherm(system, T, P, x, u), start - u
    return nan, nan
