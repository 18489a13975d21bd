"""The tangent-plane stability test: no trial phase may have a negative tangent-plane distance.

M. L. Michelsen's criterion. `trial_phases` minimises the distance; this module chooses the starts.
"""

from math import isnan, nan
from typing import NamedTuple

import numpy as np

from lfas.equilibria.trial_phases import (
    Contact,
    Tangent,
    Trial,
    liquid_trial,
    minimize_tpd,
    tangent_to,
    vapor_trial,
)
from lfas.kernels.language import Array, Vector, compiled, store, zeros
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import FIXED_T_P, System
from lfas.numerics.composition import ABSENT, composition, log_ratios
from lfas.numerics.phases import S_A, U_A, Phase, Phases, distance, no_phase, phase_in
from lfas.properties.curvature import flattest_direction, is_locally_stable, is_near_critical
from lfas.properties.density import LIQUID, STABLE, is_dense, on_true_branch, phase_at
from lfas.properties.gibbs import gibbs

TOLERANCE = 1e-10  # in G/nRT: a phase less far below the plane counts as on it
_PLAINLY_UNSTABLE = -1e-4  # a TPD
_BESIDE = 0.6  # in ln x
_SCAN_LIMIT, _SCAN_STEPS = 12.0, 40  # from −12 to 12 in s, in steps of _BESIDE
_SAME_MINIMUM = 0.01
_MOST_MINIMA = 6  # to start between; any further ones are still held against the plane


class Test(NamedTuple):
    tangent: Tangent
    liquids_only: bool


@compiled
def _lower(system: System, test: Test, best: Trial, trial: Trial) -> Trial:
    """The trial if it is lower and a phase that counts, and else the best so far."""
    if not trial.tpd < best.tpd:
        return best
    counts = not test.liquids_only or is_dense(system, trial.phase)
    return (
        trial
        if counts and on_true_branch(system, test.tangent.p, test.tangent.t, trial.phase)
        else best
    )


@compiled
def _from_composition(system: System, test: Test, s: Vector, side: int) -> Trial:
    start = phase_at(system, test.tangent.p, test.tangent.t, s, side)
    return minimize_tpd(system, test.tangent, start)


@compiled
def _along_the_line(system: System, test: Test, ends: Array, best: Trial) -> Trial:
    """For two components: start all along the stretch that lies between the outermost minima."""
    right, left = phase_in(ends, 0, system.count), phase_in(ends, 1, system.count)
    low = max(left.s, -_SCAN_LIMIT) if is_dense(system, left) else -_SCAN_LIMIT
    high = min(right.s, _SCAN_LIMIT) if is_dense(system, right) else _SCAN_LIMIT
    # From the lighter end, one descent mostly runs the whole way.
    way, s = (1.0, low) if left.u < right.u else (-1.0, high)
    for _ in range(_SCAN_STEPS):
        s += way * _BESIDE
        if not low < s < high:
            break
        trial = _from_composition(system, test, s, LIQUID)
        if is_dense(system, trial.phase):
            best = _lower(system, test, best, trial)
            s = way * max(way * s, way * trial.phase.s)
    return best


@compiled
def _note(minima: Array, index: int, phase: Phase, count: int) -> None:
    minima[U_A + index * count] = phase.u
    store(minima, S_A + index * count, phase.s)


@compiled
def _note_if_new(minima: Array, known: int, phase: Phase, count: int) -> int:
    """Add a minimum to a list, and return how many that holds."""
    for index in range(known):
        if distance(phase, phase_in(minima, index, count)) < _SAME_MINIMUM:
            return known
    if isnan(phase.u) or known == _MOST_MINIMA:
        return known
    _note(minima, known, phase, count)
    return known + 1


