"""The solid, the three-phase lines and the P-T projection."""

import numpy as np
import pytest
from pytest import approx

import lfas
from lfas.equilibria.binary.sle import Freezing
from lfas.parameters.solids import SOLIDS

MPA = 1e6


@pytest.fixture(scope="module")
def with_solid():
    return lfas.Mixture("ethane", "eicosane", model="srk", k12=0.0259, l12=0.0290)


@pytest.fixture(scope="module")
def neutral():
    return lfas.Mixture("ethane", "eicosane", model="srk", k12=0, l12=0)


def test_the_solid_alone():
    solid = SOLIDS["eicosane"].solid
    assert np.exp(solid.ln_sublimation_pressure(300)) == approx(1.110358e-3)
    assert np.exp(solid.ln_fugacity(300, 5 * MPA)) == approx(2.038563e-3)
    assert solid.molar_volume(300, 5 * MPA) == approx(302.9096e-6)
    assert approx(310.27308, abs=1e-5) == lfas.Fluid("eicosane", model="srk").triple_point().T


def test_solid_with_liquid_and_vapor(with_solid):
    at = with_solid.slve(x1=0.6)
    assert (at.T, at.P / MPA, (1 - at.y1) * 1e8) == approx((300.03896, 2.179095, 1.625507))
    assert approx(302.58648, abs=1e-5) == with_solid.sle(P=5 * MPA, x1=0.6).T
    assert approx(310.37, abs=0.005) == with_solid.sle(P=0.1 * MPA, x1=0).T


def test_either_variable_may_be_given_in_either_order(with_solid):
    x1 = np.array([0.01, 0.3, 0.9, 0.999])
    boiling, pressed = with_solid.slve(x1=x1), with_solid.sle(P=4 * MPA, x1=x1)
    assert with_solid.slve(T=boiling.T).x1 == approx(x1)
    assert with_solid.swapped().slve(T=boiling.T).x1 == approx(1 - x1)
    assert with_solid.swapped().sle(T=pressed.T, P=4 * MPA).x1 == approx(1 - x1)


def test_states_without_a_solid_are_nan(with_solid):
    with pytest.warns(lfas.NoSolutionWarning, match="would boil"):
        assert with_solid.sle(P=1e5, x1=[0, 0.6, np.nan]).ok.tolist() == [True, False, False]
    with pytest.warns(lfas.NoSolutionWarning, match="no liquid is saturated"):
        assert np.isnan(with_solid.slve(T=320).P)


def test_two_liquids_and_a_vapor(neutral):
    at = neutral.vlle(T=305.5)
    assert (at.P / MPA, *(1 - at.x1), 1 - at.y1) == approx(
        (4.863355, 0.01909547, 0.002062973, 2.729401e-5)
    )


def test_critical_end_points(neutral, with_solid):
    ends = neutral.critical_end_points()
    assert ends.kind.values.tolist() == ["lower", "upper"]
    assert ends["T"].values == approx([304.46520, 306.78999], abs=1e-5)
    assert ends.P.values / MPA == approx([4.758617, 4.995156])
    assert 1 - ends.x1.values == approx([0.00817054, 2.38413e-4], rel=3e-6)
    assert with_solid.critical_end_points()["T"].values == approx([299.31, 306.42], abs=0.006)


@pytest.mark.parametrize(
    "names, options, kinds",
    [
        (("eicosane", "ethane"), {"model": "srk"}, ["lower", "upper"]),
        (("methanol", "hexane"), {"parameters": "published"}, ["lower", "upper"]),
        (("CO2", "hexadecane"), {"model": "pr", "k12": 0.1}, ["upper"]),
        (("CO2", "decane"), {"model": "pr", "k12": 0.11}, ["upper", "lower", "upper"]),
    ],
)
def test_the_traced_line_is_what_each_isotherm_shows(names, options, kinds):
    mix = lfas.Mixture(*names, **options)
    line, ends = mix.vlle_line(points=12, T_min=200), mix.critical_end_points(T_min=200)
    assert ends.kind.values.tolist() == kinds
    is_end = np.isin(line["T"], ends["T"])
    assert is_end.sum() == len(kinds)
    inner = line.isel(point=~is_end)
    at = mix.vlle(T=inner["T"].values)
    assert np.array([at.P, *at.x1, at.y1]) == approx(
        inner[["P", "x1_I", "x1_II", "y1"]].to_array().values
    )
    critical = mix.pt_projection(T_min=200).to_pandas().query("kind == 'critical'")
    for T in ends["T"].values:  # a critical line stops at each end point
        assert np.abs(critical.groupby("branch")["T"].nth([0, -1]) - T).min() < 0.01


def test_a_miscible_pair_has_no_line():
    with pytest.warns(lfas.NoSolutionWarning, match="no three phases"):
        assert lfas.Mixture("propane", "butane", model="pr").vlle_line().sizes["point"] == 0


def test_projection(with_solid):
    lines = dict(iter(with_solid.pt_projection().to_pandas().groupby("kind")))
    triple = lines["triple point"]["T"].item()
    assert triple == approx(310.27308)
    assert lines["vapor pressure 2"]["T"].agg(["min", "max"]).values == approx([triple, 767], 1e-4)
    assert lines["critical"]["T"].max() == approx(767, rel=1e-4)
    freezing = lines["solid-liquid-vapor"].set_index("T").P
    assert freezing.idxmax() == approx(288, abs=2)
    assert lines["melting"]["T"].min() == approx(triple)


@pytest.mark.parametrize("model, melting", [("pr", 318.8), ("rk", 354.9)])
def test_why_the_solid_goes_with_srk_alone(model, melting):
    system = lfas.Mixture("ethane", "eicosane", model=model).system
    state, _ = Freezing(system, SOLIDS["eicosane"].solid, 1).temperature(0.1 * MPA, 0.0)
    assert np.exp(state.t) == approx(melting, abs=0.05)
