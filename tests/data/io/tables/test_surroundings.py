"""What stands around a table must change its numbers only where it says so."""

import warnings

import numpy as np
import openpyxl
import pytest
import xarray as xr
from data.expect import assert_holds

import lfas

PAIR = ("ethanol", "heptane")
NAMED = "# components: ethanol, heptane\n"
ONE_QUARTER_BY_MASS = 25 / 46.0684 / (25 / 46.0684 + 75 / 100.2019)
HEATS = "T/K,x1,HE/(J/mol)\n298.15,0.25,500\n"


@pytest.fixture(autouse=True)
def no_other_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error", lfas.DataWarning)
        yield


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("header", ["T/K,P/kPa,x,y", "x,y,T/K,P/kPa", "T/K,x,y,P/kPa"])
@pytest.mark.parametrize(
    "above", ["# components: ethanol, heptane", "System:,ethanol,heptane", "# note: dry, heptane"]
)
def test_a_line_that_a_delimiter_splits_gives_no_column_to_a_substance(
    read, above, header, delimiter
):
    values = {"T/K": "333.15", "P/kPa": "60", "x": "0.25", "y": "0.35"}
    row = ",".join(values[name] for name in header.split(","))
    data = read(f"{above}\n{header}\n{row}".replace(",", delimiter), components=PAIR)
    assert_holds(data, component1=["ethanol"], x1=[0.25], y1=[0.35])


@pytest.mark.parametrize(
    "header",
    [
        "T/K,P/kPa,x2,y",
        "T/K,P/kPa,x,y(heptane)",
        ",,heptane,\nT/K,P/kPa,x,y",
        "T/K,P/kPa,x,y\n,,(heptane),(heptane)",
        "# x1 = mole fraction heptane\nT/K,P/kPa,x,y",
        "# x is the mole fraction of heptane\nT/K,P/kPa,x1,y1",
        "T,P,x,y\nK,kPa,heptane,heptane",
    ],
)
def test_bare_fractions_follow_the_name_beside_them(read, header):
    assert_holds(read(f"{NAMED}{header}\n333.15,60,0.25,0.35"), x1=[0.75], y1=[0.65])


@pytest.mark.parametrize(
    "text, message",
    [
        ("T/K,P/kPa,x1 (heptane),y1\n333.15,60,0.25,0.35", "numbers heptane otherwise"),
        ("x1,T/K,HE/(J/mol)\noctane\n0.25,298.15,500", "names octane"),
        ("# P: 150 barg\n" + HEATS, "line 2: 'barg' is a gauge pressure"),
        ("# T: 298 K\nx1,rho/(kg/m3)\n0.5,720\npure heptane,679.5", "'pure heptane' is not a"),
        ("Dew points\nT/K,P/kPa,x1\n333.15,50,0.2", "dew points that are not headed y1"),
        (",,,,Wilson,\nT/K,P/kPa,x1,y1,P/kPa,y1\n333.15,60,0.2,0.55,61,0.56", "different values"),
        ("# P: 15 at\n" + HEATS, "line 2: 'at' is not a unit of pressure"),
        ("T/K,P/kPa,x1,HE/(J/mol)\n350,101,0.25,", "kind he needs"),
    ],
)
def test_refusals(read, text, message):
    with pytest.raises(lfas.InputError, match=message):
        read(NAMED + text)


@pytest.mark.parametrize(
    "text, P",
    [
        ("# P: 0.5 GPa\n" + HEATS, 5e8),
        ("# P: 100 kgf/cm2\n" + HEATS, 9806650),
        ("# P: 101 325 Pa\n" + HEATS, 101325),
        ("# Pressure: 10 MPa (nominal)\n" + HEATS, 1e7),
        ("Operator,JS,,Pressure,10,MPa\n" + HEATS, 1e7),
        (HEATS.replace("\n", ",,P = 10 MPa\n", 1), 1e7),
        (HEATS.replace("\n", ",,P/MPa,10\n", 1), 1e7),
        (HEATS + "Uncertainty of the pressure, 0.5 kPa", np.nan),
        (HEATS + "Dried under vacuum at 1 mbar", np.nan),
        ("Data from Smith, lit.\n" + HEATS + "Source: Smith, 1999", np.nan),
        (HEATS + "* mean of 3 runs, 2019", np.nan),
    ],
)
def test_the_pressure_is_the_one_stated(read, text, P):
    assert_holds(read(NAMED + text), P=[P], HE=[500])


@pytest.mark.parametrize(
    "text, keywords, message",
    [
        ("The cell was held near 10 MPa throughout\n" + HEATS, {}, "mentions 10 MPa"),
        (HEATS.replace("\n", "\n,,x 1000\n", 1), {}, "skipped 'x 1000' under the header"),
        (HEATS, {"columns": {"x_1": "x2"}}, "No column 'x_1'"),
        (HEATS, {"columns": ["T/K", "x2", "HE/(kJ/mol)"]}, "list in columns= was not used"),
        ("T/K,x1/%,HE/(J/mol)\n298.15,0.25,500\n298.15,1,0", {}, "Does it hold fractions"),
        (HEATS, {"P": 10}, "P = 10 Pa is very low"),
        ("t/°C,x1,HE/(J/mol)\n308.15,0.25,500", {}, "is 308.15 °C. Is the column in K"),
    ],
)
def test_doubts(read, text, keywords, message):
    with pytest.warns(lfas.DataWarning, match=message):
        read(NAMED + text, **keywords)


