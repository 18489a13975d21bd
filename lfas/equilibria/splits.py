"""A feed that is split into phases, as the Newton iterations of all the flashes hold it.

A state has a row for each phase: its amount β, its density u and its ratios Kᵢ = xᵢ/zᵢ. In those,
an absent component is like any other. A step has the same rows, with δ ln x in the place of K.
Every state meets the material balance exactly.
"""

from math import inf, nan
from typing import NamedTuple

import numpy as np

from lfas.kernels.language import (
    Array,
    Ratios,
    Vector,
    compiled,
    largest,
    length,
    load,
    store,
    total,
    zeros,
)
from lfas.kernels.system import System
from lfas.numerics.composition import Composition, composition, log_ratios, spread
from lfas.numerics.linear_algebra import times
from lfas.numerics.phases import FAR_APART, Phase, Phases, failure, no_phase, three_phases
from lfas.properties.curvature import Valley, density_step, invert_hessian, step_share, valley
from lfas.properties.gibbs import Gibbs, gibbs_at
from lfas.status import OK

_AMOUNT, _DENSITY, _RATIOS = range(3)  # the places in a row


class Split(NamedTuple):
    """The phases of a feed, and the share of its moles in each."""

    phases: Phases
    amounts: tuple[float, float, float]
    status: int

    def amount(self, index: int) -> float:
        first, second, third = self.amounts
        return first if index == 0 else second if index == 1 else third


class Feed(NamedTuple):
    T: float
    P: float
    z: Composition


@compiled
def no_split(like: Ratios, status: int) -> Split:
    return Split(failure(like), (nan, nan, nan), status)


@compiled
def row_size(count: int) -> int:
    return _RATIOS + count


@compiled
def put_row(rows: Array, index: int, amount: float, u: float, ratios: Vector) -> None:
    at = index * row_size(length(ratios))
    rows[at + _AMOUNT], rows[at + _DENSITY] = amount, u
    store(rows, at + _RATIOS, ratios)


@compiled
def row_of(rows: Array, index: int, count: int) -> tuple[float, float, Vector]:
    at = index * row_size(count)
    return rows[at + _AMOUNT], rows[at + _DENSITY], load(rows, at + _RATIOS, count)


@compiled
def put_phase(state: Array, index: int, amount: float, phase: Phase, z: Composition) -> None:
    put_row(state, index, amount, phase.u, np.exp(composition(phase.s).ln_x - z.ln_x))


@compiled
def remove_phase(n: int, state: Array, number: int, gone: int, heir: int) -> int:
    """Give a phase's amount to another, and its row to the last. Return how many are left."""
    state[heir * row_size(n) + _AMOUNT] += row_of(state, gone, n)[0]
    amount, u, K = row_of(state, number - 1, n)
    put_row(state, gone, amount, u, K)
    return number - 1


@compiled
def _phase(z: Composition, state: Array, index: int, number: int) -> tuple[float, Phase]:
    amount, u, K = row_of(state, index, length(z.x))
    phase = Phase(u, log_ratios(np.log(K) + z.ln_x))
    return (amount, phase) if index < number else (nan, no_phase(phase.s))


@compiled
def as_split(p: float, t: float, z: Composition, state: Array, number: int) -> Split:
    (first, a), (second, b) = _phase(z, state, 0, number), _phase(z, state, 1, number)
    third, c = _phase(z, state, 2, number)
    return Split(three_phases(p, t, a, b, c), (first, second, third), OK)


@compiled
def phase_gibbs(system: System, feed: Feed, state: Array, index: int, depth: int) -> Gibbs:
    _, u, K = row_of(state, index, system.count)
    own = Composition(K * feed.z.x, np.log(K) + feed.z.ln_x)
    return gibbs_at(system, feed.T, feed.P, own, u, depth)


@compiled
def model_size(count: int) -> int:
    """A phase's quadratic model: its inverse Hessian, its μ, and its valley's slope and offset."""
    return count * count + 2 * count + 1


