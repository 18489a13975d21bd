"""Enthalpy, entropy, heat capacity, speed of sound and partial molar properties."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
from chemicals import heat_capacity as handbook
from pytest import approx
from scipy.integrate import quad

import lfas
from lfas.fitting import summarize
from lfas.parameters.registry import default_bank
from lfas.properties.ideal_gas import ENTHALPY, ENTROPY, ideal_gases, ideal_part
from lfas.substances import ALKANES, ALKANOLS
from lfas.substances.heat_capacities import tabulated_heat_capacity
from lfas.substances.solvents import SOLVENTS

R, THIN = 8.314462618, 1e-3
OWN = {"T_star": 476, "v_star": 13.3e-6, "r": 8.4}


@pytest.fixture(scope="module")
def blend():
    return lfas.Blend("ethanol", "hexane", "heptane", parameters="published")


def test_the_ideal_gas_is_the_handbook_s_and_its_integrals(ethanol_heptane):
    table = handbook.TRC_gas_data
    hardest = (table.a7 / table.a6).dropna().sort_values().index  # for the entropy's recurrence
    for cas in [*hardest[:3], *hardest[-3:], *table.index[::150], "12385-13-6"]:
        row, gases = table.loc[cas], ideal_gases([tabulated_heat_capacity(cas).coefficients])

        def cp(T, row=row):
            return handbook.TRCCp(T, *row["a0":"a7"])

        for T in (row.Tmin, 0.7 * row.Tmax):
            H, found = ideal_part(ethanol_heptane.system, float(T), 1.0, ENTHALPY, gases)
            S, _ = ideal_part(ethanol_heptane.system, float(T), 1.0, ENTROPY, gases)
            assert found == approx(cp(T), rel=1e-10)
            assert approx(quad(cp, 298.15, T)[0], rel=1e-7) == H
            assert approx(quad(lambda T: cp(T) / T, 298.15, T)[0], rel=1e-7) == S


def test_every_fluid_of_the_banks_has_a_heat_capacity():
    assert all(tabulated_heat_capacity(m.cas) for m in (*ALKANES, *ALKANOLS, *SOLVENTS))
    assert lfas.Fluid("argon", model="pr").heat_capacity(300, THIN) == approx(2.5 * R)
    # The one estimate, against the single value that Poling, Prausnitz and O'Connell list.
    ester = lfas.Fluid("butyl acetate", model="pr")
    assert ester.heat_capacity(298.15, THIN, "vapor") == approx(151.5, rel=0.05)


def test_the_reference_state():
    ethanol_heptane = lfas.Mixture("ethanol", "heptane")
    x = np.array([0, 0.3, 1])
    mixing = -R * np.array([0, 0.3 * np.log(0.3) + 0.7 * np.log(0.7), 0])
    assert ethanol_heptane.enthalpy(298.15, THIN, x, "vapor") == approx(0, abs=1e-2)
    S = ethanol_heptane.entropy(298.15, THIN, x, "vapor")
    assert approx(mixing + R * np.log(1e5 / THIN), rel=1e-6) == S


@pytest.mark.parametrize("T, P", [(300, 1e5), (450, 1e5), (560, 6e6)])
def test_identities(blend, T, P):
    x, dT, dP = [0.2, 0.3, 0.5], np.array([-0.01, 0.01]), 1e-4 * P * np.array([-1, 1])
    cp, V = blend.heat_capacity(T, P, x), blend.molar_volume(T, P, x)
    assert np.diff(blend.enthalpy(T + dT, P, x)) / 0.02 == approx(cp)
    assert np.diff(blend.entropy(T + dT, P, x)) / 0.02 == approx(cp / T)
    G = blend.enthalpy(T, P + dP, x) - T * blend.entropy(T, P + dP, x)
    assert np.diff(G) / np.diff(dP) == approx(V, rel=1e-5)
    isentropic = blend.ps_flash(P + dP, blend.entropy(T, P, x), x).T
    stiffness = np.diff(dP) / np.diff(blend.mass_density(isentropic, P + dP, x))
    assert blend.speed_of_sound(T, P, x) == approx(np.sqrt(stiffness), rel=1e-3)


@pytest.mark.parametrize("name, whole", [("volumes", "molar_volume"), ("enthalpies", "enthalpy")])
def test_partial_molar_properties(blend, ethanol_heptane, name, whole):
    x, step = np.array([0.2, 0.3, 0.5]), 1e-5
    partial, whole = getattr(blend, f"partial_molar_{name}"), getattr(blend, whole)
    more, less = (
        (1 + d) * whole(320, 1e6, (x[:, None] + d * np.eye(3)) / (1 + d)) for d in (step, -step)
    )
    assert partial(320, 1e6, x) == approx((more - less) / (2 * step))
    excess = partial(320, 1e6, x) - whole(320, 1e6, np.eye(3))
    assert partial(320, 1e6, x, excess=True) == approx(excess)
    of_pair = getattr(ethanol_heptane, f"partial_molar_{name}")([310, 320], 1e6, 0.4)
    assert of_pair == approx(partial([310, 320], 1e6, [0.4, 0, 0.6])[[0, 2]])


def test_boiling_takes_the_enthalpy_of_vaporization():
    ethanol = lfas.Fluid("ethanol")
    at = ethanol.saturation(T=350)
    for call, rise in ((ethanol.enthalpy, 1), (ethanol.entropy, 1 / 350)):
        leap = call(350, at.P, "vapor") - call(350, at.P, "liquid")
        assert leap == approx(rise * at.enthalpy_of_vaporization)


def test_the_default_bank_s_heats_against_coolprop():
    pytest.importorskip("CoolProp")
    import check_caloric

    fluids = check_caloric.against_coolprop(default_bank("lfas"))
    assert len(fluids) > 12 and fluids.notna().all(axis=None)
    for name, median in fluids.abs().median().items():
        assert median < check_caloric.TARGETS[name]


def test_the_default_bank_s_sound_and_freezing_against_measurements(measured):
    pytest.importorskip("CoolProp")
    import check_caloric

    compared = check_caloric.against_measurements(default_bank("lfas"), measured)
    table = summarize(compared, ()).set_index("quantity")
    assert not table["unsolved"].any()
    assert table["mean"]["w"] < check_caloric.TARGETS["w/%"]
    assert table["mean"]["T_sle"] < check_caloric.TARGETS["T_sle/K"]


def test_a_user_s_heat_capacity_is_used_and_kept(tmp_path):
    mine = lfas.Fluid("mine", **OWN, molar_mass=0.086, ideal_heat_capacity=[30, 0.4])
    assert mine.enthalpy(400, THIN) == approx(30 * 101.85 + 0.2 * (400**2 - 298.15**2))
    assert mine.speed_of_sound(400, THIN) == approx(np.sqrt(190 / (190 - R) * R * 400 / 0.086))
    mine.save(tmp_path / "mine.toml")
    for copy in (lfas.Fluid.load(tmp_path / "mine.toml"), pickle.loads(pickle.dumps(mine))):
        assert copy == mine != lfas.Fluid("mine", **OWN, molar_mass=0.086)
        assert copy.replace(r=8.5).heat_capacity(400, THIN) == approx(190)
    hexane = lfas.Fluid("hexane", ideal_heat_capacity=100)
    mix = lfas.Mixture("ethanol", hexane, parameters="published").swapped()
    assert mix.heat_capacity(400, THIN, 1) == approx(100)


@pytest.mark.parametrize(
    "options, words",
    [
        ({}, "No ideal-gas heat capacity is known for 'mine'"),
        ({"ideal_heat_capacity": 1.7}, "no gas has less"),
        ({"ideal_heat_capacity": [30] * 6}, "up to five"),
        ({"ideal_heat_capacity": "high"}, "up to five"),
        ({"ideal_heat_capacity": [30, np.nan]}, "up to five"),
    ],
)
def test_a_missing_or_wrong_heat_capacity(options, words):
    with pytest.raises(lfas.InputError, match=words):
        lfas.Fluid("mine", **OWN, **options).enthalpy(300, 1e5)


def test_wrong_options(ethanol_heptane):
    with pytest.raises(lfas.InputError, match="Did you mean 'equilibrium'"):
        ethanol_heptane.enthalpy(300, 1e5, 0.5, "equilibrum")
    with pytest.raises(lfas.InputError, match="the liquid's"):
        ethanol_heptane.partial_molar_volumes(300, 1e5, 0.5, "vapor", excess=True)


def test_beyond_a_correlation_s_range(ethanol_heptane, no_unexpected_warnings):
    with pytest.warns(lfas.ParameterWarning, match="1600 K.*heptane is known from 200 to 1500"):
        cp = ethanol_heptane.heat_capacity([1500, 1600], THIN, 0.0)
    assert cp[0] == approx(cp[1])
    ethanol_heptane.heat_capacity(1600, THIN, 1.0)


def test_a_bubble_point_needs_no_handbook():
    program = (
        "import sys, lfas; lfas.Mixture('ethanol', 'heptane').bubble_pressure(330, 0.5); "
        "sys.exit('chemicals' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
