"""Excess volumes from densities."""

from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from lfas.data.components import molar_masses
from lfas.data.dataset import as_dataset
from lfas.data.points import Points, take, to_dataset, to_points
from lfas.data.schema import ATMOSPHERE, COMPONENTS

_SERIES = ["source", *COMPONENTS, "T", "P"]
# Where to look for a pure liquid. A series' own end point shares its sample and its calibration.
_OWN_SERIES, _OWN_SOURCE, _ANY_SOURCE = _SERIES, ["source", "T", "P"], ["T", "P"]
_T_STEP = 0.01  # K: a thermostat wavers so, and a liquid's volume by about 0.002 cm³/mol
_PRESSURE_STEP = 5e4  # Pa: it changes a liquid's volume by less than 0.01 cm³/mol


class ExcessVolumes(NamedTuple):
    """For each point, in SI units. They mean something for the densities of mixtures alone."""

    VE: np.ndarray  # a pure liquid that is lacking counts as having no volume
    u_VE: np.ndarray
    volume: np.ndarray  # the mixture's
    lacks: np.ndarray  # a column for each pure liquid
    borrowed: np.ndarray  # whether a pure liquid is another source's
    series: np.ndarray  # one number for all points of a source and system at one T and P


def excess_volumes_from_densities(data: xr.Dataset, keep_densities: bool = False) -> xr.Dataset:
    """Replace the densities of mixtures by excess volumes, where that is possible.

    It takes known molar masses, and the densities of all the pure liquids from the same source at
    the same T and P. A density whose source also gives V^E at that state is dropped, so no
    measurement appears twice. All other points stay, those of the pure liquids too.

    Parameters
    ----------
    data : xarray.Dataset
        Measurements, as `read_data` returns them.
    keep_densities : bool
        For a paper's table: each density stays, with its V^E at the same point. That is zero for
        a pure liquid, and the source's own value where it gives one.

    Returns
    -------
    xarray.Dataset
        With `VE` in m³/mol. Where a density states its uncertainty, `u_VE` carries that, the pure
        liquids' and that of the composition, as if they were independent. An error of
        calibration cancels in V^E, so this is an upper limit.

    Examples
    --------
    >>> table = pd.DataFrame({"T/K": 298.15, "x1": [0, 0.5, 1], "rho/(kg/m3)": [680, 706, 785]})
    >>> data = lfas.read_data(table, components=("ethanol", "heptane"))
    >>> round(1e6 * excess_volumes_from_densities(data)["VE"].max().item(), 2)
    0.57
    """
    points = to_points(as_dataset(data))
    masses = np.column_stack([molar_masses(points[name]) for name in COMPONENTS])
    found, keep = excess_volumes(points, masses), ~restated_densities(points)
    derived = _of_mixtures(points) & ~found.lacks.any(axis=1) & ~np.isnan(found.VE)
    points["VE"][derived], points["u_VE"][derived] = found.VE[derived], found.u_VE[derived]
    if keep_densities:
        return to_dataset(_beside_densities(points, derived, found.series))
    points["kind"][derived] = "ve"
    points["rho"][derived] = points["u_rho"][derived] = np.nan
    return to_dataset(take(points, keep))


def _beside_densities(points: Points, derived: np.ndarray, series: np.ndarray) -> Points:
    """Give the pure ends their zero, and move each stated V^E to the density at its state."""
    densities, stated = points["kind"] == "density", points["kind"] == "ve"
    points["VE"][densities & ~_of_mixtures(points) & np.isin(series, series[derived])] = 0.0
    states = list(zip(series, *_fractions(points).round(12).T, strict=True))
    given = {states[at]: at for at in np.flatnonzero(stated)}
    keep = np.ones(len(series), bool)
    for at in np.flatnonzero(densities):
        if (twin := given.pop(states[at], None)) is not None:
            points["VE"][at], points["u_VE"][at] = points["VE"][twin], points["u_VE"][twin]
            keep[twin] = False
    return take(points, keep)


