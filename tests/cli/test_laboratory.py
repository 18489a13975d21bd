from pathlib import Path

import openpyxl
import pandas as pd
import pytest

import lfas

VLE, HEATS, LAB = (lfas.sample_path(name) for name in ("vle.csv", "heats.csv", "lab.xlsx"))


@pytest.mark.parametrize(
    ("line", "column", "panels"),
    [
        (f"redlich-kister {LAB} {HEATS} --terms 3", "A2", 6),
        (f"redlich-kister {LAB} --points", "rho/(kg/m3)", 3),
        (f"gamma {VLE} --parameters refit", "gamma1", 2),
        (f"consistency {VLE} --system heptane,ethanol", "verdict", 3),
        (f"activity uniquac {VLE} --r 2.1055,5.1742 --q 1.972,4.396", "value", 4),
        ("activity wilson ethanol hexane heptane --range 330:340", "value", 9),
    ],
)
def test_a_table_and_a_figure(run, figures, line, column, panels):
    outcome = run(f"{line} --out table.csv --out table.tex --out figure.png")
    assert outcome.code == 0 and column in outcome.out, outcome.err
    assert pd.read_csv("table.csv", comment="#")[column].notna().any()
    assert len(figures[0].axes) == panels


def test_a_fit_mentions_a_failed_set_and_keeps_it(run):
    data = lfas.read_data(VLE)
    lfas.write_data(data.assign(y1=data["y1"] + 0.12 * data["x1"] * (1 - data["x1"])), "bent.csv")
    outcome = run("fit bent.csv --model lfas,wilson --out fit.csv")
    assert outcome.code == 0 and "fails a consistency test" in outcome.err
    assert pd.read_csv("fit.csv", comment="#")["model"].value_counts().tolist() == [15, 15]
    assert "consistency" not in run(f"fit {VLE}").err


def test_densities_as_excess_volumes(run, figures):
    assert run(f"excess ethanol heptane --data {LAB} --out figure.png").code == 0
    drawn = [line for line in figures[0].axes[2].lines if len(line.get_xdata()) == 7]
    assert max(drawn[0].get_ydata()) == pytest.approx(0.52, abs=0.01)
    assert run(f"data {LAB} --excess-volumes --out table.xlsx").code == 0
    headers, *rows = openpyxl.load_workbook("table.xlsx")["Table"].values
    assert {"rho/(kg/m3)", "VE/(cm3/mol)"} <= set(headers) and all(None not in row for row in rows)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        (f"redlich-kister {LAB} --terms 7", "Too few points"),
        ("activity nrtl ethanol heptane", "--range 300:360"),
        (f"activity uniquac {VLE} --r two", "--r takes a number"),
        (f"fit {VLE} --model nrtl", "lfas activity"),
        (f"compare {VLE} --model lfas,nrtl", "until it is fitted"),
    ],
)
def test_errors(run, line, message):
    outcome = run(f"{line} --out table.csv")
    assert outcome.code == 1 and message in outcome.err and not Path("table.csv").exists()
