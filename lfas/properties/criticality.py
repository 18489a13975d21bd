"""The conditions for a critical point: G is flat to third order along its softest direction."""

from math import hypot, sqrt
from typing import NamedTuple

from lfas.kernels.language import Array
from lfas.kernels.system import System
from lfas.numerics.newton import LN_P, LN_T, RESIDUAL, ROW, S_A, U_A
from lfas.properties.gibbs import Gibbs, Phase, cubic, gibbs


class Mode(NamedTuple):
    """The direction in which a phase yields most easily, and G's curvature along it."""

    stiffness: float
    du: float
    ds: float


def softest_mode(G: Gibbs) -> Mode:
    """The eigenvector that belongs to `G.stiffness`."""
    scale = sqrt(G.dx_ds)
    uu, ux, xx = G.g_uu, G.g_ux * scale, G.mixing_stiffness
    stiffness = G.stiffness
    du, dx = (xx - stiffness, -ux) if uu < xx else (-ux, uu - stiffness)
    norm = hypot(du, dx)
    return Mode(stiffness, du / norm, dx / norm / scale)


def _conditions(
    system: System, z: Array, frozen: bool, along: Mode
) -> tuple[float, float, float, Mode]:
    """Return G's first three derivatives along the softest mode, signed like `along`."""
    phase = Phase(z[U_A], z[S_A])
    G, C = gibbs(system, z[LN_P], z[LN_T], phase), cubic(system, z[LN_P], z[LN_T], phase)
    mode = Mode(G.g_uu, 1.0, 0.0) if frozen else softest_mode(G)
    du, dx = mode.du, mode.ds * G.dx_ds
    third = du * du * (C.g_uuu * du + 3 * C.g_uux * dx) + dx * dx * (
        3 * C.g_uxx * du + C.g_xxx * dx
    )
    third += (G.x1 - G.x2) * dx * mode.ds * mode.ds  # of the ideal mixing term
    reversed_ = du * along.du + dx * along.ds < 0
    return G.g_u, mode.stiffness, -third if reversed_ else third, mode


def _fill(system: System, z: Array, frozen: bool, matrix: Array) -> None:
    # The conditions are exact. Their Jacobian only steers, so differences spare a fourth order.
    first, second, third, mode = _conditions(system, z, frozen, Mode(0.0, 0.0, 0.0))
    matrix[RESIDUAL], matrix[ROW + RESIDUAL], matrix[2 * ROW + RESIDUAL] = first, second, third
    for k in range(3 if frozen else 4):
        kept, step = z[k], 1e-6
        z[k] = kept + step
        first_up, second_up, third_up, _ = _conditions(system, z, frozen, mode)
        z[k] = kept
        matrix[k] = (first_up - first) / step
        matrix[ROW + k] = (second_up - second) / step
        matrix[2 * ROW + k] = (third_up - third) / step


def critical_equations(system: System, z: Array, number: int, matrix: Array) -> None:
    _fill(system, z, False, matrix)


def pseudocritical_equations(system: System, z: Array, number: int, matrix: Array) -> None:
    """The same for a fluid whose composition is frozen; for a pure fluid there is no difference."""
    _fill(system, z, True, matrix)
