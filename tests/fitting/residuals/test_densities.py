"""The model's error in the pure volumes never goes into a binary parameter."""

import numpy as np
import pytest
import xarray as xr

import lfas
from lfas.data import excess_volumes_from_densities

pytestmark = pytest.mark.filterwarnings("ignore:.*The data do not measure that")
X = np.linspace(0.05, 0.95, 10)


@pytest.mark.parametrize("ends", [[], [0.0], [1.0]])
def test_lacking_pure_volumes_are_fitted(truth, densities, ends):
    x = np.append(X, ends)
    parts = densities(truth, x, 290.0, (1e-6, 3e-6)), densities(truth, x, 320.0, (-2e-6, 1e-6))
    result = lfas.fit(truth.replace(xi12=1.0), xr.concat(parts, "point"), "xi12")
    assert result.values["xi12"] == pytest.approx(truth.xi12, abs=1e-7)
    wanted = truth.excess_volume(290.0, 101325.0, X)
    assert result.deviations["VE"].values[:10] == pytest.approx(wanted, abs=1e-11)
    assert result.lmfit_result.nfree == 20 - 1 - 2 * (2 - len(ends))
    assert "20 of them lack a pure liquid" in result.report()


def test_pure_liquids_are_taken_from_another_file(truth, densities):
    ends = densities(truth, np.array([0.0, 1.0])).assign_coords(source=("point", ["other"] * 2))
    data = xr.concat([densities(truth, np.array([0.4])), ends], "point")
    result = lfas.fit(truth.replace(xi12=1.0), data, "xi12")
    assert result.values["xi12"] == pytest.approx(truth.xi12, abs=1e-7)
    assert "1 of them take a pure liquid's density from another source" in result.report()


def test_densities_that_cannot_give_an_excess_volume_are_refused(truth, densities):
    data = densities(truth, np.full(3, 0.5), T=np.array([290.0, 300.0, 310.0]))
    with pytest.raises(lfas.InputError, match="Add the pure liquids' densities"):
        lfas.fit(truth, data, "xi12")
    with pytest.warns(lfas.ParameterWarning) as caught:
        lfas.fit(truth, data, "xi12", densities="absolute")
    assert any("lack the pure fluids" in str(warning.message) for warning in caught)


def test_uncertainties_are_carried_into_the_excess_volume(truth, densities):
    data = densities(truth, np.array([0.0, 0.3, 1.0]), u_rho=[0.02, 0.01, 0.03], u_x1=2e-4)

    def volume(name="rho", at=0, shift=0.0):
        changed = data.copy(deep=True)
        changed[name][at] += shift
        return excess_volumes_from_densities(changed)["VE"].values[1]

    shifts = [("rho", 0, 0.02), ("rho", 1, 0.01), ("rho", 2, 0.03), ("x1", 1, 2e-4)]
    wanted = np.linalg.norm([volume(*shift) - volume() for shift in shifts])
    assert excess_volumes_from_densities(data)["u_VE"].values[1] == pytest.approx(wanted, rel=1e-3)
    at_start = lfas.fit(truth.replace(xi12=1.0), data, "xi12")
    deviation = at_start.initial_deviations["VE_dev"].values[1]
    assert at_start.initial_objective == pytest.approx((deviation / wanted) ** 2, rel=0.01)


@pytest.mark.parametrize("name", ["rho", "density", ("density", "rho")])
def test_bare_densities_are_weighted_as_densities(truth, densities, name):
    """Release 0.1 fitted them as they were, so programs name them so."""
    data, start = densities(truth, X), truth.replace(xi12=1.0)
    result = lfas.fit(start, data, "xi12", sigma={name: 1e-3}, weights={name: 3})
    masses = [fluid.molar_mass for fluid in truth.fluids]
    volumes = (X * masses[0] + (1 - X) * masses[1]) / data["rho"].values
    misses = result.initial_deviations["VE_dev"].values / (1e-3 * volumes)
    assert result.initial_objective == pytest.approx(3 * misses @ misses)
    with pytest.raises(lfas.InputError, match="nothing to fit"):
        lfas.fit(start, data, "xi12", weights={name: 0})
    in_volumes = lfas.fit(start, data, "xi12", sigma={"VE": 1e-8})
    misses = in_volumes.initial_deviations["VE_dev"].values
    assert in_volumes.initial_objective == pytest.approx(misses @ misses / 1e-16)


@pytest.mark.filterwarnings("ignore:The data barely determine")
@pytest.mark.parametrize("names", [("ethanol", "benzene"), ("benzene", "ethanol")])
def test_solvation_constants_are_fitted_to_excess_volumes(densities, names):
    """They belong to a fluid, but cannot mend its pure volume."""
    name = f"V_AB{names.index('benzene') + 1}"
    start = lfas.Mixture(*names)
    data = densities(start.replace(**{name: -4e-6}), np.append(X, [0.0, 1.0]), errors=(2e-7, 4e-7))
    assert lfas.fit(start, data, name).values[name] == pytest.approx(-4e-6, rel=1e-5)
