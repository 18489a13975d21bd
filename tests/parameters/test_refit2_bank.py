"""The default bank against the references, the measurements and good sense."""

import warnings

import chemicals
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from refitting import measurements
from refitting.fluids import FLUIDS, PAIRS
from refitting.score import mixtures, ternaries

import lfas
from lfas.parameters import refit2
from lfas.parameters.bank import Provenance
from lfas.substances import ALKANES, ALKANOLS

# The medians of the manual, with about a twentieth to spare: P, y1, H^E, V^E, and both ln γ∞.
LIMITS = {
    "alkanol + alkane": (1.4, 0.0097, 13, 0.0203, 0.059, 0.028),
    "two alkanols": (0.65, 0.0046, 2.9, 0.0177, 0.031, 0.0105),
    "two alkanes": (1.92, 0.015, np.nan, 0.028, 0.027, 0.098),
    "with a solvent": (0.97, 0.0084, 16.2, 0.0135, 0.051, 0.041),
}


@pytest.fixture(scope="module")
def bank():
    with warnings.catch_warnings(action="error"):
        return {pair: lfas.Mixture(*pair) for pair in PAIRS}


@pytest.fixture(scope="module")
def table(measured):
    return measurements.read_measurements(measured)[0]


def test_it_is_the_default_and_has_the_ideal_gas_limit(bank):
    assert len(bank) == 820 and {mix.bank for mix in bank.values()} == {"refit2"}
    ln_phi = bank["methanol", "butyl acetate"].ln_fugacity_coefficients(600, 1e-3, 0.5, "vapor")
    assert ln_phi == approx([0, 0], abs=1e-7)


def test_the_pure_fluids_meet_their_references():
    pytest.importorskip("CoolProp")
    from refitting.pure_fluids import TWELVE
    from refitting.score.pure import pure_deviations

    found = pd.DataFrame({name: pure_deviations(name, lfas.Fluid(name)) for name in FLUIDS}).T
    limits = {"P_sat/%": 0.14, "V_sat/%": 0.17, "V_liquid/%": 0.06, "Tc/K": 0.55, "Pc/%": 1.2}
    limits |= {"expansivity/%": 2, "compressibility/%": 2.7}
    medians = found.loc[list(TWELVE)].median()
    assert all(medians[name] < limit for name, limit in limits.items()), medians
    assert found["P_sat/%"].max() < 1.5 and found["Tc/K"].max() < 8


def test_boiling_points_agree_with_tables_that_were_not_fitted():
    for name, member in FLUIDS.items():
        assert approx(chemicals.Tb(member.cas), abs=4) == lfas.Fluid(name).saturation(P=101325).T


@pytest.mark.parametrize("name", FLUIDS)
def test_no_isotherm_has_a_second_loop(name):
    fluid, u = lfas.Fluid(name), np.linspace(-8, 12, 161)
    T, potential = np.arange(150.0, 801.0, 25.0)[:, None], fluid.potential
    slopes = potential.kernel("isotherms", lambda: potential.partials(["u", "up"]))
    P = np.ones_like(T * u)
    for _ in range(12):  # g_u = 0 gives each density's pressure, which is negative in a cold loop
        g_u, g_up = slopes([u, T, P, 1.0], fluid.system.values)
        P -= np.clip(g_u / g_up * P, -3e8, 3e8)
    for temperature, pressures in zip(T[:, 0], P, strict=True):
        end = np.append(pressures > 1e9, True).argmax()
        turns = np.count_nonzero(np.diff(np.sign(np.diff(pressures[: end + 1]))))
        assert np.isfinite(pressures[:end]).all() and turns in (0, 2), temperature


@pytest.mark.parametrize(
    "names",
    [("toluene", "acetone"), ("heptane", "MTBE"), ("butanol", "methanol"), ("67-63-0", "ethanol")],
)
def test_the_order_of_the_names_does_not_matter(names):
    one, other = lfas.Mixture(*names), lfas.Mixture(*names[::-1])
    assert one.swapped().parameters == approx(dict(other.parameters))
    ours = one.activity_coefficients(330, 1e6, 0.2)
    assert ours[::-1] == approx(other.activity_coefficients(330, 1e6, 0.8), rel=1e-9)


