"""Blends against the values of an independent implementation, to the digits that it gave."""

import numpy as np
import pytest
from pytest import approx

import lfas
from lfas.models.contract import GAS_CONSTANT as R

ROOM = 298.15, 101325
B = lfas.Fluid("B", T_star=480, v_star=10e-6, r=6.5, accepts=True, E_AB=-2e4, S_AB=-20, V_AB=-3e-6)
ALL_TERMS = {"A12": 0.3, "B21": -0.5, "A30": 0.1, "A51": -0.2, "ideal_gas_limit": True}
ALL_TERMS |= {"E_H": -22500, "S_H": -24, "V_H": -5e-6, "E_first": 5000, "exact_bonds": True}
ALL_TERMS["ring_closure"] = 0.0035 * np.exp(-4 / R)
ALKANOL = lfas.Fluid("one", T_star=450, v_star=16e-6, r=3.5, associates=True, **ALL_TERMS)
ACTIVE = B.with_values({"T_star": 430, "v_star": 14e-6, "r": 4.5, **ALL_TERMS})
INERT = lfas.Fluid("inert", T_star=400, v_star=17e-6, r=7, **ALL_TERMS)
PAIRS = {
    (B, "heptane"): {"zeta12": 0.98},
    (ALKANOL, INERT): {"zeta12": 0.98, "xi12": 1.002, "surface_ratio": 1.3},
    (ACTIVE, INERT): {"zeta12": 0.97},
}
ALKANES, ROUND = ("ethanol", "hexane", "heptane"), (ALKANOL, ACTIVE, INERT)
ROWS = [  # P/kPa, y1, y2, HE, VE/(cm³/mol), γ1
    (ALKANES, [0.5, 0, 0.5], (61.868139, 0.62276665, 0, 554.29064, 0.4635065, 1.637465)),
    (ALKANES, [0.3, 0.3, 0.4], (79.610097, 0.44806919, 0.37155894, 615.40831, 0.3770048, 2.592090)),
    (("ethanol", "propanol"), [0.4, 0.6],
     (31.890650, 0.58625842, None, 2.20005, -0.0066902, 1.000930)),
    (("ethanol", "propanol", "hexane"), [0.2, 0.3, 0.5],
     (88.627649, 0.16980213, 0.09637424, 546.41701, 0.2217616, 1.649583)),
    (("ethanol", B), [0.4, 0.6], (256.069475, 0.08694120, None, 305.69550, 0.1672655, 1.005848)),
    (("ethanol", B, "heptane"), [0.3, 0.2, 0.5],
     (108.099823, 0.26936338, 0.55783821, 425.86923, 0.3820458, 1.949280)),
    (ROUND, [0.05, 0, 0.95], (108.385596, 0.24325751, 0, 406.94194, 0.2713346, 11.875166)),
    (ROUND, [0.5, 0, 0.5], (117.999513, 0.37815671, 0, 792.05080, 0.5603047, 1.614031)),
    (ROUND, [0.3, 0.2, 0.5], (175.762966, 0.20465263, None, 770.70017, 0.6021761, 2.082740)),
]  # fmt: skip


def published(*members):
    pairs = [
        lfas.Mixture(*pair, parameters="published", **values)
        for pair, values in PAIRS.items()
        if set(pair) <= set(members)
    ]
    return lfas.Blend(*members, parameters="published", pairs=pairs)


@pytest.mark.parametrize("way", [1, -1], ids=["as listed", "reversed"])
@pytest.mark.parametrize(("members", "x", "expected"), ROWS)
def test_bubble_points_and_excess_properties(members, x, expected, way):
    blend, x = published(*members[::way]), x[::way]
    point = blend.bubble_pressure(333.15, x, stable=False)
    found = point.P / 1e3, *point.y[::way][:2], blend.excess_enthalpy(*ROOM, x)
    found += 1e6 * blend.excess_volume(*ROOM, x), blend.activity_coefficients(*ROOM, x)[::way][0]
    for value, wanted, digits in zip(found, expected, (6, 8, 8, 5, 7, 6), strict=True):
        assert wanted is None or value == approx(wanted, abs=0.51 * 10**-digits)


def test_absent_components_have_activity_coefficients(blend):
    assert blend.activity_coefficients(*ROOM, [0.5, 0, 0.5])[1] == approx(1.772654, abs=5.1e-7)
    gamma = published("ethanol", B, "heptane").activity_coefficients(*ROOM, [0, 1, 0])
    assert gamma[0] == approx(1.960188, abs=5.1e-7)


def test_two_alkanols_and_hexane_split():
    split = published("methanol", "ethanol", "hexane").flash(280, 101325, [0.5, 0.02, 0.48])
    liquids = np.array([[0.357342, 0.014539, 0.628119], [0.609431, 0.024189, 0.366380]])
    assert split.state == "LL" and split.x[:2] == approx(liquids, abs=5.1e-7)
    assert split.fraction[1] == approx(0.565902, abs=5.1e-7) and np.isnan(split.x[2]).all()
