import numpy as np
import pytest
import xarray as xr
from check_fitting import exact_data, points, with_noise

import lfas

X = np.array([0.03, 0.3, 0.5, 0.6, 0.95])


@pytest.fixture(scope="session")
def truth():
    return lfas.Mixture("ethanol", "heptane", parameters="published")


@pytest.fixture(scope="session")
def exact(truth):
    return exact_data(truth)


@pytest.fixture(scope="session")
def noisy(exact):
    return with_noise(exact, np.random.default_rng(1))


@pytest.fixture(scope="session")
def fitted(truth, noisy):
    return lfas.fit(truth.replace(q12=-0.1), noisy, ["zeta12", "xi12", "q12"])


@pytest.fixture(scope="session")
def splitting():
    """A mixture with a miscibility gap below 302 K."""
    return lfas.Mixture("methanol", "hexane", parameters="published")


def _every_kind(mixture, T, P):
    """Points for every experiment. Their values are only roughly right."""
    pure = {"component1": mixture.names[0], "component2": "", "kind": "saturation"}
    parts = [
        points(mixture, "vle", T=T, P=P * (1 + X), x1=X, y1=0.5),
        points(mixture, "vle", T=T + 5 * X, P=P / 2, x1=X, y1=0.5),
        points(mixture, "vle", T=T + 9, P=P * (2 + X), y1=[0.1, 0.2, 0.3, 0.8, 0.9]),
        points(mixture, "vle", T=T + 12 + 9 * X, P=P / 3, y1=[0.1, 0.2, 0.3, 0.8, 0.9]),
        points(mixture, "he", T=T, x1=X, HE=400.0),
        points(mixture, "ve", T=T, x1=X, VE=3e-7),
        points(mixture, "density", T=T, P=[1e5, 1e5, 1e5, 5e7, 5e7], x1=X, rho=700.0),
        points(mixture, "density", T=480.0, P=1e5, x1=0.5, rho=1.5),
        points(mixture, "gamma_inf", T=T, gamma1_inf=50.0, gamma2_inf=20.0),
        points(mixture, "volume_inf", T=T, V1E_inf=9e-6, V2E_inf=1e-6),
        points(mixture, "lle", T=[T, T + 30], x1_I=[0.2, 0.35], x1_II=[0.85, 0.7]),
        lfas.data.as_dataset(xr.Dataset({"T": 330.0, "P": 7e4, "rho": 750.0}, pure)),
    ]
    return xr.concat(parts, "point")


@pytest.fixture
def every_kind():
    return _every_kind


def _densities(mixture, x, T=298.15, errors=(0.0, 3e-6), **columns):
    """Exact in V^E, but of pure liquids whose volumes are not the model's."""
    masses = x * mixture.fluids[0].molar_mass + (1 - x) * mixture.fluids[1].molar_mass
    volume = mixture.molar_volume(T, 101325.0, x) + errors[0] * x + errors[1] * (1 - x)
    return points(mixture, "density", T=T, x1=x, rho=masses / volume, **columns)


@pytest.fixture
def densities():
    return _densities