def test_constants_of_another_form_are_not_mixed_in():
    with pytest.raises(lfas.InputError, match="same `parameters`"):
        lfas.Mixture(lfas.Fluid("hexane", parameters="published"), "toluene", parameters="refit2")


def test_provenance(bank):
    fitted = lfas.Mixture("heptane", "ethanol").provenance
    assert fitted.origin == "fitted" and {"vle", "he", "ve", "gamma_inf"} <= set(fitted.kinds)
    assert fitted.T_range[0] < 298 and fitted.T_range[1] > 400
    between, beyond = (bank["butanol", name].provenance for name in ("hexane", "eicosane"))
    assert between.origin == beyond.origin == "predicted" and not between.kinds
    assert "between" in between.source and "beyond" in beyond.source
    assert all(beyond.deviations[name] > between.deviations[name] for name in mixtures.SCORES)
    unmeasured = bank["heptane", "2,2,4-trimethylpentane"]
    assert "HE/(J/mol)" not in unmeasured.provenance.deviations
    assert abs(unmeasured.excess_enthalpy(298.15, 101325, 0.5)) < 30  # nearly an ideal pair
    rough = bank["acetone", "benzene"].provenance
    assert "rough" in rough.source and not rough.deviations


@pytest.mark.parametrize(
    "names", [("ethanol", "benzene"), ("ethanol", "2-propanol"), ("hexane", "hexadecane")]
)
def test_a_provenance_names_each_solute(names, tmp_path):
    """The names are in the order of the bank's table."""
    row = pd.read_csv(refit2.PAIRS, comment="#", index_col=[0, 1]).loc[names]
    first, second = row["ln gamma1_inf"], row["ln gamma2_inf"]
    assert first != second
    backward = lfas.Mixture(*names[::-1])
    backward.save(tmp_path / "pair.toml")
    ways = lfas.Mixture(*names), backward, backward.swapped()
    ways += lfas.Mixture.load(tmp_path / "pair.toml"), lfas.Blend(*names, "octane").pairs[0]
    for text in (str(mix.provenance) for mix in ways):
        assert f"ln gamma_inf({names[0]}) {first:g}" in text
        assert f"ln gamma_inf({names[1]}) {second:g}" in text
    assert "_counted" not in (tmp_path / "pair.toml").read_text(encoding="utf-8")


@pytest.mark.parametrize(("span", "text"), [((298.1, 298.2), "298 K"), ((298, 333), "298–333 K")])
def test_a_provenance_gives_a_lone_temperature_once(span, text):
    assert str(Provenance("fitted", "a study", T_range=span)) == f"fitted: a study; {text}"


def test_every_pair_has_a_sound_pxy_diagram(bank):
    for number, (pair, mix) in enumerate(bank.items()):
        T = (313.15, 360.0, 420.0)[number % 3]
        diagram = mix.pxy(T, points=21)
        x1, y1, P = (diagram[name].values for name in ("x1", "y1", "P"))
        assert np.isfinite(x1 + y1 + P).all(), pair
        for end, fluid in zip((1, 0), mix.fluids, strict=True):
            assert (end in x1) == (chemicals.Tc(FLUIDS[fluid.name].cas) > T), pair
        for branch in np.unique(diagram.branch):
            own = diagram.branch.values == branch
            # Konovalov: the pressure rises towards the component that the vapour is rich in.
            enrichment = (y1 - x1)[own]
            steady = enrichment[:-1] * enrichment[1:] > 1e-12
            rise = np.diff(P[own]) * np.diff(x1[own]) * enrichment[1:]
            assert (rise[steady] > 0).all(), pair


