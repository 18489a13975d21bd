"""The P-H and P-S flashes.

As in the isothermal flash, phases are balanced and tested for stability in turn, and a state that
passes the test is the answer, however it was found. Should Newton's method lose its way, isothermal
flashes close in on T and give it better starts. They can, since H and S never fall as T rises.
"""

from math import exp, inf, isnan, log, nan

from lfas.equilibria.caloric.balance import Goal, balanced, ideal_surplus, phase_part
from lfas.equilibria.flash import (
    Described,
    described,
    equilibrium,
    in_order,
    labelled,
    stable_split,
    unsplit,
)
from lfas.equilibria.splits import Split, no_split
from lfas.equilibria.stability import TOLERANCE, negative_trial
from lfas.equilibria.trial_phases import Trial
from lfas.kernels.language import Fractions, Ratios, compiled, total
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import GAS_CONSTANT, System
from lfas.numerics.composition import composition, is_pure, ratios_of
from lfas.numerics.phases import Phase, Phases, distance, failure, no_phase, two_phases
from lfas.properties.density import LIQUID, STABLE, VAPOR, on_true_branch, phase_at
from lfas.properties.gibbs import gibbs
from lfas.properties.ideal_gas import ENTHALPY, IdealGases
from lfas.properties.pseudocritical import pseudocritical
from lfas.status import MISSING_INPUT, NO_SUCH_STATE, OK, TOO_MANY_PHASES, UNSOLVED

_COLDEST = log(0.1)  # over the feed's pseudocritical temperature
_HOTTEST = log(5000.0)
_STRIDE = 0.3  # in t, while the answer has been bounded on one side only
_MET = 1e-10  # of H/RT or S/R
_NARROWEST_BRACKET = 1e-12
_MOST_ROUNDS = 5


@compiled
def _surplus(system: System, goal: Goal, gases: IdealGases, split: Split) -> float:
    """By how much these phases' H/RT or S/R exceeds the goal."""
    state = split.phases
    found = ideal_surplus(system, goal, gases, exp(state.t))[0]
    for k in range(state.number):
        own = phase_part(gibbs(system, state.p, state.t, state.phase(k)), goal.kind)
        found += own * split.amount(k)
    return found


@compiled
def _first_guess(system: System, goal: Goal, gases: IdealGases, s: Ratios) -> Split:
    """The feed, roughly where it would boil if it were pure: as liquid, as vapour or as both."""
    near, p = pseudocritical(system, goal.z.x), log(goal.P)
    t = near.boiling_point(min(p, near.p))
    liquid, vapor = phase_at(system, p, t, s, LIQUID), phase_at(system, p, t, s, VAPOR)
    if isnan(liquid.u + vapor.u):
        return unsplit(p, t, phase_at(system, p, t, s, STABLE))
    below = _surplus(system, goal, gases, unsplit(p, t, liquid))
    if below > 0:
        return unsplit(p, t, liquid)
    above = _surplus(system, goal, gases, unsplit(p, t, vapor))
    if above < 0:
        return unsplit(p, t, vapor)
    boiled = below / (below - above)
    return Split(two_phases(p, t, liquid, vapor), (1 - boiled, boiled, nan), OK)


@compiled
def _missing_phase(system: System, goal: Goal, state: Phases) -> Trial:
    """What `negative_trial` gives. For a pure fluid there is only its other root to try."""
    if not is_pure(goal.z.ln_x):
        return negative_trial(system, state, False, state.number == 1)
    other = phase_at(system, state.p, state.t, state.sa, STABLE)
    tpd = gibbs(system, state.p, state.t, other).g - gibbs(system, state.p, state.t, state.a).g
    return Trial(tpd, other if tpd < -TOLERANCE else no_phase(state.sa))


@compiled
def _are_true_phases(system: System, state: Phases) -> bool:
    for k in range(state.number):
        if not on_true_branch(system, state.p, state.t, state.phase(k)):
            return False
    return True


