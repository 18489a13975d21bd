import pytest

import lfas
from lfas.data import mirror
from lfas.fitting import Contender, compare_models, fit_models

pytestmark = pytest.mark.filterwarnings("ignore::lfas.LfasWarning")


@pytest.fixture(scope="module")
def vle(noisy):
    return noisy.isel(point=noisy["kind"] == "vle")


def test_each_model_is_fitted_as_it_would_be_alone(truth, vle):
    fits = fit_models([truth, "srk"], mirror(vle), loss="huber")
    alone = lfas.fit(lfas.Mixture(*truth.names, model="srk"), vle, loss="huber")
    assert fits.results["srk"].values == pytest.approx(alone.values)
    table = fits.summary(()).set_index(["quantity", "model"])
    assert table["parameters"]["P"].to_dict() == {"lfas": 1, "srk": len(alone.varied)}
    assert table["mean"]["P", "srk"] == pytest.approx(alone.summary()["mean"][0])
    assert fits.deviations["model"].values.tolist() == ["lfas"] * 12 + ["srk"] * 12
    assert "parameters" in fits.report()


def test_results_and_foreign_models_join_as_they_are(truth, vle):
    raoult = Contender(lfas.compare(truth.replace(q12=0.0), vle), "my own", parameters=2)
    models = [lfas.fit(truth, vle, "q12"), truth, raoult]
    comparison = compare_models(models, vle)
    assert list(comparison.contenders) == ["lfas", "lfas (2)", "lfas (3)"]
    assert comparison.summary(())["parameters"].tolist()[:3] == [1, 0, 2]
    assert comparison.plot().axes


def test_wrong_models(truth, vle, fitted):
    for models, words in [
        ("lfas", "lists the models"),
        ([], "one model or more"),
        ([truth, fitted], "other points"),
    ]:
        with pytest.raises(lfas.InputError, match=words):
            compare_models(models, vle)
