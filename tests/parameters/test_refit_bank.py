"""The default bank against the pure-fluid correlations, the measurements and good sense."""

import warnings

import chemicals
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from refitting import family as fits
from refitting import measurements, pure_fluids, scores

import lfas
from lfas.parameters.refit import BANK_ALKANES, BANK_ALKANOLS

PAIRS = [(alkanol.name, alkane.name) for alkanol in BANK_ALKANOLS for alkane in BANK_ALKANES]
# Within a fifth of the manual's figures.
LIMITS = dict(zip(scores.SCORES, (2.2, 0.012, 27, 0.026, 0.067, 0.031), strict=True))


@pytest.fixture(scope="module")
def bank():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        return {pair: lfas.Mixture(*pair) for pair in PAIRS}


@pytest.fixture(scope="module")
def table(measured):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.DataWarning)
        return measurements.read_measurements(measured)


def test_it_is_the_default_and_has_the_ideal_gas_limit(bank):
    assert len(bank) == 216 and {mix.bank for mix in bank.values()} == {"refit"}
    ln_phi = bank["methanol", "eicosane"].ln_fugacity_coefficients(600, 1e-3, 0.5, "vapor")
    assert ln_phi == approx([0, 0], abs=1e-7)


def test_pure_fluids_meet_their_correlations(bank):
    fluids = scores.fluids_of(bank)
    found = pd.DataFrame(map(scores.pure_deviations, fluids))
    assert len(found) == 30
    assert (found["P_sat/%"] <= 2.5).all() and (found["V_sat/%"] <= 1.9).all()
    assert (found[["P_sat/%", "V_sat/%"]].median() <= 1.05).all()


def test_boiling_points_agree_with_tables_that_were_not_fitted():
    for member in BANK_ALKANOLS + BANK_ALKANES:
        boiling = lfas.Fluid(member.name).saturation(P=101325).T
        assert boiling == approx(chemicals.Tb(member.cas), abs=4), member.name


def test_provenance():
    fitted = lfas.Mixture("heptane", "ethanol").provenance
    assert fitted.origin == "fitted" and {"vle", "he", "ve", "gamma_inf"} <= set(fitted.kinds)
    assert fitted.T_range[0] < 298 and fitted.T_range[1] > 400
    between, beyond = (lfas.Mixture("butanol", n).provenance for n in ("hexane", "eicosane"))
    assert between.origin == beyond.origin == "predicted" and not between.kinds
    assert "beyond" in beyond.source
    assert all(beyond.deviations[name] > between.deviations[name] for name in LIMITS)
    assert "VE/(cm3/mol)" not in lfas.Mixture("methanol", "hexane").provenance.deviations


@pytest.mark.parametrize("T", [313.15, 400.0])
def test_every_pair_has_a_sound_pxy_diagram(bank, T):
    for pair, mix in bank.items():
        diagram = mix.pxy(T)
        x1, y1, P = (diagram[name].values for name in ("x1", "y1", "P"))
        assert np.isfinite(x1 + y1 + P).all() and x1.max() == 1, pair
        assert P[x1 == 1] == approx(mix.fluids[0].saturation(T=T).P), pair
        assert (x1.min() == 0) == (mix.fluids[1].critical_point().T > T), pair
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
        ("excess_enthalpy", 298.15, 2e6, 100),
        ("excess_enthalpy", 400.0, 2e7, 200),
        ("excess_gibbs_energy", 298.15, 2e6, 80),
        ("excess_volume", 298.15, 2e6, 0.15e-6),
    ],
)
def test_trends_are_smooth_along_both_series(bank, quantity, T, P, bump):
    """No pair lies far from the mean of its neighbours, past the steep start of each series."""
    values = [getattr(mix, quantity)(T, P, 0.5) for mix in bank.values()]
    grid = np.reshape(values, (12, 18))[1:, 2:]
    for axis in (0, 1):
        assert np.abs(np.diff(grid, 2, axis) / 2).max() < bump


def test_gaps_grow_with_the_alkane_and_none_opens_on_warming(bank):
    for alkanol, first in (("methanol", 4), ("ethanol", 10)):
        alkanes = [alkane.name for alkane in BANK_ALKANES if first <= alkane.carbons <= 16]
        tops = [bank[alkanol, a].upper_critical_solution_point(2e6).T for a in alkanes]
        assert (np.diff(tops) > 0).all()
    T, x1 = np.arange(290, 500, 30.0)[:, None], [0.3, 0.6, 0.8]
    for (alkanol, alkane), mix in bank.items():
        if alkanol not in ("methanol", "ethanol"):
            assert not mix.liquid_splits(T, 30e6, x1).any(), (alkanol, alkane)


def test_a_superheated_liquid_merges_where_the_compressed_one_does(bank):
    mix = bank["methanol", "propane"]
    stable = mix.upper_critical_solution_point(2e6).T
    assert approx(stable) == mix.upper_critical_solution_point(2e6, stable=False).T
    assert approx(stable, abs=10) == mix.upper_critical_solution_point(stable=False).T


def test_densities_at_room_temperature():
    for member in BANK_ALKANOLS[:11] + BANK_ALKANES[2:14]:
        density = lfas.Fluid(member.name).mass_density(298.15, 101325)
        assert density == approx(pure_fluids._density(member).at(298.15), rel=0.01), member.name


def test_scores(bank, table):
    found = scores.by_system(bank, table[table.scored])
    assert found.count().tolist() == [25, 6, 16, 33, 39, 40]
    assert (found.median() <= pd.Series(LIMITS)).all(), found.median()


def test_miscibility_gaps(bank, table):
    points = scores.solution_points(bank, table)
    assert points.measured.count() == 6
    assert (points.calculated - points.measured).abs().max() < 4.9
    open_topped = points[points.measured.isna()]
    assert (open_topped.calculated > open_topped["warmest point"]).all()
    assert scores.false_splits(bank, table).empty


def test_an_unsolved_point_counts_as_a_large_error(table):
    points = table[table.kind == "he"].head(3)
    found = scores.deviations(points, points.assign(HE=points.HE + np.array([5, -5, np.nan])))
    assert found["HE/(J/mol)"].tolist() == approx([5, 5, 1000]) and found["P/%"].isna().all()


def test_a_left_out_pair_is_predicted_without_its_points(table, monkeypatch):
    def pairs_seen(points, without):
        return dict.fromkeys(PAIRS, frozenset(points.groupby(measurements.SYSTEM).groups))

    monkeypatch.setattr(fits, "fit_trends", pairs_seen)
    seen = fits.left_out(measurements.to_fit(table))
    assert all(pair not in seen[pair] and len(seen[pair]) > 60 for pair in PAIRS)


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_the_script_gives_the_shipped_bank(bank, table):
    points = measurements.to_fit(table)
    rebuilt = fits.with_corrections(fits.fit_trends(points), points)
    for pair, mix in rebuilt.items():
        for quantity in ("excess_enthalpy", "excess_gibbs_energy"):
            ours, shipped = (getattr(m, quantity)(300, 2e6, 0.5) for m in (mix, bank[pair]))
            assert ours == approx(shipped, abs=5), pair
