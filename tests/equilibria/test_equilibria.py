"""The stable answer or none, where solvers that only equate fugacities go wrong."""

import check_flash
import numpy as np
import pytest
from pytest import approx

import lfas
from lfas.parameters.registry import BANKS

ATM = 101325.0


def no_answer(reason=None):
    return pytest.warns(lfas.NoSolutionWarning, match=reason)


@pytest.mark.parametrize("bank", BANKS["lfas"])
def test_flashes_agree_with_brute_force(bank):
    tally = check_flash.check(bank, 600, seed=1)
    assert not tally.wrong and not tally.unanswered
    assert tally.states.keys() == {"L", "V", "LV", "LL"}


def test_brute_force_notices_a_missed_split(methanol_hexane):
    truth = check_flash.BruteForce(methanol_hexane.system, 290, ATM, np.array([0.55]))
    volume = methanol_hexane.molar_volume(290, ATM, [0.55])
    assert "convex hull" in truth.fault(0.55, np.array([0.55]), np.ones(1), volume)


def test_bubble_points_reach_the_critical_point(ethanol_heptane):
    top = ethanol_heptane.critical_point(0.5)
    points = ethanol_heptane.bubble_pressure([524, top.T - 0.1, top.T - 0.01], 0.5)
    ratio = points.vapor_volume / points.liquid_volume
    assert ratio[0] > 1.1 and np.all(np.diff(ratio) < 0) and ratio[-1] > 1
    assert points.P[-1] == approx(top.P, rel=1e-3)


def test_no_bubble_point_beyond_the_critical_line(ethanol_heptane):
    with no_answer("beyond the critical line"):
        hot = ethanol_heptane.bubble_pressure(535, 0.5)
    with no_answer("beyond the critical line"):
        compressed = ethanol_heptane.bubble_temperature(1e9, 0.5)
    assert np.isnan([hot.P, hot.y1, compressed.T]).all() and not hot.ok
    assert "critical" in hot.status


def test_a_vapor_is_never_passed_off_as_a_liquid(ethanol_heptane):
    assert list(ethanol_heptane.flash(420, ATM, [0.5, 1e-13]).state) == ["V", "V"]
    with no_answer("no liquid"):
        assert np.isnan(ethanol_heptane.molar_volume(520, 1e5, 0.5, "liquid"))
    with no_answer("no vapour"):
        assert np.isnan(ethanol_heptane.molar_volume(300, 5e7, 0.5, "vapor"))


def test_a_flash_between_dew_and_bubble_point(ethanol_heptane):
    bubble = ethanol_heptane.bubble_pressure(333.15, 0.1)
    split = ethanol_heptane.flash(333.15, bubble.P, 0.75 * 0.1 + 0.25 * bubble.y1)
    assert split.state == "LV"
    assert split.x1 == approx([0.1, bubble.y1]) and split.fraction == approx([0.75, 0.25])


def test_two_liquids_keep_their_order_until_they_merge(methanol_hexane):
    T = np.arange(270, 305, 0.05)
    split = methanol_hexane.flash(T, ATM, 0.55)
    two = split.state == "LL"
    assert T[two].max() == approx(302.1, abs=0.1) and two[T < 302].all()
    assert np.all(np.diff(split.x1[1, two] - split.x1[0, two]) < 0)
    assert np.all(split.x1[0, two] < 0.55) and set(split.state[~two]) == {"L"}
    mirror = methanol_hexane.swapped().flash(T, ATM, 0.45)
    assert mirror.x1[:, two] == approx(1 - split.x1[::-1, two], abs=1e-6)
    assert mirror.fraction[:, two] == approx(split.fraction[::-1, two], abs=1e-4)


def test_three_phases_at_given_t_and_at_given_p(methanol_hexane):
    by_T = methanol_hexane.vlle(T=[240, 290, 301])
    by_P = methanol_hexane.vlle(P=by_T.P)
    assert (by_P.T, by_P.x1, by_P.y1) == (approx(by_T.T), approx(by_T.x1), approx(by_T.y1))


def test_a_split_liquid_boils_on_the_three_phase_line(methanol_hexane):
    three = methanol_hexane.vlle(T=290)
    stable = methanol_hexane.bubble_pressure(290, [0.42, 0.5, 0.6])
    assert stable.split.all() and (stable.P, stable.y1) == (approx(three.P), approx(three.y1))
    assert abs(methanol_hexane.bubble_pressure(290, 0.6, stable=False).P / three.P - 1) > 1e-5
    azeotrope = methanol_hexane.azeotrope(T=290)
    assert azeotrope.split and (azeotrope.P, azeotrope.y1) == approx((three.P, three.y1))


