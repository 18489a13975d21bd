import re

import pandas as pd

import lfas
from lfas.models import MODELS
from lfas.parameters.bank import Bank, PairRecord, Provenance
from lfas.parameters.registry import BANKS


def source_of(name, text):
    """Follow a row's mark to its footnote."""
    row = re.search(rf"^{re.escape(name)}  .*(\[\d+\])$", text, re.MULTILINE)
    return re.search(rf"^{re.escape(row[1])} (.*)", text[row.end() :], re.MULTILINE)[1]


def test_every_number_has_its_source(published):
    text = published("list --out a.csv").out
    assert all(f"\n{model} " in text for model in MODELS)
    assert source_of("ethanol", text).endswith("table 3")
    assert source_of("ethanol + heptane", text).endswith("table 1")
    assert "not checked" in source_of("heptane", text)
    rows = pd.read_csv("a.csv").query("table != 'Models'")
    assert rows["source"].notna().all() and rows["name"].nunique() == 9 + 13 + 16


def test_a_pair_in_either_order(published):
    text = published("list n-heptane 64-17-5").out
    assert re.search(r"^q12 +-0.145 ", text, re.MULTILINE) and "alkanol as component 1" in text
    assert "not checked" in source_of("r1", text) and "table 3" in source_of("r2", text)
    assert source_of("q12", published("list butanol octane").out).startswith("neutral")


def test_a_1_alkanol_counts_before_another_alkanol(run):
    assert "count ethanol as component 1" in run("list 2-propanol ethanol").out
    assert "as component 1" not in run("list ethanol 2-propanol").out


def test_a_substance_in_every_model_that_has_it(run):
    text = run("list propanol").out
    assert "propanol in lfas, published" in text and "propanol in srk" in text
    assert "in sanchez-lacombe" not in text


def test_every_bank_of_every_model_can_be_listed(run):
    for model, banks in BANKS.items():
        outcome = run(f"list --model {model}")
        assert (outcome.code, outcome.err) == (0, "")
        assert outcome.out.count(f"Substances of {model}") == len(banks)


def test_a_saved_file(run):
    lfas.Mixture("ethanol", "heptane", parameters="published", q12=-0.2, E_H=-2e4).save("a.toml")
    text = run("list --parameters a.toml").out
    assert "user" in source_of("q12", text) and "user" in source_of("E_H", text)
    lfas.Fluid("mine", T_star=500, v_star=1e-5, r=8).save("b.toml")
    assert "user" in source_of("T_star", run("list --parameters b.toml").out)


def test_a_new_bank_shows_its_own_provenance(run, monkeypatch):
    class NewBank(Bank):
        names, fluid = list, {}.get

        def pairs(self):
            return [("ethanol", "octane")]

        def pair(self, first, second):
            origin = Provenance("fitted", "a study", ("vle",), (300, 350), {"P/%": 1.234})
            return PairRecord({"q12_slope": 0.002}, origin)

    monkeypatch.setitem(BANKS["lfas"], "new", NewBank())
    text = run("list systems --parameters new").out
    assert re.search(r"0\.002 .* fitted +vle +300–350 +1\.2 ", text) and "q12_slope" in text
    assert source_of("ethanol + octane", text) == "a study"
