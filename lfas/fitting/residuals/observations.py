"""Measured values in one flat table, and the model's value for each.

Missing values are masked here, once: a row exists only for a number that was measured.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lfas.data.dataset import isobaric
from lfas.data.schema import ATMOSPHERE, Points, to_dataset
from lfas.errors import unknown
from lfas.fitting.residuals.experiments import EXPERIMENTS, Manner, Prediction, States, from_nearby
from lfas.fitting.residuals.kinds import NAMES, QUANTITIES
from lfas.fitting.residuals.sensitivities import Trial
from lfas.fitting.subjects import Matched, Subject, fluids_of
from lfas.kernels.kernel import Floats
from lfas.models.contract import GAS_CONSTANT
from lfas.status import OK, UNSOLVED

_RETREATS = (0.03, 0.1, 0.25, 0.5)  # in ln T
_GASLIKE = 0.3  # a measured PV/RT above this may be a vapour's


class Block(NamedTuple):
    """One subject's points of one experiment, which are solved together."""

    experiment: str
    quantities: tuple[str, ...]
    points: np.ndarray
    states: States
    composition: str  # the variable that is the states' x
    may_split: bool
    rows: slice
    picks: tuple[np.ndarray, np.ndarray]  # each row's output and state


class Calculated(NamedTuple):
    """The model's value for each of a subject's rows, on the scale of `Observations.target`."""

    values: Floats
    slopes: Floats
    status: np.ndarray
    split: np.ndarray


class Observations:
    """A row for each measured value. A subject's rows lie together."""

    def __init__(self, matched: Matched, vle: str = "auto", one_liquid: np.ndarray | None = None):
        self.matched, points = matched, matched.points
        self.blocks: list[list[Block]] = [[] for _ in matched.subjects]
        self.spans: list[slice] = []
        self._one_liquid = np.zeros(len(matched.owner), bool) if one_liquid is None else one_liquid
        self.is_derived = (points["kind"] == "density") & ~np.isnan(points["VE"])
        self.isobaric = _solved_for_temperature(points, vle)
        self.pressure = np.where(np.isnan(points["P"]), ATMOSPHERE, points["P"])
        self._columns: list[tuple[np.ndarray, ...]] = [(np.zeros(0, int),) * 4]
        self.size = self.missing = 0
        for number, subject in enumerate(matched.subjects):
            first, own = self.size, np.flatnonzero(matched.owner == number)
            for experiment, index, composition, quantities in self._experiments(subject, own):
                for may_split in (True, False):
                    part = index[(self._one_liquid | self.is_derived)[index] != may_split]
                    self._add(number, experiment, part, composition, quantities, may_split)
            self.spans.append(slice(first, self.size))
        columns = map(np.concatenate, zip(*self._columns, strict=True))
        self.point, self.quantity, self.measured, self.target = columns
        self.is_restraint = self.quantity == NAMES.index("one_liquid")
        del self._columns

    def labels(self, name: str) -> np.ndarray:
        """A variable or a label of each row's point."""
        return self.matched.points[name][self.point]

    def _experiments(
        self, subject: Subject, own: np.ndarray
    ) -> Iterator[tuple[str, np.ndarray, str, tuple[str, ...]]]:
        """Yield each experiment with its points, its composition and its measured outputs."""
        points = self.matched.points
        kind, x, at_P = points["kind"][own], points["x1"][own], self.isobaric[own]
        kind = np.where(self.is_derived[own], "ve", kind)
        bubble, dew = (kind == "vle") & ~np.isnan(x), (kind == "vle") & np.isnan(x)
        yield "bubble pressure", own[bubble & ~at_P], "x1", ("P", "y1")
        yield "bubble temperature", own[bubble & at_P], "x1", ("T", "y1")
        yield "dew pressure", own[dew & ~at_P], "y1", ("P",)
        yield "dew temperature", own[dew & at_P], "y1", ("T",)
        yield "excess enthalpy", own[kind == "he"], "x1", ("HE",)
        yield "excess volume", own[kind == "ve"], "x1", ("VE",)
        yield "limiting activity", own[kind == "gamma_inf"], "x1", ("gamma1_inf", "gamma2_inf")
        yield "limiting volume", own[kind == "volume_inf"], "x1", ("V1E_inf", "V2E_inf")
        yield "saturation", own[kind == "saturation"], "x1", ("P_sat", "rho_sat")
        if len(index := own[kind == "density"]):
            volume = molar_mass(subject, points["x1"][index]) / points["rho"][index]
            thin = self.pressure[index] * volume > _GASLIKE * GAS_CONSTANT * points["T"][index]
            yield "liquid density", index[~thin], "x1", ("rho",)
            yield "fluid density", index[thin], "x1", ("rho",)
        for name in ("x1_I", "x1_II"):
            yield "margin", own[_is_mixed(points[name][own])], name, (name,)
        yield "shortfall", own[self._one_liquid[own] & _is_mixed(x)], "x1", ("one_liquid",)

    def _add(
        self,
        subject: int,
        experiment: str,
        index: np.ndarray,
        composition: str,
        quantities: tuple[str, ...],
        may_split: bool,
    ) -> None:
        if not len(index):
            return
        points = self.matched.points
        states = States(points["T"][index], self.pressure[index], points[composition][index])
        table = np.array([points[QUANTITIES[name].variable][index] for name in quantities])
        targets = table.copy()
        for name, target in zip(quantities, targets, strict=True):
            if QUANTITIES[name].variable == "rho" and not np.isnan(target).all():
                target /= molar_mass(self.matched.subjects[subject], states.x)
            if QUANTITIES[name].relative:
                np.log(target, out=target)
            elif experiment in ("margin", "shortfall"):
                target[:] = 0.0
            elif name in ("y1", "HE", "VE"):  # a pure end tells nothing: every model agrees with it
                table[quantities.index(name), ~_is_mixed(states.x)] = np.nan
        self.missing += int(np.isnan(targets).sum())
        output, state = picks = np.nonzero(~np.isnan(table))
        rows = slice(self.size, self.size + len(state))
        codes = np.array([NAMES.index(name) for name in quantities])[output]
        self._columns.append((index[state], codes, table[picks], targets[picks]))
        block = Block(
            experiment, quantities, index, states, composition, may_split, rows, (output, state)
        )
        self.blocks[subject].append(block)
        self.size = rows.stop

    def calculate(
        self, subject: int, trial: Trial, smooth: bool = False, starts: dict | None = None
    ) -> Calculated:
        """Solve a subject's points, from the earlier answers in `starts`, which it renews.

        If `smooth`, no liquid splits, and a point without an answer gets a stand-in.
        """
        starts = {} if starts is None else starts
        empty = np.zeros(0), np.zeros((0, len(trial.names))), np.zeros(0, int), np.zeros(0, bool)
        parts = [Calculated(*empty)]
        for block in self.blocks[subject]:
            manner = Manner(block.may_split and not smooth, not smooth)
            manner = manner._replace(start=starts.get(block.rows.start, manner.start))
            with np.errstate(all="ignore"):
                found = EXPERIMENTS[block.experiment](trial, block.states, manner)
                starts[block.rows.start] = found.phases
                parts.append(
                    picked(block, _with_stand_ins(block, trial, found) if smooth else found)
                )
        return Calculated(*map(np.concatenate, zip(*parts, strict=True)))


