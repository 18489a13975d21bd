"""Check values come from an independent implementation of the reconstructed equations."""

import numpy as np
import pytest
from chemicals.iapws import iapws95_Psat, iapws95_rhol_sat
from models.helmholtz import residual_at_volume
from pytest import approx

import lfas
from lfas.parameters.registry import BANKS

CM3 = 1e-6


def fluid(name, **constants):
    return lfas.Fluid(name, model="phc", **constants)


def test_helmholtz_energy():
    assert residual_at_volume(fluid("hexane"), 400, 1 / 1000) == approx((-0.7488619, 0.3483051))
    assert residual_at_volume(fluid("water"), 600, 1 / 5000) == approx((-0.4617698, 0.6027040))


@pytest.mark.parametrize(
    "name, T, P, liquid, vapor, B",
    [
        ("methane", 150, 1044241, 45.09930, 985.9804, -182.4961),
        ("hexane", 350, 129353.2, 141.1867, 21228.02, -1223.208),
        ("carbon dioxide", 250, 1788101, 42.16478, 955.0697, -184.7182),
        ("acetone", 330, 104097.4, 76.01311, 25041.00, -1293.244),
        ("water", 373.15, 102996.3, 18.98388, 29645.65, -475.3625),
    ],
)
def test_saturation(name, T, P, liquid, vapor, B):
    at = fluid(name).saturation(T)
    assert (at.P, at.liquid_volume / CM3, at.vapor_volume / CM3) == approx((P, liquid, vapor))
    assert fluid(name).second_virial_coefficient(T) / CM3 == approx(B)


def test_other_check_values():
    assert fluid("hexane").saturation(350).enthalpy_of_vaporization == approx(28434.39)
    assert fluid("water").saturation(373.15).enthalpy_of_vaporization == approx(40735.46)
    point = fluid("methane").critical_point()
    assert (point.T, point.P, point.molar_volume / CM3) == approx((195.9973, 5311458, 100.6665))
    assert fluid("hydrogen").molar_volume(300, 20e6) / CM3 == approx(140.2595)
    assert fluid("polyethylene").c == approx(418.7162)
    assert fluid("polyethylene").mass_density(450, 50e6) == approx(805.4936)


def test_every_fitted_fluid_boils_from_cold_to_critical():
    names = [name for name in BANKS["phc"]["published"].names() if not name.startswith("poly")]
    assert len(names) == 67
    for name in names:
        f = fluid(name)
        at = f.saturation(f.critical_point().T * np.linspace(0.25, 0.9999, 20))
        assert (np.diff(at.P) > 0).all(), name
        assert approx(at.T) == f.saturation(P=at.P).T, name


def minima(f, T, P):
    """Every local minimum of G over the density, by brute force: molar volumes and G/RT."""
    g, Z = f.system.derivatives([(), ("p",)], T, P, 1.0, np.linspace(-70, 1.5, 30000))
    lowest = np.flatnonzero((g[1:-1] < g[:-2]) & (g[1:-1] < g[2:])) + 1
    return Z[lowest] * f.system.gas_constant * T / P, g[lowest]


@pytest.mark.parametrize(
    "name, T", [("propane", 90), ("hexane", 140), ("decane", 175), ("tetratetracontane", 250)]
)
def test_false_middle_phase_is_never_returned(name, T):
    f = fluid(name)
    boiling = f.saturation(T)
    (vapor, _, liquid), g = minima(f, T, boiling.P)
    assert g.argmin() == 1  # so the trap is set
    assert (boiling.vapor_volume, boiling.liquid_volume) == approx((vapor, liquid), rel=2e-3)
    assert approx(T) == f.saturation(P=boiling.P).T
    assert f.molar_volume(T, boiling.P / 2) == approx(2 * vapor, rel=2e-3)
    P = boiling.P * np.geomspace(1.01, 1e6 / boiling.P, 200)
    assert f.molar_volume(T, P) == approx(liquid, rel=3e-3)
    limits = f.spinodals(T)
    with pytest.warns(lfas.NoSolutionWarning, match="no vapour"):
        assert np.isnan(f.molar_volume(T, limits.P[1] * np.geomspace(1.01, 1e4, 50), "vapor")).all()
    assert limits.molar_volume[0] < 1.5 * liquid


def test_series_are_reached_by_name_or_by_molar_mass():
    def boiling_point(f):
        return f.saturation(P=101325).T

    assert boiling_point(fluid("octadecane")) < boiling_point(fluid("nonadecane")) < 617
    assert boiling_point(fluid("n-pentylbenzene")) == approx(478.6, abs=3)  # measured
    assert boiling_point(fluid("pentylcyclohexane")) == approx(476.8, abs=3)
    assert fluid("n-triacontane").molar_mass == approx(0.42281, abs=1e-5)
    for series, member in [
        ("n-alkane", "decane"),
        ("n-alkylcyclohexane", "cyclohexane"),
        ("alkylbenzene", "butylbenzene"),
        ("fused-ring aromatic", "anthracene"),
    ]:
        correlated = fluid(series, molar_mass=fluid(member).molar_mass)
        assert boiling_point(correlated) == approx(boiling_point(fluid(member)), abs=5)


def test_a_polymers_constants_follow_its_molar_mass():
    usual, longer = fluid("polyethylene"), fluid("polyethylene", molar_mass=250.0)
    assert (longer.c, longer.v_star) == approx((10 * usual.c, 10 * usual.v_star))
    assert longer.mass_density(450, 1e5) == approx(usual.mass_density(450, 1e5), rel=1e-3)


def test_derivatives_by_a_zero_moment_are_finite():
    orders = [("mu",), ("Q",), ("p", "mu"), ("p", "Q")]
    assert np.isfinite(fluid("hexane").system.derivatives(orders, 300.0, 1e5, 1.0, -0.4)).all()


def test_deviations_of_water_from_iapws_95():
    T = np.linspace(283, 613, 20)
    at = fluid("water").saturation(T)
    ratios = (
        at.P / [iapws95_Psat(t) for t in T],
        0.018015268 / at.liquid_volume / [iapws95_rhol_sat(t) for t in T],
    )
    assert 100 * np.abs(np.subtract(ratios, 1)).mean(axis=1) == approx([1.37, 1.89], abs=0.005)
