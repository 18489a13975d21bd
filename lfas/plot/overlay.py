"""Which measured points belong on a diagram."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from lfas.data import isobaric, select_system
from lfas.data.schema import ATMOSPHERE
from lfas.plot.series import values_in

SAME_T = 0.11  # K
SAME_LN_P = 0.005
SAME_LIQUID_P = 2e6  # Pa; flow calorimeters work this far above the atmosphere
SAME_FRACTION = 0.005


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
    if kind == "isopleth":
        z1 = values_in(diagram, "z1")
        return points.isel(
            point=near(points["x1"].values, z1, SAME_FRACTION)
            | near(points["y1"].values, z1, SAME_FRACTION)
        )
    pressures, with_vapor = values_in(diagram, "P"), points["kind"].values == "vle"
    at_T = near(T, values_in(diagram, "T"), SAME_T)
    at_P = np.where(
        with_vapor,
        near(np.log(P), np.log(pressures), SAME_LN_P),
        near(P, pressures, SAME_LIQUID_P),
    )
    keep = {"pxy": at_T, "txy": at_P, "lle_diagram": at_P, "excess": at_T & at_P}[kind]
    return points.isel(point=keep)


KINDS = {
    "pxy": ("vle",),
    "txy": ("vle", "lle"),
    "lle_diagram": ("lle",),
    "isopleth": ("vle",),
    "excess": ("he", "ve"),
}


def measured_series(points: xr.Dataset, name: str) -> list[float]:
    """Return the temperatures ("T") or pressures ("P") at which three or more points lie."""
    along_isobar = isobaric(points)
    values = np.sort(points[name].values[along_isobar if name == "P" else ~along_isobar])
    steps = np.diff(np.log(values)) > SAME_LN_P if name == "P" else np.diff(values) > SAME_T
    groups = np.split(values, np.flatnonzero(steps) + 1)
    return [float(group[len(group) // 2]) for group in groups if len(group) >= 3]
