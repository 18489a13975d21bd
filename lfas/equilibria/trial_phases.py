"""Minimising a trial phase's tangent-plane distance (TPD), as in Michelsen's stability test."""

from math import exp, isnan
from typing import NamedTuple

from lfas.kernels.language import Vector, compiled, load, total, zeros
from lfas.kernels.system import System
from lfas.numerics.composition import log_ratios, normalized, spread
from lfas.numerics.linear_algebra import times
from lfas.numerics.phases import Phase
from lfas.properties.curvature import density_step, invert_hessian, step_share, valley
from lfas.properties.density import LIQUID, STABLE, phase_at
from lfas.properties.gibbs import gibbs, gibbs_at, tangent_plane_distance
from lfas.properties.pseudocritical import pseudocritical

LONGEST_STRIDE = 0.2  # in x, and in the u that follows it
_DILUTE = 30.0  # −ln x of the other components in a nearly pure trial phase
_LAST_STEP = 1e-5  # in ln x and in u; the TPD is then right to about its square
_ROUNDING, _WORST_ROUNDING = 1e-12, 1e-9  # of the TPD


class Trial(NamedTuple):
    """A trial phase, and its TPD in units of nRT."""

    tpd: float
    phase: Phase


@compiled
def minimize_tpd(system: System, p: float, t: float, plane: Vector, start: Phase) -> Trial:
    """Go downhill in u and ln x to the nearest minimum of the distance from the plane.

    Newton's method with the curvatures taken as positive, and with steps halved until they gain.
    It must not leap over a minimum, so it keeps to the valley of density roots in short strides.
    """
    T, P, inverse = exp(t), exp(p), zeros(system.count * system.count)
    G = gibbs(system, p, t, start)
    tpd = tangent_plane_distance(plane, G)
    for _ in range(0 if isnan(tpd) else 200):
        roots = valley(G)
        invert_hessian(G, roots.coupling, 0.0, inverse)
        gradient = G.plane - plane - G.g_u * roots.coupling
        change = times(inverse, 0, total(G.x * gradient) - gradient)
        change, offset = change - total(G.x * change), roots.offset
        longest = LONGEST_STRIDE * min(1.0, roots.rise / spread(G.mu_u))
        last = spread(change) < _LAST_STEP and abs(offset) < _LAST_STEP
        change = change * step_share(G.x, change, longest)
        for _ in range(30):
            there = normalized(G.ln_x + change)
            u = G.u + density_step(offset - total(roots.coupling * (there.x - G.x)))
            if last:
                return Trial(tpd, Phase(u, log_ratios(there.ln_x)))
            G_there = gibbs_at(system, T, P, there, u)
            tpd_there = tangent_plane_distance(plane, G_there)
            if tpd_there <= tpd + _ROUNDING * (1 + abs(tpd)):
                break
            change, offset = change / 2, offset / 2
        if not tpd_there <= tpd + _WORST_ROUNDING:
            break
        G, tpd = G_there, tpd_there
    return Trial(tpd, G.phase)


@compiled
def ideal_gas_trial(system: System, p: float, t: float, plane: Vector) -> Trial:
    """The ideal gas of least TPD, whose mole fractions are as the plane's fugacities."""
    gas = normalized(plane)
    u = pseudocritical(system, gas.x).ideal_gas_offset + p - t
    return Trial(p + total(gas.x * (gas.ln_x - plane)), Phase(u, log_ratios(gas.ln_x)))


@compiled
def vapor_trial(system: System, p: float, t: float, plane: Vector) -> Trial:
    """Minimise from that ideal gas, thinned if it would be as dense as a liquid."""
    near = pseudocritical(system, normalized(plane).x)
    start = Phase(min(near.ideal_gas_offset + p - t, near.u - 1), log_ratios(plane))
    return minimize_tpd(system, p, t, plane, start)


@compiled
def liquid_trial(system: System, p: float, t: float, plane: Vector, component: int) -> Trial:
    """Minimise from a nearly pure component, as a liquid if it has one."""
    ln_amounts = zeros(system.count)
    ln_amounts[component] = _DILUTE
    start = phase_at(system, p, t, log_ratios(load(ln_amounts, 0, system.count)), LIQUID)
    if isnan(start.u):
        start = phase_at(system, p, t, start.s, STABLE)
    return minimize_tpd(system, p, t, plane, start)
