"""Minimising a trial phase's tangent-plane distance (TPD), as in Michelsen's stability test."""

from math import exp, isnan
from typing import NamedTuple

from lfas.kernels.language import Vector, compiled, largest, load, total, zeros
from lfas.kernels.system import FIXED_T_P, System
from lfas.numerics.composition import (
    Composition,
    composition,
    largest_present,
    log_ratios,
    normalized,
    spread,
)
from lfas.numerics.linear_algebra import times
from lfas.numerics.phases import Phase
from lfas.properties.curvature import density_step, invert_hessian, step_share, valley
from lfas.properties.density import LIQUID, STABLE, phase_at
from lfas.properties.gibbs import Gibbs, gibbs_at, tangent_plane_distance
from lfas.properties.pseudocritical import pseudocritical

LONGEST_STRIDE = 0.2  # in x, and in the u that follows it
_DILUTE = 30.0  # −ln x of the other components in a nearly pure trial phase
_LAST_STEP = 1e-5  # in ln x and in u; the TPD is then right to about its square
_CLOSE_BY, _CONTRACTION = 0.4, 0.2  # a `distance`; the share of it that may be left after a step
_ROUNDING, _WORST_ROUNDING = 1e-12, 1e-9  # of the TPD


class Trial(NamedTuple):
    """A trial phase, and its TPD in units of nRT."""

    tpd: float
    phase: Phase


class Contact(NamedTuple):
    """A phase that is known to touch the plane."""

    u: float
    x: Vector
    ln_x: Vector


class Tangent(NamedTuple):
    """The plane that trial phases are held against, and two phases on it, which may be one."""

    p: float
    t: float
    plane: Vector
    first: Contact
    last: Contact


@compiled
def tangent_to(p: float, t: float, G: Gibbs) -> Tangent:
    contact = Contact(G.u, G.x, G.ln_x)
    return Tangent(p, t, G.plane, contact, contact)


@compiled
def _leads_to(known: Contact, G: Gibbs, there: Composition, u: float) -> bool:
    """Whether a whole Newton step from close by all but lands on a known phase."""
    now = max(abs(G.u - known.u), 4 * largest(abs(G.x - known.x)))
    then = max(abs(u - known.u), largest_present(abs(there.ln_x - known.ln_x), known.ln_x))
    return now < _CLOSE_BY and then < _CONTRACTION * now


@compiled
def minimize_tpd(system: System, tangent: Tangent, start: Phase) -> Trial:
    """Go downhill in u and ln x to the nearest minimum of the distance from the plane.

    Newton's method with the curvatures taken as positive, and with steps halved until they gain.
    It must not leap over a minimum, so it keeps to the valley of density roots in short strides.
    It ends early where it is plainly bound for a phase of the plane itself: the trivial solution.
    """
    T, P, plane = exp(tangent.t), exp(tangent.p), tangent.plane
    inverse = zeros(system.count * system.count)
    G = gibbs_at(system, T, P, composition(start.s), start.u, FIXED_T_P)
    tpd = tangent_plane_distance(plane, G)
    for _ in range(0 if isnan(tpd) else 200):
        roots = valley(G)
        convex = invert_hessian(G, roots.coupling, inverse) and G.g_uu > 0
        gradient = G.plane - plane - G.g_u * roots.coupling
        change = times(inverse, 0, total(G.x * gradient) - gradient)
        change, offset = change - total(G.x * change), roots.offset
        last = spread(change) < _LAST_STEP and abs(offset) < _LAST_STEP
        share = step_share(G.x, change, LONGEST_STRIDE * min(1.0, roots.rise / spread(G.mu_u)))
        change, whole = change * share, convex and share == 1 and tpd > -_ROUNDING
        for _ in range(30):
            there = normalized(G.ln_x + change)
            u = G.u + density_step(offset - total(roots.coupling * (there.x - G.x)))
            if last:
                return Trial(tpd, Phase(u, log_ratios(there.ln_x)))
            for index in range(2 if whole else 0):
                known = tangent.last if index else tangent.first
                if _leads_to(known, G, there, u):
                    return Trial(0.0, Phase(known.u, log_ratios(known.ln_x)))
            G_there = gibbs_at(system, T, P, there, u, FIXED_T_P)
            tpd_there = tangent_plane_distance(plane, G_there)
            if tpd_there <= tpd + _ROUNDING * (1 + abs(tpd)):
                break
            change, offset, whole = change / 2, offset / 2, False
        if not tpd_there <= tpd + _WORST_ROUNDING:
            break
        G, tpd = G_there, tpd_there
    return Trial(tpd, G.phase)


@compiled
def ideal_gas_trial(system: System, tangent: Tangent) -> Trial:
    """The ideal gas of least TPD, whose mole fractions are as the plane's fugacities."""
    gas, p = normalized(tangent.plane), tangent.p
    u = pseudocritical(system, gas.x).ideal_gas_offset + p - tangent.t
    return Trial(p + total(gas.x * (gas.ln_x - tangent.plane)), Phase(u, log_ratios(gas.ln_x)))


@compiled
def vapor_trial(system: System, tangent: Tangent) -> Trial:
    """Minimise from that ideal gas, thinned if it would be as dense as a liquid."""
    near = pseudocritical(system, normalized(tangent.plane).x)
    u = min(near.ideal_gas_offset + tangent.p - tangent.t, near.u - 1)
    return minimize_tpd(system, tangent, Phase(u, log_ratios(tangent.plane)))


@compiled
def liquid_trial(system: System, tangent: Tangent, component: int) -> Trial:
    """Minimise from a nearly pure component, as a liquid if it has one."""
    p, t, work = tangent.p, tangent.t, zeros(system.count)
    work[component] = 1.0
    pure = load(work, 0, system.count)
    near, s = pseudocritical(system, pure), log_ratios(_DILUTE * pure)
    start = Phase(near.liquid(t), s)
    if not (t < near.warm and p < near.p):
        start = phase_at(system, p, t, s, LIQUID)
    if isnan(start.u):
        start = phase_at(system, p, t, s, STABLE)
    return minimize_tpd(system, tangent, start)
