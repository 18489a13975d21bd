"""Tables have the units and digits of a journal, and users' text stays text in them."""

import shutil
import subprocess

import numpy as np
import openpyxl
import pandas as pd
import pytest
import xarray as xr
from pytest import approx

import lfas
from lfas.export import Table
from lfas.export.text import as_text

AWKWARD = ["=1+1", "#N/A", r"\input{x} & 5% ~^_$#", "[a]--b ``c'' <|>", "*ζ₁₂ Müller\nnext\x07"]


def shown(**columns):
    table = Table(columns)
    return {h: list(map(format, values, table.formats(h))) for h, values in columns.items()}


def test_digits_follow_the_uncertainty():
    table = shown(HE=[554.2906, 1311.777], u_HE=[0.5, 12.0], HE_dev=[-1.23456, 0.04])
    assert table == {"HE": ["554.29", "1312"], "u_HE": ["0.5", "12"], "HE_dev": ["-1.23", "0"]}


def test_digits_without_an_uncertainty():
    pressures = shown(P=[62.132234, 5.0123456, 0.01234567, 3e-9, 1e-260])["P"]
    assert pressures == ["62.132", "5.012", "0.0123", "3.00e-09", "0.000"]
    assert shown(P=[101.325])["P"] == ["101.325"]
    assert shown(x1=[0.1, 0.35, 1.0, 0.1 + 0.2])["x1"] == ["0.10", "0.35", "1.00", "0.30"]


def test_a_workbook_of_measurements_reads_back(tmp_path):
    columns = {"T/K": 298.15, "x1": [0.25, 0.5], "VE/(cm3/mol)": [0.41234567, 0.5], "u(VE)": 0.002}
    data = lfas.read_data(pd.DataFrame(columns), components=("ethanol", "heptane"))
    lfas.write_table(data, tmp_path / "a.xlsx")
    again = lfas.read_data(tmp_path / "a.xlsx")
    for name in ("T", "x1", "VE", "u_VE"):
        assert again[name].values == approx(data[name].values, rel=1e-12, abs=0)
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx")["Table"]["C2"]
    assert (cell.value, cell.number_format) == (approx(0.41234567), "0.0000")
    lfas.write_table(data, tmp_path / "a.tex")
    latex = (tmp_path / "a.tex").read_text()
    assert r"$0.25$ & $0.4123$ \\" in latex and r"V^\mathrm{E}$/(cm$^{3}$\,mol$^{-1}$)" in latex
    assert "ethanol (1) + heptane (2); $T$/K = $298.15$; $u(" in latex


def test_a_labelled_result_gets_a_row_for_each_point(methanol_hexane, tmp_path):
    T = xr.DataArray([280, 290], coords={"T": [280, 290]})
    z1 = xr.DataArray([0.1, 0.5], coords={"run": ["a", "b"]})
    lfas.write_table(methanol_hexane.flash(T, 101325, z1), tmp_path / "a.csv")
    row = pd.read_csv(tmp_path / "a.csv").set_index(["T/K", "run"]).loc[290, "b"]
    assert row[["P/kPa", "x1_I", "x1_II"]].tolist() == approx([101.325, 0.395906, 0.660728], 1e-5)
    dilute = methanol_hexane.infinite_dilution(300, 1e5)
    lfas.write_table(dilute, tmp_path / "a.csv")
    assert pd.read_csv(tmp_path / "a.csv")["volume_2/(cm3/mol)"][0] == approx(
        1e6 * dilute.volume[1]
    )


def test_a_blends_columns_are_named_as_measurements_are(tmp_path):
    blend = lfas.Blend("ethanol", "hexane", "heptane")
    boiling = blend.bubble_pressure(333.15, [0.2, 0.3, 0.5])
    lfas.write_table(boiling, tmp_path / "a.csv")
    row = pd.read_csv(tmp_path / "a.csv", comment="#").iloc[0]
    assert [row["x2"], row["y3"]] == approx([0.3, boiling.y[2]])
    lfas.write_table(blend.flash(333.15, 0.95 * boiling.P, boiling.x), tmp_path / "a.tex")
    headings = (tmp_path / "a.tex").read_text().split("\\toprule\n")[1].splitlines()[0]
    assert "$z_3$" in headings and "$x_1'$ & $x_2'$ & $x_3'$ & $x_1''$" in headings
    assert "\\_" not in headings


