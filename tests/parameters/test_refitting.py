"""The builder of the default bank: its own solvers against the package's, and its honesty."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

pytest.importorskip("CoolProp")

from refitting.fit import stages
from refitting.fit.objective import ROWS, mixture_blocks
from refitting.fit.optimizer import Linearized, Problem
from refitting.fit.potential import model_parameters
from refitting.fit.unknowns import Unknowns
from refitting.fluids import PAIRS, mixture_of
from refitting.measurements import SYSTEM

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
PAIR = ("ethanol", "heptane")
POINTS = [
    {"kind": "vle", "T": 340.0, "P": 8e4, "x1": 0.3, "y1": 0.5},
    {"kind": "he", "HE": 600.0, "x1": 0.4},
    {"kind": "ve", "VE": 4e-7, "x1": 0.4},
    {"kind": "cpe", "CpE": 10.0, "x1": 0.4},
    {"kind": "gamma_inf", "gamma1_inf": 50.0, "gamma2_inf": 10.0},
    {"kind": "lle", "T": 250.0, "x1_I": 0.2},
    {"kind": "critical", "T": 510.0, "P": 4.5e6, "x1": 0.5, "scored": False},
]


@pytest.fixture(scope="module")
def problem():
    """Invented points: only the model's side of each residual matters here."""
    common = dict(zip(SYSTEM, PAIR, strict=True)) | {"T": 298.15, "P": 1e5, "scored": True}
    common |= {"family": "", "file": "", "source": "", "rho": np.nan, "x1_II": np.nan}
    return Problem(Unknowns(), mixture_blocks(pd.DataFrame([common | p for p in POINTS])))


def test_its_residuals_are_the_packages_values(problem):
    values = np.random.default_rng(0).normal(0, 1e-3, problem.unknowns.size)
    found = dict(zip(problem.rows.label, problem.residuals(values) * problem.sigma, strict=True))
    mix = mixture_of(PAIR, model_parameters(problem.unknowns.table(values)[ROWS[PAIR]]))
    bubble, state = mix.bubble_pressure(340, 0.3, stable=False), (298.15, 1e5, 0.4)
    dilute = mix.infinite_dilution(298.15, 1e5).activity_coefficient
    assert (found["P"], found["y1"]) == approx((np.log(bubble.P / 8e4), bubble.y1 - 0.5), abs=1e-6)
    assert found["HE"] == approx(mix.excess_enthalpy(*state) - 600, abs=1e-3)
    assert found["VE"] == approx(mix.excess_volume(*state) - 4e-7, abs=1e-12)
    assert found["CpE"] == approx(mix.excess_heat_capacity(*state) - 10, abs=1e-2)
    assert [found["gamma1_inf"], found["gamma2_inf"]] == approx(np.log(dilute / [50, 10]), abs=1e-6)
    assert found["mixture Tc"] == approx(np.log(mix.critical_point(0.5).T / 510), abs=2e-4)


def test_its_jacobian_against_differences(problem):
    values = np.zeros(problem.unknowns.size)
    linear = Linearized(problem, problem.residuals(values), problem.jacobian(values))
    step = np.random.default_rng(1).normal(0, 1e-4, len(values))
    ahead, behind = problem.residuals(step), problem.residuals(-step)
    # A cloud point's trial liquid is found by a parabola, so its slope holds that liquid still.
    allowed = np.where(problem.rows.label == "cloud point", 0.03, 0.01) * abs(ahead - behind) / 2
    assert (abs(linear.change(step) - (ahead - behind) / 2) <= np.fmax(allowed, 1e-4)).all()


def test_a_left_out_pair_is_predicted_without_its_files(monkeypatch):
    class Seen:
        def table(self, values):
            return values

    def seen(mixtures, liquids, without):
        return Seen(), frozenset(pd.concat([mixtures, liquids]).itertuples(index=False, name=None))

    monkeypatch.setattr(stages, "fit_trends", seen)
    monkeypatch.setattr(stages, "_parameters", lambda pairs: dict.fromkeys(PAIRS, pairs))
    table = pd.DataFrame(PAIRS, columns=SYSTEM)
    found = stages.left_out(table, table)
    assert all(pair not in found[pair] and len(found[pair]) > 620 for pair in PAIRS)
