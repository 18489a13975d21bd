"""Compositions without bounds: sᵢ = ln(xᵢ/x_N), which for two components is one number."""

from math import exp, log, log1p
from typing import NamedTuple

import numpy as np

from lfas.kernels.language import (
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

PURE = 600.0  # −ln x of an absent component, and so the s that stands for x1 = 1
ABSENT = -0.75 * PURE  # in no phase does an absent component's ln x rise above this
_LOWEST_EXPONENT = -700.0


class Composition(NamedTuple):
    """Mole fractions and their logarithms. An absent component is a trace, so all are finite."""

    x: Vector
    ln_x: Vector


@compiled
def normalized(ln_amounts: Vector) -> Composition:
    shifted = ln_amounts - largest(ln_amounts)
    amounts = np.exp(np.maximum(shifted, _LOWEST_EXPONENT))
    return Composition(amounts / total(amounts), shifted - log(total(amounts)))


@compiled
def composition(s: Ratios) -> Composition:
    work = zeros(length(s) + 1)
    store(work, 0, s)
    return normalized(load(work, 0, length(s) + 1))


@compiled
def log_ratios(ln_amounts: Vector) -> Ratios:
    last, work = length(ln_amounts) - 1, zeros(length(ln_amounts))
    store(work, 0, ln_amounts)
    return load(work, 0, last) - work[last]


@compiled
def ratios_of(x: Vector) -> Ratios:
    return log_ratios(np.maximum(np.log(x), -PURE))


@compiled
def mole_fractions(s: Ratios) -> Vector:
    """As users get them: exactly 0 in every phase for a component that the mixture lacks."""
    found, x = composition(s), zeros(length(s) + 1)
    for i in range(length(s) + 1):
        x[i] = 0.0 if found.ln_x[i] < ABSENT else found.x[i]
    return load(x, 0, length(s) + 1)


@compiled
def is_pure(ln_x: Vector) -> bool:
    present = 0
    for i in range(length(ln_x)):
        present += ln_x[i] > ABSENT
    return present == 1


@compiled
def largest_present(values: Vector, ln_x: Vector) -> float:
    """The largest of modest values, among the components that are present."""
    return largest(values + np.minimum(ln_x - ABSENT, 0.0))


@compiled
def spread(values: Vector) -> float:
    return largest(values) + largest(-values)


# Two components


@compiled
def logistic(s: float) -> float:
    return 1 / (1 + exp(min(-s, -_LOWEST_EXPONENT)))


@compiled
def log_logistic(s: float) -> float:
    return min(s, 0.0) - log1p(exp(-abs(s)))


@compiled
def logit(x: float) -> float:
    if x <= 0 or x >= 1:
        return PURE if x >= 1 else -PURE
    return min(max(log(x / (1 - x)), -PURE), PURE)


@compiled
def fraction_difference(s: float, other: float) -> float:
    """x1 − x1(other), without losing the digits of two fractions near 1."""
    if s + other > 0:
        return logistic(-other) - logistic(-s)
    return logistic(s) - logistic(other)
