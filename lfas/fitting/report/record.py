"""What a fitted Mixture or Fluid remembers, and saves, of its fit."""

from typing import Any

import numpy as np

from lfas.errors import listed, quoted
from lfas.fitting.residuals.kinds import KIND_OF
from lfas.fitting.statistics.covariance import fitted_series
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject, title_of
from lfas.fitting.verdict import Verdict
from lfas.mixture import Mixture
from lfas.parameters.bank import Provenance
from lfas.version import __version__


def _series(solution: Solution) -> dict[int, list[dict[str, Any]]]:
    """For each subject, a table for each source and quantity that it was fitted to."""
    problem, at = solution.problem, solution.outcome.at
    observations, found = problem.observations, dict[int, list]()
    T = observations.labels("T")
    for (owner, source, quantity), rows in fitted_series(problem, at):
        found.setdefault(owner, []).append(
            {
                "system": title_of(observations.matched.subjects[owner]),
                "source": source,
                "kind": KIND_OF[quantity],
                "quantity": quantity,
                "points": len(rows),
                "T_range": [float(T[rows].min()), float(T[rows].max())],
                "sigma": float(np.median(problem.sigma[rows])),
                "weight": float(np.median(problem.weights[rows])),
                "rms_residual": float(np.sqrt(np.mean(at.residuals[rows] ** 2))),
            }
        )
    return found


def recorded(solution: Solution, verdict: Verdict) -> list[Subject]:
    """Return the fitted subjects, each with the covariance of its own varied parameters."""
    problem, covariance = solution.problem, solution.covariance
    variables, series = problem.variables, _series(solution)
    chain = variables(solution.x)[1]
    lone = problem.observations.matched.given == 1
    subjects: list[Subject] = []
    for number, subject in enumerate(solution.subjects):
        link = variables.links[number]
        own, errors = chain[link.outputs], covariance.errors(chain[link.outputs])
        unseen = np.isinf(errors)
        matrix = np.where(unseen | unseen[:, None], np.nan, own @ covariance.matrix @ own.T)
        data = [t for tables in series.values() for t in tables] if lone else series.get(number, [])
        record = {
            "fitted_by": f"lfas {__version__}",
            "success": verdict.success,
            "message": verdict.message,
            "warnings": verdict.issued,
            "changes": verdict.changes,
            "method": solution.search.method,
            "procedure": "staged" if len(solution.stages) > 1 else "simultaneous",
            "loss": problem.loss.name,
            "loss_scale": problem.loss.scale,
            "objective": solution.outcome.at.objective,
            "systems": problem.observations.matched.given,
            "varied": list(link.names),
            "stderr": errors.tolist(),
            "covariance": matrix.tolist(),
            "data": data,
        }
        if not link.names:
            subjects.append(subject)
        elif isinstance(subject, Mixture):
            subjects.append(subject.with_fit_record(record, _provenance(data, verdict.success)))
        else:
            subjects.append(subject.with_fit_record(record))
    return subjects


def _provenance(data: list[dict[str, Any]], success: bool) -> Provenance:
    if not success:
        return Provenance("user", "where a fit that failed came to rest")
    if not data:
        return Provenance("predicted", "from a fit to other systems")
    sources = list(dict.fromkeys(quoted(table["source"] or "unnamed data") for table in data))
    T = [T for table in data for T in table["T_range"]]
    kinds = tuple(dict.fromkeys(table["kind"] for table in data))
    return Provenance("fitted", f"to {listed(sources, 3)}", kinds, (min(T), max(T)))