def test_asking_whether_a_state_is_stable(methanol_hexane):
    x = [0.39, 0.40, 0.66, 0.67]  # the gap runs from 0.396 to 0.661
    assert list(methanol_hexane.is_stable(290, ATM, x)) == [True, False, False, True]
    assert list(methanol_hexane.liquid_splits(290, 1e3, x)) == [False, True, True, False]
    assert not methanol_hexane.is_stable(290, 1e3, 0.1, "liquid")


def test_both_dew_points_of_a_retrograde_vapor():
    mix = lfas.Mixture("decanol", "pentane", parameters="published")
    T, z = mix.critical_point(0.2).T + 10, 0.2
    low, high = mix.dew_pressure(T, z).P, mix.dew_pressure(T, z, retrograde=True).P
    around = np.array([0.999 * low, 1.001 * low, 0.999 * high, 1.001 * high])
    assert [len(state) for state in mix.flash(T, around, z).state] == [1, 2, 2, 1]
    with no_answer("no second"):
        assert not mix.dew_pressure(400, z, retrograde=True).ok


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda mix: mix.lle(320, ATM), "does not split"),
        (lambda mix: mix.lle(290, 1e3), "would boil"),
        (lambda mix: mix.vlle(T=320), "no three-phase"),
        (lambda mix: mix.fluids[0].saturation(T=600), "above its critical"),
    ],
)
def test_a_missing_answer_has_its_reason(methanol_hexane, call, reason):
    with no_answer(reason):
        result = call(methanol_hexane)
    assert not result.ok and reason in result.status


@pytest.mark.parametrize("call", ["bubble_pressure", "dew_pressure"])
def test_a_hopeless_point_spoils_no_other(ethanol_heptane, call):
    solve = getattr(ethanol_heptane, call)
    with no_answer("2 of 5 points") as caught:
        mixed = solve([300, 20, np.nan, 700, 350], 0.3)
    assert len(caught) == 1 and caught[0].filename == __file__
    assert list(mixed.P[[0, 4]]) == [solve(300, 0.3).P, solve(350, 0.3).P]
    assert list(mixed.ok) == [True, False, False, False, True]
    assert "cold" in mixed.status[1] and "NaN" in mixed.status[2]


@pytest.mark.parametrize("order", [1, -1])
def test_a_liquid_between_another_and_the_vapor_is_found(order):
    """Pure propane has no liquid here, so no descent from an end comes upon the middle phase."""
    mix = lfas.Mixture(*("propane", "hexanol")[::order], parameters="published", q12=0)
    T, P, feeds = 383.66, 4.6456e6, np.array([0.70, 0.94])
    z = feeds if order == 1 else 1 - feeds
    assert list(mix.flash(T, P, z).state) == ["LL", "LV"]
    tally = check_flash.Tally()
    check_flash.judge(mix, T, P, z.tolist(), tally)
    assert not tally.wrong


def test_a_liquid_that_must_cross_its_spinodal_on_the_way():
    """Just below the three-phase pressure, and half a kelvin below the top of the gap."""
    mix, T = lfas.Mixture("methanol", "hexane", parameters="refit2"), 307.665
    P, feeds = mix.vlle(T).P - 1.0, [0.4878, 0.509]
    assert list(mix.flash(T, P, feeds).state) == ["LV", "LV"]
    tally = check_flash.Tally()
    check_flash.judge(mix, T, P, feeds, tally)
    assert not tally.wrong


def test_a_bubble_point_whose_composition_turns_back_along_the_isotherm(ethanol_heptane):
    P = ethanol_heptane.bubble_pressure(554.2, 0.03).P
    assert list(ethanol_heptane.flash(554.2, [P - 10, P + 10], 0.03).state == "LV") == [True, False]


def test_a_gap_too_fine_to_resolve_is_not_called_miscible(methanol_hexane):
    top = methanol_hexane.upper_critical_solution_point(ATM).T
    with no_answer("too near a critical point"):
        assert not methanol_hexane.lle(top - 0.002, ATM).ok


def test_no_liquid_is_returned_where_the_vapor_is_too_thin_to_compute(ethanol_heptane):
    assert ethanol_heptane.flash(300, 1e-70, 0.5).state == "V"
    with no_answer():
        assert not ethanol_heptane.flash(300, 1e-100, 0.5).ok


@pytest.mark.filterwarnings("ignore::lfas.NoSolutionWarning")
@pytest.mark.parametrize("absurd", [{"surface_ratio": 0.001}, {"q12": 30}, {"r1": 300}])
def test_absurd_parameters_give_an_answer_or_a_reason(ethanol_heptane, absurd):
    points = ethanol_heptane.replace(**absurd).bubble_pressure(333, [0.1, 0.5, 0.9])
    assert list(np.isfinite(points.P)) == list(points.ok)
