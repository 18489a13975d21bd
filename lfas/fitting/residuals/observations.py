"""Measured values in one flat table, and the model's value for each.

Missing values are masked here, once: a row exists only for a number that was measured.
"""

from collections import Counter
from typing import NamedTuple

import numpy as np

from lfas.data.points import Points
from lfas.data.schema import ATMOSPHERE
from lfas.data.series import held_variables
from lfas.errors import listed, unknown
from lfas.fitting.residuals.experiments import MeasuredStates, Prediction, SolveOptions
from lfas.fitting.residuals.kinds import (
    EXPERIMENTS,
    NAMES,
    ONE_LIQUID,
    QUANTITIES,
    Experiment,
    is_mixed,
)
from lfas.fitting.residuals.matching import NOBODY, Matched
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.fitting.subjects import fluids_of, molar_mass
from lfas.kernels.kernel import Floats
from lfas.models.contract import GAS_CONSTANT
from lfas.status import OK, UNSOLVED

_RETREATS = (0.03, 0.1, 0.25, 0.5)  # in ln T
_STEEPNESS = 7.0  # −d ln P/d(1/T) of a boiling liquid, in units of its critical temperature
_GASLIKE = 0.3  # a measured PV/RT above this may be a vapour's


class Batch(NamedTuple):
    """One subject's points of one experiment, which are solved together."""

    name: str  # of the experiment, whose functions do not pickle
    points: np.ndarray
    states: MeasuredStates
    may_split: bool
    rows: slice
    picks: tuple[np.ndarray, ...]  # each row's output and state

    @property
    def experiment(self) -> Experiment:
        return EXPERIMENTS[self.name][1]


class Calculated(NamedTuple):
    """The model's value for each of a subject's rows, on the scale of `Observations.target`."""

    values: Floats
    slopes: Floats
    status: np.ndarray
    split: np.ndarray


class Observations:
    """A row for each measured value. A subject's rows lie together.

    `left_out` marks the points that no experiment is for, so that none goes unnoticed.
    """

    def __init__(self, matched: Matched, vle: str = "auto", one_liquid: np.ndarray | None = None):
        self.matched, points = matched, matched.points
        one_liquid = np.zeros(len(matched.owner), bool) if one_liquid is None else one_liquid
        self.is_derived = (points["kind"] == "density") & ~np.isnan(points["VE"])
        self.kind = np.where(self.is_derived, "ve", points["kind"])  # as each point is calculated
        self.isobaric = solved_for_temperature(points, vle)
        self.pressure = np.where(np.isnan(points["P"]), ATMOSPHERE, points["P"])
        self.left_out = ~matched.foreign
        described = points | {"isobaric": self.isobaric, "gaslike": gaslike(matched)}
        present, masks = {"", *self.kind}, {}
        for name, (kind, experiment) in EXPERIMENTS.items():
            if kind in present:
                where = one_liquid if experiment is ONE_LIQUID else self.kind == kind
                # The last entry is for NOBODY's points.
                able = np.array([*map(experiment.possible, matched.subjects), False], bool)
                masks[name] = where & able[matched.owner] & experiment.applies(described)
                self.left_out &= ~masks[name] | (experiment is ONE_LIQUID)

        self.batches: list[list[Batch]] = [[] for _ in matched.subjects]
        self.spans: list[slice] = []
        self.size = self.missing = 0
        columns: list[tuple[np.ndarray, ...]] = [(np.zeros(0, int),) * 4]
        whole = one_liquid | self.is_derived
        for number in range(len(matched.subjects)):
            first, own = self.size, np.flatnonzero(matched.owner == number)
            for name, mask in masks.items():
                for may_split in (True, False):
                    if len(index := own[mask[own] & (whole[own] != may_split)]):
                        columns.append(self._add(number, name, index, may_split))
            self.spans.append(slice(first, self.size))
        self.point, self.quantity, self.measured, self.target = (
            np.concatenate(parts) for parts in zip(*columns, strict=True)
        )
        self.owner = matched.owner[self.point]
        self.is_restraint = self.quantity == NAMES.index("one_liquid")

    def left_out_text(self, but: np.ndarray | bool = False) -> str:
        """Name the points that are `left_out` by their kind and number, or return nothing."""
        points = self.matched.points
        ternary = np.where(points["component3"] != "", " of three components", "")
        kinds = Counter((points["kind"] + ternary)[self.left_out & np.logical_not(but)])
        return listed([f"{count} of the kind {kind}" for kind, count in kinds.items()])

    def labels(self, name: str) -> np.ndarray:
        """A variable or a label of each row's point."""
        return self.matched.points[name][self.point]

    def each(self, field: str) -> np.ndarray:
        """A field of each row's MeasuredQuantity."""
        return np.array([getattr(q, field) for q in QUANTITIES.values()])[self.quantity]

    def _add(
        self, subject: int, name: str, index: np.ndarray, may_split: bool
    ) -> tuple[np.ndarray, ...]:
        """Make a batch, and return its rows' points, quantities, measured values and targets."""
        points, experiment = self.matched.points, EXPERIMENTS[name][1]
        x = points[experiment.composition][index]
        table = np.array([points[q.variable][index] for q in experiment.quantities])
        self.missing += int(np.isnan(table).sum())
        targets = table.copy()
        for quantity, measured, target in zip(experiment.quantities, table, targets, strict=True):
            if quantity.variable == "rho" and not np.isnan(measured).all():
                for fluid in fluids_of(self.matched.subjects[subject]):
                    fluid.known_molar_mass()
            if quantity.mixtures_only:
                measured[~is_mixed(x)] = np.nan
            if quantity.implicit or quantity.relative:
                target[:] = 0.0 if quantity.implicit else np.log(target)
        output, state = picks = np.nonzero(~np.isnan(table))
        rows = slice(self.size, self.size + len(state))
        states = MeasuredStates(points["T"][index], self.pressure[index], x)
        self.batches[subject].append(Batch(name, index, states, may_split, rows, picks))
        self.size = rows.stop
        codes = np.array([NAMES.index(quantity.name) for quantity in experiment.quantities])
        return index[state], codes[output], table[picks], targets[picks]

    def calculate(self, subject: int, trial: TrialModel, smooth: bool, starts: dict) -> Calculated:
        """Solve a subject's points, from the earlier answers in `starts`, which it renews.

        If `smooth`, no liquid splits, and a point without an answer gets a stand-in.
        """
        empty = np.zeros(0), np.zeros((0, len(trial.names))), np.zeros(0, int), np.zeros(0, bool)
        parts = [Calculated(*empty)]
        for batch in self.batches[subject]:
            options = SolveOptions(batch.may_split and not smooth, thorough=not smooth)
            key = batch.name, batch.rows.start
            options = options._replace(start=starts.get(key, options.start))
            with np.errstate(all="ignore"):
                found = batch.experiment.calculate(trial, batch.states, options)
                starts[key] = found.phases
                parts.append(
                    picked(batch, _with_stand_ins(batch, trial, found) if smooth else found)
                )
        return Calculated(*map(np.concatenate, zip(*parts, strict=True)))


