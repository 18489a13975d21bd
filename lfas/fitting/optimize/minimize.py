"""Finding the minimum, and judging whether it is one."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from lfas.errors import InputError
from lfas.fitting.optimize.problem import Evaluation, Problem
from lfas.kernels.kernel import Floats
from lfas.status import OK

_RANK = 1e-13  # eigenvalues of a scaled normal matrix below this are rounding
_NEGLIGIBLE = 1e-16  # a squared residual, in uncertainties, that is the solvers' own noise
_CLOSE = 0.1  # a minimum lies this near, in squared standard errors


class Search(NamedTuple):
    """How long to look."""

    max_evaluations: int = 300
    tolerance: float = 1e-12  # stop when a step promises less than this share of the objective
    detour: bool = True
    watch: Callable[[float], None] | None = None  # is told the objective at each evaluation


class Outcome(NamedTuple):
    """`ending` is "converged", "edge", "stalled" or "exhausted"."""

    at: Evaluation
    ending: str
    evaluations: int
    on_bound: np.ndarray


def spectrum(matrix: Floats) -> tuple[Floats, Floats, Floats]:
    """Return scales s, and the eigenvalues and vectors of matrix/ssᵀ that are not rounding."""
    scale = np.sqrt(np.diag(matrix))
    scale = np.where(scale > 0, scale, 1.0)
    values, vectors = np.linalg.eigh(matrix / np.outer(scale, scale))
    kept = values > _RANK * max(values.max(initial=0.0), 1.0)
    return scale, values[kept], vectors[:, kept]


def _condensed(at: Evaluation, free: np.ndarray) -> tuple[Floats, Floats]:
    """Return few residuals and their Jacobian, with the objective, slope and curvature of all.

    So an iteration costs the optimiser the same for ten thousand points as for ten.
    """
    scale, values, vectors = spectrum(at.curvature[np.ix_(free, free)])
    residuals, jacobian = np.zeros(len(scale) + 1), np.zeros((len(scale) + 1, len(scale)))
    residuals[: len(values)] = (at.gradient[free] / scale) @ vectors / np.sqrt(values)
    jacobian[: len(values)] = np.sqrt(values)[:, None] * vectors.T * scale
    residuals[-1] = max(at.objective - float(residuals @ residuals), 0.0) ** 0.5
    return residuals, jacobian


def _promise(at: Evaluation, free: np.ndarray) -> float:
    """By how much a full Gauss–Newton step would lower the objective."""
    return float((_condensed(at, free)[0][:-1] ** 2).sum())


def _misfit(at: Evaluation) -> float:
    """The objective without its penalties."""
    return at.objective - float(at.costs[: len(at.status)][at.status != OK].sum())


class _Finished(Exception):
    pass


class _Descent:
    """Runs of SciPy's trust-region method, which share a count of evaluations."""

    def __init__(self, problem: Problem, search: Search, free: np.ndarray) -> None:
        self.problem, self.search, self.free = problem, search, free
        self.count = 0
        self.at_edge = False  # whether the last step that failed lost a point's answer

    def evaluate(self, x: Floats, smooth: bool) -> Evaluation:
        at = self.problem(x, smooth)
        self.count += 1
        if self.search.watch:
            self.search.watch(at.objective)
        return at

    def on_bound(self, at: Evaluation) -> np.ndarray:
        """Which variables press on a bound: what is left of the way there is worth nothing."""
        variables = self.problem.variables
        room = np.where(at.gradient > 0, at.x - variables.lower, variables.upper - at.x)
        with np.errstate(all="ignore"):
            wanted = np.abs(at.gradient) / np.diag(at.curvature)
            near = room < 1e-6 * np.minimum(variables.usual_changes(at.x), np.abs(at.x) + wanted)
        return self.free & (near | (room < 1e-3 * wanted))

    def run(self, start: Evaluation, smooth: bool, tolerance: float) -> Evaluation:
        free, variables, best = self.free, self.problem.variables, start
        floor = _NEGLIGIBLE * len(start.residuals)
        # Steps are measured from the start, in a size that suits each variable. SciPy's own first
        # step is as long as the start is far from zero, and so stalls at 1e-12.
        with np.errstate(divide="ignore"):
            scale = np.sqrt(max(_misfit(start), 1.0) / np.diag(start.curvature))
        # In a * b, a tiny a makes any step in b look harmless.
        reach = np.where(variables.curved, np.maximum(np.abs(start.x), 1.0), np.inf)
        scale = np.min([scale, reach, variables.usual_changes(start.x)], axis=0)[free]
        scale = np.where(np.isfinite(scale), scale, 1.0)
        jacobians = {}

        def residuals(z: Floats) -> Floats:
            nonlocal best
            x = start.x.copy()
            x[free] += (z - 1) * scale
            x = np.clip(x, variables.lower, variables.upper)
            if self.count >= self.search.max_evaluations:
                raise _Finished
            try:
                at = start if (x == start.x).all() else self.evaluate(x, smooth)
            except InputError:  # an expression has left what the model accepts
                self.at_edge = True
                return np.full(len(z) + 1, np.inf)
            values, jacobian = _condensed(at, free)
            jacobians["last"] = jacobian * scale
            if at.objective <= best.objective:
                best = at
                if values[:-1] @ values[:-1] < tolerance * _misfit(at) + floor:
                    raise _Finished
            else:
                self.at_edge = ((at.status != OK) & (best.status == OK)).any()
            return values

        bounds = [
            1 + (limit - start.x)[free] / scale for limit in (variables.lower, variables.upper)
        ]
        with suppress(_Finished), np.errstate(all="ignore"):
            least_squares(
                residuals,
                np.ones(len(scale)),
                lambda z: jacobians["last"],
                bounds,
                ftol=max(tolerance, 1e-14),
                xtol=1e-9,
                gtol=None,
                max_nfev=self.search.max_evaluations + 2,
            )
        return best

    def is_minimum(self, at: Evaluation) -> bool:
        rows = max(int(np.count_nonzero(at.weights[: len(at.status)][at.status == OK])), 1)
        allowed = max(_CLOSE / rows, 10 * self.search.tolerance) * _misfit(at) + 1e-10 * rows
        return _promise(at, self.free & ~self.on_bound(at)) <= allowed

    def finish(self, start: Evaluation) -> Evaluation:
        """Descend the true objective, and start afresh for as long as that helps."""
        for _ in range(4):
            before, start = start, self.run(start, False, self.search.tolerance)
            if self.is_minimum(start) or start.objective > before.objective * (1 - 1e-6):
                break
        return start


