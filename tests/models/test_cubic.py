"""Check values come from an independent implementation with the thesis' constants."""

import numpy as np
import pytest
from chemicals import Tb
from pytest import approx

import lfas

R, CM3, MPA = 8.31441, 1e-6, 1e6


def mixture(model, **binary):
    return lfas.Mixture("ethane", "eicosane", model=model, **binary)


@pytest.mark.parametrize(
    "model, volume, helmholtz, ln_phi, bubble",
    [
        ("rk", 190.31012, -4.9765298, (-0.3081676, -11.782423), (4.838603, 8.626108e-5)),
        ("srk", 259.25621, -6.1238427, (-0.3138314, -14.822802), (4.687280, 9.015943e-6)),
        ("pr", 231.83187, -6.0198051, (-0.3596552, -14.450062), (4.695436, 1.665324e-5)),
    ],
)
def test_default_parameters_at_350_K(model, volume, helmholtz, ln_phi, bubble):
    mix, state = mixture(model), (350, 10 * MPA, 0.6)
    Z = 10 * MPA * mix.molar_volume(*state) / (R * 350)
    assert mix.molar_volume(*state) / CM3 == approx(volume)
    assert mix.ln_fugacity_coefficients(*state) == approx(ln_phi)
    assert mix.ln_fugacity_coefficients(*state) @ [0.6, 0.4] + 1 - Z + np.log(Z) == approx(
        helmholtz
    )
    point = mix.bubble_pressure(350, 0.6)
    assert (point.P / MPA, 1 - point.y1) == approx(bubble)
    assert "350 K" in str(mix.provenance) and "450 K" in str(mix.provenance)


def test_bubble_point_at_450_K():
    point = mixture("pr", k12=0.0432, l12=0.0407).bubble_pressure(450, 0.7945)
    assert (point.P / MPA, 1 - point.y1) == approx((16.30744, 0.01310241))


def test_critical_point():
    point = mixture("srk", k12=0, l12=0).critical_point(1 - 0.07263487)
    assert (point.T, point.P / MPA, point.molar_volume / CM3) == approx((500, 19.30639, 187.8571))


def test_order_of_the_names_does_not_matter():
    other = lfas.Mixture("eicosane", "ethane", model="srk").bubble_pressure(350, 0.4)
    assert (other.P / MPA, other.y1) == approx((4.687280, 9.015943e-6))


@pytest.mark.parametrize("model", ["srk", "pr"])
@pytest.mark.parametrize(
    "name, cas",
    [
        ("toluene", "108-88-3"),
        ("N2", "7727-37-9"),
        ("Propylene", "115-07-1"),
        ("2-butanone", "78-93-3"),
        ("isobutane", "75-28-5"),
        ("n-hexane", "110-54-3"),
        ("R134a", "811-97-2"),
        ("67-66-3", "67-66-3"),
    ],
)
def test_other_fluids_boil_where_they_should(model, name, cas):
    fluid = lfas.Fluid(name, model=model)
    assert cas in fluid.source
    assert approx(Tb(cas), abs=2) == fluid.saturation(P=101325).T


@pytest.mark.parametrize(
    "name",
    ["polyethylene", "polystyrene", "xylene", "benzine", "natural gas", "hexanes",
     "C2H6O", "C", "1", "110-54-4"],
)  # fmt: skip
def test_a_name_that_could_mean_something_else_is_refused(name):
    with pytest.raises(lfas.InputError, match="do not include"):
        lfas.Fluid(name, model="srk")