def picked(batch: Batch, found: Prediction) -> Calculated:
    """Return those of a prediction's values that were measured."""
    state = batch.picks[1]
    values, slopes = np.array(found.values)[batch.picks], np.array(found.slopes)[batch.picks]
    lost = ~np.isfinite(values + slopes.sum(axis=1))
    status = np.where(lost & (found.status[state] == OK), UNSOLVED, found.status[state])
    values[lost], slopes[lost] = np.nan, 0.0
    split = np.broadcast_to(found.split, found.status.shape)[state]
    return Calculated(values, slopes, status, split)


def _with_stand_ins(batch: Batch, trial: TrialModel, found: Prediction) -> Prediction:
    """Give a point without an answer that of a state further from the critical region.

    Its residual draws the parameters to where the measured state has an answer again.
    """
    values, slopes = np.array(found.values), np.array(found.slopes)
    solved_for = batch.experiment.quantities[0].variable
    for retreat in _RETREATS:
        if not (lost := np.isnan(values[0])).any():
            break
        at, cooling, fall = batch.states.only(lost), np.exp(-retreat), _STEEPNESS * retreat
        at = (
            at._replace(P=at.P / np.exp(fall))
            if solved_for == "T"
            else at._replace(T=at.T * cooling)
        )
        nearby = batch.experiment.calculate(trial, at, SolveOptions(splits=False, thorough=False))
        values[:, lost], slopes[:, lost] = nearby.values, nearby.slopes
        if solved_for == "T":
            values[0, lost], slopes[0, lost] = values[0, lost] / cooling, slopes[0, lost] / cooling
        elif solved_for == "P":
            values[0, lost] += fall
    status = np.where(np.isnan(values[0]), found.status, OK)
    return found._replace(values=list(values), slopes=list(slopes), status=status)


def gaslike(matched: Matched) -> np.ndarray:
    """Which points are densities so low that they may be a vapour's."""
    points, found = matched.points, np.zeros(len(matched.owner), bool)
    densities = (points["kind"] == "density") & (matched.owner != NOBODY)
    for number in np.unique(matched.owner[densities]):
        own = densities & (matched.owner == number)
        volume = molar_mass(matched.subjects[number], points["x1"][own]) / points["rho"][own]
        P = np.nan_to_num(points["P"][own], nan=ATMOSPHERE)
        found[own] = P * volume > _GASLIKE * GAS_CONSTANT * points["T"][own]
    return found


def solved_for_temperature(points: Points, vle: str) -> np.ndarray:
    if vle not in ("auto", "P", "T"):
        raise unknown("way to compare VLE", vle, ["auto", "P", "T"])
    is_vle = points["kind"] == "vle"
    if vle == "auto" and is_vle.any() and np.ptp(points["T"][is_vle]):
        return held_variables(points) == "P"
    return is_vle & (vle == "T")
