"""Arrays of every shape and layout reach the compiled code entry by entry."""

import numpy as np
import pytest

import lfas
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.kernels.threads import BLOCK

MANY = np.linspace(0.1, 0.9, 2 * BLOCK + 6)
GRID = MANY.reshape(2, -1)
PAIRS = {
    "no axis": (np.array(0.3), 0.5),
    "no axis, and many": (np.array(0.3), MANY),
    "one, and many": (MANY[:1], MANY),
    "empty": (MANY[:0], 0.5),
    "empty rows": (np.empty((0, 1)), MANY[:3]),
    "a whole block": (MANY[:BLOCK], MANY[-BLOCK:]),
    "a row of a block's length": (GRID[:, :BLOCK], MANY[:BLOCK]),
    "a column and a row": (MANY[:70, None], MANY[:80]),
    "transposed": (GRID.T, np.ascontiguousarray(GRID[::-1].T)),
    "strided": (MANY[::2], MANY[::-2]),
    "read-only": (np.broadcast_to(0.3, MANY.shape), np.broadcast_to(MANY, MANY.shape)),
    "other types": (np.ones(5, int), MANY[:5].astype(">f4")),
}
every_layout = pytest.mark.parametrize(("a", "b"), PAIRS.values(), ids=PAIRS)


@pointwise
def _compared(system: System, a: float, b: float) -> tuple[float, bool]:
    return a - b, a < b


@every_layout
@pytest.mark.parametrize("workers", [1, 3])
def test_a_solver_broadcasts_as_numpy_does(ethanol_heptane, a, b, workers):
    with lfas.set_workers(workers):
        difference, less = _compared(ethanol_heptane.system, a, b)
    np.testing.assert_array_equal(difference, np.subtract(a, b, dtype=float), strict=True)
    np.testing.assert_array_equal(less, a < b, strict=True)


def _segments_per_hole(state):
    return sum(c.n * c.r for c in state.components) / (1 - state.eta)


@every_layout
@pytest.mark.parametrize("workers", [1, 3])
def test_a_kernel_broadcasts_as_numpy_does(ethanol_heptane, a, b, workers):
    mix = ethanol_heptane
    with lfas.set_workers(workers):
        (found,) = mix.system.evaluate(_segments_per_hole, 300.0, 1e5, a, b)
    expected = (a * mix.r1 + (1 - a) * mix.r2) * (1 + np.exp(b, dtype=float))
    np.testing.assert_allclose(found, expected, rtol=1e-13, strict=True)
