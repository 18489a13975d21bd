import warnings
from contextlib import nullcontext
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import lfas
from lfas import DataWarning, InputError
from lfas.data.io import limits

pytestmark = pytest.mark.filterwarnings("error::lfas.DataWarning")

SAMPLES = Path(__file__).parents[3] / "docs" / "samples"
PAIR = ("ethanol", "heptane")
HEADER = ["T/K", "x1", "HE/(J/mol)"]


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
        ([SAMPLES], {"components": ("hexane", "n-hexane")}, "different substances"),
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


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<DataReport>" + "<a>" * 1000, "XML nesting"),
        ('<!DOCTYPE a [<!ENTITY b "c">]><DataReport>&b;</DataReport>', "never resolved"),
        ("<html></html>", "not ThermoML"),
        ("<DataReport><Compound>", "damaged XML"),
        ("T/K,x1\n" + "1" * 200_000, "line 2: 200,000 characters"),
        (b"\xd0\xcf\x11\xe0 and so on", "password-protected"),
    ],
    ids=range(6),
)
def test_what_is_no_table(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_the_last_row_counts_towards_the_limit(read, monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 5000)
    rows = "T/K,x1,HE/(J/mol)\n" + "300,0.5,580\n" * 5000
    assert read(rows).sizes["point"] == 5000
    with pytest.raises(InputError, match="5,001 rows is past the limit of 5,000"):
        read(rows + "300,0.5,580")


@pytest.mark.parametrize(
    "line", ["# 300,0.5,1", "mean,0.5,1", ",,", 'a,0.5,580,"one\ntwo"', "T = 310 K,,"]
)
def test_an_odd_line_among_thousands_is_seen(read, line):
    """Rows are taken 2,000 at a time where they are alike."""
    rows = "a,0.5,580\n" * 3998
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        data = read(f"Run,x1,HE/(J/mol)\n{rows}{line}\n{rows}", T=300)
    assert (data.HE == 580).all()
    assert data.sizes["point"] == 2 * 3998 + line.startswith("a")
    assert data["T"][-1] == (310 if "310" in line else 300)


FAMILIES = "alkanol+alkane alkanol+alkanol alkane+alkane solvents ternary other_kinds beyond"


@pytest.mark.filterwarnings("ignore::lfas.DataWarning")
@pytest.mark.parametrize("family", FAMILIES.split())
def test_published_measurements_read_as_pandas_reads_them(measured, family):
    files = sorted((measured / family).glob("*.csv"))
    files = files[:: 1 + len(files) // 60]
    data, tables = lfas.read_data(files), []
    for path in files:
        lines = path.read_text(encoding="utf-8").splitlines()
        stated = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
        table = pd.read_csv(path, skiprows=sum(line.startswith("#") for line in lines))
        names = {f"component{n}": c for n, c in enumerate(stated["components"].split(", "), 1)}
        tables.append(table.assign(kind=stated["kind"], **names))
    plain = pd.concat(tables)
    for header in plain.columns.drop("source", errors="ignore"):
        name = header.split("/")[0]
        if name in data.coords:
            assert data[name].values.tolist() == plain[header].fillna("").tolist()
        else:
            size = {"P": 1e3, "VE": 1e-6}.get(name, 1)
            np.testing.assert_allclose(data[name], plain[header] * size, rtol=1e-12, err_msg=name)


@pytest.mark.parametrize(
    ("table", "kind", "first_row"),
    [
        ("sle", "sle", (263.43, 4.05e6, 0.9982)),
        ("slve", "slve", (264.16, 1.906e6, 0.9982)),
        ("vlle_direct", "vlle", (306.75, 4.921e6, np.nan)),
        ("critical_endpoints", "critical_endpoint", (306.69, 4.927e6, np.nan)),
    ],
)
def test_the_measurements_of_the_thesis(table, kind, first_row):
    path = Path(__file__).parents[3] / "reference_data" / f"peters1986_{table}.csv"
    with pytest.warns(DataWarning, match="ignored 'z1'") if kind == "vlle" else nullcontext():
        data = lfas.read_data(path)
    assert data.kind.values.tolist() == [kind] * len(pd.read_csv(path, comment="#"))
    np.testing.assert_allclose([data[name][0] for name in ("T", "P", "x1")], first_row)