def minimize(
    problem: Problem, start: Floats, search: Search, free: np.ndarray | None = None
) -> Outcome:
    """Minimise over the `free` variables. The result is never worse than the start.

    Miscibility gaps and lost answers put false minima and cliffs into the objective. Where they
    are met, a second descent goes by way of the smooth objective, and the better one counts.
    """
    descent = _Descent(problem, search, np.ones(len(start), bool) if free is None else free)
    best = first = descent.evaluate(start, False)
    if descent.free.any():
        best = descent.finish(first)
        rough = any(at.split.any() or (at.status != OK).any() for at in (first, best))
        if search.detour and (rough or not descent.is_minimum(best)):
            spent, at_edge, descent.count = descent.count, descent.at_edge, 0
            guide = descent.run(descent.evaluate(start, True), True, 1e-4)
            other = descent.finish(descent.evaluate(guide.x, False))
            if other.objective < best.objective:
                best, spent, descent.count = other, descent.count, spent
            else:
                descent.at_edge = at_edge
            return _judged(descent, best, spent, spent + descent.count)
    return _judged(descent, best, descent.count, descent.count)


def _judged(descent: _Descent, at: Evaluation, spent: int, evaluations: int) -> Outcome:
    if descent.is_minimum(at):
        ending = "converged"
    elif spent >= descent.search.max_evaluations:
        ending = "exhausted"
    else:
        ending = "edge" if descent.at_edge else "stalled"
    return Outcome(at, ending, evaluations, descent.on_bound(at))
