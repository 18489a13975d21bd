"""The objective of a fit as a function of its free variables."""

import copy
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from lfas.fitting.residuals.densities import Densities, PureVolumes
from lfas.fitting.residuals.observations import Calculated, Observations
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.fitting.residuals.weights import Loss, Uncertainties
from lfas.fitting.subjects import Subject
from lfas.fitting.variables.free import FreeVariables
from lfas.kernels.kernel import Floats
from lfas.status import OK

_REWEIGHTINGS = 30  # of the fitted pure volumes, under a robust loss
_PENALTY = 30.0  # default uncertainties: the least that a point without an answer costs


@dataclass(frozen=True)
class Evaluation:
    """The residuals at one set of variables: a row for each observation, then for each prior."""

    x: Floats
    residuals: Floats  # in uncertainties
    costs: Floats  # each row's share of the objective
    weights: Floats  # on its square, where the robust loss is taken as locally quadratic
    blocks: list[tuple[slice, np.ndarray, Floats]]  # rows, columns and values of the Jacobian
    status: np.ndarray  # of the observations
    split: np.ndarray
    offsets: Floats  # what the fitted pure volumes add to each target

    @cached_property
    def objective(self) -> float:
        return float(self.costs.sum())

    @cached_property
    def gradient(self) -> Floats:
        """Of half the objective."""
        total, influence = np.zeros(len(self.x)), self.weights * self.residuals
        for rows, columns, values in self.blocks:
            total[columns] += influence[rows] @ values
        return total

    @cached_property
    def curvature(self) -> Floats:
        """Gauss and Newton's estimate of the Hessian of half the objective."""
        return self.gram(self.weights)

    def gram(self, weights: Floats) -> Floats:
        """Return Jᵀ diag(weights) J."""
        total = np.zeros((len(self.x), len(self.x)))
        for rows, columns, values in self.blocks:
            total[np.ix_(columns, columns)] += values.T @ (weights[rows, None] * values)
        return total

    def jacobian(self) -> Floats:
        """The derivatives of the residuals by the variables, as one dense matrix."""
        matrix = np.zeros((len(self.residuals), len(self.x)))
        for rows, columns, values in self.blocks:
            matrix[rows, columns] = values
        return matrix


class _Solved(NamedTuple):
    """A subject's latest trial."""

    parameters: dict[str, float]
    smooth: bool
    subject: Subject
    found: Calculated


