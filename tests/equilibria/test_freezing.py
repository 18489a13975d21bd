"""Pure solids of a known melting point and heat of fusion."""

from pathlib import Path

import numpy as np
import pytest
from pytest import approx

import lfas
from lfas.parameters.solids import fusion_of, measured_fusion
from lfas.substances import ALKANES, ALKANOLS
from lfas.substances.solvents import SOLVENTS

R, ATM = 8.314462618, 101325.0
OWN = {"T_star": 560, "v_star": 16e-6, "r": 14}


@pytest.fixture(scope="module")
def mix():
    return lfas.Mixture("octanol", "dodecane", parameters="refit")


@pytest.fixture(scope="module")
def gapped():
    return lfas.Mixture("ethanol", "hexadecane", parameters="refit")


def schroeder(name, T):
    """The activity of a saturated solute, by the textbook."""
    melting_point, heat = fusion_of(name)
    return np.exp(heat / R * (1 / melting_point - 1 / T))


def activities(mix, T, x1):
    return mix.activity_coefficients(T, ATM, x1) * np.array([x1, 1 - x1])


def test_our_table_is_the_handbook_s():
    for member in (*ALKANES, *ALKANOLS, *SOLVENTS):
        assert fusion_of(member.name) == approx(measured_fusion(member.cas), nan_ok=True)
    assert fusion_of("naphthalene") == approx((353.4, 19.0e3), rel=2e-3)


@pytest.mark.parametrize("model", ["lfas", "pr", "phc"])
def test_a_pure_fluid_melts_where_it_should_in_any_model(model):
    fluid = lfas.Fluid("hexadecane", model=model)
    triple = fluid.triple_point()
    assert approx(291.3, abs=0.05) == triple.T
    assert approx(fluid.saturation(T=triple.T).P) == triple.P


def test_the_liquidus_and_its_eutectic(mix):
    at, eutectic = mix.sle(x1=np.array([0, 0.3, 0.7, 0.95, 1])), mix.eutectic()
    assert at.solid.tolist() == ["dodecane"] * 3 + ["octanol"] * 2
    second, first = activities(mix, at.T, at.x1)[::-1]
    assert second[:3] == approx(schroeder("dodecane", at.T[:3]))
    assert first[3:] == approx(schroeder("octanol", at.T[3:]))
    assert activities(mix, eutectic.T, eutectic.x1) == approx(
        [schroeder(name, eutectic.T) for name in mix.names]
    )
    assert mix.swapped().eutectic().x1 == approx(1 - eutectic.x1)
    assert mix.sle(T=at.T[1:3]).x1 == approx([0.3, 0.7])
    assert mix.swapped().sle(T=at.T[3], solid="1-octanol").x1 == approx(0.05)
    with pytest.warns(lfas.NoSolutionWarning, match="other component freezes first"):
        assert np.isnan(mix.sle(T=eutectic.T - 0.01).x1)
        assert np.isnan(mix.sle(x1=0.95, solid="dodecane").T)


def test_pressure_raises_the_melting_point_as_clapeyron_says(mix):
    at = mix.sle(P=[1e5, 1e6], x1=0)
    melting_point, heat = fusion_of("dodecane")
    slope = melting_point * (at.liquid_volume[0] - at.solid_volume[0]) / heat
    assert np.diff(at.T) / 9e5 == approx(slope) and slope > 0
    with pytest.warns(lfas.ParameterWarning, match="volume of fusion of dodecane is an estimate"):
        mix.sle(P=2e7, x1=0.2)


def test_two_liquids_freeze_at_one_temperature(gapped):
    at = gapped.sle(x1=[0.1, 0.5, 0.8])
    assert at.split.tolist() == [False, True, True] and at.T[1] == approx(at.T[2])
    liquids = gapped.lle(at.T[1], ATM).x1
    assert activities(gapped, at.T[1], liquids)[1] == approx(schroeder("hexadecane", at.T[1]))
    diagram = gapped.sle_diagram(points=21)
    assert diagram["x1"].values[np.isclose(diagram["T"], at.T[1], 0, 1e-6)] == approx(liquids)
    assert diagram["lle_T"].min() == approx(at.T[1]) and "critical_T" in diagram
    assert list(dict.fromkeys(diagram["solid"].values)) == ["hexadecane", "ethanol"]


def test_the_diagram(mix):
    diagram, eutectic = mix.sle_diagram(points=21), mix.eutectic()
    assert diagram["T"].values == approx(mix.sle(x1=diagram["x1"].values).T)
    assert diagram["T"].min() == diagram["eutectic_T"].item() == approx(eutectic.T)
    assert (diagram["solid"] == np.array(mix.names)[1 - diagram["branch"]]).all()
    (ax,) = lfas.plot.sle_diagram(diagram).axes
    assert {"liquidus", "eutectic"} <= set(ax.get_legend_handles_labels()[1])


