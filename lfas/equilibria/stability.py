"""The tangent-plane test: a state is stable if no phase lies below its tangent to G(x)."""

from math import isnan, log1p, nan
from typing import NamedTuple

from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.newton import Phases
from lfas.properties.density import LIQUID, STABLE, on_true_branch, phase_at
from lfas.properties.gibbs import (
    Gibbs,
    Phase,
    Plane,
    fraction_difference,
    gibbs,
    logistic,
    logit,
    tangent_plane,
    tangent_plane_distance,
)
from lfas.properties.pseudocritical import pseudocritical

TOLERANCE = 1e-10  # in G/nRT: a phase less far below the plane counts as on it
_DILUTE, _BESIDE = 30.0, 0.6  # in s
_SCAN_LIMIT, _SCAN_STEPS = 12.0, 40  # from −12 to 12 in s, in steps of _BESIDE
_LONGEST_STRIDE = 0.2  # in x, and in the u that follows it


class Trial(NamedTuple):
    """A phase, and its height above a plane."""

    height: float
    phase: Phase


def _stride(s: float, ds: float, longest: float) -> float:
    """Shorten a step in s so that x changes by no more than `longest`."""
    reach = logistic(s) + (longest if ds > 0 else -longest)
    if not 0 < reach < 1:
        return min(max(ds, -700.0), 700.0)
    return min(ds, logit(reach) - s) if ds > 0 else max(ds, logit(reach) - s)


def descend(system: System, p: float, t: float, plane: Plane, start: Phase) -> Trial:
    """Go downhill in u and s to the nearest minimum of the height above the plane.

    Newton's method with the curvatures taken as positive, and with steps halved until they gain.
    It must not leap over a minimum, so it keeps to the valley of density roots in short strides.
    """
    here, G = start, gibbs(system, p, t, start)
    height = tangent_plane_distance(plane, G, here.s)
    for _ in range(0 if isnan(height) else 200):
        rise = max(abs(G.g_u + G.g_uu), 2 * G.g_u, -G.g_u, 1e-9)
        # Far from the valley, the composition must not anticipate where the density will go.
        coupling = G.g_ux / rise if abs(G.g_u) < 0.1 * rise else 0.0
        curvature = max(abs(G.mixing_stiffness - G.dx_ds * G.g_ux * coupling), 1e-9)
        tilt = G.g_x + here.s - (plane.mu1 - plane.mu2) - G.g_u * coupling
        longest = min(_LONGEST_STRIDE, _LONGEST_STRIDE * rise / abs(G.g_ux))
        ds, pull = _stride(here.s, -tilt / curvature, longest), G.g_u
        last = abs(ds) < 1e-5 and abs(pull / rise) < 1e-5
        for _ in range(30):
            du = -pull / rise - coupling * fraction_difference(here.s + ds, here.s)
            there = Phase(here.u + (log1p(du) if du > 0 else max(du, -1.0)), here.s + ds)
            if last:
                return Trial(height, there)
            G_there = gibbs(system, p, t, there)
            height_there = tangent_plane_distance(plane, G_there, there.s)
            if height_there <= height + 1e-12 * (1 + abs(height)):
                break
            ds, pull = ds / 2, pull / 2
        if not height_there <= height + 1e-9:
            break
        here, G, height = there, G_there, height_there
    return Trial(height, here)


def vapor_trial(system: System, p: float, t: float, plane: Plane) -> Trial:
    """Descend from the ideal gas that the plane implies."""
    s = plane.mu1 - plane.mu2
    near = pseudocritical(system, logistic(s))
    return descend(system, p, t, plane, Phase(min(near.ideal_gas_offset + p - t, near.u - 1), s))


def liquid_trial(system: System, p: float, t: float, plane: Plane, end: int) -> Trial:
    """Descend from nearly pure component 2 (end 0) or 1 (end 1), as a liquid if it has one."""
    start = phase_at(system, p, t, _DILUTE if end else -_DILUTE, LIQUID)
    if isnan(start.u):
        start = phase_at(system, p, t, start.s, STABLE)
    return descend(system, p, t, plane, start)


