"""Every term of LFAS at once, against docs/theory.md written out in plain NumPy.

The bonds are not taken from their closed sum: each chain, capped chain and ring is a species of an
ideal mixture. Volumes, enthalpies and fugacities are differences of that G.
"""

from itertools import combinations, product

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import fsolve, minimize_scalar
from scipy.special import expit

import lfas
from lfas.models.contract import GAS_CONSTANT as R
from lfas.models.lfas import MODEL

LENGTHS = np.arange(1, 6000)
BLENDS = [
    ("methanol", "acetone", "hexane"),
    ("ethanol", "butanol", "toluene"),
    ("propanol", "butanone", "dibutyl ether"),
]


class Theory:
    """G/RT of any amounts. Name the fluids in the order that the binary parameters count them."""

    def __init__(self, names):
        fluids = [lfas.Fluid(name).parameters for name in names]
        self.pure = {key: np.array([fluid[key] for fluid in fluids]) for key in MODEL.pure}
        self.shared = fluids[0]
        places = combinations(range(len(names)), 2)
        self.pairs = {(i, j): lfas.Mixture(names[i], names[j]).parameters for i, j in places}

    def mixing(self, T, phi):
        """v* and the exchange energy."""
        T_star, side = self.pure["T_star"], np.cbrt(self.pure["v_star"])
        xi, sigma, chi = np.ones((3, 3)), np.ones((3, 3)), np.zeros((3, 3))
        for (i, j), pair in self.pairs.items():
            zeta, xi[i, j], q, s = (
                pair[key] + pair[f"{key}_slope"] * (T - 298.15)
                for key in ("zeta12", "xi12", "q12", "surface_ratio")
            )
            unlike = 2 * zeta * np.sqrt(T_star[i] * T_star[j] / s)
            chi[i, j] = (T_star[i] + T_star[j] / s - unlike) / T - q
            xi[j, i], chi[j, i], sigma[i, j], sigma[j, i] = xi[i, j], s * chi[i, j], s, 1 / s
        theta = phi * sigma / (sigma @ phi)[:, None]
        v_star = phi @ (xi * ((side + side[:, None]) / 2) ** 3) @ phi
        return v_star, phi @ (theta * chi).sum(axis=1) / 2

    def bonds(self, T, P, n, meeting):
        c, shared = self.pure, self.shared

        def constant(E, S, V=0.0):
            return np.exp(S / R - (E + P * V) / (R * T))

        own = (shared[f"{letter}_H"] + c[f"{letter}_own"] for letter in "ESV")
        n_A, n_B = n @ c["associates"], n * c["accepts"]
        K = meeting * (n * c["associates"]) @ constant(*own) / n_A
        K_B = meeting * constant(c["E_AB"], c["S_AB"], c["V_AB"])
        kappa = constant(shared["E_first"], shared["S_first"])
        first_cap = constant(shared["E_first_cap"], shared["S_first_cap"])
        rho = shared["ring_closure"] * constant(shared["E_H"] + shared["E_ring"], shared["S_H"])

        def species(unknowns):
            growth, free = expit(unknowns[0]), np.exp(unknowns[1:])
            chains = np.where(LENGTHS == 1, 1, kappa) * growth**LENGTHS / K
            capped = np.outer(K_B * n_B * free, chains * np.where(LENGTHS == 1, first_cap, 1))
            return chains, capped, rho * growth**4 / K, free

        def balances(unknowns):
            chains, capped, rings, free = species(unknowns)
            alkanols = LENGTHS @ (chains + capped.sum(axis=0)) + 4 * rings
            return np.log([alkanols / n_A, *(free + capped.sum(axis=1) / np.where(n_B, n_B, 1))])

        root = fsolve(balances, [np.log(K * n_A) / 2, 0, 0, 0], xtol=1e-13, full_output=True)[0]
        assert balances(root) == approx(0, abs=1e-11)
        chains, _, rings, free = species(root)
        vanished = n_A - chains.sum() - rings  # each capped chain replaces a free acceptor
        return n_A * np.log(chains[0] / n_A) + n_B @ np.log(free) + vanished

    def at_density(self, eta, T, P, n):
        c, shared = self.pure, self.shared
        rN, tau = n @ c["r"], c["T_star"] / T
        phi, groups = n * c["r"] / rN, n @ c["polarity"]
        v_star, E = self.mixing(T, phi)
        holes = (1 / eta - 1) * np.log1p(-eta)
        G = rN * (-eta * (phi @ tau - E) + P * v_star / (R * T * eta) + holes)
        G += n.sum() * np.log(eta / v_star) + n @ np.log(phi)
        own = {"12": c["second_order"], "30": c["dense_entropy"], "31": c["dense_energy"]}
        for k, power in product(range(1, 7), range(3)):
            A = shared[f"A{k}{power}"] + own.get(f"{k}{power}", 0)
            G -= n @ ((c["r"] * A + shared[f"B{k}{power}"]) * eta**k * tau**power)
        G -= rN * eta * shared["nonrandomness"] * E**2
        for k, power in product(range(1, 4), range(3)):
            G -= groups * shared[f"D{k}{power}"] * (eta * groups / rN) ** k * (298.15 / T) ** power
        return G + self.bonds(T, P, n, eta / rN)

    def least(self, T, P, n, ln_eta):
        def at(ln_eta):
            return self.at_density(np.exp(ln_eta), T, P, n)

        return minimize_scalar(at, bounds=ln_eta, options={"xatol": 1e-9}).x

    def residual(self, T, P, n):
        """The liquid's G/RT less the ideal gas's, as a function, at the densities found here."""
        thin = 1e-4  # Pa
        liquid, gas = self.least(T, P, n, (-0.6, -0.01)), self.least(T, thin, n, (-40, -15))

        def G(T, P, n):
            ideal = self.at_density(np.exp(gas), T, thin, n) + n.sum() * np.log(P / thin)
            return self.at_density(np.exp(liquid), T, P, n) - ideal

        return G


