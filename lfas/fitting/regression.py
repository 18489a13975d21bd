"""The `fit` call."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np
import xarray as xr

from lfas.errors import InputError
from lfas.fitting.comparison import caution
from lfas.fitting.optimize.methods import DEFAULT_METHOD, method_named
from lfas.fitting.optimize.minimize import Search
from lfas.fitting.optimize.stages import one_stage, paper_stages, solve
from lfas.fitting.preparation import FitOptions, set_up
from lfas.fitting.residuals.matching import Matched, match
from lfas.fitting.result import FitResult
from lfas.fitting.statistics.jobs import progress_bar
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject
from lfas.fitting.verdict import judge

_LONG = 2000  # observations: a fit to more shows its progress
_LOOSEST_TOLERANCE = 1e-3


def fit(
    mixture: Subject | Iterable[Subject],
    data: xr.Dataset,
    vary: str | Iterable[str] | Mapping[str, Any] | None = None,
    *,
    method: str = DEFAULT_METHOD,
    slopes: bool = False,
    staged: bool = False,
    weights: Mapping[Any, float] | Sequence[float] | np.ndarray | None = None,
    sigma: Mapping[Any, float] | None = None,
    loss: str = "linear",
    loss_scale: float = 1.0,
    one_liquid: str | bool | Sequence[str] | np.ndarray | None = None,
    vle: str = "auto",
    densities: str = "auto",
    max_evaluations: int = 300,
    tolerance: float = 1e-12,
    detour: bool = True,
    progress: bool | None = None,
) -> FitResult:
    """Fit a model's parameters to measurements, with lmfit.

    The objective is Σ weight · loss(((calculated − measured)/σ)²), over every measured value.

    Parameters
    ----------
    mixture : Mixture, Fluid, or a list of them
        The model, with the values to start from.
    data : xarray.Dataset
        Measurements, as `read_data` returns them.
    vary : list of str, dict or lmfit.Parameters, optional
        Names; or a mapping from names to a start, (min, max), an expression, "shared" or a `Vary`.
        By default, the binary parameters that the data determine; the excess properties that
        they do not measure are then held.
    method : str
        One of lmfit's, such as "leastsq", "nelder" or "differential_evolution". Least squares
        finishes the work of any other.
    slopes : bool
        Let each varied binary parameter change linearly with temperature too.
    staged : bool
        Fit zeta12 to H^E, xi12 to V^E and q12 to VLE, in place of all to all.
    weights : dict or array, optional
        Factors on the squared residuals: by kind, quantity or source, or one for each point.
    sigma : dict, optional
        Uncertainties by quantity or source, in place of the stated ones and the defaults. They are
        in SI units, and fractions for pressures, densities and activity coefficients.
    loss : {"linear", "soft_l1", "huber", "cauchy"}
        All but the first temper large residuals.
    loss_scale : float
        The residual, in σ, at which that sets in.
    one_liquid : str, list of str, or array of bool, optional
        The kinds, the sources or the points that were seen to be one liquid. They are calculated
        as one, and a model that splits them is penalised.
    vle : {"auto", "P", "T"}
        What VLE is compared in; by default isobars in T, and all else in P.
    densities : {"auto", "excess", "absolute"}
        Fit those of liquid mixtures as V^E, or as they are. By default as V^E, unless pure
        constants vary.
    max_evaluations : int
        Give up after so many. A global method has five times as many for its own search.
    tolerance : float
        Stop when a step would lower the objective by less than this share.
    detour : bool
        Where the model splits or lacks answers, also descend by a smooth way round.
    progress : bool, optional
        Show it; by default only for a long fit in a terminal.

    Returns
    -------
    FitResult
        With the fitted `mixture`, its uncertainty, and a `report()`.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"), lfas.sample_path("heats.csv"))
    >>> result = lfas.fit(lfas.Mixture("ethanol", "heptane"), data, vary=["zeta12", "q12"])
    >>> result.success, result.varied
    (True, ['zeta12', 'q12'])
    """
    options = FitOptions(
        vary=vary,
        slopes=slopes,
        staged=staged,
        weights=weights,
        sigma=sigma,
        loss=loss,
        loss_scale=loss_scale,
        one_liquid=one_liquid,
        vle=vle,
        densities=densities,
    )
    search = Search(max_evaluations, tolerance, bool(detour), method)
    return regress(match(mixture, data), options, search, progress)


def regress(
    matched: Matched, options: FitOptions, search: Search, progress: bool | None = None
) -> FitResult:
    """Do what `fit` does, for points that have been checked and matched."""
    search = _checked(search)
    problem = set_up(matched, options)
    stages = paper_stages(problem) if options.staged else one_stage(problem)
    shown = progress if progress is not None or problem.observations.size > _LONG else False
    with progress_bar("Fitting", None, shown) as advance:
        watched = search._replace(watch=lambda objective: advance(f"objective {objective:.8g}"))
        outcome = solve(problem, stages, problem.variables.start, watched)
        if problem.uncertainties.follow_model:  # the start may have given T and x1 the wrong effect
            problem = problem.changed(sigma=problem.uncertainties.at(problem.trials(outcome.at.x)))
            again = solve(problem, stages, outcome.at.x, watched._replace(method=DEFAULT_METHOD))
            outcome = again._replace(evaluations=outcome.evaluations + again.evaluations)
    solution = Solution(problem, stages, search, outcome)
    verdict = judge(solution)
    caution(problem.observations, solution.subjects)
    verdict.warn()
    return FitResult(solution, verdict)


def _checked(search: Search) -> Search:
    most, tolerance = search.max_evaluations, search.tolerance
    if not isinstance(most, Integral) or most < 1:
        raise InputError(f"max_evaluations must be a positive integer; got {most!r}.")
    if not isinstance(tolerance, Real) or not 0 <= tolerance <= _LOOSEST_TOLERANCE:
        raise InputError(
            f"tolerance must lie between 0 and {_LOOSEST_TOLERANCE}; got {tolerance!r}."
        )
    return search._replace(method=method_named(search.method))
