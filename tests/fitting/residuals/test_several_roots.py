"""A measurement is held against the one of the model's roots that it is of."""

import numpy as np
import pytest
from check_fitting import points

import lfas


def test_retrograde_dew_points_are_met_and_fitted():
    truth = lfas.Mixture("methane", "decane", model="pr", k12=0.04)
    y1 = np.array([0.95, 0.96, 0.97, 0.98])
    P = np.r_[truth.dew_pressure(400.0, y1).P, truth.dew_pressure(400.0, y1, retrograde=True).P]
    assert P[4:].min() > 2 * P[:4].max()
    data = points(truth, "vle", T=400.0, y1=np.tile(y1, 2), P=P)
    np.testing.assert_allclose(lfas.compare(truth, data).P_calc, P, rtol=1e-7)
    assert lfas.fit(truth.replace(k12=0.0), data).values["k12"] == pytest.approx(0.04, abs=1e-6)


def test_the_hottest_of_three_bubble_points_is_met():
    mixture = lfas.Mixture("nitrogen", "decane", model="pr", k12=0.11)
    T = mixture.bubble_points(P=1.4e6, x1=0.0225).T
    found = lfas.compare(mixture, points(mixture, "vle", T=T, P=1.4e6, x1=0.0225), vle="T")
    np.testing.assert_allclose(found.T_calc, [284.83, 347.76, 536.38], atol=0.01)


def test_each_of_two_azeotropes_is_met():
    mixture = lfas.Mixture("benzene", "hexafluorobenzene", model="pr", k12=-0.0765, l12=-0.07)
    found = lfas.compare(mixture, points(mixture, "azeotrope", T=380.0, x1=[0.7, 0.97]))
    np.testing.assert_allclose(found.x1_calc, [0.7141, 0.9858], atol=1e-4)
