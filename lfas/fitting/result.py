"""What `fit` returns."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from functools import cached_property
from typing import TYPE_CHECKING, Any, cast

import numpy as np
import pandas as pd
import xarray as xr

from lfas.data.points import along_point
from lfas.errors import InputError
from lfas.files import atomic_path
from lfas.fitting.comparison import deviations_at, summarize
from lfas.fitting.report.contents import FurtherStatistics, fit_sections
from lfas.fitting.report.export import as_lmfit, as_minimizer_result
from lfas.fitting.report.figures import draw_fit, each_system
from lfas.fitting.report.page import as_fragment, as_html
from lfas.fitting.report.record import recorded
from lfas.fitting.report.sections import as_text
from lfas.fitting.residuals.kinds import NAMES, QUANTITIES
from lfas.fitting.statistics import diagnostics, uncertainty
from lfas.fitting.statistics.covariance import counted
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject, fluids_of
from lfas.fitting.verdict import Verdict
from lfas.fluid import Fluid
from lfas.mixture import Mixture

if TYPE_CHECKING:
    import lmfit
    from matplotlib.figure import Figure


class FitResult:
    """The fitted model, and how far to trust it. `lfas.fit` returns one.

    Attributes
    ----------
    success : bool
        Whether a minimum was found. That is no word on how well the model fits.
    ending : str
        How the search ended. It begins by saying so if the misfit is gross.
    warnings : list of str
        All else that a user should know.
    message : str
        The two together.
    changes : list of str
        Each large change of a gap, an azeotrope, or an excess property that was not measured.
    varied : list of str
        The names of the free variables.
    objective : float
        At the minimum.
    evaluations, values_used, values_missing : int
        Of the objective; the measured values that count; and those that were not measured.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"), lfas.sample_path("heats.csv"))
    >>> result = lfas.fit(lfas.Mixture("ethanol", "heptane"), data)
    >>> result.mixture.provenance.origin
    'fitted'
    >>> result.intervals().index.tolist()
    ['zeta12', 'q12']
    """

    def __init__(self, solution: Solution, verdict: Verdict) -> None:
        self._solution, self._problem, self._at = solution, solution.problem, solution.outcome.at
        self._verdict = verdict
        self.success: bool = verdict.success
        self.ending: str = verdict.headline.text
        self.warnings: list[str] = [finding.text for finding in verdict.findings]
        self.message: str = verdict.message
        self.changes: list[str] = verdict.changes
        self.objective: float = self._at.objective
        self.evaluations: int = solution.outcome.evaluations
        self.varied: list[str] = list(self._problem.variables.names)
        self.values_used: int = int(counted(self._problem, self._at).sum())
        self.values_missing: int = self._problem.observations.missing

    @cached_property
    def initial_objective(self) -> float:
        """The objective at the start, with the same weights."""
        weights = self._problem.weights * sum(stage.rows for stage in self._solution.stages)
        return self._problem.changed(weights=weights)(self._problem.variables.start).objective

    @cached_property
    def subjects(self) -> list[Subject]:
        """The fitted mixtures and fluids as they were given, then components with pure data."""
        return recorded(self._solution, self._verdict)

    @property
    def mixture(self) -> Mixture:
        """The fitted Mixture; of a fit to one pure substance, the Fluid."""
        if self._problem.observations.matched.given > 1:
            raise InputError("This fit is of several systems: see `mixtures` and `fluids`.")
        return cast(Mixture, self.subjects[0])

    @property
    def fluid(self) -> Fluid:
        """The fitted Fluid of a fit to one pure substance."""
        if not isinstance(fluid := cast(Subject, self.mixture), Fluid):
            raise InputError("This fit is of a mixture: see `mixture` and `fluids`.")
        return fluid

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
        """Tabulate every parameter that the fit set.

        Parameters
        ----------
        level : float
            The probability of the confidence interval.

        Returns
        -------
        pandas.DataFrame
            `start`, `value`, `stderr`, and the linear interval from `low` to `high`, in SI units.
        """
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
    def lmfit_result(self) -> "lmfit.minimizer.MinimizerResult":
        """The result as lmfit's, in the parameters' own names and units, for `lmfit.fit_report`."""
        return as_minimizer_result(self._solution, self.params, self.success, self.message)

    @cached_property
    def deviations(self) -> xr.Dataset:
        """What `compare` gives for the fitted model, with each point's `residual` and `outlier`.

        The residual is in uncertainties; of a point with several values, it is the largest.
        `outlying` names the variables in which a point is an outlier.
        """
        observations, used = self._problem.observations, counted(self._problem, self._at)
        result = deviations_at(self._problem, self._at.x)
        residuals = self._at.residuals[: observations.size]
        order = np.flatnonzero(used)[np.argsort(np.abs(residuals[used]))]
        largest = np.full(result.sizes["point"], np.nan)
        largest[observations.point[order]] = residuals[order]
        names = np.full(len(largest), "", dtype=object)
        for row in np.flatnonzero(diagnostics.outlying(self._problem, self._at)):
            point, quantity = observations.point[row], QUANTITIES[NAMES[observations.quantity[row]]]
            names[point] = f"{names[point]} {quantity.variable}".strip()
        added = {"residual": largest, "outlier": names != "", "outlying": names}
        return result.assign({name: along_point(values) for name, values in added.items()})

    @cached_property
    def initial_deviations(self) -> xr.Dataset:
        """What `compare` gives at the start."""
        return deviations_at(self._problem, self._problem.variables.start)

    def summary(self, by: Sequence[str] = ("system", "source")) -> pd.DataFrame:
        """Tabulate the deviations of each quantity, before and after the fit.

        Parameters
        ----------
        by : str or sequence of str
            "system", "source", both or neither.

        Returns
        -------
        pandas.DataFrame
            The table of `summarize`, with the mean absolute deviation `before` the fit.
        """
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
        """Find confidence intervals from the objective itself, with all else refitted.

        Parameters
        ----------
        names : sequence of str, optional
            Free variables; by default all.
        level : float
            The probability of the intervals.
        executor : concurrent.futures.Executor, optional
            Runs the refits. The result does not depend on it.
        progress : bool, optional
            Show it; by default in a terminal.

        Returns
        -------
        pandas.DataFrame
            `value`, `low` and `high`, in SI units. An open end is the bound.
        """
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
        """Refit to data that are drawn with replacement.

        Parameters
        ----------
        replicates, seed : int
            How many refits, and the seed of their draws.
        by : {"point", "source"}
            What is drawn, within each system and kind.
        executor : concurrent.futures.Executor, optional
            Runs the refits. The result does not depend on it.
        progress : bool, optional
            Show it; by default in a terminal.

        Returns
        -------
        pandas.DataFrame
            A row of parameters for each replicate, in SI units; NaN if it failed.
        """
        return uncertainty.bootstrap(self._solution, replicates, seed, by, executor, progress)

    def cross_validate(
        self, by: str = "source", *, executor: Executor | None = None, progress: bool | None = None
    ) -> pd.DataFrame:
        """Refit without each source, or each system, in turn.

        Parameters
        ----------
        by : {"source", "system"}
            What is left out.
        executor : concurrent.futures.Executor, optional
            Runs the refits. The result does not depend on it.
        progress : bool, optional
            Show it; by default in a terminal.

        Returns
        -------
        pandas.DataFrame
            The mean absolute deviation of its points when `fitted` and when `left_out`, in `unit`.
        """
        return uncertainty.cross_validate(self._solution, by, executor, progress)

    def band(self, predict: Callable[[Any], Any], level: float = 0.95) -> uncertainty.Band:
        """Carry the parameters' uncertainty over to any prediction at fixed states.

        Parameters
        ----------
        predict : callable
            Takes the mixture, or the list of `subjects` if there are several, and returns numbers.
        level : float
            The probability of the interval at each point.

        Returns
        -------
        Band
            `value`, `low` and `high`, in the shape and the units of the prediction.

        Examples
        --------
        >>> data = lfas.read_data(lfas.sample_path("vle.csv"))
        >>> result = lfas.fit(lfas.Mixture("ethanol", "heptane"), data)
        >>> band = result.band(lambda mixture: mixture.bubble_pressure(350.0, 0.5).P)
        >>> bool(band.low < band.value < band.high)
        True
        """
        lone = self._problem.observations.matched.given == 1
        return uncertainty.band(self._solution, lambda own: predict(own[0] if lone else own), level)

    def report(
        self,
        *,
        profile: pd.DataFrame | None = None,
        bootstrap: pd.DataFrame | None = None,
        cross_validation: pd.DataFrame | None = None,
    ) -> str:
        """Describe the fit: its ending, parameters, deviations, weights and outliers.

        Parameters
        ----------
        profile, bootstrap, cross_validation : pandas.DataFrame, optional
            The results of those calls, to be shown too.

        Returns
        -------
        str
            It ends with every value of the model, held ones too.
        """
        further = FurtherStatistics(profile, bootstrap, cross_validation)
        return as_text(fit_sections(self, self._solution, further))

    def write_report(
        self,
        path: str | os.PathLike[str],
        *,
        command: str | None = None,
        figure: "Figure | None" = None,
        profile: pd.DataFrame | None = None,
        bootstrap: pd.DataFrame | None = None,
        cross_validation: pd.DataFrame | None = None,
    ) -> None:
        """Write the report with its figures, as one HTML page that needs no other file.

        Parameters
        ----------
        path : str or path
            The file to write.
        command : str, optional
            Shown as the way to repeat the fit.
        figure : matplotlib.figure.Figure, optional
            Shown in place of the report's own, which are those of `plot` for each system.
        profile, bootstrap, cross_validation : pandas.DataFrame, optional
            The results of those calls, to be shown too.
        """
        further = FurtherStatistics(profile, bootstrap, cross_validation)
        sections = fit_sections(self, self._solution, further)
        owner = self._problem.observations.matched.owner
        figures = (
            each_system(self.deviations, self.subjects, owner)
            if figure is None
            else {"Fit and residuals": figure}
        )
        page = as_html(sections, self._verdict.headline.category is None, figures, command)
        with atomic_path(path) as scratch:
            scratch.write_text(page, encoding="utf-8")

    def plot(self) -> "Figure":
        """The measurements under the fitted model's lines, with the deviations beside them."""
        return draw_fit(self.deviations, self.subjects)

    def _repr_html_(self) -> str:
        sections = fit_sections(self, self._solution, FurtherStatistics())
        shown = ("Parameters", "What else the fit changed", "Deviations", "Sources")
        return as_fragment([sections[0], *(s for s in sections if s.title in shown)])

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={self.values[name]:.6g}" for name in self.varied[:6])
        return f"<FitResult {shown}{', …' * (len(self.varied) > 6)}: {self.ending}>"
