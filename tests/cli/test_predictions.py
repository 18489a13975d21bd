"""The predicting commands, against the check values of an independent implementation."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from pytest import approx

import lfas


def table(name="a.csv"):
    return pd.read_csv(name, comment="#")


def drawn_points(ax):
    """The measured points of a panel."""
    series = [line.get_xydata() for line in ax.lines if line.get_zorder() == 3]
    return sorted(map(tuple, np.vstack(series).round(6).tolist()))


def test_pxy_prints_and_writes_the_isotherm(published):
    outcome = published("pxy ethanol heptane --T '60 degC' --out a.csv --out a.nc")
    assert "Azeotrope: T = 333.15 K, P = 62.1322 kPa, x1 = 0.641189" in outcome.out
    rows, dataset = table(), xr.load_dataset("a.nc")
    assert list(rows) == ["T/K", "P/kPa", "x1", "y1"] and len(rows) == 101
    assert rows["P/kPa"].iloc[[0, -1]].tolist() == approx([27.515090, 47.970802])
    assert dataset["P"].units == "Pa" and dataset["P"].values == approx(rows["P/kPa"] * 1e3)
    assert lfas.read_data("a.csv")["y1"].values == approx(rows["y1"])


def test_the_terminal_gets_every_row_unless_a_file_does(published):
    assert published("pxy ethanol heptane --T 333.15").out.count("\n333.15 ") == 101
    assert "21 of 101 rows" in published("pxy ethanol heptane --T 333.15 --out a.csv").out


def test_several_isotherms_share_a_file_with_all_their_parts(published):
    outcome = published("pxy methanol hexane --T 290 --T 320 --out a.csv --out a.nc")
    assert "P = 24.3528 kPa, y1 = 0.419982, x1_I = 0.396275, x1_II = 0.660465" in outcome.out
    rows, dataset = table(), xr.load_dataset("a.nc")
    vapor, liquids = rows[rows["kind"] == "vle"], rows[rows["kind"] == "lle"]
    assert vapor.groupby("branch")["T/K"].unique().tolist() == [[290], [290], [320]]
    assert liquids["x1_I"].iloc[0] == approx(0.396275, abs=1e-6) and liquids["y1"].isna().all()
    assert dataset["azeotrope_T"].values.tolist() == [290, 320]
    assert dataset["vlle_P"].values == approx([24352.78]) and dataset["vlle_P"].units == "Pa"


def test_txy_ends_at_the_boiling_point(published):
    published("txy ethanol heptane --P '47.970802 kPa' --out a.csv")
    assert table()["T/K"].iloc[-1] == approx(333.15, abs=1e-5)


def test_txy_shows_a_closed_gap_that_lies_wholly_above_its_lowest_temperature(published):
    published("txy methanol hexane --P '1 atm' --T-min 200 --out a.csv")
    T = table().query("kind == 'lle'")["T/K"]
    assert 218 < T.min() < 220 and T.max() == approx(302.10, abs=0.005)


def test_excess(published):
    published("excess ethanol heptane --T '25 degC' --T 333.15 --out a.csv")
    rows = table().set_index(["T/K", "x1"])
    assert rows.loc[298.15, 0.5]["HE/(J/mol)"] == approx(554.29064)
    assert rows.loc[298.15, 0.5]["VE/(cm3/mol)"] == approx(0.4635065)
    assert rows.loc[333.15, 0]["gamma1"] == approx(34.235944)
    assert rows.loc[333.15, 1]["gamma2"] == approx(8.709484)


def test_excess_marks_and_shades_a_liquid_that_is_not_stable(published, figures):
    published("excess methanol hexane --T 290 --T 330 --x1 0.39 --x1 0.4 --out a.csv --out a.png")
    assert table()["liquid"].tolist() == ["stable", "splits", "boils", "boils"]
    for ax in figures[0].axes:
        (shade,) = ax.collections
        x1 = shade.get_paths()[0].vertices[:, 0]
        assert (x1.min(), x1.max()) == approx((0.395906, 0.660728), abs=0.004)


def test_lle(published, figures):
    assert "Critical point: T = 302.097 K" in published("lle methanol hexane").out
    published("lle methanol hexane --T 290 --T 310 --out a.csv --out a.png")
    split, mixed = (row for _, row in table().iterrows())
    assert [split["x1_I"], split["x1_II"]] == approx([0.395906, 0.660728], abs=1e-6)
    assert (mixed["T/K"], mixed["status"]) == (310, "the liquid does not split")
    assert figures[0].axes[0].dataLim.ymax == approx(302.10, abs=0.005)


def test_two_liquids_that_would_boil_take_an_option(run, published):
    line = "lle methanol hexane --T 290 --P '10 kPa'"
    assert "pass --metastable" in run(f"{line} --parameters published").err
    assert "0.396" in published(f"{line} --metastable").out


def test_critical(published, figures):
    published("critical ethanol heptane --x1 0.5 --out a.csv --out a.png")
    assert table().loc[0, ["T/K", "P/kPa"]].tolist() == approx([525.3629, 5009.282])
    assert figures[0].axes[0].lines[0].get_xydata()[0] == approx([556.2531, 3.210411])
    published("critical ethanol heptane --out a.csv")
    assert table()["T/K"].iloc[[0, -1]].tolist() == approx([556.2531, 525.9910])


def test_isopleth(published, figures):
    line = "isopleth ethanol heptane --z1 0.5 --x1 1 --T-min 510 --log --out a.csv --out a.png"
    assert "Critical point: T = 525.363 K, P = 5009.28 kPa" in published(line).out
    rows = table()
    assert set(rows["z1"]) == {0.5, 1} and set(rows["kind"]) == {"bubble", "dew"}
    assert np.where(rows["kind"] == "dew", rows["y1"], rows["x1"]) == approx(rows["z1"], abs=1e-5)
    assert figures[0].axes[0].get_yscale() == "log"


def test_flash(published, figures):
    published("flash methanol hexane --T 290:350:3 --P '1 atm' --z1 0.55 --out a.csv --out a.png")
    rows = table()
    assert rows["state"].tolist() == ["LL", "L", "V"]
    assert rows["fraction_II"][0] == approx((0.55 - 0.395906) / (0.660728 - 0.395906), abs=1e-5)
    (tie,) = figures[0].axes[0].collections[0].get_segments()
    assert tie.ravel() == approx([0.395906, 290, 0.660728, 290], abs=1e-6)


@pytest.mark.parametrize(
    ("states", "title", "unit"),
    [
        ("--T 333.15 --P 5e4:7e4:3", "333.15 K", "kPa"),
        ("--T 600 --P 2e6", "600 K", "MPa"),
        ("--T 515:520:2 --P 4e6:5e6:2", "z₁ = 0.5", "MPa"),
    ],
)
def test_flash_draws_the_diagram_that_holds_its_feeds(published, figures, states, title, unit):
    published(f"flash ethanol heptane {states} --z1 0.5 --out a.png")
    ax = figures[0].axes[0]
    assert ax.get_title().endswith(title) and ax.get_ylabel().endswith(unit)


MEASURED = """# components: heptane, ethanol
T/K,P/kPa,x1,y1
333.15,60,0.2,0.3
333.15,62,0.4,0.35
333.15,58,0.8,0.45
313.15,25,0.5,0.4
"""
MIRRORED = [(0.2, 58), (0.55, 58), (0.6, 62), (0.65, 62), (0.7, 60), (0.8, 60)]


@pytest.mark.parametrize("temperature", ["--T '60 degC'", ""])
def test_data_are_mirrored_and_kept_to_their_isotherm(published, figures, temperature):
    Path("vle.csv").write_text(MEASURED)
    assert published(f"pxy ethanol heptane {temperature} --data vle.csv --out a.png").err == ""
    assert drawn_points(figures[0].axes[0]) == MIRRORED


def test_a_bare_file_takes_the_commands_substances_and_temperature(published, figures):
    Path("heats.csv").write_text("x1,HE/(J/mol)\n0.2,500\n0.5,600\n0.8,300\n")
    published("excess ethanol heptane --T 298.15 --data heats.csv --out a.png")
    assert drawn_points(figures[0].axes[1]) == [(0.2, 500), (0.5, 600), (0.8, 300)]


def test_data_that_cannot_show_are_reported(run, published, figures):
    Path("vle.csv").write_text(MEASURED)
    line = "heptane --T 350 --data vle.csv"
    assert "vle at 313.15 to 333.15 K" in published(f"pxy ethanol {line} --out a.png").err
    assert "only in a figure" in published(f"pxy ethanol {line}").err
    assert "no measurement of decanol + heptane" in run(f"pxy decanol {line}").err
