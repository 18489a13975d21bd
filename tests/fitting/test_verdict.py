"""A fit never passes for better than it is, and wrong input is named."""

import lmfit
import numpy as np
import pytest
import xarray as xr
from check_fitting import BINARY, exact_data, points

import lfas
from lfas.fitting import Vary
from lfas.fitting.statistics.diagnostics import _chance_of_smoothness

pytestmark = pytest.mark.filterwarnings("ignore:.*The data do not measure that")


def of_kind(data, kind):
    return data.isel(point=data["kind"] == kind)


def test_a_sound_fit_has_nothing_to_add(fitted):
    assert fitted.success
    assert fitted.warnings == []
    assert fitted.objective < fitted.initial_objective


def test_ending_on_a_bound(truth, exact):
    with pytest.warns(lfas.ParameterWarning, match="bound: q12 = -0.16"):
        result = lfas.fit(truth, exact, {"zeta12": None, "q12": (-0.3, -0.16)})
    assert "bound" in result.message


@pytest.mark.filterwarnings("ignore:The data barely")
def test_running_out_of_evaluations(truth, exact):
    with pytest.warns(lfas.LfasWarning, match="Failed"):
        result = lfas.fit(truth.replace(q12=-0.3, zeta12=0.98), exact, BINARY, max_evaluations=2)
    assert not result.success
    assert result.mixture.provenance.origin != "fitted"


def test_an_optimiser_that_does_not_move(truth, exact, monkeypatch):
    monkeypatch.setattr(lmfit.Minimizer, "minimize", lambda *arguments, **options: None)
    with pytest.warns(lfas.LfasWarning, match="stalled at its start"):
        assert not lfas.fit(truth.replace(q12=-0.14), exact, "q12").success


@pytest.mark.parametrize("corrected", [False, True])
@pytest.mark.parametrize("vary", [["xi12"], ["xi12", "q12"]])
def test_vle_barely_determines_xi(truth, corrected, vary):
    mixture, x = truth.replace(ideal_gas_limit=corrected), np.linspace(0.02, 0.98, 50)
    boiling = mixture.bubble_pressure(320.0, x)
    with pytest.warns(lfas.ParameterWarning, match="barely determine xi12"):
        lfas.fit(mixture, points(mixture, "vle", T=320.0, x1=x, P=boiling.P, y1=boiling.y1), vary)


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_parameters_that_the_data_do_not_see(truth, noisy):
    result = lfas.fit(truth, noisy, {"q12": "a + b", "a": -0.1, "b": 0.0, "zeta12": None})
    errors = result.intervals()["stderr"]
    assert "barely determine a, b" in result.message
    assert np.isinf(errors[["a", "b"]]).all()
    assert errors["q12"] == pytest.approx(
        lfas.fit(truth, noisy, "q12, zeta12").params["q12"].stderr
    )


def test_a_point_without_an_answer_is_listed_and_does_not_pull(truth, exact):
    data = xr.concat([exact, points(truth, "vle", T=700.0, x1=0.5, P=5e6)], "point")
    with pytest.warns(lfas.NoSolutionWarning, match="point 36.*beyond the critical line"):
        result = lfas.fit(truth.replace(q12=-0.1), data, "q12")
    assert result.values["q12"] == pytest.approx(truth.q12, abs=1e-7)
    assert "Points without an answer" in result.report()


def test_a_start_where_no_point_has_an_answer(truth):
    x = np.array([0.5, 0.55, 0.6])
    data = points(truth, "vle", T=517.0, x1=x, P=truth.bubble_pressure(517.0, x).P)
    start = truth.replace(q12=-0.4)
    with pytest.warns(lfas.NoSolutionWarning, match="3 of 3"):
        lfas.compare(start, data)
    assert lfas.fit(start, data, "q12").values["q12"] == pytest.approx(truth.q12, abs=1e-6)


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_no_answer_at_all_is_a_failure(truth):
    result = lfas.fit(truth, points(truth, "vle", T=2000.0, x1=[0.3, 0.5], P=5e6), "q12")
    assert not result.success
    assert "Failed" in result.report()