def excess_volumes(points: Points, masses: np.ndarray, borrow: bool = False) -> ExcessVolumes:
    """Derive V^E. `masses` has a column for each of two or three components.

    `borrow` admits other sources' pure liquids.
    """
    states, rho, fractions = _states(points), points["rho"], _fractions(points)
    names = np.choose(fractions.argmax(axis=1), [points[name] for name in COMPONENTS])
    ends = states.assign(pure=names)[(points["kind"] == "density") & (fractions == 1).any(axis=1)]
    near = pd.concat(ends.assign(T=(ends["T"] + step).round(2)) for step in (-_T_STEP, _T_STEP))
    places = [(key, liquids) for liquids in (ends, near) for key in (_OWN_SERIES, _OWN_SOURCE)]
    places.append((_ANY_SOURCE, ends))
    pure, borrowed = np.full((*masses.shape, 2), np.nan), np.zeros(len(rho), bool)
    for at, component in enumerate(COMPONENTS[: masses.shape[1]]):
        asked = states[_SERIES].assign(pure=states[component])
        for key, liquids in places[: 4 + borrow]:
            means = liquids.groupby([*key, "pure"])[["rho", "u_rho"]].mean()
            found = asked.join(means, on=[*key, "pure"])[["rho", "u_rho"]].to_numpy(dtype=float)
            new = np.isnan(pure[:, at, 0]) & ~np.isnan(found[:, 0])
            pure[new, at] = found[new]
            borrowed |= new & (key is _ANY_SOURCE)
    fractions = fractions[:, : masses.shape[1]]
    lacks = np.isnan(pure[:, :, 0]) & (fractions > 0)
    volume = np.where(fractions > 0, fractions * masses, 0.0).sum(axis=1) / rho
    volumes = masses / pure[:, :, 0]
    VE = volume - np.nansum(fractions * volumes, axis=1)
    # The last component makes up for an error in the others' mole fractions.
    slopes, is_ternary = masses / rho[:, None] - volumes, points["component3"] != ""
    last = np.where(is_ternary, slopes[:, -1], slopes[:, 1])
    by_x = (slopes[:, :2] - last[:, None]) * np.c_[points["u_x1"], points["u_x2"]]
    others = np.column_stack([fractions * volumes * pure[:, :, 1] / pure[:, :, 0], by_x])
    u_VE = np.sqrt((volume * points["u_rho"] / rho) ** 2 + np.nansum(others**2, axis=1))
    series = states.groupby(_SERIES, dropna=False, sort=False).ngroup().to_numpy()
    return ExcessVolumes(VE, u_VE, volume, lacks, borrowed, series)


def restated_densities(points: Points) -> np.ndarray:
    """Tell which densities of mixtures their source also gives as V^E, at the same state."""
    states = pd.MultiIndex.from_frame(_states(points)[[*_SERIES, "x1", "x2"]])
    return _of_mixtures(points) & states.isin(states[points["kind"] == "ve"])


def _fractions(points: Points) -> np.ndarray:
    """Return three columns of mole fractions. The third is zero in a binary."""
    x1, is_ternary = points["x1"], points["component3"] != ""
    x2 = np.where(is_ternary, points["x2"], 1 - x1)
    return np.c_[x1, x2, np.maximum(1 - x1 - x2, 0).round(12)]


def _of_mixtures(points: Points) -> np.ndarray:
    return (points["kind"] == "density") & (_fractions(points) < 1).all(axis=1)


def _states(points: Points) -> pd.DataFrame:
    """Return the points with T and P rounded so that equal states compare equal."""
    P = (np.nan_to_num(points["P"], nan=ATMOSPHERE) / _PRESSURE_STEP).round()
    kept = {name: points[name] for name in ("source", *COMPONENTS, "rho", "u_rho")}
    x1, x2, _ = _fractions(points).round(12).T
    rounded = {"T": points["T"].round(2), "P": P, "x1": x1, "x2": x2}
    return pd.DataFrame(kept | rounded)
