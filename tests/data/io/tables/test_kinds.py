"""Telling the kinds of point apart, and ternaries."""

import numpy as np
import pytest
from data.expect import assert_holds

from lfas import DataWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::lfas.DataWarning")

TERNARY = "# components: ethanol, hexane, heptane\n# T: 300 K\n"
nan = np.nan


@pytest.mark.parametrize(
    ("header", "name", "value"),
    [
        ("CpE/(J/(mol K))", "CpE", 1.2),
        ("Cp^E (J·K⁻¹·mol⁻¹)", "CpE", 1.2),
        ("C_p,m^E/(cal/mol/K)", "CpE", 1.2 * 4.184),
        ("Excess heat capacity, J/mol K", "CpE", 1.2),
        ("u/(km·s-1)", "w", 1200),
        ("w (km/s)", "w", 1200),
        ("Speed of sound [km/s]", "w", 1200),
        ("Vᴹ/(cm3/mol)", "VE", 1.2e-6),
    ],
)
def test_headers(read, header, name, value):
    assert_holds(read(f"T/K;z1;{header}\n300;0.25;1.2"), x1=[0.25], **{name: [value]})


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("Vapour-liquid critical locus\nT/K,P/kPa,x1", "critical"),
        ("Tc/K,Pc/kPa,x1", "critical"),
        ("Critical temperature (K),Critical pressure (kPa),z1", "critical"),
        ("Azeotropic data\nT/K,P/kPa,x1", "azeotrope"),
        ("T/K,P_az/kPa,x1_az", "azeotrope"),
        ("Melting points\nT/K,P/kPa,x1", "sle"),
        ("Solid + liquid + vapour equilibria\nT/K,P/kPa,x1", "slve"),
    ],
)
def test_a_title_or_a_subscript_tells_the_kind(read, text, kind):
    with pytest.warns(DataWarning, match=f"took the kind as {kind} "):
        data = read(f"{text}\n500,4000,0.25", components="ethanol, heptane")
    assert_holds(data, kind=[kind], T=[500], P=[4e6], x1=[0.25])


def test_what_only_looks_critical(read):
    assert_holds(read("Near the critical region\nT/K,P/kPa,x1\n500,4000,0.25"), kind=["vle"])
    assert_holds(read("T_C,P/kPa,x1\n60,50,0.25"), kind=["vle"], T=[333.15])
    with pytest.warns(DataWarning, match="ignored 'Tc/K'"):
        assert_holds(read("T/K,P/kPa,x1,Tc/K\n333,50,0.25,514"), kind=["vle"], T=[333])
    constants = "Component,Tc/K,Pc/MPa\nethanol,514,6.1\n\nT/K,P/kPa,x1\n333,50,0.25"
    with pytest.warns(DataWarning, match="Skipped the table at .*line 1"):
        assert_holds(read(constants, components="ethanol, heptane"), kind=["vle"])


def test_the_vapour_of_a_stated_kind_gives_no_second_point(read):
    assert_holds(read("# kind: azeotrope\nT/K,x1,y1\n344,0.64,0.64"), kind=["azeotrope"])
    data = read("# kind: VLLE\nT/K,P/kPa,x1',x1'',y1\n300,40,0.8,0.2,0.5")
    assert_holds(data, kind=["vlle"], x1_I=[0.2], x1_II=[0.8], y1=[0.5])


def test_a_pure_liquids_speed_of_sound_is_no_vapour_pressure(read):
    data = read("# components: heptane\nT/K,P/kPa,w/(m/s)\n298,101,1130")
    assert_holds(data, kind=["sound"], x1=[1])


@pytest.mark.parametrize("fraction", ["z1", "x1"])
def test_bubble_and_dew_points_of_one_sample(read, fraction):
    data = read(f"P/kPa,{fraction},T_bubble/K,Dew point (K)\n101,0.2,346,361")
    assert_holds(data, T=[346, 361], x1=[0.2, nan], y1=[nan, 0.2])


def test_dew_points_alone(read):
    assert_holds(read("T/K,P_dew/kPa,z1\n330,30,0.2"), x1=[nan], y1=[0.2])
    assert_holds(read("T/K,P_dew/kPa,x1,y1\n330,30,0.02,0.2"), x1=[0.02], y1=[0.2])
    with pytest.raises(InputError, match="sample or of its first drop"):
        read("T/K,P_dew/kPa,x1\n330,30,0.2")


