"""Which parameters to vary, when the user does not say.

Each of Panayiotou's parameters answers for one excess property, but acts on the others too. So to
hold what the data do not determine is to hold that property, and the parameter may have to follow.
"""

from typing import NamedTuple

import numpy as np

from lfas.data.schema import ATMOSPHERE
from lfas.errors import InputError, ParameterWarning, warn
from lfas.fitting.optimize.problem import Evaluation, Problem
from lfas.fitting.optimize.stages import PAPER
from lfas.fitting.residuals.densities import Densities
from lfas.fitting.residuals.experiments import MeasuredStates, SolveOptions
from lfas.fitting.residuals.kinds import kinds_with
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.fitting.residuals.weights import Loss, Uncertainties
from lfas.fitting.statistics.covariance import (
    POORLY_IDENTIFIED,
    cautious_curvature,
    counted,
    poorly_identified,
)
from lfas.fitting.statistics.side_effects import EXCESS, ROOM_T, WARM_GAP, gap_top
from lfas.fitting.subjects import Subject, fluids_of, title_of
from lfas.fitting.variables.free import FreeVariables
from lfas.fitting.variables.naming import label
from lfas.fitting.variables.vary import Vary
from lfas.kernels.kernel import Floats
from lfas.mixture import Mixture

# Each parameter's property, and the drift of its equimolar value that is not worth any tie.
_HOLDS = {"zeta12": ("HE", 25.0), "xi12": ("VE", 0.05e-6), "q12": ("GE", 1.0)}
NO_SLOPES = "Only binary parameters have slopes, and none is varied."


class Choice(NamedTuple):
    """Entries of `vary`."""

    free: dict[str, Vary]
    tied: dict[str, Vary]  # these follow the free ones, to hold their properties


def choose(
    uncertainties: Uncertainties, weights: Floats, densities: Densities, staged: bool, slopes: bool
) -> Choice:
    """Take each candidate unless it, or one taken before, would then be poorly identified.

    If that leaves none, take the first, with a prior that keeps it near its start. With `slopes`,
    the slopes of those taken are the last candidates.
    """
    observations = uncertainties.observations
    subjects, given = observations.matched.subjects, observations.matched.given
    kind = observations.kind[observations.point]
    kinds = [set(kind[rows][weights[rows] > 0]) for rows in observations.spans]
    # A mixture's components keep their constants, unless pure data are all there is.
    numbers = [n for n in range(given) if kinds[n]] or [n for n, own in enumerate(kinds) if own]
    candidates = {n: _candidates(subjects[n], kinds[n], staged) for n in numbers}
    for n, names in candidates.items() if slopes else ():
        names += [f"{name}_slope" for name in names if f"{name}_slope" in subjects[n].parameters]
    if slopes and not any(names[-1].endswith("_slope") for names in candidates.values() if names):
        raise InputError(NO_SLOPES)
    wishes = {_entry(subjects[n], name): Vary() for n in numbers for name in candidates[n]}
    variables = FreeVariables(subjects, given, wishes)
    problem = Problem(uncertainties, weights, Loss(), variables, densities)
    at = problem(variables.start, smooth=True)
    curvature, usual = cautious_curvature(problem, at), variables.usual_changes(variables.start)

    choice = Choice({}, {})
    for number, names in candidates.items():
        subject, link, rows = subjects[number], variables.links[number], observations.spans[number]
        outputs = [list(variables.named)[link.outputs[link.names.index(name)]] for name in names]
        columns = dict(zip(names, map(variables.names.index, outputs), strict=True))
        used, taken = counted(problem, at)[rows], dict[str, int]()
        for name, column in columns.items():
            if name.endswith("_slope") and name.removesuffix("_slope") not in taken:
                continue
            trial = [*taken.values(), column]
            poor = poorly_identified(curvature[np.ix_(trial, trial)], usual[trial])
            if len(trial) <= used.sum() and not poor.any():
                taken[name] = column
        taken = taken or dict(list(columns.items())[:1])
        choice.free.update({_entry(subject, name): Vary() for name in taken})
        if held := [f"{name}_slope" for name in taken if f"{name}_slope" in columns.keys() - taken]:
            warn(
                f"The data of {title_of(subject)} do not determine {', '.join(held)}. Such slopes "
                "are held, unless vary is given.",
                ParameterWarning,
            )
        if not staged and _HOLDS.keys() - taken and _HOLDS.keys() <= subject.parameters.keys():
            choice.tied.update(_ties(subject, _first_step(at, taken)))
    if not choice.free:
        raise InputError("These data determine no parameter by themselves. Name some in vary.")
    variables = FreeVariables(subjects, given, choice.free | choice.tied)
    if choice.tied:  # the data may barely see the one direction that is left
        problem = Problem(uncertainties, weights, Loss(), variables, densities)
        curvature = cautious_curvature(problem, problem(variables.start, smooth=True))
    else:
        own = [problem.variables.names.index(name) for name in variables.names]
        curvature = curvature[np.ix_(own, own)]
    usual = variables.usual_changes(variables.start)
    poor = poorly_identified(curvature, usual)
    for subject, link in zip(subjects, variables.links, strict=True):
        for name, output in zip(link.names, link.outputs, strict=True):
            if isinstance(subject, Mixture) and _entry(subject, name) in choice.free:
                column = variables.names.index(list(variables.named)[output])
                if poor[column]:
                    choice.free[_entry(subject, name)] = Vary(
                        prior=POORLY_IDENTIFIED * usual[column]
                    )
    return choice