@compiled
def _between_minima(system: System, test: Test, state: Phases, ends: Array, best: Trial) -> Trial:
    """For more components: start on the line between each two of the minima found so far."""
    count = system.count
    minima, known = zeros(U_A + _MOST_MINIMA * count), 0
    for index in range(state.number):
        known = _note_if_new(minima, known, state.phase(index), count)
    for index in range(count + 1):
        known = _note_if_new(minima, known, phase_in(ends, index, count), count)
    for i in range(_MOST_MINIMA):
        for j in range(i if i < known else 0):
            one = composition(phase_in(minima, i, count).s).x
            other = composition(phase_in(minima, j, count).s).x
            for quarter in range(1, 4):
                s = log_ratios(np.log(quarter * one + (4 - quarter) * other))
                trial = _from_composition(system, test, s, LIQUID)
                best = _lower(system, test, best, trial)
                known = _note_if_new(minima, known, trial.phase, count)
    return best


@compiled
def _beside_phases(system: System, test: Test, state: Phases, best: Trial) -> Trial:
    """Near a critical point the valleys are shallow, so start on either side of such a phase."""
    for index in range(state.number):
        G = gibbs(system, test.tangent.p, test.tangent.t, state.phase(index), FIXED_T_P)
        if is_near_critical(G):
            direction = _BESIDE * flattest_direction(G)
            for way in range(-1, 2):
                side = LIQUID if test.liquids_only or way == 0 else STABLE
                trial = _from_composition(system, test, log_ratios(G.ln_x + way * direction), side)
                best = _lower(system, test, best, trial)
    return best


@compiled
def negative_trial(system: System, state: Phases, liquids_only: bool, any_will_do: bool) -> Trial:
    """Return the trial phase of lowest TPD if that is negative, and else a phase of NaN.

    If the state's own phases are no minima, and yet no lower one is found, the TPD is NaN too.

    Minimisations start from the ideal gas and from each pure liquid. Coming from the outside, each
    stops at the outermost minimum. A liquid may hide between those, or beside a near-critical
    phase, so more start there. If `any_will_do`, the search ends at a plainly negative TPD.
    """
    p, t, count = state.p, state.t, system.count
    G = gibbs(system, p, t, state.a, FIXED_T_P)
    tangent, near_critical = tangent_to(p, t, G), is_near_critical(G)
    for index in range(1, state.number):
        other = gibbs(system, p, t, state.phase(index), FIXED_T_P)
        tangent = tangent._replace(last=Contact(other.u, other.x, other.ln_x))
        near_critical = near_critical or is_near_critical(other)
    test, best = Test(tangent, liquids_only), Trial(-TOLERANCE, no_phase(state.sa))
    ends = zeros(U_A + (count + 1) * count)  # the minimum from each liquid, then that from the gas
    for turn in range(count + 1):
        start = turn - 1 if turn else count
        if (liquids_only if start == count else G.ln_x[start] < ABSENT and count > 2) or (
            any_will_do and best.tpd < _PLAINLY_UNSTABLE
        ):
            trial = Trial(0.0, no_phase(state.sa))
        elif start == count:
            trial = vapor_trial(system, test.tangent)
        else:
            trial = liquid_trial(system, test.tangent, start)
        best = _lower(system, test, best, trial)
        _note(ends, start, trial.phase, count)
    if any_will_do and best.tpd < _PLAINLY_UNSTABLE:
        return best
    if count == 2:
        best = _along_the_line(system, test, ends, best)
    else:
        best = _between_minima(system, test, state, ends, best)
    if near_critical:
        best = _beside_phases(system, test, state, best)
        if isnan(best.phase.u) and not are_minima(system, state):
            return best._replace(tpd=nan)
    return best


@pointwise
def lowest_trial_phase(system: System, state: Phases, liquids_only: bool) -> Phase:
    """The phase that lies lowest below the state's tangent plane, or NaN if there is none."""
    return negative_trial(system, state, liquids_only, False).phase


@compiled
def are_minima(system: System, state: Phases) -> bool:
    for index in range(state.number):
        if not is_locally_stable(gibbs(system, state.p, state.t, state.phase(index), FIXED_T_P)):
            return False
    return True


@pointwise
def is_stable(system: System, state: Phases, liquids_only: bool) -> bool:
    """Whether each phase is a minimum, and no trial phase lies lower."""
    return not state.failed and negative_trial(system, state, liquids_only, True).tpd == -TOLERANCE
