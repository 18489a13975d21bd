"""How well the data determine the variables.

Default weights only guess how one quantity scatters against another, so each quantity's scatter is
estimated from its own residuals and carried through the fit (a sandwich estimate). Values with
stated uncertainties form one group. With one group, this is the usual χ²/ν (JᵀJ)⁻¹.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lfas.data.points import groups
from lfas.fitting.optimize.minimize import spectrum
from lfas.fitting.optimize.problem import Evaluation, Problem
from lfas.fitting.optimize.stages import Stage
from lfas.fitting.residuals.kinds import NAMES
from lfas.kernels.kernel import Floats
from lfas.status import OK

_STEP = 1e-4  # of a residual, to differentiate the loss
_LEAST_CURVATURE = 0.2  # of a robust loss, as a share of its mean weight
_UNSEEN = 1e-5  # a function with this share of its slope in the null space has no finite error
_ROUNDING = 1e-6  # in the projector onto the null space
_FEW = 4.0  # degrees of freedom; a group with fewer borrows the scatter of all
POORLY_IDENTIFIED = 0.2  # of a usual change: 0.006 in zeta12 or xi12, and 0.02 in q12 or k12
_INDEPENDENT = 4  # the errors of a series are mostly systematic: it is worth so many points


class Covariance(NamedTuple):
    """`matrix` leaves out the directions that the data do not see, which `null_space` spans."""

    matrix: Floats
    null_space: Floats
    parts: list[tuple[Floats, float]]  # what each group adds to it, with its degrees of freedom
    unscaled: Floats  # the inverse curvature of the objective

    def errors(self, chain: Floats) -> Floats:
        """Standard errors of the functions whose derivatives by the variables are these rows."""
        errors = np.sqrt(np.maximum(_variances(chain, self.matrix), 0))
        unseen = (
            np.abs(chain @ self.null_space) > _UNSEEN * np.abs(chain) @ np.abs(self.null_space)
        ).any(axis=1)
        return np.where(unseen, np.inf, errors)

    def freedom(self, chain: Floats) -> Floats:
        """Their degrees of freedom, by Welch and Satterthwaite's rule."""
        with np.errstate(all="ignore"):
            spread = sum(_variances(chain, part) ** 2 / freedom for part, freedom in self.parts)
            freedom = _variances(chain, self.matrix) ** 2 / spread
        return np.where(freedom > 0, np.minimum(freedom, 1e9), 1e9)


def _variances(chain: Floats, matrix: Floats) -> Floats:
    return ((chain @ matrix) * chain).sum(axis=1)


def pseudoinverse(matrix: Floats) -> tuple[Floats, Floats]:
    """Return the inverse as far as it exists, and columns that span the rest."""
    scale, values, vectors = spectrum(matrix)
    rest = np.eye(len(scale)) - vectors @ vectors.T
    null_space = np.where(np.abs(rest) > _ROUNDING, rest, 0.0) / scale[:, None]
    inverse = (vectors / values) @ vectors.T / np.outer(scale, scale)
    return inverse, null_space[:, null_space.any(axis=0)]


def counted(problem: Problem, at: Evaluation) -> np.ndarray:
    """Which observations are measurements that have an answer and a weight."""
    return (
        (at.status == OK) & (at.weights[: len(at.status)] > 0) & ~problem.observations.is_restraint
    )


def fitted_series(
    problem: Problem, at: Evaluation
) -> Iterator[tuple[tuple[int, str, str], np.ndarray]]:
    """Yield each subject, source and quantity that counts, with its rows."""
    observations, used = problem.observations, np.flatnonzero(counted(problem, at))
    labels = {
        "owner": observations.owner[used],
        "source": observations.labels("source")[used],
        "quantity": observations.quantity[used],
    }
    for (owner, source, code), index in groups(labels, *labels):
        yield (int(owner), source, NAMES[code]), used[index]


def scatter_groups(problem: Problem, at: Evaluation) -> list[np.ndarray]:
    """Masks of the observations that are taken to scatter alike."""
    used = counted(problem, at)
    group = np.where(problem.uncertainties.is_stated, len(NAMES), problem.observations.quantity)
    return [used & (group == code) for code in np.unique(group[used])]


def estimate(problem: Problem, stages: Sequence[Stage], at: Evaluation) -> Covariance:
    size, residuals = problem.observations.size, at.residuals[: problem.observations.size]
    priors = np.ones(len(at.residuals) - size)

    def gram(weights: Floats, of_priors: float, both_sides: bool) -> Floats:
        """Of each stage's rows, for the equations that settle its variables."""
        total = np.zeros((len(at.x), len(at.x)))
        for stage in stages:
            mask = np.outer(stage.free, stage.free | (not both_sides))
            total += mask * at.gram(np.append(weights * stage.rows, of_priors * priors))
        return total

    # Under a robust loss the influence of a residual is ψ(r) in place of r, and its curvature ψ′.
    influence = problem.loss(residuals)[1] * residuals
    curvature = (problem.loss(residuals + _STEP)[1] * (residuals + _STEP) - influence) / _STEP
    alike, mean_curvature = scatter_groups(problem, at), np.ones(size)
    for group in alike if problem.loss.name != "linear" else ():
        floor = _LEAST_CURVATURE * problem.loss(residuals[group])[1].mean()
        mean_curvature[group] = max(curvature[group].mean(), floor)
    weights = problem.weights * counted(problem, at)
    inverse, null_space = pseudoinverse(gram(weights * mean_curvature, 1.0, True))
    response: np.ndarray = inverse
    if len(stages) > 1 and not null_space.size:
        response = np.linalg.solve(inverse @ gram(weights * mean_curvature, 1.0, False), inverse)

    grams = [gram(weights * group, 0.0, True) for group in alike]
    squares = np.array([weights[group] @ influence[group] ** 2 for group in alike])
    leverage = [
        (inverse * g).sum() * mean_curvature[rows][0] for g, rows in zip(grams, alike, strict=True)
    ]
    freedom = np.array([(1 - problem.pure_volumes.freedom_used)[g].sum() for g in alike]) - leverage
    pooled = squares.sum() / freedom.sum() if freedom.sum() > 0.5 else np.nan
    parts = [(response @ gram(0 * weights, 1.0, True) @ response.T, np.inf)]
    borrowed = np.zeros_like(inverse)
    for own, total, left in zip(grams, squares, freedom, strict=True):
        if left < _FEW:
            borrowed += pooled * response @ own @ response.T
        else:
            parts.append((total / left * response @ own @ response.T, left))
    parts.append((borrowed, max(freedom.sum(), 1.0)))
    return Covariance(np.sum([part for part, _ in parts], axis=0), null_space, parts, inverse)


def cautious_curvature(problem: Problem, at: Evaluation) -> Floats:
    """The curvature if more points of one quantity and system did not average their errors out."""
    observations = problem.observations
    weights = problem.weights * counted(problem, at)
    series = observations.owner * len(NAMES) + observations.quantity
    totals = np.bincount(series, weights)[series]
    weights = weights * _INDEPENDENT / np.maximum(totals, _INDEPENDENT)
    return at.gram(np.append(weights, at.weights[observations.size :]))


def poorly_identified(curvature: Floats, usual: Floats) -> np.ndarray:
    """Which variables have, under this curvature, an error near their usual change."""
    inverse, null_space = pseudoinverse(curvature)
    return null_space.any(axis=1) | (np.sqrt(np.abs(np.diag(inverse))) > POORLY_IDENTIFIED * usual)
