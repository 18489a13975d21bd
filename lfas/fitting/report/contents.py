"""What the reports of a fit and of a comparison say."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from lfas.data.reading import listed
from lfas.fitting.comparison import summarize
from lfas.fitting.report import sections
from lfas.fitting.report.sections import Section, Sources, figure
from lfas.fitting.residuals.kinds import NAMES, QUANTITIES
from lfas.fitting.statistics.covariance import counted
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject, title_of
from lfas.mixture import Mixture

_MEANING = "mean: the mean absolute deviation. bias: the mean of calculated − measured."


def _with_totals(summary: Any) -> pd.DataFrame:
    """The rows of each source, then of all together where that says more."""
    table, totals = summary(("system", "source")), summary(())
    totals = totals[totals["quantity"].map(table["quantity"].value_counts()) > 1]
    system = table["system"].iloc[0] if table["system"].nunique() == 1 else "all"
    return pd.concat([table, totals.assign(system=system, source=None)]) if len(totals) else table


def _method(result: Any, solution: Solution) -> Section:
    problem = solution.problem
    observations, used = problem.observations, counted(problem, solution.outcome.at)
    rows = []
    for code in np.unique(observations.quantity[used]):
        quantity, own = QUANTITIES[NAMES[code]], used & (observations.quantity == code)
        spans = (
            " to ".join(dict.fromkeys(f"{extreme(values):.3g}" for extreme in (np.min, np.max)))
            for values in (quantity.factor * problem.sigma[own], problem.weights[own])
        )
        unit = "of the margin" if quantity.kind == "lle" else quantity.unit
        stated = problem.uncertainties.is_stated[own].sum()
        rms = np.sqrt(np.mean(solution.outcome.at.residuals[: len(own)][own] ** 2))
        rows.append(
            [
                NAMES[code],
                str(own.sum()),
                str(stated),
                f"{next(spans)} {unit}".strip(),
                next(spans),
                figure(rms),
            ]
        )
    loss = problem.loss
    how = (
        "Least squares" if loss.name == "linear" else f"A {loss.name} loss beyond {loss.scale:g} σ"
    )
    order = "each parameter to its own kind of data" if len(solution.stages) > 1 else "all at once"
    notes = [
        f"{how}, {order}. The objective went from {figure(result.initial_objective, 5)} to "
        f"{figure(result.objective, 5)}, over {result.values_used} values."
    ]
    if result.values_missing:
        notes.append(f"{result.values_missing} values were not measured, and are masked.")
    if derived := observations.is_derived.sum():
        notes.append(f"{derived} densities were fitted as excess volumes.")
    if idle := ((problem.weights == 0) & ~observations.is_restraint).sum():
        notes.append(
            f"{idle} values do not count: they have zero weight, are of pure fluids whose "
            "constants are held, or are densities whose source gives their excess volume."
        )
    if priors := [list(problem.variables.named)[at] for at in problem.variables.restrained]:
        notes.append(f"Priors restrain {listed(priors)}.")
    headers = ["quantity", "values", "σ stated", "σ", "weight", "rms residual / σ"]
    return Section("Weights", headers, rows, notes, (0, 3))


def fit_sections(
    result: Any,
    solution: Solution,
    profile: pd.DataFrame | None,
    bootstrap: pd.DataFrame | None,
    cross_validation: pd.DataFrame | None,
) -> list[Section]:
    """The report of a FitResult: first how it ended, and last its sources."""
    matched, deviations = solution.problem.observations.matched, result.deviations
    given, sources = matched.subjects[: matched.given], Sources(deviations["source"].values)
    title = f"Fit of {listed([title_of(subject) for subject in given], 3)}"
    model = f"Model {given[0].model}, {given[0].bank} bank."
    others = {} if profile is None else {"by profile": profile}
    if bootstrap is not None:
        ends = bootstrap.quantile([0.025, 0.975]).T.set_axis(["low", "high"], axis=1)
        others[f"by bootstrap ({len(bootstrap.dropna())})"] = ends
    found = [
        Section(title, notes=[f"{result.ending} {model}", *result.warnings]),
        sections.parameters(result.intervals(), result.varied, others),
    ]
    if len(result.varied) > 1:
        found.append(sections.correlations(result.correlations))
    table = _with_totals(result.summary).rename(columns={"mean": "after"})
    note = "before, after: the mean absolute deviation. bias: the mean of calculated − measured."
    found += [sections.statistics("Deviations", table, sources, note), _method(result, solution)]
    if cross_validation is not None:
        note = "The mean absolute deviation in the full fit, and in a fit without these points."
        found.append(sections.statistics("Cross-validation", cross_validation, sources, note))
    if (far := deviations["outlier"].values).any():
        remarks = [f"{residual:+.1f} σ" for residual in deviations["residual"].values]
        found.append(
            sections.points("Outliers, kept in the fit", deviations, far, remarks, sources)
        )
    if (lost := deviations["status"].values != "ok").any():
        reasons = deviations["status"].values
        found.append(
            sections.points("Points without an answer", deviations, lost, reasons, sources)
        )
    return [*found, sources.section()]


def _origin(subjects: Sequence[Subject]) -> str:
    first, *others = subjects
    if others:
        return f"the {first.bank} bank"
    return str(first.provenance) if isinstance(first, Mixture) else first.source


def comparison_text(
    deviations: Mapping[str, xr.Dataset], models: Mapping[str, Sequence[Subject]]
) -> str:
    """One table of every model's deviations, with where their parameters come from."""
    sources = Sources(next(iter(deviations.values()))["source"].values)
    tables = {
        label: _with_totals(lambda by, own=dataset: summarize(own, by))
        for label, dataset in deviations.items()
    }
    table = next(iter(tables.values()))
    if len(tables) > 1:
        table = pd.concat([own.assign(model=label) for label, own in tables.items()])
        keys = ["system", "source", "quantity"]
        order = table.groupby(keys, sort=False, dropna=False).ngroup().to_numpy()
        table = table.iloc[order.argsort(kind="stable")]
        table = table[[*keys, "model", *(name for name in table if name not in (*keys, "model"))]]
    origins = [f"{label}: {_origin(own)}" for label, own in models.items()]
    titles = listed([title_of(subject) for subject in next(iter(models.values()))], 3)
    parts = [
        Section(f"Comparison with {titles}", notes=origins),
        sections.statistics("Deviations", table, sources, _MEANING),
    ]
    return sections.as_text([*parts, sources.section()])
