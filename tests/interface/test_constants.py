"""Which constants a name, a Fluid and a keyword lead to."""

import pytest
from pytest import approx

import lfas
from lfas import Fluid, Mixture

ATM = 101325.0


def published(*names, **overrides):
    return Mixture(*names, parameters="published", **overrides)


@pytest.mark.parametrize(
    "name", ["1-propanol", "n-Propanol", "propan-1-ol", " PROPANOL ", "71-23-8"]
)
def test_spellings(name):
    assert published(name, "n-Hexane") == published("propanol", "110-54-3")


def test_a_pair_without_parameters_gets_neutral_ones():
    with pytest.warns(lfas.ParameterWarning, match="neutral"):
        mix = published("pentanol", "nonane")
    assert (mix.zeta12, mix.xi12, mix.q12, mix.provenance.origin) == (1, 1, 0, "neutral")


def test_two_alkanes_do_not_associate():
    mix = published("hexane", "decane", zeta12=1.001, q12=0.01, surface_ratio=0.9)
    heat = mix.excess_enthalpy(300, ATM, 0.3)
    assert heat == approx(mix.swapped().excess_enthalpy(300, ATM, 0.7))
    assert heat == mix.replace(E_H=-1e4).excess_enthalpy(300, ATM, 0.3)


def test_a_fluid_of_ones_own_stands_in_for_a_name(ethanol_heptane):
    known = ethanol_heptane.fluids[0]
    constants = {name: known.parameters[name] for name in ("T_star", "v_star", "r")}
    own = lfas.Fluid("mine", parameters="published", associates=True, **constants)
    binary = {
        name: ethanol_heptane.parameters[name]
        for name in ("zeta12", "xi12", "q12", "surface_ratio")
    }
    point = lfas.Mixture(own, "heptane", **binary).bubble_pressure(300, 0.5)
    assert point.P == ethanol_heptane.bubble_pressure(300, 0.5).P


def test_mixtures_and_results_are_immutable(ethanol_heptane):
    with pytest.raises(AttributeError, match="replace"):
        ethanol_heptane.q12 = 0
    with pytest.raises(AttributeError):
        ethanol_heptane.bubble_pressure(300, 0.5).P = 0
    assert ethanol_heptane.replace(q12=0).q12 == 0 != ethanol_heptane.q12


@pytest.mark.parametrize("name", ["ethanol", "hexane"])
def test_constants_of_ones_own_take_nothing_from_the_default_bank(name):
    known = Fluid(name, parameters="published")
    own = Fluid(name, T_star=known.T_star, v_star=known.v_star, r=known.r)
    assert own == known
    assert Fluid(name) != known


def test_fluids_of_two_banks_mix_alike_in_either_order():
    pair = Fluid("ethanol", parameters="published"), Fluid("heptane")
    with pytest.warns(lfas.ParameterWarning, match="not fitted together"):
        one, other = Mixture(*pair), Mixture(*pair[::-1])
    assert one == other.swapped() and one.bank == "published"


def test_an_alkanol_without_bonds_keeps_its_binary_parameters():
    one = published("ethanol", "heptane", associates1=False).bubble_pressure(333, 0.3)
    other = published("heptane", "ethanol", associates2=False).bubble_pressure(333, 0.7)
    assert approx(other.P) == one.P


def test_a_repr_rebuilds_its_object(ethanol_heptane):
    changed = ethanol_heptane.replace(E_H=-20000, r1=5, q12_slope=1e-4)
    for original in (ethanol_heptane, changed, *changed.fluids):
        assert eval(repr(original), {"Mixture": Mixture, "Fluid": Fluid}) == original
