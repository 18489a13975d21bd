"""The measurements of Peters' thesis as a dataset, and fits to them."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lfas
from lfas.reference import ETHANE_EICOSANE, REFERENCE_DATA


def table(name):
    return pd.read_csv(REFERENCE_DATA / f"peters1986_{name}.csv", comment="#")


def test_they_load_as_one_dataset():
    data = lfas.read_data(*ETHANE_EICOSANE)
    assert set(data.component1.values) == {"ethane"} and set(data.component2.values) == {"eicosane"}
    assert pd.Series(data.kind.values).value_counts().to_dict() == {"density": 847, "vle": 236}
    assert (data["T"][0], data.P[0], data.x1[0]) == approx((264.89, 1.941e6, 0.9982))


def test_rk_volumes():
    points = table("volume").query("350 < `T/K` < 355")
    mix = lfas.Mixture("ethane", "eicosane", model="rk")
    V = mix.molar_volume(points["T/K"], 1e6 * points["P/MPa"], points.x1)
    misses = 100 * np.abs(1e6 * V / points["V/(cm3/mol)"] - 1)
    assert (misses.mean(), misses.max()) == approx((1.3, 9.1), abs=0.05)
    assert misses[points.x1 == 0].max() < 0.1


@pytest.mark.parametrize("model", ["rk", "srk", "pr"])
@pytest.mark.parametrize("T", [350, 400, 450])
def test_a_plain_fit_recovers_k12_and_l12(model, T):
    data = lfas.read_data(REFERENCE_DATA / "peters1986_fitted_bubble_points.csv")
    start = lfas.Mixture("ethane", "eicosane", model=model, k12=0, l12=0)
    result = lfas.fit(start, data.isel(point=data["T"] == T), vary=["k12", "l12"])
    printed = table("cubic_binary_parameters").query("k12 * l12 != 0").set_index(["model", "T/K"])
    expected = printed.loc[model.upper(), T]
    assert result.success
    assert (result.mixture.k12, result.mixture.l12) == approx(
        (expected.k12, expected.l12), abs=2e-4
    )
