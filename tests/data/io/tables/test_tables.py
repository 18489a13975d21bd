import re

import numpy as np
import pandas as pd
import pytest
from data.expect import assert_holds

import lfas
from lfas import DataWarning, InputError

pytestmark = pytest.mark.filterwarnings("error::lfas.DataWarning")

HEATS = {"T": [298.15, 298.15], "x1": [0.2, 0.6], "HE": [540, 1530.5]}
TWO_ISOTHERMS = {"T": [298.15, 298.15, 313.15, 313.15], "x1": [0.2, 0.6] * 2, "HE": [5, 6, 7, 8]}


@pytest.mark.parametrize(
    "text",
    [
        "# T: 25 °C\nx1,HE/(J/mol)\n0.2,540\n0.6,1530.5",
        "# T/K = 298.15,,\n,,\nx1,HE/(J/mol),\n.2,5.4e2,\n.6,1530.5,\n",
        "# units: T = degC, HE = J/mol\nT,x1,HE\n25,0.2,540\n25,0.6,1530.5",
        "# columns: Bath = T/K, Heat = HE\nBath,x1,Heat (J/mol)\n298.15,0.2,540\n298.15,0.6,1530.5",
        "Temperature;25;°C\nx1;HE/(J/mol)\n0,2;540\n0,6;1.530,5",
        "sep=;\nT/K;x1;HE/(J/mol)\n298,150;0,2;540\n298,150;0,6;1 530,5",
        'T/K,x1,HE/(J/mol)\n"298,15","0,2",540\n"298,15","0,6","1530,5"',
        'T/K,x1,HE/(J/mol)\n298.15,0.2,540\n298.15,0.6,"1,530.5"',
        "T/K,x1,HE/(J/mol)\n298.15 K,0.2*,5.4×10^2\n'298.15,0.6ᵃ,1530.5 # repeated",
        "T,x1,HE\nK,-,J/mol\n298.15,0.2,540\n298.15,0.6,1530.5",
        "Temperature,Composition,Heat\nT,x1,HE\n[K],[1],[J/mol]\n298.15,0.2,540\n298.15,0.6,1530.5",
        "T/K,t/°C,x1,x2,HE/(J/mol)\n298.15,25,0.2,0.8,540\n298.15,25,0.6,0.4,1530.5",
        "# T/K x1 HE/(J/mol)\n298.15 0.2 540\n298.15 0.6 1530.5",
        "# T/K,x1,HE/(J/mol)\n298.15,0.2,540\n#298.15,0.4,999\n298.15,0.6,1530.5",
        "T / K x1 HE / J mol-1\n298.15 0.2 540\n298.15 0.6 1530.5",
        "T (K) 100 x1 10^-3 HE (J/mol)\n298,15 20 0,54\n298,15 60 1,5305",
        "  T      x1     HE\n  K             J/mol\n-------------------\n"
        "298.15   0.2    540\n298.15   0.6   1530.5",
        "T/K\t\tx1\t\tHE/(J/mol)\n298.15\t0.2\t540\n298.15\t0.6\t1530.5",
        "| T/K | x1 | HE/(J/mol) |\n|---|--:|---|\n"
        "| 298.15 | 0.2 | 540 |\n| 298.15 | 0.6 | 1530.5 |",
        "T/K,x1,HE/(J/mol)\n298.15,0.2,540\nT/K,x2,HE/(kJ/mol)\n298.15,0.4,1.5305",
        "T/K,x1,HE/(J/mol),x1,HE/(J/mol)\n298.15,0.2,540,0.6,1530.5",
        "x1 HE/(J/mol) x1 HE/(J/mol)\nT/K = 298.15\n0.2 540 0.6 1530.5",
        'T/K,x1,"HE\n(J/mol)"\n298.15,0.2,540\n298.15,0.6,1530.5\n\na u(T) = 0.01 K, u(x) = 0.001',
        '"Pure" samples, 5" cell\nT/K,x1,HE/(J/mol)\n298.15,0.2,540\n298.15,0.6,1530.5\n1 Dried',
    ],
)
def test_layout(read, text):
    assert_holds(read(text), **HEATS)


