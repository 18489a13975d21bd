import shutil
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import lfas
from lfas.cli import main
from lfas.data import as_dataset
from lfas.plot import measurements

DATA = Path(__file__).parents[1] / "data"
SAMPLES = DATA.parents[1] / "docs" / "samples"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def run(line):
        status = main(["data", *line.split()])
        out, err = capsys.readouterr()
        return status, " ".join(out.split()), err

    return run


def test_summary(run):
    status, out, err = run("vle.csv pasted.txt")
    assert (status, err) == (0, "")
    assert "vle.csv: 15 points" in out
    assert "t (°C) -> T (°C)" in out
    assert "vle 15 333.15 27.96 to 64.53 0 to 1 y1 0 to 1" in out
    assert "heptane (1) + ethanol (2)" in out


def test_flags_supply_what_a_file_leaves_out(run):
    flags = "--components ethanol,heptane --T 25degC --columns Heat=HE --units HE=kJ/mol"
    status, out, err = run(f"bare.csv {flags} --out clean.csv --out clean.nc --out clean.svg")
    assert status == 0
    assert "Run -> ignored" in out
    assert err == "warning: bare.csv, line 2: ignored 'Run'.\n"
    assert lfas.read_data("clean.csv").HE.values.tolist() == [613, 714, 651, 447]
    xr.testing.assert_identical(lfas.read_data("clean.csv"), lfas.read_data("clean.nc"))
    assert "<svg" in Path("clean.svg").read_text()
    assert "count twice" in run("clean.csv clean.nc")[2]


def test_one_system_as_excess_volumes(run):
    assert run("lab.xlsx --excess-volumes --system heptane,ethanol --out ve.tsv")[0] == 0
    data = lfas.read_data("ve.tsv")
    assert data.kind.values.tolist() == ["density", *["ve"] * 7, "density"]
    assert (data.component1[0], data.x1[0]) == ("heptane", 1)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("vle.csv --out vle.csv", "this command reads it"),
        (". --out vle.csv", "this command reads it"),
        ("vle.csv --system ethanol,octane", "The files hold ethanol + heptane"),
        ("bare.csv", "--columns"),
    ],
)
def test_refusals(run, line, message):
    status, _, err = run(line)
    assert status == 1
    assert message in err
    assert Path("vle.csv").read_bytes() == (SAMPLES / "vle.csv").read_bytes()


def test_plot_mirrors_each_file_to_one_order():
    isotherm, isobar = measurements(
        lfas.read_data(SAMPLES / "vle.csv", SAMPLES / "pasted.txt")
    ).axes
    assert isotherm.get_title() == "ethanol (1) + heptane (2), 333.15 K"
    assert isotherm.lines[1].get_xydata()[1] == pytest.approx([0.357, 42.8])
    assert isobar.lines[0].get_xydata()[0] == pytest.approx([0.015, 360.07])


def test_plot_has_a_panel_for_every_kind():
    axes = measurements(lfas.read_data(DATA / "format1.csv")).axes
    assert len(axes) == 9  # a saturated fluid has two
    assert all(np.isfinite(ax.lines[0].get_xydata()).all() for ax in axes)


def test_many_isotherms_get_a_colour_bar():
    heats = xr.Dataset({"HE": ("T", np.arange(500, 520))}, {"T": np.arange(300, 320), "x1": 0.5})
    panel, bar = measurements(as_dataset(heats, ("$a$", "b"))).axes
    assert len(panel.collections[0].get_offsets()) == 20
    assert bar.get_ylim() == (300, 319)
    assert panel.get_title().startswith(r"\$a\$")
