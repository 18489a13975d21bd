import pickle
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import lmfit
import numpy as np
import pytest
from check_fitting import BINARY, NOISE, coverage

import lfas
from lfas.fitting import Vary


def test_intervals_cover_the_truth(truth):
    # Of 100 replicates, a true 95 % interval misses in more than 11 once in 200 tries.
    shares = coverage(truth, 100)
    assert (shares >= 0.89).all()
    assert shares.mean() < 0.99


def test_stated_uncertainties_give_the_errors_of_lmfit(truth, noisy):
    stated = {
        f"u_{n}": noisy[n] * 0 + size * (noisy[n] if n == "P" else 1) for n, size in NOISE.items()
    }
    result = lfas.fit(truth, noisy.assign(stated), BINARY)
    vle, he, ve = (noisy.isel(point=noisy["kind"] == kind) for kind in ("vle", "he", "ve"))

    def residuals(parameters):
        mix, x = truth.replace(**parameters.valuesdict()), vle["x1"].values
        boiling = mix.bubble_pressure(333.15, x)
        deviations = [
            np.log(boiling.P / vle["P"].values),
            boiling.y1 - vle["y1"].values,
            mix.excess_enthalpy(298.15, 101325.0, x) - he["HE"].values,
            mix.excess_volume(298.15, 101325.0, x) - ve["VE"].values,
        ]
        return np.ravel(np.divide(deviations, [[size] for size in NOISE.values()]))

    start = lmfit.create_params(**{name: truth.parameters[name] for name in BINARY})
    for name, wanted in lmfit.minimize(residuals, start).params.items():
        assert result.params[name].value == pytest.approx(wanted.value, abs=1e-7)
        assert result.params[name].stderr == pytest.approx(wanted.stderr, rel=1e-3)
        assert result.params[name].correl == pytest.approx(wanted.correl, abs=1e-3)


def test_no_errors_without_points_to_spare(truth, noisy):
    result = lfas.fit(truth, noisy.isel(point=[17]), "zeta12")
    assert result.success
    assert result.params["zeta12"].stderr is None
    assert "no standard errors" in result.report()


def test_profiles_are_the_linear_intervals_where_the_model_is_linear(fitted):
    profile, linear = fitted.profile(), fitted.intervals()
    for end in ("low", "high"):
        assert ((profile[end] - linear[end]).abs() < 0.05 * linear["stderr"]).all()


def test_a_profile_follows_a_curved_parameter(truth, noisy):
    plain = lfas.fit(truth, noisy, "q12")
    centre, error = plain.values["q12"], plain.params["q12"].stderr
    curved = lfas.fit(truth, noisy, {"q12": f"{centre} + {3 * error} * log(a)", "a": 1.1})
    ends = np.exp((plain.intervals()[["low", "high"]].loc["q12"] - centre) / (3 * error))
    assert list(curved.profile().loc["a", ["low", "high"]]) == pytest.approx(list(ends), rel=0.01)


def test_a_profile_ends_at_a_bound(truth, noisy):
    plain = lfas.fit(truth, noisy, "q12").params["q12"]
    bound = plain.value + plain.stderr
    assert lfas.fit(truth, noisy, {"q12": Vary(max=bound)}).profile()["high"].item() == bound


def test_the_bootstrap_agrees_with_the_standard_errors(fitted):
    ratio = fitted.bootstrap(60, seed=3).std() / fitted.intervals()["stderr"]
    assert ratio.between(0.6, 1.5).all()


def test_executors_give_the_same_replicates(fitted):
    wanted = fitted.bootstrap(3, seed=5)
    assert not wanted.equals(fitted.bootstrap(3, seed=6))
    for pool in (ThreadPoolExecutor(2), ProcessPoolExecutor(1, get_context("spawn"))):
        with pool:
            assert fitted.bootstrap(3, seed=5, executor=pool).equals(wanted)
            assert pool.submit(getattr, fitted, "values").result() == fitted.values


def test_a_dask_cluster(fitted):
    distributed = pytest.importorskip("distributed")
    options = {
        "n_workers": 1,
        "processes": False,
        "dashboard_address": None,
        "host": "127.0.0.1",
        "protocol": "tcp://",
    }
    with distributed.LocalCluster(**options) as cluster, distributed.Client(cluster) as client:
        found = fitted.bootstrap(3, seed=5, executor=client.get_executor())
    assert found.equals(fitted.bootstrap(3, seed=5))


def test_progress_is_shown_on_request(fitted, capsys):
    fitted.bootstrap(2)
    assert capsys.readouterr().err == ""
    fitted.bootstrap(2, progress=True)
    assert "2/2" in capsys.readouterr().err


def test_cross_validation_is_a_fit_without_the_source(truth, noisy):
    result = lfas.fit(truth, noisy, "q12")
    row = result.cross_validate().set_index("quantity").loc["HE"]
    is_heat = noisy["kind"] == "he"
    without = lfas.fit(truth, noisy.isel(point=~is_heat), "q12").mixture
    wanted = abs(lfas.compare(without, noisy.isel(point=is_heat))["HE_dev"]).mean()
    assert (row["source"], row["left_out"]) == ("he", pytest.approx(wanted))


def test_cross_validation_says_when_a_source_was_needed(fitted):
    assert "xi12" in fitted.cross_validate().set_index("source").loc["ve", "note"]


def test_a_band_is_the_spread_of_predictions(fitted):
    def pressures(mixture):
        return mixture.bubble_pressure(350.0, [0.1, 0.5]).P

    band, rng = fitted.band(pressures), np.random.default_rng(0)
    draws = rng.multivariate_normal([fitted.values[n] for n in BINARY], fitted.covariance, 300)
    spread = np.std(
        [pressures(fitted.mixture.replace(**dict(zip(BINARY, d, strict=True)))) for d in draws],
        axis=0,
    )
    assert band.high - band.value == pytest.approx(2.15 * spread, rel=0.15)
    assert fitted.band(lambda mix: mix.q12).low == pytest.approx(fitted.intervals()["low"]["q12"])


def test_points_that_move_with_the_parameters_get_no_band(fitted):
    for predict in (
        lambda mix: mix.pxy(333.15).P,
        lambda mix: [1.0] * (1 + (mix.q12 > fitted.mixture.q12)),
    ):
        with pytest.raises(lfas.InputError, match="fixed states"):
            fitted.band(predict)


def test_a_saved_covariance_follows_its_substance(truth, noisy):
    mixture = lfas.fit(truth, noisy, ["r1", "q12"]).mixture
    assert mixture.swapped().fit_record["varied"] == ["r2", "q12"]


def test_a_result_with_ties_survives_pickling(truth, noisy):
    result = lfas.fit(truth, noisy, {"q12": "-abs(a)", "a": 0.1})
    assert result.params["q12"].value == pytest.approx(result.mixture.q12)
    assert pickle.loads(pickle.dumps(result)).report() == result.report()
