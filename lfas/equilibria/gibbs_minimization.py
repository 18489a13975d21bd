"""Lowering the Gibbs energy of a feed that is split into phases, at given T and P.

The unknowns are each phase's amount β, density u and ratios Kᵢ = xᵢ/zᵢ; in those, an absent
component is like any other. Every iterate meets the material balance exactly. Newton's steps, with
the curvatures taken as positive, are halved until G falls. The first step, which brings in a trial
phase, takes G below the feed's, so the phases can never collapse into the trivial solution.
"""

from math import exp, inf, isnan, nan
from typing import NamedTuple

import numpy as np

from lfas.equilibria.trial_phases import LONGEST_STRIDE, Trial
from lfas.kernels.language import Array, Vector, compiled, largest, load, store, total, zeros
from lfas.kernels.system import FIXED_T_P, System
from lfas.numerics.brackets import within
from lfas.numerics.composition import Composition, composition, log_ratios, spread
from lfas.numerics.linear_algebra import eliminate, times
from lfas.numerics.phases import DISTINCT, FAR_APART, Phase, Phases, failure, no_phase, three_phases
from lfas.properties.curvature import density_step, invert_hessian, step_share, valley
from lfas.properties.gibbs import gibbs_at, tangent_plane_distance
from lfas.status import OK, TOO_MANY_PHASES, UNSOLVED

_MOST = 4  # phases on the way; the answer has three at most
_AMOUNT, _DENSITY, _RATIOS = range(3)  # the places in a phase's row of a state, or of a step
_LAST_STEP, _LAST_STEP_APART = 1e-8, 1e-6  # as in `numerics.newton`
_ROUNDING, _ROUNDING_APART, _LAST_NOISY_STEP = 1e-13, 1e-12, 1e-4
# With more phases than the phase rule allows, this makes the step an exchange of one for another.
_REGULARIZATION = 1e-12
_DEEPEST_CUT, _CUTS_BEFORE_DROPPING = 0.9, 2  # of a phase's amount, in one step
_LARGEST_NEW_AMOUNT = 0.9
_SHIFTED_ITERATIONS = 10


class Split(NamedTuple):
    """The phases of a feed, and the share of its moles in each."""

    phases: Phases
    amounts: tuple[float, float, float]
    status: int


class Feed(NamedTuple):
    T: float
    P: float
    z: Composition


@compiled
def _ratios(rows: Array, index: int, count: int) -> Vector:
    return load(rows, index * (_RATIOS + count) + _RATIOS, count)


@compiled
def _put(rows: Array, index: int, amount: float, u: float, ratios: Vector, count: int) -> None:
    at = index * (_RATIOS + count)
    rows[at + _AMOUNT], rows[at + _DENSITY] = amount, u
    store(rows, at + _RATIOS, ratios)


@compiled
def _row(rows: Array, index: int, count: int) -> tuple[float, float, Vector]:
    at = index * (_RATIOS + count)
    return rows[at + _AMOUNT], rows[at + _DENSITY], _ratios(rows, index, count)


@compiled
def _model_size(count: int) -> int:
    """A phase's inverse Hessian, its μ, and its valley's slope and offset."""
    return count * count + 2 * count + 1


@compiled
def _expand(
    system: System, feed: Feed, state: Array, number: int, models: Array, datum: Array, exact: bool
) -> float:
    """Store each phase's quadratic model, and return G/nRT of them all.

    To spare digits, G and μ are measured from a `datum`: the first tangent plane that is met.
    """
    n, energy = system.count, 0.0
    inverse = zeros(n * n)
    for k in range(number):
        amount, u, K = _row(state, k, n)
        G = gibbs_at(
            system, feed.T, feed.P, Composition(K * feed.z.x, np.log(K) + feed.z.ln_x), u, FIXED_T_P
        )
        if datum[0] == 0:
            store(datum, 0, G.plane)
        plane = load(datum, 0, n)
        roots, at = valley(G), k * _model_size(n)
        invert_hessian(G, roots.coupling, inverse, exact)
        store(models, at, load(inverse, 0, n * n))
        store(models, at + n * n, G.plane - plane - G.g_u * roots.coupling)
        store(models, at + n * n + n, roots.coupling)
        models[at + n * n + 2 * n] = roots.offset
        energy += amount * tangent_plane_distance(plane, G)
    return energy


