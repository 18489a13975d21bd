"""What a user should know about a fit before trusting it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from lfas.data.series import series_of
from lfas.errors import (
    DataWarning,
    LfasWarning,
    NoSolutionWarning,
    ParameterWarning,
    listed,
    quoted,
)
from lfas.fitting.optimize.minimize import Outcome
from lfas.fitting.optimize.problem import Evaluation, Problem
from lfas.fitting.residuals.densities import ISOLATED
from lfas.fitting.residuals.kinds import NAMES, QUANTITIES, kinds_with
from lfas.fitting.statistics.covariance import (
    Covariance,
    cautious_curvature,
    counted,
    fitted_series,
    poorly_identified,
    scatter_groups,
)
from lfas.fitting.subjects import has_pure_constants, usual_change
from lfas.kernels.kernel import Floats
from lfas.status import OK, REASONS

_OUTLYING = 4.0  # robust standard deviations
_NORMAL_MAD = 1.4826  # the standard deviation of a normal distribution over its median deviation
_GROSS = 5.0  # default uncertainties, in the median of a series
_FAR = 6.0  # usual changes of a parameter
_RESOLVED = 1e-3  # in uncertainties: smaller residuals are rounding, whatever their pattern
_TRENDING = 1 / 2000  # residuals that chance makes so smooth less often show a trend
_ENDINGS = {
    "converged": "Converged in {count} evaluations.",
    "edge": "Failed: stopped {where}, at an edge beyond which a point has no answer or a parameter "
    "no meaning. Leave out the points nearest the critical line, or set bounds.",
    "stalled": "Failed: stalled {where}, away from a minimum. Try another start, or vary less.",
    "exhausted": "Failed: no minimum after {count} evaluations. Vary less, or raise "
    "max_evaluations.",
}


class Finding(NamedTuple):
    """A sentence for the report. With a `category` it is also issued as a warning."""

    text: str
    category: type[LfasWarning] | None = None


def outlying(problem: Problem, at: Evaluation) -> np.ndarray:
    """Which observations lie beyond their uncertainty, and far beyond their fellows' scatter."""
    sizes = np.abs(at.residuals[: len(at.status)]) * np.sqrt(problem.weights)
    found = np.zeros(len(sizes), bool)
    for group in scatter_groups(problem, at):
        scatter, sigma = _NORMAL_MAD * np.median(sizes[group]), problem.weights[group].max() ** 0.5
        found |= group & (sizes > max(_OUTLYING * scatter, sigma))
    return found


def _chance_of_smoothness(r: Floats) -> float:
    """How often independent residuals differ as little from their neighbours as these do.

    This is Durbin and Watson's ratio, taken to have a beta distribution of its mean and variance.
    """
    n = len(r)
    eigenvalues = np.sin(np.pi * np.arange(n) / (2 * n)) ** 2
    mean, variance = eigenvalues.mean(), 2 * eigenvalues.var() / (n + 2)
    size = mean * (1 - mean) / variance - 1
    return float(betainc(mean * size, (1 - mean) * size, (np.diff(r) ** 2).sum() / (4 * r @ r)))


def trending(problem: Problem, at: Evaluation) -> list[str]:
    """The quantities of which some series has neighbouring residuals alike beyond chance."""
    observations, found = problem.observations, []
    states = [observations.labels(name) for name in ("T", "P", "x1")]
    for (*_, quantity), rows in fitted_series(problem, at):
        T, P, x = (column[rows] for column in states)
        # Along x1 on each isotherm or isobar, and otherwise along T.
        is_isobar = observations.isobaric[observations.point[rows[0]]]
        curves = series_of("P", P) if is_isobar else series_of("T", T)
        r = np.concatenate([at.residuals[rows[c[np.lexsort((T[c], x[c]))]]] for c in curves])
        if len(r) > 3 and r @ r > _RESOLVED**2 * len(r) and _chance_of_smoothness(r) < _TRENDING:
            found.append(quantity)
    return list(dict.fromkeys(found))


def barely_determined(problem: Problem, at: Evaluation, errors: Floats) -> list[str]:
    """Variables that the data, or errors the size of their uncertainties, leave wide open."""
    usual = problem.variables.usual_changes(at.x)
    poor = poorly_identified(cautious_curvature(problem, at), usual) | (errors > usual / 2)
    return [name for name, is_poor in zip(problem.variables.names, poor, strict=True) if is_poor]


