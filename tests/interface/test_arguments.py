"""Whatever users pass gives the numbers that floats give, or one clear error."""

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from pytest import approx

import lfas

ATM = 101325.0


def published(*names, **overrides):
    return lfas.Mixture(*names, parameters="published", **overrides)


@pytest.mark.parametrize(
    "form",
    [list, tuple, np.array, np.float32, np.int16, pd.Series, xr.DataArray, np.ma.array],
    ids=lambda form: getattr(form, "__name__", "masked"),
)
def test_every_kind_of_number(ethanol_heptane, form):
    mix, T = ethanol_heptane, form([300, 320])
    assert list(mix.excess_volume(T, 101325, 0.25)) == [
        mix.excess_volume(t, ATM, 0.25) for t in (300.0, 320.0)
    ]
    assert list(mix.bubble_pressure(T, 1).P) == [
        mix.bubble_pressure(t, 1.0).P for t in (300.0, 320.0)
    ]


def test_scalars_give_floats_and_arrays_broadcast(ethanol_heptane):
    mix = ethanol_heptane
    assert type(mix.molar_volume(300, ATM, np.float32(0.5))) is float
    assert (
        type(mix.dew_temperature(ATM, 0.5).T) is float and type(mix.flash(300, ATM, 0).state) is str
    )
    assert mix.activity_coefficients([[300], [310], [320]], ATM, [0, 1e-12, 0.5, 1]).shape == (
        2,
        3,
        4,
    )
    assert mix.flash(300, ATM, np.empty((0, 3))).x1.shape == (2, 0, 3)


def test_quantities_are_converted(ethanol_heptane):
    Q = pint.get_application_registry().Quantity
    volume = ethanol_heptane.molar_volume(Q(25, "degC"), Q(1, "atm"), 0.5)
    assert volume == approx(ethanol_heptane.molar_volume(298.15, ATM, 0.5), rel=1e-12, abs=0)


def test_labels_are_kept(ethanol_heptane):
    T = xr.DataArray([300, 320], coords={"T": [300, 320]})
    x = xr.DataArray([0.1, 0.5, 0.9], coords={"x1": [0.1, 0.5, 0.9]})
    heat = ethanol_heptane.excess_enthalpy(T, ATM, x)
    assert heat.units == "J/mol"
    assert heat.sel(T=320, x1=0.9) == ethanol_heptane.excess_enthalpy(320, ATM, 0.9)
    assert ethanol_heptane.activity_coefficients(T, ATM, x).dims == ("component", "T", "x1")
    table = ethanol_heptane.bubble_pressure(T, x).to_xarray()
    assert table.P.sel(T=300, x1=0.5) == ethanol_heptane.bubble_pressure(300, 0.5).P


def test_nan_gives_nan_in_silence(ethanol_heptane):
    assert list(np.isnan(ethanol_heptane.excess_volume(300, [np.nan, ATM], 0.5))) == [True, False]
    assert not ethanol_heptane.flash(300, ATM, np.nan).ok


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda mix: mix.molar_volume(0, ATM, 0.5), "T must be positive"),
        (lambda mix: mix.flash(300, [ATM, -1], 0.5), "P must be positive"),
        (lambda mix: mix.bubble_pressure(300, 35), "x1 is a mole fraction"),
        (lambda mix: mix.dew_pressure(300, -0.1), "y1 is a mole fraction"),
        (lambda mix: mix.excess_volume("300", ATM, 0.5), "T must be a number in K"),
        (lambda mix: mix.excess_volume([300, 310], ATM, [0, 0.5, 1]), "do not broadcast"),
        (lambda mix: mix.molar_volume(300, ATM, 0.5, "gas"), "Choose from: liquid"),
        (lambda mix: mix.azeotrope(), "either T or P"),
        (lambda mix: mix.vlle(T=300, P=ATM), "either T or P"),
        (lambda mix: mix.pxy([300, 310]), "single number"),
        (lambda mix: mix.pxy(300, points=1), "whole number"),
        (lambda mix: mix.molar_volume(xr.DataArray(25, attrs={"units": "degC"}), ATM, 0), "degC"),
        (lambda mix: mix.replace(zeta=1), "Did you mean 'zeta12'"),
        (lambda mix: mix.replace(q12=np.nan), "finite"),
        (lambda mix: mix.replace(v_star1=15.2), "write 15.2e-6"),
        (lambda _: published("etanol", "heptane"), "Did you mean 'ethanol'"),
        (lambda _: published("2-propanol", "heptane"), "not the same substance as 1-propanol"),
        (lambda _: published("ethanol", "isooctane"), r"\(pure only\), .*model='pr'"),
        (lambda _: lfas.Mixture("ethanol", "butanol", parameters="refit"), "two alkanols"),
        (lambda _: published("hexane", "n-hexane"), "use Fluid"),
        (lambda _: published("ethanol", "heptane", q_12=0), "Did you mean 'q12'"),
        (lambda _: lfas.Mixture("ethanol", "heptane", parameters="best"), "published"),
        (lambda _: lfas.Mixture("ethanol", "heptane", model="saft"), "Choose from: lfas"),
        (lambda _: lfas.Fluid("ethanol", molar_mass=46.07), "write 46.07e-3"),
        (lambda _: lfas.Fluid("mine", T_star=500), "give its v_star, r too"),
    ],
)
def test_wrong_input_says_what_to_change(ethanol_heptane, call, message):
    with pytest.raises(lfas.InputError, match=message):
        call(ethanol_heptane)


def test_a_label_that_shares_its_name_with_an_answer(ethanol_heptane):
    z = xr.DataArray([0.1, 0.5], coords={"x1": [0.1, 0.5]})
    table = ethanol_heptane.dew_pressure(300, z).to_xarray()
    assert table.x1.sel(x1_label=0.5) == ethanol_heptane.dew_pressure(300, 0.5).x1


def test_results_do_not_change_with_their_input(ethanol_heptane):
    x = np.array([0.2, 0.4])
    results = ethanol_heptane.critical_point(x), ethanol_heptane.bubble_pressure(300, x)
    x[:] = 0
    assert [list(result.x1) for result in results] == [[0.2, 0.4]] * 2


def test_the_excess_table_has_a_point_for_each_state(ethanol_heptane):
    T, x1 = xr.DataArray([298.15, 360], dims="T"), xr.DataArray([0.2, 0.5], dims="x")
    table = ethanol_heptane.excess_properties(T, ATM, x1)
    assert table.equals(ethanol_heptane.excess_properties([[298.15], [360]], ATM, [0.2, 0.5]))
    assert table["HE"][1] == approx(554.29064) and table["VE"].units == "m3/mol"
    assert table["liquid"].values.tolist() == ["stable", "stable", "boils", "boils"]
