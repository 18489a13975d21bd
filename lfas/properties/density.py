"""Density roots: the minima of g over u at given T, P and composition."""

from math import exp, isnan, log, nan

from lfas.kernels.language import Fractions, Ratios, Vector, compiled
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import GAS_CONSTANT, VALUE, System
from lfas.numerics.composition import Composition, composition
from lfas.numerics.phases import Phase
from lfas.properties.branches import LIQUID, VAPOR, branch_root
from lfas.properties.gibbs import gibbs_at, isotherm
from lfas.properties.pseudocritical import Pseudocritical, pseudocritical

STABLE = 0  # a side, as LIQUID and VAPOR are
_THINNEST = 1e-80  # Pa; not far below, the derivatives of a vapour overflow
_SAME_ROOT, _SAME_BRANCH = 1e-6, 0.01  # in u


@compiled
def _root(
    system: System, T: float, P: float, x: Vector, side: int, near: Pseudocritical
) -> tuple[float, float]:
    start = (
        min(near.ideal_gas_offset + log(P / T), near.u) if side == VAPOR else near.liquid(log(T))
    )
    return branch_root(system, T, P, x, side, start)


@compiled
def _g(system: System, T: float, P: float, x: Vector, u: float) -> float:
    return gibbs_at(system, T, P, Composition(x, x), u, VALUE).g  # which has no use for ln x


@pointwise
def density_root(
    system: System, T: float, P: float, x: Fractions, side: int
) -> tuple[float, float]:
    """Return u and the molar volume of the LIQUID, the VAPOR or the more STABLE of the two.

    A lone root is a liquid if it is denser than the pseudocritical point, and else a vapour.
    """
    if side != LIQUID and P < _THINNEST:
        return nan, nan
    near = pseudocritical(system, x)
    u, Z = _root(system, T, P, x, VAPOR if side == VAPOR else LIQUID, near)
    if side == STABLE:
        thin, thin_Z = _root(system, T, P, x, VAPOR, near)
        if isnan(u) or (
            u - thin > _SAME_ROOT and _g(system, T, P, x, thin) < _g(system, T, P, x, u)
        ):
            u, Z = thin, thin_Z
    elif (u > near.u) != (side == LIQUID):
        return nan, nan
    return u, Z * system.memory[GAS_CONSTANT] * T / P


@compiled
def phase_at(system: System, p: float, t: float, s: Ratios, side: int) -> Phase:
    """The same root, in the solvers' variables."""
    return Phase(density_root(system, exp(t), exp(p), composition(s).x, side)[0], s)


@pointwise
def volume_of(system: System, p: float, t: float, phase: Phase) -> float:
    if isnan(phase.u):
        return nan
    T, P = exp(t), exp(p)
    Z = isotherm(system, T, P, composition(phase.s).x, phase.u).g_p
    return Z * system.memory[GAS_CONSTANT] * T / P


@compiled
def is_dense(system: System, phase: Phase) -> bool:
    return phase.u > pseudocritical(system, composition(phase.s).x).u


@compiled
def on_true_branch(system: System, p: float, t: float, phase: Phase) -> bool:
    """Whether a minimum is the liquid or the vapour, and not a model's artefact between them."""
    T, P, x = exp(t), exp(p), composition(phase.s).x
    near = pseudocritical(system, x)
    likely = LIQUID if phase.u > near.u else VAPOR
    return (
        abs(_root(system, T, P, x, likely, near)[0] - phase.u) < _SAME_BRANCH
        or abs(_root(system, T, P, x, -likely, near)[0] - phase.u) < _SAME_BRANCH
    )
