"""One step along a curve of equilibria: predict along the tangent, correct, and test."""

from math import isnan, nan, sqrt
from typing import NamedTuple

from lfas.equilibria.coexistence import coexist, coexistence_equations
from lfas.equilibria.stability import negative_trial
from lfas.kernels.language import Size, compiled, zeros
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import FIXED_T_P, System
from lfas.numerics.newton import T_SCALE, derivative, newton
from lfas.numerics.phases import (
    LN_P,
    LN_T,
    S_A,
    S_B,
    S_C,
    U_A,
    Phase,
    Phases,
    pack,
    swapped,
    unpack,
)
from lfas.properties.criticality import critical_equations, hessian
from lfas.properties.gibbs import gibbs

_COMPONENTS = Size(2)
LONGEST_STEP = 0.7
MERGING = 5e-3  # two phases this close follow the classical expansion about their critical point
_LONGEST_IN_X, _LONGEST_IN_LN_T = 0.08, 0.01
_GAP_WIDTH, _NARROWEST_GAP = 1.4, 0.004  # over the root of the curvature; in u or s
_NUDGE, _MOST_CLOSING = 1e-7, 0.4  # a length; the share of their separation that phases may lose
_LARGEST_CORRECTION = 0.25  # over the length of the step


@pointwise
def correct(system: System, start: Phases, specified: int, second: int) -> Phases:
    """Bring phases into equilibrium, or a lone phase to its critical point."""
    if start.number == 1:
        return newton(critical_equations, system, start, specified, second)
    return coexist(system, start, specified, second)


@compiled
def _slopes(system: System, state: Phases, by: int, specified: int) -> Phases:
    """The change of each variable with the variable `by`, along the solutions of `correct`."""
    if state.number == 1:
        return derivative(critical_equations, system, state, by, specified)
    return derivative(coexistence_equations, system, state, by, specified)


@compiled
def moved(state: Phases, direction: Phases, distance: float) -> Phases:
    z, change = zeros(8), zeros(8)
    unpack(state, z)
    unpack(direction, change)
    for k in range(2 + 2 * state.number):
        z[k] += distance * change[k]
    return pack(z, _COMPONENTS)


@compiled
def leading(change: Phases) -> tuple[int, float]:
    """The variable that changes most for its scale, and that scaled change."""
    z, index, largest = zeros(8), LN_P, 0.0
    unpack(change, z)
    for k in range(8):
        scale = T_SCALE if k == LN_T else 0.5 if k in (S_A, S_B, S_C) else 1.0
        if scale * abs(z[k]) > abs(largest):
            index, largest = k, scale * z[k]
    return index, largest


@pointwise
def tangent_at(system: System, state: Phases, by: int, sign: float, specified: int) -> Phases:
    """The curve's tangent, of unit length, on which the variable `by` changes with this sign."""
    change = _slopes(system, state, by, specified)
    return moved(
        moved(state, state, -1.0), change, (1 if sign > 0 else -1) / abs(leading(change)[1])
    )


@compiled
def _safe_length(system: System, state: Phases, phase: Phase, change: Phase) -> float:
    """The longest step that cannot carry a phase across a miscibility gap unnoticed.

    A narrow gap is about as wide in x as the root of G's curvature at its edge.
    """
    H = hessian(gibbs(system, state.p, state.t, phase, FIXED_T_P))
    length = _LONGEST_IN_X / abs(H.dx_ds * change.s)
    if state.number == 1:
        return length
    in_u, in_s = (
        max(_GAP_WIDTH * sqrt(abs(H.lowest_eigenvalue)), _NARROWEST_GAP),
        max(_GAP_WIDTH * sqrt(abs(H.curvature)), _NARROWEST_GAP),
    )
    return min(length, in_u / abs(change.u), in_s / abs(change.s))


class Step(NamedTuple):
    """Where a step ends, which is NaN if it was too long."""

    end: Phases
    tangent: Phases
    length: float
    trial: Phase  # NaN if the end is stable
    closing: bool  # whether two phases grow more alike


@compiled
def step(
    system: System, here: Phases, tangent: Phases, specified: int, length: float, test: bool
) -> Step:
    length = min(length, _safe_length(system, here, here.a, tangent.a))
    if here.number > 1:
        length = min(length, _safe_length(system, here, here.b, tangent.b))
    else:  # a critical line can be unstable for a few kelvin only, between two end points
        length = min(length, _LONGEST_IN_LN_T / abs(tangent.t))
    closing = (here.separation - moved(here, tangent, _NUDGE).separation) / _NUDGE
    if closing > 0:
        length = min(length, _MOST_CLOSING * here.separation / closing)
    by, sign = leading(tangent)
    guess = moved(here, tangent, length)
    end, trial = correct(system, guess, by, specified), Phase(nan, nan)
    sound = (
        not end.failed and abs(leading(moved(end, guess, -1.0))[1]) <= _LARGEST_CORRECTION * length
    )
    if sound and test:
        tpd, trial = negative_trial(system, end, False, False)
        sound = here.number == 1 or not isnan(tpd)
    if sound and here.number > 1 and not (test and isnan(trial.u)):
        A, B = (
            gibbs(system, end.p, end.t, end.a, FIXED_T_P),
            gibbs(system, end.p, end.t, end.b, FIXED_T_P),
        )
        sound = min(A.g_uu, B.g_uu) > 0
    if not sound:
        return Step(Phases(), tangent, length, Phase(nan, nan), closing > 0)
    return Step(end, tangent_at(system, end, by, sign, specified), length, trial, closing > 0)


@compiled
def _toward_critical_point(pair: Phases, critical: Phases, scale: float) -> Phases:
    """Shrink the gap between two nearly critical phases. Their mean moves with its square."""
    gap = moved(pair, swapped(pair), -1.0)
    offset = moved(moved(pair, gap, -0.5), critical, -1.0)
    return moved(moved(critical, gap, scale / 2), offset, scale * scale)


@pointwise
def between(system: System, start: Phases, end: Phases, share: float, specified: int) -> Phases:
    """The point of the curve at a share of the way between two neighbours on it."""
    chord = moved(end, start, -1.0)
    guess = moved(start, chord, share)
    if start.separation == 0 or end.separation == 0:
        if start.separation == 0:
            guess = _toward_critical_point(end, start, share)
        else:
            guess = _toward_critical_point(start, end, 1 - share)
        if guess.separation < MERGING:  # rounding would make Newton's method the less exact
            return guess
    point = correct(system, guess, leading(chord)[0], specified)
    # Near a critical point a composition can turn back, and be the other phase's just as well.
    if start.number == 2 and not _lies_the_same_way(point, guess):
        point = correct(system, guess, U_A, specified)
        return point if _lies_the_same_way(point, guess) else Phases()
    return point


@compiled
def _lies_the_same_way(pair: Phases, other: Phases) -> bool:
    in_u, in_s = (
        (pair.ua - pair.ub) * (other.ua - other.ub),
        (pair.sa - pair.sb) * (other.sa - other.sb),
    )
    return in_u + in_s > 0


@pointwise
def slopes_between(
    system: System, start: Phases, end: Phases, point: Phases, specified: int
) -> Phases:
    """The tangent at a point between two neighbours, directed from the first to the second."""
    by, sign = leading(moved(end, start, -1.0))
    return tangent_at(system, point, by, sign, specified)
