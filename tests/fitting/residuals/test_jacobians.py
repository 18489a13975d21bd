"""Every derivative of every residual, against central differences."""

import numpy as np
import pytest
import xarray as xr
from check_fitting import exact_data, points

import lfas
from lfas.fitting import Vary
from lfas.fitting.preparation import FitOptions, set_up
from lfas.fitting.residuals.kinds import EXPERIMENTS
from lfas.fitting.residuals.matching import match

X = np.array([0.03, 0.3, 0.5, 0.6, 0.95])
# The experiments that need a mixture or a state of their own: a kind, a pair and the points.
APART = {
    "critical point": ("critical", ("ethanol", "heptane"), {"T": 520.0, "P": 5e6, "x1": X[1:4]}),
    "sound in a liquid": ("sound", ("ethanol", "heptane"), {"T": 300.0, "x1": X, "w": 1100.0}),
    "sound in a fluid": ("sound", ("ethanol", "heptane"), {"T": 600, "P": 3e7, "x1": X, "w": 500}),
    "freezing point": ("sle", ("octanol", "dodecane"), {"T": 260.0, "x1": X}),
    "boiling solution of given x1": ("slve", ("octanol", "dodecane"), {"T": 260, "P": 1, "x1": X}),
    "boiling solution at given T": ("slve", ("hexadecane", "hexane"), {"T": [275, 280], "P": 4e3}),
    "three phases": ("vlle", ("methanol", "hexane"), {"T": 285.0, "P": 2e4, "x1_I": 0.2}),
    "critical end point": ("critical_endpoint", ("methanol", "hexane"), {"T": 305.0, "P": 5e4}),
}


def problem_of(
    subjects, data, vary, loss="linear", one_liquid=None, vle="auto", densities="absolute"
):
    options = FitOptions(vary, loss=loss, one_liquid=one_liquid, vle=vle, densities=densities)
    return set_up(match(subjects, data), options)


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
    others = [
        points(splitting, "cpe", T=288.0, x1=X, CpE=5.0),
        points(splitting, "azeotrope", T=[288.0, 340.0], P=5e4, x1=0.5),
    ]
    data = xr.concat([every_kind(splitting, 288.0, 2.4e4), *others], "point")
    vary = ["zeta12", "xi12", "q12", "surface_ratio", "q12_slope", "T_star1", "r2", "E_H", "V_H"]
    mixture = splitting.swapped() if backward else splitting
    problem = problem_of(mixture, data, vary, "soft_l1", data["kind"].values == "density")
    at = assert_exact(problem)
    batches = [batch for own in problem.observations.batches for batch in own]
    assert {batch.name for batch in batches} == set(EXPERIMENTS) - set(APART)
    assert {batch.name for batch in batches if at.split[batch.rows].any()} == {
        "bubble pressure",
        "bubble temperature",
        "excess enthalpy",
        "excess volume",
        "azeotrope",
    }
    assert (at.residuals[problem.observations.is_restraint] < 0).any()


@pytest.mark.parametrize("experiment", APART)
def test_the_other_experiments(experiment):
    kind, names, columns = APART[experiment]
    mixture = lfas.Mixture(*names)
    problem = problem_of(mixture, points(mixture, kind, **columns), ["zeta12", "r2"])
    assert experiment in {batch.name for own in problem.observations.batches for batch in own}
    assert_exact(problem)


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


@pytest.mark.parametrize("loss", ["linear", "soft_l1"])
def test_densities_whose_pure_volumes_are_fitted(truth, densities, loss):
    parts = densities(truth, X), densities(truth, np.append(X, 0.0), T=320.0)
    data = xr.concat(parts, "point")
    data["rho"][1] += 0.3
    problem = problem_of(truth.replace(xi12=1.0), data, ["xi12", "q12"], loss, densities="auto")
    assert len(problem.pure_volumes.rows) == 10
    if loss == "linear":
        assert_exact(problem)
    # Under a robust loss the volumes' weights move too, which leaves the gradient exact.
    x, step = problem.variables.start, np.array([1e-7, 0.0])
    rise = (problem(x + step).objective - problem(x - step).objective) / 4
    assert problem(x).gradient @ step == pytest.approx(rise, rel=1e-3)
