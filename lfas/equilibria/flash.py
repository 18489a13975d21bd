"""The isothermal flash: splitting a feed into its stable phases at given T and P.

The stability test finds a trial phase, G is minimised with it, and the result is tested again.
"""

from math import exp, inf, isnan, log, nan
from typing import NamedTuple

from lfas.equilibria.gibbs_minimization import minimize_gibbs
from lfas.equilibria.splits import Feed, Split, no_split
from lfas.equilibria.stability import is_stable, negative_trial
from lfas.equilibria.trial_phases import Trial
from lfas.kernels.language import Fractions, Vector, compiled, total
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import ABSENT, composition, is_pure, mole_fractions, ratios_of
from lfas.numerics.phases import Phase, Phases, failure, one_phase, three_phases
from lfas.properties.density import LIQUID, STABLE, density_root, is_dense, volume_of
from lfas.properties.pseudocritical import is_second_liquid
from lfas.status import MISSING_INPUT, OK, TOO_MANY_PHASES, UNSOLVED

STATES = ("", "L", "V", "LL", "LV", "LLL", "LLV")
_MOST_ROUNDS = 8


@compiled
def unsplit(p: float, t: float, feed: Phase) -> Split:
    return Split(one_phase(p, t, feed), (1.0, nan, nan), OK)


@compiled
def settled(system: System, feed: Phase, start: Split, trial: Trial) -> Split:
    """Minimise a feed's G at the start's T and P, from its phases and a trial phase or NaN."""
    p, t = start.phases.p, start.phases.t
    return minimize_gibbs(system, Feed(exp(t), exp(p), composition(feed.s)), start, trial)


@compiled
def _rank(system: System, phase: Phase, last: float) -> float:
    """Phases go by their share of the first component present; that whose u is `last` ends."""
    if isnan(phase.u) or phase.u == last:
        return inf if isnan(phase.u) else 1.0
    ln_x = composition(phase.s).ln_x
    for i in range(system.count):
        if ln_x[i] > ABSENT:
            # ln x alone would round to 0 in two nearly pure phases.
            return ln_x[i] if system.count > 2 else -exp(-phase.s)
    return 0.0


@compiled
def in_order(system: System, split: Split, last: float) -> Split:
    """The phases by rising x1, but for the one whose u is `last`."""
    state, (first, second, third) = split.phases, split.amounts
    a, b, c = state.a, state.b, state.c
    for _ in range(state.number - 1):
        if _rank(system, a, last) > _rank(system, b, last):
            a, b, first, second = b, a, second, first
        if _rank(system, b, last) > _rank(system, c, last):
            b, c, second, third = c, b, third, second
    return Split(three_phases(state.p, state.t, a, b, c), (first, second, third), split.status)


@compiled
def stable_split(system: System, p: float, t: float, feed: Phase, liquids_only: bool) -> Split:
    """Return the feed itself, or the phases that it splits into, by rising x1."""
    split, status = unsplit(p, t, feed), UNSOLVED
    if is_pure(composition(feed.s).ln_x) and not isnan(feed.u):
        return split
    for round_ in range(0 if isnan(feed.u) else _MOST_ROUNDS):
        trial = negative_trial(system, split.phases, liquids_only, round_ == 0)
        if isnan(trial.phase.u):
            if not isnan(trial.tpd):
                return in_order(system, split, nan)
            break
        split = settled(system, feed, split, trial)
        if split.status != OK:
            status = TOO_MANY_PHASES if split.status == TOO_MANY_PHASES else UNSOLVED
            break
    return no_split(feed.s, status)


@compiled
def lightest(state: Phases) -> Phase:
    phase = state.b if state.ub < state.ua else state.a
    return state.c if state.uc < phase.u else phase


@pointwise
def are_liquids(system: System, state: Phases) -> bool:
    """Whether there are several phases, and none of them is a vapour."""
    return state.number > 1 and is_second_liquid(system, state.t, lightest(state))


@pointwise
def liquid_split(system: System, T: float, P: float, x: Fractions) -> Phases:
    """The liquids that this one splits into, whatever a vapour would do; NaN if it does not."""
    feed = Phase(density_root(system, T, P, x, LIQUID)[0], ratios_of(x))
    state = stable_split(system, log(P), log(T), feed, True).phases
    return state if are_liquids(system, state) else failure(feed.s)


@pointwise
def phase_is_stable(system: System, T: float, P: float, x: Fractions, side: int) -> bool:
    """Whether a homogeneous phase exists and no other state has a lower G."""
    phase = Phase(density_root(system, T, P, x, side)[0], ratios_of(x))
    return is_stable(system, one_phase(log(P), log(T), phase), False)


@compiled
def labelled(system: System, split: Split) -> tuple[Split, int]:
    """Put a vapour last among phases that are in order, and add an index of STATES."""
    state = split.phases
    if split.status != OK:
        return split, 0
    if is_dense(system, state.a) if state.number == 1 else are_liquids(system, state):
        return split, 2 * state.number - 1
    return in_order(system, split, lightest(state).u), 2 * state.number


@pointwise
def equilibrium(system: System, T: float, P: float, z: Fractions) -> tuple[Split, int]:
    """Return a feed's stable phases, the liquids first and by rising x1, and an index of STATES."""
    feed = Phase(density_root(system, T, P, z, STABLE)[0], ratios_of(z))
    if isnan(T + P + total(z)):
        return no_split(feed.s, MISSING_INPUT), 0
    return labelled(system, stable_split(system, log(P), log(T), feed, False))


class Described(NamedTuple):
    """The same as users get it, with a place for each of three phases."""

    state: int
    x: tuple[Vector, Vector, Vector]
    fraction: tuple[float, float, float]
    volume: tuple[float, float, float]
    status: int


@compiled
def described(system: System, z: Vector, split: Split, kind: int) -> Described:
    p, t, a, b, c = split.phases.p, split.phases.t, split.phases.a, split.phases.b, split.phases.c
    return Described(
        kind,
        (z if kind in (1, 2) else mole_fractions(a.s), mole_fractions(b.s), mole_fractions(c.s)),
        split.amounts,
        (volume_of(system, p, t, a), volume_of(system, p, t, b), volume_of(system, p, t, c)),
        split.status,
    )


@pointwise
def flash(system: System, T: float, P: float, z: Fractions) -> Described:
    split, kind = equilibrium(system, T, P, z)
    return described(system, z, split, kind)
