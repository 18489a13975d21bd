"""Where a composition has several bubble or dew points, the plain call gives the first."""

import check_boundaries
import numpy as np
import pytest
from pytest import approx

import lfas


def cubic(light, heavy, k12, **more):
    return lfas.Mixture(light, heavy, model="pr", k12=k12, **more)


@pytest.mark.parametrize("stable", [True, False])
@pytest.mark.parametrize(
    ("mix", "T", "y1", "P"),
    [
        (lfas.Mixture("propane", "dodecanol", parameters="refit"), 388, 0.9996, 1.156e6),
        (cubic("carbon dioxide", "decane", 0.11), 300, 0.9995, 0.5896e6),
    ],
)
def test_the_lowest_dew_pressure(mix, T, y1, P, stable):
    found = mix.dew_pressure(T, y1, stable=stable).P
    assert found == approx(P, rel=1e-3)
    assert set(mix.flash(T, found * np.geomspace(1e-3, 1 - 1e-6, 50), y1).state) == {"V"}
    assert mix.flash(T, found * (1 + 1e-6), y1).state == "LV"


def test_the_coldest_bubble_temperature():
    mix = cubic("nitrogen", "decane", 0.11)
    assert approx(284.8, abs=0.05) == mix.bubble_temperature(1.4e6, 0.0225).T
    assert approx([284.8], abs=0.05) == mix.bubble_temperature([1.4e6], [0.0225]).T


def test_all_points_are_where_the_flash_changes():
    mix, T = cubic("nitrogen", "decane", 0.11), np.arange(200, 600, 0.25)
    liquid = mix.flash(T, 1.4e6, 0.0225).state == "L"
    changes = T[:-1][liquid[:-1] != liquid[1:]]
    assert len(changes) == 3
    assert approx(changes + 0.125, abs=0.125) == mix.bubble_points(0.0225, P=1.4e6).T


def test_all_dew_points_and_none():
    mix = lfas.Mixture("propane", "dodecanol", parameters="refit")
    assert mix.dew_points(0.9996, T=388).P[[0, -1]] == approx([1.156e6, 5.244e6], rel=1e-3)
    assert mix.dew_points(0.5, T=900).P.size == 0
    assert approx([mix.dew_pressure(300, 1.0).P]) == mix.dew_points(1.0, T=300).P
    with pytest.raises(lfas.InputError, match="single numbers"):
        mix.dew_points([0.2, 0.3], T=388)


def test_two_azeotropes():
    mix = cubic("benzene", "hexafluorobenzene", -0.0765, l12=-0.07)
    both = mix.azeotropes(T=380)
    assert len(both.x1) == 2 and both.x1[1] - both.x1[0] > 0.05
    assert mix.bubble_pressure(380, both.x1).y1 == approx(both.x1, abs=1e-7)
    with pytest.warns(lfas.LfasWarning, match="2 azeotropes at 380 K"):
        assert mix.azeotrope(T=380).x1 == both.x1[0]


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_why_there_is_no_bubble_point():
    never = lfas.Mixture("water", "nitrogen", model="pr").bubble_pressure(323.15, [0.999, 0.5])
    assert all("never dissolves" in reason for reason in never.status)
    beyond = cubic("carbon dioxide", "decane", 0.11).bubble_pressure(450, 0.98)
    assert "beyond the critical line" in beyond.status


def test_a_sample_against_brute_force():
    tally = check_boundaries.check("published", 60, seed=1)
    assert not tally.wrong and tally.states["ok"] > 30