def test_missing_values_are_counted(truth, exact):
    data = exact.copy(deep=True)
    data["y1"][:3] = np.nan
    result = lfas.fit(truth, data, "q12")
    assert (result.values_used, result.values_missing) == (45, 3)


def test_an_outlier_is_listed_and_a_robust_loss_withstands_it(truth, noisy):
    data = noisy.copy(deep=True)
    data["HE"][17] += 900
    clean, plain = (lfas.fit(truth, own, BINARY) for own in (noisy, data))
    robust = lfas.fit(truth, data, BINARY, loss="cauchy")
    assert list(np.flatnonzero(robust.deviations["outlier"])) == [17]
    assert "point 17" in robust.message
    shift = [abs(own.values["zeta12"] - clean.values["zeta12"]) for own in (robust, plain)]
    assert shift[0] < shift[1] / 30


@pytest.mark.parametrize("count", [10, 25])
def test_a_trend_is_reported(truth, count):
    x = np.linspace(0.02, 0.98, count)
    HE = truth.excess_enthalpy(298.15, 101325.0, x) + 60 * (x - 0.5)
    data = points(truth, "he", T=298.15, x1=x, HE=HE).isel(
        point=np.random.default_rng(0).permutation(count)
    )
    assert "HE show a trend" in lfas.fit(truth, data, "zeta12").message


@pytest.mark.parametrize("count", [5, 12, 60])
def test_the_chance_of_a_trend_is_that_of_pure_scatter(count):
    scatter = np.random.default_rng(0).normal(size=(4000, count))
    chances = np.array([_chance_of_smoothness(residuals) for residuals in scatter])
    assert (chances < 0.02).mean() == pytest.approx(0.02, abs=0.008)


@pytest.mark.filterwarnings("ignore:The data barely")
def test_a_far_fetched_value_is_reported(truth, exact):
    with pytest.warns(lfas.ParameterWarning, match="Far from any usual value: xi12"):
        lfas.fit(truth, of_kind(exact.assign(VE=exact["VE"] * 30), "ve"), "xi12")


def test_weights_by_name_by_point_and_by_uncertainty_agree(truth, noisy):
    is_heat = noisy["kind"].values == "he"
    ways = [
        (noisy, {"weights": {"he": 25}}),
        (
            noisy.assign_coords(source=("point", np.where(is_heat, "Smith 1990", ""))),
            {"weights": {"smith": 25}},
        ),
        (noisy, {"weights": np.where(is_heat, 25, 1)}),
        (noisy, {"sigma": {"HE": 5.0}}),
        (noisy.assign(u_HE=("point", np.where(is_heat, 5.0, np.nan))), {}),
    ]
    objectives = [lfas.fit(truth, data, BINARY, **options).objective for data, options in ways]
    assert objectives == pytest.approx([objectives[0]] * 5)
    assert objectives[0] > 1.5 * lfas.fit(truth, noisy, BINARY).objective


def test_a_stated_uncertainty_of_x_widens_steep_points(truth):
    x = np.array([0.01, 0.3])
    HE = truth.excess_enthalpy(298.15, 101325.0, x) + 1.0
    result = lfas.fit(
        truth, points(truth, "he", T=298.15, x1=x, HE=HE, u_HE=2.0, u_x1=0.002), "zeta12"
    )
    up, down = (result.mixture.excess_enthalpy(298.15, 101325.0, x + d) for d in (1e-6, -1e-6))
    sigma = result.deviations["HE_dev"] / result.deviations["residual"]
    assert sigma.values == pytest.approx(np.hypot(2.0, 0.002 * (up - down) / 2e-6), rel=2e-3)


