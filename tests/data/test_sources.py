import datetime
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pytest

import lfas
from lfas import DataWarning, InputError
from lfas.data import limits

pytestmark = pytest.mark.filterwarnings("error::lfas.DataWarning")

SAMPLES = Path(__file__).parents[2] / "docs" / "samples"
PAIR = ("ethanol", "heptane")
HEADER = ["T/K", "x1", "HE/(J/mol)"]


@pytest.fixture
def workbook(tmp_path):
    def save(change=lambda sheet: None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        change(sheet)
        book.save(tmp_path / "lab.xlsx")
        return tmp_path / "lab.xlsx"

    return save


def test_every_sheet_with_a_table_or_the_named_one(workbook):
    path = workbook(Notes=[["Ask Ana"]], A=[HEADER, [300, 0.2, 5]], B=[HEADER, [310, "0,4", 1.234]])
    data = lfas.read_data(path, components=PAIR)
    assert data.HE.values.tolist() == [5, 1.234]
    assert data.source.values.tolist() == ["lab.xlsx, A", "lab.xlsx, B"]
    assert lfas.read_data(path, components=PAIR, sheet="b").x1.item() == 0.4
    with pytest.raises(InputError, match=r"Unknown sheet 'C'.*Notes, A, B"):
        lfas.read_data(path, components=PAIR, sheet="C")


def test_a_sheet_of_other_numbers_is_named(workbook):
    path = workbook(Probe=[["T/K", "R/ohm"], [300, 110.4]], A=[HEADER, [300, 0.2, 5]])
    with pytest.warns(DataWarning, match=r"Skipped.*'Probe'.*R/ohm"):
        assert lfas.read_data(path, components=PAIR).sizes["point"] == 1


def test_a_value_that_is_struck_out_is_missing(workbook):
    def change(sheet):
        sheet["C3"].font = openpyxl.styles.Font(strike=True)

    with pytest.warns(DataWarning, match="skipped row 3"):
        data = lfas.read_data(
            workbook(change, A=[HEADER, [300, 0.2, 5], [300, 0.4, 9]]), components=PAIR
        )
    assert data.HE.values.tolist() == [5]


def test_merged_and_per_cent_cells(workbook):
    def change(sheet):
        sheet.merge_cells("A2:A3")
        sheet["B2"].number_format = "0%"
        sheet["XFD1048576"].number_format = "0.0"

    path = workbook(change, A=[["T/K", "x1/%", "HE/(J/mol)"], [300, 0.35, 5], [None, 60, 6]])
    data = lfas.read_data(path, components=PAIR)
    assert data["T"].values.tolist() == [300, 300]
    assert data.x1.values.tolist() == [0.35, 0.6]


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=2+3", "formulas have values"),
        (datetime.date(2020, 5, 1), "not a number"),
        (True, "not a"),
    ],
)
def test_a_cell_without_a_number_is_named(workbook, cell, message):
    with pytest.raises(InputError, match=f"sheet 'A', cell C2.*{message}"):
        lfas.read_data(workbook(A=[HEADER, [300, 0.2, cell]]), components=PAIR)


def test_any_mix_of_sources(tmp_path):
    lfas.write_data(lfas.read_data(SAMPLES / "vle.csv"), tmp_path / "a.nc")
    (tmp_path / "readme.txt").write_text("From the spring campaign")
    (tmp_path / "~$lab.xlsx").write_bytes(b"\0")
    frame = pd.DataFrame({"T/K": [300], "gamma1_inf": [40]})
    data = lfas.read_data(
        tmp_path, [SAMPLES / "lab.xlsx", str(SAMPLES / "heats.csv")], frame, components=PAIR
    )
    counts = data.kind.to_series().value_counts().to_dict()
    assert counts == {"vle": 15, "density": 9, "he": 22, "gamma_inf": 1}


def test_a_file_named_twice_counts_once(tmp_path):
    path = tmp_path / "heats.csv"
    path.write_bytes((SAMPLES / "heats.csv").read_bytes())
    assert lfas.read_data(path, tmp_path, path).sizes["point"] == 22


def test_other_units_give_the_same_dataset(read):
    si = read("T/K,P/Pa,x1,HE/(J/mol)\n298.15,101300,0.2,540.3\n313.15,2500000,0.6,1530.5")
    customary = read("t/°C,p/kPa,x1,HE/(kJ/mol)\n25,101.3,0.2,0.5403\n40,2500,0.6,1.5305")
    for name in si.data_vars:
        np.testing.assert_allclose(customary[name], si[name], rtol=1e-15)


@pytest.mark.parametrize(
    "content",
    ["t/°C;x1;HE/(J/mol);source\n25;0,2;5;Peña".encode(name) for name in ("cp1252", "utf-32")]
    + ["t/°C;x1;HE/(J/mol);source\n25;0,2;5;Pe".encode() + b"\xf1a\x1a"],
)
def test_encodings(read, content):
    data = read(content, components=PAIR)
    assert (data["T"].item(), data.source.item()) == (298.15, "Peña")


@pytest.mark.parametrize(
    ("sources", "keywords", "message"),
    [
        ([], {}, "at least one"),
        ([SAMPLES / "vle.cvs"], {}, "no file.*Did you mean 'vle.csv'"),
        ([42], {}, "Cannot read a int"),
        ([SAMPLES], {"components": ("hexane", "n-hexane")}, "two different substances"),
        ([SAMPLES], {"T": -5}, "impossible"),
        ([SAMPLES], {"units": "K"}, "as a mapping"),
        ([SAMPLES], {"columns": {"Heat": "enthalpie"}}, "cannot hold 'enthalpie'"),
    ],
)
def test_wrong_calls(sources, keywords, message):
    with pytest.raises(InputError, match=message):
        lfas.read_data(*sources, **keywords)


def test_file_size_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="bytes is past the limit of 250,000,000"):
        lfas.read_data(tmp_path / "big.csv")


def test_workbook_limits(workbook, monkeypatch):
    with pytest.raises(InputError, match="cells in a sheet is past the limit"):
        lfas.read_data(workbook(lambda sheet: sheet.cell(10**6, 10**4, 1), A=[HEADER]))
    path = workbook(A=[HEADER])
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/padding.xml", "<a>" * 100_000)
    with pytest.raises(InputError, match="XML nesting"):
        lfas.read_data(path)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 100_000)
    with pytest.raises(InputError, match="bytes unpacked"):
        lfas.read_data(path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<DataReport>" + "<a>" * 1000, "XML nesting"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><DataReport>&b;</DataReport>', "never resolved"),
        ("<html></html>", "not ThermoML"),
        ("<DataReport><Compound>", "damaged XML"),
        ("T/K,x1\n" + "1" * 200_000, "line 2: 200,000 characters"),
        (b"\xd0\xcf\x11\xe0 and so on", "old or password-protected"),
    ],
    ids=range(6),
)
def test_what_is_no_table(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)
