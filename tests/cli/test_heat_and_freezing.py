"""`lfas heat` and `lfas sle`."""

import pandas as pd
import pytest
from pytest import approx

import lfas


def table(path="out.csv"):
    return pd.read_csv(path, comment="#")


def test_heat_there_and_back(published, figures, methanol_hexane):
    published("heat methanol hexane --z1 0.6 --T 270:330:3 --P 30kPa --out out.csv --out out.png")
    there = table()
    H, S = there["H/(J/mol)"], there["S/(J/(mol K))"]
    assert H.values == approx(methanol_hexane.enthalpy([270, 300, 330], 3e4, 0.6, "equilibrium"))
    assert there["Cp/(J/(mol K))"].isna().tolist() == there["state"].ne("V").tolist()
    assert "two liquids and vapour" in figures[0].axes[0].get_legend_handles_labels()[1]
    published(f"heat methanol hexane --z 0.6,0.4 --S {S[0]} --P 30kPa --out out.csv")
    assert table().loc[0, ["T/K", "H/(J/mol)"]].tolist() == approx([270, H[0]])


def test_heat_of_a_boiling_fluid(published):
    published("heat hexane --H '-10 kJ/mol' --out out.csv")
    row, hexane = table().iloc[0], lfas.Fluid("hexane", parameters="published")
    assert hexane.ps_flash(101325, row["S/(J/(mol K))"]).fraction == approx(
        [row["fraction_I"], row["fraction_II"]]
    )


def test_heat_of_a_blend(published):
    published("heat ethanol hexane decane --z 0.2,0.3,0.5 --T 220 --T 300 --partial --out out.csv")
    rows = table()
    partial = rows[[f"H{number}/(J/mol)" for number in (1, 2, 3)]].iloc[1]
    assert partial @ [0.2, 0.3, 0.5] == approx(rows["H/(J/mol)"][1])
    assert rows["frozen"].tolist() == [True, False]


def test_sle(run, figures):
    mix = lfas.Mixture("octanol", "dodecane")
    outcome = run("sle octanol dodecane --points 11 --out out.csv --out out.png")
    assert f"Eutectic: T = {mix.eutectic().T:.6g} K" in outcome.out
    assert "transitions in the solid are left out" in outcome.out
    assert set(table()["solid"]) == {"octanol", "dodecane"} and len(figures) == 1
    run("sle octanol dodecane --T 257 --solid octanol --out out.csv")
    assert table()["x1"].item() == approx(mix.sle(T=257, solid="octanol").x1)


def test_a_cold_liquid_is_not_called_stable(run):
    assert "stable" not in run("excess dodecanol eicosane --T 280").out
    run("pxy octanol dodecane --T 261 --T 300 --points 11 --out out.csv")
    assert table().groupby("T/K")["frozen"].any().tolist() == [True, False]


@pytest.mark.parametrize(
    "line, words",
    [
        ("heat hexane", "Give one of --T, --H and --S"),
        ("heat hexane --T 300 --H 0", "Give one of"),
        ("heat ethanol hexane --T 300", "Give two substances --z1"),
        ("heat ethanol hexane decane --T 300 --z 0.5,0.5,0.5", "sum to 1"),
        ("heat hexane --H '3 kPa'", "not a unit of molar energy"),
        ("heat hexane --H 1e9", "no state"),
        ("sle octanol dodecane --T 260 --x1 0.5", "not both"),
        ("sle undecanol hexane", "no solid for undecanol"),
        ("sle octanol dodecane --T 257 --solid hexane", "hexane"),
    ],
)
def test_wrong_input(run, line, words):
    outcome = run(line)
    assert outcome.code == 1 and words in outcome.err
