"""Fitted pairs and saved blends on the command line."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import lfas

NAMES, X = ("ethanol", "hexane", "heptane"), [0.3, 0.2, 0.5]
LISTED = " ".join(NAMES)
COMMANDS = {
    "excess": (
        f"excess {LISTED} --T 300 --x 0.3,0.2,0.5",
        "HE/(J/mol)",
        lambda blend: [blend.excess_enthalpy(300, 101325, X)],
    ),
    "flash": (
        f"flash {LISTED} --T 345 --P 1e5 --z 0.3,0.2,0.5",
        "fraction_II",
        lambda blend: [blend.flash(345, 1e5, X).fraction[1]],
    ),
    "heat": (
        f"heat {LISTED} --T 300 --z 0.3,0.2,0.5",
        "H/(J/mol)",
        lambda blend: [blend.enthalpy(300, 101325, X)],
    ),
    "activity": (
        f"activity wilson {LISTED} --range 330:330",
        "value",
        lambda blend: lfas.activity_model(blend, "wilson", 330).paper_table().columns["value"],
    ),
}


@pytest.mark.parametrize("command", COMMANDS)
def test_a_fitted_pair_counts_from_any_file(run, command):
    line, column, calculate = COMMANDS[command]
    fitted = lfas.Mixture("heptane", "ethanol")
    fitted = fitted.replace(zeta12=fitted.zeta12 + 0.005)
    fitted.save("pair.toml")
    lfas.Blend(*NAMES).save("plain.toml")
    lfas.Blend("octane", *NAMES[::-1], pairs=[fitted]).save("larger.toml")
    wanted = calculate(lfas.Blend(*NAMES, pairs=[fitted]))
    assert not np.allclose(wanted, calculate(lfas.Blend(*NAMES)))
    for options in (
        "--pair pair.toml",
        "--parameters pair.toml",
        "--parameters larger.toml",
        "--parameters plain.toml --pair pair.toml",
    ):
        outcome = run(f"{line} {options} --out table.csv")
        assert outcome.code == 0, outcome.err
        assert pd.read_csv("table.csv", comment="#")[column].tolist() == approx(wanted)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("excess ethanol heptane --T 300 --pair pair.toml", "three or more"),
        ("heat ethanol --T 300 --pair pair.toml", "three or more"),
        ("excess ethanol hexane octane --T 300 --parameters pair.toml", "is no part of"),
        (f"activity nrtl {LISTED} --range 300:330 --set q12=0", "--pair"),
    ],
)
def test_a_pair_that_would_not_count_is_refused(run, line, message):
    lfas.Mixture("ethanol", "heptane").save("pair.toml")
    outcome = run(line)
    assert outcome.code == 1 and message in outcome.err
