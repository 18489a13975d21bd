"""The frozen bank of release 0.1. `tests/release_0_1` holds its numbers."""

import pytest
from pytest import approx
from refitting.score import mixtures

import lfas

pytestmark = pytest.mark.usefixtures("no_unexpected_warnings")


def refit(*names):
    return lfas.Mixture(*names, parameters="refit")


def test_provenance():
    assert lfas.catalogue.systems(parameters="refit").sizes["system"] == 216
    fitted = refit("heptane", "ethanol").provenance
    assert fitted.origin == "fitted" and {"vle", "he", "ve", "gamma_inf"} <= set(fitted.kinds)
    between, beyond = (refit("butanol", name).provenance for name in ("hexane", "eicosane"))
    assert between.origin == beyond.origin == "predicted" and "beyond" in beyond.source
    assert all(beyond.deviations[name] > between.deviations[name] for name in mixtures.SCORES)


def test_a_superheated_liquid_merges_where_the_compressed_one_does():
    mix = refit("methanol", "propane")
    stable = mix.upper_critical_solution_point(2e6).T
    assert approx(stable) == mix.upper_critical_solution_point(2e6, stable=False).T
    assert approx(stable, abs=10) == mix.upper_critical_solution_point(stable=False).T
