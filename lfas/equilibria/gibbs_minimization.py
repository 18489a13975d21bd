"""Lowering the Gibbs energy of a feed that is split into phases, at given T and P.

The unknowns are those of `splits`. Newton's steps, with the curvatures taken as positive, are
halved until G falls. The first step, which brings in a trial phase, takes G below the feed's, so
the phases can never collapse into the trivial solution.
"""

from math import exp, inf, isnan

import numpy as np

from lfas.equilibria.splits import (
    Feed,
    Split,
    add_phase_equations,
    as_split,
    density_offset,
    measure_step,
    model_size,
    no_split,
    phase_gibbs,
    potentials,
    put_phase,
    put_row,
    remove_phase,
    response,
    row_of,
    row_size,
    separation,
    store_model,
    take_step,
)
from lfas.equilibria.trial_phases import LONGEST_STRIDE, Trial
from lfas.kernels.language import (
    Array,
    Vector,
    compiled,
    largest,
    length,
    load,
    store,
    total,
    zeros,
)
from lfas.kernels.system import FIXED_T_P, System
from lfas.numerics.brackets import within
from lfas.numerics.linear_algebra import eliminate
from lfas.numerics.phases import DISTINCT, FAR_APART
from lfas.properties.gibbs import tangent_plane_distance
from lfas.status import TOO_MANY_PHASES, UNSOLVED

_MOST = 4  # phases on the way; the answer has three at most
_LAST_STEP, _LAST_STEP_APART = 1e-8, 1e-6  # as in `numerics.newton`
_ROUNDING, _ROUNDING_APART, _LAST_NOISY_STEP = 1e-13, 1e-12, 1e-4
# With more phases than the phase rule allows, this makes the step an exchange of one for another.
_REGULARIZATION = 1e-12
_DEEPEST_CUT, _CUTS_BEFORE_DROPPING = 0.9, 2  # of a phase's amount, in one step
_LARGEST_NEW_AMOUNT = 0.9
_SHIFTED_ITERATIONS = 10


@compiled
def _expand(
    system: System, feed: Feed, state: Array, number: int, models: Array, datum: Array, exact: bool
) -> float:
    """Store each phase's quadratic model, and return G/nRT of them all, from the `datum`."""
    n, energy = system.count, 0.0
    for k in range(number):
        G = phase_gibbs(system, feed, state, k, FIXED_T_P)
        store_model(models, k, G, datum, exact)
        energy += row_of(state, k, n)[0] * tangent_plane_distance(load(datum, 0, n), G)
    return energy


@compiled
def _newton_step(z: Vector, state: Array, number: int, models: Array, step: Array) -> bool:
    """Fill in the step, and return whether it leads downhill."""
    n, size = length(z), length(z) + number
    matrix, solution = zeros((n + _MOST) * (n + _MOST + 1)), zeros(n + _MOST)
    for k in range(number):
        add_phase_equations(z, state, k, models, matrix, size + 1)
        matrix[(n + k) * (size + 2)] = -_REGULARIZATION  # on the diagonal
    eliminate(matrix, size, solution)
    gain = 0.0
    for k in range(number):
        offset = load(solution, 0, n) - potentials(models, k, n)
        change = response(models, k, offset)
        put_row(step, k, solution[n + k], density_offset(models, k, n), change)
        amount, _, K = row_of(state, k, n)
        gain += amount * total(K * z * change * offset)
    return gain >= 0


@compiled
def _rachford_rice(z: Vector, K: Vector) -> float:
    """Roughly the amount of a new phase with these ratios to the rest."""
    low, high = 0.0, _LARGEST_NEW_AMOUNT
    amount = min(max(largest((z * K - 1) / np.maximum(K - 1, 1e-300)), low), high)
    for _ in range(30):
        terms = (K - 1) / (1 + amount * (K - 1))
        change = total(z * terms) / total(z * terms * terms)
        low, high = (amount, high) if change > 0 else (low, amount)
        if abs(change) < 0.01 * amount or high - low < 0.01 * amount:
            break
        amount = within(low, high, amount + change)
    return amount


@compiled
def _without_needless(z: Vector, state: Array, number: int) -> int:
    """Remove a phase that has vanished or merged with another. Return how many are left."""
    apart, gone, twin = separation(z, state, number)
    if apart >= DISTINCT:
        gone = -1
        for k in range(number):
            gone = k if row_of(state, k, length(z))[0] == 0 else gone
    return number if gone < 0 else remove_phase(length(z), state, number, gone, twin)


@compiled
def minimize_gibbs(system: System, feed: Feed, start: Split, trial: Trial) -> Split:
    """Return the nearest minimum of G, from these phases and, unless it is NaN, a trial phase."""
    n, z, number = system.count, feed.z.x, start.phases.number
    rows = _MOST * row_size(n)
    state, origin, step, datum = zeros(rows), zeros(rows), zeros(rows), zeros(n)
    models, new_models = zeros(_MOST * model_size(n)), zeros(_MOST * model_size(n))
    entering, new_amount = not isnan(trial.phase.u), 0.0
    if entering:
        put_phase(state, number, 0.0, trial.phase, feed.z)
        K = row_of(state, number, n)[2]
        new_amount = _rachford_rice(z, K * exp(-trial.tpd))
        put_row(step, number, new_amount, 0.0, 0 * K - trial.tpd)
    for k in range(number):
        put_phase(state, k, start.amount(k), start.phases.phase(k), feed.z)
        put_row(step, k, -new_amount * start.amount(k), 0.0, 0 * z)
    number += entering

    lowest, before, share, apart, cuts, converged = inf, inf, 1.0, FAR_APART, 0, False
    exact = False
    for iteration in range(200):
        energy = _expand(system, feed, state, number, new_models, datum, exact)
        if not energy <= lowest + _ROUNDING + _ROUNDING_APART * apart:
            share, exact = share / 2, False  # an exact step may have been bound for a saddle
            take_step(z, origin, number, models, step, share, state)
            continue
        left = number if entering else _without_needless(z, state, number)
        if left < number:
            number, lowest, cuts = left, inf, 0
            if number < 2:
                break
            continue
        lowest, apart = energy, separation(z, state, number)[0]
        store(origin, 0, load(state, 0, rows))
        for k in range(number * model_size(n)):
            models[k] = new_models[k]
        if not entering:
            if not _newton_step(z, state, number, models, step) and exact:
                exact = False
                continue
            # The balances can hold a phase that is itself unstable, which a shift only creeps to.
            exact = iteration >= _SHIFTED_ITERATIONS
            stride = min(LONGEST_STRIDE, apart / 2)
            size, share, vanishing = measure_step(z, state, number, step, apart, stride)
            converged = size < (_LAST_STEP_APART if apart == FAR_APART else _LAST_STEP * apart)
            # Near a critical point, rounding keeps the step from shrinking any further.
            converged = converged or (
                apart < FAR_APART and before / 2 < size < _LAST_NOISY_STEP * apart
            )
            before = size
            cuts = cuts + 1 if _DEEPEST_CUT * vanishing < share else 0
            # Of two phases neither can go, since G is below the feed's.
            dropping = number > 2 and cuts > _CUTS_BEFORE_DROPPING
            share = min(share, vanishing * (1 + 1e-9 if dropping else _DEEPEST_CUT))
            converged = converged and share == 1
        entering = False
        take_step(z, origin, number, models, step, share, state)
        if converged or isnan(share):
            break

    if not converged or number == _MOST:
        return no_split(start.phases.sa, TOO_MANY_PHASES if converged else UNSOLVED)
    return as_split(start.phases.p, start.phases.t, feed.z, state, number)
