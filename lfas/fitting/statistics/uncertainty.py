"""Uncertainty beyond standard errors: profiles, the bootstrap, cross-validation and bands."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cache
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lfas.data.points import groups
from lfas.errors import InputError, LfasWarning, unknown, warn
from lfas.fitting.comparison import deviations_at, summarize
from lfas.fitting.optimize.minimize import minimize
from lfas.fitting.optimize.stages import solve
from lfas.fitting.residuals.matching import NOBODY
from lfas.fitting.statistics.diagnostics import barely_determined, ending_of
from lfas.fitting.statistics.jobs import run_all
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject, title_of
from lfas.kernels.kernel import Floats

_BAND_STEP = 1e-4  # of a usual change
_DOUBLINGS = 8  # of the linear interval, before a profile counts as open


class Band(NamedTuple):
    """A prediction, and the ends of its confidence interval at each of its points."""

    value: ArrayLike
    low: ArrayLike
    high: ArrayLike


def _profile_end(solution: Solution, index: int, reach: float, rise: float) -> float:
    """Where the objective, with all else refitted, has risen by `rise`; about `reach` away."""
    from scipy.optimize import brentq  # a comparison need not wait for it to load

    problem, best = solution.problem.changed(), solution.outcome.at
    search, free = solution.search.nearby(), np.arange(len(best.x)) != index
    bounds, inverse = (
        (problem.variables.lower, problem.variables.upper),
        solution.covariance.unscaled,
    )

    @cache
    def beyond(share: float) -> float:
        x = np.clip(best.x + share * reach * inverse[index] / inverse[index, index], *bounds)
        try:
            objective = minimize(problem, x, search, free).at.objective
        except InputError:  # a tied parameter has lost its meaning
            return 1.0
        return float(np.sqrt(max(objective - best.objective, 0.0) / rise) - 1)

    bound = bounds[int(reach > 0)][index]
    inside, room = 0.0, (bound - best.x[index]) / reach
    for doubling in range(_DOUBLINGS):
        outside = min(1.1 * 2**doubling, room)
        if beyond(outside) > 0:
            return best.x[index] + reach * brentq(beyond, inside, outside, xtol=1e-3)
        inside = outside
    return bound


def profile(
    solution: Solution,
    names: Sequence[str],
    level: float,
    executor: Executor | None,
    progress: bool | None,
) -> pd.DataFrame:
    if len(solution.stages) > 1:
        raise InputError("A staged fit has no single objective to profile; use the bootstrap.")
    variables, covariance = solution.problem.variables, solution.covariance
    for name in set(names) - set(variables.names):
        raise unknown("free parameter", name, variables.names)
    chosen = [variables.names.index(name) for name in names]
    chain = np.eye(len(solution.x))[chosen]
    reaches = solution.coverage_factors(chain, level) * covariance.errors(chain)
    # The rise that a parabola would have at the end of the linear interval.
    with np.errstate(all="ignore"):
        rises = reaches**2 / np.diag(covariance.unscaled)[chosen]
    ends = solution.x[chosen, None] + np.outer(reaches, [-1, 1])
    resolved = np.flatnonzero(np.isfinite(rises) & (rises > 1e-12))
    tasks = [
        (solution, chosen[at], sign * reaches[at], rises[at]) for at in resolved for sign in (-1, 1)
    ]
    ends[resolved] = np.reshape(
        run_all("Profiles", _profile_end, tasks, executor, progress), (-1, 2)
    )
    columns = {"value": solution.x[chosen], "low": ends[:, 0], "high": ends[:, 1]}
    return pd.DataFrame(columns, pd.Index(names, name="parameter"))


def _replicate(solution: Solution, seed: np.random.SeedSequence, by: str) -> Floats:
    """Refit to points, or to whole sources, drawn with replacement within each system and kind."""
    problem, rng = solution.problem, np.random.default_rng(seed)
    observations, variables = problem.observations, problem.variables
    points, owner = observations.matched.points, observations.matched.owner
    used = np.unique(observations.point[problem.weights > 0])
    draws = np.zeros(len(owner))
    for _, index in groups({"owner": owner[used], "kind": points["kind"][used]}, "owner", "kind"):
        members = used[index]
        unit = pd.factorize(points["source"][members] if by == "source" else members)[0]
        count = unit.max() + 1
        draws[members] = np.bincount(rng.integers(count, size=count), minlength=count)[unit]
    means = rng.normal(variables.prior_mean, variables.prior_width)
    resampled = problem.changed(
        weights=problem.weights * draws[observations.point], prior_mean=means
    )
    outcome = solve(resampled, solution.stages, solution.x, solution.search.nearby())
    values = variables(outcome.at.x)[0]
    return values if outcome.ending == "converged" else np.full(len(values), np.nan)


def bootstrap(
    solution: Solution,
    replicates: int,
    seed: int,
    by: str,
    executor: Executor | None,
    progress: bool | None,
) -> pd.DataFrame:
    if by not in ("point", "source"):
        raise unknown("thing to resample", by, ["point", "source"])
    if not (
        isinstance(replicates, Integral)
        and isinstance(seed, Integral)
        and replicates > 1
        and seed >= 0
    ):
        raise InputError(
            "The bootstrap needs two or more replicates, and a whole number as its seed."
        )
    tasks = [(solution, own, by) for own in np.random.SeedSequence(seed).spawn(replicates)]
    samples = run_all("Bootstrap", _replicate, tasks, executor, progress)
    table = pd.DataFrame(samples, columns=list(solution.problem.variables.named))
    if failed := table.isna().any(axis=1).sum():
        warn(f"{failed} of {replicates} bootstrap fits failed, and are NaN.", LfasWarning)
    if len(table.drop_duplicates()) == 1 and by == "source":
        warn("Each kind of data has only one source, so all replicates are alike.", LfasWarning)
    return table.rename_axis("replicate")


def _left_out(solution: Solution, withheld: np.ndarray) -> pd.DataFrame:
    """Refit from the first start without some points, and compare both fits with those."""
    observations = solution.problem.observations
    problem = solution.problem.changed(
        weights=solution.problem.weights * ~withheld[observations.point]
    )
    outcome = solve(problem, solution.stages, problem.variables.start, solution.search)
    table, without = (
        summarize(deviations_at(problem, x).isel(point=withheld), ())
        for x in (solution.x, outcome.at.x)
    )
    success, ending = ending_of(problem, outcome)
    poor = barely_determined(problem, outcome.at, np.zeros(len(solution.x)))
    note = ending if not success else f"barely determined: {', '.join(poor)}" if poor else ""
    figures = {
        "unsolved": without["unsolved"],
        "fitted": table["mean"],
        "left_out": without["mean"],
    }
    return table[["quantity", "points"]].assign(**figures, unit=table["unit"], note=note)


def cross_validate(
    solution: Solution, by: str, executor: Executor | None, progress: bool | None
) -> pd.DataFrame:
    if by not in ("source", "system"):
        raise unknown("thing to leave out", by, ["source", "system"])
    matched = solution.problem.observations.matched
    titles = np.array([title_of(subject) for subject in matched.subjects], dtype=object)
    labels = matched.points["source"] if by == "source" else titles[matched.owner]
    labels = labels.copy()
    labels[matched.owner == NOBODY] = None
    names = [name for name in dict.fromkeys(labels) if name is not None]
    if len(names) < 2:
        raise InputError(f"Cross-validation by {by} needs two or more of them; the data have one.")
    tasks = [(solution, labels == name) for name in names]
    tables = run_all("Cross-validation", _left_out, tasks, executor, progress)
    return pd.concat(tables, keys=names, names=[by]).reset_index(by).reset_index(drop=True)


def band(solution: Solution, predict: Callable[[list[Subject]], Any], level: float) -> Band:
    """Carry the covariance through any prediction, by central differences."""
    problem, x, variables = solution.problem, solution.x, solution.problem.variables

    def at(point: Floats) -> Any:
        found = predict(list(problem.subjects(point)))
        if np.shape(found) != shape or any(
            str(name).endswith("branch") for name in getattr(found, "coords", ())
        ):
            raise InputError(
                "A diagram's points move with the parameters, so it has no band. Predict at "
                "fixed states, as lambda mix: mix.bubble_pressure(T, x1).P does."
            )
        return found

    value = predict(list(problem.subjects(x)))
    try:
        shape = np.asarray(value, dtype=float).shape
    except (TypeError, ValueError):
        raise InputError(
            "The function must return numbers, as lambda mix: mix.bubble_pressure(T, x1).P does."
        ) from None
    usual, slopes = variables.usual_changes(x), []
    for index, step in enumerate(_BAND_STEP * np.where(np.isfinite(usual), usual, 1.0)):
        shift = step * (np.arange(len(x)) == index)
        up, down = (np.clip(x + s, variables.lower, variables.upper) for s in (shift, -shift))
        slopes.append(
            np.ravel(np.subtract(np.asarray(at(up)), np.asarray(at(down)))) / (up - down)[index]
        )
    chain = np.transpose(slopes)
    reach = (solution.coverage_factors(chain, level) * solution.covariance.errors(chain)).reshape(
        shape
    )
    return Band(value, value - reach, value + reach)
