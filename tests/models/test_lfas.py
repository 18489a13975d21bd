"""Two alkanols, active fluids and the series, against an independent implementation's values."""

import warnings

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import fsolve

import lfas
from lfas.models.contract import GAS_CONSTANT as R

pytestmark = pytest.mark.filterwarnings("ignore:The published bank.*no binary parameters")
B = lfas.Fluid("B", T_star=480, v_star=10e-6, r=6.5, accepts=True, E_AB=-2e4, S_AB=-20, V_AB=-3e-6)
ALL_TERMS = {"A12": 0.3, "B21": -0.5, "A30": 0.1, "A51": -0.2, "ideal_gas_limit": True}
ALL_TERMS |= {"E_H": -22500, "S_H": -24, "V_H": -5e-6, "E_first": 5000, "exact_bonds": True}
ALL_TERMS["ring_closure"] = 0.0035 * np.exp(-4 / R)
ALKANOL = lfas.Fluid("one", T_star=450, v_star=16e-6, r=3.5, associates=True, **ALL_TERMS)
ACTIVE = B.with_values({"T_star": 430, "v_star": 14e-6, "r": 4.5, **ALL_TERMS})
INERT = lfas.Fluid("inert", T_star=400, v_star=17e-6, r=7, **ALL_TERMS)
PAIR = {"zeta12": 0.98, "xi12": 1.002, "surface_ratio": 1.3}


def published(*members, **overrides):
    return lfas.Mixture(*members, parameters="published", **overrides)


@pytest.mark.parametrize(
    ("members", "pair", "x1", "expected"),
    [
        (("ethanol", "propanol"), {}, 0.4, (31.890650, 0.58625842, 2.20005, -0.0066902, 1.000930)),
        (("ethanol", B), {}, 0.4, (256.069475, 0.08694120, 305.69550, 0.1672655, 1.005848)),
        ((ALKANOL, INERT), PAIR, 0.05, (108.385596, 0.24325751, 406.94194, 0.2713346, 11.875166)),
        ((ALKANOL, INERT), PAIR, 0.5, (117.999513, 0.37815671, 792.05080, 0.5603047, 1.614031)),
    ],
)  # fmt: skip
def test_check_values(members, pair, x1, expected):
    mix, state = published(*members, **pair), (298.15, 101325, x1)
    point = mix.bubble_pressure(333.15, x1, stable=False)
    found = point.P / 1e3, point.y1, mix.excess_enthalpy(*state), 1e6 * mix.excess_volume(*state)
    found += (mix.activity_coefficients(*state)[0],)
    for value, wanted, digits in zip(found, expected, (6, 8, 5, 7, 6), strict=True):
        assert value == approx(wanted, abs=0.6 * 10**-digits)


def test_ethanol_infinitely_dilute_in_an_active_fluid():
    gamma = published("ethanol", B).activity_coefficients(298.15, 101325, 0.0)[0]
    assert gamma == approx(1.960188, abs=6e-7)