def test_a_title_that_numbers_the_components_sets_their_order(read):
    data = read("Heats of heptane (1) + ethanol (2)\n" + HEATS, components=PAIR)
    assert_holds(data, component1=["heptane"], x1=[0.25])


@pytest.mark.parametrize(
    "line",
    ["# 1 = heptane, 2 = ethanol", "(1) heptane, (2) ethanol", "heptane (1) and ethanol (2)"],
)
def test_components_may_be_numbered_without_a_plus(read, line):
    assert_holds(read(f"{line}\n{HEATS}", components=None), component1=["heptane"], x1=[0.25])


@pytest.mark.parametrize("line", ["# compositions in wt%", ",mass %,"])
def test_a_stated_mass_basis_holds(read, line):
    with pytest.warns(lfas.DataWarning, match="as mass fractions"):
        data = read(f"{NAMED}{line}\nT/K,x1/%,HE/(J/mol)\n298.15,25,500")
    assert_holds(data, 1e-5, x1=[ONE_QUARTER_BY_MASS])


def test_an_alkane_that_is_named_once_holds_for_the_rows_below(read):
    data = read("n-alkane,T/K,x1,HE/(J/mol),u(HE)\noctane,298,0.2,500,±5\n,298,0.3,520,± 6")
    assert_holds(data, component2=["octane", "octane"], u_HE=[5, 6])


def test_a_renamed_column_keeps_its_basis_and_scale(read):
    text = "T/K,conc (wt%),10^3 Q (kJ/mol)\n298.15,25,500"
    data = read(text, columns={"conc": "x1", "10^3 Q": "HE"})
    assert_holds(data, 1e-5, x1=[ONE_QUARTER_BY_MASS], HE=[500])


def test_a_pasted_row_of_units_skips_the_fractions(read):
    assert_holds(read("x1 y1 t P\n°C kN/m2\n0.25 0.5 60 61"), T=[333.15], P=[61e3], y1=[0.5])


def test_hidden_rows_and_sheets_are_named(tmp_path):
    book = openpyxl.Workbook()
    for sheet, HE in ((book.active, 500), (book.create_sheet("old"), 400)):
        sheet.append(["T/K", "x1", "HE/(J/mol)"])
        sheet.append([298.15, 0.25, HE])
    book.active.row_dimensions[2].hidden, book["old"].sheet_state = True, "hidden"
    book.save(tmp_path / "lab.xlsx")
    with pytest.warns(lfas.DataWarning) as caught:
        lfas.read_data(tmp_path / "lab.xlsx", components=PAIR)
    assert "hidden rows (2)" in str(caught[0].message)
    assert "'old': read this hidden sheet" in str(caught[1].message)


def test_keywords_apply_to_a_dataset():
    given = xr.Dataset({"T": 25.0, "P": np.nan, "Heat": ("n", [0.5])})
    given["x1"] = ("n", [25.0], {"units": "percent"})
    keywords = {"units": {"T": "°C", "HE": "kJ/mol"}, "columns": {"Heat": "HE"}, "P": "10 MPa"}
    data = lfas.read_data(given, components=PAIR, **keywords)
    assert_holds(data, T=[298.15], P=[1e7], x1=[0.25], HE=[500])
    assert not given["T"].attrs


@pytest.mark.parametrize(
    "variables, message",
    [
        ({"x1": [0.2, 0.4], "HE": [500, 600]}, "HE does not run along all"),
        ({"x1": ("a", [0.2, 0.4]), "P": ("b", [6e4, 7e4])}, "does not run along all"),
        ({"x1": ("a", [25], {"units": "wt%"}), "HE": 500}, "x1 cannot be in 'wt%'"),
        (
            {"x1": 0.2, "HE": 500, "component1": "ethanol", "component2": "EtOH"},
            "components are both",
        ),
    ],
)
def test_unclear_datasets_are_refused(variables, message):
    with pytest.raises(lfas.InputError, match=message):
        lfas.read_data(xr.Dataset({"T": 298.15} | variables), components=PAIR)


@pytest.mark.parametrize("name", ["", "a\0b"])
def test_what_is_no_name_of_a_file(name):
    with pytest.raises(lfas.InputError, match="not the name of a file"):
        lfas.read_data(name)


@pytest.mark.parametrize(
    "below",
    [
        "\nAt room temperature\n" + HEATS,
        "\nCalculated (NRTL)\n" + HEATS,
        "\nEtOH + n-C8\n" + HEATS,
        "with octane\n298.15,0.3,700\n",
        "\nOctane as the solvent\nT/K,x1,VE/(cm3/mol)\n298.15,0.3,0.5\n",
    ],
)
def test_a_later_heading_that_is_not_understood_is_named(read, below):
    with pytest.warns(lfas.DataWarning, match="was not understood, so the rows below"):
        assert read(HEATS + below, components=("ethanol", "heptane")).sizes["point"] == 2


@pytest.mark.parametrize(
    "text",
    [
        "# note: all compositions are mass fractions.\n" + HEATS,
        HEATS + "x1, y1: weight fractions of ethanol\n",
        HEATS + "x1 is given as mass fraction\n",
    ],
)
def test_mass_fractions_are_told_in_notes_too(read, text):
    with pytest.warns(lfas.DataWarning, match="as mass fractions"):
        assert read(text).x1.item() == pytest.approx(1 / (1 + 3 * 46.068 / 100.202), rel=1e-4)


def test_a_note_counts_only_if_it_is_a_definition(read):
    assert read("# note: x1 is the mole fraction of heptane\n" + HEATS).x1.item() == 0.75
    assert read("# note: x1 is the mass fraction in the paper only\n" + HEATS).x1.item() == 0.25
