"""The one damped Newton iteration, for up to three phases that share T and P."""

from collections.abc import Callable
from math import isnan, nan
from typing import NamedTuple

from lfas.kernels.language import Array, zeros
from lfas.kernels.system import System
from lfas.properties.gibbs import Phase, fraction_difference

# The unknowns, in the order of `Phases`.
LN_P, LN_T, U_A, S_A, U_B, S_B, U_C, S_C = range(8)
NO_VARIABLE = -1

# A matrix is flat, a row to each equation; a row holds the derivatives, then the residual.
RESIDUAL, ROW, MATRIX = 8, 9, 72
Equations = Callable[[System, Array, int, Array], None]

DISTINCT = 1e-4  # phases closer than this cannot be told from the trivial solution


class Phases(NamedTuple):
    """ln P, ln T and up to three phases. An absent phase, or a failed solution, is NaN."""

    p: float = nan
    t: float = nan
    ua: float = nan
    sa: float = nan
    ub: float = nan
    sb: float = nan
    uc: float = nan
    sc: float = nan

    @property
    def a(self) -> Phase:
        return Phase(self.ua, self.sa)

    @property
    def b(self) -> Phase:
        return Phase(self.ub, self.sb)

    @property
    def c(self) -> Phase:
        return Phase(self.uc, self.sc)

    @property
    def failed(self) -> bool:
        return isnan(self.p)

    @property
    def number(self) -> int:
        return 1 if isnan(self.ub) else 2 if isnan(self.uc) else 3

    @property
    def separation(self) -> float:
        """The distance between the two phases that are most alike, and at most 1."""
        # min passes over a NaN that does not come first.
        return min(
            1.0, distance(self.a, self.b), distance(self.a, self.c), distance(self.b, self.c)
        )


def distance(a: Phase, b: Phase) -> float:
    return max(abs(a.u - b.u), 4 * abs(fraction_difference(a.s, b.s)))


def two_phases(p: float, t: float, a: Phase, b: Phase) -> Phases:
    return Phases(p, t, a.u, a.s, b.u, b.s)


def unpack(state: Phases, z: Array) -> None:
    z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7] = state


def pack(z: Array) -> Phases:
    return Phases(z[0], z[1], z[2], z[3], z[4], z[5], z[6], z[7])


def _eliminate(matrix: Array, size: int, solution: Array) -> None:
    """Solve for the change that cancels the residuals, by Gauss elimination with row pivots."""
    for column in range(size):
        pivot = column
        for row in range(column + 1, size):
            if abs(matrix[row * ROW + column]) > abs(matrix[pivot * ROW + column]):
                pivot = row
        for k in range(column, ROW):
            upper, lower = column * ROW + k, pivot * ROW + k
            matrix[upper], matrix[lower] = matrix[lower], matrix[upper]
        for row in range(column + 1, size):
            factor = matrix[row * ROW + column] / matrix[column * ROW + column]
            if factor != 0:
                for k in range(column + 1, ROW):
                    matrix[row * ROW + k] -= factor * matrix[column * ROW + k]
    for done in range(size):
        row = size - 1 - done
        total = -matrix[row * ROW + RESIDUAL]
        for k in range(row + 1, size):
            total -= matrix[row * ROW + k] * solution[k]
        solution[row] = total / matrix[row * ROW + row]


def _linearise(
    equations: Equations, system: System, z: Array, specified: int, second: int, matrix: Array
) -> int:
    """Fill the matrix, whose last rows hold up to two unknowns fixed, and return its size."""
    number = pack(z).number
    size = 2 + 2 * number
    for k in range(MATRIX):
        matrix[k] = 0.0
    equations(system, z, number, matrix)
    if specified != NO_VARIABLE:
        matrix[(size - 1) * ROW + specified] = 1.0
    if second != NO_VARIABLE:
        matrix[(size - 2) * ROW + second] = 1.0
    return size


def newton(
    equations: Equations, system: System, start: Phases, specified: int, second: int
) -> Phases:
    """Solve the equations with the unknowns `specified` and `also` fixed at their starting values."""
    z, step, matrix = zeros(8), zeros(8), zeros(MATRIX)
    unpack(start, z)
    for _ in range(40):
        size = _linearise(equations, system, z, specified, second, matrix)
        residual = length = 0.0
        for row in range(size):
            residual = max(residual, abs(matrix[row * ROW + RESIDUAL]))
        _eliminate(matrix, size, step)
        for k in range(size):
            length = max(abs(step[k]) * (10.0 if k == LN_T else 1.0), length)
            if isnan(length):
                return Phases()
        for k in range(size):
            if k != specified and k != second:
                z[k] += step[k] / max(1.0, length)
        separation = pack(z).separation
        if separation < DISTINCT:
            break
        # Near a critical point, rounding keeps the step from shrinking any further. A slide into
        # the trivial solution never passes for that: its steps are as long as the separation.
        if length < 1e-8 * separation or (residual < 1e-11 and length < 1e-3 * separation):
            return pack(z)
    return Phases()


def derivative(
    equations: Equations, system: System, state: Phases, by: int, specified: int
) -> Phases:
    """Return the change of every unknown with the unknown `by`, along the curve of solutions."""
    z, change, matrix = zeros(8), zeros(8), zeros(MATRIX)
    unpack(state, z)
    size = _linearise(equations, system, z, by, specified, matrix)
    for row in range(size):
        matrix[row * ROW + RESIDUAL] = -1.0 if row == size - 1 else 0.0
    _eliminate(matrix, size, change)
    return pack(change)
