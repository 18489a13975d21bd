"""Every derivative of every residual, against central differences."""

import numpy as np
import pytest
import xarray as xr
from check_fitting import exact_data, points

import lfas
from lfas.fitting import Vary
from lfas.fitting.optimize.problem import Problem
from lfas.fitting.residuals.experiments import EXPERIMENTS
from lfas.fitting.residuals.observations import Observations
from lfas.fitting.residuals.weights import Loss, Uncertainties
from lfas.fitting.subjects import match
from lfas.fitting.variables.free import Variables
from lfas.fitting.variables.vary import read_vary

X = np.array([0.03, 0.3, 0.5, 0.6, 0.95])


def problem_of(subjects, data, vary, loss="linear", one_liquid=None, vle="auto"):
    matched = match(subjects, data)
    observations = Observations(matched, vle, one_liquid)
    variables = Variables(matched.subjects, matched.given, read_vary(vary))
    return Problem(Uncertainties(observations), np.ones(observations.size), Loss(loss), variables)


def assert_exact(problem, smooth=False):
    x = problem.variables.start
    at, steps = problem(x, smooth), 1e-4 * problem.variables.usual_changes(x)
    assert not at.status.any()
    for column, shift in enumerate(np.diag(steps)):
        up, down = problem(x + shift, smooth), problem(x - shift, smooth)
        wanted = (up.residuals - down.residuals) / 2
        assert np.abs(wanted).max() > 1e-6
        assert at.jacobian()[:, column] * shift[column] == pytest.approx(wanted, rel=2e-4, abs=2e-8)
        rise = (up.objective - down.objective) / 4
        assert at.gradient[column] * shift[column] == pytest.approx(rise, rel=1e-3)
    return at


@pytest.mark.parametrize("backward", [False, True])
def test_every_experiment_inside_and_outside_a_gap(splitting, every_kind, backward):
    data = every_kind(splitting, 288.0, 2.4e4)
    vary = ["zeta12", "xi12", "q12", "surface_ratio", "q12_slope", "T_star1", "r2", "E_H", "V_H"]
    mixture = splitting.swapped() if backward else splitting
    problem = problem_of(mixture, data, vary, "soft_l1", data["kind"].values == "density")
    at = assert_exact(problem)
    blocks = [block for own in problem.observations.blocks for block in own]
    assert {block.experiment for block in blocks} == set(EXPERIMENTS)
    assert {block.experiment for block in blocks if at.split[block.rows].any()} == {
        "bubble pressure",
        "bubble temperature",
        "excess enthalpy",
        "excess volume",
    }
    assert (at.residuals[problem.observations.is_restraint] < 0).any()


def test_another_model(every_kind):
    mixture = lfas.Mixture("ethanol", "heptane", model="srk", k12=0.02)
    assert_exact(problem_of(mixture, every_kind(mixture, 320.0, 4e4), ["k12", "l12", "Tc1"]))


@pytest.mark.parametrize("vle", ["P", "T"])
def test_stand_ins_of_points_without_an_answer(truth, vle):
    data = points(truth, "vle", T=560.0, P=8e6, x1=X, y1=0.5)
    problem = problem_of(truth, data, ["zeta12", "xi12", "q12"], vle=vle)
    assert problem(problem.variables.start).status.all()
    assert_exact(problem, smooth=True)


@pytest.mark.parametrize("loss", ["huber", "cauchy"])
def test_chain_rule_through_ties_and_priors(truth, loss):
    mixtures = [truth, lfas.Mixture("octane", "ethanol", parameters="published")]
    data = xr.concat([exact_data(m.replace(q12=-0.1), 4) for m in mixtures], "point")
    vary = {
        "zeta12": "a * exp(b / n2) + d",
        "xi12": Vary(expr="max(zeta12, 0.9) ** 2 / 1.02", prior=(1.0, 0.1)),
        "q12": "-abs(c) * sqrt(n1) if n2 == 7 else c",
        **{"a": 1.0, "b": 0.1, "c": -0.1, "d": Vary(0.001, per="system", prior=(0.0, 0.01))},
    }
    assert_exact(problem_of(mixtures, data, vary, loss))
