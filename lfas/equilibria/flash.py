"""Splitting a feed into its stable phases at given T and P."""

from math import isnan, log, nan
from typing import NamedTuple

from lfas.equilibria.coexistence import coexist
from lfas.equilibria.stability import are_minima, descend, is_stable, lowest_trial_phase
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.newton import LN_P, LN_T, NO_VARIABLE, Phases, distance, two_phases
from lfas.properties.density import LIQUID, STABLE, density_root, volume_of
from lfas.properties.gibbs import (
    PURE,
    Phase,
    Plane,
    fraction_difference,
    gibbs,
    logistic,
    logit,
    tangent_plane,
    tangent_plane_distance,
)
from lfas.properties.pseudocritical import is_second_liquid, pseudocritical
from lfas.status import MISSING_INPUT, OK, UNSOLVED

STATES = ("", "L", "V", "LV", "LL")
_NONE, _L, _V, _LV, _LL = range(5)


def _chord(system: System, p: float, t: float, a: Phase, b: Phase) -> Plane:
    """The plane through two phases."""
    A = gibbs(system, p, t, a)
    plane = tangent_plane(A, a.s)
    tilt = tangent_plane_distance(plane, gibbs(system, p, t, b), b.s) / fraction_difference(
        b.s, a.s
    )
    return Plane(plane.mu1 + tilt * A.x2, plane.mu2 - tilt * A.x1)


def _common_tangent(system: System, p: float, t: float, s: float, a: Phase, b: Phase) -> Phases:
    """From two phases on either side of the feed s, find a tangent to both, lower x1 first.

    Each phase slides to its lowest point under their chord. That lowers the chord at the feed in
    every round, so the two can never collapse into the trivial solution.
    """
    left, right = (a, b) if a.s < b.s else (b, a)
    for _ in range(60):
        plane, before = _chord(system, p, t, left, right), (left, right)
        one, other = descend(system, p, t, plane, left), descend(system, p, t, plane, right)
        if one.height < other.height:  # if both end on one side, the lower one is kept
            one, other = other, one
        left, right = (one.phase, right) if one.phase.s < s else (left, one.phase)
        left, right = (other.phase, right) if other.phase.s < s else (left, other.phase)
        moved = max(distance(left, before[0]), distance(right, before[1]))
        if moved < 1e-3 * min(distance(left, right), 1.0):
            break
    return coexist(system, two_phases(p, t, left, right), LN_P, LN_T)


def stable_state(system: System, p: float, t: float, feed: Phase, liquids_only: bool) -> Phases:
    """Return the feed itself, or the two phases that it splits into, lower x1 first."""
    state = Phases(p, t, feed.u, feed.s)
    if isnan(feed.u):
        return Phases()
    if abs(feed.s) == PURE:
        return state
    for _ in range(5):
        trial = lowest_trial_phase(system, state, liquids_only)
        if isnan(trial.u):
            return state if are_minima(system, state) else Phases()
        kept = state.b if state.number == 2 and trial.s < feed.s else state.a
        state = _common_tangent(system, p, t, feed.s, kept, trial)
        if not state.sa - 1e-8 < feed.s < state.sb + 1e-8:
            break
    return Phases()


def are_two_liquids(system: System, pair: Phases) -> bool:
    return is_second_liquid(system, pair.t, pair.a if pair.ua < pair.ub else pair.b)


class Split(NamedTuple):
    """A flash as users get it; each pair has a liquid first, and of two the lower x1 first."""

    state: int
    x1: tuple[float, float]
    fraction: tuple[float, float]
    volume: tuple[float, float]
    status: int


@pointwise
def flash(system: System, T: float, P: float, z: float) -> Split:
    p, t, absent = log(P), log(T), (nan, nan)
    if isnan(T + P + z):
        return Split(_NONE, absent, absent, absent, MISSING_INPUT)
    u, volume = density_root(system, T, P, z, STABLE)
    state = stable_state(system, p, t, Phase(u, logit(z)), False)
    if state.failed:
        return Split(_NONE, absent, absent, absent, UNSOLVED)
    if state.number == 1:
        kind = _L if u > pseudocritical(system, z).u else _V
        return Split(kind, (z, nan), (1.0, nan), (volume, nan), OK)
    kind = _LL if are_two_liquids(system, state) else _LV
    a, b = (state.b, state.a) if kind == _LV and state.ua < state.ub else (state.a, state.b)
    span = fraction_difference(b.s, a.s)
    return Split(
        kind,
        (logistic(a.s), logistic(b.s)),
        (
            _share(fraction_difference(b.s, logit(z)) / span),
            _share(fraction_difference(logit(z), a.s) / span),
        ),
        (volume_of(system, p, t, a), volume_of(system, p, t, b)),
        OK,
    )


def _share(lever: float) -> float:
    return min(max(lever, 0.0), 1.0)


@pointwise
def phase_is_stable(system: System, T: float, P: float, x: float, side: int) -> bool:
    """Whether a homogeneous phase exists and no other state has a lower G."""
    state = Phases(log(P), log(T), density_root(system, T, P, x, side)[0], logit(x))
    return is_stable(system, state, False)


@pointwise
def liquid_splits(system: System, T: float, P: float, x: float) -> bool:
    """Whether two liquids have a lower G than this one, whatever a vapour would do."""
    feed = Phase(density_root(system, T, P, x, LIQUID)[0], logit(x))
    state = stable_state(system, log(P), log(T), feed, True)
    return state.number == 2 and are_two_liquids(system, state)


def _in_order(triple: Phases) -> Phases:
    """The two liquids by rising x1, then the lightest phase."""
    a, b, c = triple.a, triple.b, triple.c
    if a.u < c.u:
        a, c = c, a
    if b.u < c.u:
        b, c = c, b
    if a.s > b.s:
        a, b = b, a
    return Phases(triple.p, triple.t, a.u, a.s, b.u, b.s, c.u, c.s)


@pointwise
def three_phase_point(system: System, pair: Phases, trial: Phase, specified: int) -> Phases:
    """From two phases and a trial below their tangent, find where all three are stable."""
    p, t = pair.p, pair.t
    near, far = (
        (pair.a, pair.b) if distance(pair.a, trial) < distance(pair.b, trial) else (pair.b, pair.a)
    )
    two = _common_tangent(system, p, t, near.s, near, trial)
    for attempt in range(2):
        a, b = (two.a, two.b) if attempt == 0 else (near, trial)
        triple = coexist(
            system, Phases(p, t, a.u, a.s, b.u, b.s, far.u, far.s), specified, NO_VARIABLE
        )
        if not triple.failed and is_stable(system, triple, False):
            return _in_order(triple)
    return Phases()