def _entry(subject: Subject, name: str) -> str:
    return f"{name}_{label(fluids_of(subject))}"


def _candidates(subject: Subject, kinds: set[str], staged: bool) -> list[str]:
    """The parameters that such data are about, the most telling first."""
    model = subject.potential.model
    if not isinstance(subject, Mixture):
        return [name for name, parameter in model.pure.items() if parameter.default is None]
    if not PAPER.keys() <= model.binary.keys():
        return list(model.binary)
    # Heat capacities, critical points and bare densities choose only where they stand alone.
    kinds = kinds.intersection(kinds_with(lambda treatment: treatment.measures)) or kinds
    # Phase equilibria feel xi12 too, so it comes after q12 lest it take that one's place.
    names = [name for name in ("zeta12", "q12", "xi12") if kinds.intersection(PAPER[name])]
    # Phase equilibria over a range of temperature hold the heat of mixing too.
    return names + ["zeta12"] * ("q12" in names and "zeta12" not in names and not staged)


def _first_step(at: Evaluation, columns: dict[str, int]) -> dict[str, float]:
    """Gauss and Newton's estimate of how far the fit will move these parameters."""
    own = list(columns.values())
    step = np.linalg.lstsq(at.curvature[np.ix_(own, own)], -at.gradient[own])[0]
    return dict(zip(columns, step, strict=True))


def _ties(mixture: Subject, step: dict[str, float]) -> dict[str, Vary]:
    """If a property would drift, tie the other parameters so that all of theirs stay."""
    names, top = tuple(_HOLDS | step), gap_top(mixture)
    slopes = np.zeros((len(_HOLDS), len(names)))
    for row, (held, _) in zip(slopes, _HOLDS.values(), strict=True):
        T = top if held == "GE" and WARM_GAP < top < np.inf else ROOM_T
        at = MeasuredStates(*np.array([[T], [ATMOSPHERE], [0.5]]))
        found = EXCESS[held].calculate(TrialModel(mixture, names), at, SolveOptions(splits=False))
        row[:] = found.slopes[0][0]
    if np.isnan(slopes).any():  # it is no liquid there
        return {}
    free = [names.index(name) for name in step]
    tied = [at for at in range(len(names)) if at not in free]
    drift = np.abs(slopes[:, free] @ list(step.values())) / [most for _, most in _HOLDS.values()]
    if (drift[tied] < 1).all():
        return {}
    ratios = -np.linalg.solve(slopes[np.ix_(tied, tied)], slopes[np.ix_(tied, free)]).round(6)
    start, ties = mixture.parameters, {}
    for index, row in zip(tied, ratios, strict=True):
        if not row.any():
            continue
        terms = (
            f"{r:+} * ({name} - {start[name]!r})" for name, r in zip(step, row, strict=True) if r
        )
        ties[_entry(mixture, names[index])] = Vary(
            expr=" ".join([repr(start[names[index]]), *terms])
        )
    return ties
