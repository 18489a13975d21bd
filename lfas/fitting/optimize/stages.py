"""Fitting all at once, or each parameter to its own kind of data as Panayiotou does."""

from typing import NamedTuple

import numpy as np

from lfas.errors import InputError
from lfas.fitting.optimize.methods import DEFAULT_METHOD
from lfas.fitting.optimize.minimize import Outcome, Search, minimize
from lfas.fitting.optimize.problem import Problem
from lfas.fitting.residuals.kinds import TREATMENTS
from lfas.kernels.kernel import Floats

# The paper's three steps, each with the kinds of data that say the same thing.
PAPER = {
    name: [kind for kind, treatment in TREATMENTS.items() if treatment.parameter == name]
    for name in ("zeta12", "xi12", "q12")
}
_SETTLED = 1e-7  # usual changes: a round that moves nothing by more is the last
_ROUNDS = 60


class Stage(NamedTuple):
    """Masks of the rows that count, and of the variables that move."""

    rows: np.ndarray
    free: np.ndarray


def one_stage(problem: Problem) -> list[Stage]:
    sizes = problem.observations.size, len(problem.variables.names)
    return [Stage(*(np.ones(size, bool) for size in sizes))]


def paper_stages(problem: Problem) -> list[Stage]:
    variables, kinds = problem.variables, problem.observations.labels("kind")
    chain = variables(variables.start)[1]
    stages, taken = [], np.zeros(len(variables.names), int)
    for parameter, own in PAPER.items():
        outputs = [
            output
            for link in variables.links
            for name, output in zip(link.names, link.outputs, strict=True)
            if name.removesuffix("_slope") == parameter
        ]
        stage = Stage(np.isin(kinds, own), np.asarray(chain[outputs].any(axis=0)))
        if stage.free.any():
            if not problem.weights[stage.rows].any():
                raise InputError(
                    f"The staged procedure fits {parameter} to {own[0]} data; there are none."
                )
            stages.append(stage)
            taken += stage.free
    if (taken != 1).any():
        raise InputError(
            f"The staged procedure fits {', '.join(PAPER)} one by one, and has no step for "
            f"{variables.names[int(np.argmax(taken != 1))]}."
        )
    return stages


def solve(problem: Problem, stages: list[Stage], start: Floats, search: Search) -> Outcome:
    """Go through the stages until none moves: each parameter acts a little on the others' data."""
    parts = [problem.changed(weights=problem.weights * stage.rows) for stage in stages]
    if len(stages) == 1:
        return minimize(parts[0], start, search)
    x, evaluations, ending = start, 0, "exhausted"
    for _ in range(_ROUNDS):
        before, outcomes = x, []
        for part, stage in zip(parts, stages, strict=True):
            outcomes.append(minimize(part, x, search, stage.free))
            x, evaluations = outcomes[-1].at.x, evaluations + outcomes[-1].evaluations
        search = search._replace(method=DEFAULT_METHOD)
        if (np.abs(x - before) <= _SETTLED * problem.variables.usual_changes(x)).all():
            ending = next((o.ending for o in outcomes if o.ending != "converged"), "converged")
            break
    on_bound = np.any([outcome.on_bound for outcome in outcomes], axis=0)
    whole = problem.changed(weights=sum(part.weights for part in parts))
    return Outcome(whole(x), ending, evaluations, np.asarray(on_bound))
