"""What thermodynamics demands of every model, by finite differences of the public calls."""

import pickle
from typing import NamedTuple

import numpy as np
import pytest
from pytest import approx

import lfas
from lfas.models import MODELS

STEP = 1e-5


class Case(NamedTuple):
    """Substances with a liquid at T and P. The last can boil at T."""

    names: tuple
    T: float
    P: float
    overrides: tuple = ()


CASES = {
    "lfas": Case(("ethanol", "heptane"), 330, 2e6, (("ideal_gas_limit", 1),)),
    "sanchez-lacombe": Case(("hexane", "decane"), 400, 2e6, (("ideal_gas_limit", 1),)),
    "costas-sanctuary": Case(("hexane",), 330, 2e6),
    "phc": Case(("water",), 450, 5e6),
    "rk": Case(("eicosane", "ethane"), 280, 8e6),
    "srk": Case(("eicosane", "ethane"), 280, 8e6),
    "pr": Case(("eicosane", "ethane"), 280, 8e6),
    "lennard-jones": Case(("carbon dioxide", "propane"), 273, 8e6),
}
MIXING = [name for name, model in MODELS.items() if model.mixes]


def slope(function, at):
    return (function(at * (1 + STEP)) - function(at * (1 - STEP))) / (2 * STEP * at)


def pure(model):
    case = CASES[model]
    fluid = lfas.Fluid(case.names[-1], model=model)
    return fluid, case.T, case.P, fluid.system.gas_constant


def mixed(model):
    case = CASES[model]
    mix = lfas.Mixture(*case.names, model=model, **dict(case.overrides))
    return mix, case.T, case.P, mix.system.gas_constant


@pytest.mark.parametrize("model", MODELS)
class TestFluids:
    def test_volume_and_its_derivatives(self, model):
        fluid, T, P, R = pure(model)
        for at in (P, 2e4):
            V = fluid.molar_volume(T, at)
            g_P = slope(lambda P: fluid.ln_fugacity_coefficient(T, P) + np.log(P), at)
            assert R * T * g_P == approx(V)
            V_T = slope(lambda T, at=at: fluid.molar_volume(T, at), T)
            V_P = slope(lambda P: fluid.molar_volume(T, P), at)
            assert fluid.expansivity(T, at) == approx(V_T / V)
            assert fluid.compressibility(T, at) / (-V_P / V) == approx(1, rel=1e-5)

    def test_equal_fugacities_and_clapeyron(self, model):
        fluid, T, _, _ = pure(model)
        at = fluid.saturation(T)
        liquid, vapor = (fluid.ln_fugacity_coefficient(T, at.P, k) for k in ("liquid", "vapor"))
        assert liquid == approx(vapor, abs=1e-10)
        heat = T * (at.vapor_volume - at.liquid_volume) * slope(lambda T: fluid.saturation(T).P, T)
        assert at.enthalpy_of_vaporization == approx(heat)

    def test_ideal_gas_limit(self, model):
        fluid, T, _, R = pure(model)
        assert fluid.ln_fugacity_coefficient(T, 1e-20) == approx(0, abs=1e-12)
        assert fluid.molar_volume(T, 1e-20) == approx(R * T / 1e-20, rel=1e-12)
        B = fluid.ln_fugacity_coefficient(T, 1.0) * R * T
        assert fluid.second_virial_coefficient(T) == approx(B, rel=1e-4)

    def test_spinodals_bound_each_phase(self, model):
        fluid = pure(model)[0]
        T = 0.97 * fluid.critical_point().T
        limits = fluid.spinodals(T)
        assert limits.P[0] < fluid.saturation(T).P < limits.P[1]
        for P, V, phase, inward in zip(
            limits.P, limits.molar_volume, ("liquid", "vapor"), (1e-8, -1e-8), strict=True
        ):
            assert fluid.molar_volume(T, P * (1 + inward), phase) == approx(V, rel=1e-3)
            with pytest.warns(lfas.NoSolutionWarning):
                assert np.isnan(fluid.molar_volume(T, P * (1 - 100 * inward), phase))

    def test_survives_saving(self, model, tmp_path):
        fluid = pure(model)[0]
        fluid.save(tmp_path / "fluid.toml")
        assert (
            lfas.Fluid.load(tmp_path / "fluid.toml") == fluid == pickle.loads(pickle.dumps(fluid))
        )


@pytest.mark.parametrize("model", MIXING)
class TestMixtures:
    def test_gibbs_duhem(self, model):
        mix, T, P, R = mixed(model)
        for x in (0.1, 0.5, 0.9):
            change = slope(lambda x: mix.chemical_potentials(T, P, x), x) / (R * T)
            assert change @ [x, 1 - x] == approx(0, abs=1e-7)

    def test_gibbs_helmholtz(self, model):
        mix, T, P, _ = mixed(model)
        heat = -(T**2) * slope(lambda T: mix.excess_gibbs_energy(T, P, 0.4) / T, T)
        assert mix.excess_enthalpy(T, P, 0.4) == approx(heat, rel=1e-5)

    def test_volume_is_the_pressure_derivative_of_g(self, model):
        mix, T, P, _ = mixed(model)
        V = slope(lambda P: mix.chemical_potentials(T, P, 0.4) @ [0.4, 0.6], P)
        assert mix.molar_volume(T, P, 0.4) == approx(V)

    def test_equal_fugacities(self, model):
        mix, T, _, R = mixed(model)
        at = mix.bubble_pressure(T, 0.4)
        liquid = mix.chemical_potentials(T, at.P, 0.4, "liquid")
        assert liquid == approx(mix.chemical_potentials(T, at.P, at.y1, "vapor"), abs=1e-8 * R * T)

    def test_ideal_gas_limit(self, model):
        mix, T, _, _ = mixed(model)
        assert mix.ln_fugacity_coefficients(T, 1e-20, 0.4, "vapor") == approx([0, 0], abs=1e-11)

    def test_ends_are_the_pure_fluids(self, model):
        mix, T, P, _ = mixed(model)
        ends = [fluid.molar_volume(T, P) for fluid in mix.fluids]
        assert mix.molar_volume(T, P, [1, 0]) == approx(ends, rel=1e-10)

    def test_survives_saving(self, model, tmp_path):
        mix = mixed(model)[0]
        mix.save(tmp_path / "mixture.toml")
        assert (
            lfas.Mixture.load(tmp_path / "mixture.toml") == mix == pickle.loads(pickle.dumps(mix))
        )
