"""A value means something only with its bank."""

import warnings

import pytest
from pytest import approx

import lfas
from lfas import Fluid, Mixture
from lfas.cli import main
from lfas.parameters import registry
from lfas.parameters.published import PublishedBank

pytestmark = pytest.mark.usefixtures("no_unexpected_warnings")
PAIR, PAPER = ("ethanol", "heptane"), {"zeta12": 1.019, "xi12": 0.996, "q12": -0.145}
HEXANE = {"T_star": 480, "v_star": 13e-6, "r": 8.5}


def warned(call, *arguments, **keywords):
    """What a call gives, and the text of its one warning."""
    with pytest.warns(lfas.ParameterWarning) as caught:
        made = call(*arguments, **keywords)
    (warning,) = caught
    assert warning.filename == __file__
    return made, str(warning.message)


@pytest.fixture
def later_default(monkeypatch):
    """A release whose default bank is a new one."""

    class Later(PublishedBank):
        def fluid(self, name):
            return super().fluid("hexane" if name == "solvent" else name)

        @property
        def shared(self):
            return {"E_H": -20000.0}

    monkeypatch.setitem(registry.BANKS, "lfas", {"later": Later(), **registry.BANKS["lfas"]})
    assert Mixture(*PAIR).bank == Mixture(*map(Fluid, PAIR)).bank == "later"


def test_the_papers_values_without_their_bank():
    mix, text = warned(Mixture, *PAIR, **PAPER)
    assert mix.excess_enthalpy(298.15, 101325, 0.5) == approx(821, abs=1)
    assert "parameters='refit'" in text and "look like the published bank's" in text
    assert mix == Mixture(*PAIR, parameters="refit", **PAPER)
    paper = Mixture(*PAIR, parameters="published", **PAPER)
    assert paper.excess_enthalpy(298.15, 101325, 0.5) == approx(554, abs=1)


def test_values_of_ones_own_are_not_taken_for_another_banks():
    _, text = warned(Mixture, *PAIR, q12=0.05)
    assert "parameters='refit'" in text and "published" not in text
    Mixture(*PAIR, parameters="refit").replace(q12=0, xi12=1, surface_ratio=1, E_first=0)
    Mixture(*PAIR, model="pr", k12=0.05)


def test_unnamed_constants_keep_their_bank_under_a_later_default(later_default):
    expected = Mixture(*PAIR, parameters="refit", q12=0.05)
    assert warned(Mixture, *PAIR, q12=0.05)[0] == expected
    assert warned(Mixture, Fluid("ethanol"), "heptane", q12=0.05)[0] == expected
    assert warned(Mixture, *map(Fluid, PAIR), q12=0.05)[0] == expected
    assert Mixture(*map(Fluid, PAIR), parameters="refit", q12=0.05) == expected
    longer, _ = warned(Fluid, "ethanol", r=3.4)
    assert longer == Fluid("ethanol", parameters="refit", r=3.4)
    assert Mixture(longer, Fluid("heptane")) == Mixture(*PAIR, parameters="refit", r1=3.4)
    assert Fluid("hexane", **HEXANE).bank == "published"


def test_what_the_first_release_refused_gets_the_default(later_default):
    fluid, text = warned(Fluid, "solvent", r=8)
    assert fluid.bank == "later" and "parameters='later'" in text
    assert registry.bank_of_unnamed_constants("lfas", ["ethanol", "butanol"]) == "later"
    assert registry.bank_of_unnamed_constants("lfas", PAIR, ["E_AB2"]) == "later"


def test_a_file_that_names_no_bank_keeps_its_meaning(later_default, tmp_path):
    path = tmp_path / "mix.toml"
    Mixture(*PAIR, parameters="refit").save(path)
    path.write_text(path.read_text().replace('bank = "refit"', ""))
    assert Mixture.load(path).bank == "refit"


def test_set_on_the_command_line(later_default, capsys):
    settings = ",".join(f"{name}={value}" for name, value in PAPER.items())
    assert main(["excess", *PAIR, "--T", "298.15", "--x1", "0.5", "--set", settings]) == 0
    out, err = capsys.readouterr()
    assert "parameters refit" in out and " 82" in out
    assert err.count("warning:") == 1 and "--parameters refit" in err and "look like" in err


@pytest.mark.parametrize("values", [PAPER, {"zeta12": 1.02, "q12": -0.15}, {"E_H": -25100}])
def test_replace_knows_another_banks_values(values):
    _, text = warned(Mixture(*PAIR[::-1], parameters="refit").replace, **values)
    assert "parameters='published'" in text


def test_a_fluid_knows_another_banks_values():
    refit = Fluid("ethanol", parameters="refit")
    constants = {name: refit.parameters[name] for name in HEXANE}
    assert "parameters='refit'" in warned(Fluid, "ethanol", **constants)[1]
    assert "parameters='published'" in warned(refit.replace, T_star=463.57)[1]


def test_a_leftover_second_order():
    hexane, mix = Fluid("hexane", parameters="refit"), Mixture("ethanol", "hexane", "lfas", "refit")
    second = {f"{name}2": value for name, value in HEXANE.items()}
    assert "keeps second_order =" in warned(hexane.replace, **HEXANE)[1]
    assert "keeps second_order =" in warned(Fluid, "hexane", parameters="refit", **HEXANE)[1]
    assert "keeps second_order2" in warned(mix.replace, **second)[1]
    assert "keeps second_order2" in warned(Mixture, "ethanol", "hexane", **second)[1]
    Fluid("hexane", parameters="refit", T_star=600, v_star=20e-6, r=5, second_order=0)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        whole = mix.replace(T_star2=476, v_star2=13.28e-6, r2=8.37, second_order2=0)
    assert approx(341.9, abs=1) == whole.bubble_temperature(101325, 0).T


@pytest.mark.parametrize(
    ("build", "advice"),
    [
        (lambda: lfas.Fluid("ethanol", parameters="published", E_H=-25.1), "kJ/mol, write -25100"),
        (lambda: lfas.Mixture("ethanol", "hexane").replace(E_H=-22), "kJ/mol, write -22000"),
        (lambda: lfas.Fluid("hexane", "pr", Pc=3025), r"3025 kPa, write 3.025e\+06"),
    ],
)
def test_a_constant_in_the_unit_of_a_paper_is_questioned(build, advice):
    with pytest.warns(lfas.ParameterWarning, match=advice):
        build()
