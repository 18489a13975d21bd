"""What the report of a fit says."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from lfas.errors import listed
from lfas.fitting.report import sections
from lfas.fitting.report.sections import ReportSection, Sources, rounded
from lfas.fitting.residuals.kinds import NAMES, QUANTITIES
from lfas.fitting.statistics.covariance import counted
from lfas.fitting.statistics.diagnostics import outlying
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject, fluids_of, title_of

MEANING = "mean: the mean absolute deviation. bias: the mean of calculated - measured."

_FEW_VALUES = 10  # a longer list leaves out its zeros


def with_totals(summary: Callable[[Sequence[str]], pd.DataFrame]) -> pd.DataFrame:
    """The rows of each source, then of all together where that says more."""
    table, totals = summary(("system", "source")), summary(())
    totals = totals[totals["quantity"].map(table["quantity"].value_counts()) > 1]
    system = table["system"].iloc[0] if table["system"].nunique() == 1 else "all"
    return pd.concat([table, totals.assign(system=system, source=None)]) if len(totals) else table


def _method(result: Any, solution: Solution) -> ReportSection:
    problem = solution.problem
    observations, used = problem.observations, counted(problem, solution.outcome.at)
    rows = []
    for code in np.unique(observations.quantity[used]):
        quantity, own = QUANTITIES[NAMES[code]], used & (observations.quantity == code)
        spans = (
            " to ".join(dict.fromkeys(f"{extreme(values):.3g}" for extreme in (np.min, np.max)))
            for values in (quantity.factor * problem.sigma[own], problem.weights[own])
        )
        unit = f"of {quantity.implicit}" if quantity.implicit else quantity.unit
        stated = problem.uncertainties.is_stated[own].sum()
        rms = np.sqrt(np.mean(solution.outcome.at.residuals[: len(own)][own] ** 2))
        rows.append(
            [
                NAMES[code],
                str(own.sum()),
                str(stated),
                f"{next(spans)} {unit}".strip(),
                next(spans),
                rounded(rms),
            ]
        )
    loss = problem.loss
    how = (
        "Least squares"
        if loss.name == "linear"
        else f"A {loss.name} loss beyond {loss.scale:g} sigma"
    )
    order = "each parameter to its own kind of data" if len(solution.stages) > 1 else "all at once"
    notes = [
        f"{how}, {order}, by lmfit's {solution.search.method}. "
        f"The objective went from {rounded(result.initial_objective, 5)} to "
        f"{rounded(result.objective, 5)}, over {result.values_used} values."
    ]
    if result.values_missing:
        notes.append(f"{result.values_missing} values were not measured, and are masked.")
    if derived := observations.is_derived.sum():
        notes.append(f"{derived} densities were fitted as excess volumes.")
    if borrowed := problem.densities.borrowed.sum():
        notes.append(f"{borrowed} of them take a pure liquid's density from another source.")
    if lacking := len(problem.pure_volumes.rows):
        notes.append(
            f"{lacking} of them lack a pure liquid, whose volume was fitted for each T and P."
        )
    if idle := ((problem.weights == 0) & ~observations.is_restraint).sum():
        notes.append(
            f"{idle} values do not count: they have zero weight, are of pure fluids whose "
            "constants are held, or are densities that restate, or cannot give, an excess volume."
        )
    if problem.is_default and (tied := [n for n in result.values if n not in result.varied]):
        notes.append(f"Ties of {listed(tied)} hold the excess properties that were not measured.")
    if priors := [list(problem.variables.named)[at] for at in problem.variables.restrained]:
        notes.append(f"Priors restrain {listed(priors)}.")
    headers = ["quantity", "values", "sigma stated", "sigma", "weight", "rms residual / sigma"]
    return ReportSection("Weights", headers, rows, notes, (0, 3))


def _every_value(subjects: Sequence[Subject]) -> ReportSection:
    """Held parameters too, so that the model can be made again from the report alone."""

    def line(title: str, subject: Subject, names: Iterable[str]) -> list[str]:
        units = {name: subject.potential.parameters[name].unit for name in names}
        values = [
            f"{name} = {subject.parameters[name]:.10g}" + f" {unit}" * (unit != "1")
            for name, unit in units.items()
            if subject.parameters[name] or len(units) <= _FEW_VALUES
        ]
        values += ["all others 0"] * (len(values) < len(units))
        return [f"{title}: {', '.join(values)}"] if values else []

    notes = []
    for subject in subjects:
        model = subject.potential.model
        pair = [name for name in subject.parameters if name.removesuffix("_slope") in model.binary]
        notes += line(title_of(subject), subject, pair)
        for fluid in fluids_of(subject):
            notes += line(fluid.name, fluid, model.pure)
        notes += line("shared", subject, model.shared)
    return ReportSection("Every value of the fitted model", notes=list(dict.fromkeys(notes)))


def _outliers(result: Any, solution: Solution, sources: Sources) -> ReportSection:
    observations, at = solution.problem.observations, solution.outcome.at
    rows = np.flatnonzero(outlying(solution.problem, at))
    rows = rows[observations.point[rows].argsort(kind="stable")]
    remarks = [f"{NAMES[observations.quantity[r]]}: {at.residuals[r]:+.1f} sigma" for r in rows]
    index = observations.point[rows]
    return sections.points("Outliers, kept in the fit", result.deviations, index, remarks, sources)


class FurtherStatistics(NamedTuple):
    """The results of a fit's slower calls, which its report shows if they are given."""

    profile: pd.DataFrame | None = None
    bootstrap: pd.DataFrame | None = None
    cross_validation: pd.DataFrame | None = None


def fit_sections(
    result: Any, solution: Solution, further: FurtherStatistics
) -> list[ReportSection]:
    """The report of a FitResult: first how it ended, and last its sources."""
    matched, deviations = solution.problem.observations.matched, result.deviations
    given, sources = matched.subjects[: matched.given], Sources(deviations["source"].values)
    profile, bootstrap, cross_validation = further
    title = f"Fit of {listed([title_of(subject) for subject in given], 3)}"
    model = f"Model {given[0].model}, {given[0].bank} bank."
    others = {} if profile is None else {"by profile": profile}
    if bootstrap is not None:
        ends = bootstrap.quantile([0.025, 0.975]).T.set_axis(["low", "high"], axis=1)
        others[f"by bootstrap ({len(bootstrap.dropna())})"] = ends
    found = [
        ReportSection(title, notes=[f"{result.ending} {model}", *result.warnings]),
        sections.parameters(result.intervals(), result.varied, others),
    ]
    if len(result.varied) > 1:
        found.append(sections.correlations(result.correlations))
    if result.changes:
        found.append(ReportSection("What else the fit changed", notes=result.changes))
    table = with_totals(result.summary).rename(columns={"mean": "after"})
    note = "before, after: the mean absolute deviation. bias: the mean of calculated - measured."
    found += [sections.statistics("Deviations", table, sources, note), _method(result, solution)]
    if cross_validation is not None:
        note = "The mean absolute deviation in the full fit, and in a fit without these points."
        found.append(sections.statistics("Cross-validation", cross_validation, sources, note))
    if deviations["outlier"].values.any():
        found.append(_outliers(result, solution, sources))
    unanswered = (deviations["status"].values != "ok") & ~solution.problem.observations.left_out
    if len(lost := np.flatnonzero(unanswered)):
        reasons = deviations["status"].values[lost].tolist()
        found.append(
            sections.points("Points without an answer", deviations, lost, reasons, sources)
        )
    return [*found, _every_value(solution.subjects), sources.section()]
