import numpy as np
import pytest
import xarray as xr
from scipy.optimize import brentq
from thermo import Wilson

import lfas
from lfas.substances.handbooks import vapor_pressures

X = np.linspace(0, 1, 21)
CAS = {"ethanol": "64-17-5", "heptane": "142-82-5", "hexane": "110-54-3", "water": "7732-18-5"}


def wilson_vle(names, b=(-980.0, -230.0), a=0.92, T=None, P=None, x1=X):
    """VLE that owes nothing to our models: Wilson's equation, an ideal vapour and a handbook."""
    curves = [vapor_pressures(CAS[name])["Perry"] for name in names]

    def pressures(T, x):
        matrices = {"lambda_as": [[0, a], [-a, 0]], "lambda_bs": [[0, b[0]], [b[1], 0]]}
        gammas = Wilson(T=T, xs=[x, 1 - x], **matrices).gammas()
        return np.array([x, 1 - x]) * gammas * [curve(T) for curve in curves]

    Ts = [T or brentq(lambda T, x=x: pressures(T, x).sum() - P, 300, 400) for x in x1]
    found = np.array([pressures(*state) for state in zip(Ts, x1, strict=True)])
    return {"T": Ts, "P": found.sum(axis=1), "x1": x1, "y1": found[:, 0] / found.sum(axis=1)}


def row_of(data):
    (row,) = lfas.consistency(data).table().itertuples()
    return row


@pytest.mark.parametrize("state", [{"T": 333.15}, {"P": 101325.0}])
@pytest.mark.parametrize("x1", [X, X[1:-1:2]], ids=["with ends", "without"])
@pytest.mark.parametrize("bend", [0.0, 0.03, -0.03])
def test_consistent_vle_passes_until_it_is_bent(points, state, x1, bend):
    vle = wilson_vle(("ethanol", "heptane"), x1=x1, **state)
    vle["y1"] = vle["y1"] + bend * 4 * x1 * (1 - x1)
    row = row_of(points(**vle))
    assert row.tested and row.passed == (bend == 0)
    assert (row.P1_sat == "measured") == (x1[0] == 0)


def test_scatter_does_not_fail_an_ideal_mixture(points):
    vle = wilson_vle(("hexane", "heptane"), (0, 0), 0, T=283.15)  # where the vapour is ideal
    vle["y1"][1:-1] += np.random.default_rng(0).normal(0, 0.002, 19)
    row = row_of(points(("hexane", "heptane"), **vle))
    assert row.area > 10 and row.passed


def test_wrong_pure_ends_fail_though_gibbs_duhem_holds(points):
    vle = wilson_vle(("ethanol", "heptane"), T=333.15)
    row = row_of(points(**vle | {"P": 1.04 * vle["P"]}))
    assert row.verdict == "fails the pure ends" and row.ends == pytest.approx(4, abs=0.3)


def test_an_isobar_without_a_model_has_heringtons_allowance(points):
    vle = wilson_vle(("ethanol", "water"), (-190.0, -480.0), -1.18, P=101325.0)
    with pytest.warns(lfas.DataWarning, match="vapour counts as ideal"):
        row = row_of(points(("ethanol", "water"), **vle))
    assert row.passed and row.allowance == pytest.approx(150 * np.ptp(vle["T"]) / min(vle["T"]))


@pytest.mark.filterwarnings("ignore:The model lacks")
def test_what_cannot_be_tested_says_why_and_does_not_pass(points):
    vle = wilson_vle(("ethanol", "heptane"), T=333.15)
    cases = {
        "lacks y1": points(**vle | {"y1": np.nan}),
        "does not reach": points(**vle).isel(point=slice(0, 12)),
        "fewer than 6": points(**vle).isel(point=slice(1, None, 6)),
        "no isotherm": points(T=[320, 330, 340], P=[4e4, 6e4, 9e4], x1=0.5, y1=0.6),
        "no known pure liquid": points(("ethane", "heptane"), **vle | {"P": 1e5 + 4e6 * X}).isel(
            point=slice(1, -1)
        ),
    }
    for reason, data in cases.items():
        row = row_of(data)
        assert reason in row.verdict and not row.tested and not row.passed
    with pytest.raises(lfas.InputError, match="no vapour–liquid"):
        lfas.consistency(points(T=300, x1=[0.5], HE=500))


def test_published_sets(measured):
    bad = lfas.consistency(lfas.read_data(*(measured / "rejected").glob("*_li2018.csv"))).table()
    assert bad["tested"].tolist() == [True, True] and not bad["passed"].any()
    path = measured / "alkanol+alkane" / "ethanol+heptane_vle_berro1982.csv"
    assert lfas.consistency(lfas.read_data(path)).table()["passed"].tolist() == [True, True]


def test_reduction_returns_the_activity_coefficients_that_made_the_data(points):
    mix = lfas.Mixture("ethanol", "pentane", parameters="refit")
    made = mix.bubble_pressure(400.0, X)
    data = points(mix.names, T=400.0, P=made.P, x1=X, y1=made.y1)
    found = lfas.reduce_vle(data, mix).to_xarray()
    gammas = mix.activity_coefficients(400.0, made.P, X)
    assert found["gamma1"][1:].values == pytest.approx(gammas[0, 1:], rel=1e-6)
    assert found["gamma2"][:-1].values == pytest.approx(gammas[1, :-1], rel=1e-6)
    assert found["GE"].values == pytest.approx(mix.excess_gibbs_energy(400.0, made.P, X), abs=0.01)
    uncorrected = (1 - made.y1[:-1]) * made.P[:-1] / ((1 - X[:-1]) * made.P[0])
    assert abs(uncorrected / gammas[1, :-1] - 1).max() > 0.03


def test_a_sources_own_vapour_pressures_count_as_its_ends(points):
    vle = points(**wilson_vle(("ethanol", "heptane"), T=333.15, x1=X[1:-1]))
    pure = points(("ethanol",), T=[333.15, 350.0], P=[49000.0, 1e5])
    row = row_of(xr.concat([vle, pure], "point"))
    assert (row.P1_sat, row.P2_sat) == ("measured", "VDI") and 3 < row.ends < 5


@pytest.mark.parametrize(("name", "u"), [("P", 50.0), ("y1", 0.001), ("x1", 0.001), ("T", 0.05)])
def test_uncertainties_are_carried_over(points, name, u):
    vle = {"T": 333.15, "P": 60000.0, "x1": [0.15], "y1": 0.57}
    found = lfas.reduce_vle(points(**vle, **{f"u_{name}": u})).to_xarray()
    moved = lfas.reduce_vle(points(**vle | {name: np.add(vle[name], u)})).to_xarray()
    for key in ("gamma1", "gamma2", "GE"):
        assert found[f"u_{key}"].item() == pytest.approx(abs(moved[key] - found[key]).item(), 0.06)


def test_reduction_needs_both_phases(points):
    with pytest.raises(lfas.InputError, match="both x1 and y1"):
        lfas.reduce_vle(points(T=333.15, P=6e4, x1=[0.2, 0.5]))
    with pytest.warns(lfas.NoSolutionWarning, match="1 lack x1 or y1"):
        lfas.reduce_vle(points(T=333.15, P=6e4, x1=[0.2, 0.5], y1=[0.58, np.nan]))
