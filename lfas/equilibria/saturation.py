"""The boiling point of a pure component."""

from math import inf, isnan, log

from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.newton import DISTINCT, LN_T, Phases
from lfas.properties.density import LIQUID, VAPOR, phase_at
from lfas.properties.gibbs import gibbs, logistic
from lfas.properties.pseudocritical import Pseudocritical, pseudocritical
from lfas.status import MISSING_INPUT, OK, SUPERCRITICAL, TOO_COLD, UNSOLVED

LOWEST_LN_P = log(1e-40)  # far below any use, and far above where the derivatives overflow


def conditions(specified: int, value: float, drive: float) -> tuple[float, float]:
    """Return ln P and ln T. The drive favours liquid: it is ln P or −ln T, whichever is free."""
    return (drive, value) if specified == LN_T else (value, -drive)


def first_drive(near: Pseudocritical, specified: int, value: float) -> tuple[float, float]:
    """Return a rough drive at which the fluid boils, and its change for each e-fold in P."""
    if specified == LN_T:
        return near.vapor_pressure(value), 1.0
    return -near.boiling_point(value), 0.5 / near.steepness


def within(low: float, high: float, proposal: float) -> float:
    """Return the proposal, or the middle of the bracket if it falls outside."""
    return proposal if low < proposal < high else (low + high) / 2


@pointwise
def saturation(system: System, specified: int, value: float, s: float) -> tuple[Phases, int]:
    """Return liquid and vapour at the `value` of ln T or ln P; s = ±PURE picks the component.

    Newton's method on the difference of their g, in a bracket that a missing root narrows too.
    """
    near = pseudocritical(system, logistic(s))
    if not value < (near.t if specified == LN_T else near.p):
        return Phases(), MISSING_INPUT if isnan(value) else SUPERCRITICAL
    drive, stride = first_drive(near, specified, value)
    low, high = (-inf, near.p) if specified == LN_T else (-near.t, inf)
    for _ in range(100):
        p, t = conditions(specified, value, drive)
        if (high if specified == LN_T else p) < LOWEST_LN_P:
            return Phases(), TOO_COLD
        liquid, vapor = phase_at(system, p, t, s, LIQUID), phase_at(system, p, t, s, VAPOR)
        if isnan(liquid.u) or isnan(vapor.u):
            step = -2 * stride if isnan(vapor.u) else 2 * stride
        else:
            L, V = gibbs(system, p, t, liquid), gibbs(system, p, t, vapor)
            step = (L.g - V.g) / (V.g_p - L.g_p if specified == LN_T else L.g_t - V.g_t)
            if (
                abs(step) < 1e-12
                or high - low < 1e-13
                or (abs(L.g - V.g) < 1e-14 and abs(step) < 1e-9)
            ):
                if liquid.u - vapor.u < DISTINCT or abs(step) > 1e-8:
                    break
                if p < LOWEST_LN_P:
                    return Phases(), TOO_COLD
                return Phases(p, t, liquid.u, s, vapor.u, s + L.g_x - V.g_x), OK
        if step > 0:
            low = drive
        else:
            high = drive
        drive = within(low, high, drive + min(max(step, -30 * stride), 4 * stride))
    return Phases(), UNSOLVED
