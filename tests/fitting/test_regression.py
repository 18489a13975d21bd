"""Data that a known model made must give that model back."""

import lmfit
import numpy as np
import pytest
import xarray as xr
from check_fitting import BINARY, errors_from_starts, exact_data, points

import lfas
from lfas.fitting import Vary

pytestmark = pytest.mark.filterwarnings("ignore:.*The data (barely determine|do not measure)")
X = np.linspace(0.05, 0.95, 7)


def assert_recovers(truth, data, start, tolerance=1e-6, **options):
    result = lfas.fit(truth.replace(**start), data, list(start), **options)
    assert result.success, result.message
    for name in start:
        assert result.mixture.parameters[name] == pytest.approx(
            truth.parameters[name], rel=tolerance
        )
    return result


def test_seeded_starts_in_either_order(truth):
    assert max(errors_from_starts(truth, 5)) < 1e-6


@pytest.mark.parametrize("start", [0.0, 1e-12, -1e-12])
def test_a_start_at_zero_and_single_precision(truth, exact, start):
    assert_recovers(truth, exact.astype(np.float32), {"zeta12": 1, "xi12": 1, "q12": start}, 1e-5)


def test_a_start_on_a_bound(truth, exact):
    result = lfas.fit(truth, exact, {"q12": Vary(0.0, -1.0, 0.0)})
    assert result.values["q12"] == pytest.approx(truth.q12, abs=1e-7)
    assert result.warnings == []


def test_staged(truth, exact):
    assert_recovers(truth, exact, {"zeta12": 1.0, "xi12": 1.0, "q12": 0.0}, 1e-5, staged=True)


def test_staged_leaves_zeta_to_the_heats(truth, exact):
    spoilt = exact.assign(HE=exact["HE"] * 1.1, P=exact["P"] * 1.03)
    staged = lfas.fit(truth, spoilt, BINARY, staged=True).mixture
    heats = spoilt.isel(point=spoilt["kind"] == "he")
    alone = lfas.fit(staged.replace(zeta12=1.0), heats, "zeta12").mixture
    assert staged.zeta12 == pytest.approx(alone.zeta12, abs=1e-7)
    together = lfas.fit(truth, spoilt, BINARY, weights={"vle": 100}).mixture
    assert abs(together.zeta12 - alone.zeta12) > 1e-4


def one_kind(mix, name):
    state, dilute = (298.15, 101325.0, X), mix.infinite_dilution(298.15, 101325.0)
    gamma, volume = dilute.activity_coefficient, dilute.volume
    kind, columns = {
        "isotherm": lambda: ("vle", {"T": 320.0, "x1": X, "P": mix.bubble_pressure(320, X).P}),
        "isobar": lambda: ("vle", {"P": 1e5, "x1": X, "T": mix.bubble_temperature(1e5, X).T}),
        "dew": lambda: ("vle", {"T": 320.0, "y1": X, "P": mix.dew_pressure(320, X).P}),
        "dew isobar": lambda: ("vle", {"P": 1e5, "y1": X, "T": mix.dew_temperature(1e5, X).T}),
        "density": lambda: ("density", {"T": 298.15, "x1": X, "rho": mix.mass_density(*state)}),
        "gamma": lambda: (
            "gamma_inf",
            {"T": 298.15, "gamma1_inf": gamma[0], "gamma2_inf": gamma[1]},
        ),
        "volume": lambda: ("volume_inf", {"T": 298.15, "V1E_inf": volume[0], "V2E_inf": volume[1]}),
    }[name]()
    return points(mix, kind, **columns)


@pytest.mark.parametrize(
    "name", ["isotherm", "isobar", "dew", "dew isobar", "density", "gamma", "volume"]
)
def test_each_kind_alone(truth, name):
    data = one_kind(truth, name)
    start = {"xi12": 0.98} if name in ("density", "volume") else {"q12": -0.05}
    result = assert_recovers(truth.swapped(), data, start)
    assert result.summary()["mean"].max() < 1e-5 < result.summary()["before"].min()
    assert result.deviations["isobaric"].all() == name.endswith("isobar")


