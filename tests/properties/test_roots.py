"""A density root's last step is interpolated, so only a further evaluation can confirm it."""

import numpy as np
import pytest

import lfas
from lfas.properties.density import LIQUID, VAPOR, density_root
from lfas.properties.pseudocritical import pseudocritical

POINTS = 20_000


@pytest.mark.parametrize("side", [LIQUID, VAPOR])
@pytest.mark.parametrize("near_critical", [False, True])
@pytest.mark.parametrize(
    ("names", "model"), [(("methanol", "acetone"), "lfas"), (("ethane", "eicosane"), "pr")]
)
def test_a_further_step_of_newton_s_moves_nothing(names, model, near_critical, side):
    system, rng = lfas.Mixture(*names, model).system, np.random.default_rng(0)
    x = rng.uniform(size=POINTS)
    critical = pseudocritical(system, x)
    if near_critical:
        offsets = rng.choice([-1, 1], (2, POINTS)) * 10 ** rng.uniform(-6, -1, (2, POINTS))
        T, P = np.exp(offsets + np.array([critical.t, critical.p]))
    else:
        T, P = np.exp(critical.t) * rng.uniform(0.3, 2, POINTS), 10 ** rng.uniform(-3, 9, POINTS)
    u, volume = density_root(system, T, P, x, side)
    found = ~np.isnan(u)
    assert found.mean() > 0.3
    u, volume, T, P, x = (values[found] for values in (u, volume, T, P, x))
    held = system.potential.kernel("held", lambda: system.potential.partials(["u", "uu", "p"]))
    slope, curvature, Z = held([u, T, P, x], system.values)
    assert (abs(slope) < 1e-12 * curvature + 1e-14).all()  # or rounding, on a flat isotherm
    np.testing.assert_allclose(volume, Z * system.gas_constant * T / P, rtol=1e-12)
