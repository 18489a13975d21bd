"""The P-H and P-S flashes."""

import check_caloric_flash
import numpy as np
import pytest
import xarray as xr
from pytest import approx

import lfas


def test_they_invert_isothermal_flashes():
    tally = check_caloric_flash.check(
        300, 1, check_caloric_flash.PAIRS[1::2], check_caloric_flash.BLENDS[:1]
    )
    assert tally.wrong == tally.unanswered == []
    assert {"L", "V", "LL", "LV", "LLV"} <= set(tally.states)


def test_a_pure_fluid_boils_at_one_temperature():
    hexane = lfas.Fluid("hexane", parameters="published")
    at, boiled = hexane.saturation(P=1e5), np.array([-1e-6, 1e-6, 0.4, 1 - 1e-6, 1 + 1e-6])
    H = hexane.enthalpy(at.T, 1e5, "liquid") + boiled * at.enthalpy_of_vaporization
    found = hexane.ph_flash(1e5, H)
    assert found.state.tolist() == ["L", "LV", "LV", "LV", "V"]
    assert found.T[1:4] == approx(at.T, abs=1e-7) and found.T[0] < at.T < found.T[4]
    assert found.fraction[1, 1:4] == approx(boiled[1:4], abs=1e-9)
    assert found.molar_volume[:, 2] == approx([at.liquid_volume, at.vapor_volume])


def test_heating_two_liquids_until_all_is_vapor(methanol_hexane):
    at = methanol_hexane.vlle(T=290)
    H = np.linspace(*methanol_hexane.enthalpy([270, 330], at.P, 0.6, "equilibrium"), 301)
    found = methanol_hexane.ph_flash(at.P, H, 0.6)
    assert list(dict.fromkeys(found.state)) == ["LL", "LLV", "LV", "V"]
    assert found.T[[0, -1]] == approx([270, 330]) and np.diff(found.T).min() > -1e-7
    three = found.state == "LLV"
    assert found.T[three] == approx(290)
    assert approx(np.tile([*at.x1, at.y1], (three.sum(), 1))) == found.x1[:, three].T
    assert np.nansum(found.x1 * found.fraction, axis=0) == approx(0.6)


def test_a_value_that_no_state_has(ethanol_heptane):
    for flash in (ethanol_heptane.ph_flash, ethanol_heptane.ps_flash):
        with pytest.warns(lfas.NoSolutionWarning, match="3 of 5 points.*no state"):
            found = flash(1e5, [-1e9, 0, 1e9, np.inf, np.nan], 0.5)
        assert found.ok.tolist() == np.isfinite(found.T).tolist() == [0, 1, 0, 0, 0]
        assert found.status[-1] == "the input is NaN"


def test_labels_and_units(ethanol_heptane):
    pint = pytest.importorskip("pint")
    plain = ethanol_heptane.ph_flash(1e5, [-4e4, -2e4], 0.5)
    in_kJ = ethanol_heptane.ph_flash(1e5, pint.Quantity([-40, -20], "kJ/mol"), 0.5)
    lazy = ethanol_heptane.ph_flash(1e5, xr.DataArray([-4e4, -2e4], dims="duty").chunk(1), 0.5)
    assert approx(plain.T) == in_kJ.T
    np.testing.assert_array_equal(lazy.to_xarray()["fraction"], plain.fraction)
    with pytest.raises(lfas.InputError, match="convert it to J/mol"):
        ethanol_heptane.ph_flash(1e5, xr.DataArray(-20.0, attrs={"units": "kJ/mol"}), 0.5)