def test_tables_and_diagrams_mark_what_would_freeze(mix, gapped):
    T = mix.sle(x1=0.3).T + np.array([-0.01, 0.01])
    assert mix.excess_properties(T, ATM, 0.3)["liquid"].values.tolist() == ["freezes", "stable"]
    assert mix.flash(T[0], ATM, 0.3).state == "L"
    T = gapped.sle(x1=0.6).T + np.array([-0.01, 0.01])
    assert gapped.excess_properties(T, ATM, 0.8)["liquid"].values.tolist() == ["freezes", "splits"]
    gap = gapped.lle_diagram(T_min=270)
    assert (gap["frozen"] == (gap["T"] < T.mean())).all() and gap["frozen"].any()
    assert (
        "the liquid would freeze"
        in lfas.plot.lle_diagram(gap).axes[0].get_legend_handles_labels()[1]
    )
    isotherm = mix.pxy(261)
    assert (isotherm["frozen"] == (isotherm["x1"] < mix.slve(T=261).x1)).all()
    assert "frozen" not in mix.pxy(300)


def test_a_missing_state_hides_no_frozen_neighbour(mix):
    """Dodecane melts at 263.6 K, and by Clapeyron's equation some 20 K higher at 100 MPa."""
    T, P = [np.nan, 240, 270, 270, 240], [ATM, ATM, ATM, 1e8, np.nan]
    frozen = mix._solids().liquid_freezes
    assert frozen(np.array(T), np.array(P), 0.01).tolist() == [False, True, False, True, False]
    assert frozen(np.array(T[2:4]), np.array(P[2:4]), 0.01).tolist() == [False, True]
    for nothing in (np.array([]), np.array([np.nan])):
        assert not np.any(frozen(nothing, nothing, 0.01))


def test_a_blend_s_table_is_marked_too(mix):
    blend = lfas.Blend("octanol", "hexane", "dodecane", parameters="refit")
    T = mix.sle(x1=0.3).T + np.array([-0.01, 0.01])
    liquid = blend.excess_properties(T, ATM, [0.3, 0, 0.7])["liquid"]
    assert liquid.values.tolist() == ["freezes", "stable"]


def test_ternary_diagrams_mark_what_would_freeze():
    blend = lfas.Blend("eicosane", "hexane", "methanol")
    surface = blend.bubble_surface(T=295, points=15)
    edge = surface.isel(point=surface["x3"].values == 0)
    solubility = blend.pair("eicosane", "hexane").sle(T=295).x1
    assert edge["frozen"].values.tolist() == (edge["x1"].values > solubility).tolist()
    for diagram in surface, blend.lle_diagram(295), blend.residue_curves(T=295, curves=2):
        assert 0 < diagram["frozen"].mean() < 1
        legend = lfas.plot.ternary(diagram).axes[0].get_legend_handles_labels()[1]
        assert "the liquid would freeze" in legend
    assert "frozen" not in blend.lle_diagram(315)


def test_only_the_thesis_solid_cuts_a_three_phase_line(gapped):
    assert gapped.vlle_line(points=9, T_min=250)["T"].min() == approx(250)


def test_a_user_s_solid(tmp_path):
    wax = lfas.Fluid("wax", **OWN, melting_point=330, heat_of_fusion=50e3)
    lfas.Mixture(wax, "hexane", q12=0).save(tmp_path / "wax.toml")
    mix = lfas.Mixture.load(tmp_path / "wax.toml")
    at = mix.sle(T=300)
    assert activities(mix, 300, at.x1)[0] == approx(np.exp(50e3 / R * (1 / 330 - 1 / 300)))
    eicosane = lfas.Fluid("eicosane", model="srk", melting_point=309.0)
    assert approx(309.0, abs=0.05) == eicosane.triple_point().T


def test_a_stored_file_keeps_its_solid_and_its_heat_capacity():
    wax = lfas.Fluid.load(Path(__file__).parents[1] / "parameters" / "own_data_format2.toml")
    assert approx(324, abs=0.1) == wax.triple_point().T
    assert wax.heat_capacity(600, 1e-3) == approx(40 + 1.7 * 600)


def test_a_fluid_without_a_solid():
    mix = lfas.Mixture("undecanol", "hexane")
    for call in (lambda: mix.sle(x1=0.5), mix.eutectic, mix.sle_diagram):
        with pytest.raises(lfas.InputError, match=r"no solid for undecanol.*heat_of_fusion"):
            call()
    with pytest.warns(lfas.ParameterWarning, match="undecanol melts at 289.8 K"):
        mix.excess_properties(280, ATM, 0.9)
    unknown = lfas.Mixture(lfas.Fluid("mine", **OWN), "decane", q12=0)
    with pytest.warns(lfas.ParameterWarning, match=r"no solid for mine.*may freeze first"):
        assert unknown.sle(x1=0.5).solid == "decane"
    with pytest.raises(lfas.InputError, match="For 50 kJ/mol"):
        lfas.Fluid("wax", **OWN, melting_point=330, heat_of_fusion=50)
