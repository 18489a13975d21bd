import numpy as np
import pytest
import xarray as xr

from lfas.data import as_dataset, excess_volumes_from_densities

NAMES = ("ethanol", "hexane", "toluene")
MASSES = np.array([46.068, 86.175, 92.138]) / 1e3
VOLUMES = np.array([58.7, 131.6, 106.9]) / 1e6
X = np.array([[0.2, 0.3, 0.5], [0.2, 0.5, 0.3], [0.7, 0.3, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]])
EXCESS = np.array([0.3, -0.1, 0.4, 0, 0, 0]) / 1e6


def densities(**more):
    columns = {"x1": X[:, 0], "x2": X[:, 1], "rho": X @ MASSES / (X @ VOLUMES + EXCESS)}
    variables = {name: ("point", values) for name, values in columns.items()}
    return as_dataset(xr.Dataset(variables | {"T": 298.15} | more), NAMES)


def test_the_densities_of_a_ternary_give_its_excess_volumes():
    found = excess_volumes_from_densities(densities())
    assert found["kind"].values.tolist() == ["ve"] * 3 + ["density"] * 3
    assert found["VE"].values[:3] == pytest.approx(EXCESS[:3], abs=1e-10)
    beside = excess_volumes_from_densities(densities(), keep_densities=True)
    assert beside["VE"].values == pytest.approx(EXCESS, abs=1e-10)


def test_only_a_liquid_that_is_in_the_mixture_is_needed():
    found = excess_volumes_from_densities(densities().isel(point=slice(5)))
    assert found["kind"].values[:3].tolist() == ["density", "density", "ve"]


def test_both_mole_fractions_carry_their_uncertainty():
    data = densities(u_rho=1e-9, u_x1=1e-4, u_x2=3e-4)

    def volume(name="x1", shift=0.0):
        changed = data.copy(deep=True)
        changed[name][0] += shift
        return excess_volumes_from_densities(changed)["VE"].values[0]

    wanted = np.hypot(volume("x1", 1e-4) - volume(), volume("x2", 3e-4) - volume())
    assert excess_volumes_from_densities(data)["u_VE"].values[0] == pytest.approx(wanted, rel=1e-6)
