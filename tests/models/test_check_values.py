"""The published parameters against an independent implementation, to the digits that it gives."""

import numpy as np
import pytest
from pytest import approx

import lfas

pytestmark = pytest.mark.usefixtures("no_unexpected_warnings")
ATM, KPA, MPA, CM3 = 101325.0, 1e3, 1e6, 1e-6


def printed(text, unit=1.0):
    return approx(float(text) * unit, abs=0.501 * 10.0 ** -len(text.partition(".")[2]) * unit)


@pytest.mark.parametrize(("name", "P"), [("ethanol", "47.970802"), ("heptane", "27.515090")])
def test_saturation(name, P):
    found = lfas.Fluid(name, parameters="published").saturation(T=333.15).P
    assert found == printed(P, KPA)


@pytest.mark.parametrize(
    ("x1", "corrected", "P", "y1"),
    [
        (0.1, False, "54.813596", "0.53174887"),
        (0.5, False, "61.868139", "0.62276665"),
        (0.9, False, "58.146171", "0.76468557"),
        (0.5, True, "61.804633", "0.61852485"),
    ],
)
def test_bubble_points(ethanol_heptane, x1, corrected, P, y1):
    point = ethanol_heptane.replace(ideal_gas_limit=corrected).bubble_pressure(333.15, x1)
    assert (point.P, point.y1) == (printed(P, KPA), printed(y1))


def test_azeotrope(ethanol_heptane):
    point = ethanol_heptane.azeotrope(T=333.15)
    assert (point.P, point.x1) == (printed("62.132155", KPA), printed("0.6411892"))
    assert point.y1 == point.x1 and not point.split


def test_one_phase(ethanol_heptane):
    mix, state = ethanol_heptane, (298.15, ATM, 0.5)
    assert mix.reduced_density(*state) == printed("0.86055583")
    assert mix.molar_volume(*state) == printed("102.479656", CM3)
    assert mix.excess_volume(*state) == printed("0.4635065", CM3)
    assert mix.excess_enthalpy(*state) == printed("554.29064")
    assert mix.molar_volume(298.15, 50e6, 0.5) == printed("96.730758", CM3)
    assert mix.molar_volume(400, ATM, 0.5) == printed("32132.570", CM3)


def test_infinite_dilution(ethanol_heptane):
    gamma = ethanol_heptane.infinite_dilution(333.15, ATM).activity_coefficient
    assert list(gamma) == [printed("34.235944"), printed("8.709484")]
    dilute = lfas.Mixture("propanol", "hexane", parameters="published").infinite_dilution(
        298.15, ATM
    )
    assert list(dilute.volume) == [printed("9.6697", CM3), printed("0.3847", CM3)]


@pytest.mark.parametrize(
    ("x1", "T", "P"),
    [(0, "556.2531", "3.210411"), (0.5, "525.3629", "5.009282"), (1, "525.9910", "6.915311")],
)
def test_critical_points(ethanol_heptane, x1, T, P):
    point = ethanol_heptane.critical_point(x1)
    assert (printed(T), printed(P, MPA)) == (point.T, point.P)


def test_two_liquids(methanol_hexane):
    assert list(methanol_hexane.lle(290, ATM).x1) == [printed("0.395906"), printed("0.660728")]
    three = methanol_hexane.vlle(T=290)
    assert list(three.x1) == [printed("0.396275"), printed("0.660465")]
    assert (three.P, three.y1) == (printed("24.35278", KPA), printed("0.419982"))
    top = methanol_hexane.upper_critical_solution_point(ATM)
    assert (top.T, top.x1) == (printed("302.10"), printed("0.56"))


def test_the_gap_closes_again_on_cooling(methanol_hexane):
    lower, upper = np.sort(methanol_hexane.lle_diagram(ATM).critical_T.values)
    assert 218 < lower < 220 and upper == printed("302.10")
