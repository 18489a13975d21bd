"""Bringing phases into equilibrium at a given P, and at the T that meets an energy balance.

The unknowns are those of `splits`, and ln T. They are solved for together, by Newton's
method. So where T stands still, as when a pure fluid or an azeotrope boils or a binary has three
phases, equilibrium fixes T and the balance fixes the amounts, with no special case.
"""

from math import exp, isnan, nan
from typing import NamedTuple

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
from lfas.kernels.language import Array, compiled, load, store, total, zeros
from lfas.kernels.system import EVERYTHING, GAS_CONSTANT, System
from lfas.numerics.composition import Composition
from lfas.numerics.linear_algebra import eliminate
from lfas.numerics.newton import T_SCALE
from lfas.numerics.phases import DISTINCT, FAR_APART, Phase
from lfas.properties.caloric import LN_STANDARD_PRESSURE
from lfas.properties.gibbs import Gibbs
from lfas.properties.ideal_gas import ENTHALPY, IdealGases, ideal_part
from lfas.status import UNSOLVED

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
def _newton_step(
    system: System,
    goal: Goal,
    gases: IdealGases,
    T: float,
    state: Array,
    number: int,
    g_tt: Array,
    models: Array,
    step: Array,
) -> float:
    """Fill in the step, and return its δt.

    The isothermal equations gain a column, since each phase now changes by
    δ ln x = H⁻¹(λ − μ − μ_t δt), and a row for the energy balance. As δS = δH/T, one Jacobian
    serves H and S.
    """
    n, feed = system.count, Feed(T, goal.P, goal.z)
    last, width = n + number, n + number + 2
    matrix, energy = zeros((n + _MOST + 1) * (n + _MOST + 2)), last * width
    by_t, datum, solution = zeros(_MOST * row_size(n)), zeros(n), zeros(n + _MOST + 1)
    matrix[energy + last + 1], matrix[energy + last] = ideal_surplus(system, goal, gases, T)
    for k in range(number):
        (amount, _, K), G = row_of(state, k, n), phase_gibbs(system, feed, state, k, EVERYTHING)
        if isnan(g_tt[k]):  # it only steers, so a difference will do
            warmer = feed._replace(T=T * (1 + _DIFFERENCE))
            g_tt[k] = (phase_gibbs(system, warmer, state, k, EVERYTHING).g_t - G.g_t) / _DIFFERENCE
        roots = store_model(models, k, G, datum, False)
        add_phase_equations(goal.z.x, state, k, models, matrix, width)
        mu, mu_t = potentials(models, k, n), G.mu_t - G.g_ut * roots.coupling
        change_by_t = response(models, k, mu_t)
        put_row(by_t, k, 0.0, -G.g_ut / roots.rise, -change_by_t)
        for i in range(n):
            matrix[i * width + last] -= amount * K[i] * change_by_t[i]
        matrix[(n + k) * width + last] = -G.g_t
        shift, heat_capacity = G.x * change_by_t, G.g_ut * G.g_ut / roots.rise - G.g_t - g_tt[k]
        at_root = phase_part(G, goal.kind) - G.g_ut * roots.offset
        store(matrix, energy, load(matrix, energy, n) - amount * shift)
        matrix[energy + n + k] = -G.g_t
        matrix[energy + last] += amount * (heat_capacity + total(shift * mu_t))
        matrix[energy + last + 1] += amount * (at_root + total(shift * mu))
    eliminate(matrix, last + 1, solution)
    dt = solution[last]
    for k in range(number):
        _, u_t, ln_x_t = row_of(by_t, k, n)
        change = response(models, k, load(solution, 0, n) - potentials(models, k, n)) + ln_x_t * dt
        put_row(step, k, solution[n + k], density_offset(models, k, n) + u_t * dt, change)
    return dt


@compiled
def _without_vanished(n: int, state: Array, number: int, step: Array) -> int:
    """Remove a phase that has no amount and would get less. Return how many are left."""
    for k in range(number):
        if row_of(state, k, n)[0] == 0 and row_of(step, k, n)[0] < 0:
            return remove_phase(n, state, number, k, k)
    return number


@compiled
def balanced(system: System, goal: Goal, gases: IdealGases, start: Split, new: Phase) -> Split:
    """Return the phases that meet the goal, from these and, unless it is NaN, a new one.

    The answer need not be stable, and a failure proves nothing.
    """
    n, z, t, known = system.count, goal.z.x, start.phases.t, start.phases.number
    number, rows = known + (not isnan(new.u)), _MOST * row_size(n)
    state, origin, step = zeros(rows), zeros(rows), zeros(rows)
    models, g_tt = zeros(_MOST * model_size(n)), zeros(_MOST)
    for k in range(min(number, _MOST)):
        phase = start.phases.phase(k) if k < known else new
        put_phase(state, k, start.amount(k) if k < known else 0.0, phase, goal.z)
    moved = before = 1.0
    for _ in range(40 if number <= _MOST else 0):
        if moved > _SAME_HEAT_CAPACITY:
            g_tt[0], g_tt[1], g_tt[2], moved = nan, nan, nan, 0.0
        dt = _newton_step(system, goal, gases, exp(t), state, number, g_tt, models, step)
        left = _without_vanished(n, state, number, step)
        if left < number:
            number, moved = left, 1.0
            continue
        size, share, vanishing = measure_step(z, state, number, step, FAR_APART, _LONGEST_IN_X)
        size = max(size, T_SCALE * abs(dt))
        share = min(share, _LONGEST_IN_T / abs(dt), vanishing * (1 + 1e-9))
        store(origin, 0, load(state, 0, rows))
        take_step(z, origin, number, models, step, share, state)
        t, moved, apart = t + share * dt, moved + size, separation(z, state, number)[0]
        if isnan(t + size) or apart < DISTINCT:
            break
        # Near a critical point, rounding keeps the step from shrinking any further.
        is_noise, before = before < size < _LAST_NOISY_STEP * apart, size
        if share == 1 and (size < _LAST_STEP * apart * apart or is_noise):
            return as_split(start.phases.p, t, goal.z, state, number)
    return no_split(new.s, UNSOLVED)