@pytest.mark.parametrize("q12", [-0.4, -0.1], ids=["a wide gap", "no gap"])
@pytest.mark.parametrize("cloud_points", [False, True])
def test_two_liquids(splitting, q12, cloud_points):
    T = np.array([270.0, 285.0, 300.0])
    low, high = splitting.lle(T, 101325.0).x1
    data = points(splitting, "lle", T=T, x1_I=low, x1_II=np.nan if cloud_points else high)
    assert_recovers(splitting, data, {"q12": q12})


def test_measurements_inside_a_gap(splitting):
    (low, high), x = splitting.lle(280.0, 101325.0).x1, np.linspace(0.1, 0.9, 9)
    ends = splitting.excess_enthalpy(280.0, 101325.0, [low, high])
    inside = (x > low) & (x < high)
    HE = np.where(
        inside, np.interp(x, [low, high], ends), splitting.excess_enthalpy(280, 101325, x)
    )
    P = np.where(inside, splitting.vlle(T=280.0).P, splitting.bubble_pressure(280.0, x).P)
    parts = (
        points(splitting, "he", T=280.0, x1=x, HE=HE),
        points(splitting, "vle", T=280.0, x1=x, P=P),
    )
    result = assert_recovers(splitting, xr.concat(parts, "point"), {"zeta12": 1.0, "q12": -0.1})
    assert 2 < inside.sum() < 9
    assert list(result.deviations["split"]) == [*inside, *inside]


def test_one_liquid_closes_a_false_gap(splitting):
    data = points(splitting, "ve", T=285.0, x1=X, VE=splitting.excess_volume(285.0, 101325.0, X))
    with pytest.warns(lfas.DataWarning, match="splits the one liquid"):
        result = lfas.fit(splitting, data, "q12", one_liquid="ve", sigma={"one_liquid": 1e-5})
    assert splitting.liquid_splits(285.0, 101325.0, 0.5)
    assert not result.mixture.liquid_splits(285.2, 101325.0, X).any()


def test_slopes(truth):
    sloped = truth.replace(q12_slope=2e-4)
    T, x = (grid.ravel() for grid in np.meshgrid([300.0, 330.0, 360.0], X))
    data = points(truth, "vle", T=T, x1=x, P=sloped.bubble_pressure(T, x).P)
    result = lfas.fit(truth, data, "q12", slopes=True)
    assert result.values == pytest.approx({"q12": truth.q12, "q12_slope": 2e-4}, rel=1e-6)


def test_pure_and_bond_constants(truth, exact):
    assert_recovers(truth, exact, {"E_H": -24000.0, "T_star2": 480.0, "q12": -0.12})


def saturation_data(fluid, T):
    boiling = fluid.saturation(T=T)
    columns = {"T": T, "P": boiling.P, "rho": fluid.molar_mass / boiling.liquid_volume}
    return xr.Dataset({name: ("point", values) for name, values in columns.items()})


@pytest.mark.parametrize("T_star", [330.0, 700.0], ids=["supercritical", "far too heavy"])
def test_a_new_fluid_from_its_saturation_data(T_star, tmp_path):
    fluid = lfas.Fluid("new", "lfas", "published", T_star=500, v_star=14e-6, r=10, molar_mass=0.11)
    data = saturation_data(fluid, np.linspace(400.0, 550.0, 8))
    result = lfas.fit(fluid.replace(T_star=T_star, v_star=10e-6, r=7), data)
    assert result.values == pytest.approx({"T_star": 500, "v_star": 14e-6, "r": 10}, rel=1e-6)
    result.fluid.save(tmp_path / "new.toml")
    assert lfas.Fluid.load(tmp_path / "new.toml").fit_record["varied"] == ["T_star", "v_star", "r"]