@pytest.mark.parametrize(
    "text",
    [
        "x1,HE/(J/mol)\nT = 298.15 K\n0.2,5\n0.6,6\nT = 313.15 K\n0.2,7\n0.6,8",
        "x1 HE/(J/mol)\n25 °C\n0.2 5\n0.6 6\n40 °C\n0.2 7\n0.6 8",
        "# T: 25 °C\nx1;HE/(J/mol)\n0,2;5\n0,6;6\n\n# T: 313,15 K\nx1;HE/(J/mol)\n0,2;7\n0,6;8",
        "T/K = 298.15,,T/K = 313.15,\nx1,HE/(J/mol),x1,HE/(J/mol)\n0.2,5,0.2,7\n0.6,6,0.6,8",
        "x1  HE/(J/mol)  x1  HE/(J/mol)\n298.15 K      313.15 K\n0.2  5  0.2  7\n0.6  6  0.6  8",
        "x1,HE/(J/mol),x1,HE/(J/mol)\n298.15 K,,313.15 K,\n0.2,5,0.2,7\n0.6,6,0.6,8",
        "x1,HE(298.15 K)/(J/mol),HE (J/mol) at 40 °C\n0.2,5,7\n0.6,6,8",
    ],
)
def test_several_isotherms(read, text):
    assert_holds(read(text), **TWO_ISOTHERMS)


def test_position_tells_which_aligned_cell_is_empty(read):
    data = read(
        "T/K      x1     HE/(J/mol)   VE/(cm3/mol)   source\n"
        "298.15   0.2                 0.3            Lab book 7\n"
        "298.15   0.6    530                         Lab book 8\n"
    )
    assert_holds(data, kind=["ve", "he"], VE=[3e-7, np.nan], source=["Lab book 7", "Lab book 8"])


def test_a_row_of_several_quantities_loses_none(read):
    data = read("T/K,P/kPa,x1,y1,HE/(J/mol),u(HE),VE/(cm3/mol)\n300,15,0.2,0.5,540,2,0.3")
    nan = np.nan
    assert_holds(data, kind=["vle", "he", "ve"], P=[15e3] * 3, y1=[0.5, nan, nan])
    assert_holds(data, HE=[nan, 540, nan], u_HE=[nan, 2, nan], VE=[nan, nan, 3e-7])


def test_a_missing_heat_does_not_make_a_bubble_point(read):
    with pytest.warns(DataWarning, match="skipped lines 3, 4"):
        data = read("T/K,P/kPa,x1,HE/(J/mol)\n300,101,0.2,5\n300,101,0.4,n/a\n300,101,0.6,-")
    assert_holds(data, kind=["he"])


def test_uncertainties_inside_cells(read):
    data = read("t/°C,x1,HE/(kJ/mol)\n25 ± 0.1,0.200(3),0.54+/-0.01")
    assert_holds(data, T=[298.15], u_T=[0.1], u_x1=[0.003], HE=[540], u_HE=[10])


def test_pure_fluids(read):
    saturated = read("T/K,P/kPa,rho/(kg/m3)\n300,4,860\n320,10,\n340,,820", components="my solvent")
    assert_holds(saturated, kind=["saturation"] * 3, component2=[""] * 3, x1=[1] * 3)
    assert_holds(saturated, component1=["my solvent"] * 3, rho=[860, np.nan, 820])
    compressed = read("# components: hexane\n# kind: density\nT/K,P/MPa,rho/(kg/m3)\n300,10,663")
    assert_holds(compressed, kind=["density"])
    assert_holds(read("T/K,rho/(kg/m3)\n300,653", components="hexane", P="1 atm"), kind=["density"])
    isotherm = read("T/K,P/MPa,rho/(kg/m3)\n300,10,663\n300,20,672", components="hexane")
    assert_holds(isotherm, kind=["density"] * 2)


def test_cloud_points_find_their_branch(read):
    data = read("# kind: lle\nT/K,x1\n290,0.2\n305,0.4\n307,0.55\n300,0.8")
    assert_holds(data, x1_I=[0.2, 0.4, 0.55, np.nan], x1_II=[np.nan, np.nan, np.nan, 0.8])


