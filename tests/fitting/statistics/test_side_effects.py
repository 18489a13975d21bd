"""A report tells what else a fit changed, and a saved file remembers it."""

import numpy as np
import pytest
from check_fitting import points

import lfas
from lfas.fitting.statistics.side_effects import changes, gap_top

X = np.linspace(0.1, 0.9, 9)


@pytest.mark.parametrize(
    "names", ["pentane methanol", "methanol decane", "methanol hexadecane", "propanol pentadecane"]
)
def test_the_survey_finds_the_top_of_a_gap(names):
    mixture = lfas.Mixture(*names.split(), parameters="refit")
    wanted = mixture.upper_critical_solution_point(stable=False).T
    assert gap_top(mixture) == pytest.approx(wanted, abs=2)


def test_it_finds_a_narrow_gap_between_its_compositions():
    mixture = lfas.Mixture("propanol", "heptane", parameters="refit2")
    assert np.ptp(mixture.lle(180, 101325).x1) < 0.1
    wanted = mixture.upper_critical_solution_point(stable=False).T
    assert gap_top(mixture) == pytest.approx(wanted, abs=3)


def test_gaps_and_azeotropes_come_and_go():
    before = lfas.Mixture("ethanol", "heptane", parameters="refit")
    splits = before.replace(q12=-0.26)

    def told(first, second):
        return " ".join(change.text for change in changes(first, second, 330.0, set()))

    top, x1 = splits.upper_critical_solution_point(stable=False).T, before.azeotrope(330.0).x1
    assert float(told(before, splits).split("appeared, up to ")[1][:3]) == pytest.approx(top, abs=2)
    assert "vanished" in told(splits, before)
    lighter = before.replace(T_star2=1.4 * before.T_star2)
    assert float(told(before, lighter).split("from x1 = ")[1][:4]) == pytest.approx(x1, abs=0.02)
    assert "azeotrope appeared" in told(lighter, before)
    assert told(before, before.replace(q12=before.q12 + 1e-4)) == ""


@pytest.fixture
def saved(splitting, tmp_path):
    HE = 0.95 * splitting.excess_enthalpy(320.0, 101325.0, X)
    with pytest.warns(lfas.ParameterWarning, match="gap.* vanished"):
        result = lfas.fit(splitting, points(splitting, "he", T=320.0, x1=X, HE=HE), "zeta12")
    assert "What else the fit changed" in result.report()
    result.mixture.save(tmp_path / "fit.toml")
    return tmp_path / "fit.toml"


def test_a_saved_file_repeats_its_warnings(saved):
    with pytest.warns(lfas.ParameterWarning, match="fit.toml warned: The miscibility gap"):
        mixture = lfas.Mixture.load(saved)
    assert mixture.provenance.origin == "fitted"
    mixture.swapped().save(saved)
    saved.write_bytes(b"# my note\r\n" + saved.read_bytes().replace(b"\n", b"\r\n"))
    with pytest.warns(lfas.ParameterWarning, match="warned"):
        assert lfas.Mixture.load(saved).provenance.origin == "fitted"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["xi12", "T_star", "E_H"])
def test_an_edited_file_is_no_longer_fitted(saved, name):
    lines = saved.read_text(encoding="utf-8").splitlines()
    at = next(at for at, line in enumerate(lines) if line.startswith(f"{name} = "))
    lines[at] = f"{name} = {1.001 * float(lines[at].split('=')[1])}"
    saved.write_text("\n".join(lines), encoding="utf-8")
    mixture = lfas.Mixture.load(saved)
    assert (mixture.provenance.origin, mixture.fit_record) == ("user", {})
    assert [fluid.is_own for fluid in mixture.fluids] == [name == "T_star", False]