def picked(block: Block, found: Prediction) -> Calculated:
    """Return those of a prediction's values that were measured."""
    state = block.picks[1]
    values, slopes = np.array(found.values)[block.picks], np.array(found.slopes)[block.picks]
    lost = ~np.isfinite(values + slopes.sum(axis=1))
    status = np.where(lost & (found.status[state] == OK), UNSOLVED, found.status[state])
    values[lost], slopes[lost] = np.nan, 0.0
    split = np.broadcast_to(found.split, found.status.shape)[state]
    return Calculated(values, slopes, status, split)


def _with_stand_ins(block: Block, trial: Trial, found: Prediction) -> Prediction:
    values, slopes = np.array(found.values), np.array(found.slopes)
    for retreat in _RETREATS:
        if (lost := np.isnan(values[0])).any():
            states = States(*(column[lost] for column in block.states))
            nearby = from_nearby(block.experiment, trial, states, retreat)
            values[:, lost], slopes[:, lost] = nearby.values, nearby.slopes
    status = np.where(np.isnan(values[0]), found.status, OK)
    return found._replace(values=list(values), slopes=list(slopes), status=status)


def _is_mixed(x: Floats) -> np.ndarray:
    return (x > 0) & (x < 1)


def molar_mass(subject: Subject, x: Floats, needed: bool = True) -> Floats:
    masses = [f.known_molar_mass() if needed else f.molar_mass for f in fluids_of(subject)]
    return x * masses[0] + (1 - x) * masses[-1]


def _solved_for_temperature(points: Points, vle: str) -> np.ndarray:
    if vle not in ("auto", "P", "T"):
        raise unknown("way to compare VLE", vle, ["auto", "P", "T"])
    temperatures = points["T"][points["kind"] == "vle"]
    if vle == "auto" and len(temperatures) and np.ptp(temperatures):
        return isobaric(to_dataset(points))
    return np.full(len(points["T"]), vle == "T")
