"""The P-T projection as a figure and as a command."""

import pandas as pd
import pytest
from pytest import approx

import lfas
from lfas import plot
from lfas.cli import main
from lfas.plot.style import new_figure
from lfas.reproduce import find_paper


def drawn(ax, label):
    return [line.get_xydata() for line in ax.lines if line.get_label() == label]


def test_a_short_three_phase_line_is_enlarged():
    diagram = lfas.Mixture("ethane", "eicosane", model="srk", k12=0, l12=0).pt_projection(31)
    figure = plot.pt_projection(diagram)
    whole, detail = figure.axes
    assert sum(len(line.get_xdata()) for line in whole.lines) == diagram.sizes["point"]
    assert drawn(whole, "lower critical end point")[0][0] == approx([304.4652, 4.758617])
    assert "MPa" in whole.get_ylabel()
    low, high = detail.get_xlim()
    assert 303 < low < 304.4 and 306.8 < high < 308
    assert len(figure.legends[0].get_texts()) == len(set(diagram.kind.values)) == 10


def test_a_miscible_pair_takes_one_panel_or_the_callers():
    diagram = lfas.Mixture("propane", "butane", model="pr").pt_projection(11)
    assert len(plot.pt_projection(diagram).axes) == 1
    figure, (_, ax) = new_figure(2)
    assert plot.pt_projection(diagram, ax) is figure
    assert len(drawn(ax, "critical line")) == 1


def test_another_diagram_is_refused():
    with pytest.raises(lfas.InputError, match=r"Mixture\.pt_projection"):
        plot.pt_projection(lfas.Mixture("propane", "butane", model="pr").pxy(300))


def test_command(tmp_path, capsys):
    table, picture = tmp_path / "lines.csv", tmp_path / "lines.svg"
    words = "projection ethane eicosane --model srk --set k12=0,l12=0 --points 21 --T-min 280"
    assert main([*words.split(), "--P-max", "8 MPa", f"--out={table}", f"--out={picture}"]) == 0
    special = capsys.readouterr().out.partition("Special points")[2]
    assert "304.465" in special and "306.79" in special and "triple point" in special
    rows = pd.read_csv(table, comment="#")
    assert (rows["T/K"].min(), rows["P/kPa"].max()) == approx((280, 8000))
    assert "<svg" in picture.read_text()


def test_the_thesis_figure_shows_its_measurements():
    illustration = find_paper("peters").figures["projection"]
    curves, (_, axes) = illustration.curves(), new_figure(2)
    for draw, ax in zip(illustration.panels, axes, strict=True):
        draw(curves, ax)
    freezing, liquids = (line.get_xydata() for line in axes[1].lines[-2:])
    assert (*freezing[0], *liquids[0]) == approx((264.16, 1.906, 306.75, 4.921))