def test_pure_data_beside_a_mixture(truth, exact):
    pure = lfas.data.as_dataset(
        saturation_data(truth.fluids[1], np.array([300.0, 350.0])), ["heptane"]
    )
    result = assert_recovers(truth, xr.concat([exact, pure], "point"), {"r2": 9.0, "q12": -0.1})
    assert result.fluids["heptane"].r == result.mixture.r2


def test_densities_are_not_made_to_mend_the_pure_liquids(truth):
    x = np.linspace(0, 1, 11)
    masses = x * truth.fluids[0].molar_mass + (1 - x) * truth.fluids[1].molar_mass
    volume = truth.molar_volume(298.15, 101325.0, x) + 3e-6 * (1 - x)  # another heptane
    data = points(truth, "density", T=298.15, x1=x, rho=masses / volume)
    assert_recovers(truth, data, {"xi12": 0.97})
    with pytest.warns(lfas.ParameterWarning, match="misses the pure fluids' rho by up to 2.0"):
        assert (
            lfas.fit(truth, data, "xi12", densities="absolute").values["xi12"] > truth.xi12 + 0.02
        )


@pytest.fixture(scope="module")
def family():
    mixtures = [
        lfas.Mixture(*names, parameters="published", zeta12=1 + 0.002 * n, xi12=1.02, q12=q12)
        for names, n, q12 in [
            (("ethanol", "hexane"), 6, -0.12),
            (("heptane", "ethanol"), 7, -0.11),
            (("ethanol", "octane"), 8, -0.09),
        ]
    ]
    return mixtures, xr.concat([exact_data(mixture, 5) for mixture in mixtures], "point")


def test_shared_own_and_tied_parameters(family):
    mixtures, data = family
    starts = [m.replace(xi12=1.0, q12=-0.1) for m in mixtures]
    unmeasured = lfas.Mixture("ethanol", "decane", parameters="published", q12=0.0)
    vary = {
        "zeta12": "a + b * n2",
        "a": 1.01,
        "b": 0,
        "xi12": "shared",
        "q12": None,
        "q12_ethanol_decane": False,
    }
    result = lfas.fit([*starts, unmeasured], data, vary)
    assert {name: result.values[name] for name in result.varied} == pytest.approx(
        {
            "a": 1,
            "b": 0.002,
            "xi12": 1.02,
            "q12_ethanol_hexane": -0.12,
            "q12_ethanol_heptane": -0.11,
            "q12_ethanol_octane": -0.09,
        },
        abs=1e-7,
    )
    predicted = result.mixtures["ethanol", "decane"]
    assert (predicted.zeta12, predicted.provenance.origin) == (pytest.approx(1.02), "predicted")
    again = lfas.fit([*starts, unmeasured], data, result.params)
    assert again.varied == result.varied
    assert again.initial_objective < 1e-8


def test_a_pure_constant_is_one_for_all_systems(family):
    mixtures, data = family
    result = lfas.fit(mixtures, data, {"T_star_alkanol": 470.0})
    assert result.values == pytest.approx({"T_star_ethanol": mixtures[0].T_star1})


def test_parameters_of_lmfit(truth, exact):
    parameters = lmfit.Parameters()
    parameters.add("q12", -0.1, min=-1, max=0)
    parameters.add("zeta12", min=0.5)
    parameters.add("gap", truth.xi12 - truth.zeta12, vary=False)
    parameters.add("xi12", expr="zeta12 + gap")
    result = lfas.fit(truth, exact, parameters)
    assert [result.params[name].value for name in BINARY] == pytest.approx(
        [truth.parameters[name] for name in BINARY]
    )
    assert result.params["xi12"].expr
    assert (result.varied, parameters["q12"].value) == (["q12", "zeta12"], -0.1)


@pytest.mark.parametrize(
    ("kinds", "chosen"),
    [(["vle"], ["q12"]), (["he"], ["zeta12"]), (["ve"], ["xi12"]), (["vle", "he", "ve"], BINARY)],
)
def test_default_parameters_are_those_that_the_data_determine(truth, exact, kinds, chosen):
    assert lfas.fit(truth, exact.isel(point=exact["kind"].isin(kinds))).varied == chosen