@pytest.mark.parametrize("T", [250.0, 400.0])
def test_the_exact_law_is_the_papers_where_all_bonds_are_alike(T):
    paper, x1 = published("ethanol", "heptane"), [0, 1e-4, 0.02, 0.5, 1]
    exact = paper.replace(exact_bonds=True)
    assert exact.potential is not paper.potential
    for quantity in ("excess_enthalpy", "excess_heat_capacity", "activity_coefficients"):
        ours, theirs = (getattr(mix, quantity)(T, 2e6, x1) for mix in (exact, paper))
        assert ours == approx(theirs, rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("T", [230.0, 298.15, 420.0])
@pytest.mark.parametrize("x1", [1e-5, 0.02, 0.5, 0.99])
@pytest.mark.parametrize("first_cap", [0.0, 3000.0])
def test_the_counts_against_a_balance_of_every_species(T, x1, first_cap):
    mix, P = published(ALKANOL, ACTIVE, q12=0.0, E_first_cap=first_cap), 5e6
    meeting = mix.reduced_density(T, P, x1) / (x1 * mix.r1 + (1 - x1) * mix.r2)
    K = meeting * np.exp(mix.S_H / R - (mix.E_H + P * mix.V_H) / (R * T))
    K_cap = meeting * np.exp(mix.S_AB2 / R - (mix.E_AB2 + P * mix.V_AB2) / (R * T))
    kappa, rho = np.exp(-5000 / (R * T)), 0.0035 * np.exp(-28 / R + 22500 / (R * T))
    lengths = np.arange(1, 4000)

    def species(unknowns):
        growth, free_acceptors = 1 / (1 + np.exp(-unknowns[0])), np.exp(unknowns[1])
        chains = np.where(lengths == 1, 1, kappa) * growth**lengths / K
        caps = K_cap * free_acceptors * np.where(lengths == 1, np.exp(-first_cap / (R * T)), 1)
        return chains, chains * caps, rho * growth**4 / K, free_acceptors

    def balances(unknowns):
        chains, capped, rings, free = species(unknowns)
        totals = lengths @ (chains + capped) + 4 * rings, free + capped.sum()
        return np.log(totals) - np.log([x1, 1 - x1])

    chains, capped, rings, _ = (n / x1 for n in species(fsolve(balances, [0, -1], xtol=1e-12)))
    found = mix.association(T, P, x1)
    assert found.monomer_fraction == approx(chains[0], rel=1e-7)
    assert found.capped_chains == approx(capped.sum(), rel=1e-7)
    assert found.capped_monomers == approx(capped[0], rel=1e-7)
    assert found.ring_fraction == approx(4 * rings, rel=1e-6)
    bonds = (lengths - 1) @ chains + lengths @ capped + 4 * rings
    assert found.bonds_per_molecule == approx(bonds, rel=1e-7)
    assert 1 / found.mean_chain_length == approx((chains + capped).sum() + rings, rel=1e-7)
    shares = lengths * (chains + capped) + 4 * rings * (lengths == 4)
    assert found.chain_distribution(6) == approx(shares[:6], abs=1e-7)


def test_each_of_two_alkanols_keeps_its_own_bond():
    strong = lfas.Fluid("propanol", parameters="published", E_H=-27000, V_H=-4e-6)
    mix = published("ethanol", strong)
    for x1, fluid in ((1, lfas.Fluid("ethanol", parameters="published")), (0, strong)):
        assert approx(fluid.saturation(T=340).P, rel=1e-9) == mix.bubble_pressure(340, x1).P


def test_a_fit_finds_the_bond_to_an_active_fluid(tmp_path):
    truth, x1 = published("ethanol", B), np.linspace(0.1, 0.9, 7)
    rows = zip(x1, truth.excess_enthalpy(298.15, 101325, x1), strict=True)
    lines = ["# components: ethanol, B", "T/K,x1,HE/(J/mol)", *(f"298.15,{x},{h}" for x, h in rows)]
    (tmp_path / "heats.csv").write_text("\n".join(lines))
    data = lfas.read_data(tmp_path / "heats.csv")
    result = lfas.fit(truth.replace(E_AB2=-17000), data, ["E_AB"])
    assert len(result.varied) == 1 and approx(-20000, abs=1) == result.mixture.E_AB2


def test_what_the_model_cannot_describe_is_refused_or_warned_of():
    constants = {"T_star": 620, "v_star": 2e-6, "r": 8.5}
    with pytest.raises(lfas.InputError, match="closed form"):
        lfas.Mixture("ethanol", "propanol", parameters="refit")
    with pytest.raises(lfas.InputError, match="only one of accepts and associates"):
        lfas.Fluid("ethanol", parameters="published", accepts=True, E_AB=-1e4)
    with pytest.raises(lfas.InputError, match="must agree in E_first"):
        published(ALKANOL, "propanol")
    with pytest.raises(lfas.InputError, match="bonds of water are beyond"):
        lfas.Mixture("ethanol", "water")
    with pytest.warns(lfas.ParameterWarning, match="acetic acid are beyond"):
        lfas.Fluid("acetic acid", **constants)
    with pytest.warns(lfas.ParameterWarning, match="E_AB has no effect"):
        lfas.Fluid("mine", E_AB=-2e4, **constants)
    with pytest.warns(lfas.ParameterWarning, match="E_AB is 0"):
        lfas.Fluid("mine", accepts=True, **constants)
    with warnings.catch_warnings(action="error"):
        assert not lfas.Fluid("anisol", accepts=True, E_AB=-1e4, **constants).is_alkanol