@compiled
def store_model(models: Array, index: int, G: Gibbs, datum: Array, exact: bool) -> Valley:
    """To spare digits, μ is measured from a `datum`: the first tangent plane that is met."""
    n = length(G.x)
    if datum[0] == 0:
        store(datum, 0, G.plane)
    roots, at, inverse = valley(G), index * model_size(n), zeros(n * n)
    invert_hessian(G, roots.coupling, inverse, exact)
    store(models, at, load(inverse, 0, n * n))
    store(models, at + n * n, G.plane - load(datum, 0, n) - G.g_u * roots.coupling)
    store(models, at + n * n + n, roots.coupling)
    models[at + n * n + 2 * n] = roots.offset
    return roots


@compiled
def potentials(models: Array, index: int, count: int) -> Vector:
    return load(models, index * model_size(count) + count * count, count)


@compiled
def response(models: Array, index: int, change: Vector) -> Vector:
    """The δ ln x that changes a phase's μ by this much."""
    return times(models, index * model_size(length(change)), change)


@compiled
def density_offset(models: Array, index: int, count: int) -> float:
    return models[(index + 1) * model_size(count) - 1]


@compiled
def add_phase_equations(
    z: Vector, state: Array, index: int, models: Array, matrix: Array, width: int
) -> None:
    """Add a phase to the material balances, and write the row for its lying on the common plane.

    With that plane λ, the phase changes by δ ln x = H⁻¹(λ − μ). The first columns are those of λ,
    then come those of the Δβ, and the last holds the residuals.
    """
    n = length(z)
    (amount, _, K), at = row_of(state, index, n), index * model_size(n)
    mu, own = potentials(models, index, n), (n + index) * width
    change = response(models, index, mu)
    for i in range(n):
        row, balance = load(models, at + i * n, n), i * width
        store(matrix, balance, load(matrix, balance, n) + amount * K[i] * row)
        matrix[balance + n + index] = K[i]
        matrix[balance + width - 1] -= amount * K[i] * change[i]
    store(matrix, own, K * z)
    matrix[own + width - 1] = -total(K * z * mu)


@compiled
def measure_step(
    z: Vector, state: Array, number: int, step: Array, apart: float, stride: float
) -> tuple[float, float, float]:
    """Return a step's size, the share of it that is safe, and that at which a phase vanishes."""
    n, size, share, vanishing = length(z), 0.0, 1.0, inf
    for k in range(number):
        (amount, _, K), (more, du, change) = row_of(state, k, n), row_of(step, k, n)
        size = max(spread(change), size, abs(du), abs(more) * apart)
        share = min(share, step_share(K * z, change, stride))
        # The balances are linear only while the phase that holds most of a component keeps it.
        share = min(share, 1 / largest(abs(amount * K * change)))
        if more < 0:
            vanishing = min(vanishing, -amount / more)
    return size, share, vanishing


@compiled
def take_step(
    z: Vector, origin: Array, number: int, models: Array, step: Array, share: float, to: Array
) -> None:
    """Take a share of the step, and then share out each component so that its balance holds."""
    n, in_all = length(z), 0 * z
    for k in range(number):
        (amount, _, K), (more, _, change) = row_of(origin, k, n), row_of(step, k, n)
        amount, K = max(amount + share * more, 0.0), K * np.exp(share * change)
        put_row(to, k, amount, 0.0, K)
        in_all = in_all + amount * K
    for k in range(number):
        (amount, _, K), (_, u, before) = row_of(to, k, n), row_of(origin, k, n)
        growth = total(z * K / in_all)
        K, coupling = K / (in_all * growth), load(models, k * model_size(n) + n * n + n, n)
        du = share * row_of(step, k, n)[1] - total(coupling * z * (K - before))
        put_row(to, k, amount * growth, u + density_step(du), K)


@compiled
def separation(z: Vector, state: Array, number: int) -> tuple[float, int, int]:
    """As in `Phases`, and the two phases that are most alike."""
    n, nearest = length(z), (FAR_APART, 0, 0)
    for k in range(number):
        for other in range(k):
            (_, u, K), (_, other_u, other_K) = row_of(state, k, n), row_of(state, other, n)
            apart = max(abs(u - other_u), 4 * largest(abs(z * (K - other_K))))
            if apart < nearest[0]:
                nearest = apart, k, other
    return nearest
