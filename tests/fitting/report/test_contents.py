import base64
import io
import re
import sys

import numpy as np
import pytest

import lfas


def test_the_model_can_be_made_again_from_its_report(truth, noisy):
    result = lfas.fit(truth, noisy, "q12")
    text = result.report().split("Every value of the fitted model\n")[1].split("\n\n")[0]
    values = {}
    for line in text.splitlines():
        number = {"ethanol": "1", "heptane": "2"}.get(line.split(":")[0].strip(), "")
        values |= {name + number: float(v) for name, v in re.findall(r"(\w+) = ([^ ,]+)", line)}
    assert "all others 0" in text
    values = dict.fromkeys(result.mixture.parameters, 0.0) | values
    assert values == pytest.approx(dict(result.mixture.parameters), rel=1e-9)


def test_an_outlier_is_named_by_its_quantity(truth, noisy):
    data = noisy.copy(deep=True)
    data["y1"][4] += 0.1
    result = lfas.fit(truth, data, "q12")
    assert re.search(r"\n +4 .*vle .* y1: -\d+\.\d sigma", result.report())
    assert result.deviations["outlying"].values[4] == "y1"
    ringed = {
        ax.get_ylabel(): np.ravel(
            [li.get_xdata() for li in ax.lines if li.get_label() == "outlier"]
        )
        for ax in result.plot().axes
    }
    assert {label: x.tolist() for label, x in ringed.items() if len(x)} == {
        "Δ$y_1$": [data["x1"].values[4]]
    }


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_a_report_prints_on_a_windows_pipe(splitting, every_kind, monkeypatch):
    data = every_kind(splitting, 288.0, 2.4e4)
    options = {"vary": ["q12", "xi12"], "loss": "huber", "max_evaluations": 2}
    lfas.fit(splitting, data, **options).report().encode("cp1252")
    result = lfas.fit(
        splitting, data.assign_coords(source=("point", ["Łoś−γ"] * data.sizes["point"])), **options
    )
    assert "Łoś−γ" in result.report()
    monkeypatch.setattr(sys, "stdout", pipe := io.TextIOWrapper(io.BytesIO(), "cp1252"))
    print(result.report(), flush=True)
    assert rb"\u0141o\u015b" in pipe.buffer.getvalue()


def test_a_notebook_shows_tables_with_users_text_escaped(truth, noisy):
    data = noisy.assign_coords(source=("point", ["<b>me</b>"] * noisy.sizes["point"]))
    for shown in (lfas.fit(truth, data, "q12"), lfas.fitting.compare_models([truth], data)):
        page = shown._repr_html_()
        assert "<table>" in page
        assert "&lt;b&gt;me" in page and "<b>" not in page


def test_a_report_shows_the_figure_that_it_is_given(truth, exact, tmp_path):
    result = lfas.fit(truth, exact, "q12")
    figure = result.plot()
    assert max(ax.get_position().x1 for ax in figure.axes) > 0.95  # no legend, so no room for one
    figure.axes[0].set_title("my own title")
    result.write_report(tmp_path / "fit.html", figure=figure)
    (picture,) = re.findall(r'base64,([^"]+)', (tmp_path / "fit.html").read_text("utf-8"))
    assert b"my own title" in base64.b64decode(picture)
