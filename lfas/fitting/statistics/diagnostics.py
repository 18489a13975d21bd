"""What a user should know about a fit before trusting it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from lfas.data.dataset import groups
from lfas.data.reading import listed
from lfas.errors import DataWarning, LfasWarning, NoSolutionWarning, ParameterWarning
from lfas.fitting.optimize.minimize import Outcome
from lfas.fitting.optimize.problem import Evaluation, Problem
from lfas.fitting.residuals.kinds import NAMES, QUANTITIES
from lfas.fitting.statistics.covariance import (
    Covariance,
    are_loose,
    cautious_curvature,
    counted,
    scatter_groups,
)
from lfas.fitting.variables.free import has_pure_constants, usual_change
from lfas.kernels.kernel import Floats
from lfas.status import OK, REASONS

_OUTLYING = 4.0  # robust standard deviations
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


class Remark(NamedTuple):
    """A sentence for the report. With a `category` it is also issued as a warning."""

    text: str
    category: type[LfasWarning] | None = None


def outlying(problem: Problem, at: Evaluation) -> np.ndarray:
    """Which observations lie beyond their uncertainty, and far beyond their fellows' scatter."""
    sizes = np.abs(at.residuals[: len(at.status)]) * np.sqrt(problem.weights)
    found = np.zeros(len(sizes), bool)
    for group in scatter_groups(problem, at):
        found |= group & (
            sizes
            > max(
                _OUTLYING * 1.4826 * np.median(sizes[group]), np.sqrt(problem.weights[group].max())
            )
        )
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
    observations, used = problem.observations, np.flatnonzero(counted(problem, at))
    labels = {name: observations.labels(name)[used] for name in ("source", "T", "P", "x1")}
    labels |= {
        "owner": observations.matched.owner[observations.point[used]],
        "quantity": observations.quantity[used],
    }
    found = []
    for (*_, code), index in groups(labels, "owner", "source", "quantity"):
        T, P, x = (np.nan_to_num(labels[name][index]) for name in ("T", "P", "x1"))
        # Along x1 on each isotherm or isobar, and otherwise along T.
        curve = (
            np.round(np.log(P + 1), 1)
            if observations.isobaric[observations.point[used[index[0]]]]
            else np.round(T, 1)
        )
        r = at.residuals[used[index[np.lexsort((T, x, curve))]]]
        if len(r) > 3 and r @ r > _RESOLVED**2 * len(r) and _chance_of_smoothness(r) < _TRENDING:
            found.append(NAMES[code])
    return list(dict.fromkeys(found))


def barely_determined(problem: Problem, at: Evaluation, errors: Floats) -> list[str]:
    """Variables that the data, or errors the size of their uncertainties, leave wide open."""
    usual = problem.variables.usual_changes(at.x)
    loose = are_loose(cautious_curvature(problem, at), usual) | (errors > usual / 2)
    return [name for name, is_loose in zip(problem.variables.names, loose, strict=True) if is_loose]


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


def _pure_density_misses(problem: Problem, at: Evaluation) -> Iterator[float]:
    """The worst pure end, or NaN, of each mixture with bare densities and pure constants held."""
    observations, variables = problem.observations, problem.variables
    densities = (at.status == OK) & (observations.quantity == NAMES.index("rho"))
    ends = np.isin(observations.labels("x1"), (0, 1)) & densities
    bare = counted(problem, at) & densities & ~ends
    misses = np.abs(at.residuals[: len(bare)] * problem.sigma)
    for subject, link, rows in zip(
        variables.subjects, variables.links, observations.spans, strict=True
    ):
        if bare[rows].any() and link.names and not has_pure_constants(subject, link.names):
            yield max(misses[rows][ends[rows]], default=np.nan)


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


def verdict(problem: Problem, outcome: Outcome) -> tuple[bool, str]:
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


def remarks(problem: Problem, outcome: Outcome, covariance: Covariance) -> Iterator[Remark]:
    at, errors = outcome.at, covariance.errors(np.eye(len(outcome.at.x)))
    if bounded := _on_bounds(problem, outcome):
        text = f"Ended on a bound: {listed(bounded)}. The errors take no account of that."
        yield Remark(text, ParameterWarning)
    if loose := barely_determined(problem, at, errors):
        text = f"The data barely determine {listed(loose)}; add other kinds of data, or vary less."
        yield Remark(text, ParameterWarning)
    if wild := _far_fetched(problem, at):
        text = f"Far from any usual value: {listed(wild)}. Suspect the data or the pure constants."
        yield Remark(text, ParameterWarning)
    misses = list(_pure_density_misses(problem, at))
    if (miss := np.nanmax([0.0, *misses])) > QUANTITIES["rho"].sigma:
        text = (
            f"The model misses the pure liquids' densities by up to {100 * miss:.1f} %, which the "
            "binary parameters make up for. Fit excess volumes, or the pure constants too."
        )
        yield Remark(text, ParameterWarning)
    elif np.isnan(misses).any():
        yield Remark(
            "The densities lack the pure liquids, so the binary parameters also make up for any "
            "error in the model's pure volumes."
        )
    if np.isnan(errors).any():
        yield Remark("There are no points to spare, so there are no standard errors.")
    if (lost := (at.status != OK) & (problem.weights > 0)).any():
        reasons = "; ".join(REASONS[code] for code in np.unique(at.status[lost]))
        text = f"No answer at {_points(problem, lost)}, so not fitted: {reasons}."
        yield Remark(text, NoSolutionWarning)
    if (split := problem.observations.is_restraint & (at.residuals[: len(lost)] < 0)).any():
        yield Remark(f"The model splits the one liquid of {_points(problem, split)}.", DataWarning)
    if (far := outlying(problem, at)).any():
        yield Remark(f"Outlying, but kept: {_points(problem, far)}.")
    if quantities := trending(problem, at):
        yield Remark(
            f"The residuals of {', '.join(quantities)} show a trend: the model or the data have a "
            "systematic error, so the intervals are too narrow."
        )
