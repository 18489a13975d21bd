"""The conditions for a critical point of two components.

G is flat to third order along the eigenvector of its Hessian's lowest eigenvalue.
"""

from math import hypot, sqrt
from typing import NamedTuple

from lfas.kernels.language import Array, compiled
from lfas.kernels.system import FIXED_T_P, System
from lfas.numerics.newton import Problem, row_width
from lfas.numerics.phases import LN_P, LN_T, S_A, U_A, Phase
from lfas.properties.gibbs import Gibbs, cubic, gibbs

_DIFFERENCE = 1e-6


class Hessian(NamedTuple):
    """G's second derivatives in u and x1, with x1 scaled to suit the pure ends."""

    dx_ds: float
    uu: float
    ux: float
    xx: float  # ∂(μ1 − μ2)/RT by s at fixed density; 1 in an ideal mixture

    @property
    def curvature(self) -> float:
        """`xx` where the density follows. A phase is unstable where it is negative."""
        return self.xx - self.ux * self.ux / self.uu

    @property
    def lowest_eigenvalue(self) -> float:
        half = (self.uu - self.xx) / 2
        return (self.uu + self.xx) / 2 - sqrt(half * half + self.ux * self.ux)


@compiled
def hessian(G: Gibbs) -> Hessian:
    dx_ds, g_xx = G.x[0] * G.x[1], G.mu_n[0] - G.mu_n[1] - G.mu_n[2] + G.mu_n[3]
    return Hessian(dx_ds, G.g_uu, (G.mu_u[0] - G.mu_u[1]) * sqrt(dx_ds), 1 + dx_ds * g_xx)


class Mode(NamedTuple):
    """An eigenvalue of the Hessian, and its eigenvector."""

    eigenvalue: float
    du: float
    ds: float


@compiled
def lowest_mode(H: Hessian) -> Mode:
    """The direction in which a phase yields most easily."""
    lowest = H.lowest_eigenvalue
    du, dx = (H.xx - lowest, -H.ux) if H.uu < H.xx else (-H.ux, H.uu - lowest)
    norm = hypot(du, dx)
    return Mode(lowest, du / norm, dx / norm / sqrt(H.dx_ds))


@compiled
def _conditions(
    system: System, z: Array, frozen: bool, along: Mode
) -> tuple[float, float, float, Mode]:
    """Return G's first three derivatives along the lowest mode, signed like `along`."""
    phase = Phase(z[U_A], z[S_A])
    C = cubic(system, z[LN_P], z[LN_T], phase, frozen)
    if frozen:
        return C.g_u, C.g_uu, C.g_uuu, along
    G = gibbs(system, z[LN_P], z[LN_T], phase, FIXED_T_P)
    mode = lowest_mode(hessian(G))
    du, dx = mode.du, mode.ds * G.x[0] * G.x[1]
    third = du * du * (C.g_uuu * du + 3 * C.g_uux * dx) + dx * dx * (
        3 * C.g_uxx * du + C.g_xxx * dx
    )
    third += (G.x[0] - G.x[1]) * dx * mode.ds * mode.ds  # of the ideal mixing term
    reversed_ = du * along.du + dx * along.ds < 0
    return G.g_u, mode.eigenvalue, -third if reversed_ else third, mode


@compiled
def _fill(system: System, z: Array, frozen: bool, matrix: Array) -> None:
    # The conditions are exact. Their Jacobian only steers, so differences spare a fourth order.
    width = row_width(system.count)
    first, second, third, mode = _conditions(system, z, frozen, Mode(0.0, 0.0, 0.0))
    matrix[width - 1], matrix[2 * width - 1], matrix[3 * width - 1] = first, second, third
    for k in range(3 if frozen else 4):
        kept = z[k]
        z[k] = kept + _DIFFERENCE
        first_up, second_up, third_up, _ = _conditions(system, z, frozen, mode)
        z[k] = kept
        matrix[k] = (first_up - first) / _DIFFERENCE
        matrix[width + k] = (second_up - second) / _DIFFERENCE
        matrix[2 * width + k] = (third_up - third) / _DIFFERENCE


@compiled
def critical_equations(system: System, z: Array, problem: Problem, matrix: Array) -> None:
    _fill(system, z, False, matrix)


@compiled
def pseudocritical_equations(system: System, z: Array, problem: Problem, matrix: Array) -> None:
    """The same for a fluid whose composition is frozen; for a pure fluid there is no difference."""
    _fill(system, z, True, matrix)