@compiled
def _stabilized(
    system: System,
    goal: Goal,
    gases: IdealGases,
    start: Split,
    new: Phase,
    limits: tuple[float, float],
) -> Split:
    """Balance the phases and test them in turn, while t stays within the limits."""
    split = start
    for _ in range(_MOST_ROUNDS):
        split = balanced(system, goal, gases, split, new)
        if not limits[0] <= split.phases.t <= limits[1]:
            break
        tpd, new = _missing_phase(system, goal, split.phases)
        if isnan(new.u):
            if not isnan(tpd) and _are_true_phases(system, split.phases):
                return split
            break
    return no_split(new.s, UNSOLVED)


@compiled
def _most_foreign(state: Phases, others: Phases) -> Phase:
    """The one of the other phases that is least like any of the state's."""
    found, farthest = no_phase(state.sa), 0.0
    for j in range(others.number):
        nearest = inf
        for k in range(state.number):
            nearest = min(nearest, distance(others.phase(j), state.phase(k)))
        if farthest < nearest < inf:
            found, farthest = others.phase(j), nearest
    return found


@compiled
def _by_bisection(
    system: System, goal: Goal, gases: IdealGases, start: Phases, limits: tuple[float, float]
) -> Split:
    """Close in on t by isothermal flashes, and try Newton's method from each."""
    p, t, s = start.p, start.t, start.sa
    low, high, colder, hotter, status = -inf, inf, failure(s), failure(s), UNSOLVED
    for _ in range(80):
        feed = phase_at(system, p, t, s, STABLE)
        split = stable_split(system, p, t, feed, False)
        solved = split.status == OK
        status = status if solved else split.status
        # Where the flash fails the feed shows the way, and at worst no answer is found.
        surplus = _surplus(system, goal, gases, split if solved else unsplit(p, t, feed))
        if solved and abs(surplus) < _MET:
            return split
        if surplus > 0:
            high, hotter = t, split.phases
        else:
            low, colder = t, split.phases
        # Where H leaps, the phases from both sides coexist.
        foreign = _most_foreign(split.phases, colder if surplus > 0 else hotter)
        for attempt in range((1 if isnan(foreign.u) else 2) if solved else 0):
            new = foreign if attempt else no_phase(s)
            found = _stabilized(system, goal, gases, split, new, limits)
            if found.status == OK:
                return found
        if high <= limits[0] or low >= limits[1]:
            return no_split(s, NO_SUCH_STATE)
        if high - low < _NARROWEST_BRACKET:
            crowded = colder.number == 3 and hotter.number == 3
            return no_split(s, TOO_MANY_PHASES if crowded else status)
        t = (low + high) / 2 if high - low < inf else t - _STRIDE if surplus > 0 else t + _STRIDE
        t = min(max(t, limits[0]), limits[1])
    return no_split(s, status)


@pointwise
def at_equilibrium(
    system: System, T: float, P: float, z: Fractions, kind: int, gases: IdealGases
) -> tuple[float, int]:
    """Return the ENTHALPY or ENTROPY of all the phases that a feed splits into, and a status."""
    split, R = equilibrium(system, T, P, z)[0], system.memory[GAS_CONSTANT]
    reduced = _surplus(system, Goal(P, composition(ratios_of(z)), kind, 0.0), gases, split)
    return reduced * (R * T if kind == ENTHALPY else R), split.status


@pointwise
def caloric_flash(
    system: System, P: float, value: float, z: Fractions, kind: int, gases: IdealGases
) -> tuple[float, Described]:
    """Return T and the stable phases of a feed whose ENTHALPY or ENTROPY has this value."""
    s = ratios_of(z)
    split = no_split(s, MISSING_INPUT if isnan(P + value + total(z)) else NO_SUCH_STATE)
    if abs(P + value + total(z)) < inf:
        goal = Goal(P, composition(s), kind, value)
        limits = pseudocritical(system, z).t + _COLDEST, _HOTTEST
        guess = _first_guess(system, goal, gases, s)
        split = _stabilized(system, goal, gases, guess, no_phase(s), limits)
        if split.status != OK:
            split = _by_bisection(system, goal, gases, guess.phases, limits)
    split, state = labelled(system, in_order(system, split, nan))
    return exp(split.phases.t), described(system, z, split, state)
