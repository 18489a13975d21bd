"""Which measured points belong on a diagram."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from lfas.data import isobaric, select_system
from lfas.data.schema import ATMOSPHERE
from lfas.data.series import SAME_LN_P, SAME_T, SHORTEST_SERIES, series_of
from lfas.plot.series import values_in

# A diagram shows points that lie further from its conditions than those of one series do.
_NEAR_T, _NEAR_LN_P = 2 * SAME_T, 2 * SAME_LN_P
_NEAR_LIQUID_P = 2e6  # Pa; flow calorimeters work this far above the atmosphere
_NEAR_FREEZING_P = 3e5  # Pa, which moves a freezing point by less than 0.1 K
NEAR_FRACTION = 0.005


def of_system(data: xr.Dataset, diagram: xr.Dataset, kinds: Sequence[str]) -> xr.Dataset:
    """Return the points of the diagram's system, with its components in the diagram's order."""
    own = select_system(data, diagram.attrs["component1"], diagram.attrs["component2"])
    return own.isel(point=np.isin(own["kind"].values, kinds))


def near(values: np.ndarray, targets: np.ndarray, within: float) -> np.ndarray:
    return (np.abs(values[:, None] - targets) <= within).any(axis=1)


def measured_on(data: xr.Dataset, diagram: xr.Dataset) -> xr.Dataset:
    """Return the points that were measured at the conditions of a diagram."""
    kind = diagram.attrs["diagram"]
    points = of_system(data, diagram, KINDS[kind])
    T, P = points["T"].values, points["P"].fillna(ATMOSPHERE).values
    if kind == "critical_line":
        return points
    if kind == "isopleth":
        z1 = values_in(diagram, "z1")
        return points.isel(
            point=near(points["x1"].values, z1, NEAR_FRACTION)
            | near(points["y1"].values, z1, NEAR_FRACTION)
        )
    pressures, with_vapor = values_in(diagram, "P"), np.isin(points["kind"].values, KINDS["pxy"])
    at_T = near(T, values_in(diagram, "T"), _NEAR_T)
    at_P = np.where(
        with_vapor,
        near(np.log(P), np.log(pressures), _NEAR_LN_P),
        near(P, pressures, _NEAR_FREEZING_P if kind == "sle_diagram" else _NEAR_LIQUID_P),
    )
    keep = {"pxy": at_T, "excess": at_T & at_P}.get(kind, at_P)
    return points.isel(point=keep)


KINDS = {
    "pxy": ("vle", "azeotrope", "critical"),
    "txy": ("vle", "lle", "azeotrope", "critical"),
    "lle_diagram": ("lle",),
    "sle_diagram": ("sle", "lle"),
    "isopleth": ("vle",),
    "critical_line": ("critical",),
    "excess": ("he", "ve"),
}


def measured_series(points: xr.Dataset, name: str) -> list[float]:
    """Return the temperatures ("T") or pressures ("P") at which three or more points lie."""
    along_isobar = isobaric(points)
    values = np.sort(points[name].values[along_isobar if name == "P" else ~along_isobar])
    series = series_of(name, values)
    return [
        float(values[index[len(index) // 2]]) for index in series if len(index) >= SHORTEST_SERIES
    ]