def test_a_prior_is_one_more_measurement(truth, exact):
    heats = of_kind(exact, "he")
    free = lfas.fit(truth, heats.assign(u_HE=heats["HE"] * 0 + 1e-3), "zeta12").values["zeta12"]
    slope = (
        truth.replace(zeta12=free + 1e-6).excess_enthalpy(298.15, 101325.0, heats["x1"].values)
        - heats["HE"].values
    ) / 1e-6
    width = 25 / np.linalg.norm(slope)  # as telling as the data, so the two meet half way
    result = lfas.fit(truth, heats, {"zeta12": Vary(prior=(free + 2e-4, width))})
    assert result.values["zeta12"] - free == pytest.approx(1e-4, rel=0.01)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"vary": ["zeta"]}, "Did you mean 'zeta12'"),
        ({"vary": []}, "Nothing is free"),
        ({"vary": 3}, "must name parameters"),
        ({"vary": ["associates1"]}, "switch"),
        ({"vary": {"q12": (0, -1)}}, "no room"),
        ({"vary": {"q12": np.nan}}, "finite"),
        ({"vary": {"zeta12": -1.0}}, "only between"),
        ({"vary": {"q12": {"mni": 0}}}, "Did you mean 'min'"),
        ({"vary": {"q12": "a + b", "a": 0}}, "'b', which is not defined"),
        ({"vary": {"q12": "zeta12", "zeta12": "q12"}}, "circle"),
        ({"vary": {"q12": "open('x')"}}, "Cannot read the expression"),
        ({"vary": {"q12": "log(a)", "a": 0}}, "no finite value"),
        ({"vary": {"q12": "a / 0", "a": 1}}, "expression"),
        ({"vary": ["E_H"], "staged": True}, "no step for E_H"),
        ({"vary": ["E_H"], "slopes": True}, "Only binary"),
        ({"weights": {"vel": 2}}, "no kind of data"),
        ({"weights": {"he": -1}}, "zero or positive"),
        ({"weights": [1, 2]}, "each of the 36 points"),
        ({"weights": np.zeros(36)}, "nothing to fit"),
        ({"sigma": {"vle": 0.1}}, "several quantities"),
        ({"sigma": {"P": 100}}, "a fraction"),
        ({"sigma": {"VE": 0.01}}, "m³/mol"),
        ({"loss": "huberr"}, "Did you mean 'huber'"),
        ({"vle": "x"}, "way to compare"),
    ],
)
def test_wrong_options(truth, exact, options, words):
    with pytest.raises(lfas.InputError, match=words):
        lfas.fit(truth, exact, **options)


def test_wrong_data(truth, exact, splitting):
    for call in (lfas.fit, lfas.compare):
        with pytest.raises(lfas.InputError, match=r"points of ethanol \+ heptane, but the model"):
            call(splitting, exact)
        with pytest.raises(lfas.InputError, match="read_data"):
            call(truth, "vle.csv")
        with pytest.raises(lfas.InputError, match="data come second"):
            call(exact, truth)
    with pytest.raises(lfas.InputError, match="fewer data points than parameters"):
        lfas.fit(truth, exact.isel(point=[13, 14]), BINARY)


def test_pure_liquids_that_nothing_acts_on_do_not_swell_the_errors(truth, noisy, densities):
    heats = of_kind(noisy, "he")
    heats = heats.assign(u_HE=0 * heats["HE"] + 2.0)
    both = xr.concat([heats, densities(truth, np.array([0.0, 1.0]), u_rho=0.05)], "point")
    alone, beside = (lfas.fit(truth, data, "zeta12") for data in (heats, both))
    assert beside.params["zeta12"].stderr == pytest.approx(alone.params["zeta12"].stderr)
    assert beside.values_used == heats.sizes["point"]
    assert "2 values do not count" in beside.report()
    assert lfas.fit(truth, both, ["zeta12", "v_star2"]).values_used == alone.values_used + 1


