"""Small dense matrices, stored row by row in work arrays."""

from math import copysign, inf

from lfas.kernels.language import Array, Vector, compiled, length, load, store, total, zeros

_SMALLEST_PIVOT = 1e-9


@compiled
def eliminate(matrix: Array, size: int, solution: Array) -> None:
    """Solve for the change that cancels the residuals, which are each row's extra last entry.

    Gauss elimination with row pivots. The matrix is used up.
    """
    width = size + 1
    for column in range(size):
        pivot = column
        for row in range(column + 1, size):
            if abs(matrix[row * width + column]) > abs(matrix[pivot * width + column]):
                pivot = row
        for k in range(column, width if pivot != column else 0):
            upper, lower = column * width + k, pivot * width + k
            matrix[upper], matrix[lower] = matrix[lower], matrix[upper]
        inverse = matrix[column * width + column] = 1 / matrix[column * width + column]
        for row in range(column + 1, size):
            factor = matrix[row * width + column] * inverse
            for k in range(column + 1, width if factor != 0 else 0):
                matrix[row * width + k] -= factor * matrix[column * width + k]
    for done in range(size):
        row = size - 1 - done
        rest = -matrix[row * width + size]
        for k in range(row + 1, size):
            rest -= matrix[row * width + k] * solution[k]
        solution[row] = rest * matrix[row * width + row]


@compiled
def invert(matrix: Array, size: int) -> float:
    """Invert in place by Gauss–Jordan elimination, and return the least pivot.

    A Hessian, or one scaled by a positive diagonal, is positive definite just if all are positive.
    """
    least = inf
    for k in range(size):
        pivot = matrix[k * size + k]
        least = least if pivot >= least else pivot  # so that a NaN is returned
        matrix[k * size + k] = 1.0
        row = load(matrix, k * size, size) * (1 / copysign(max(abs(pivot), _SMALLEST_PIVOT), pivot))
        store(matrix, k * size, row)
        for i in range(size):
            if i != k:
                factor = matrix[i * size + k]
                matrix[i * size + k] = 0.0
                store(matrix, i * size, load(matrix, i * size, size) - factor * row)
    return least


@compiled
def times(matrix: Array, at: int, vector: Vector) -> Vector:
    """The product of the square matrix that starts at an index, and a vector."""
    size = length(vector)
    product = zeros(size)
    for i in range(size):
        product[i] = total(load(matrix, at + i * size, size) * vector)
    return load(product, 0, size)
