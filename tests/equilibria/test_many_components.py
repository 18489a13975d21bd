"""The flash of more than two components, against brute force."""

import check_blends
import numpy as np
import pytest

import lfas


@pytest.mark.parametrize(("sizes", "count"), [((3,), 700), ((5,), 200)])
def test_a_sample_against_brute_force(sizes, count):
    tally = check_blends.check("published", sizes, count, seed=1)
    assert not tally.wrong and not tally.unanswered
    assert {"L", "LV", "LL", "LLV"} <= tally.states.keys()


def test_brute_force_notices_a_missed_phase():
    pair = lfas.Mixture("methanol", "hexane", parameters="published")
    with pytest.warns(lfas.ParameterWarning):
        blend = lfas.Blend("methanol", "ethanol", "hexane", pairs=[pair])
    z = np.array([0.5, 0.02, 0.48])
    truth = check_blends.Surface(blend, 280, 1e5, check_blends.triangle(), z[:, None])
    volume = np.array([blend.molar_volume(280, 1e5, z)])
    assert truth.fault(z, z[None], np.ones(1), volume) == "a phase lies below the tangent plane"


@pytest.mark.filterwarnings("ignore::lfas.LfasWarning")
def test_four_phases_are_refused():
    names = ("water", "methanol", "decane", "nitrogen")
    pairs = [
        lfas.Mixture(a, b, model="pr", k12=0.4) for i, a in enumerate(names) for b in names[i + 1 :]
    ]
    split = lfas.Blend(*names, pairs=pairs).flash(290, 1e6, [0.25] * 4)
    assert "more than three phases" in split.status and np.isnan(split.fraction).all()


def test_a_phase_that_the_balances_hold_although_it_is_unstable():
    blend = check_blends.cubic_blend(check_blends.MANY_CUBIC[:5])
    assert blend.flash(282.455, 7.5634e6, [0.658, 0.052, 0, 0.002, 0.288]).state == "LLV"
