"""The `fit` call."""

from collections.abc import Iterable
from numbers import Integral, Real
from typing import Any

import numpy as np
import xarray as xr

from lfas.errors import InputError, LfasWarning, warn
from lfas.fitting.comparison import caution, other_system
from lfas.fitting.default_vary import choose
from lfas.fitting.optimize.minimize import Search
from lfas.fitting.optimize.problem import Problem, of_held_fluids
from lfas.fitting.optimize.stages import one_stage, paper_stages, solve
from lfas.fitting.residuals.densities import with_excess_volumes
from lfas.fitting.residuals.observations import Observations
from lfas.fitting.residuals.weights import Loss, Uncertainties, one_liquid_points, row_weights
from lfas.fitting.result import FitResult
from lfas.fitting.statistics.jobs import progress_bar
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import NOBODY, Matched, Subject, match
from lfas.fitting.variables.free import Variables, has_pure_constants
from lfas.fitting.variables.vary import Vary, read_vary
from lfas.fluid import Fluid

_LONG = 2000  # observations: a fit to more shows its progress


def fit(
    mixture: Subject | Iterable[Subject],
    data: xr.Dataset,
    vary: Any = None,
    *,
    slopes: bool = False,
    staged: bool = False,
    weights: Any = None,
    sigma: Any = None,
    loss: str = "linear",
    loss_scale: float = 1.0,
    one_liquid: Any = None,
    vle: str = "auto",
    densities: str = "auto",
    max_evaluations: int = 300,
    tolerance: float = 1e-12,
    detour: bool = True,
    progress: bool | None = None,
) -> FitResult:
    """Fit the parameters of a Mixture, a Fluid, or a list of them to measurements.

    vary: names; or a mapping to a start, (min, max), an expression, "shared" or a `Vary`; or
        lmfit's Parameters. By default, the binary parameters that the data can determine.
    slopes: let each varied binary parameter change linearly with temperature too.
    staged: fit zeta12 to H^E, xi12 to V^E and q12 to VLE, in place of all to all.
    weights: factors on the squared residuals, by kind, quantity or source, or one for each point.
    sigma: uncertainties by quantity or source, in place of the stated ones and the defaults. They
        are in SI units, and fractions for pressures, densities and activity coefficients.
    loss, loss_scale: "soft_l1", "huber" or "cauchy" tempers residuals beyond so many sigmas.
    one_liquid: the kinds, the sources or a mask of the points that were seen to be one liquid.
        They are calculated as one, and a model that splits them is penalised.
    vle: compare VLE in "P" or in "T"; by default isobars in T and all else in P.
    densities: fit those of mixtures as they are ("absolute"), or as V^E ("excess") where their
        source has both pure liquids. By default as V^E, unless pure constants are varied.
    max_evaluations, tolerance: stop after so many, or when a step promises less than this share.
    detour: where the model splits or lacks answers, also descend by a smooth way round.
    progress: show it; by default only for a long fit in a terminal.
    """
    if not isinstance(max_evaluations, Integral) or max_evaluations < 1:
        raise InputError(f"max_evaluations must be a positive integer; got {max_evaluations!r}.")
    if not isinstance(tolerance, Real) or not 0 <= tolerance <= 1e-3:
        raise InputError(f"tolerance must lie between 0 and 0.001; got {tolerance!r}.")
    matched = match(mixture, data)
    if (matched.owner == NOBODY).any():
        raise other_system(matched)
    variables = None if vary is None else _variables(matched, read_vary(vary), slopes)
    matched, restated = with_excess_volumes(matched, densities, _moves_fluids(matched, variables))
    observations = Observations(matched, vle, one_liquid_points(matched.points, one_liquid))
    uncertainties, factors = Uncertainties(observations, sigma), row_weights(observations, weights)
    factors[restated[observations.point] & ~observations.is_restraint] = 0.0
    if not factors[~observations.is_restraint].any():
        raise InputError(
            "There is nothing to fit to: every point has zero weight, or is a pure end."
        )
    variables = variables or _variables(matched, choose(uncertainties, factors, staged), slopes)
    factors[of_held_fluids(observations, variables)] = 0.0
    _check_count(variables, np.count_nonzero(factors[~observations.is_restraint]))
    problem = Problem(uncertainties, factors, Loss.checked(loss, loss_scale), variables)
    stages = paper_stages(problem) if staged else one_stage(problem)
    search = Search(max_evaluations, tolerance, bool(detour))

    shown = progress if progress is not None or observations.size > _LONG else False
    with progress_bar("Fitting", None, shown) as advance:
        watched = search._replace(watch=lambda objective: advance(f"objective {objective:.8g}"))
        outcome = solve(problem, stages, variables.start, watched)
        if uncertainties.follow_model:  # the start may have given T and x1 the wrong effect
            problem = problem.changed(sigma=uncertainties.at(problem.trials(outcome.at.x)))
            again = solve(problem, stages, outcome.at.x, watched)
            outcome = again._replace(evaluations=outcome.evaluations + again.evaluations)
    result = FitResult(Solution(problem, stages, search, outcome))
    caution(observations, list(problem.subjects(outcome.at.x)))
    if not result.success:
        warn(result.ending, LfasWarning)
    for text, category in result._remarks:
        if category:
            warn(text, category)
    return result


def _variables(matched: Matched, vary: dict[str, Vary], slopes: bool) -> Variables:
    if slopes:
        vary = _with_slopes(vary, matched.subjects[0].potential.model.binary)
    return Variables(matched.subjects, matched.given, vary)


def _moves_fluids(matched: Matched, variables: Variables | None) -> bool:
    """Whether pure constants vary. Without `vary`, those of a Fluid that was given do."""
    if variables is None:
        return any(isinstance(subject, Fluid) for subject in matched.subjects[: matched.given])
    varied = [name for link in variables.links for name in link.names]
    return has_pure_constants(matched.subjects[0], varied)


def _with_slopes(vary: dict[str, Vary], binary: Iterable[str]) -> dict[str, Vary]:
    slopes = {
        name.replace(key, f"{key}_slope", 1): Vary(per=settings.per)
        for name, settings in vary.items()
        for key in binary
        if f"{name}_".startswith(f"{key}_")
        and not name.startswith(f"{key}_slope")
        and settings.vary
    }
    if not slopes:
        raise InputError("Only binary parameters have slopes, and none is varied.")
    return vary | {name: settings for name, settings in slopes.items() if name not in vary}


def _check_count(variables: Variables, usable: int) -> None:
    if not variables.names:
        raise InputError("Nothing is free to vary. To see deviations without a fit, use compare.")
    if usable + len(variables.restrained) < len(variables.names):
        raise InputError(
            f"There are fewer data points than parameters: {usable} values that count, for "
            f"{len(variables.names)}. Add data, or vary less."
        )
