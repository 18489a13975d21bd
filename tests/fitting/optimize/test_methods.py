"""The search is lmfit's, by any of its methods."""

import lmfit
import numpy as np
import pytest

import lfas
from lfas.fitting.optimize.methods import METHODS

pytestmark = pytest.mark.filterwarnings("ignore:.*The data do not measure that")


@pytest.fixture(scope="module")
def heats(noisy):
    return noisy.isel(point=noisy["kind"].isin(["he", "ve"]))


@pytest.mark.parametrize("method", METHODS)
def test_each_method_descends_by_itself_and_ends_alike(truth, heats, method, monkeypatch):
    start, vary, runs = truth.replace(zeta12=1.03, xi12=1.0), ["zeta12", "xi12"], []
    wanted, minimize = lfas.fit(start, heats, vary), lmfit.Minimizer.minimize

    def watched(minimizer, method, **keywords):
        residuals, squares = minimizer.userfcn, []
        runs.append((method, squares))
        minimizer.userfcn = lambda z: (r := residuals(z), squares.append(r @ r))[0]
        return minimize(minimizer, method, **keywords)

    monkeypatch.setattr(lmfit.Minimizer, "minimize", watched)
    result = lfas.fit(start, heats, vary, method=method, max_evaluations=20)
    assert runs[0][0] == result.lmfit_result.method == method
    assert result.success
    assert result.values == pytest.approx(wanted.values, abs=1e-6)
    if not METHODS[method].is_global:  # these few evaluations are enough for a local method
        assert min(runs[0][1]) < wanted.initial_objective / 2


def test_a_global_method_leaves_a_false_minimum(truth, exact):
    # Two minima in a: the one near -0.8 misses zeta12 by 0.006.
    vary = {"zeta12": f"{truth.zeta12} + 0.01 * (a - 1)**2 * ((a + 1)**2 + 0.15)", "a": -1.2}
    vary["a"] = lfas.fitting.Vary(-1.2, -2, 2)
    heats = exact.isel(point=exact["kind"] == "he")
    with pytest.warns(lfas.LfasWarning):
        local = lfas.fit(truth, heats, vary)
        found = lfas.fit(truth, heats, vary, method="differential_evolution", max_evaluations=30)
    assert local.values["a"] < 0
    assert found.values["a"] == pytest.approx(1, abs=0.02)


@pytest.mark.parametrize(
    ("method", "words"), [("neldr", "Did you mean 'nelder'"), ("emcee", "finds no minimum")]
)
def test_wrong_methods(truth, heats, method, words):
    with pytest.raises(lfas.InputError, match=words):
        lfas.fit(truth, heats, method=method)


def test_the_result_as_lmfits(fitted):
    result = fitted.lmfit_result
    assert isinstance(result, lmfit.minimizer.MinimizerResult)
    assert (result.ndata, result.nvarys, result.nfree) == (48, 3, 45)
    assert result.chisqr == pytest.approx(fitted.objective)
    assert np.sqrt(np.diag(result.covar)) == pytest.approx(fitted.intervals()["stderr"].values)
    report = lmfit.fit_report(result)
    assert f"zeta12:  {fitted.values['zeta12']:.7f}"[:15] in report
    assert "[[Correlations]]" in report
