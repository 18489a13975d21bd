import html
import re
import shlex
import shutil
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from check_fitting import exact_data, points

import lfas
from lfas.cli import main

SAMPLES = Path(__file__).parents[2] / "docs" / "samples"
FILES = "vle.csv heats.csv --parameters published"


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    shutil.copytree(SAMPLES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def test_a_saved_fit_gives_the_same_deviations(run):
    assert run(f"fit {FILES} --vary zeta12,q12 --out fit.toml --out fit.csv")[0] == 0
    assert run("compare vle.csv heats.csv --parameters fit.toml --out again.csv")[0] == 0
    first, again = (pd.read_csv(name, comment="#") for name in ("fit.csv", "again.csv"))
    for column in ("P_dev/kPa", "HE_dev/(J/mol)"):
        assert first[column].dropna().tolist() == pytest.approx(again[column].dropna().tolist())
    record = tomllib.loads(Path("fit.toml").read_text(encoding="utf-8"))["fit"]
    assert record["varied"] == ["zeta12", "q12"]
    assert np.sqrt(np.diag(record["covariance"])) == pytest.approx(record["stderr"])
    assert {row["quantity"]: row["points"] for row in record["data"]} == {
        "P": 15,
        "y1": 13,
        "HE": 22,
    }


def test_several_models_in_one_table_and_one_figure(run):
    code, out, _ = run(f"compare {FILES} --model lfas,pr --out both.svg --out both.nc")
    assert code == 0
    means = dict(re.findall(r"\bP +(lfas|pr) +15 +([\d.]+)", out))
    assert float(means["pr"]) > 3 * float(means["lfas"])
    assert list(xr.load_dataset("both.nc")["model"]) == ["lfas"] * 37 + ["pr"] * 37
    assert Path("both.svg").stat().st_size > 10_000


def test_another_model_and_every_way_to_vary(run):
    code, out, _ = run(
        "fit vle.csv --model srk --vary k12=0:0.5,l12=max(a,-1)/2 --vary a=0.01 --sigma P=1%"
    )
    assert code == 0
    assert "l12 (tied)" in out


def test_several_systems_get_a_file_each(run, truth):
    other = lfas.Mixture("ethanol", "hexane", parameters="published")
    lfas.write_data(exact_data(other, 4), "hexane.csv")
    assert run(f"fit hexane.csv {FILES} --vary q12 --out fit.toml")[0] == 0
    assert lfas.Mixture.load("fit_ethanol_hexane.toml").q12 == pytest.approx(other.q12, abs=1e-5)
    assert lfas.Mixture.load("fit_ethanol_heptane.toml").names == truth.names
    code, _, err = run("fit hexane.csv vle.csv --parameters fit_ethanol_hexane.toml")
    assert (code, "ethanol + heptane" in err) == (1, True)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--set q12=0.1 --max-evaluations 1", "Failed"),
        ("--vary q13", "Did you mean 'q12'"),
        ("--vary q12=a:b", "MIN:MAX"),
        ("--weight he", "NAME=NUMBER"),
        ("--system ethanol,octane", "no measurement of"),
        ("--cross-validate", "two or more"),
        ("--out vle.csv", "this command reads it"),
    ],
)
def test_a_failure_has_an_exit_code_and_leaves_files_alone(run, options, words):
    Path("fit.toml").write_text("precious")
    code, _, err = run(f"fit {FILES} --out fit.toml {options}")
    assert code == 1
    assert words in err.splitlines()[-1]
    assert Path("fit.toml").read_text() == "precious"


def test_the_report_is_whole_escaped_and_repeatable(run):
    text = Path("heats.csv").read_text().replace("synthetic sample", r"<script>$\x$ & co</script>")
    Path("my <b>.csv").write_text(text)
    line = "fit vle.csv 'my <b>.csv' --out r.html --vary zeta12,q12 --weight he=2"
    line += " --profile --bootstrap 4 --cross-validate"
    code, out, _ = run(line)
    page = Path("r.html").read_text(encoding="utf-8")
    assert code == 0
    assert "&lt;script&gt;" in page
    assert not re.search(r"<script|<b>|href=|src=\"(?!data:)", page)
    for part in (
        "by profile",
        "by bootstrap",
        "Correlations",
        "Cross-validation",
        "<img",
        "model is right",
        "symengine",
    ):
        assert part in page
    command = html.unescape(re.search(r"<pre>lfas (.*)</pre>", page)[1])
    assert sorted(shlex.split(command)) == sorted(shlex.split(line))
    assert "<script>" in out


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_every_kind_of_data_is_drawn(splitting, every_kind):
    figure = lfas.fit(
        splitting, every_kind(splitting, 288.0, 2.4e4), "q12", max_evaluations=1
    ).plot()
    assert len(figure.axes) == 2 * 12
    for ax in figure.axes:
        assert ax.get_xlabel()
        assert any(np.isfinite(line.get_xydata()).all(axis=1).any() for line in ax.lines[:2])


def test_close_pressures_are_not_drawn_as_one_series(truth):
    P, x = (grid.ravel() for grid in np.meshgrid(np.arange(1, 5) * 1e6, [0.2, 0.5, 0.8]))
    data = points(truth, "density", T=300.0, P=P, x1=x, rho=truth.mass_density(300.0, P, x))
    legend = lfas.fit(truth, data, "xi12", sigma={"rho": 1e-4}).plot().axes[0].get_legend()
    assert [text.get_text() for text in legend.texts[:4]] == [
        f"300 K, {n} MPa" for n in range(1, 5)
    ]


def test_a_saved_mixture_sets_the_order_for_every_model(run, truth):
    truth.swapped().save("backward.toml")
    assert run("compare vle.csv --parameters backward.toml --model lfas,pr --out both.csv")[0] == 0
    assert set(pd.read_csv("both.csv", comment="#")["component1"]) == {"heptane"}


def test_a_percentage_is_not_taken_for_joules(run):
    code, _, error = run(f"fit {FILES} --sigma P=1%,HE=10%")
    assert code == 1
    assert "percentage only for P" in error


def test_several_models_are_fitted_side_by_side(run):
    line = f"fit {FILES} --model lfas,srk --vary zeta12,q12 --method leastsq"
    code, out, _ = run(f"{line} --out fit.toml --out fit.csv")
    assert code == 0
    assert re.search(r"\bP +lfas +2 +15 ", out) and "by lmfit's leastsq" in out
    assert [lfas.Mixture.load(f"fit_{name}.toml").model for name in ("lfas", "srk")] == [
        "lfas",
        "srk",
    ]
    assert pd.read_csv("fit.csv", comment="#")["model"].value_counts().tolist() == [37, 37]


def test_the_data_are_not_checked_again_after_reading(run, monkeypatch):
    monkeypatch.setattr("lfas.fitting.residuals.matching.checked_points", None)
    assert run(f"fit {FILES} --out fit.csv")[0] == 0


def test_choosing_a_system_does_not_rename_what_a_title_names(run):
    Path("titled.csv").write_text("Heats of ethanol + heptane\nT/K,x1,HE/(J/mol)\n298.15,0.1,500\n")
    assert run("compare titled.csv --system heptane,ethanol --out found.csv")[0] == 0
    found = pd.read_csv("found.csv", comment="#")
    assert (found["component1"].item(), found["x1"].item()) == ("heptane", 0.9)
    assert run("compare titled.csv --system ethanol,octane")[0] == 1
