"""What a fit did to the rest of the model: to the gap, the azeotrope and the excess properties.

Every fit pays for this survey, so it takes a coarse grid and no tracing. It finds the top of a gap
to about a kelvin.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit, logit

from lfas.data.schema import ATMOSPHERE
from lfas.fitting.residuals import experiments
from lfas.fitting.residuals.experiments import Calculate, MeasuredStates, SolveOptions
from lfas.fitting.residuals.sensitivities import TrialModel
from lfas.fitting.subjects import Subject
from lfas.units import Unit, customary

ROOM_T = 298.15  # K
WARM_GAP = 273.15  # K: users will meet a gap that reaches above this
_GAP_SHIFT, _AZEOTROPE_SHIFT = 4.0, 0.05  # K and mole fraction: less is not worth telling
_T = np.arange(150.0, 530.0, 25.0)
_FINE_T = 5.0  # K
_SUPERHEATED = 50.0  # K: so near the limit of its superheating, a liquid may split for that alone
_S = np.linspace(-4.5, 4.5, 19)  # ln(x1/x2)
_NEARLY_SPLIT, _BESIDE = 0.02, np.linspace(-0.3, 0.3, 7)  # a curvature; changes of that s
_X = np.array([0.1, 0.3, 0.5, 0.7, 0.9])


class ExcessProperty(NamedTuple):
    name: str
    calculate: Calculate
    unit: Unit
    shift: float  # in that unit: less is not worth telling


EXCESS = {
    "GE": ExcessProperty("Gibbs energy", experiments.excess_gibbs_energy, customary("J/mol"), 50.0),
    "HE": ExcessProperty("enthalpy", experiments.excess_enthalpy, customary("J/mol"), 100.0),
    "VE": ExcessProperty("volume", experiments.excess_volume, customary("m3/mol"), 0.15),
}


class Change(NamedTuple):
    what: str  # as in `Treatment.measures`
    text: str
    is_cold: bool = False  # a gap far below room temperature, before and after


def changes(before: Subject, after: Subject, T: float, measured: set[str]) -> Iterator[Change]:
    """Yield each large change, but none of a `measured` excess property. Azeotropes are at T."""
    if after == before:
        return
    tops = gap_top(before), gap_top(after)
    if tops[0] != tops[1] and abs(tops[0] - tops[1]) > _GAP_SHIFT:
        old, new = (f"{top:.0f} K" if top < np.inf else "boiling" for top in tops)
        text = f"The top of the miscibility gap moved from {old} to {new}."
        if tops[0] == _T[0]:
            text = f"A miscibility gap appeared, up to {new}."
        elif tops[1] == _T[0]:
            text = f"The miscibility gap, which reached up to {old}, vanished."
        yield Change("gap", text, max(tops) < WARM_GAP)

    old_x, new_x = _azeotrope(before, T), _azeotrope(after, T)
    if np.isnan(old_x) == np.isnan(new_x):
        shift, text = abs(new_x - old_x), f"moved from x1 = {old_x:.2f} to {new_x:.2f}"
    else:
        x = np.fmax(old_x, new_x)
        shift = min(x, 1 - x)
        text = f"{'appeared at' if np.isnan(old_x) else 'vanished from'} x1 = {x:.2f}"
    if shift > _AZEOTROPE_SHIFT:
        yield Change("azeotrope", f"An azeotrope {text}, at {T:.0f} K.")

    for key, excess in EXCESS.items():
        if key not in measured:
            first, second = (
                _excess(subject, key) / excess.unit.size for subject in (before, after)
            )
            at = np.nan_to_num(np.abs(second - first)).argmax()
            if abs(second[at] - first[at]) > excess.shift:
                digits = 0 if excess.shift >= 1 else 2
                values = (
                    f"from {first[at]:.{digits}f} to {second[at]:.{digits}f} {excess.unit.raised}"
                )
                state = f"at {ROOM_T:.0f} K and x1 = {_X[at]}"
                yield Change(key, f"The excess {excess.name} moved {values}, {state}.")


def _curvature(mixture: Subject, T: np.ndarray, s: np.ndarray) -> np.ndarray:
    """Of the liquid's G in composition, at 1 atm."""
    T, s = np.broadcast_arrays(T, s)
    at = MeasuredStates(T.ravel(), np.full(T.size, ATMOSPHERE), expit(s.ravel()))
    return experiments.liquid_curvature(TrialModel(mixture), at).reshape(T.shape)


@lru_cache(maxsize=8)
def gap_top(mixture: Subject) -> float:
    """The top of the liquid's spinodal at 1 atm, which is its upper critical solution temperature.

    Without a gap it is the coldest T of the grid, and infinity if the gap lasts as the liquid does.
    """
    table = _curvature(mixture, _T[:, None], _S)
    table = table[: np.cumprod(np.isfinite(table).all(axis=1)).sum()]
    if not len(table):
        return float(_T[0])
    rows, middle = np.arange(len(table)), table.argmin(axis=1).clip(1, len(_S) - 2)
    left, centre, right = (table[rows, middle + shift] for shift in (-1, 0, 1))
    bend = np.maximum(left - 2 * centre + right, np.abs(right - left) / 2 + 1e-12)
    s = _S[middle] - (_S[1] - _S[0]) * (right - left) / (2 * bend)  # of the parabola's vertex
    T = np.arange(_T[0], _T[rows[-1]] + 1, _FINE_T)
    s = np.interp(T, _T[rows], s)
    least = _curvature(mixture, T, s)
    if (close := (least >= 0) & (least < _NEARLY_SPLIT)).any():  # a narrow gap may lie beside
        beside = _curvature(mixture, T[close, None], s[close, None] + _BESIDE)
        least[close] = beside.min(axis=1)
    if not len(split := np.flatnonzero((least < 0) & (T[-1] - _SUPERHEATED >= T))):
        return float(_T[0])
    if not (closed := least[split[-1] :] >= 0).any():
        return np.inf
    last = split[-1] + closed.argmax() - 1
    return float(np.interp(0, least[last : last + 2], T[last : last + 2]))


@lru_cache(maxsize=8)
def _azeotrope(mixture: Subject, T: float) -> float:
    """The x1 at which the bubble point's y1 − x1 first changes its sign, or NaN."""
    s = _S[1::2]
    at = MeasuredStates(np.full(len(s), T), np.full(len(s), np.nan), expit(s))
    with np.errstate(all="ignore"):
        y1 = experiments.boundary(TrialModel(mixture), at, SolveOptions(thorough=False)).values[1]
        volatility = logit(y1) - s
    for index in np.flatnonzero(volatility[:-1] * volatility[1:] < 0):
        low, high = volatility[index : index + 2]
        return float(expit(s[index] + (s[index + 1] - s[index]) * low / (low - high)))
    return np.nan


@lru_cache(maxsize=16)
def _excess(mixture: Subject, key: str) -> np.ndarray:
    at = MeasuredStates(np.full(len(_X), ROOM_T), np.full(len(_X), ATMOSPHERE), _X)
    return EXCESS[key].calculate(TrialModel(mixture), at, SolveOptions(splits=False)).values[0]
