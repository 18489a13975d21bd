"""What thermodynamics demands, at seeded random states of every pair of both banks."""

import warnings
from functools import cache

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.constants import R

import lfas
from lfas.parameters.registry import BANKS
from lfas.substances import ALKANES, ALKANOLS

PAIRS = [
    (alkanol.name, alkane.name, label)
    for label, bank in BANKS["lfas"].items()
    for alkanol in ALKANOLS
    for alkane in ALKANES
    if bank.fluid(alkanol.name) and bank.fluid(alkane.name)
]


@cache
def mixture(first, second, bank):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.ParameterWarning)
        return lfas.Mixture(first, second, parameters=bank)


pairs = st.sampled_from(PAIRS)
mixtures = pairs.map(lambda pair: mixture(*pair))
temperatures, fractions = st.floats(260, 350), st.floats(0.01, 0.99)
liquids = given(mix=mixtures, T=temperatures, P=st.floats(4e6, 5e7), x=fractions)


def slope(function, at, step=1e-5):
    return (function(at * (1 + step)) - function(at * (1 - step))) / (2 * step * at)


@liquids
def test_gibbs_duhem(mix, T, P, x):
    change = slope(lambda x: mix.chemical_potentials(T, P, x), x, 1e-6) / (R * T)
    assert change @ [x, 1 - x] == approx(0, abs=1e-5)


@liquids
def test_excess_properties_are_derivatives_of_the_excess_gibbs_energy(mix, T, P, x):
    G, H = mix.excess_gibbs_energy, mix.excess_enthalpy
    assert H(T, P, x) == approx(-(T**2) * slope(lambda T: G(T, P, x) / T, T), abs=1e-3)
    assert mix.excess_entropy(T, P, x) == approx(-slope(lambda T: G(T, P, x), T), abs=1e-5)
    assert mix.excess_heat_capacity(T, P, x) == approx(slope(lambda T: H(T, P, x), T), abs=1e-4)
    assert mix.excess_volume(T, P, x) == approx(slope(lambda P: G(T, P, x), P), abs=1e-11)
    assert G(T, P, x) == approx(
        R * T * np.log(mix.activity_coefficients(T, P, x)) @ [x, 1 - x], abs=1e-7
    )


@liquids
def test_volume_is_the_pressure_derivative_of_g(mix, T, P, x):
    V = slope(lambda P: mix.chemical_potentials(T, P, x) @ [x, 1 - x], P, 1e-4)
    assert mix.molar_volume(T, P, x) == approx(V)
    mass = np.dot([fluid.molar_mass for fluid in mix.fluids], [x, 1 - x])
    assert mix.mass_density(T, P, x) == approx(mass / V)


@given(mix=mixtures, T=temperatures)
def test_infinite_dilution_is_the_limit(mix, T):
    P, trace = 5e6, 1e-9
    limit, x = mix.infinite_dilution(T, P), np.array([trace, 1 - trace])
    assert np.diag(mix.activity_coefficients(T, P, x)) == approx(
        limit.activity_coefficient, rel=1e-4
    )
    assert mix.excess_enthalpy(T, P, x) / trace == approx(limit.enthalpy, rel=1e-3, abs=1)
    assert mix.excess_volume(T, P, x) / trace == approx(limit.volume, rel=1e-3, abs=1e-8)


@given(mix=mixtures, T=temperatures, z=fractions, dew=st.booleans())
def test_equal_fugacities(mix, T, z, dew):
    point = mix.dew_pressure(T, z) if dew else mix.bubble_pressure(T, z, stable=False)
    x, y = np.array([point.x1, 1 - point.x1]), np.array([point.y1, 1 - point.y1])
    liquid = x * np.exp(mix.ln_fugacity_coefficients(T, point.P, point.x1, "liquid"))
    vapor = y * np.exp(mix.ln_fugacity_coefficients(T, point.P, point.y1, "vapor"))
    rounding = 2.3e-16 / (1 - point.x1 or 1)  # of x2, which the test can only get from x1
    assert liquid == approx(vapor, rel=1e-8 + rounding, abs=1e-14)
    assert point.vapor_volume > 2 * point.liquid_volume


@pytest.mark.filterwarnings("ignore::lfas.UnitWarning")
@given(mix=mixtures, T=temperatures, z=fractions)
def test_pressure_and_temperature_are_inverses(mix, T, z):
    bubble, dew = mix.bubble_pressure(T, z), mix.dew_pressure(T, z)
    found = mix.bubble_temperature(bubble.P, z).T, mix.dew_temperature(dew.P, z).T
    assert found == approx((T, T), rel=1e-9)
    assert dew.P <= bubble.P * (1 + 1e-9)


@given(pair=pairs, T=temperatures, x=fractions)
def test_naming_the_alkane_first_only_mirrors(pair, T, x):
    mix, mirror, P = mixture(*pair), mixture(pair[1], pair[0], pair[2]), 5e6
    assert mirror == mix.swapped() and mirror.q12 == mix.q12
    assert mirror.excess_enthalpy(T, P, 1 - x) == approx(mix.excess_enthalpy(T, P, x), abs=1e-7)
    gamma = mix.activity_coefficients(T, P, x)
    assert mirror.activity_coefficients(T, P, 1 - x) == approx(gamma[::-1], rel=1e-10)
    one, other = mix.bubble_pressure(T, x), mirror.bubble_pressure(T, 1 - x)
    assert (other.P / one.P, other.y1) == approx((1, 1 - one.y1), abs=1e-9)


@given(mix=mixtures, T=temperatures, x=fractions)
def test_chains_account_for_every_molecule_and_bond(mix, T, x):
    chains = mix.association(T, 5e6, x)
    shares, lengths = chains.chain_distribution(20_000), np.arange(1, 20_001)
    assert shares.sum() == approx(1) and shares[0] == chains.monomer_fraction
    assert shares @ (1 - 1 / lengths) + chains.ring_fraction / 4 == approx(
        chains.bonds_per_molecule
    )
    assert 1 / (shares @ (1 / lengths)) == approx(chains.mean_chain_length)


@given(mix=mixtures, T=temperatures)
def test_the_ends_are_ordinary_points(mix, T):
    x, P = np.array([0, 1e-12, 1 - 1e-12, 1]), 5e6
    assert mix.excess_enthalpy(T, P, x) == approx(np.zeros(4), abs=1e-6)
    assert mix.excess_volume(T, P, x) == approx(np.zeros(4), abs=1e-15)
    gamma = mix.activity_coefficients(T, P, x)
    assert gamma[:, [0, 3]] == approx(gamma[:, [1, 2]], rel=1e-7)
    assert (gamma[1, 0], gamma[0, 3]) == approx((1, 1))
    pure = [fluid.saturation(T).P for fluid in mix.fluids[::-1]]
    for point in mix.bubble_pressure(T, x), mix.dew_pressure(T, x):
        assert point.ok.all() and point.P[[0, 3]] == approx(pure, rel=1e-9, abs=0)
        assert list(point.x1[[0, 3]]) == list(point.y1[[0, 3]]) == [0, 1]
