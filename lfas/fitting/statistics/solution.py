"""A finished fit, in the terms of the engine."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import stdtrit

from lfas.errors import InputError
from lfas.fitting.optimize.minimize import Outcome, Search
from lfas.fitting.optimize.problem import Problem
from lfas.fitting.optimize.stages import Stage
from lfas.fitting.statistics.covariance import Covariance, estimate
from lfas.fitting.subjects import Subject
from lfas.kernels.kernel import Floats


@dataclass(frozen=True)
class Solution:
    """What was asked and what was found: all that it takes to do the fit again on other weights."""

    problem: Problem
    stages: list[Stage]
    search: Search
    outcome: Outcome

    @property
    def x(self) -> Floats:
        return self.outcome.at.x

    @cached_property
    def subjects(self) -> list[Subject]:
        return list(self.problem.subjects(self.x))

    @cached_property
    def covariance(self) -> Covariance:
        return estimate(self.problem, self.stages, self.outcome.at)

    @property
    def seen_covariance(self) -> Floats:
        """The covariance matrix, with NaN for a variable that the data do not see."""
        unseen = self.covariance.null_space.any(axis=1)
        return np.where(np.logical_or.outer(unseen, unseen), np.nan, self.covariance.matrix)

    def coverage_factors(self, chain: Floats, level: float) -> Floats:
        """Student's t for functions of the variables: half their interval, in standard errors."""
        if not isinstance(level, float) or not 0 < level < 1:
            raise InputError(f"level is a probability, such as 0.95; got {level!r}.")
        return np.asarray(stdtrit(self.covariance.freedom(chain), (1 + level) / 2))
