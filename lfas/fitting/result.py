"""What `fit` returns."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import xarray as xr

from lfas.errors import InputError
from lfas.files import atomic_path
from lfas.fitting.comparison import deviations_of, summarize
from lfas.fitting.report.contents import fit_sections
from lfas.fitting.report.export import as_lmfit
from lfas.fitting.report.figures import draw, each_system
from lfas.fitting.report.page import as_html
from lfas.fitting.report.record import recorded
from lfas.fitting.report.sections import as_text
from lfas.fitting.statistics import diagnostics, uncertainty
from lfas.fitting.statistics.covariance import counted
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject, fluids_of
from lfas.fluid import Fluid
from lfas.mixture import Mixture

if TYPE_CHECKING:
    import lmfit
    from matplotlib.figure import Figure


class FitResult:
    """The fitted model, and how far to trust it. All is worked out when it is first asked for.

    `message` is how the fit ended (`ending`), followed by all that a user should know (`warnings`).
    """

    def __init__(self, solution: Solution) -> None:
        self._solution, self._problem, self._at = solution, solution.problem, solution.outcome.at
        self._remarks = list(
            diagnostics.remarks(self._problem, solution.outcome, solution.covariance)
        )
        self.success, self.ending = diagnostics.verdict(self._problem, solution.outcome)
        self.warnings = [remark.text for remark in self._remarks]
        self.message = " ".join([self.ending, *self.warnings])
        self.objective = self._at.objective
        self.evaluations = solution.outcome.evaluations
        self.varied = list(self._problem.variables.names)
        self.values_used = int(counted(self._problem, self._at).sum())
        self.values_missing = self._problem.observations.missing

    @cached_property
    def initial_objective(self) -> float:
        """The objective at the start, with the same weights."""
        weights = self._problem.weights * sum(stage.rows for stage in self._solution.stages)
        return self._problem.changed(weights=weights)(self._problem.variables.start).objective

    @cached_property
    def subjects(self) -> list[Subject]:
        """The fitted mixtures and fluids as they were given, then components with pure data."""
        return recorded(self._solution, self.success, self.message)

    @property
    def mixture(self) -> Any:
        """The fitted Mixture; of a fit to one pure substance, the Fluid."""
        if self._problem.observations.matched.given > 1:
            raise InputError("This fit is of several systems: see `mixtures` and `fluids`.")
        return self.subjects[0]

    @property
    def fluid(self) -> Fluid:
        """The fitted Fluid of a fit to one pure substance."""
        if not isinstance(self.mixture, Fluid):
            raise InputError("This fit is of a mixture: see `mixture` and `fluids`.")
        return self.mixture

    @property
    def mixtures(self) -> dict[tuple[str, str], Mixture]:
        """Every fitted Mixture, by its names."""
        return {s.names: s for s in self.subjects if isinstance(s, Mixture)}

    @property
    def fluids(self) -> dict[str, Fluid]:
        """Every substance of the fit, by its name."""
        ordered = sorted(self.subjects, key=lambda subject: isinstance(subject, Fluid))
        return {fluid.name: fluid for subject in ordered for fluid in fluids_of(subject)}

    @cached_property
    def values(self) -> dict[str, float]:
        """Every parameter and coefficient that the fit set, tied ones too."""
        variables = self._problem.variables
        return dict(zip(variables.named, variables(self._at.x)[0].tolist(), strict=True))

    def intervals(self, level: float = 0.95) -> pd.DataFrame:
        """Their start, value, standard error and linear confidence interval, in SI units."""
        variables = self._problem.variables
        values, chain = variables(self._at.x)
        errors = self._solution.covariance.errors(chain)
        reach = self._solution.coverage_factors(chain, level) * errors
        columns = {
            "start": variables(variables.start)[0],
            "value": values,
            "stderr": errors,
            "low": values - reach,
            "high": values + reach,
            "unit": [item.unit for item in variables.named.values()],
        }
        return pd.DataFrame(columns, pd.Index(list(variables.named), name="parameter"))

    @property
    def covariance(self) -> pd.DataFrame:
        """Of the free variables. One that the data do not see at all has NaN."""
        return pd.DataFrame(self._solution.seen_covariance, self.varied, self.varied)

    @property
    def correlations(self) -> pd.DataFrame:
        errors = np.sqrt(np.diag(self.covariance))
        return self.covariance / np.outer(errors, errors)

    @cached_property
    def params(self) -> "lmfit.Parameters":
        """The same as lmfit's, with `stderr` and `correl`. They can be the next fit's `vary`."""
        return as_lmfit(self._problem.variables, self.intervals(), self.correlations)

    @cached_property
    def deviations(self) -> xr.Dataset:
        """What `compare` gives for the fitted model, with each point's `residual` and `outlier`.

        The residual is in uncertainties; of a point with several values, it is the largest.
        """
        observations, used = self._problem.observations, counted(self._problem, self._at)
        result = deviations_of(observations, list(self._problem.subjects(self._at.x)))
        residuals = self._at.residuals[: observations.size]
        order = np.flatnonzero(used)[np.argsort(np.abs(residuals[used]))]
        largest = np.full(result.sizes["point"], np.nan)
        largest[observations.point[order]] = residuals[order]
        far = observations.point[diagnostics.outlying(self._problem, self._at)]
        is_far = np.isin(np.arange(len(largest)), far)
        return result.assign(residual=("point", largest), outlier=("point", is_far))

    @cached_property
    def initial_deviations(self) -> xr.Dataset:
        """What `compare` gives at the start."""
        subjects = self._problem.subjects(self._problem.variables.start)
        return deviations_of(self._problem.observations, list(subjects))

    def summary(self, by: Any = ("system", "source")) -> pd.DataFrame:
        """The table of `summarize`, with the mean absolute deviation `before` the fit."""
        table, before = summarize(self.deviations, by), summarize(self.initial_deviations, by)
        table.insert(table.columns.get_loc("mean"), "before", before["mean"])
        table.insert(table.columns.get_loc("unsolved"), "unsolved_before", before["unsolved"])
        return table

    def profile(
        self,
        names: Sequence[str] | None = None,
        level: float = 0.95,
        *,
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> pd.DataFrame:
        """Intervals from the objective itself, with all else refitted. An open end is the bound."""
        chosen = (
            self.varied if names is None else [names] if isinstance(names, str) else list(names)
        )
        return uncertainty.profile(self._solution, chosen, level, executor, progress)

    def bootstrap(
        self,
        replicates: int = 200,
        seed: int = 0,
        *,
        by: str = "point",
        executor: Executor | None = None,
        progress: bool | None = None,
    ) -> pd.DataFrame:
        """The parameters from each resampling of points, or of sources; NaN if it failed."""
        return uncertainty.bootstrap(self._solution, replicates, seed, by, executor, progress)

    def cross_validate(
        self, by: str = "source", *, executor: Executor | None = None, progress: bool | None = None
    ) -> pd.DataFrame:
        """Each source's or system's mean absolute deviation when `fitted`, and when `left_out`."""
        return uncertainty.cross_validate(self._solution, by, executor, progress)

    def band(self, predict: Callable[[Any], Any], level: float = 0.95) -> uncertainty.Band:
        """The `value`, `low` and `high` of `predict(mixture)`; of several, `predict(subjects)`."""
        lone = self._problem.observations.matched.given == 1
        return uncertainty.band(self._solution, lambda own: predict(own[0] if lone else own), level)

    def report(
        self,
        *,
        profile: pd.DataFrame | None = None,
        bootstrap: pd.DataFrame | None = None,
        cross_validation: pd.DataFrame | None = None,
    ) -> str:
        """The fit as text, with the results of those further calls that you pass in."""
        return as_text(fit_sections(self, self._solution, profile, bootstrap, cross_validation))

    def write_report(
        self,
        path: str | os.PathLike[str],
        *,
        command: str | None = None,
        profile: pd.DataFrame | None = None,
        bootstrap: pd.DataFrame | None = None,
        cross_validation: pd.DataFrame | None = None,
    ) -> None:
        """Write the same with its figures, and the `command` that repeats it, as one HTML page."""
        sections = fit_sections(self, self._solution, profile, bootstrap, cross_validation)
        owner = self._problem.observations.matched.owner
        figures = each_system(self.deviations, self.subjects, owner)
        page = as_html(sections, self.success, figures, command)
        with atomic_path(path) as scratch:
            scratch.write_text(page, encoding="utf-8")

    def plot(self) -> "Figure":
        """The measurements under the fitted model's lines, with the deviations beside them."""
        return draw({"fitted": self.deviations}, {"fitted": self.subjects})

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={self.values[name]:.6g}" for name in self.varied[:6])
        return f"<FitResult {shown}{', …' * (len(self.varied) > 6)}: {self.ending}>"