class Problem:
    """Observations, their weights and the variables. The number of residuals never changes."""

    is_default = False  # whether the variables, their ties and priors were chosen for the user

    def __init__(
        self,
        uncertainties: Uncertainties,
        weights: Floats,
        loss: Loss,
        variables: FreeVariables,
        densities: Densities,
    ) -> None:
        self.observations: Observations = uncertainties.observations
        self.uncertainties, self.weights, self.loss = uncertainties, weights, loss
        self.variables, self.prior_mean = variables, variables.prior_mean
        self.densities, self.pure_volumes = densities, PureVolumes(self.observations, densities)
        self._starts: dict[int, Any] = {}
        self._solved: dict[int, _Solved] = {}
        self.sigma = uncertainties.at(self.trials(variables.start))
        # A penalty must outweigh the point's residual, or losing its answer would pay.
        self._penalty = _PENALTY * np.maximum(uncertainties.default, self.sigma)
        at = self(variables.start)
        deviations, solved = self.sigma * at.residuals[: self.observations.size], at.status == OK
        self._penalty = np.maximum(self._penalty, 2 * np.abs(deviations) * solved)

    def changed(self, **attributes: Any) -> "Problem":
        """Return a copy, with other weights for instance, that another thread may use."""
        other = copy.copy(self)
        vars(other).update(_starts=dict(self._starts), _solved=dict(self._solved), **attributes)
        return other

    def subjects(self, x: Floats) -> Iterator[Subject]:
        """Yield every mixture and fluid with the parameters that these variables give it."""
        values = self.variables(x)[0]
        for number, subject in enumerate(self.variables.subjects):
            parameters, last = self.variables.parameters(number, values), self._solved.get(number)
            if last and last.parameters == parameters:
                yield last.subject  # whose System is built already
            else:
                yield subject.with_values(parameters)

    def trials(self, x: Floats) -> Iterator[TrialModel]:
        return (TrialModel(subject) for subject in self.subjects(x))

    def __call__(self, x: Floats, smooth: bool = False) -> Evaluation:
        """Evaluate the objective, or its `smooth` relative. Impossible parameters are an error."""
        observations, variables = self.observations, self.variables
        values, chain = variables(x)
        residuals, blocks = np.zeros(observations.size), []
        status, split = np.zeros(observations.size, int), np.zeros(observations.size, bool)
        for number, (link, rows) in enumerate(
            zip(variables.links, observations.spans, strict=True)
        ):
            parameters = variables.parameters(number, values)
            if rows.start == rows.stop:
                # It has no data, but the result holds it too, so its parameters must be possible.
                variables.subjects[number].with_values(parameters)
                continue
            found = self._solve(number, parameters, smooth)
            residuals[rows], status[rows], split[rows] = found.values, found.status, found.split
            slopes = found.slopes @ chain[link.outputs][:, link.columns]
            blocks.append((rows, link.columns, slopes / self.sigma[rows, None]))
        residuals -= observations.target
        offsets = self._fit_pure_volumes(residuals, blocks)
        residuals = np.where(np.isnan(residuals), self._penalty, residuals - offsets)
        residuals /= self.sigma
        costs, weights = self.loss(residuals)
        priors = (values[variables.restrained] - self.prior_mean) / variables.prior_width
        slopes = chain[variables.restrained] / variables.prior_width[:, None]
        blocks.append((slice(observations.size, None), np.arange(len(x)), slopes))
        return Evaluation(
            np.array(x),
            np.append(residuals, priors),
            np.append(self.weights * costs, priors**2),
            np.append(self.weights * weights, np.ones(len(priors))),
            blocks,
            status,
            split,
            offsets,
        )

    def _fit_pure_volumes(self, deviations: Floats, blocks: list) -> Floats:
        """Return what they add to each target, and take what they explain out of the Jacobian."""
        offsets, rows = np.zeros(len(deviations)), self.pure_volumes.rows
        if not len(rows):
            return offsets
        sigma, own = self.sigma[rows], np.nan_to_num(deviations[rows])
        weights = robust = self.weights[rows] * ~np.isnan(deviations[rows]) / sigma**2
        for _ in range(1 if self.loss.name == "linear" else _REWEIGHTINGS):
            offsets[rows] = self.pure_volumes.explained(own[:, None], robust)[:, 0]
            robust = weights * self.loss((own - offsets[rows]) / sigma)[1]
        # A series is one subject's, so the subjects can share the columns of one table.
        slopes = np.zeros((len(deviations), max(values.shape[1] for *_, values in blocks)))
        for span, _, values in blocks:
            slopes[span, : values.shape[1]] = values
        explained = np.zeros_like(slopes)
        explained[rows] = self.pure_volumes.explained(slopes[rows] * sigma[:, None], robust)
        explained[rows] *= (~np.isnan(deviations[rows]) / sigma)[:, None]
        for span, _, values in blocks:
            values -= explained[span, : values.shape[1]]
        return offsets

    def _solve(self, number: int, parameters: dict[str, float], smooth: bool) -> Calculated:
        """Calculate a subject's rows, unless its parameters are those of the last time."""
        last = self._solved.get(number)
        if not last or (last.parameters, last.smooth) != (parameters, smooth):
            subject = self.variables.subjects[number].with_values(parameters)
            trial = TrialModel(subject, self.variables.links[number].names)
            found = self.observations.calculate(number, trial, smooth, self._starts)
            last = self._solved[number] = _Solved(parameters, smooth, subject, found)
        return last.found
