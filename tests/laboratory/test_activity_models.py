import pickle
import re
import warnings

import numpy as np
import pytest
import thermo
import xarray as xr
from scipy.optimize import brentq, fsolve

import lfas
from lfas.fitting import compare_models, fit_models

MODELS = ["nrtl", "wilson", "uniquac"]
X = np.linspace(0, 1, 11)


def quiet_fit(*arguments, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.ParameterWarning)
        return lfas.activity_model(*arguments, **keywords)


def printed(text, name):
    return [float(value) for value in re.findall(rf"\s{name} +(-?[\d.]+(?:e[-+]\d+)?)\s", text)]


def typed_in(text, model, simulator):
    """Make thermo's model from a printed table alone, by the equations of each simulator."""

    def one(name):
        return printed(text, name)[0]

    if simulator == "aspen":
        a, b = [one("aij"), one("aji")], [one("bij"), one("bji")]
    else:
        R, sign = float(re.search(r"R = ([\d.]+)", text)[1]), 1 if model == "nrtl" else -1
        b = [sign * one("A12") / R, sign * one("A21") / R]
        V = printed(text, "V")
        a = np.log([V[1] / V[0], V[0] / V[1]]) if V else [one("B12") / R, one("B21") / R]
    a, b = ([[0, pair[0]], [pair[1], 0]] for pair in (a, b))
    if model == "nrtl":
        alpha = one("cij" if simulator == "aspen" else "alpha12")
        made = thermo.NRTL(xs=[0.5] * 2, tau_as=a, tau_bs=b, alpha_cs=[[0, alpha], [alpha, 0]])
    elif model == "wilson":
        made = thermo.Wilson(xs=[0.5] * 2, lambda_as=a, lambda_bs=b)
    else:
        sizes = {"rs": printed(text, "r"), "qs": printed(text, "q")}
        made = thermo.UNIQUAC(xs=[0.5] * 2, tau_as=a, tau_bs=b, **sizes)
    return lambda T, x1: made.to_T_xs(float(T), [max(x1, 1e-12), max(1 - x1, 1e-12)])


def stated(text, quantity):
    """The mean and the largest deviation."""
    words = re.search(rf"^  {quantity} .*", text, re.MULTILINE)[0].split()
    return pytest.approx([float(words[5]), float(words[6])], rel=6e-3)


def sizes(deviations):
    return [np.abs(deviations).mean(), np.abs(deviations).max()]


@pytest.mark.parametrize("model", MODELS)
def test_the_printed_table_gives_the_stated_deviations_from_measurements(samples, model):
    vle, heats = samples("vle.csv"), samples("heats.csv")
    text = quiet_fit(samples("vle.csv", "heats.csv"), model).report()
    C1, C2, C3 = (np.array(printed(text, f"C{k}")) for k in (1, 2, 3))
    P_sat = np.exp(C1 + C2 / 333.15 + C3 * np.log(333.15))
    for simulator in ("aspen", "dwsim"):
        at = typed_in(text, model, simulator)
        shares = np.array([P_sat * [x, 1 - x] * at(333.15, x).gammas() for x in vle["x1"].values])
        P = shares.sum(axis=1)
        assert sizes(100 * (P / vle["P"].values - 1)) == stated(text, "P")
        assert sizes(shares[:, 0] / P - vle["y1"].values) == stated(text, "y1")
        HE = [at(T, x).HE() for T, x in zip(heats["T"].values, heats["x1"].values, strict=True)]
        assert sizes(HE - heats["HE"].values) == stated(text, "HE")


@pytest.mark.parametrize("model", MODELS)
def test_and_from_predictions(ethanol_heptane, model):
    text = quiet_fit(ethanol_heptane, model, (300, 330)).report()
    T, x1 = (grid.ravel() for grid in np.meshgrid(np.linspace(300, 330, 7), np.linspace(0, 1, 21)))
    truth = ethanol_heptane.activity_coefficients(T, 101325, x1)
    for simulator in ("aspen", "dwsim"):
        at = typed_in(text, model, simulator)
        gammas = np.transpose([at(*state).gammas() for state in zip(T, x1, strict=True)])
        for name, own in zip(("gamma1", "gamma2"), 100 * (gammas / truth - 1), strict=True):
            assert sizes(own) == stated(text, name)


