"""How a fit ended, and all that its user should know."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lfas.errors import DataWarning, LfasWarning, ParameterWarning, warn
from lfas.fitting.residuals.kinds import TREATMENTS
from lfas.fitting.statistics import diagnostics
from lfas.fitting.statistics.covariance import counted
from lfas.fitting.statistics.diagnostics import Finding
from lfas.fitting.statistics.side_effects import ROOM_T, changes
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.subjects import title_of
from lfas.fitting.swaps import swapped_sources
from lfas.mixture import Mixture

_MIDDLE = 0.35  # in x1, on either side of 0.5


class Verdict(NamedTuple):
    success: bool  # whether a minimum was found
    headline: Finding
    findings: list[Finding]
    changes: list[str]  # of the rest of the model, whether or not they are cause for a warning

    @property
    def message(self) -> str:
        return " ".join(finding.text for finding in (self.headline, *self.findings))

    @property
    def issued(self) -> list[str]:
        """The texts that are issued as warnings."""
        return [text for text, category in (self.headline, *self.findings) if category]

    def warn(self) -> None:
        for text, category in (self.headline, *self.findings):
            if category:
                warn(text, category)


def judge(solution: Solution) -> Verdict:
    problem, outcome = solution.problem, solution.outcome
    success, ending = diagnostics.ending_of(problem, outcome)
    headline = Finding(ending, None if success else LfasWarning)
    if success and (gross := diagnostics.gross_misfit(problem, outcome.at)):
        headline = Finding(f"{gross} {ending}", DataWarning)
    told, unexpected = [], []
    for title, own in _side_effects(solution):
        told += [title + text for text, _ in own]
        if texts := [text for text, expected in own if not expected]:
            text = f"{title}{' '.join(texts)} The data do not measure that."
            unexpected.append(Finding(text, ParameterWarning))
    findings = [
        *swapped_sources(solution),
        *unexpected,
        *diagnostics.findings(problem, outcome, solution.covariance),
    ]
    return Verdict(success, headline, findings, told)


def _side_effects(solution: Solution) -> Iterator[tuple[str, list[tuple[str, bool]]]]:
    """Yield each mixture's changes, with whether its data measure them or foretell them."""
    problem = solution.problem
    observations, matched = problem.observations, problem.observations.matched
    used, x1 = counted(problem, solution.outcome.at), matched.points["x1"]
    # Densities without their pure liquids, and dilute mixtures, measure only a part of the curve.
    whole = (problem.pure_volumes.freedom_used == 0) & ~(np.abs(x1 - 0.5) > _MIDDLE)[
        observations.point
    ]
    for number, (before, after) in enumerate(zip(matched.subjects, solution.subjects, strict=True)):
        if not isinstance(before, Mixture):
            continue
        own = used & (observations.owner == number)
        kinds = set(observations.kind[observations.point[own & whole]])
        measured = {what for kind in kinds for what in TREATMENTS[kind].measures}
        T = float(np.median(observations.labels("T")[own])) if own.any() else ROOM_T
        found = []
        for what, text, is_cold in changes(before, after, T, measured):
            foretold = "GE" in measured and (is_cold or what == "azeotrope")
            found.append((text, what in measured or foretold))
        yield f"{title_of(before)}: " * (matched.given > 1), found
