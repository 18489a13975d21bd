"""Where a fluid of fixed composition loses its mechanical stability."""

from math import inf, log, nan

from lfas.kernels.language import Fractions, Vector, compiled
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import GAS_CONSTANT, System
from lfas.properties.density import LIQUID
from lfas.properties.gibbs import isotherm
from lfas.properties.pseudocritical import pseudocritical


@compiled
def _pressure(system: System, T: float, x: Vector, u: float) -> float:
    """The pressure, negative if need be, at which u is a density root."""
    P = 1e5
    for _ in range(20):
        g = isotherm(system, T, P, x, u)
        P *= 1 - g.g_u / g.g_up
        if abs(g.g_u / g.g_up) < 1e-9:
            break
    return P


@compiled
def _is_stable(system: System, T: float, x: Vector, u: float) -> bool:
    g = isotherm(system, T, _pressure(system, T, x, u), x, u)
    return g.g_u + g.g_uu > 0


@pointwise
def spinodal(system: System, T: float, x: Fractions, side: int) -> tuple[float, float]:
    """Return P and the molar volume at the inner end of the liquid's or the vapour's branch."""
    near = pseudocritical(system, x)
    if not log(T) < near.t:
        return nan, nan
    outer, inner = near.liquid_u if side == LIQUID else -30.0, inf
    for _ in range(20):
        if not _is_stable(system, T, x, outer):
            outer += side
    for _ in range(1000):  # walk inward, since a model may have further loops beyond the first
        inner = max(outer - 0.05, near.u) if side == LIQUID else min(outer + 0.05, near.u)
        if not _is_stable(system, T, x, inner):
            break
        outer = inner
    if outer == inner:
        return nan, nan
    for _ in range(45):
        middle = (outer + inner) / 2
        outer, inner = (middle, inner) if _is_stable(system, T, x, middle) else (outer, middle)
    P = _pressure(system, T, x, outer)
    return P, isotherm(system, T, P, x, outer).g_p * system.memory[GAS_CONSTANT] * T / P
