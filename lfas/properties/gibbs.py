"""The Gibbs energy and its derivatives, as compiled solvers see them.

Solvers work in variables without bounds: u = ln[η/(1 − η)], s = ln(x1/x2), p = ln P, t = ln T.
g is G/nRT without the ideal mixing term.
"""

from math import exp, log, log1p, sqrt
from typing import NamedTuple

from lfas.kernels.language import Array, call_kernel, zeros
from lfas.kernels.system import CUBIC_KERNEL, GIBBS_KERNEL, ISOTHERM_KERNEL, System

PURE = 600.0  # the s that stands for x1 = 1


def logistic(s: float) -> float:
    return 1 / (1 + exp(min(-s, 700.0)))


def log_logistic(s: float) -> float:
    return min(s, 0.0) - log1p(exp(-abs(s)))


def logit(x: float) -> float:
    if x <= 0 or x >= 1:
        return PURE if x >= 1 else -PURE
    return min(max(log(x / (1 - x)), -PURE), PURE)


def mole_fraction(s: float) -> float:
    """x1 as users get it: exactly 0 in every phase of a mixture without component 1."""
    return 0.0 if s < -0.75 * PURE else logistic(s)


def fraction_difference(s: float, other: float) -> float:
    """x1 − x1(other), without losing the digits of two fractions near 1."""
    if s + other > 0:
        return logistic(-other) - logistic(-s)
    return logistic(s) - logistic(other)


class Phase(NamedTuple):
    """Density and composition."""

    u: float
    s: float


class Isotherm(NamedTuple):
    """The few derivatives of g that a density root needs."""

    g_u: float
    g_uu: float
    g_p: float
    g_up: float


class Gibbs(NamedTuple):
    """A phase's mole fractions, and g with its derivatives."""

    x1: float
    x2: float
    g: float
    g_u: float
    g_x: float
    g_p: float
    g_t: float
    g_uu: float
    g_ux: float
    g_up: float
    g_ut: float
    g_xx: float
    g_xp: float
    g_xt: float

    @property
    def dx_ds(self) -> float:
        return self.x1 * self.x2

    @property
    def mixing_stiffness(self) -> float:
        """∂(μ1 − μ2)/RT by s at fixed density; 1 in an ideal mixture."""
        return 1 + self.dx_ds * self.g_xx

    @property
    def curvature(self) -> float:
        """The same where the density follows. A phase is unstable where it is negative."""
        return self.mixing_stiffness - self.dx_ds * self.g_ux * self.g_ux / self.g_uu

    @property
    def stiffness(self) -> float:
        """The lower eigenvalue of G's Hessian in u and x, with x scaled to suit the ends."""
        uu, xx = self.g_uu, self.mixing_stiffness
        return (uu + xx) / 2 - sqrt((uu - xx) * (uu - xx) / 4 + self.dx_ds * self.g_ux * self.g_ux)

    @property
    def locally_stable(self) -> bool:
        """Allowing for a gap that is too shallow to resolve, right beside a critical point."""
        return self.stiffness > -1e-4


class Cubic(NamedTuple):
    """The third derivatives of g."""

    g_uuu: float
    g_uux: float
    g_uxx: float
    g_xxx: float


def _run(system: System, kernel: int, out: Array, T: float, P: float, x: float, u: float) -> None:
    memory, variables = system.memory, zeros(4)
    variables[0], variables[1], variables[2], variables[3] = u, T, P, x
    call_kernel(memory[kernel], variables, memory, int(memory[kernel + 1]), out)


def isotherm(system: System, T: float, P: float, x: float, u: float) -> Isotherm:
    d = zeros(4)
    _run(system, ISOTHERM_KERNEL, d, T, P, x, u)
    return Isotherm(d[0], d[1], d[2], d[3])


def gibbs(system: System, p: float, t: float, phase: Phase) -> Gibbs:
    d, x1, x2 = zeros(19), logistic(phase.s), logistic(-phase.s)
    _run(system, GIBBS_KERNEL, d, exp(t), exp(p), x1, phase.u)
    g_x, g_ux, g_xp, g_xt = d[7] - d[8], d[9] - d[10], d[11] - d[12], d[13] - d[14]
    g_xx = d[15] - d[16] - d[17] + d[18]
    return Gibbs(x1, x2, d[0], d[1], g_x, d[2], d[3], d[4], g_ux, d[5], d[6], g_xx, g_xp, g_xt)


def cubic(system: System, p: float, t: float, phase: Phase) -> Cubic:
    d = zeros(4)
    _run(system, CUBIC_KERNEL, d, exp(t), exp(p), logistic(phase.s), phase.u)
    return Cubic(d[0], d[1], d[2], d[3])


class Plane(NamedTuple):
    """Chemical potentials over RT, which span a tangent to G(x)."""

    mu1: float
    mu2: float


def tangent_plane(G: Gibbs, s: float) -> Plane:
    log_x1 = log_logistic(s)
    return Plane(G.g + G.x2 * G.g_x + log_x1, G.g - G.x1 * G.g_x + log_logistic(-s))


def tangent_plane_distance(plane: Plane, G: Gibbs, s: float) -> float:
    """How far a phase's G/nRT lies above the plane."""
    return G.g + G.x1 * (log_logistic(s) - plane.mu1) + G.x2 * (log_logistic(-s) - plane.mu2)
