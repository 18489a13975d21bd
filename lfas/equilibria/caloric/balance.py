"""Bringing phases into equilibrium at a given P, and at the T that meets an energy balance.

The unknowns are those of `gibbs_minimization`, and ln T. They are solved for together, by Newton's
method. So where T stands still, as when a pure fluid or an azeotrope boils or a binary has three
phases, equilibrium fixes T and the balance fixes the amounts, with no special case.
"""

from math import exp, isnan, nan
from typing import NamedTuple

import numpy as np

from lfas.equilibria.gibbs_minimization import Split
from lfas.kernels.language import Array, Vector, compiled, largest, load, store, total, zeros
from lfas.kernels.system import GAS_CONSTANT, System
from lfas.numerics.composition import Composition, composition, log_ratios, spread
from lfas.numerics.linear_algebra import eliminate, times
from lfas.numerics.newton import T_SCALE
from lfas.numerics.phases import DISTINCT, Phase, failure, no_phase, three_phases
from lfas.properties.caloric import LN_STANDARD_PRESSURE
from lfas.properties.curvature import density_step, invert_hessian, step_share, valley
from lfas.properties.gibbs import Gibbs, gibbs_at
from lfas.properties.ideal_gas import ENTHALPY, IdealGases, ideal_part
from lfas.status import OK, UNSOLVED

_MOST = 3  # phases
_LONGEST_IN_T, _LONGEST_IN_X = 0.25, 0.3
_LAST_STEP = 1e-6  # over the square of the phases' separation
_LAST_NOISY_STEP = 1e-3  # over the separation
_DIFFERENCE = 1e-5  # of ln T
_SAME_HEAT_CAPACITY = 0.05  # the longest step over which it need not be found anew


class Goal(NamedTuple):
    """A feed, and the ENTHALPY or ENTROPY that it must have at a pressure."""

    P: float
    z: Composition
    kind: int
    value: float


class Unknowns(NamedTuple):
    """For each phase in turn: its amount, its u, and its ratios Kᵢ = xᵢ/zᵢ."""

    amounts: Array
    densities: Array
    ratios: Array


@compiled
def phase_part(G: Gibbs, kind: int) -> float:
    """What a phase adds to the unmixed ideal gases' H/RT or S/R."""
    if kind == ENTHALPY:
        return -G.g_t
    return LN_STANDARD_PRESSURE - G.g_t - G.g - total(G.x * G.ln_x)


@compiled
def ideal_surplus(system: System, goal: Goal, gases: IdealGases, T: float) -> tuple[float, float]:
    """Return by how much the unmixed ideal gases' H/RT or S/R exceeds the goal, and their Cp/R."""
    R = system.memory[GAS_CONSTANT]
    value, heat_capacity = ideal_part(system, T, goal.z.x, goal.kind, gases)
    return (value - goal.value) / (R * T if goal.kind == ENTHALPY else R), heat_capacity / R


@compiled
def _response_size(count: int) -> int:
    """A phase's inverse Hessian, its μ and their change with t, then how its density follows."""
    return count * count + 3 * count + 2


