"""Which parameters to vary, when the user does not say."""

import numpy as np

from lfas.errors import InputError
from lfas.fitting.optimize.problem import Problem
from lfas.fitting.optimize.stages import PAPER
from lfas.fitting.residuals.weights import Loss, Uncertainties
from lfas.fitting.statistics.covariance import are_loose, cautious_curvature, counted
from lfas.fitting.subjects import Subject, fluids_of
from lfas.fitting.variables.free import Variables
from lfas.fitting.variables.naming import label
from lfas.fitting.variables.vary import Vary
from lfas.kernels.kernel import Floats
from lfas.mixture import Mixture


def _candidates(subject: Subject, kinds: set[str], staged: bool) -> list[str]:
    """The parameters that such data are about, the most telling first."""
    model = subject.potential.model
    if not isinstance(subject, Mixture):
        return [name for name, parameter in model.pure.items() if parameter.default is None]
    if not PAPER.keys() <= model.binary.keys():
        return list(model.binary)
    # Phase equilibria feel xi12 too, so it comes after q12 lest it take that one's place.
    names = [name for name in ("zeta12", "q12", "xi12") if kinds.intersection(PAPER[name])]
    # Phase equilibria over a range of temperature hold the heat of mixing too.
    return names + ["zeta12"] * ("q12" in names and "zeta12" not in names and not staged)


def choose(uncertainties: Uncertainties, weights: Floats, staged: bool) -> dict[str, Vary]:
    """Take each candidate unless it, or one taken before, would then be barely determined.

    If that leaves none, take the first.
    """
    observations = uncertainties.observations
    subjects, given = observations.matched.subjects, observations.matched.given
    kinds = [
        set(observations.labels("kind")[rows][weights[rows] > 0]) for rows in observations.spans
    ]
    # A mixture's components keep their constants, unless pure data are all there is.
    numbers = [n for n in range(given) if kinds[n]] or [n for n, own in enumerate(kinds) if own]
    wishes = [
        {
            f"{name}_{label(fluids_of(subjects[n]))}": Vary()
            for name in _candidates(subjects[n], kinds[n], staged)
        }
        for n in numbers
    ]
    variables = Variables(subjects, given, {k: v for own in wishes for k, v in own.items()})
    problem = Problem(uncertainties, weights, Loss(), variables)
    at = problem(variables.start, smooth=True)
    curvature, usual = cautious_curvature(problem, at), variables.usual_changes(variables.start)
    chosen: dict[str, Vary] = {}
    for number, own in zip(numbers, wishes, strict=True):
        link, taken = variables.links[number], dict[str, int]()
        points = counted(problem, at)[observations.spans[number]].sum()
        for wish, name in zip(
            own, _candidates(subjects[number], kinds[number], staged), strict=True
        ):
            column = variables.names.index(
                list(variables.named)[link.outputs[link.names.index(name)]]
            )
            trial = [*taken.values(), column]
            loose = are_loose(curvature[np.ix_(trial, trial)], usual[trial])
            if len(trial) <= points and not loose.any():
                taken[wish] = column
        chosen |= dict.fromkeys(taken or list(own)[:1], Vary())
    if not chosen:
        raise InputError("These data determine no parameter by themselves. Name some in vary.")
    return chosen
