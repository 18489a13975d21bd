"""Levenberg–Marquardt with a robust loss, on normal equations that are summed pair by pair."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from scipy import linalg, sparse

from refitting.fit.residuals import Block
from refitting.fit.unknowns import OWN, Unknowns

_OUTLIER = 6.0  # σ; the loss is quadratic within 1 σ, linear up to about here, then logarithmic
_UNSOLVED = 4.0  # σ; what a point without an answer counts for
_RETURNING = 3.0  # the damping of a step back into the valley


def loss(scaled: np.ndarray) -> np.ndarray:
    return 2 * _OUTLIER * np.log1p((np.hypot(1, scaled) - 1) / _OUTLIER)


def _influence(scaled: np.ndarray) -> np.ndarray:
    """The loss's derivative by the squared residual."""
    root = np.hypot(1, scaled)
    return 1 / (root * (1 + (root - 1) / _OUTLIER))


class Problem:
    """The residuals of some blocks, as functions of the unknowns."""

    def __init__(self, unknowns: Unknowns, blocks: Sequence[Block]):
        self.unknowns, self.blocks = unknowns, blocks
        self.rows = pd.concat([block.rows for block in blocks], ignore_index=True)
        self.sigma, self.weight = self.rows.sigma.to_numpy(float), self.rows.weight.to_numpy(float)
        self.pairs, self.group = np.unique(self.rows.pair.to_numpy(int), return_inverse=True)
        self.members = [np.flatnonzero(self.group == i) for i in range(len(self.pairs))]

    def residuals(self, values: np.ndarray) -> np.ndarray:
        """In units of σ; NaN where the model has no answer."""
        table = self.unknowns.table(values)
        return np.concatenate([block.deviations(table) for block in self.blocks]) / self.sigma

    def objective(self, residuals: np.ndarray, values: np.ndarray) -> float:
        return self.weight @ loss(np.nan_to_num(residuals, nan=_UNSOLVED)) + values @ values

    def jacobian(self, values: np.ndarray) -> np.ndarray:
        """By each residual's own row of the table. It follows a call of `residuals`."""
        table = self.unknowns.table(values)
        return np.vstack([block.gradients(table) for block in self.blocks]) / self.sigma[:, None]


class Linearized:
    """The problem to first order. Pairs' own parts are eliminated, so the dense matrix is small."""

    def __init__(self, problem: Problem, residuals: np.ndarray, jacobian: np.ndarray):
        usable = np.isfinite(residuals + jacobian.sum(axis=1))
        self._problem, self._jacobian = problem, np.where(usable[:, None], jacobian, 0)
        self._weight = np.where(usable, problem.weight * _influence(residuals), 0)
        rooted = self._jacobian * np.sqrt(self._weight)[:, None]
        self._grams = np.array([rooted[rows].T @ rooted[rows] for rows in problem.members])
        self._entries = problem.unknowns.index[problem.pairs]
        self._widths = problem.unknowns.own_widths[problem.pairs]

    def damp(self, damping: float) -> None:
        """Factorize the normal equations, with every prior stiffened by this much."""
        matrix, widths, entries = self._problem.unknowns.matrix, self._widths, self._entries
        self._coupling = self._grams[:, :, OWN] * widths[:, None]
        own = self._coupling[:, OWN] * widths[:, :, None] + (1 + damping) * np.eye(widths.shape[1])
        self._inverse = np.linalg.inv(own)
        reduced = self._grams - self._coupling @ self._inverse @ self._coupling.mT
        where = (
            np.broadcast_to(e, reduced.shape).ravel()
            for e in (entries[..., None], entries[:, None])
        )
        summed = sparse.csr_array((reduced.ravel(), tuple(where)), shape=(matrix.shape[0],) * 2)
        hessian = (matrix.T @ (summed @ matrix)).toarray()
        hessian[np.diag_indices_from(hessian)] += 1 + damping
        self._factor = linalg.cho_factor(hessian, overwrite_a=True, check_finite=False)

    def step(self, residuals: np.ndarray, values: np.ndarray) -> np.ndarray:
        """The change of the unknowns that best undoes these residuals, and these values' priors."""
        problem, unknowns = self._problem, self._problem.unknowns
        forces = np.nan_to_num(self._weight * residuals)
        pull = sparse.csr_array((forces, (problem.group, np.arange(len(forces))))) @ self._jacobian
        common, own = unknowns.split(values)
        own_step = -np.matvec(self._inverse, pull[:, OWN] * self._widths + own[problem.pairs])
        pull += np.matvec(self._coupling, own_step)
        summed = np.bincount(self._entries.ravel(), pull.ravel(), unknowns.matrix.shape[0])
        step = np.zeros_like(values)
        common_step, own_steps = unknowns.split(step)
        common_step -= linalg.cho_solve(self._factor, summed @ unknowns.matrix + common)
        moved = np.vecmat((unknowns.matrix @ common_step)[self._entries], self._coupling)
        own_steps[problem.pairs] = own_step - np.matvec(self._inverse, moved)
        return step

    def change(self, step: np.ndarray) -> np.ndarray:
        """What a step does to the residuals."""
        moved = self._problem.unknowns.table(step) - self._problem.unknowns.table(0 * step)
        return np.vecdot(self._jacobian, moved[self._problem.pairs[self._problem.group]])


def minimize(
    problem: Problem, values: np.ndarray, steps: int, report: Callable[[str], None] | None = None
) -> np.ndarray:
    """Return the best unknowns that so many steps find.

    The series and the pure constants leave a long curved valley. So each step is corrected for its
    bend, and one that still climbs the valley's side is kept if the next comes down lower.
    """
    damping, residuals = 100.0, problem.residuals(values)
    best, least, misses = values, problem.objective(residuals, values), 0
    for _ in range(steps):
        linear = Linearized(problem, residuals, problem.jacobian(values))
        linear.damp(damping + _RETURNING * misses)
        step = linear.step(residuals, values)
        bend = problem.residuals(values + step) - residuals - linear.change(step)
        values = values + step + linear.step(bend, 0 * values)
        residuals = problem.residuals(values)
        objective = problem.objective(residuals, values)
        if report:
            report(f"objective {objective:.0f}, damping {damping:.2g}")
        if objective < least:
            best, least, misses, damping = values, objective, 0, damping / 4
        elif (misses := misses + 1) > 2 or objective > 2 * least:
            values, residuals, misses, damping = best, problem.residuals(best), 0, 8 * damping + 1
    return best