@compiled
def _newton_step(n: int, z: Vector, state: Array, number: int, models: Array, step: Array) -> bool:
    """Fill in the step, and return whether it leads downhill.

    With a common plane λ, each phase changes by δ ln x = H⁻¹(λ − μ). That leaves λ and the Δβ to be
    found, from the material balances and from each phase's lying on that plane.
    """
    size = n + number
    matrix, solution = zeros((n + _MOST) * (n + _MOST + 1)), zeros(n + _MOST)
    for k in range(number):
        (amount, _, K), at = _row(state, k, n), k * _model_size(n)
        mu, own = load(models, at + n * n, n), (n + k) * (size + 1)
        response = times(models, at, mu)
        for i in range(n):
            row, balance = load(models, at + i * n, n), i * (size + 1)
            store(matrix, balance, load(matrix, balance, n) + amount * K[i] * row)
            matrix[balance + n + k] = K[i]
            matrix[balance + size] -= amount * K[i] * response[i]
        store(matrix, own, K * z)
        matrix[own + n + k], matrix[own + size] = -_REGULARIZATION, -total(K * z * mu)
    eliminate(matrix, size, solution)
    gain = 0.0
    for k in range(number):
        at = k * _model_size(n)
        offset = load(solution, 0, n) - load(models, at + n * n, n)
        change = times(models, at, offset)
        _put(step, k, solution[n + k], models[at + n * n + 2 * n], change, n)
        amount, _, K = _row(state, k, n)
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
def _move(
    n: int,
    z: Vector,
    origin: Array,
    number: int,
    models: Array,
    step: Array,
    share: float,
    to: Array,
) -> None:
    """Take a share of the step, and then share out each component so that its balance holds."""
    in_all = 0 * z
    for k in range(number):
        (amount, _, K), (more, _, change) = _row(origin, k, n), _row(step, k, n)
        amount, K = max(amount + share * more, 0.0), K * np.exp(share * change)
        _put(to, k, amount, 0.0, K, n)
        in_all = in_all + amount * K
    for k in range(number):
        (amount, _, K), (_, u, before) = _row(to, k, n), _row(origin, k, n)
        growth = total(z * K / in_all)
        K, coupling = K / (in_all * growth), load(models, k * _model_size(n) + n * n + n, n)
        du = share * _row(step, k, n)[1] - total(coupling * z * (K - before))
        _put(to, k, amount * growth, u + density_step(du), K, n)


@compiled
def _separation(n: int, z: Vector, state: Array, number: int) -> tuple[float, int, int]:
    """As in `Phases`, and the two phases that are most alike."""
    nearest = FAR_APART, 0, 0
    for k in range(number):
        for other in range(k):
            (_, u, K), (_, other_u, other_K) = _row(state, k, n), _row(state, other, n)
            apart = max(abs(u - other_u), 4 * largest(abs(z * (K - other_K))))
            if apart < nearest[0]:
                nearest = apart, k, other
    return nearest


@compiled
def _without_needless(n: int, z: Vector, state: Array, number: int) -> int:
    """Remove a phase that has vanished or merged with another. Return how many are left."""
    apart, gone, twin = _separation(n, z, state, number)
    if apart >= DISTINCT:
        gone = -1
        for k in range(number):
            gone = k if _row(state, k, n)[0] == 0 else gone
    if gone < 0:
        return number
    state[twin * (_RATIOS + n) + _AMOUNT] += _row(state, gone, n)[0]
    amount, u, K = _row(state, number - 1, n)
    _put(state, gone, amount, u, K, n)
    return number - 1


@compiled
def _measure(
    n: int, z: Vector, state: Array, number: int, step: Array, apart: float
) -> tuple[float, float, float]:
    """Return a step's length, the share of it that is safe, and that at which a phase vanishes."""
    length, share, vanishing = 0.0, 1.0, inf
    for k in range(number):
        (amount, _, K), (more, du, change) = _row(state, k, n), _row(step, k, n)
        length = max(spread(change), length, abs(du), abs(more) * apart)
        share = min(share, step_share(K * z, change, min(LONGEST_STRIDE, apart / 2)))
        # The balances are linear only while the phase that holds most of a component keeps it.
        share = min(share, 1 / largest(abs(amount * K * change)))
        if more < 0:
            vanishing = min(vanishing, -amount / more)
    return length, share, vanishing