def nrtl(T, x1, alpha=0.3, a=(0.4, -0.9), b=(150.0, 700.0)):
    a, b, alpha = ([[0, p[0]], [p[1], 0]] for p in (a, b, (alpha, alpha)))
    return thermo.NRTL(T=float(T), xs=[x1, 1 - x1], tau_as=a, tau_bs=b, alpha_cs=alpha)


def test_known_parameters_come_back_from_an_isotherm_and_an_isobar(points):
    from lfas.substances.handbooks import vapor_pressures

    curves = [vapor_pressures(cas)["VDI"] for cas in ("64-17-5", "142-82-5")]

    def shares(T, x):
        return np.array([x, 1 - x]) * nrtl(T, x, 0.4).gammas() * [f(T) for f in curves]

    T = [300.0] * 11 + [brentq(lambda T, x=x: shares(T, x).sum() - 1e5, 320, 390) for x in X]
    made = np.array([shares(*state) for state in zip(T, [*X, *X], strict=True)])
    P = made.sum(axis=1)
    fitted = lfas.activity_model(points(T=T, P=P, x1=[*X, *X], y1=made[:, 0] / P))
    assert fitted.parameters["alpha12"] == pytest.approx(0.4, abs=0.01) and fitted.fitted == 5
    assert fitted.to_thermo(320, 0.1).gammas() == pytest.approx(nrtl(320, 0.1, 0.4).gammas(), 2e-3)
    assert (
        abs(fitted.deviations["T_dev"]).max() < 0.02 and fitted.deviations["isobaric"].sum() == 11
    )


def test_and_from_two_liquids(points):
    how = {"a": (0, 0), "b": (450.0, 600.0)}

    def imbalance(x):
        first, second = (np.array([w, 1 - w]) * nrtl(300, w, **how).gammas() for w in x)
        return first - second

    low, high = fsolve(imbalance, [0.05, 0.9])
    fitted = lfas.activity_model(points(T=[300], x1_I=low, x1_II=high))
    assert [fitted.parameters[k] for k in ("b12", "b21")] == pytest.approx(how["b"], rel=0.02)
    assert abs(fitted.deviations["x1_I_dev"]) < 0.005 and not fitted.warnings


def test_warnings_of_splitting(samples, methanol_hexane):
    with pytest.warns(lfas.ParameterWarning, match="Wilson cannot split methanol"):
        lfas.activity_model(methanol_hexane, "wilson", (280, 300))

    def least_curvature(fitted):
        x1 = np.linspace(0.01, 0.99, 99)
        return np.diff([np.log(x * fitted.to_thermo(333.15, x).gammas()[0]) for x in x1]).min()

    with pytest.warns(lfas.ParameterWarning, match="NRTL splits .* at 333.15 K"):
        assert least_curvature(lfas.activity_model(samples("vle.csv"), alpha=0.2)) < 0
    held = lfas.activity_model(samples("vle.csv"), alpha=0.2, one_liquid=True)
    assert least_curvature(held) > 0 and not held.warnings


@pytest.mark.filterwarnings("ignore:The refit bank")
def test_all_pairs_of_a_blend():
    blend = lfas.Blend("hexane", "ethanol", "heptane", parameters="refit")
    fitted = lfas.activity_model(blend, "wilson", (330, 340))
    x = [0.2, 0.5, 0.3]
    truth = blend.activity_coefficients(335.0, 101325, x)
    assert fitted.to_thermo(335, x).gammas() == pytest.approx(truth, rel=0.03)
    assert len(fitted.table("dwsim")) == 3 and len(fitted.parameters) == 12
    assert fitted.table()["bij/K"][2] == fitted.parameters["b23"]
    with pytest.raises(lfas.InputError, match="mole fractions of hexane, ethanol, heptane"):
        fitted.to_thermo(335, 0.5)


def test_activity_models_join_a_comparison_in_either_order(samples):
    data = samples("vle.csv")
    alone = lfas.activity_model(data, "wilson")
    backward = lfas.Mixture("heptane", "ethanol", parameters="refit")
    table = fit_models(["wilson", backward], data).summary(by=()).set_index(["quantity", "model"])
    joined = compare_models([backward, alone], data).summary(by=()).set_index(["quantity", "model"])
    for found in (table, joined):
        assert found.loc[("P", "wilson"), "mean"] == pytest.approx(alone.summary()["mean"][0], 0.01)
        assert found.loc[("P", "wilson"), "parameters"] == 2
    with pytest.raises(lfas.InputError, match="until it is fitted"):
        compare_models(["lfas", "nrtl"], data)


