import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import lfas
from lfas import ornstein_zernike as oz

THESIS_GRID = oz.Grid(spacing=0.05, length=6)
# From an independent implementation: T, rho, six grid-converged properties, and g(1.1).
CHECKS = [
    (0.72, 0.85, (9.15523, -7.97086, 33.76498, 0.34291, -0.43905, -4.78442), 2.959141),
    (1.00, 0.05, (1.05605, -0.25444, 1.11782, 0.79863, 0.79854, -0.20128), 1.242136),
    (1.00, 0.70, (4.93456, -4.28407, 14.61627, 0.01838, -0.35262, -2.45867), 2.341536),
    (1.30, 0.30, (1.55673, -1.17168, 2.43115, 0.28287, 0.26177, -0.77245), 1.510221),
    (2.00, 0.50, (2.31546, -1.09146, 4.84134, 1.09217, 0.99556, -0.32945), 1.720232),
    (2.74, 0.90, (6.36337, -1.14998, 21.12485, 5.14132, 4.67021, 1.08118), 2.025514),
    (5.00, 0.60, (2.36041, 0, 5.12821, 2.36041, 2.24373, 0.71875), 1.596822),
]


@pytest.mark.parametrize("T, rho, expected, g", CHECKS)
def test_check_values(T, rho, expected, g):
    at = oz.properties(T, rho)
    reference = at.Z_reference, at.helmholtz_perturbation, at.stiffness_reference
    found = *reference, at.Z_virial, at.Z_compressibility, at.helmholtz_virial
    assert found == approx(expected, abs=1e-4)
    structure = oz.structure(T, rho, THESIS_GRID)
    assert np.interp(1.1, structure.r, structure.g) == approx(g, abs=1e-6)


def test_thin_gas_without_perturbation_has_the_exact_virial_coefficient():
    B = -2 * np.pi * quad(lambda r: np.expm1(-0.8 * (r**-12 - r**-6)) * r**2, 0, np.inf)[0]
    at = oz.properties(5, 1e-5)
    found = at.Z_virial - 1, at.Z_compressibility - 1, at.helmholtz_virial
    assert np.array([*found, at.helmholtz_compressibility]) / 1e-5 == approx(B, rel=1e-4)


def test_each_route_is_consistent_in_itself():
    T, rho = 2.0 + np.array([[-0.01], [0], [0.01]]), 0.6 + np.array([-1e-4, 0, 1e-4])
    at = oz.properties(T, rho, THESIS_GRID)._asdict()
    for route in ("virial", "compressibility"):
        a = at[f"helmholtz_{route}"]
        assert at[f"Z_{route}"][1, 1] == approx(1 + 0.6 * (a[1, 2] - a[1, 0]) / 2e-4)
        assert at[f"energy_{route}"][1, 1] == approx(-2 * (a[2, 1] - a[0, 1]) / 0.02, rel=1e-4)


def test_nan_passes_and_an_empty_box_is_ideal():
    at = oz.properties([np.nan, 2, 2], [0.5, np.nan, 0], THESIS_GRID)
    assert at.Z_virial == approx([np.nan, np.nan, 1], nan_ok=True)
    assert oz.structure(2, 0).g[-1] == approx(1)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: oz.properties(300, 0.5), "reduced units"),
        (lambda: oz.structure(1, 1.2), "out of range"),
        (lambda: oz.structure([1, 2], 0.5), "one state"),
        (lambda: oz.properties("warm", 0.5), "not a number"),
        (lambda: oz.properties([1, 2], [0.1, 0.2, 0.3]), "broadcast"),
        (lambda: oz.Grid(spacing=0), "spacing"),
    ],
)
def test_wrong_input(call, message):
    with pytest.raises(lfas.InputError, match=message):
        call()
