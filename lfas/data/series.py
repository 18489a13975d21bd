"""Isotherms, isobars and isopleths: when two measured conditions count as the same."""

import numpy as np
from numpy.typing import ArrayLike

from lfas.data.points import Points, count, groups
from lfas.data.schema import COMPONENTS

SAME_T = 0.06  # K: a thermostat drifts, and 298.15 is written as 298.1 or 298.2
SAME_LN_P = 0.0035  # a manostat drifts, and 101.325 kPa is written as 101
SAME_LIQUID_P = 4e5  # Pa: away from its vapour, a liquid hardly feels a few bar
SAME_X = 1e-6  # one filling of a cell

SHORTEST_SERIES = 3  # points
_GRID_SHARE = 0.8  # of the points of equal composition: if so many share a T or P, it is a grid


def _scaled(name: str, values: ArrayLike, liquid: bool = False) -> np.ndarray:
    """Return T, P or a mole fraction in units of its tolerance."""
    values = np.asarray(values, dtype=float)
    if name == "P":
        return values / SAME_LIQUID_P if liquid else np.log(values) / SAME_LN_P
    return values / (SAME_T if name == "T" else SAME_X)


def same(name: str, first: ArrayLike, second: ArrayLike, liquid: bool = False) -> np.ndarray:
    """Tell whether values of "T", "P" or "x1" agree. `liquid` says that there is no vapour."""
    return np.abs(_scaled(name, first, liquid) - _scaled(name, second, liquid)) <= 1


def series_of(name: str, values: ArrayLike, liquid: bool = False) -> list[np.ndarray]:
    """Return the index of each series at the `same` value, from the lowest. NaN is in none."""
    scaled = _scaled(name, values, liquid)
    order = np.argsort(scaled, kind="stable")[: np.count_nonzero(~np.isnan(scaled))]
    ordered, found, start = scaled[order], [], 0
    while start < len(order):
        # A series is no wider than the tolerance about its middle, so a slow ramp is not one.
        end = int(ordered.searchsorted(ordered[start] + 2, "right"))
        gaps = np.flatnonzero(np.diff(ordered[start:end]) > 1)
        end = start + int(gaps[0]) + 1 if len(gaps) else end
        found.append(np.sort(order[start:end]))
        start = end
    return found


def held_variables(points: Points) -> np.ndarray:
    """Return for each VLE point what its series keeps constant: "T", "P" or "x1"."""
    held = np.full(count(points), "", dtype="U2")
    x = np.where(np.isnan(points["x1"]), points["y1"], points["x1"])
    for (kind, *_), index in groups(points, "kind", *COMPONENTS, "source"):
        if kind == "vle":
            at_T, at_P = (_neighbours(name, points[name][index]) for name in ("T", "P"))
            is_isobar = (at_P > at_T) & (at_P >= min(SHORTEST_SERIES, len(index)))
            held[index] = np.where(is_isobar, "P", "T")
            # Isopleths share a T or a P by chance; in a grid of isotherms or isobars, all do.
            at_x = _neighbours("x1", x[index]) >= SHORTEST_SERIES
            if (np.maximum(at_P, at_T)[at_x] >= SHORTEST_SERIES).sum() < _GRID_SHARE * at_x.sum():
                held[index[at_x]] = "x1"
    return held


def lie_in_series(points: Points) -> bool:
    """Tell whether most points lie on isotherms, isobars or isopleths, and so not on one line."""
    shared = (_neighbours(name, points[name]) for name in ("T", "P", "x1") if name in points)
    return any((counts >= SHORTEST_SERIES).mean() > 0.5 for counts in shared)


def _neighbours(name: str, values: np.ndarray) -> np.ndarray:
    """Return for each value how many are the `same`."""
    scaled = _scaled(name, values)
    ordered = np.sort(scaled)
    counts = ordered.searchsorted(scaled + 1, "right") - ordered.searchsorted(scaled - 1)
    return np.where(np.isnan(scaled), 0, counts)