@compiled
def _newton_step(
    system: System,
    goal: Goal,
    gases: IdealGases,
    T: float,
    now: Unknowns,
    number: int,
    g_tt: Array,
    responses: Array,
    solution: Array,
) -> None:
    """Solve for the common plane λ, the changes of the amounts, and that of t.

    Each phase changes by δ ln x = H⁻¹(λ − μ − μ_t δt). The rows are the material balances, each
    phase's lying on the plane, and the energy balance. As δS = δH/T, one Jacobian serves H and S.
    """
    n = system.count
    last, width = n + number, n + number + 2
    matrix, inverse, energy = zeros((n + _MOST + 1) * (n + _MOST + 2)), zeros(n * n), last * width
    matrix[energy + last + 1], matrix[energy + last] = ideal_surplus(system, goal, gases, T)
    origin = 0 * goal.z.x
    for k in range(number):
        amount, K = now.amounts[k], load(now.ratios, k * n, n)
        ln_K = np.log(K)
        own = Composition(K * goal.z.x, ln_K + goal.z.ln_x)
        G = gibbs_at(system, T, goal.P, own, now.densities[k])
        if isnan(g_tt[k]):  # it only steers, so a difference will do
            warmer = gibbs_at(system, T * (1 + _DIFFERENCE), goal.P, own, G.u)
            g_tt[k] = (warmer.g_t - G.g_t) / _DIFFERENCE
        roots = valley(G)
        invert_hessian(G, roots.coupling, inverse)
        mu, mu_t = G.mu + ln_K - G.g_u * roots.coupling, G.mu_t - G.g_ut * roots.coupling
        origin = mu if k == 0 else origin  # measuring from it spares digits
        mu, at = mu - origin, k * _response_size(n)
        store(responses, at, load(inverse, 0, n * n))
        at += n * n
        store(responses, at, mu)
        store(responses, at + n, mu_t)
        store(responses, at + 2 * n, roots.coupling)
        responses[at + 3 * n], responses[at + 3 * n + 1] = roots.offset, -G.g_ut / roots.rise

        change, change_by_t = times(inverse, 0, mu), times(inverse, 0, mu_t)
        for i in range(n):
            row, moles = i * width, amount * K[i]
            store(matrix, row, load(matrix, row, n) + moles * load(inverse, i * n, n))
            matrix[row + n + k] = K[i]
            matrix[row + last] -= moles * change_by_t[i]
            matrix[row + last + 1] -= moles * change[i]
        row = (n + k) * width
        store(matrix, row, G.x)
        matrix[row + last], matrix[row + last + 1] = -G.g_t, -total(G.x * mu)
        shift, heat_capacity = G.x * change_by_t, G.g_ut * G.g_ut / roots.rise - G.g_t - g_tt[k]
        at_root = phase_part(G, goal.kind) - G.g_ut * roots.offset
        store(matrix, energy, load(matrix, energy, n) - amount * shift)
        matrix[energy + n + k] = -G.g_t
        matrix[energy + last] += amount * (heat_capacity + total(shift * mu_t))
        matrix[energy + last + 1] += amount * (at_root + total(shift * mu))
    eliminate(matrix, last + 1, solution)


@compiled
def _change(n: int, k: int, responses: Array, plane: Vector, dt: float) -> Vector:
    """A phase's δ ln x."""
    at = k * _response_size(n)
    mu, mu_t = load(responses, at + n * n, n), load(responses, at + n * n + n, n)
    return times(responses, at, plane - mu - mu_t * dt)


@compiled
def _advance(
    n: int, z: Vector, now: Unknowns, number: int, responses: Array, solution: Array
) -> tuple[float, float]:
    """Take as much of the step as is safe. Return that share, and the whole step's length."""
    plane, dt, moved = load(solution, 0, n), solution[n + number], zeros(_MOST * n)
    length, share = T_SCALE * abs(dt), min(1.0, _LONGEST_IN_T / abs(dt))
    for k in range(number):
        K, change = load(now.ratios, k * n, n), _change(n, k, responses, plane, dt)
        offset, more = responses[(k + 1) * _response_size(n) - 2], solution[n + k]
        length = max(spread(change), length, abs(offset), abs(more))
        share = min(share, step_share(K * z, change, _LONGEST_IN_X))
        share = min(share, 1 / largest(abs(now.amounts[k] * K * change)))
        if more < 0 < now.amounts[k]:
            share = min(share, -now.amounts[k] / more * (1 + 1e-9))
        store(moved, k * n, change)
    moles = 0 * z
    for k in range(number):
        K = load(now.ratios, k * n, n) * np.exp(share * load(moved, k * n, n))
        store(moved, k * n, K)
        now.amounts[k] = max(now.amounts[k] + share * solution[n + k], 0.0)
        moles = moles + now.amounts[k] * K
    for k in range(number):  # share out each component, so that its balance holds exactly
        K, end = load(moved, k * n, n) / moles, (k + 1) * _response_size(n)
        growth = total(z * K)
        K, coupling = K / growth, load(responses, end - 2 - n, n)
        du = responses[end - 2] + share * dt * responses[end - 1]
        du -= total(coupling * z * (K - load(now.ratios, k * n, n)))
        now.amounts[k] *= growth
        now.densities[k] += density_step(du)
        store(now.ratios, k * n, K)
    return share, length