def test_the_lower_liquid_comes_first(read):
    data = read("T/K,x2_I,x2_II\n290,0.2,0.9\n295,0.3,")
    assert_holds(data, x1_I=[0.1, np.nan], x1_II=[0.8, 0.7])


@pytest.mark.parametrize(
    ("line", "pair"),
    [
        ("# components: n-Heptane, 1-Propanol", ["heptane", "propanol"]),
        ('"# components: ethanol, heptane",,', ["ethanol", "heptane"]),
        (
            "# Components: 1,4-Dioxane,2,2,4-trimethylpentane",
            ["1,4-Dioxane", "2,2,4-trimethylpentane"],
        ),
        ("# system: heptane (2) + ethanol (1)", ["ethanol", "heptane"]),
        ("Hexane (1) + butan-1-ol (2)", ["hexane", "butanol"]),
        ("# component 1: hexane\n# component 2: water", ["hexane", "water"]),
    ],
)
def test_components(read, line, pair):
    text = f"{line}\nT/K,x1,HE/(J/mol)\n300,0.2,5"
    data = read(text, components=None)
    assert [data.component1.item(), data.component2.item()] == pair


def test_subheadings_change_the_system(read):
    data = read("T/K,x1,HE/(J/mol)\nethanol + hexane\n300,0.2,5\nethanol + octane\n300,0.2,6")
    assert_holds(data, component2=["hexane", "octane"])


def test_facts_from_a_title_are_flagged(read):
    with pytest.warns(DataWarning, match="from this text"):
        data = read("Table 1. Heats of ethanol + hexane at 25 °C\nx1,HE/(J/mol)\n0.2,5")
    assert_holds(data, T=[298.15], component2=["hexane"])


def test_the_file_outranks_the_keywords(read):
    with pytest.warns(DataWarning, match="which was used"):
        data = read(
            "# components: heptane, ethanol\nT/K,x1,HE/(J/mol)\n300,0.2,5",
            components=("ethanol", "heptane"),
            T=350,
        )
    assert_holds(data, component1=["heptane"], x1=[0.2], T=[300])


