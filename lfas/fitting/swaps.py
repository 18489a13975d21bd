"""Whether a badly fitted source has its two components the wrong way round."""

from collections.abc import Iterator

import numpy as np

from lfas.data.dataset import mirrored
from lfas.data.points import Points, take
from lfas.errors import DataWarning, InputError, quoted
from lfas.fitting.optimize.minimize import Search, minimize
from lfas.fitting.preparation import FitOptions, set_up
from lfas.fitting.residuals.kinds import KIND_OF
from lfas.fitting.residuals.matching import assign
from lfas.fitting.statistics.diagnostics import Finding, misfit_sizes, misfits
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject
from lfas.mixture import Mixture

_SUSPECT = 2.5  # default uncertainties, in the root mean square of a series
_FAR_BETTER = 2.5  # the misfit as given, over that of the mirrored data
_MOST_SUSPECTS = 5
_QUICK = Search(max_evaluations=12, tolerance=1e-3, detour=False)


def swapped_sources(solution: Solution) -> Iterator[Finding]:
    """Fit each of the worst sources alone, as it is and mirrored, and compare the two."""
    problem = solution.problem
    matched, variables = problem.observations.matched, problem.variables
    suspects = {
        (misfit.owner, misfit.source, KIND_OF[misfit.quantity]): None
        for misfit in misfits(problem, solution.outcome.at, _SUSPECT)
        if isinstance(matched.subjects[misfit.owner], Mixture)
    }
    for owner, source, kind in list(suspects)[:_MOST_SUSPECTS]:
        mixture = matched.subjects[owner]
        vary = [n for n in variables.links[owner].names if n in mixture.potential.model.binary]
        own = (matched.owner == owner) & (matched.points["source"] == source)
        points = take(matched.points, own & (problem.observations.kind == kind))
        if (points["kind"] == "density").any():  # their V^E is derived anew, with the pure ends
            points = take(matched.points, own & (matched.points["kind"] == "density"))
            points["VE"] = np.full(len(points["VE"]), np.nan)
        names = {name: points[name] for name in ("component1", "component2")}
        backward = mirrored(points, np.ones(len(points["T"]), bool)) | names
        as_given = _least_misfit(mixture, points, vary)
        if not _SUSPECT < as_given < np.inf:
            continue
        if _FAR_BETTER * (other := _least_misfit(mixture, backward, vary)) < as_given:
            text = (
                f"The components of {quoted(source or 'the data')} may be swapped: with x1 counted "
                f"for {mixture.names[1]}, its {kind} data are missed by {other:.1f} sigma, and not "
                f"by {as_given:.1f}."
            )
            yield Finding(text, DataWarning)


def _least_misfit(mixture: Subject, points: Points, vary: list[str]) -> float:
    try:
        problem = set_up(assign([mixture], points), FitOptions(vary))
    except InputError:  # too few points, or no binary parameter to vary
        return np.inf
    sizes = misfit_sizes(problem, minimize(problem, problem.variables.start, _QUICK).at)
    return float(np.sqrt(np.mean(sizes[problem.weights > 0] ** 2)))