def _far_fetched(problem: Problem, at: Evaluation) -> list[str]:
    """Binary parameters that ended far both from their start and from their neutral value."""
    variables, found = problem.variables, []
    values, names = variables(at.x)[0], list(variables.named)
    for subject, link in zip(variables.subjects, variables.links, strict=True):
        for name, output in zip(link.names, link.outputs, strict=True):
            if parameter := subject.potential.model.binary.get(name):
                usual = np.array([subject.parameters[name], parameter.default])
                if np.abs(values[output] - usual).min() > _FAR * usual_change(subject, name):
                    found.append(f"{names[output]} = {values[output]:.4g}")
    return list(dict.fromkeys(found))


def _pure_errors(problem: Problem, at: Evaluation) -> Iterator[Finding]:
    """Where binary parameters were fitted to what is mostly a property of the held pure fluids."""
    observations, variables = problem.observations, problem.variables
    binary_only = np.array(
        [
            bool(link.names) and not has_pure_constants(subject, link.names)
            for subject, link in zip(variables.subjects, variables.links, strict=True)
        ]
    )[observations.owner]
    ends = np.isin(observations.labels("x1"), (0, 1)) & (at.status == OK)
    kinds = observations.kind[observations.point]
    bare = counted(problem, at) & binary_only & ~ends
    bare &= np.isin(kinds, kinds_with(lambda treatment: treatment.shows_pure_errors))
    misses = np.abs(at.residuals[: len(bare)] * problem.sigma)
    lacking = []
    for code in np.unique(observations.quantity[bare]):
        quantity, rows = QUANTITIES[NAMES[code]], observations.quantity == code
        own_ends = rows & ends & np.isin(observations.owner, observations.owner[rows & bare])
        if not own_ends.any():
            lacking.append(quantity.name)
        elif (miss := misses[own_ends].max()) > quantity.sigma:
            text = (
                f"The model misses the pure fluids' {quantity.name} by up to "
                f"{quantity.factor * miss:.1f} {quantity.unit}, which the binary parameters make "
                "up for. Fit the pure constants too, or other data."
            )
            yield Finding(text, ParameterWarning)
    if lacking:
        text = (
            f"The data of {listed(lacking)} lack the pure fluids, so the binary parameters also "
            "make up for any error that the model has in those."
        )
        yield Finding(text, ParameterWarning)


class Misfit(NamedTuple):
    """How far the model lies from one quantity of one source, in default or larger σ."""

    owner: int
    source: str
    quantity: str
    median: float
    rms: float


def misfit_sizes(problem: Problem, at: Evaluation) -> Floats:
    """The residuals, measured against what a model can achieve where the data claim more."""
    sigma = np.maximum(problem.sigma, problem.uncertainties.default)
    return np.abs(at.residuals[: len(sigma)]) * problem.sigma / sigma


def misfits(problem: Problem, at: Evaluation, least: float) -> list[Misfit]:
    """Each system, source and quantity whose rms misfit is over `least`, the worst first."""
    if (sizes := misfit_sizes(problem, at)).max() <= least:
        return []
    found = [
        Misfit(*key, float(np.median(sizes[rows])), float(np.sqrt(np.mean(sizes[rows] ** 2))))
        for key, rows in fitted_series(problem, at)
    ]
    return sorted((m for m in found if m.rms > least), key=lambda misfit: -misfit.rms)


def gross_misfit(problem: Problem, at: Evaluation) -> str:
    """A sentence on the series that the model does not describe at all, or nothing."""
    gross = [
        f"{m.quantity} of {quoted(m.source or 'unnamed data')} by {m.rms:.0f} sigma"
        for m in misfits(problem, at, _GROSS)
        if m.median > _GROSS
    ]
    return f"The misfit is gross: the model misses {listed(gross, 3)}." if gross else ""


def _on_bounds(problem: Problem, outcome: Outcome) -> list[str]:
    variables = problem.variables
    pressed = dict(zip(variables.names, outcome.on_bound, strict=True))
    return [
        f"{name} = {value:.6g}"
        for (name, (_, own, _)), value in zip(
            variables.named.items(), variables(outcome.at.x)[0], strict=True
        )
        if pressed.get(name) or (own.expr and value in (own.min, own.max))
    ]


