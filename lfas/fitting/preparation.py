"""From matched points and the user's options to the Problem that is minimised."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from lfas.errors import DataWarning, InputError, unknown, warn
from lfas.fitting.default_vary import NO_SLOPES, choose
from lfas.fitting.optimize.problem import Problem
from lfas.fitting.residuals.densities import ISOLATED, WAYS, Densities, as_excess_volumes
from lfas.fitting.residuals.kinds import kinds_with
from lfas.fitting.residuals.matching import Matched
from lfas.fitting.residuals.observations import Observations
from lfas.fitting.residuals.weights import Loss, Uncertainties, one_liquid_points, row_weights
from lfas.fitting.subjects import has_pure_constants
from lfas.fitting.variables.free import FreeVariables
from lfas.fitting.variables.vary import Vary, read_vary
from lfas.fluid import Fluid
from lfas.kernels.kernel import Floats


class FitOptions(NamedTuple):
    """The keywords of `fit` that shape the objective."""

    vary: Any = None
    slopes: bool = False
    staged: bool = False
    weights: Any = None
    sigma: Any = None
    loss: str = "linear"
    loss_scale: float = 1.0
    one_liquid: Any = None
    vle: str = "auto"
    densities: str = "auto"


def set_up(matched: Matched, options: FitOptions) -> Problem:
    """Check the options against the data, choose what to vary if need be, and weigh each value."""
    if matched.foreign.any():
        raise matched.foreign_error()
    if options.densities not in WAYS:
        raise unknown("way to fit densities", options.densities, WAYS)
    variables = None
    if options.vary is not None:
        variables = _variables(matched, read_vary(options.vary), options.slopes)
    if options.densities == "excess" or (
        options.densities == "auto" and not _moves_fluids(matched, variables)
    ):
        matched, densities = as_excess_volumes(matched)
    else:
        densities = Densities.as_they_are(len(matched.owner))
    one_liquid = one_liquid_points(matched.points, options.one_liquid)
    observations = Observations(matched, options.vle, one_liquid)
    measured = ~observations.is_restraint
    bare_volume = densities.bare_volume[observations.point] * measured
    uncertainties = Uncertainties(observations, options.sigma, bare_volume)
    weights = row_weights(observations, options.weights, bare_volume > 0)
    weights[(densities.restated | densities.isolated)[observations.point] & measured] = 0.0
    if not _moves_fluids(matched, variables):
        weights[_swamped_by_pure_errors(observations, weights, options.weights)] = 0.0
    if not weights[measured].any():
        raise InputError(f"There is nothing to fit to. {_why_nothing(observations, densities)}")
    if variables is None:
        choice = choose(uncertainties, weights, densities, options.staged, options.slopes)
        variables = FreeVariables(matched.subjects, matched.given, choice.free | choice.tied)
    weights[_of_held_fluids(observations, variables)] = 0.0
    if densities.isolated.any() and not weights[measured].any():
        raise InputError(f"There is nothing to fit to. {ISOLATED}")
    loss = Loss.checked(options.loss, options.loss_scale)
    _check_count(variables, int(np.count_nonzero(weights[measured])))
    problem = Problem(uncertainties, weights, loss, variables, densities)
    problem.is_default = options.vary is None
    return problem


def _why_nothing(observations: Observations, densities: Densities) -> str:
    if left_out := observations.left_out_text():
        return f"These points cannot be calculated: {left_out}."
    return (
        ISOLATED if densities.isolated.any() else "Every point has zero weight, or is a pure end."
    )


def _variables(matched: Matched, vary: dict[str, Vary], slopes: bool) -> FreeVariables:
    if slopes:
        vary = _with_slopes(vary, matched.subjects[0].potential.model.binary)
    return FreeVariables(matched.subjects, matched.given, vary)


def _moves_fluids(matched: Matched, variables: FreeVariables | None) -> bool:
    """Whether pure constants vary. Without `vary`, those of a Fluid that was given do."""
    if variables is None:
        return any(isinstance(subject, Fluid) for subject in matched.subjects[: matched.given])
    pairs = zip(variables.subjects, variables.links, strict=True)
    return any(has_pure_constants(subject, link.names) for subject, link in pairs)


def _swamped_by_pure_errors(observations: Observations, weights: Floats, given: Any) -> np.ndarray:
    """Which rows would bend binary parameters to make up for errors of the pure fluids.

    They count only if there is nothing else, or if the user gives their kind a weight.
    """
    kinds = kinds_with(lambda treatment: treatment.needs_pure_constants)
    kinds = [kind for kind in kinds if not (isinstance(given, Mapping) and kind in given)]
    rows = np.isin(observations.labels("kind"), kinds) & ~observations.is_restraint
    if not (weights[rows].any() and weights[~rows & ~observations.is_restraint].any()):
        return np.zeros(observations.size, bool)
    kind = observations.labels("kind")[rows][0]
    warn(
        f"Compared but not fitted: {rows.sum()} of the kind {kind}, whose misfit is mostly that "
        "of the pure fluids. To fit them, vary pure constants or give the kind a weight.",
        DataWarning,
    )
    return rows


def _of_held_fluids(observations: Observations, variables: FreeVariables) -> np.ndarray:
    """Which rows are properties of pure fluids that no variable acts on.

    They say nothing of the variables, and their misfit would swell every standard error.
    """
    held, x1 = np.zeros(observations.size, bool), observations.labels("x1")
    for subject, link, rows in zip(
        variables.subjects, variables.links, observations.spans, strict=True
    ):
        for end, other in ((1, "2"), (0, "1")):
            others = {key + other for key in subject.potential.model.pure}
            if not has_pure_constants(subject, [n for n in link.names if n not in others]):
                held[rows] |= x1[rows] == end
    kinds = kinds_with(lambda treatment: treatment.shows_pure_errors)
    return held & np.isin(observations.labels("kind"), kinds)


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
        raise InputError(NO_SLOPES)
    return vary | {name: settings for name, settings in slopes.items() if name not in vary}


def _check_count(variables: FreeVariables, usable: int) -> None:
    if not variables.names:
        raise InputError("Nothing is free to vary. To see deviations without a fit, use compare.")
    if usable + len(variables.restrained) < len(variables.names):
        raise InputError(
            f"There are fewer data points than parameters: {usable} values that count, for "
            f"{len(variables.names)}. Add data, or vary less."
        )
