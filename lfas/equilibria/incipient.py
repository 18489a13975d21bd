"""The phase that is about to form from a liquid or a vapour, and where to expect it."""

from math import inf, isnan, log
from typing import NamedTuple

from lfas.equilibria.coexistence import tpd_slope
from lfas.equilibria.saturation import conditions, first_guess, free_value
from lfas.equilibria.stability import TOLERANCE
from lfas.equilibria.trial_phases import (
    Trial,
    ideal_gas_trial,
    liquid_trial,
    tangent_to,
    vapor_trial,
)
from lfas.kernels.language import Ratios, compiled
from lfas.kernels.system import System
from lfas.numerics.brackets import within
from lfas.numerics.composition import ABSENT, composition, largest_present
from lfas.numerics.phases import LN_T, Phases, failure, no_phase, two_phases
from lfas.properties.density import LIQUID, STABLE, VAPOR, phase_at
from lfas.properties.gibbs import Gibbs, depth_for, gibbs
from lfas.properties.pseudocritical import is_second_liquid, pseudocritical

THIN = -4.5  # in u; a gas this thin is within some per cent of ideal
_ANOTHER_PHASE = 0.05  # in u
_LEAST_VOLUME = 0.5  # of PV̄/RT, for a component that is still like an ideal gas
_LEAST_HEAT = 1.0  # of −H̄/RT, for one that is still like a condensed vapour
_WALK_IN_LN_P, _WALK_IN_LN_T, _SHORTEST_SHARE = 0.1, 0.01, 0.02
_COLDEST = log(0.25)  # relative to the pseudocritical temperature


class Boundary(NamedTuple):
    """The question: where does a phase of this side and composition start to change?"""

    specified: int
    value: float  # of ln T or ln P
    s: Ratios
    side: int


@compiled
def incipient_trial(
    system: System, p: float, t: float, bulk: Gibbs, asked: Boundary
) -> tuple[Trial, float]:
    """The lowest vapour for a liquid, or the lowest liquid for a vapour, and its TPD's slope."""
    best, side, tangent = Trial(inf, no_phase(asked.s)), asked.side, tangent_to(p, t, bulk)
    if side == LIQUID:
        gas = ideal_gas_trial(system, tangent)
        if gas.phase.u + max(-gas.tpd, 0.0) < THIN:
            return gas, tpd_slope(bulk, composition(gas.phase.s).x, 1.0, 0.0, asked.specified)
    for start in range(1 if side == LIQUID else system.count):
        if side == LIQUID:
            trial = vapor_trial(system, tangent)
        elif bulk.ln_x[start] < ABSENT:
            continue
        else:
            trial = liquid_trial(system, tangent, start)
        if side * (bulk.u - trial.phase.u) > _ANOTHER_PHASE and trial.tpd < best.tpd:
            best = trial
    if best.tpd == inf or (side == LIQUID and is_second_liquid(system, t, best.phase)):
        return Trial(inf, no_phase(asked.s)), 0.0
    new = gibbs(system, p, t, best.phase, depth_for(asked.specified))
    return best, tpd_slope(bulk, new.x, new.g_p, new.g_t, asked.specified)


@compiled
def _stepped(pair: Phases, specified: int, step: float) -> Phases:
    """Change the free variable for a liquid and a nearly ideal gas, whose density follows P/T."""
    dp, dt = conditions(specified, 0.0, step)
    if pair.ua < pair.ub:
        return pair._replace(p=pair.p + dp, t=pair.t + dt, ua=pair.ua + dp - dt)
    return pair._replace(p=pair.p + dp, t=pair.t + dt, ub=pair.ub + dp - dt)


@compiled
def approach(system: System, asked: Boundary) -> Phases:
    """Change P or T until the incipient phase nearly touches the bulk's tangent; bulk first."""
    specified, value, s, side = asked
    free, stride = first_guess(pseudocritical(system, composition(s).x), specified, value)
    # How far Newton's method can be trusted to go on from here, and how far one step may go.
    reach_if_thin, limit = (3.0, 20.0) if specified == LN_T else (0.3 * stride, 3 * stride)
    low, high = -inf, inf
    for _ in range(20):
        p, t = conditions(specified, value, free)
        bulk = phase_at(system, p, t, s, side)
        step = side * stride
        if not isnan(bulk.u):
            G = gibbs(system, p, t, bulk, depth_for(specified))
            trial, slope = incipient_trial(system, p, t, G, asked)
            step = -side * stride
            if trial.tpd < inf:
                step = -trial.tpd / (side * abs(slope))
                thin = min(bulk.u, trial.phase.u) + max(step, 0.0) / stride < THIN
                if thin and abs(step) < reach_if_thin:
                    return _stepped(two_phases(p, t, bulk, trial.phase), specified, step)
                if abs(step) < 0.1 * stride * min(abs(bulk.u - trial.phase.u), 3.0):
                    return two_phases(p, t, bulk, trial.phase)
        if step > 0:
            low = free
        else:
            high = free
        free = within(low, high, free + min(max(step, -limit), limit))
    return failure(s)


@compiled
def _stays_one_phase(G: Gibbs, side: int) -> bool:
    """Whether every component moves away from the other phase as the bulk backs off.

    So it is in a gas whose components all have a gas's volume, and in a liquid all of whose
    components take heat to evaporate. A dissolved gas may not: cooling can drive it out.
    """
    if side == VAPOR:
        return largest_present(_LEAST_VOLUME - G.partial_volumes, G.ln_x) < 0
    return largest_present(_LEAST_HEAT - G.partial_heats, G.ln_x) < 0


@compiled
def is_first(system: System, pair: Phases, asked: Boundary) -> bool:
    """Whether no other boundary lies before this one, on the side of the single phase.

    It walks back from the boundary until none can follow. Where the TPD falls, it goes no further
    in one step than to where that would reach 0. Compressing a liquid is taken to keep it one.
    """
    if asked.side == LIQUID and asked.specified == LN_T:
        return True
    free, G = free_value(pair, asked.specified), gibbs(system, pair.p, pair.t, pair.a)
    longest = _WALK_IN_LN_P if asked.specified == LN_T else _WALK_IN_LN_T
    coldest, step = pseudocritical(system, G.x).t + _COLDEST, longest / 4
    for _ in range(500):
        if _stays_one_phase(G, asked.side):
            return True
        free += asked.side * step
        p, t = conditions(asked.specified, asked.value, free)
        bulk = phase_at(system, p, t, asked.s, LIQUID if asked.side == LIQUID else STABLE)
        G = gibbs(system, p, t, bulk)
        trial, slope = incipient_trial(system, p, t, G, asked)
        if isnan(bulk.u) or trial.tpd < -TOLERANCE or (asked.side == LIQUID and t < coldest):
            break
        step = longest
        if asked.side * slope < 0:
            step = min(max(trial.tpd / abs(slope), _SHORTEST_SHARE * longest), longest)
    return False