@pytest.mark.parametrize("names", BLENDS)
@pytest.mark.parametrize(("T", "x"), [(290.0, (0.1, 0.5, 0.4)), (380.0, (0.6, 0.3, 0.1))])
def test_the_default_bank_follows_the_written_theory(names, T, x):
    P, x, step = 2e7, np.array(x), 1e-5
    blend, G = lfas.Blend(*names), Theory(names).residual(T, P, x)
    ln_phi = [(G(T, P, x + dn) - G(T, P, x - dn)) / (2 * step) for dn in step * np.eye(3)]
    Z = 1 + (G(T, P * (1 + step), x) - G(T, P * (1 - step), x)) / (2 * step)
    assert blend.ln_fugacity_coefficients(T, P, x, "liquid") == approx(ln_phi, abs=1e-5)
    assert blend.molar_volume(T, P, x, "liquid") == approx(Z * R * T / P, rel=1e-6)


@pytest.mark.parametrize("which", range(3))
def test_splitting_a_polar_or_bonding_fluid_changes_nothing(which):
    fluids = [lfas.Fluid(name) for name in ("ethanol", "acetone", "toluene")]
    one, two = fluids[which], fluids[which - 1]
    pair, twin = lfas.Mixture(one, two), one._copy(name="twin")
    with_twin = lfas.Mixture(twin, two, **pair._binary)
    blend = lfas.Blend(one, twin, two, pairs=[pair, with_twin, lfas.Mixture(one, twin, q12=0.0)])
    whole = pair.ln_fugacity_coefficients(310.0, 1e6, 0.7, "liquid")
    split = blend.ln_fugacity_coefficients(310.0, 1e6, [0.2, 0.5, 0.3], "liquid")
    assert split == approx(whole[[0, 0, 1]], abs=1e-10)