@pytest.mark.parametrize("ends", [(0, 1), (0.1, 0.9)])
def test_a_density_beside_its_excess_volume_counts_once(truth, ends, densities):
    x = np.linspace(*ends, 9)
    VE = truth.excess_volume(298.15, 101325.0, x) + 1e-8 * np.sin(20 * x)
    data = densities(truth, x, VE=VE)
    alone, both = (lfas.fit(truth, own, "xi12") for own in (of_kind(data, "ve"), data))
    assert both.values_used == alone.values_used
    assert both.intervals().loc["xi12", ["value", "stderr"]].tolist() == pytest.approx(
        alone.intervals().loc["xi12", ["value", "stderr"]].tolist()
    )
    assert both.summary().set_index("quantity")["points"]["VE"] == 9


@pytest.mark.parametrize("name", ["E_H", "S_H", "E_first"])
def test_a_mixture_that_holds_a_tiny_value_does_not_stall(truth, name):
    target = truth.replace(E_first=2000.0)
    result = lfas.fit(target.replace(**{name: 1e-12}), exact_data(target, 5), name)
    assert result.values[name] == pytest.approx(target.parameters[name])


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_a_trend_stops_where_an_unmeasured_pair_would_become_impossible(truth):
    unmeasured = lfas.Mixture("ethanol", "decane", parameters="published", q12=0.0)
    data = exact_data(truth.replace(surface_ratio=1.05), 5)
    trend = {"surface_ratio": "1 + a * (1 - 10 * (n2 - 7))", "a": 0.01}
    result = lfas.fit([truth, unmeasured], data, trend)
    assert not result.success and "edge" in result.message
    assert result.values["a"] == pytest.approx(1 / 29, rel=0.01)
    assert result.mixtures["ethanol", "decane"].surface_ratio > 0


def test_a_tiny_factor_does_not_throw_its_partner_away(truth, exact):
    vary = {"q12": "a * exp(b)", "zeta12": "1 + a * b", "a": 1e-12, "b": 1e-12}
    result = lfas.fit(truth, exact, vary)
    assert [result.values["q12"], result.values["zeta12"]] == pytest.approx([-0.145, 1.019])


@pytest.mark.parametrize("tie", [Vary(expr="-a**2"), Vary(expr="a + 0.1", max=0.0)])
def test_a_start_where_a_constraint_is_flat_is_no_success(truth, exact, tie):
    with pytest.warns(lfas.LfasWarning):
        result = lfas.fit(truth, exact, {"zeta12": None, "q12": tie, "a": 0.0})
    assert not result.success
    assert "stalled at the start of a" in result.message


def test_a_few_densities_do_not_keep_phase_equilibria_from_their_parameter(truth, exact, densities):
    data = xr.concat([of_kind(exact, "vle"), densities(truth, np.array([0.5]))], "point")
    with pytest.warns(lfas.DataWarning, match="Not fitted: point 12"):
        assert lfas.fit(truth.replace(q12=-0.1), data).varied == ["q12"]


@pytest.mark.filterwarnings("ignore::lfas.ParameterWarning")
@pytest.mark.parametrize("kind", ["vle", "he", "ve"])
def test_swapped_components_are_pointed_out(truth, noisy, kind):
    own = of_kind(noisy, kind)
    own = own.assign(x1=1 - own["x1"], y1=1 - own["y1"])
    with pytest.warns(lfas.DataWarning) as caught:
        result = lfas.fit(truth, own)
    assert any("may be swapped: with x1 counted for heptane" in str(w.message) for w in caught)
    assert result.report().splitlines()[1].startswith("  The misfit is gross") or kind != "vle"


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_a_gross_misfit_is_not_always_a_swap(truth, noisy):
    result = lfas.fit(truth, noisy.assign(P=1.4 * noisy["P"]), "xi12")
    assert result.ending.startswith("The misfit is gross: the model misses P of 'vle' by")
    assert "swapped" not in result.message
