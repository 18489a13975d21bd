"""Bubble and dew points from a cold start: the quick way, good away from critical points."""

from math import inf, isnan, nan

from lfas.equilibria.coexistence import coexist, is_retrograde, rise_above_tangent
from lfas.equilibria.flash import three_phase_point
from lfas.equilibria.saturation import LOWEST_LN_P, conditions, first_drive, saturation, within
from lfas.equilibria.stability import Trial, liquid_trial, lowest_trial_phase, vapor_trial
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.newton import LN_T, S_A, Phases, two_phases
from lfas.properties.density import LIQUID, phase_at
from lfas.properties.gibbs import (
    PURE,
    Phase,
    Plane,
    fraction_difference,
    gibbs,
    logit,
    tangent_plane,
)
from lfas.properties.pseudocritical import is_second_liquid, pseudocritical


def _incipient(system: System, p: float, t: float, plane: Plane, bulk: Phase, side: int) -> Trial:
    """The lowest vapour for a liquid bulk, or the lowest liquid for a vapour; NaN if none."""
    best = Trial(inf, Phase(nan, nan))
    for end in range(1 if side == LIQUID else 2):
        trial = (
            vapor_trial(system, p, t, plane)
            if side == LIQUID
            else liquid_trial(system, p, t, plane, end)
        )
        if side * (bulk.u - trial.phase.u) > 0.05 and trial.height < best.height:
            best = trial
    if side == LIQUID and is_second_liquid(system, t, best.phase):
        return Trial(inf, Phase(nan, nan))
    return best


def _stepped(pair: Phases, specified: int, step: float) -> Phases:
    """Change the drive on a liquid and a nearly ideal gas, whose density follows P/T."""
    dp, dt = conditions(specified, 0.0, step)
    if pair.ua < pair.ub:
        return pair._replace(p=pair.p + dp, t=pair.t + dt, ua=pair.ua + dp - dt)
    return pair._replace(p=pair.p + dp, t=pair.t + dt, ub=pair.ub + dp - dt)


def _approach(system: System, specified: int, value: float, x: float, side: int) -> Phases:
    """Change P or T until the incipient phase nearly touches the bulk's tangent; bulk first."""
    drive, stride = first_drive(pseudocritical(system, x), specified, value)
    low, high = -inf, inf
    for _ in range(20):
        p, t = conditions(specified, value, drive)
        bulk = phase_at(system, p, t, logit(x), side)
        step = side * stride
        if not isnan(bulk.u):
            G = gibbs(system, p, t, bulk)
            trial = _incipient(system, p, t, tangent_plane(G, bulk.s), bulk, side)
            step = -side * stride
            if trial.height < inf:
                other, dx = (
                    gibbs(system, p, t, trial.phase),
                    fraction_difference(trial.phase.s, bulk.s),
                )
                step = -trial.height / (side * abs(rise_above_tangent(G, other, dx, specified)))
                thin = min(bulk.u, trial.phase.u) + max(step, 0.0) / stride < -4.5
                if thin and abs(step) < (3.0 if specified == LN_T else 0.3) * stride:
                    return _stepped(two_phases(p, t, bulk, trial.phase), specified, step)
                if abs(step) < 0.3 * stride * min(abs(bulk.u - trial.phase.u) / 3, 1.0):
                    return two_phases(p, t, bulk, trial.phase)
        if step > 0:
            low = drive
        else:
            high = drive
        limit = 20.0 if specified == LN_T else 3 * stride
        drive = within(low, high, drive + min(max(step, -limit), limit))
    return Phases()


def _is_vapor_liquid(system: System, pair: Phases, specified: int, side: int) -> bool:
    """Whether bulk and incipient phase are a true liquid and vapour, met in the normal way."""
    return (
        side * (pair.ua - pair.ub) > 0
        and pair.p > LOWEST_LN_P
        and gibbs(system, pair.p, pair.t, pair.a).g_uu > 0
        and gibbs(system, pair.p, pair.t, pair.b).locally_stable
        and not is_second_liquid(system, pair.t, pair.b if side == LIQUID else pair.a)
        and not is_retrograde(system, pair, specified)
    )


@pointwise
def quick_boundary(
    system: System, specified: int, value: float, x: float, side: int, stable: bool, start: Phases
) -> Phases:
    """Return liquid and vapour where a bulk of this `side` and composition starts to change phase.

    `value` is the ln T or ln P that is `specified`. In a miscibility gap the result is two liquids and
    the vapour. `start` is an earlier answer to begin from, or NaN. A failure proves nothing.
    """
    s = logit(x)
    if isnan(value + x):
        return Phases()
    if abs(s) == PURE:
        return saturation(system, specified, value, s)[0]
    pair = Phases()
    if not start.failed and start.number == 2:
        p, t = conditions(specified, value, start.p if specified == LN_T else -start.t)
        bulk, other = (start.a, start.b) if side == LIQUID else (start.b, start.a)
        pair = coexist(system, two_phases(p, t, Phase(bulk.u, s), other), specified, S_A)
    if pair.failed or not _is_vapor_liquid(system, pair, specified, side):
        pair = coexist(system, _approach(system, specified, value, x, side), specified, S_A)
        if not _is_vapor_liquid(system, pair, specified, side):
            return Phases()
    if stable:
        trial = lowest_trial_phase(system, pair, False)
        if side == LIQUID and not isnan(trial.u):
            triple = three_phase_point(system, pair, trial, specified)
            boils = triple.sa <= s <= triple.sb and not is_second_liquid(system, triple.t, triple.c)
            return triple if boils else Phases()
        if not (isnan(trial.u) and gibbs(system, pair.p, pair.t, pair.a).locally_stable):
            return Phases()
    return pair if side == LIQUID else two_phases(pair.p, pair.t, pair.b, pair.a)