def test_a_blends_table_says_which_component_has_which_number(tmp_path):
    blend = lfas.Blend("ethanol", "hexane", "heptane", "toluene")
    boiling = blend.bubble_pressure(333.15, [0.2, 0.3, 0.4, 0.1])
    for name in "a.csv", "a.tex":
        lfas.write_table(boiling, tmp_path / name)
    assert "# components: ethanol, hexane, heptane, toluene\n" in (tmp_path / "a.csv").read_text()
    assert (
        "ethanol (1) + hexane (2) + heptane (3) + toluene (4)" in (tmp_path / "a.tex").read_text()
    )


def test_text_stays_text_in_csv(tmp_path):
    table = Table({"a": ["=1+1", "-0.5", -0.5, "-A1"]}, {"note": "x,=1\n=2"})
    lfas.write_table(table, tmp_path / "a.csv")
    assert (tmp_path / "a.csv").read_text() == "# note: x,'=1 =2\na\n'=1+1\n-0.5\n-0.5\n'-A1\n"


def test_text_stays_text_in_a_workbook(tmp_path):
    lfas.write_table(Table({"=A1": AWKWARD}, {"=B1": "=C1"}), tmp_path / "a.xlsx")
    cells = [c for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx") for r in sheet for c in r]
    assert {cell.data_type for cell in cells} == {"s"}
    assert [cell.value for cell in cells[:5]] == ["=A1", *AWKWARD[:4]]


needs_tex = pytest.mark.skipif(
    not all(map(shutil.which, ["pdflatex", "pdftotext"])), reason="needs pdflatex and pdftotext"
)


def typeset(folder):
    """Return the text of a paper that inputs a.tex."""
    preamble = r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{booktabs,longtable}"
    (folder / "paper.tex").write_text(preamble + r"\begin{document}\input{a}\end{document}")
    for command in (["pdflatex", "-halt-on-error", "paper"], ["pdftotext", "paper.pdf"]):
        subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return (folder / "paper.txt").read_text(encoding="utf-8", errors="replace")


@needs_tex
def test_latex_typesets_text_as_text(tmp_path):
    table = Table({"my_name": AWKWARD, "x1": [0.1, np.nan, np.inf, 0.4, 0.5]}, {"by": AWKWARD[2]})
    lfas.write_table(table, tmp_path / "a.tex")
    page = typeset(tmp_path)
    assert all(text in page for text in (AWKWARD[2], "[a]--b", "<|>", "my_name", "#N/A"))


def wide_table(count):
    columns = {f"H{k}/(J/mol)": [-10000.0 - k, -20000.0 - k] for k in range(1, count + 1)}
    return Table({"z1": [0.5, 0.5], "T/K": [301.5, 302.5]} | columns)


def test_a_wide_table_continues_below_with_the_columns_that_name_its_rows(tmp_path):
    lfas.write_table(wide_table(10), tmp_path / "a.tex")
    text = (tmp_path / "a.tex").read_text()
    assert text.count("{continued}") == 1
    assert text.count("$0.5$ & $302.5$") == 2
    assert all(text.count(f"${-20000 - k}$") == 1 for k in range(1, 11))


@needs_tex
@pytest.mark.parametrize("count", [4, 6, 10])
def test_a_wide_table_stays_on_the_page(tmp_path, count):
    lfas.write_table(wide_table(count), tmp_path / "a.tex")
    assert str(20000 + count) in typeset(tmp_path)
    assert "Overfull" not in (tmp_path / "paper.log").read_text(errors="replace")


@pytest.mark.parametrize(
    ("table", "name", "advice"), [([1.0], "a.csv", "Give a dataset"), (Table({}), "a.doc", ".tex")]
)
def test_what_is_no_table_is_refused(tmp_path, table, name, advice):
    with pytest.raises(lfas.InputError, match=advice):
        lfas.write_table(table, tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_a_bracket_is_never_rounded_away():
    columns = {
        "T/K": [298.15, 308.15],
        "u_T/K": [0.002] * 2,
        "x1": [0.25, 0.5],
        "u_x1": [15e-4] * 2,
    }
    assert as_text(Table(columns, concise=True)).split()[2:4] == ["298.150(2)", "0.2500(15)"]
