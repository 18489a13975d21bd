"""Panayiotou's paper, and the frame that all papers share."""

import math
import re

import pandas as pd
import pytest
import xarray as xr

from lfas.cli import main
from lfas.reproduce import find_paper
from lfas.reproduce.paper import Cell, Column, as_printed

PAPER = find_paper("Panayiotou")


def test_table_4_differs_in_twelve_cells_each_with_its_reason():
    table = PAPER.tables["table4"]()
    found = [(*row.labels[:2], kind.name, cell.why[:11]) for row, kind, cell in table.differing()]
    assert len(table.compared()) == 54
    assert [kind.tolerance for kind in table.quantities] == [0.15, 0.02, 0.035]
    assert sorted(found) == sorted(
        3
        * [
            ("hexanol", "hexane", "V1", "Unexplained"),
            ("hexanol", "hexane", "V2", "Unexplained"),
            ("hexanol", "heptane", "V1", "It looks li"),
            ("dodecanol", "heptane", "V1", "It looks li"),
        ]
    )
    V1, _, V2 = table.rows[1].cells  # propanol + hexane at 298.15 K, independently calculated
    assert (V1.ours, V2.ours) == pytest.approx((9.6697, 0.3847), abs=5e-5)


def test_table_5_agrees():
    cells = [cell for _, _, cell in PAPER.tables["table5"]().compared()]
    assert len(cells) == 18
    assert max(abs(cell.ours - float(cell.printed)) for cell in cells) < 0.015


def test_a_missing_value_of_ours_differs_and_a_missing_one_of_theirs_does_not():
    quantity = Column("V", tolerance=0.1, relative=0.01)
    cells = [("1.0", 1.09), ("1.0", 1.11), ("100", 100.9), ("100", 101.1), ("1", math.nan), ("", 5)]
    assert [quantity.differs(Cell(*cell)) for cell in cells] == [0, 1, 0, 1, 1, 0]


def test_our_value_takes_the_papers_digits():
    cells = [("0.10", 0.1234), ("12", 12.6), ("1.50e-3", 0.0014567), ("0.00", -0.001)]
    assert [as_printed(Cell(*cell)) for cell in cells] == ["0.12", "13", "1.46e-03", "0.00"]


def test_the_terminal_shows_measured_printed_and_ours_with_marks(capsys):
    assert main(["reproduce", "panayiotou", "--only", "table4"]) == 0
    text = capsys.readouterr().out
    assert re.search(r"hexanol +heptane +298.15 +4.60 +7.55 +8.13 +\*2 +-0.025", text)
    assert re.search(r"^\*2 .*X12", text, re.MULTILINE) and "42 of 54 values agree" in text
    assert "Table 5" not in text


def test_a_narrow_terminal_gets_the_table_in_parts(capsys, monkeypatch):
    monkeypatch.setattr("lfas.cli.commands.reproduce.terminal_width", lambda: 80)
    main(["reproduce", "panayiotou", "--only", "table4"])
    rows = [line for line in capsys.readouterr().out.splitlines() if line.startswith("propanol")]
    assert max(map(len, rows)) <= 80 and len(rows) > 3
    assert all(value in " ".join(rows) for value in ("9.67", "0.181", "0.38"))


def test_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    panels = []

    def save(figure, path):
        panels.append([len(ax.lines) > 0 for ax in figure.axes])
        path.touch()

    monkeypatch.setattr("lfas.plot.style.save", save)
    outs = [word for name in ("paper", "all.csv", "all.nc", "all.png") for word in ("--out", name)]
    assert main(["reproduce", "panayiotou", *outs]) == 0
    assert panels[0] == [True] * 5 and len(list(tmp_path.glob("paper/*figure[1-4].p??"))) == 8

    def read(name):
        return pd.read_csv(f"paper/panayiotou_{name}.csv", comment="#")

    table = read("table4")
    assert table.query("differs == 'yes'")["why"].count() == 12 == table["why"].count()
    assert len(pd.read_csv("all.csv")) == 72 == xr.load_dataset("all.nc")["printed"].count()
    assert read("figure2_333.15K")["P/kPa"].max() == pytest.approx(62.132155)
    bubble = read("figure3_x0.3")
    assert bubble["x1"].tolist() == pytest.approx([0.3] * len(bubble), abs=1e-6)
    assert bubble["y1"].iloc[-1] == pytest.approx(0.3, abs=1e-6)  # the critical point
    ethanol = read("figure4_x1")["rho/(kg/m3)"]
    assert ethanol[0] == pytest.approx(785, rel=0.01) and ethanol.is_monotonic_increasing


def test_a_failure_leaves_no_folder_behind(tmp_path, monkeypatch):
    monkeypatch.setattr("lfas.plot.style.save", lambda *_: 1 / 0)
    only = ["--only", "table5", "--only", "figure4"]
    assert main(["reproduce", "panayiotou", *only, "--out", str(tmp_path / "paper")]) == 1
    assert not list(tmp_path.iterdir())
