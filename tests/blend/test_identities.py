"""What every mixing rule must obey, and an independent program's flashes."""

from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import lfas
from lfas.models import MODELS
from lfas.properties.density import LIQUID, density_root

ROOM, ALKANES = (298.15, 5e6), ("pentane", "hexane", "heptane")
LATTICE = {"zeta12": 0.03, "xi12": 0.01, "q12": 0.05, "surface_ratio": 0.3, "q12_slope": 1e-4}
SYSTEMS = {
    "lfas": (("hexane", "ethanol", "propanol"), ROOM),
    "rk": (("ethane", "eicosane"), (350.0, 2e7)),
    "lennard-jones": (("argon", "krypton", "methane"), (125.0, 5e6)),
}
MIXING = [name for name, model in MODELS.items() if model.mixes]
pytestmark = pytest.mark.filterwarnings("ignore::lfas.ParameterWarning")


def random_pairs(model, rng):
    """Three pairs, with every binary parameter away from its neutral value."""
    names, state = SYSTEMS.get(model, (ALKANES, ROOM))
    fluids = [lfas.Fluid(name, model, "published") for name in names]
    if len(fluids) == 2:  # that bank has no third; its pairs tell them apart
        fluids.append(fluids[1]._copy(name="third"))
    spreads = (
        LATTICE if "q12" in MODELS[model].binary else dict.fromkeys(MODELS[model].binary, 0.02)
    )
    pairs = [lfas.Mixture(fluids[i], fluids[j]) for i, j in ((0, 1), (2, 0), (1, 2))]
    shifted = [{k: p.parameters[k] + rng.uniform(-s, s) for k, s in spreads.items()} for p in pairs]
    return fluids, [pair.with_values(own) for pair, own in zip(pairs, shifted, strict=True)], state


@pytest.mark.parametrize("model", MIXING)
def test_edges_order_and_gibbs_duhem(model):
    rng = np.random.default_rng(13)
    fluids, pairs, state = random_pairs(model, rng)
    blend, x = lfas.Blend(*fluids, pairs=pairs), rng.dirichlet([1, 1, 1], 8).T

    for pair in pairs:
        edge = dict(zip(pair.names, (x[0], 1 - x[0]), strict=True))
        ours = blend.ln_fugacity_coefficients(*state, edge, "liquid")
        theirs = pair.ln_fugacity_coefficients(*state, x[0], "liquid")
        assert ours[[blend.names.index(name) for name in pair.names]] == approx(theirs, abs=1e-10)

    ln_phi = blend.ln_fugacity_coefficients(*state, x, "liquid")
    for order in [1, 2, 0], [2, 1, 0]:
        permuted = lfas.Blend(*(fluids[i] for i in order), pairs=pairs)
        found = permuted.ln_fugacity_coefficients(*state, x[order], "liquid")
        assert found == approx(ln_phi[order], abs=1e-10)

    step = 1e-5 * (rng.dirichlet([1, 1, 1], 8).T - x) * x.min(axis=0)
    up, down = (blend.ln_fugacity_coefficients(*state, x + way * step, "liquid") for way in (1, -1))
    assert np.abs((x * (up - down)).sum(axis=0)).max() < 1e-5 * np.abs(up - down).max()


@pytest.mark.parametrize("model", MIXING)
@pytest.mark.parametrize("which", [0, 1])
def test_splitting_a_component_in_two_changes_nothing(model, which):
    rng = np.random.default_rng(14)
    _, (pair, *_), state = random_pairs(model, rng)
    pair = pair.swapped() if which else pair
    one, two = pair.fluids
    twin = one._copy(name="twin")
    binary = {key: pair.parameters[key] for key in pair._binary}
    blend = lfas.Blend(one, twin, two, pairs=[pair, lfas.Mixture(twin, two, **binary)])
    x = rng.dirichlet([1, 1, 1], 8).T
    whole = pair.ln_fugacity_coefficients(*state, x[0] + x[1], "liquid")
    assert blend.ln_fugacity_coefficients(*state, x, "liquid") == approx(
        whole[[0, 0, 1]], abs=1e-10
    )


def test_derivatives_through_the_law_of_mass_action_to_third_order():
    ether = {"T_star": 480, "v_star": 10e-6, "r": 6.5, "accepts": True, "E_AB": -2e4, "S_AB": -20}
    system = lfas.Blend("ethanol", lfas.Fluid("B", **ether), "butanol").system
    orders = [(), ("t",), ("t", "x1"), ("t", "x1", "x2")]

    def derivatives(t=0.0, x1=0.0, x2=0.0):
        T, x = 310 * np.exp(t), np.array([0.1 + x1, 0.7 + x2, 0.2 - x1 - x2])
        return system.derivatives(orders, T, 1e6, x, density_root(system, T, 1e6, x, LIQUID)[0])

    for order, by in enumerate(orders[-1]):
        slope = (derivatives(**{by: 1e-5}) - derivatives(**{by: -1e-5}))[order] / 2e-5
        assert derivatives()[order + 1] == approx(slope, rel=1e-6)


def test_peng_robinson_flashes_of_five_components_against_thermo():
    thermo = pytest.importorskip("thermo")

    class Rounded(thermo.PRMIX):
        """With Ωa and Ωb as Peng and Robinson printed them."""

        c1, c2 = 0.45724, 0.07780
        c1R2, c2R = c1 * thermo.eos.R2, c2 * thermo.eos.R
        c1R2_c2R = c1R2 / c2R

    names = "methane", "ethane", "propane", "hexane", "decane"
    fluids = [lfas.Fluid(name, "pr") for name in names]
    k = np.zeros((5, 5))
    k[0, 3:] = k[3:, 0] = 0.03, 0.045
    pairs = [
        lfas.Mixture(fluids[i], fluids[j], k12=k[i, j], l12=0) for i, j in combinations(range(5), 2)
    ]
    blend = lfas.Blend(*fluids, pairs=pairs)
    critical = {
        "Tcs": [f.Tc for f in fluids],
        "Pcs": [f.Pc for f in fluids],
        "omegas": [f.omega for f in fluids],
    }
    constants = thermo.ChemicalConstantsPackage(
        **critical, MWs=[1e3 * f.molar_mass for f in fluids]
    )
    gas, liquid = (
        phase(Rounded, critical | {"kijs": k.tolist()})
        for phase in (thermo.CEOSGas, thermo.CEOSLiquid)
    )
    peer = thermo.FlashVL(
        constants,
        thermo.PropertyCorrelationsPackage(constants, skip_missing=True),
        gas=gas,
        liquid=liquid,
    )
    rng, splits = np.random.default_rng(15), 0
    for T, P, z in zip(
        rng.uniform(250, 500, 40),
        rng.uniform(1e5, 8e6, 40),
        rng.dirichlet([2] * 5, 40),
        strict=True,
    ):
        ours, theirs = blend.flash(T, P, z), peer.flash(T=T, P=P, zs=z.tolist())
        assert len(ours.state) == theirs.phase_count
        if theirs.phase_count == 2:
            splits += 1
            assert ours.x[:2] == approx(np.array([theirs.liquid0.zs, theirs.gas.zs]), abs=2e-7)
            assert ours.fraction[1] == approx(theirs.VF, abs=5e-7)
    assert splits > 15