def test_keywords(read):
    columns = {"Run": "ignore", "Heat": "HE", "c": "x2"}
    data = read(
        "Run,c,Heat\n1,80,0.54",
        T="25 degC",
        P=2e5,
        columns=columns,
        units={"HE": "kJ/mol", "c": "%"},
    )
    assert_holds(data, T=[298.15], P=[2e5], x1=[0.2], HE=[540])
    assert_holds(
        read("298.15 0.2 540\n298.15 0.6 1530.5", columns=["T/K", "x1", "HE/(J/mol)"]), **HEATS
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T/K,x1,HE/(J/mol)\n300,35,5", "line 2: x1 = 35 is impossible"),
        ("T/K,x2,HE/(J/mol)\n300,35,5", "line 2: x1 = 35 is impossible"),
        ("t/°C,x1,HE/(J/mol)\n-300,0.2,5", "line 2: T = -26.85 K is impossible"),
        ("T/K,x1,VE/(m3/mol)\n300,0.2,0.3", "line 2: VE = 0.3 m3/mol is impossible"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,5\n300,0.4,5O1", "line 3, column 3: '5O1' is not a number"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,1_0", "not a number"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,<5", "not a number"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,5 6", "not a number"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,5 kJ/mol", "not a number"),
        ("T/K,x1,HE/(J/mol)\n300,0,2,540", "line 2 has more cells"),
        ("T/K;P/Pa;x1;y1\n300;101.325;0,2;0,5", "column 2: the point in '101.325' may mark"),
        ("T/K\tx1\tHE/(J/mol)\n300\t1\t1,234", "the comma in '1,234' may mark"),
        ("T/K x1 HE/(J/mol) VE/(cm3/mol)\n300 0.2 5", "line 2 has 3 values for 4 columns"),
        ("x1,HE/(J/mol)\n0.2,5", "T is not given"),
        ("Heats at 298.15 K and 313.15 K\nx1,HE/(J/mol)\n0.2,5", "T is not given"),
        ("# T: 25\nx1,HE/(J/mol)\n0.2,5", "line 1: T = 25 has no unit"),
        ("T/K,x1,y1\n350,0.2,0.5", "P is not given"),
        ("# compound list lost\nT/K,x1,HE/(J/mol)\n300,0.2,5\n# component", "not named"),
        ("T/K,P/kPa,x1,GE/(J/mol)\n300,101,0.2,5\n300,101,0.4,6", "no bubble points"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,5\nbath,n,viscosity\n300,0.4,6", "line 3.*neither"),
        ("x1,HE/(J/mol)\n# T: 300 K\n0.2,5\nnow at 310 K or 320 K\n0.4,6", "T is not given"),
        ("T/K,x1,P/kPa,y1,P/kPa,y1\n300,0.2,15,0.5,16,0.6", "different values"),
        ("# kind: viscosity\nT/K,P/kPa,x1\n300,101,0.2", "kind 'viscosity' cannot be read"),
        ('T/K,x1,HE/(J/mol)\n300,"0.2,5\n300,0.4,6', "line 2: a quote is never closed"),
        ("300,0.2,5", "no header above the numbers in line 1"),
        ("", "is empty"),
    ],
)
def test_refusals_name_the_place_and_the_cause(read, text, message):
    with pytest.raises(InputError, match=f"table.csv.*{message}"):
        read(text)


def test_a_stated_decimal_mark_settles_it(read):
    assert_holds(read("# decimal: comma\nT/K;P/Pa;x1;y1\n300;10.325;0,2;0,5"), P=[10325])
    assert_holds(read("# decimal: point\nT/K\tx1\tHE/(J/mol)\n300\t1\t1,234"), HE=[1234])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("T/K,x1,HE/(J/mol)\n25,0.2,500", "T = 25 K is very cold.*°C"),
        ("t/°C,x1,HE/(J/mol)\n298.15,0.2,500", "Is the column in K"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,0.5\n300,0.4,0.6\n300,0.6,0.5", "HE reaches 0.6 J/mol"),
        ("T/K,x1,rho/(kg/m3)\n300,0.2,0.7", "rho reaches 0.7"),
        ("T/K,P/kPa,x1\n333.15,47.0,0\n333.15,28.0,1", "components may be swapped"),
        ("T/K,P/kPa,x1\n333.15,352,1", "pure ethanol.*Check the units"),
        ("Run,T/K,x1,HE/(J/mol)\n1,300,0.2,5\nMean,300,0.2,5", "skipped the row 'Mean'"),
        ('T/K,x1,HE/(J/mol)\n300,0.2,"1,234"', "thousands"),
        ("T/K,P/kPa,x1,y1\n300,15,0.2", "shorter than this header"),
        ("T/K,x1,HE/(J/mol)\n300,0.2,5\n300;0.4;6", "line 3: skipped"),
    ],
)
def test_doubts(read, text, message):
    with pytest.warns(DataWarning) as caught:
        assert read(text).sizes["point"]
    assert any(re.search(message, str(warning.message)) for warning in caught)


def test_a_long_table_is_read_whole(read):
    x1 = np.linspace(0, 1, 150_001)
    data = read(
        "# P: 2 bar\nT/K,x1,HE/(J/mol)\n" + "".join(f"300,{x!r},500\n" for x in x1.tolist())
    )
    assert np.array_equal(data.x1, x1)
    assert (data.P == 2e5).all()


def test_data_frames():
    frame = pd.DataFrame({"t/°C": [25, 25], "x2": ["0,8", "0,4"], "HE/(kJ/mol)": [0.54, 1.5305]})
    for source in (frame, frame.set_index("t/°C")):
        assert_holds(lfas.read_data(source, components="ethanol heptane"), **HEATS)
    frame["HE/(kJ/mol)"] = [1.234, pd.NA]
    with pytest.warns(DataWarning, match="skipped row 1"):
        assert_holds(lfas.read_data(frame, components="ethanol + heptane"), HE=[1234])
