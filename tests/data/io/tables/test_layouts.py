"""Tables as labs keep them and journals print them, with words that change a header's sense."""

import re
import warnings

import numpy as np
import pytest
from data.expect import assert_holds

from lfas import DataWarning, InputError

H = "T/K,x1,HE/(J/mol)\n"
nan = np.nan


def check(read, text, warning, **expected):
    """Compare values, and require the warning; or none but of facts taken from a title."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", DataWarning)
        data = read(text)
    messages = [str(w.message) for w in caught]
    if warning:
        assert any(re.search(warning, message) for message in messages), messages
    else:
        assert [message for message in messages if "from this text" not in message] == []
    assert_holds(data, rtol=1e-4, **expected)


@pytest.mark.parametrize(
    "text",
    [
        "x is the mole fraction of heptane\nT/K,x,HE/(J/mol)\n300,0.8,500",
        "T/K,x,HE/(J/mol)\n300,0.8,500\nx: mole fraction of heptane",
        ",heptane,\nT/K,x,HE/(J/mol)\n300,0.8,500",
        ",Mole fraction of heptane,\nT/K,x,HE/(J/mol)\n300,0.8,500",
        ",mass fraction,\n" + H + "300,0.103091,500",
        "Purity\nmass fraction\n0.998\n\n" + H + "300,0.2,500",
        "Heats of {(1 − x) heptane + x ethanol} at T = 300 K\nx HmE/(J·mol−1)\n0.2 500",
        "Ethanol (1) – n-heptane (2)\nT = (300.00 ± 0.01) K\nx1,HE/(J/mol)\n0.2,500",
        "Ethanol/heptane, 26.85 °C\nx1,HE/(J/mol)\n0.2,500",
        "# components: ethanol, heptane; T = 300 K\nx1,HE/(J/mol)\n0.2,500",
        "components;ethanol;heptane;Remarks\nT/K;x1;HE/(J/mol)\n300;0,2;500",
        "x2 = 0.8\nT/K,HE/(J/mol)\n300,500",
        "Temperatur [°C];x(C7H16);HE/(J/mol)\n26,85;0,8;500",
        "T_K,xB,HE_kJ_per_mol\n300,0.8,0.5",
        "Temperature Tᵃ/K,x(alcohol),-HE/(J/mol)\n300,0.2,-500a",
        "T/K & $x_1$ & $H^E$/(J/mol) \\\\\n\\hline\n300 & 0.2 & $500$ \\\\",
    ],
)
def test_one_heat(read, text):
    check(read, text, "", component1=["ethanol"], T=[300], x1=[0.2], HE=[500])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("HE/(J/mol)\nx1,T = 300 K,T = 310 K\n0.2,5,7\n0.6,6,8", ""),
        ("HE/(J/mol)\nx1    300 K   310 K\n0.2   5       7\n0.6   6       8", ""),
        ("x1,HE/(J/mol),\n,300 K,310 K\n0.2,5,7\n0.6,6,8", ""),
        (H + "300,,\n,0.2,5\n,0.6,6\n310,,\n,0.2,7\n,0.6,8", "empty cell as the value above"),
        (H + "300,0.2,5\n,0.6,6\n310,0.2,7\n,0.6,8", "empty cell as the value above"),
    ],
)
def test_temperatures_written_once(read, text, warning):
    check(read, text, warning, T=[300, 300, 310, 310], x1=[0.2, 0.6] * 2, HE=[5, 6, 7, 8])


def test_a_missing_boiling_point_is_not_filled_in(read):
    text = "P = 1 atm\nT/K,x1\n360,0.02\n,0.1\n345,0.3\n344,0.6\n,0.9"
    check(read, text, "skipped lines 4, 7", x1=[0.02, 0.3, 0.6])


def test_isopleths_across_pressures(read):
    text = "rho/(kg/m3)\nx1 = 0.25\nT/K,0.1 MPa,10 MPa\n300,690,699\nx1 = 0.5\n300,705,713"
    check(read, text, "", x1=[0.25, 0.25, 0.5, 0.5], P=[1e5, 1e7] * 2, rho=[690, 699, 705, 713])


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("T/K,x1,HE/(J/mol),HE/(J/mol)\n,,calc,exp\n300,0.2,490,500", "ignored"),
        (",,Calculated,Measured\nT/K,x1,HE/(J/mol),HE/(J/mol)\n300,0.2,490,500", "ignored"),
        (H + "300,0.2,500\n\nCalculated values\n" + H + "300,0.2,490", "no measurements"),
        (H + "300,0.2,500\n\nA0,A1,A2\n300,0.5,600", "skipped the numbers under 'A0"),
        (H + "300,0.2,500\n\nT/K,A0,A1\n300,0.5,600", "Skipped the table at"),
        (H + "300,0.2,500\n\nslope,0.5", "skipped the row 'slope'"),
        (H + "300,0.2,500,check this one", "text past the header"),
        ("heptane,,\nx,T/K,HE/(J/mol)\n0.2,300,500", "taken as that of ethanol"),
    ],
)
def test_what_is_no_measurement_stays_out(read, text, warning):
    check(read, text, warning, x1=[0.2], HE=[500])


def test_pasted_rows_that_lost_their_blanks(read):
    ends = "P = 101.3 kPa\nT/K x1 y1 γ1 γ2\n371.55 0.000 0.000 1.000\n344.3 0.45 0.62 1.8 1.6"
    check(read, ends, "ignored", x1=[0, 0.45], y1=[0, 0.62])
    halves = "T = 300 K\nx1 HE/(J/mol) x1 HE/(J/mol)\n0.1 5 0.5 − 7\n0.2 6"
    check(read, halves, "", x1=[0.1, 0.2, 0.5], HE=[5, 6, -7])


def test_tables_apart_share_no_column(read):
    text = "P/kPa,x1,y1,T/K,,x1,HE/(J/mol),T/K\n43,0.02,0.36,333,,0.1,446,298"
    check(read, text, "", T=[333, 298], P=[43e3, nan])


def test_a_title_tells_cloud_points_from_bubble_points(read):
    text = "Cloud points of methanol + hexane at 1 atm\nx1,T/K\n0.2,295\n0.5,307\n0.8,298"
    text = "# components: methanol, hexane\n" + text
    check(read, text, "as lle", x1_I=[0.2, 0.5, nan], x1_II=[nan, nan, 0.8])


@pytest.mark.parametrize(
    "header",
    ["x1 (lower phase),x1 (upper phase)", "x1 (ethanol-rich),x1 (alkane-rich)", "x1',x1''"],
)
def test_liquids_are_told_by_composition(read, header):
    check(read, f"T/K,{header}\n280,0.8,\n285,,0.3", "", x1_I=[nan, 0.3], x1_II=[0.8, nan])


@pytest.mark.parametrize(("header", "cell"), [("±", 2), ("U(HE) (k = 2)", 4)])
def test_uncertainties(read, header, cell):
    check(read, f"T/K,x1,HE/(J/mol),{header}\n300,0.2,500,{cell}", "", u_HE=[2])


def test_bubble_pressures_in_a_wrong_unit(read):
    text = "T = 333.15 K\nP/bar,x1\n42.8,0.02\n59.1,0.1\n63.7,0.3"
    check(read, text, "far from the pure vapour pressures", P=[42.8e5, 59.1e5, 63.7e5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (H + "300,0.2,5\n\nOctane\n" + H + "300,0.2,6", "line 4 names Octane"),
        ("T = 300 K\nx1,HE/(J/mol)\n0.2,5\n310\n0.2,6", "line 4: '310' stands alone"),
        (H + "300,0.2,5\nkJ/mol\n300,0.2,6", "line 3.*may change what the columns hold"),
        ("Dew points\nT/K,P/kPa,x1\n350,101,0.2", "not headed y1"),
        ("Heats of tert butanol + hexane\n" + H + "300,0.2,5", "not named"),
        ("Heats of ethanol + hexane or octane\n" + H + "300,0.2,5", "not named"),
        ("x1 HE/(J/mol) x1 HE/(J/mol)\n300 K 310 K\n0.1 5 0.1 6\n0.2 7", "line 4 has 2 values"),
        ("x1 HE/(J/mol) x1 HE/(J/mol)\n300 K\n0.1 5 0.1 6\n0.2 7 T = 310 K\n0.3 5 0.3 6", "line 4"),
        ("T/K,x1 (vol %),HE/(J/mol)\n300,20,5", "mole or mass fractions"),
        pytest.param(H + "300,0.2," + "1" * 90_000 + "!", "is not a number", id="long"),
    ],
)
def test_ambiguity_is_refused(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)
