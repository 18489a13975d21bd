"""The closed forms of the bonds against the mass-action law, summed species by species."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import lfas
from lfas.models.closed_form import per_alkanol
from lfas.models.contract import GAS_CONSTANT as R


def constants(mix, T, P):
    """The bond's strength, κ and ρ, as the manual defines them."""
    entropy, volume = mix.S_H + mix.S_short / mix.r1, mix.V_H + mix.V_short / mix.r1
    strength = np.exp(-(mix.E_H + P * volume - T * entropy) / (R * T))
    return strength, np.exp(-mix.E_first / (R * T)), mix.ring_closure * strength


def species(s, kappa, rho):
    """Open chains of each length, and rings, per alkanol molecule."""
    lengths = np.arange(1, 100 + 40 * np.sqrt(s / kappa))

    def amounts(a):
        return np.where(lengths == 1, 1, kappa) * a**lengths / s, rho * a**4 / s

    def molecules(a):
        chains, rings = amounts(a)
        return lengths @ chains + 4 * rings

    return amounts(brentq(lambda a: molecules(a) - 1, 0, 1, xtol=1e-300))


def closed_form(s, kappa, rho):
    return float(per_alkanol(s, kappa, rho, kappa ** (2 / 3)))


@pytest.mark.filterwarnings("ignore::lfas.UnitWarning")
@pytest.mark.parametrize("T", [180.0, 298.15, 450.0, 650.0])
@pytest.mark.parametrize("x1", [1e-6, 1e-4, 0.003, 0.02, 0.5])
def test_the_counts_of_chains_and_rings(T, x1):
    mix, P = lfas.Mixture("butanol", "hexadecane", parameters="refit"), 20e6
    strength, kappa, rho = constants(mix, T, P)
    s = strength * mix.reduced_density(T, P, x1) * x1 / (x1 * mix.r1 + (1 - x1) * mix.r2)
    chains, rings = species(s, kappa, rho)
    lengths = np.arange(1, len(chains) + 1)
    shares = lengths * chains + 4 * rings * (lengths == 4)

    found = mix.association(T, P, x1)
    assert found.monomer_fraction == approx(chains[0], abs=2e-3)
    assert found.ring_fraction == approx(4 * rings, abs=2e-3)
    assert found.bonds_per_molecule == approx((lengths - 1) @ chains + 4 * rings, abs=2e-3)
    assert found.chain_distribution(6) == approx(shares[:6], abs=2e-3)


@pytest.mark.parametrize(("T", "bound"), [(200, 0.35), (250, 0.12), (298.15, 0.025), (350, 0.005)])
@pytest.mark.parametrize("alkanol", ["methanol", "dodecanol"])
def test_the_gibbs_energy_is_as_near_the_law_as_the_manual_says(alkanol, T, bound):
    _, kappa, rho = constants(lfas.Mixture(alkanol, "hexane", parameters="refit"), T, 1e5)
    for s in np.geomspace(0.01, 1000, 40):
        chains, rings = species(s, kappa, rho)
        exact = np.log(chains[0]) + 1 - chains.sum() - rings
        assert closed_form(s, kappa, rho) == approx(exact, abs=bound)


@pytest.mark.parametrize("T", [120.0, 200.0, 298.15])
def test_the_closed_form_opens_no_gap_of_its_own(T):
    strength, kappa, rho = constants(lfas.Mixture("methanol", "hexane", parameters="refit"), T, 1e5)
    s = np.geomspace(1e-5, min(strength, 1e4), 300)
    energy = s * (np.log(s) + [closed_form(one, kappa, rho) for one in s])
    assert (np.diff(np.diff(energy) / np.diff(s)) > 0).all()


def test_a_first_bond_stronger_than_the_rest_is_refused():
    with pytest.raises(lfas.InputError, match="E_first must be at least 0"):
        lfas.Mixture("ethanol", "heptane", parameters="refit", E_first=-5000)