@compiled
def _without_vanished(n: int, now: Unknowns, number: int, solution: Array) -> int:
    """Remove a phase that has no amount and would get less. Return how many are left."""
    for k in range(number):
        if now.amounts[k] == 0 and solution[n + k] < 0:
            now.amounts[k], now.densities[k] = now.amounts[number - 1], now.densities[number - 1]
            store(now.ratios, k * n, load(now.ratios, (number - 1) * n, n))
            return number - 1
    return number


@compiled
def _separation(n: int, z: Vector, now: Unknowns, number: int) -> float:
    """As in `Phases`."""
    nearest = 1.0
    for k in range(number):
        for other in range(k):
            in_x = z * (load(now.ratios, k * n, n) - load(now.ratios, other * n, n))
            in_u = now.densities[k] - now.densities[other]
            nearest = min(nearest, max(abs(in_u), 4 * largest(abs(in_x))))
    return nearest


@compiled
def _phase(n: int, z: Composition, now: Unknowns, k: int, number: int) -> tuple[float, Phase]:
    phase = Phase(now.densities[k], log_ratios(np.log(load(now.ratios, k * n, n)) + z.ln_x))
    return (now.amounts[k], phase) if k < number else (nan, no_phase(phase.s))


@compiled
def balanced(system: System, goal: Goal, gases: IdealGases, start: Split, new: Phase) -> Split:
    """Return the phases that meet the goal, from these and, unless it is NaN, a new one.

    The answer need not be stable, and a failure proves nothing.
    """
    n, z, t, known = system.count, goal.z, start.phases.t, start.phases.number
    number, (first, second, third) = known + (not isnan(new.u)), start.amounts
    now, g_tt = Unknowns(zeros(_MOST), zeros(_MOST), zeros(_MOST * n)), zeros(_MOST)
    responses, solution = zeros(_MOST * _response_size(n)), zeros(n + _MOST + 1)
    for k in range(min(number, _MOST)):
        phase = start.phases.phase(k) if k < known else new
        now.amounts[k] = 0.0 if k == known else first if k == 0 else second if k == 1 else third
        now.densities[k] = phase.u
        store(now.ratios, k * n, np.exp(composition(phase.s).ln_x - z.ln_x))
    moved = length = 1.0
    for _ in range(40 if number <= _MOST else 0):
        if moved > _SAME_HEAT_CAPACITY:
            g_tt[0], g_tt[1], g_tt[2], moved = nan, nan, nan, 0.0
        _newton_step(system, goal, gases, exp(t), now, number, g_tt, responses, solution)
        left = _without_vanished(n, now, number, solution)
        if left < number:
            number, moved = left, 1.0
            continue
        earlier = length
        share, length = _advance(n, z.x, now, number, responses, solution)
        t, moved = t + share * solution[n + number], moved + length
        apart = _separation(n, z.x, now, number)
        if isnan(t + length) or apart < DISTINCT:
            break
        # Near a critical point, rounding keeps the step from shrinking any further.
        is_noise = earlier < length < _LAST_NOISY_STEP * apart
        if share == 1 and (length < _LAST_STEP * apart * apart or is_noise):
            (first, a), (second, b) = _phase(n, z, now, 0, number), _phase(n, z, now, 1, number)
            third, c = _phase(n, z, now, 2, number)
            return Split(three_phases(start.phases.p, t, a, b, c), (first, second, third), OK)
    return Split(failure(new.s), (nan, nan, nan), UNSOLVED)