def _points(problem: Problem, rows: np.ndarray) -> str:
    index = np.unique(problem.observations.point[rows]).tolist()
    return f"point {index[0]}" if len(index) == 1 else f"{len(index)} points ({listed(index)})"


def _stuck(problem: Problem, at: Evaluation) -> list[str]:
    """Coefficients that are still at a start where no parameter changes with them."""
    variables = problem.variables
    chain, stuck = variables(at.x)[1], np.zeros(len(at.x), bool)
    for link in variables.links:
        stuck[link.columns] = True
    acting = [output for link in variables.links for output in link.outputs] + variables.restrained
    stuck &= ~chain[acting].any(axis=0) & (at.x == variables.start)
    return [name for name, is_stuck in zip(variables.names, stuck, strict=True) if is_stuck]


def ending_of(problem: Problem, outcome: Outcome) -> tuple[bool, str]:
    """Whether the fit succeeded, and a sentence on how it ended."""
    at, variables = outcome.at, problem.variables
    solved = int(counted(problem, at).sum())
    if not solved or solved + len(variables.restrained) < len(at.x):
        return False, f"Failed: the model has an answer for only {solved} of the measured values."
    if not at.curvature.any():
        return False, "Failed: none of the measured values depends on what was varied."
    if flat := _stuck(problem, at):
        return False, (
            f"Failed: stalled at the start of {listed(flat)}, where the constraints are flat or "
            "beyond their bounds. Try another start."
        )
    where = "at its start" if (at.x == variables.start).all() else "on its way"
    text = _ENDINGS[outcome.ending].format(where=where, count=outcome.evaluations)
    return outcome.ending == "converged", text


def findings(problem: Problem, outcome: Outcome, covariance: Covariance) -> Iterator[Finding]:
    at, errors = outcome.at, covariance.errors(np.eye(len(outcome.at.x)))
    if bounded := _on_bounds(problem, outcome):
        text = f"Ended on a bound: {listed(bounded)}. The errors take no account of that."
        yield Finding(text, ParameterWarning)
    variables = problem.variables
    held = [list(variables.named)[at] for at in variables.restrained if problem.is_default]
    if held:
        text = (
            f"The data barely determine {listed(held)}, so a prior draws it towards its start. "
            "Add data over more of the range of x1, or of other kinds."
        )
        yield Finding(text, ParameterWarning)
    if poor := [name for name in barely_determined(problem, at, errors) if name not in held]:
        text = f"The data barely determine {listed(poor)}; add other kinds of data, or vary less."
        yield Finding(text, ParameterWarning)
    if wild := _far_fetched(problem, at):
        text = f"Far from any usual value: {listed(wild)}. Suspect the data or the pure constants."
        yield Finding(text, ParameterWarning)
    yield from _pure_errors(problem, at)
    if left_out := problem.observations.left_out_text():
        yield Finding(f"Not fitted, since they cannot be calculated: {left_out}.", DataWarning)
    if (isolated := problem.densities.isolated[problem.observations.point]).any():
        yield Finding(f"Not fitted: {_points(problem, isolated)}. {ISOLATED}", DataWarning)
    if np.isnan(errors).any():
        yield Finding("There are no points to spare, so there are no standard errors.")
    if (lost := (at.status != OK) & (problem.weights > 0)).any():
        reasons = "; ".join(REASONS[code] for code in np.unique(at.status[lost]))
        text = f"No answer at {_points(problem, lost)}, so not fitted: {reasons}."
        yield Finding(text, NoSolutionWarning)
    if (split := problem.observations.is_restraint & (at.residuals[: len(lost)] < 0)).any():
        yield Finding(f"The model splits the one liquid of {_points(problem, split)}.", DataWarning)
    if (far := outlying(problem, at)).any():
        yield Finding(f"Outlying, but kept: {_points(problem, far)}.")
    if quantities := trending(problem, at):
        yield Finding(
            f"The residuals of {', '.join(quantities)} show a trend: the model or the data have a "
            "systematic error, so the intervals are too narrow."
        )
