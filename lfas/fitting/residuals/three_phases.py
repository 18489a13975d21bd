"""Experiments with a solid or with three fluid phases, in the manner of `experiments`."""

from collections.abc import Callable
from math import log
from typing import Any

import numpy as np
from scipy.special import expit

from lfas import status as codes
from lfas.equilibria.binary.projection import end_points
from lfas.equilibria.binary.sle import Freezing
from lfas.equilibria.binary.vlle_line import three_phase_lines
from lfas.equilibria.freezing import settled_liquid
from lfas.errors import InputError
from lfas.fitting.residuals.experiments import (
    MeasuredStates,
    Prediction,
    SolveOptions,
    by_differences,
)
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.fitting.subjects import Subject
from lfas.interface.readout.solids import Liquidus
from lfas.numerics.phases import LN_T, Phases

_NUDGE = 1e-3  # K


def has_solids(subject: Subject) -> bool:
    try:
        return bool(Liquidus(subject._solids()).every)
    except InputError:
        return False


def _solved(trial: TrialModel, method: Callable[..., Any], *given: Any) -> tuple[Any, Any]:
    return Liquidus(trial.subject._solids()).solver(method)(*given)


def _supersaturation(trial: TrialModel, at: MeasuredStates) -> tuple:
    """Of the solid that is nearest to forming."""
    state, solids = settled_liquid(trial.system, *at), Liquidus(trial.subject._solids()).every
    each = [
        np.where(own.solid.hottest(at.P) + 1 > at.T, own.supersaturation(state), np.nan)
        for own in solids
    ]
    return np.fmax.reduce(each), None


def freezing_point(trial: TrialModel, at: MeasuredStates, options: SolveOptions) -> Prediction:
    """T at the measured P and x1. It follows the parameters so that the liquid stays saturated."""
    state, status = _solved(trial, Freezing.temperature, at.P, at.x)
    at = at._replace(T=np.exp(state.t))
    here = by_differences(_supersaturation)(trial, at, options)
    colder = _supersaturation(trial, at._replace(T=at.T - _NUDGE))[0]
    slopes = here.slopes[0] * (_NUDGE / (colder - here.values[0]))[:, None]
    return Prediction([at.T], [slopes], status, ~np.isnan(state.ub))


@by_differences
def boiling_solution_of(trial: TrialModel, at: MeasuredStates) -> tuple:
    """T, ln P and y1 at which a liquid of the measured x1 freezes and boils."""
    state, status = _solved(trial, Freezing.boiling_at_composition, at.x)
    return np.exp(state.t), state.p, expit(state.sb), status


@by_differences
def boiling_solution_at(trial: TrialModel, at: MeasuredStates) -> tuple:
    """ln P, y1 and x1 of the saturated liquid that boils at the measured T."""
    state, status = _solved(trial, Freezing.boiling_at_temperature, at.T)
    return state.p, expit(state.sb), expit(state.sa), status


@by_differences
def two_liquids_boiling(trial: TrialModel, at: MeasuredStates) -> tuple:
    """ln P, and the x1 of both liquids and of their vapour, at the measured T."""
    lines = three_phase_lines(trial.system)  # one tracing serves all the points

    def nearest(t: float, p: float) -> list[float]:
        found = [point for line in lines for point in line.crossings(LN_T, t) if not point.failed]
        point = min(found, key=lambda point: abs(point.p - p), default=Phases())
        vapor, *liquids = sorted((point.a, point.b, point.c))
        return [point.p, *expit([*sorted(liquid.s for liquid in liquids), vapor.s])]

    table = np.array(list(map(nearest, np.log(at.T).tolist(), np.log(at.P).tolist()))).T
    return *table, codes.unless_nan(table[0], codes.NO_THREE_PHASES)


@by_differences
def critical_end_point(trial: TrialModel, at: MeasuredStates) -> tuple:
    """T and ln P. The model's end points and the measured ones are paired off by rising T.

    If their numbers differ, each measured point takes the nearest.
    """
    ends = [end.state for end in end_points(trial.system, None, 0.8 * at.T.min())]
    if len(ends) == len(at.T) and _are_distinct(at.T):
        found = [ends[rank] for rank in np.argsort(np.argsort(at.T))]
    else:
        found = [min(ends, key=lambda end: abs(end.t - log(T)), default=Phases()) for T in at.T]
    p, t = np.array(found)[:, :2].T
    return np.exp(t), p, codes.unless_nan(t, codes.NO_THREE_PHASES)


def _are_distinct(T: np.ndarray) -> bool:
    """Points within half a kelvin are taken for repeats of one."""
    return bool((np.diff(np.sort(T)) > 0.5).all())
