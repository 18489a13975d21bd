"""Errors that lead to the right model, and warnings where a model misleads."""

import warnings

import pytest

import lfas
from lfas import Fluid, Mixture


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Mixture("hexane", "decane", model="phc"), "pure fluids only.*srk"),
        (lambda: Mixture("hexane", "decane", model="costas-sanctuary"), "pure fluids only.*lfas"),
        (lambda: Fluid("water"), "costas-sanctuary.*phc.*srk.*pr.*lennard-jones"),
        (lambda: Fluid("hexane", model="rk"), "lfas.*phc.*srk"),
        (lambda: Fluid("eicosane", model="costas-sanctuary"), "too light.*phc"),
        (lambda: Fluid("polyethylene", model="pr"), "phc"),
        (lambda: Fluid("xylene", model="pr"), "If you mean o-xylene"),
        (lambda: Fluid("n-alkane", model="phc"), "molar_mass"),
        (lambda: Fluid("n-alkylcyclohexane", model="phc", molar_mass=0.078), "from 0.084"),
        (lambda: Fluid("CO2", model="phc", Q=-4.3), "at least 0"),
        (lambda: Fluid("argon", model="lennard-jones", sigma=3.4), "in m;"),
        (lambda: Fluid("ethane", model="srk", Pc=4.87), "in Pa"),
        (lambda: Mixture("ethane", "eicosane", model="srk", l12=2.52), "at most 1"),
        (lambda: Fluid("hexane", model="costas-sanctuary", z=2), "at least 3"),
        (lambda: Fluid("undecanol", model="pr").triple_point(), "no measured heat of fusion"),
        (lambda: Mixture("undecanol", "heptane").slve(x1=0.5), "no solid for undecanol"),
        (lambda: Mixture("ethane", "eicosane", model="srk").sle(), "either T or x1"),
    ],
)
def test_errors(call, message):
    with pytest.raises(lfas.InputError, match=message):
        call()


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: Fluid("hexane", model="costas-sanctuary").saturation(300), "vapour pressures"),
        (lambda: Fluid("2,3-dithiabutane", model="costas-sanctuary"), "too dense"),
        (lambda: Fluid("hydrogen", model="phc").saturation(25), "above 100 K"),
        (lambda: Fluid("hydrogen", model="phc").molar_volume(600, 1e5), "extrapolation"),
        (lambda: Fluid("n-alkane", model="phc", molar_mass=1.0), "extrapolated"),
        (lambda: Mixture("ethane", "eicosane", model="rk").bubble_pressure(350, 0.5), "far off"),
        (lambda: Mixture("ethane", "eicosane", model="srk").sle(P=1e7, x1=0.5), "too warm"),
        (lambda: Mixture("ethane", "eicosane", model="srk").pt_projection(3), "too warm"),
        (lambda: Mixture("methane", "hexane", model="pr"), "neutral"),
        (lambda: Fluid("argon", model="lennard-jones").saturation(P=1e3), "from 84.89 to"),
        (lambda: Fluid("benzene", model="lennard-jones").saturation(350), "not to saturation"),
        (lambda: Mixture("methane", "ethane", model="lennard-jones").pxy(150), "extrapolation"),
    ],
)
def test_warnings(call, message):
    with pytest.warns(lfas.ParameterWarning, match=message):
        call()


def test_sound_uses_are_quiet():
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        Fluid("hexane", model="costas-sanctuary").mass_density(298.15, 1e5, "liquid")
        Fluid("hydrogen", model="phc").molar_volume(300, 1e7)
        Fluid("eicosane", model="rk").molar_volume(350, 1e7)
        Mixture("nitrogen", "argon", model="lennard-jones").pxy(112)
        Mixture("ethane", "eicosane", model="srk").sle(P=5e6, x1=0.6)
        Mixture("ethane", "eicosane", model="srk").pt_projection(3, P_max=5e6)


@pytest.mark.parametrize("model", ["costas-sanctuary", "phc", "srk", "lennard-jones"])
def test_a_substance_has_one_name_in_every_model(model):
    for spellings in [("ethene", "Ethylene", "74-85-1"), ("neopentane", "2,2-dimethylpropane")]:
        assert {Fluid(name, model=model).name for name in spellings} == {spellings[0]}


def test_a_real_liquid_that_the_constants_would_boil_is_not_a_vapor_in_silence():
    benzene = lfas.Fluid("benzene", model="costas-sanctuary")
    with pytest.warns(lfas.ParameterWarning, match='phase="liquid"'):
        assert benzene.mass_density(298.15, 101325) < 4
