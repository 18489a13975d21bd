"""G(x) by exhaustive search, to judge the flash. It uses the model's function and no solver."""

import numpy as np
from scipy.spatial import ConvexHull
from scipy.special import expit, xlogy

from lfas.kernels.kernel import Floats
from lfas.kernels.system import System

TOLERANCE = 1e-8  # in G/nRT
_TAIL = expit(np.linspace(-36, -3.2, 50))
_COMPOSITIONS = np.concatenate([[0, 1], _TAIL, 1 - _TAIL, np.linspace(0.04, 0.96, 116)])
_AROUND = np.outer([-1, 1], [1e-3, 3e-3, 1e-2, 3e-2, 0.1]).ravel()
# In ln[η/(1 − η)], and finest where a critical density can lie.
_DENSITIES = np.concatenate(
    [np.arange(-26, -3, 1.0), np.arange(-3, 0, 0.05), np.arange(0, 2, 0.2), np.arange(2, 12, 1.0)]
)
# For a liquid and a vapour so alike that both lie within one step of that grid.
_FINE_DENSITIES = np.union1d(_DENSITIES, np.arange(-2.999, 0, 0.001))


def density_minima(
    system: System, T: float, P: float, grid: Floats, densities: Floats = _DENSITIES
) -> tuple[Floats, Floats]:
    """Return x and u of every minimum of G over density; the grid's last axis has the points."""

    def slope(x: Floats, u: Floats) -> Floats:
        return system.derivatives(["u"], T, P, x, u)[0]

    slopes = slope(grid[..., None], densities)
    row, column = np.nonzero((slopes[:, :-1] < 0) & (slopes[:, 1:] >= 0))
    x, ends = grid[..., row], np.array([densities[column], densities[column + 1]])
    values = np.array([slopes[row, column], slopes[row, column + 1]])
    for round_ in range(14):  # halve the bracket, then interpolate in it
        share = 0.5 if round_ < 10 else values[0] / (values[0] - values[1])
        u = ends[0] + share * (ends[1] - ends[0])
        value = slope(x, u)
        side = (value >= 0).astype(int), np.arange(len(u))
        ends[side], values[side] = u, value
    return x, u


class BruteForce:
    """Every density minimum on a grid of compositions, which is densest around `near`."""

    def __init__(
        self, system: System, T: float, P: float, near: Floats, fine: bool = False
    ) -> None:
        close = near[:, None] + _AROUND * (near * (1 - near))[:, None]
        grid = np.unique(np.concatenate([_COMPOSITIONS, near, close.ravel()]))

        x, u = density_minima(system, T, P, grid, _FINE_DENSITIES if fine else _DENSITIES)
        g, self._g_x, g_p = system.derivatives(["", "x", "p"], T, P, x, u)
        self.x, self.G = x, g + xlogy(x, x) + xlogy(1 - x, 1 - x)
        self.volume = g_p * system.gas_constant * T / P
        corners = np.column_stack([[*x, 0.5], [*self.G, self.G.max() + 1]])
        facets = ConvexHull(corners).equations
        self._facets = facets[facets[:, 1] < -1e-9]

    def hull(self, z: float) -> float:
        """The lowest G that any mixture of the grid's phases has at this overall composition."""
        across, up, offset = self._facets.T
        return np.max(-(across * z + offset) / up)

    def fault(self, z: float, x: Floats, fraction: Floats, volume: Floats) -> str | None:
        """Say what is wrong with one or two phases as the stable state of the feed z."""
        if abs(fraction.sum() - 1) > 1e-9 or abs(fraction @ x - z) > 1e-8 or fraction.min() < 0:
            return "the amounts do not add up"
        mismatch = np.where(self.x == x[:, None], np.abs(self.volume / volume[:, None] - 1), np.inf)
        if mismatch.min(axis=1).max() > 1e-4:
            return "a phase is not at a density minimum"
        phases = mismatch.argmin(axis=1)
        if fraction @ self.G[phases] > self.hull(fraction @ x) + TOLERANCE:
            return "G lies above the convex hull"
        if len(x) == 2 and phases[0] == phases[1]:
            return "the two phases are the same"
        # G hardly feels a trace of a missed phase, but the tangent does.
        for phase in phases:
            x_p = self.x[phase]
            if not 1e-300 < x_p < 1 - 1e-15:
                continue
            dx = self.x - x_p
            tangent = self.G[phase] + (self._g_x[phase] + np.log(x_p / (1 - x_p))) * dx
            rounding = 1e-15 / (1 - x_p) * np.abs(dx)  # of a mole fraction near 1
            if np.any(tangent - TOLERANCE - rounding > self.G):
                return "a phase lies below the tangent"
        return None
