"""Neither the units nor the order of a file's components changes a fit."""

from pathlib import Path

import pandas as pd
import pytest

import lfas

SAMPLES = Path(__file__).parents[3] / "docs" / "samples"
VARY = ["zeta12", "q12"]


def fitted(read, table, components):
    data = read(f"# components: {components}\n{table.to_csv(index=False, float_format='%.12g')}")
    result = lfas.fit(lfas.Mixture("ethanol", "heptane", parameters="published"), data, vary=VARY)
    assert result.success
    assert all(result.params[name].value != result.params[name].init_value for name in VARY)
    return [(result.params[name].value, result.params[name].stderr) for name in VARY]


def test_other_units_and_order_give_the_same_fit(read):
    vle, heats = (pd.read_csv(SAMPLES / name, comment="#") for name in ("vle.csv", "heats.csv"))
    table = pd.concat([vle, heats])
    T, P, x1, y1, HE = (table[name] for name in ("T/K", "P/kPa", "x1", "y1", "HE/(J/mol)"))
    si = pd.DataFrame({"T/K": T, "P/Pa": P * 1e3, "x1": x1, "y1": y1, "HE/(J/mol)": HE})
    other = pd.DataFrame(
        {"t/°C": T - 273.15, "p/kPa": P, "x1": x1, "y1": y1, "HE/(kJ/mol)": HE / 1e3}
    )

    expected = [pytest.approx(pair, rel=1e-6) for pair in fitted(read, si, "ethanol, heptane")]
    assert fitted(read, other, "ethanol, heptane") == expected
    assert fitted(read, other.assign(x1=1 - x1, y1=1 - y1), "heptane, ethanol") == expected
