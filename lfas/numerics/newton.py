"""The one damped Newton iteration, for up to three phases that share T and P.

The equations fill a flat matrix: a row for each, with its derivatives by all the variables in the
order of `Phases`, and last its residual. Up to two variables are specified; the others are free.
"""

from collections.abc import Callable
from math import isnan
from typing import NamedTuple

from lfas.kernels.language import Array, compiled, zeros
from lfas.kernels.system import System
from lfas.numerics.linear_algebra import eliminate
from lfas.numerics.phases import (
    DISTINCT,
    FAR_APART,
    LN_T,
    S_A,
    U_A,
    Phases,
    failure,
    pack,
    unpack,
)


class Problem(NamedTuple):
    number: int  # of phases
    specified: int  # LN_T if that stays fixed, so that no derivative by it is needed


# Takes the variables, and adds to a matrix of zeros.
Equations = Callable[[System, Array, Problem, Array], None]

T_SCALE = 10.0  # a change of ln T does about as much as ten times that of another variable
_MOST_ITERATIONS = 40
_LAST_STEP = 1e-8  # over the phases' separation
_LAST_STEP_APART = 1e-6  # away from critical points, a step leaves an error of about its square
_ROUNDING, _LAST_NOISY_STEP = 1e-11, 1e-3  # of a residual; over the separation


@compiled
def row_width(count: int) -> int:
    return U_A + 3 * count + 1


@compiled
def matrix_size(count: int) -> int:
    return (3 + 2 * count) * row_width(count)


@compiled
def _free_variables(count: int, number: int, specified: int, second: int, free: Array) -> int:
    """List the places of the free variables, and return how many there are."""
    size = 0
    for k in range(U_A + number * count):
        name = S_A if S_A < k < U_A + count else k
        if name != specified and name != second:
            free[size] = k
            size += 1
    return size


@compiled
def _solve(
    equations: Equations,
    system: System,
    z: Array,
    problem: Problem,
    free: Array,
    size: int,
    cancelled: int,
    change: Array,
) -> float:
    """Find the change of the free variables that cancels one column; return its largest entry."""
    width = row_width(system.count)
    matrix, square = zeros(matrix_size(system.count)), zeros(matrix_size(system.count))
    equations(system, z, problem, matrix)
    worst = 0.0
    for row in range(size):
        for k in range(size):
            square[row * (size + 1) + k] = matrix[row * width + int(free[k])]
        square[row * (size + 1) + size] = matrix[row * width + cancelled]
        worst = max(worst, abs(matrix[row * width + cancelled]))
    eliminate(square, size, change)
    return worst


@compiled
def newton(
    equations: Equations, system: System, start: Phases, specified: int, second: int
) -> Phases:
    """Solve the equations with the variables `specified` and `second` at their starting values."""
    width = row_width(system.count)
    z, free, step, number = zeros(width), zeros(width), zeros(width), start.number
    unpack(start, z)
    size = _free_variables(system.count, number, specified, second, free)
    problem = Problem(number, LN_T if second == LN_T else specified)
    for _ in range(0 if start.failed else _MOST_ITERATIONS):
        residual = _solve(equations, system, z, problem, free, size, width - 1, step)
        length = 0.0
        for k in range(size):
            length = max(abs(step[k]) * (T_SCALE if free[k] == LN_T else 1.0), length)
            if isnan(length):
                return failure(start.sa)
        for k in range(size):
            z[int(free[k])] += step[k] / max(1.0, length)
        state = pack(z, system.count)
        separation = state.separation
        if separation < DISTINCT:
            break
        if length < (_LAST_STEP_APART if separation == FAR_APART else _LAST_STEP * separation):
            return state
        # Near a critical point, rounding keeps the step from shrinking any further. A slide into
        # the trivial solution never passes for that: its steps are as long as the separation.
        if residual < _ROUNDING and length < _LAST_NOISY_STEP * separation:
            return state
    return failure(start.sa)


@compiled
def derivative(
    equations: Equations, system: System, state: Phases, by: int, specified: int
) -> Phases:
    """Return the change of every variable with the variable `by`, along the curve of solutions."""
    width = row_width(system.count)
    z, free, step, change = zeros(width), zeros(width), zeros(width), zeros(width)
    unpack(state, z)
    size = _free_variables(system.count, state.number, by, specified, free)
    _solve(equations, system, z, Problem(state.number, specified), free, size, by, step)
    change[by] = 1.0
    for k in range(size):
        change[int(free[k])] = step[k]
    return pack(change, system.count)
