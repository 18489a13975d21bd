"""What a dataset holds: its variables, its labels and the kinds of point."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import xarray as xr

FORMAT_VERSION = 1
ATMOSPHERE = 101325.0  # Pa


class Variable(NamedTuple):
    """A measured quantity. `quantity` is its name in lfas.units, if it has a dimension."""

    long_name: str
    units: str = "1"
    quantity: str | None = None


VARIABLES = {
    "T": Variable("temperature", "K", "temperature"),
    "P": Variable("pressure", "Pa", "pressure"),
    "x1": Variable("liquid mole fraction"),
    "y1": Variable("vapour mole fraction"),
    "HE": Variable("excess enthalpy", "J/mol", "molar_energy"),
    "VE": Variable("excess volume", "m3/mol", "molar_volume"),
    "rho": Variable("density", "kg/m3", "density"),
    "gamma1_inf": Variable("limiting activity coefficient of component 1"),
    "gamma2_inf": Variable("limiting activity coefficient of component 2"),
    "V1E_inf": Variable("limiting excess partial volume of component 1", "m3/mol", "molar_volume"),
    "V2E_inf": Variable("limiting excess partial volume of component 2", "m3/mol", "molar_volume"),
    "x1_I": Variable("mole fraction of the liquid poor in component 1"),
    "x1_II": Variable("mole fraction of the liquid rich in component 1"),
}
FRACTIONS = ("x1", "y1", "x1_I", "x1_II")
NUMBERS = (*VARIABLES, *(f"u_{name}" for name in VARIABLES))
LABELS = ("component1", "component2", "kind", "source")

# The variables that make a point one of each kind. T, P and x1 are common to all.
KINDS = {
    "vle": ("y1",),
    "he": ("HE",),
    "ve": ("VE",),
    "density": ("rho",),
    "gamma_inf": ("gamma1_inf", "gamma2_inf"),
    "volume_inf": ("V1E_inf", "V2E_inf"),
    "lle": ("x1_I", "x1_II"),
    "saturation": ("rho",),
}

# Equally long arrays by name: floats in SI for NUMBERS, objects for LABELS. Any may be absent.
Points = dict[str, np.ndarray]


def count(points: Mapping[str, np.ndarray]) -> int:
    """Return the number of points."""
    return len(next(iter(points.values()), ()))


def repeated(text: str, length: int) -> np.ndarray:
    """Return a label for `length` points, which all share the one string."""
    labels = np.empty(length, dtype=object)
    labels.fill(text)
    return labels


def column(points: Mapping[str, np.ndarray], name: str) -> np.ndarray:
    """Return a variable or label, blank if it is absent."""
    if name in points:
        return points[name]
    return repeated("", count(points)) if name in LABELS else np.full(count(points), np.nan)


def take(points: Points, index: np.ndarray) -> Points:
    """Return the points at an index or mask."""
    return {name: values[index] for name, values in points.items()}


def joined(parts: Sequence[Points]) -> Points:
    """Return several sets of points, one after another."""
    if len(parts) == 1:
        return parts[0]
    names = dict.fromkeys(name for part in parts for name in part)
    return {name: np.concatenate([column(part, name) for part in parts]) for name in names}


def to_dataset(points: Points) -> xr.Dataset:
    """Return points as a dataset with every variable and label."""
    variables = {}
    for name in NUMBERS:
        meaning, units, _ = VARIABLES[name.removeprefix("u_")]
        long_name = f"uncertainty of the {meaning}" if name.startswith("u_") else meaning
        variables[name] = ("point", column(points, name), {"units": units, "long_name": long_name})
    # Without `fastpath`, xarray inspects every string in search of dates.
    labels = {name: xr.Variable("point", column(points, name), fastpath=True) for name in LABELS}
    return xr.Dataset(variables, labels, {"lfas_data_format": FORMAT_VERSION})


def to_points(data: xr.Dataset) -> Points:
    """Return the arrays of a complete dataset, without copying them."""
    return {name: data[name].values for name in (*NUMBERS, *LABELS)}
