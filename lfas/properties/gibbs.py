"""The Gibbs energy and its derivatives, as compiled solvers see them.

g is G/nRT and μ a chemical potential over RT, both without the ideal mixing term. Subscripts are
derivatives by the variables of `numerics.phases`, with all others fixed, the density among them.
"""

from math import exp, nan
from typing import NamedTuple

from lfas.kernels.language import Array, Vector, call_kernel, compiled, load, store, total, zeros
from lfas.kernels.system import (
    CUBIC_KERNEL,
    EVERYTHING,
    FIXED_T,
    GIBBS_KERNEL,
    ISOTHERM_KERNEL,
    System,
    outputs_for,
)
from lfas.numerics.composition import Composition, composition, log_ratios
from lfas.numerics.phases import LN_T, Phase


class Isotherm(NamedTuple):
    """The few derivatives of g that a density root needs."""

    g_u: float
    g_uu: float
    g_p: float
    g_up: float


class Gibbs(NamedTuple):
    """A phase, and its g and μ with their derivatives."""

    u: float
    x: Vector
    ln_x: Vector
    g: float
    g_u: float
    g_p: float
    g_t: float
    g_uu: float
    g_up: float
    g_ut: float
    mu: Vector
    mu_u: Vector
    mu_p: Vector
    mu_t: Vector
    mu_n: Vector  # n ∂μᵢ/∂nⱼ, row by row

    @property
    def phase(self) -> Phase:
        return Phase(self.u, log_ratios(self.ln_x))

    @property
    def plane(self) -> Vector:
        """The whole chemical potentials over RT, which span the tangent plane to G(x)."""
        return self.mu + self.ln_x

    @property
    def u_coupling(self) -> Vector:
        """n ∂g_u/∂nᵢ."""
        return self.mu_u - self.g_u

    @property
    def partial_volumes(self) -> Vector:
        """PV̄ᵢ/RT, at a density root."""
        return self.mu_p - self.u_coupling * (self.g_up / self.g_uu)

    @property
    def partial_heats(self) -> Vector:
        """−H̄ᵢ/RT, from the ideal gas, at a density root."""
        return self.mu_t - self.u_coupling * (self.g_ut / self.g_uu)


class Cubic(NamedTuple):
    """For two components, g's derivatives by u, and its third ones."""

    g_u: float
    g_uu: float
    g_uuu: float
    g_uux: float
    g_uxx: float
    g_xxx: float


class Point(NamedTuple):
    T: float
    P: float
    x: Vector
    u: float


@compiled
def _run(system: System, kernel: int, at: Point, out: Array, wanted: int) -> None:
    memory, variables = system.memory, zeros(3 + system.count)
    variables[0], variables[1], variables[2] = at.u, at.T, at.P
    store(variables, 3, at.x)
    call_kernel(memory[kernel], variables, memory, int(memory[kernel + 1]), out, wanted)


@compiled
def isotherm(system: System, T: float, P: float, x: Vector, u: float) -> Isotherm:
    d = zeros(4)
    _run(system, ISOTHERM_KERNEL, Point(T, P, x, u), d, 4)
    return Isotherm(d[0], d[1], d[2], d[3])


@compiled
def gibbs_at(
    system: System, T: float, P: float, at: Composition, u: float, depth: int = EVERYTHING
) -> Gibbs:
    """Derivatives beyond the `depth` are NaN. Those by p and t are half of the work."""
    n = system.count
    by_p = 3 + 2 * n + n * n
    by_t = by_p + 2 + n
    d = zeros(by_t + 2 + n)
    store(d, 0, nan + load(d, 0, by_t + 2 + n))
    _run(system, GIBBS_KERNEL, Point(T, P, at.x, u), d, outputs_for(depth, n))
    return Gibbs(
        u=u,
        x=at.x,
        ln_x=at.ln_x,
        g=d[0],
        g_u=d[1],
        g_uu=d[2],
        mu=load(d, 3, n),
        mu_u=load(d, 3 + n, n),
        mu_n=load(d, 3 + 2 * n, n * n),
        g_p=d[by_p],
        g_up=d[by_p + 1],
        mu_p=load(d, by_p + 2, n),
        g_t=d[by_t],
        g_ut=d[by_t + 1],
        mu_t=load(d, by_t + 2, n),
    )


@compiled
def gibbs(system: System, p: float, t: float, phase: Phase, depth: int = EVERYTHING) -> Gibbs:
    return gibbs_at(system, exp(t), exp(p), composition(phase.s), phase.u, depth)


@compiled
def depth_for(specified: int) -> int:
    return FIXED_T if specified == LN_T else EVERYTHING


@compiled
def cubic(system: System, p: float, t: float, phase: Phase, frozen: bool) -> Cubic:
    """If the composition is `frozen`, the derivatives by x are left at 0."""
    d, at = zeros(6), Point(exp(t), exp(p), composition(phase.s).x, phase.u)
    _run(system, CUBIC_KERNEL, at, d, 3 if frozen else 6)
    return Cubic(d[0], d[1], d[2], d[3], d[4], d[5])


@compiled
def tangent_plane_distance(plane: Vector, G: Gibbs) -> float:
    """The TPD: how far a phase's G/nRT lies above the plane of these chemical potentials."""
    return G.g + total(G.x * (G.ln_x - plane))
