"""Check values come from an independent implementation of the thesis' equations."""

import numpy as np
import pytest
from models.helmholtz import residual_at_volume
from pytest import approx

import lfas
from lfas import ornstein_zernike as oz
from lfas.models.lennard_jones import GAUSSIAN_TERMS, POWER_TERMS

EPSILON, SIGMA = 100.0, 3e-10
VOLUME = 6.02214076e23 * SIGMA**3
PRESSURE = 8.31441 * EPSILON / VOLUME


def reduced(route=0):
    constants = {"epsilon_k": EPSILON, "sigma": SIGMA, "compressibility_route": route}
    return lfas.Fluid("sphere", model="lennard-jones", **constants)


@pytest.mark.parametrize(
    "route, T, rho, expected",
    [
        (0, 1, 0.7, (-2.5138099, 0.01938268)),
        (0, 2, 0.5, (-0.33771343, 1.0915617)),
        (1, 1, 0.7, (-2.5927874, -0.35410466)),
    ],
)
def test_helmholtz_energy(route, T, rho, expected):
    assert residual_at_volume(reduced(route), T * EPSILON, VOLUME / rho) == approx(expected)


@pytest.mark.parametrize("route", [0, 1])
def test_volumes_invert_the_printed_pressure(route):
    T, rho = np.array([[1.5], [2.5], [5.0]]), np.linspace(0.001, 1, 40)
    P = rho * T + sum(a[route] * rho**n * T**t for n, t, *a in POWER_TERMS)
    P += np.exp(-3 * rho**2) * sum(a[route] * rho**n * T**t for n, t, *a in GAUSSIAN_TERMS)
    found = VOLUME / reduced(route).molar_volume(T * EPSILON, P * PRESSURE)
    assert found == approx(rho + 0 * T, rel=1e-9)


def test_saturation():
    at = reduced().saturation(EPSILON)
    found = VOLUME / at.liquid_volume, VOLUME / at.vapor_volume, at.P / PRESSURE
    assert found == approx((0.7018314, 0.02896572, 0.02483620))


@pytest.mark.parametrize(
    "route, expected",
    [(0, (1.4034295, 0.2987361, 0.1666695)), (1, (1.4533993, 0.3169584, 0.1849498))],
)
def test_critical_point(route, expected):
    at = reduced(route).critical_point()
    assert (at.T / EPSILON, VOLUME / at.molar_volume, at.P / PRESSURE) == approx(expected)


@pytest.mark.parametrize(
    "names, T, P, y1",
    [
        (("nitrogen", "argon"), 112, 1.234337e6, 0.6455662),
        (("carbon dioxide", "propane"), 273.15, 2.318392e6, 0.8131644),
        (("propane", "CO2"), 273.15, 2.318392e6, 1 - 0.8131644),
    ],
)
def test_pairs_bring_their_own_pure_constants(names, T, P, y1):
    point = lfas.Mixture(*names, model="lennard-jones").bubble_pressure(T, 0.5)
    assert (point.P, point.y1) == approx((P, y1))


def test_a_fluid_given_by_the_user_keeps_its_constants():
    argon = lfas.Fluid("argon", model="lennard-jones")
    mix = lfas.Mixture("nitrogen", argon)
    assert (mix.epsilon_k1, mix.epsilon_k2) == (98.0, 117.9)


def test_each_set_of_coefficients_has_its_fluids():
    usual = lfas.Fluid("methane", model="lennard-jones")
    other = lfas.Fluid("methane", model="lennard-jones", parameters="compressibility-route")
    assert approx(1.4034295 * 144.5) == usual.critical_point().T
    assert approx(1.4533993 * 139.3) == other.critical_point().T


def test_rounding_does_not_pass_for_a_phase():
    mix = lfas.Mixture("methane", "ethane", model="lennard-jones")
    P, z1 = np.geomspace(1e4, 3e7, 20)[:, None], np.linspace(0.02, 0.98, 13)
    assert mix.flash(115, P, z1).ok.all()


def test_two_liquids_end_where_the_density_range_does():
    mix = lfas.Mixture("nitrogen", "ethene", model="lennard-jones")
    with pytest.warns(lfas.NoSolutionWarning, match="no dew point"):
        assert not mix.dew_pressure(188, 0.98).ok


def test_the_fit_and_the_integral_equation_part_in_the_cold_gas():
    assert reduced().second_virial_coefficient(0.72 * EPSILON) / VOLUME == approx(-10.5, abs=0.05)
    thin = oz.properties(0.72, 1e-5, oz.Grid(spacing=0.05, length=6))
    assert (thin.Z_virial - 1) / 1e-5 == approx(-6.3, abs=0.05)
