"""Hard bubble and dew points, against a binary's traced diagram and against the flash."""

import numpy as np
import pytest
from pytest import approx

import lfas

pytestmark = pytest.mark.filterwarnings("ignore::lfas.NoSolutionWarning")
GAS = ("methane", "heptane", "propane"), {"model": "pr"}
NITROGEN = ("nitrogen", "decane", "hexane"), {"model": "pr", "k12": 0.11}
GAP = ("methanol", "hexane", "ethanol"), {"parameters": "published"}


@pytest.mark.parametrize(
    ("system", "call", "given", "x1", "retrograde", "answered"),
    [
        (GAS, "dew_pressure", 400, 0.9, True, True),
        (GAS, "dew_pressure", 530, 0.9, False, False),
        (GAS, "dew_pressure", 400, 0.2, True, False),
        (GAS, "bubble_pressure", 400, 0.95, False, False),
        (GAS, "bubble_pressure", 535, 0.05, False, True),
        (GAS, "dew_temperature", 1.5e7, 0.95, True, True),
        (GAS, "bubble_pressure", 600, 0.0, False, False),
        (NITROGEN, "bubble_temperature", 1.4e6, 0.0225, False, True),
        (NITROGEN, "bubble_temperature", 1.4e6, 0.0225, True, True),
        (GAP, "bubble_pressure", 290, 0.5, False, True),
        (GAP, "bubble_pressure", 290, 0.5, True, False),
    ],
)
def test_an_edge_and_a_blend_of_two_have_the_mixtures_answer(
    system, call, given, x1, retrograde, answered
):
    names, options = system
    mix = lfas.Mixture(*names[:2], **options)
    wanted = getattr(mix, call)(given, x1, retrograde=retrograde)
    assert wanted.ok == answered
    for count in 2, 3:
        blend = lfas.Blend(*names[:count], pairs=[mix])
        found = getattr(blend, call)(given, [x1, 1 - x1, 0][:count], retrograde=retrograde)
        assert (found.status, found.split) == (wanted.status, wanted.split)
        ours = found.T, found.P, found.x[0], found.y[0], found.liquid_volume
        assert ours == approx(
            (wanted.T, wanted.P, wanted.x1, wanted.y1, wanted.liquid_volume), nan_ok=True
        )


def test_both_dew_points_of_a_gas_condensate_up_to_its_cricondentherm():
    blend, y = lfas.Blend(*GAS[0], model="pr"), [0.8, 0.05, 0.15]
    low, high = 300.0, 500.0
    for _ in range(14):
        T = (low + high) / 2
        low, high = (T, high) if blend.dew_pressure(T, y).ok else (low, T)
    T = np.array([340, low])
    normal, retrograde = (blend.dew_pressure(T, y, retrograde=way).P for way in (False, True))
    assert 1 < retrograde[1] / normal[1] < 1.1  # far less than a step of the scan
    for P, phases in (normal, [1, 2]), (retrograde, [2, 1]):
        states = blend.flash(T[:, None], P[:, None] * [0.999, 1.001], y).state
        assert np.char.str_len(states).tolist() == [phases] * 2
    assert "LV" not in blend.flash(high, np.linspace(1e6, 2e7, 500), y).state
    assert "no dew point" in blend.dew_pressure(high, y).status
