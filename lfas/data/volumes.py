"""Excess volumes from densities."""

import numpy as np
import pandas as pd
import xarray as xr

from lfas.data.dataset import as_dataset
from lfas.data.names import molar_masses
from lfas.data.schema import ATMOSPHERE, Points, take, to_dataset, to_points

_STATE = ["source", "T", "P"]


def excess_volumes_from_densities(data: xr.Dataset) -> xr.Dataset:
    """Return the dataset with densities of mixtures replaced by excess volumes where possible.

    That takes known molar masses, and the densities of both pure liquids from the same source at
    the same T and P. A density whose source also gives V^E at that state is dropped, so no
    measurement appears twice. All other points stay, those of the pure liquids too.

    No uncertainty is derived: most of a density's stated uncertainty is calibration, which
    cancels in V^E.
    """
    points = to_points(as_dataset(data))
    states = _states(points)
    is_density = points["kind"] == "density"
    x1 = points["x1"]
    mixtures = np.flatnonzero(is_density & (x1 > 0) & (x1 < 1))

    here = states.iloc[mixtures]
    rho1, rho2 = _pure_densities(states[is_density], here)
    mass1 = x1[mixtures] * molar_masses(points["component1"][mixtures])
    mass2 = (1 - x1[mixtures]) * molar_masses(points["component2"][mixtures])
    VE = (mass1 + mass2) / points["rho"][mixtures] - mass1 / rho1 - mass2 / rho2

    keep = ~restated_densities(points)
    derived = mixtures[~np.isnan(VE)]
    points["VE"][derived], points["kind"][derived] = VE[~np.isnan(VE)], "ve"
    points["rho"][derived] = points["u_rho"][derived] = np.nan
    return to_dataset(take(points, keep))


def restated_densities(points: Points) -> np.ndarray:
    """Tell which densities of mixtures their source also gives as V^E, at the same state."""
    states = pd.MultiIndex.from_frame(_states(points).drop(columns="rho"))
    mixed = (points["kind"] == "density") & (points["x1"] > 0) & (points["x1"] < 1)
    return mixed & states.isin(states[points["kind"] == "ve"])


def _states(points: Points) -> pd.DataFrame:
    """Return the points with T and P rounded so that equal states compare equal."""
    P = points["P"]
    # One atmosphere is written as 0.1 MPa, 101 kPa or 101.325 kPa, or not at all.
    P = np.where(np.isnan(P) | (np.abs(P - ATMOSPHERE) < 2e3), ATMOSPHERE, P)
    kept = {name: points[name] for name in ("source", "component1", "component2", "rho")}
    rounded = {"T": points["T"].round(2), "P": P.round(-3), "x1": points["x1"].round(12)}
    return pd.DataFrame(kept | rounded)


def _pure_densities(densities: pd.DataFrame, wanted: pd.DataFrame) -> list[np.ndarray]:
    """Return the density of each pure component at the wanted states, or NaN."""
    ends = densities[densities["x1"].isin([0, 1])]
    ends = ends.assign(pure=ends["component1"].where(ends["x1"] == 1, ends["component2"]))
    found = []
    for component in ("component1", "component2"):
        asked = wanted.drop(columns="rho").assign(pure=wanted[component])
        # A series' own end point comes first: it shares the series' sample and calibration.
        own, other = (
            asked.join(ends.groupby(key)["rho"].mean(), on=key)["rho"].to_numpy(dtype=float)
            for key in ([*_STATE, "pure", "component1", "component2"], [*_STATE, "pure"])
        )
        found.append(np.where(np.isnan(own), other, own))
    return found
