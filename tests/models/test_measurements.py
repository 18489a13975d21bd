"""The cubics and the solid against the measurements of Peters' thesis."""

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


@pytest.mark.parametrize("model", ["srk", "pr"])
def test_bubble_pressures(model):
    measured = pd.concat([table("vle_isotherms"), table("vle_isotherms_high_T")]).query("x1 < 0.91")
    fits = table("cubic_binary_parameters").query("k12 * l12 != 0")
    for _, (_, T, k12, l12, _) in fits[fits.model == model.upper()].iterrows():
        points = measured[measured["T/K"] == T]
        mix = lfas.Mixture("ethane", "eicosane", model=model, k12=k12, l12=l12)
        assert len(points) >= 6
        assert approx(1e6 * points["P/MPa"], rel=0.04) == mix.bubble_pressure(T, points.x1).P


def test_rk_volumes_of_eicosane():
    points = table("volume").query("x1 == 0 and 350 < `T/K` < 355")
    V = lfas.Fluid("eicosane", model="rk").molar_volume(points["T/K"], 1e6 * points["P/MPa"])
    assert len(points) and approx(points["V/(cm3/mol)"], rel=1e-3) == 1e6 * V


def test_solid_liquid_vapor_line():
    points = table("slve")
    at = lfas.Mixture("ethane", "eicosane", model="srk", k12=0.0259, l12=0.0290).slve(x1=points.x1)
    assert np.abs(at.T - points["T/K"]).max() < 2
    assert np.abs(at.P / 1e6 - points["P/MPa"]).max() < 0.12
