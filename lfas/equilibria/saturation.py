"""The boiling point of a pure component.

Of ln P and ln T one is specified. The other is free, and is taken as ln P or −ln T, so that a rise
always favours the liquid.
"""

from math import inf, isnan, log

from lfas.kernels.language import Ratios, compiled
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.brackets import within
from lfas.numerics.composition import composition, log_ratios
from lfas.numerics.phases import DISTINCT, LN_T, Phase, Phases, failure, two_phases
from lfas.properties.density import LIQUID, VAPOR, phase_at
from lfas.properties.gibbs import gibbs
from lfas.properties.pseudocritical import Pseudocritical, pseudocritical
from lfas.status import MISSING_INPUT, OK, SUPERCRITICAL, TOO_COLD, UNSOLVED

LOWEST_LN_P = log(1e-40)  # far below any use, and far above where the derivatives overflow
_LAST_STEP, _NARROWEST_BRACKET = 1e-12, 1e-13
_ROUNDING, _LAST_NOISY_STEP, _WORST_ERROR = 1e-14, 1e-9, 1e-8  # of g; of the free variable


@compiled
def conditions(specified: int, value: float, free: float) -> tuple[float, float]:
    """Return ln P and ln T."""
    return (free, value) if specified == LN_T else (value, -free)


@compiled
def free_value(state: Phases, specified: int) -> float:
    return state.p if specified == LN_T else -state.t


@compiled
def first_guess(near: Pseudocritical, specified: int, value: float) -> tuple[float, float]:
    """Return roughly the free value at which a fluid boils, and its change for each e-fold in P."""
    if specified == LN_T:
        return near.vapor_pressure(value), 1.0
    return -near.boiling_point(value), 0.5 / near.steepness


@pointwise
def saturation(system: System, specified: int, value: float, s: Ratios) -> tuple[Phases, int]:
    """Return liquid and vapour at the `value` of ln T or ln P; s is that of a pure component.

    Newton's method on the difference of their g, in a bracket that a missing root narrows too.
    """
    near = pseudocritical(system, composition(s).x)
    if not value < (near.t if specified == LN_T else near.p):
        return failure(s), MISSING_INPUT if isnan(value) else SUPERCRITICAL
    free, stride = first_guess(near, specified, value)
    low, high = (-inf, near.p) if specified == LN_T else (-near.t, inf)
    for _ in range(100):
        p, t = conditions(specified, value, free)
        if (high if specified == LN_T else p) < LOWEST_LN_P:
            return failure(s), TOO_COLD
        liquid, vapor = phase_at(system, p, t, s, LIQUID), phase_at(system, p, t, s, VAPOR)
        if isnan(liquid.u) or isnan(vapor.u):
            step = -2 * stride if isnan(vapor.u) else 2 * stride
        else:
            L, V = gibbs(system, p, t, liquid), gibbs(system, p, t, vapor)
            step = (L.g - V.g) / (V.g_p - L.g_p if specified == LN_T else L.g_t - V.g_t)
            if (
                abs(step) < _LAST_STEP
                or high - low < _NARROWEST_BRACKET
                or (abs(L.g - V.g) < _ROUNDING and abs(step) < _LAST_NOISY_STEP)
            ):
                if liquid.u - vapor.u < DISTINCT or abs(step) > _WORST_ERROR:
                    break
                if p < LOWEST_LN_P:
                    return failure(s), TOO_COLD
                return two_phases(p, t, liquid, Phase(vapor.u, s + log_ratios(L.mu - V.mu))), OK
        if step > 0:
            low = free
        else:
            high = free
        free = within(low, high, free + min(max(step, -30 * stride), 4 * stride))
    return failure(s), UNSOLVED
