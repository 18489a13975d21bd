"""Check values come from an independent implementation of the papers' equations."""

import numpy as np
import pytest
from models.helmholtz import residual_at_volume
from pytest import approx

import lfas

R, ATM, CM3 = 8.314462618, 101325.0, 1e-6


def fluid(name, **constants):
    return lfas.Fluid(name, model="costas-sanctuary", **constants)


def test_helmholtz_energy():
    assert residual_at_volume(fluid("hexane"), 300, 1 / 7700) == approx((-3.970011, 0.3926423))
    assert fluid("hexane").molar_volume(300, 7541249) == approx(1 / 7700)
    assert residual_at_volume(fluid("hexane", z=1e12), 300, 1 / 7700)[0] == approx(-5.104512)


def test_liquids():
    state = 298.15, ATM, "liquid"
    assert fluid("hexane").molar_volume(*state) == approx(131.5958 * CM3)
    assert fluid("hexane").expansivity(*state) == approx(1.324691e-3)
    assert fluid("hexane").compressibility(*state) * 1e9 == approx(2.318155)
    assert fluid("benzene").molar_volume(*state) == approx(89.35638 * CM3)
    assert fluid("decane").molar_volume(298.15, 272.11 * ATM) == approx(189.3849 * CM3)
    assert fluid("decane").compressibility(298.15, 272.11 * ATM) * ATM == approx(9.380001e-5)


@pytest.mark.parametrize(
    "name, T, expected",
    [
        ("hexane", 298.15, (130931.8, 131.5868, 18301.37, 21931.11)),
        ("benzene", 353.25, (580557.0, 96.45252, 4683.733, 21548.54)),
    ],
)
def test_saturation(name, T, expected):
    at = fluid(name).saturation(T)
    found = at.P, at.liquid_volume / CM3, at.vapor_volume / CM3, at.enthalpy_of_vaporization
    assert found == approx(expected)


def test_critical_points():
    hexane, methane = fluid("hexane").critical_point(), fluid("methane").critical_point()
    assert (hexane.T, hexane.P, hexane.molar_volume / CM3) == approx((484.1235, 4500016, 340.6577))
    assert approx((181.4106, 8131125)) == (methane.T, methane.P)
    assert methane.molar_volume == approx(2 * fluid("methane").v_star)
    assert methane.P * methane.molar_volume / (R * methane.T) == approx(2 * np.log(2) - 1)


def test_virial_coefficients():
    hexane = fluid("hexane")
    B = hexane.second_virial_coefficient(400)
    assert approx(-377.0612 * CM3) == B
    P = np.linspace(2e4, 3e5, 12)
    V = hexane.molar_volume(400, P)
    series = np.polynomial.Polynomial.fit(1 / V, (P * V / (R * 400) - 1) * V, 4).deriv()
    assert series(0) / CM3**2 == approx(4331.575, rel=1e-5)


def test_spinodals_obey_the_papers_closed_form():
    hexane, T = fluid("hexane"), np.array([250.0, 400.0, 480.0])
    r, phi = 6, 2 / 12 * (1 - 1 / 6)
    x = r * hexane.v_star / hexane.spinodals(T).molar_volume
    t = 2 * x * (1 - phi) ** 2 / (1 - phi * x) ** 3 / (1 / (1 - x) - (1 - 1 / r) / (1 - phi * x))
    assert t * hexane.T_star == approx(np.array([T, T]))


def test_tends_to_sanchez_lacombe_as_z_grows():
    def properties(f):
        boiling = f.saturation(350)
        found = boiling.P, boiling.liquid_volume, boiling.enthalpy_of_vaporization
        return np.array([*found, f.critical_point().T, f.second_virial_coefficient(400)])

    limit = lfas.Fluid("hexane", model="sanchez-lacombe")
    constants = {name: limit.parameters[name] for name in ("T_star", "v_star", "r")}
    gaps = [
        np.abs(properties(fluid("hexane", z=z, **constants)) / properties(limit) - 1).max()
        for z in (1e3, 1e5, 1e7)
    ]
    assert gaps[0] > 1e-3
    assert gaps[1:] == approx([gaps[0] / 1e2, gaps[0] / 1e4], rel=0.05)


def test_z_drops_out_for_a_monomer():
    assert approx(fluid("methane").saturation(150).P) == fluid("methane", z=6).saturation(150).P


def test_the_published_constants_miss_vapor_pressures_as_the_manual_says():
    boiling = {"hexane": 341.88, "benzene": 353.25, "water": 373.15}  # measured, at 1 atm
    found = [fluid(name).saturation(T).P / ATM for name, T in boiling.items()]
    assert found == approx([4.2, 5.7, 1.4], abs=0.05)


def test_heat_between_the_roots_at_one_atmosphere_is_not_that_of_equation_12():
    T = 353.25 + np.array([-0.01, 0.01])
    liquid, vapor = (
        fluid("benzene").ln_fugacity_coefficient(T, ATM, k) for k in ("liquid", "vapor")
    )
    assert R * 353.25**2 * np.diff(liquid - vapor) / 0.02 / 4184 == approx(5.268, abs=0.0005)