@compiled
def _phase(n: int, ln_z: Vector, state: Array, index: int, number: int) -> tuple[float, Phase]:
    amount, u, K = _row(state, index, n)
    phase = Phase(u, log_ratios(np.log(K) + ln_z))
    return (amount, phase) if index < number else (nan, no_phase(phase.s))


@compiled
def minimize_gibbs(system: System, feed: Feed, start: Split, trial: Trial) -> Split:
    """Return the nearest minimum of G, from these phases and, unless it is NaN, a trial phase."""
    n, z, number = system.count, feed.z.x, start.phases.number
    rows = _MOST * (_RATIOS + n)
    state, origin, step, datum = zeros(rows), zeros(rows), zeros(rows), zeros(n)
    models, new_models = zeros(_MOST * _model_size(n)), zeros(_MOST * _model_size(n))
    entering, new_amount = not isnan(trial.phase.u), 0.0
    if entering:
        K = np.exp(composition(trial.phase.s).ln_x - feed.z.ln_x)
        new_amount = _rachford_rice(z, K * exp(-trial.tpd))
        _put(state, number, 0.0, trial.phase.u, K, n)
        _put(step, number, new_amount, 0.0, 0 * K - trial.tpd, n)
    for k in range(number):
        phase, amount = start.phases.phase(k), start.amounts[0]
        amount = amount if k == 0 else start.amounts[1] if k == 1 else start.amounts[2]
        _put(state, k, amount, phase.u, np.exp(composition(phase.s).ln_x - feed.z.ln_x), n)
        _put(step, k, -new_amount * amount, 0.0, 0 * z, n)
    number += entering

    lowest, before, share, apart, cuts, converged = inf, inf, 1.0, FAR_APART, 0, False
    exact = False
    for iteration in range(200):
        energy = _expand(system, feed, state, number, new_models, datum, exact)
        if not energy <= lowest + _ROUNDING + _ROUNDING_APART * apart:
            share /= 2
            _move(n, z, origin, number, models, step, share, state)
            continue
        left = number if entering else _without_needless(n, z, state, number)
        if left < number:
            number, lowest, cuts = left, inf, 0
            if number < 2:
                break
            continue
        lowest, apart = energy, _separation(n, z, state, number)[0]
        store(origin, 0, load(state, 0, rows))
        for k in range(number * _model_size(n)):
            models[k] = new_models[k]
        if not entering:
            if not _newton_step(n, z, state, number, models, step) and exact:
                exact = False
                continue
            # The balances can hold a phase that is itself unstable, which a shift only creeps to.
            exact = iteration >= _SHIFTED_ITERATIONS
            length, share, vanishing = _measure(n, z, state, number, step, apart)
            converged = length < (_LAST_STEP_APART if apart == FAR_APART else _LAST_STEP * apart)
            # Near a critical point, rounding keeps the step from shrinking any further.
            converged = converged or (
                apart < FAR_APART and before / 2 < length < _LAST_NOISY_STEP * apart
            )
            before = length
            cuts = cuts + 1 if _DEEPEST_CUT * vanishing < share else 0
            # Of two phases neither can go, since G is below the feed's.
            dropping = number > 2 and cuts > _CUTS_BEFORE_DROPPING
            share = min(share, vanishing * (1 + 1e-9 if dropping else _DEEPEST_CUT))
            converged = converged and share == 1
        entering = False
        _move(n, z, origin, number, models, step, share, state)
        if converged or isnan(share):
            break

    if not converged or number == _MOST:
        status = TOO_MANY_PHASES if converged else UNSOLVED
        return Split(failure(start.phases.sa), (nan, nan, nan), status)
    first, a = _phase(n, feed.z.ln_x, state, 0, number)
    second, b = _phase(n, feed.z.ln_x, state, 1, number)
    third, c = _phase(n, feed.z.ln_x, state, 2, number)
    return Split(three_phases(start.phases.p, start.phases.t, a, b, c), (first, second, third), OK)
