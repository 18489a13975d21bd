"""What a fitted Mixture or Fluid remembers, and saves, of its fit."""

from typing import Any

import numpy as np

from lfas.data.dataset import groups
from lfas.data.reading import listed, quoted
from lfas.fitting.residuals.kinds import NAMES, QUANTITIES
from lfas.fitting.statistics.covariance import counted
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import Subject, title_of
from lfas.mixture import Mixture
from lfas.parameters.bank import Provenance
from lfas.version import __version__


def _series(solution: Solution) -> dict[int, list[dict[str, Any]]]:
    """For each subject, a table for each source and quantity that it was fitted to."""
    problem, at = solution.problem, solution.outcome.at
    observations, used = problem.observations, np.flatnonzero(counted(problem, at))
    labels = {
        "owner": observations.matched.owner[observations.point[used]],
        "source": observations.labels("source")[used],
        "quantity": observations.quantity[used],
    }
    T, found = observations.labels("T"), dict[int, list]()
    for (owner, source, code), index in groups(labels, *labels):
        rows = used[index]
        found.setdefault(int(owner), []).append(
            {
                "system": title_of(observations.matched.subjects[owner]),
                "source": source,
                "kind": QUANTITIES[NAMES[code]].kind,
                "quantity": NAMES[code],
                "points": len(rows),
                "T_range": [float(T[rows].min()), float(T[rows].max())],
                "sigma": float(np.median(problem.sigma[rows])),
                "weight": float(np.median(problem.weights[rows])),
                "rms_residual": float(np.sqrt(np.mean(at.residuals[rows] ** 2))),
            }
        )
    return found


def recorded(solution: Solution, success: bool, message: str) -> list[Subject]:
    """Return the fitted subjects, each with the covariance of its own varied parameters."""
    problem, covariance = solution.problem, solution.covariance
    variables, series = problem.variables, _series(solution)
    chain = variables(solution.x)[1]
    lone = problem.observations.matched.given == 1
    subjects: list[Subject] = []
    for number, subject in enumerate(problem.subjects(solution.x)):
        link = variables.links[number]
        own, errors = chain[link.outputs], covariance.errors(chain[link.outputs])
        unseen = np.isinf(errors)
        matrix = np.where(unseen | unseen[:, None], np.nan, own @ covariance.matrix @ own.T)
        data = [t for tables in series.values() for t in tables] if lone else series.get(number, [])
        record = {
            "fitted_by": f"lfas {__version__}",
            "success": success,
            "message": message,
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
            subjects.append(subject.with_fit_record(record, _provenance(data, success)))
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
