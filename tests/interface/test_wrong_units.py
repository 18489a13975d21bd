"""A number in °C or kPa is questioned, and one that suits the fluids is not."""

import numpy as np
import pint
import pytest
import xarray as xr

import lfas

Q = pint.get_application_registry().Quantity


@pytest.mark.parametrize(
    ("call", "advice"),
    [
        (lambda mix: mix.bubble_pressure(60, 0.5), "°C"),
        (lambda mix: mix.excess_enthalpy(np.linspace(100, 150, 3), 101325, 0.5), "°C"),
        (lambda mix: mix.molar_volume(xr.DataArray([120, np.nan]), 101325, 0.5), "°C"),
        (lambda mix: mix.pxy(150, points=5), "°C"),
        (lambda mix: mix.azeotrope(P=101.325), "kPa"),
        (lambda mix: mix.txy(50, points=5), "kPa"),
        (lambda mix: mix.flash(350, [1, 2], 0.5), "bar"),
        (lambda mix: mix.mass_density(298.15, 101.325, 0.5), "kPa"),
        (lambda mix: mix.fluids[0].saturation(P=100), "kPa"),
        (lambda _: lfas.Fluid("eicosane").saturation(P=101.3), "kPa"),
    ],
)
def test_a_customary_unit_is_questioned(call, advice):
    with pytest.warns(lfas.UnitWarning, match=advice) as caught:
        call(lfas.Mixture("ethanol", "heptane", parameters="refit"))
    assert [warning.filename for warning in caught] == [__file__]


def test_a_stated_unit_is_never_questioned(ethanol_heptane):
    ethanol_heptane.molar_volume(Q(150, "K"), Q(101.325, "Pa"), 0.5)
    ethanol_heptane.txy(Q(101.325, "Pa"), points=5)
    ethanol_heptane.dew_temperature(xr.DataArray([101.325], attrs={"units": "Pa"}), 0.5)


def test_numbers_that_suit_the_fluids_pass(ethanol_heptane):
    lfas.Fluid("methane", "pr").saturation(T=100)
    lfas.Fluid("eicosane").saturation(P=100)
    ethanol_heptane.flash(220, 50, 0.5)
    ethanol_heptane.ln_fugacity_coefficients(300, 1, 0.5, "vapor")
    ethanol_heptane.molar_volume(np.linspace(100, 600, 6), np.geomspace(1, 1e8, 6), 0.5)
