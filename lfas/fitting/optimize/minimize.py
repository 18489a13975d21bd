"""Finding the minimum with lmfit, and judging whether it is one."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from lfas.errors import InputError
from lfas.fitting.optimize.methods import DEFAULT_METHOD, METHODS, Landscape, Stop, explore
from lfas.fitting.optimize.problem import Evaluation, Problem
from lfas.kernels.kernel import Floats
from lfas.status import OK

_RANK = 1e-13  # eigenvalues of a scaled normal matrix below this are rounding
_NEGLIGIBLE = 1e-16  # a squared residual, in uncertainties, that is the solvers' own noise
_GLOBAL_REACH = 3.0  # usual changes on either side of the start, where a bound is lacking
_RESTARTS, _PROGRESS = 4, 1e-6  # so many, while each lowers the objective by this share
_GUIDE_TOLERANCE = 1e-4  # of the descent on the smooth objective
_CLOSE = 0.1  # a minimum lies this near, in squared standard errors
_NOISE = 1e-10  # in the objective, for each row: a smaller predicted reduction is rounding
_TOUCHING, _PRESSING = 1e-6, 1e-3  # the room left to a bound, over a usual change or a wanted step


class Search(NamedTuple):
    """How to look for the minimum, and how long."""

    max_evaluations: int = 300
    tolerance: float = 1e-12  # the least predicted reduction, as a share of the objective
    detour: bool = True
    method: str = DEFAULT_METHOD
    watch: Callable[[float], None] | None = None  # is told the objective at each evaluation

    def nearby(self) -> "Search":
        """The search for a minimum that lies close to the start."""
        return self._replace(detour=False, method=DEFAULT_METHOD)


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


def _predicted_reduction(at: Evaluation, free: np.ndarray) -> float:
    """By how much a full Gauss–Newton step would lower the objective."""
    return float((_condensed(at, free)[0][:-1] ** 2).sum())


def _misfit(at: Evaluation) -> float:
    """The objective without its penalties."""
    return at.objective - float(at.costs[: len(at.status)][at.status != OK].sum())


class _Descent:
    """Runs of lmfit's Minimizer, which share a count of evaluations."""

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
            near = room < _TOUCHING * np.minimum(
                variables.usual_changes(at.x), np.abs(at.x) + wanted
            )
        return self.free & (near | (room < _PRESSING * wanted))

    def run(
        self, start: Evaluation, smooth: bool, tolerance: float, method: str = DEFAULT_METHOD
    ) -> Evaluation:
        """Return the best point that one run of a method comes by."""
        free, variables, best, last = self.free, self.problem.variables, start, start
        budget = self.search.max_evaluations * METHODS[method].budget
        floor = _NEGLIGIBLE * len(start.residuals)
        # Steps are measured from the start, in a size that suits each variable. SciPy's own first
        # step is as long as the start is far from zero, and so stalls at 1e-12.
        with np.errstate(divide="ignore"):
            scale = np.sqrt(max(_misfit(start), 1.0) / np.diag(start.curvature))
        # In a * b, a tiny a makes any step in b look harmless.
        reach = np.where(variables.curved, np.maximum(np.abs(start.x), 1.0), np.inf)
        scale = np.min([scale, reach, variables.usual_changes(start.x)], axis=0)[free]
        scale = np.where(np.isfinite(scale), scale, 1.0)

        def condensed(z: Floats) -> tuple[Floats, Floats] | None:
            nonlocal best, last
            wanted = start.x.copy()
            wanted[free] += (z - 1) * scale
            x = np.clip(wanted, variables.lower, variables.upper)
            if (x != last.x).any():
                if self.count >= budget:
                    raise Stop
                try:
                    last = self.evaluate(x, smooth)
                except InputError:  # an expression has left what the model accepts
                    self.at_edge = True
                    return None
            values, jacobian = _condensed(last, free)
            if last.objective <= best.objective:
                best = last
                settled = values[:-1] @ values[:-1] < tolerance * _misfit(last) + floor
                if settled and not METHODS[method].is_global:
                    raise Stop
            else:
                self.at_edge = ((last.status != OK) & (best.status == OK)).any()
            return values, jacobian * scale * (np.abs(x - wanted)[free] < 1e-9 * scale)

        lower, upper = variables.lower, variables.upper
        if METHODS[method].is_global:
            lower, upper = self._finite_bounds(start.x, method)
        bounds = (1 + (limit - start.x)[free] / scale for limit in (lower, upper))
        explore(Landscape(condensed, *bounds), method, tolerance)
        return best

    def _finite_bounds(self, x: Floats, method: str) -> tuple[Floats, Floats]:
        """The user's bounds, or else a few usual changes on either side."""
        variables = self.problem.variables
        reach = _GLOBAL_REACH * variables.usual_changes(x)
        given = np.isfinite(variables.upper - variables.lower)
        if (unknown := self.free & ~given & np.isinf(reach)).any():
            name = variables.names[int(unknown.argmax())]
            raise InputError(f"The method {method} searches between bounds; give {name} both.")
        reach[given] = np.inf
        return np.maximum(variables.lower, x - reach), np.minimum(variables.upper, x + reach)

    def judged(self, at: Evaluation) -> Outcome:
        rows = max(int(np.count_nonzero(at.weights[: len(at.status)][at.status == OK])), 1)
        allowed = max(_CLOSE / rows, 10 * self.search.tolerance) * _misfit(at) + _NOISE * rows
        on_bound, ending = self.on_bound(at), "edge" if self.at_edge else "stalled"
        if _predicted_reduction(at, self.free & ~on_bound) <= allowed:
            ending = "converged"
        elif self.count >= self.search.max_evaluations:
            ending = "exhausted"
        return Outcome(at, ending, self.count, on_bound)

    def finish(self, start: Evaluation) -> Outcome:
        """Descend the true objective, and start afresh for as long as that helps."""
        for _ in range(_RESTARTS):
            before, start = start, self.run(start, False, self.search.tolerance)
            outcome = self.judged(start)
            if outcome.ending == "converged" or start.objective > before.objective * (
                1 - _PROGRESS
            ):
                break
        return outcome


def minimize(
    problem: Problem, start: Floats, search: Search, free: np.ndarray | None = None
) -> Outcome:
    """Minimise over the `free` variables. The result is never worse than the start.

    Miscibility gaps and lost answers put false minima and cliffs into the objective. Where they
    are met, a second descent goes by way of the smooth objective, and the better one counts.
    Whatever the method, least squares finishes its work, so that every fit is judged alike.
    """
    free = np.ones(len(start), bool) if free is None else free
    descent = _Descent(problem, search, free)
    first = descent.evaluate(start, False)
    if not free.any():
        return descent.judged(first)
    if search.method != DEFAULT_METHOD:
        found = descent.run(first, False, search.tolerance, search.method)
        outcome = minimize(problem, found.x, search._replace(method=DEFAULT_METHOD), free)
        return outcome._replace(evaluations=descent.count + outcome.evaluations)
    direct = descent.finish(first)
    rough = any(at.split.any() or (at.status != OK).any() for at in (first, direct.at))
    if not search.detour or (direct.ending == "converged" and not rough):
        return direct
    detour = _Descent(problem, search, free)
    guide = detour.run(detour.evaluate(start, True), True, _GUIDE_TOLERANCE)
    other = detour.finish(detour.evaluate(guide.x, False))
    best = other if other.at.objective < direct.at.objective else direct
    return best._replace(evaluations=descent.count + detour.count)