@pytest.mark.parametrize(
    ("quantity", "T", "P", "bump"),
    [
        ("excess_enthalpy", 298.15, 2e6, 120),
        ("excess_enthalpy", 400.0, 2e7, 270),
        ("excess_gibbs_energy", 298.15, 2e6, 80),
        ("excess_volume", 298.15, 2e6, 0.15e-6),
    ],
)
def test_trends_are_smooth_along_both_series(bank, quantity, T, P, bump):
    """No pair lies far from the mean of its neighbours, past the steep start of each series.

    The limits leave room for the corrections of the measured pairs.
    """
    pairs = [[bank[one.name, two.name] for two in ALKANES[4:]] for one in ALKANOLS[1:12]]
    grid = np.array([[getattr(mix, quantity)(T, P, 0.5) for mix in row] for row in pairs])
    for axis in (0, 1):
        assert np.abs(np.diff(grid, 2, axis) / 2).max() < bump


def test_gaps_grow_with_the_alkane_and_open_nowhere_else(bank):
    for alkanol, first in (("methanol", 4), ("ethanol", 10)):
        alkanes = [alkane.name for alkane in ALKANES[first - 1 :]]
        tops = [bank[alkanol, a].upper_critical_solution_point(2e6).T for a in alkanes]
        assert (np.diff(tops) > 0).all()
    T, x1 = np.arange(330, 500, 40.0)[:, None], [0.3, 0.6, 0.8, 0.9]
    for pair, mix in bank.items():
        if pair[0] not in ("methanol", "ethanol"):
            assert not mix.liquid_splits(T, 30e6, x1).any(), pair


@pytest.mark.parametrize("T", [250.0, 275.0, 298.15, 330.0])
def test_the_excess_heat_capacity_has_no_wiggle(bank, T):
    """It may dip below zero in the very dilute alkanol, and then has one maximum."""
    x1 = np.geomspace(1e-4, 0.99, 200)
    for pair in (("ethanol", "heptane"), ("butanol", "decane"), ("octanol", "hexane")):
        rising = np.diff(bank[pair].excess_heat_capacity(T, 101325, x1)) > 0
        assert np.count_nonzero(rising[:-1] & ~rising[1:]) == 1, pair


def test_scores(bank, table):
    scored = table[table.scored]
    found = mixtures.by_system(mixtures.deviations(scored, mixtures.calculated(bank, scored)))
    assert found.loc["alkanol + alkane"].count().tolist() == [24, 11, 15, 28, 39, 40]
    medians = found.groupby("family").median()
    assert not (medians > pd.DataFrame(LIMITS, list(mixtures.SCORES)).T.loc[medians.index]).any(
        axis=None
    )
    others = mixtures.other_kinds(bank, table)
    assert others["hot P/%"].median() < 3 and others["Tc/K"].max() < 2.1
    assert others["CpE/(J/(mol K))"].max() < 1.5


def test_miscibility_gaps(bank, table):
    points = mixtures.solution_points(bank, table)
    assert points.measured.count() == 10
    assert (points.calculated - points.measured).abs().max() < 0.95
    open_topped = points[points.measured.isna()]
    assert (open_topped.calculated > open_topped["warmest point"]).all()
    # One density of methanol + dodecane lies inside the gap that two studies of its LLE give.
    split = mixtures.false_splits(bank, table)
    assert split[[*measurements.SYSTEM, "x1"]].values.tolist() == [
        ["methanol", "dodecane", 0.09518]
    ]


def test_ternaries_from_the_binaries(bank, measured):
    found = ternaries.ternary_deviations(bank, measurements.read_folders(measured, "ternary"))
    medians = found.groupby(level=0).median()
    assert (medians < pd.Series({"density": 0.075, "he": 95, "lle": 0.028, "vle": 2.0})).all()


def test_an_unsolved_point_counts_as_a_large_error(table):
    points = table[table.kind == "he"].head(3)
    found = mixtures.deviations(points, points.assign(HE=points.HE + np.array([5, -5, np.nan])))
    assert found["HE/(J/mol)"].tolist() == approx([5, 5, 1000]) and found["P/%"].isna().all()