def test_wilsons_slopes_are_not_passed_off_as_dwsims(ethanol_heptane):
    fitted = lfas.activity_model(ethanol_heptane, "wilson", (300, 330), slopes=True)
    assert "A12" not in fitted.report() and "DWSIM cannot" in fitted.report()
    with pytest.raises(lfas.InputError, match="slopes=False"):
        fitted.table("dwsim")


def test_one_limit_alone_determines_nothing(points):
    one = {"T": [300, 305, 310], "gamma1_inf": [45, 39, 33]}
    with pytest.warns(lfas.ParameterWarning, match="do not determine"):
        lfas.activity_model(points(**one), "wilson")
    fitted = lfas.activity_model(points(**one, gamma2_inf=[13, 12.7, 12.4]), "wilson")
    assert not fitted.warnings and pickle.loads(pickle.dumps(fitted)).report() == fitted.report()


def test_bad_input(samples, points, ethanol_heptane):
    vle, one = samples("vle.csv"), {"T": 333.15, "P": 6e4, "x1": [0.5]}
    for message, arguments, keywords in [
        ("Did you mean 'nrtl'", (vle, "ntrl"), {}),
        ("range of temperature", (ethanol_heptane,), {}),
        ("lowest and the highest", (ethanol_heptane, "nrtl", (350, 300)), {}),
        ("critical points", (ethanol_heptane, "nrtl", (300, 700)), {}),
        ("none from 280 to 290 K", (vle, "nrtl", (280, 290)), {}),
        ("needs bubble points", (samples("heats.csv"),), {}),
        ("fewer data points", (points(**one),), {}),
        ("vapour pressure of my oil", (points(("ethanol", "my oil"), **one),), {}),
        ("no use for `alpha`", (vle, "wilson"), {"alpha": 0.3}),
        ("in m³/mol", (vle, "wilson"), {"volumes": [58.7, 147.5]}),
        ("for each of ethanol, heptane", (vle, "uniquac"), {"r": [2.1]}),
        ("not a str", ("vle.csv",), {}),
    ]:
        with pytest.raises(lfas.InputError, match=message):
            lfas.activity_model(*arguments, **keywords)


@pytest.mark.parametrize("source", ["measurements", "predictions"])
def test_a_model_is_compared_with_vle_that_it_was_not_fitted_to(samples, points, source):
    """Pure ends, so that only the vapour pressures count. The values are CoolProp's."""
    mixture = lfas.Mixture("ethanol", "heptane")
    given = (samples("vle.csv"), "wilson") if source == "measurements" else (mixture, "wilson", 330)
    data = points(T=[480.0, 480.0, 525.0], P=[3.3976e6, 1.1011e6, 4e6], x1=[1.0, 0.0, 0.3])
    found = compare_models([lfas.activity_model(*given)], data, vle="P").deviations
    assert found["P_calc"].values[:2] == pytest.approx(data["P"].values[:2], rel=0.01)
    assert np.isnan(found["P_calc"][2])  # ethanol is supercritical


def test_points_above_a_critical_temperature_are_named_and_left_out(samples, points):
    data, hot = samples("vle.csv"), points(T=525.0, P=[3e6, 4e6], x1=[0.1, 0.3])
    with pytest.warns(lfas.DataWarning, match="not fitted to 2 bubble points from 525"):
        both = quiet_fit(xr.concat([data, hot], "point"), "wilson")
    assert both.parameters == pytest.approx(lfas.activity_model(data, "wilson").parameters)
    with pytest.raises(lfas.InputError, match="vapour pressure of ethanol, which"):
        quiet_fit(hot, "wilson")


def test_one_liquid_reaches_the_activity_models_of_a_comparison(samples):
    data = samples("vle.csv")
    with pytest.warns(lfas.ParameterWarning, match="one_liquid=True prevents that"):
        fit_models(["uniquac"], data)
    assert not fit_models(["uniquac"], data, one_liquid=True).deviations["split"].any()


def test_without_slopes_heats_do_not_bend_the_phase_equilibria(samples):
    alone = quiet_fit(samples("vle.csv"), "wilson")
    both = quiet_fit(samples("vle.csv", "heats.csv"), "wilson")
    assert both.parameters == pytest.approx(alone.parameters, rel=1e-3)
    assert "HE" in both.summary()["quantity"].values