def _lower(
    system: System, p: float, t: float, best: Trial, trial: Trial, liquids_only: bool
) -> Trial:
    """The trial if it is lower and a phase that counts, and else the best so far."""
    if not trial.height < best.height:
        return best
    counts = not liquids_only or _is_dense(system, trial.phase)
    return trial if counts and on_true_branch(system, p, t, trial.phase) else best


def _is_dense(system: System, phase: Phase) -> bool:
    return phase.u > pseudocritical(system, logistic(phase.s)).u


def _is_soft(G: Gibbs, phase: Phase) -> bool:
    """Whether a phase is nearly critical. In a dense one, g_uu is small by its scale alone."""
    holes = logistic(-phase.u)
    return G.curvature < 0.05 or G.g_uu < min(0.5, 5 * holes * holes)


def _scan_between(
    system: System, p: float, t: float, plane: Plane, ends: tuple[Phase, Phase], best: Trial
) -> Trial:
    """Descend from liquids all along the stretch that the descents from the ends did not cover."""
    low = max(ends[0].s, -_SCAN_LIMIT) if _is_dense(system, ends[0]) else -_SCAN_LIMIT
    high = min(ends[1].s, _SCAN_LIMIT) if _is_dense(system, ends[1]) else _SCAN_LIMIT
    # From the lighter end, one descent mostly runs the whole way.
    way, s = (1.0, low) if ends[0].u < ends[1].u else (-1.0, high)
    for _ in range(_SCAN_STEPS):
        s += way * _BESIDE
        if not low < s < high:
            break
        trial = descend(system, p, t, plane, phase_at(system, p, t, s, LIQUID))
        if _is_dense(system, trial.phase):
            best = _lower(system, p, t, best, trial, True)
            s = way * max(way * s, way * trial.phase.s)
    return best


@pointwise
def lowest_trial_phase(system: System, state: Phases, liquids_only: bool) -> Phase:
    """Return the lowest phase found below the state's tangent plane, or NaN if there is none.

    Descents start from both pure liquids and from the ideal gas. Coming from the outside, each
    stops at the outermost minimum. If the two do not meet, a liquid may hide between them. Near a
    critical point the valleys are shallow, so more descents start beside each soft phase.
    """
    p, t, best = state.p, state.t, Trial(-TOLERANCE, Phase(nan, nan))
    G = gibbs(system, p, t, state.a)
    plane = tangent_plane(G, state.sa)
    left, right = liquid_trial(system, p, t, plane, 0), liquid_trial(system, p, t, plane, 1)
    best = _lower(system, p, t, _lower(system, p, t, best, left, liquids_only), right, liquids_only)
    best = _scan_between(system, p, t, plane, (left.phase, right.phase), best)
    if not liquids_only:
        best = _lower(system, p, t, best, vapor_trial(system, p, t, plane), False)
    for index in range(state.number):
        phase = state.a if index == 0 else state.b if index == 1 else state.c
        G = G if index == 0 else gibbs(system, p, t, phase)
        for start in range(3 if _is_soft(G, phase) else 0):
            side = LIQUID if liquids_only or start == 1 else STABLE
            beside = phase_at(system, p, t, phase.s + (start - 1) * _BESIDE, side)
            best = _lower(system, p, t, best, descend(system, p, t, plane, beside), liquids_only)
    return best.phase


def are_minima(system: System, state: Phases) -> bool:
    p, t = state.p, state.t
    return (
        gibbs(system, p, t, state.a).locally_stable
        and (state.number < 2 or gibbs(system, p, t, state.b).locally_stable)
        and (state.number < 3 or gibbs(system, p, t, state.c).locally_stable)
    )


@pointwise
def is_stable(system: System, state: Phases, liquids_only: bool) -> bool:
    """Whether each phase is a minimum, and no other phase lies lower."""
    return are_minima(system, state) and isnan(lowest_trial_phase(system, state, liquids_only).u)