def test_a_feed_composition_is_not_the_liquids(read):
    with pytest.warns(DataWarning, match="ignored 'z1'"):
        assert_holds(read("T/K,P/kPa,z1,y1\n330,50,0.3,0.5"), x1=[nan], y1=[0.5])
    with pytest.raises(InputError, match="needs T and P and x1 or y1"):
        read("T/K,P/kPa,z1\n330,50,0.3")


@pytest.mark.parametrize("line", ["# T: see log", "T/K = ?", "Temperature: n/a"])
def test_an_unreadable_temperature_ends_the_earlier_one(read, line):
    with pytest.raises(InputError, match="T is not given"):
        read(f"# T: 300 K\nx1,HE/(J/mol)\n0.2,5\n\n{line}\nx1,HE/(J/mol)\n0.2,6")


@pytest.mark.parametrize(
    "table",
    [
        "x1,x2,HE/(J/mol)\n0.2,0.3,5",
        "x3,x1,HE/(J/mol)\n0.5,0.2,5",
        "x(heptane)/%,x(hexane)/%,HE/(J/mol)\n50,30,5",
        "x1,x2,x3,HE/(J/mol)\n0.2,0.3,0.5,5",
        "w1,w2,HE/(J/mol)\n0.1081839,0.3035513,5",
    ],
)
def test_any_two_fractions_give_a_ternary(read, table):
    assert_holds(read(TERNARY + table), 1e-4, x1=[0.2], x2=[0.3], component3=["heptane"])


def test_the_molar_volume_of_a_ternary(read):
    mass = 0.2 * 46.06844 + 0.3 * 86.17536 + 0.5 * 100.20194
    assert_holds(read(TERNARY + "x1,x2,Vm/(cm3/mol)\n0.2,0.3,125"), rho=[mass / 0.125])


def test_a_ternary_tie_line_keeps_its_ends_together(read):
    data = read(TERNARY + "x1',x2',x1'',x2''\n0.8,0.15,0.1,0.4")
    assert_holds(data, x1_I=[0.1], x2_I=[0.4], x1_II=[0.8], x2_II=[0.15])


def test_a_ternary_in_a_title(read):
    data = read("hexane (2) + heptane (3) + ethanol (1)\nT/K,x1,x2,HE/(J/mol)\n300,0.2,0.3,5")
    assert_holds(data, component1=["ethanol"], component2=["hexane"], component3=["heptane"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TERNARY + "x1,HE/(J/mol)\n0.2,5", "a ternary needs two fractions"),
        (TERNARY + "x1,x2,HE/(J/mol)\n0.7,0.6,5", "add up to 1.3"),
        (TERNARY + "x1,x2,x3,HE/(J/mol)\n0.2,0.3,0.3,5", "add up to 0.8"),
        (TERNARY + "gamma1_inf,gamma2_inf\n40,12", "2 components, not 3"),
        ("T/K,x1,x2,HE/(J/mol)\n300,0.2,0.3,5", "different values of x1"),
        ("# components: a, b, c, d\nT/K,x1,HE/(J/mol)\n300,0.2,5", "two or three"),
    ],
)
def test_unclear_ternaries_are_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "table",
    [
        "T/K,P/kPa,x1\n333,55,0.1\n333,64,0.5\n333,62,0.9",
        "# P: 1 atm\nT/K,x1\n349,0.1\n344,0.5\n346,0.9",
    ],
)
def test_a_mention_of_the_azeotrope_does_not_change_an_isotherm_or_isobar(read, table):
    with pytest.warns(DataWarning, match="taken as bubble points"):
        assert_holds(read(f"# The azeotrope is sharp.\n{table}"), kind=["vle"] * 3)


def test_half_a_ternary_composition_is_named(read):
    with pytest.warns(DataWarning, match="line 4: one of x1_II and x2_II is missing"):
        assert_holds(read(TERNARY + "x1_I,x2_I,x1_II\n0.1,0.4,0.8"), x2_I=[0.4], x2_II=[nan])
