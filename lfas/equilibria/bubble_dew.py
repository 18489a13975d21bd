"""Bubble and dew points from a cold start: the direct way, good away from critical points.

The unknowns are the free one of P and T, both densities, and the incipient phase's composition.
"""

from math import isnan, nan
from typing import Any

import numpy as np

from lfas.equilibria.coexistence import coexist, tpd_slope
from lfas.equilibria.flash import are_liquids, in_order, settled, stable_split
from lfas.equilibria.incipient import THIN, Boundary, approach, is_first
from lfas.equilibria.saturation import LOWEST_LN_P, conditions, free_value, saturation
from lfas.equilibria.stability import is_stable
from lfas.equilibria.trial_phases import Trial
from lfas.kernels.language import Fractions, compiled, total
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import composition, is_pure, ratios_of
from lfas.numerics.phases import (
    LN_T,
    S_A,
    Phase,
    Phases,
    failure,
    no_phase,
    swapped,
    three_phases,
    two_phases,
)
from lfas.properties.curvature import is_locally_stable
from lfas.properties.density import LIQUID
from lfas.properties.gibbs import gibbs
from lfas.properties.pseudocritical import is_second_liquid

_SAME_ROOT = 0.1  # in u
_LAST_STEP = 1e-11  # in the free variable


@compiled
def _is_vapor_liquid(system: System, pair: Phases, asked: Boundary) -> bool:
    """Whether bulk and incipient phase are a true liquid and vapour, met in the normal way."""
    if not (asked.side * (pair.ua - pair.ub) > 0 and pair.p > LOWEST_LN_P):
        return False
    bulk, new = gibbs(system, pair.p, pair.t, pair.a), gibbs(system, pair.p, pair.t, pair.b)
    return (
        bulk.g_uu > 0
        and is_locally_stable(new)
        and asked.side * tpd_slope(bulk, new.x, new.g_p, new.g_t, asked.specified) > 0
        and not is_second_liquid(system, pair.t, pair.b if asked.side == LIQUID else pair.a)
    )


@compiled
def _two_phase_boundary(system: System, asked: Boundary, start: Phases) -> Phases:
    """Return the bulk and the incipient phase."""
    specified, value, s, side = asked
    for attempt in range(1 if start.failed or start.number != 2 else 0, 2):
        if attempt == 0:
            p, t = conditions(specified, value, free_value(start, specified))
            bulk, new = (start.a, start.b) if side == LIQUID else (start.b, start.a)
            guess = two_phases(p, t, Phase(bulk.u, s), new)
        else:
            guess = approach(system, asked)
        pair = coexist(system, guess, specified, S_A)
        # The same liquid as in the guess, and a thin gas that compressing must condense.
        same_liquid = attempt == 1 and side == LIQUID and abs(pair.ua - guess.ua) < _SAME_ROOT
        plain = same_liquid and specified == LN_T and pair.ub < THIN and pair.p > LOWEST_LN_P
        if plain or _is_vapor_liquid(system, pair, asked):
            return pair
    return failure(s)


@compiled
def _two_liquids_boiling(system: System, asked: Boundary, unsplit: Phases) -> Phases:
    """From the bubble point of a liquid that would split, find that of its two liquids.

    The secant method makes the T or P of the split the same as that at which one liquid boils.
    """
    feed, vapor, free = unsplit.a, unsplit.b, free_value(unsplit, asked.specified)
    split = stable_split(system, unsplit.p, unsplit.t, feed, True)
    step = earlier_miss = nan
    for _ in range(30):
        liquids = split.phases
        if liquids.number != 2 or not are_liquids(system, liquids):
            break
        start = two_phases(liquids.p, liquids.t, liquids.a, vapor)
        boiling = coexist(system, start, asked.specified, S_A)
        vapor, miss = boiling.b, free_value(boiling, asked.specified) - free
        if abs(miss) < _LAST_STEP:
            liquids = in_order(system, split, nan).phases
            return three_phases(liquids.p, liquids.t, liquids.a, liquids.b, vapor)
        step = miss if isnan(step) else step * miss / (earlier_miss - miss)
        free, earlier_miss = free + step, miss
        p, t = conditions(asked.specified, asked.value, free)
        moved = split._replace(phases=liquids._replace(p=p, t=t))
        split = settled(system, feed, moved, Trial(nan, no_phase(asked.s)))
    return failure(asked.s)


@pointwise
def unsplit_boundary(
    system: System, specified: int, value: float, x: Fractions, side: int, start: Phases
) -> Phases:
    """Return liquid and vapour where a bulk of this `side` and composition first changes phase.

    `value` is the ln T or ln P that is `specified`. `start` is an earlier answer to begin from, or
    NaN. No further phase is looked for, and a failure proves nothing.
    """
    asked = Boundary(specified, value, ratios_of(x), side)
    if isnan(value + total(x)):
        return failure(asked.s)
    if total(x * x) > 1 - 1e-15 and is_pure(composition(asked.s).ln_x):
        return saturation(system, specified, value, asked.s)[0]
    pair = _two_phase_boundary(system, asked, start)
    if pair.failed or not is_first(system, pair, asked):
        return failure(asked.s)
    return pair if side == LIQUID else swapped(pair)


@pointwise
def _if_stable(system: System, pair: Phases, side: int) -> Phases:
    bulk_first = pair if side == LIQUID else swapped(pair)
    if pair.failed or is_pure(composition(pair.sa).ln_x) or is_stable(system, bulk_first, False):
        return pair
    return failure(pair.sa)


@pointwise
def with_two_liquids(system: System, specified: int, pair: Phases) -> Phases:
    asked = Boundary(specified, pair.t if specified == LN_T else pair.p, pair.sa, LIQUID)
    triple = _two_liquids_boiling(system, asked, pair)
    boils = not triple.failed and not is_second_liquid(system, triple.t, triple.c)
    return triple if boils and is_stable(system, triple, False) else failure(pair.sa)


def direct_boundary(
    system: System,
    specified: int,
    value: Any,
    x: Any,
    side: int,
    stable: bool,
    start: Phases = Phases(),  # noqa: B008
) -> Phases:
    """The same, but if `stable` only a stable state: in a miscibility gap, three phases.

    Its steps are compiled one by one, so that a first call waits only for those that it needs.
    """
    pair = unsplit_boundary(system, specified, value, x, side, start)
    if not stable:
        return pair
    found = _if_stable(system, pair, side)
    if side != LIQUID:
        return found
    if type(found.p) is float:
        splits = found.failed and not pair.failed
        return with_two_liquids(system, specified, pair) if splits else found
    if not (in_gap := np.isnan(found.p) & ~np.isnan(pair.p)).any():
        return found
    triples = with_two_liquids(system, specified, Phases(*(part[..., in_gap] for part in pair)))
    for whole, part in zip(found, triples, strict=True):
        whole[..., in_gap] = part
    return found
