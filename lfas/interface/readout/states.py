"""From the solvers' phases to the quantities that users get, for one component or two."""

from math import exp, isnan, log, nan
from typing import Any, NamedTuple

import numpy as np

from lfas.equilibria.binary import critical_lines, points
from lfas.equilibria.binary.lle import two_liquids
from lfas.equilibria.binary.section import shared_section
from lfas.equilibria.flash import STATES, flash, liquid_split, phase_is_stable
from lfas.equilibria.saturation import saturation
from lfas.errors import InputError, NoSolutionWarning, warn
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import GAS_CONSTANT, System
from lfas.numerics.composition import PURE, mole_fractions
from lfas.numerics.phases import LN_P, LN_T, NO_VARIABLE, Phases
from lfas.properties.density import LIQUID, VAPOR, volume_of
from lfas.properties.gibbs import gibbs
from lfas.properties.spinodal import spinodal
from lfas.status import OK, REASONS, SUPERCRITICAL, unless_nan


class Readout(NamedTuple):
    """T, P, and each phase's x1 and molar volume."""

    T: float
    P: float
    xa: float
    xb: float
    xc: float
    va: float
    vb: float
    vc: float


@pointwise
def read(system: System, state: Phases, specified: int, given: float) -> Readout:
    """`given` is the T or P that was specified, which comes back without a rounding error."""
    p, t = state.p, state.t
    return Readout(
        given if specified == LN_T else exp(t),
        given if specified == LN_P else exp(p),
        mole_fractions(state.sa)[0],
        mole_fractions(state.sb)[0],
        mole_fractions(state.sc)[0],
        volume_of(system, p, t, state.a),
        volume_of(system, p, t, state.b),
        volume_of(system, p, t, state.c),
    )


@pointwise
def read_vapor_liquid(
    system: System, state: Phases, specified: int, given: float, x: float, side: int
) -> tuple[float, float, float, float, float, float, bool]:
    """The same for a bulk of composition x, or for an azeotrope if x is NaN."""
    at = read(system, state, specified, given)
    if state.number == 3:
        x = at.xc if isnan(x) else x
        liquids = at.va + (x - at.xa) / (at.xb - at.xa) * (at.vb - at.va)
        return at.T, at.P, x, at.xc, liquids, at.vc, True
    x1, y1 = x if side == LIQUID else at.xa, x if side == VAPOR else at.xb
    return at.T, at.P, x1, y1, at.va, at.vb, False


def _ln(value: Any) -> Any:
    return log(value) if type(value) is float else np.log(value)


def boundary(
    system: System, given: Any, x: Any, specified: int, side: int, stable: bool, retrograde: bool
) -> tuple:
    state, status = points.boundary(system, specified, _ln(given), x, side, stable, retrograde)
    return *read_vapor_liquid(system, state, specified, given, x, side), status


def azeotrope(system: System, given: Any, specified: int, stable: bool) -> tuple:
    state, status = points.each(
        lambda v: points.azeotrope(system, specified, v, stable), _ln(given)
    )
    return *read_vapor_liquid(system, state, specified, given, nan, 0), status


def _listed(
    system: System, found: list[Phases], status: int, specified: int, given: float, *bulk: Any
) -> tuple:
    if status != OK:
        warn(f"Some points may be missing: {REASONS[status]}.", NoSolutionWarning)
    state = Phases(*np.array(found).reshape(-1, len(Phases._fields)).T)
    return *read_vapor_liquid(system, state, specified, given, *bulk), np.zeros(len(found), np.int8)


def _single(*values: Any) -> None:
    if any(np.ndim(value) for value in values):
        raise InputError("This call lists the points of one state: give single numbers, no arrays.")


def every_boundary(
    system: System, given: float, x: float, specified: int, side: int, stable: bool
) -> tuple:
    _single(given, x)
    found, status = points.every_boundary(system, specified, log(given), x, side, stable)
    return _listed(system, found, status, specified, given, x, side)


def every_azeotrope(system: System, given: float, specified: int, stable: bool) -> tuple:
    _single(given)
    section = shared_section(system, specified, log(given), stable)
    return _listed(system, points.azeotropes(section), section.status, specified, given, nan, 0)


def three_phases(system: System, given: Any, specified: int) -> tuple:
    state, status = points.each(lambda v: points.three_phases(system, specified, v), _ln(given))
    at = read(system, state, specified, given)
    return at.T, at.P, np.array([at.xa, at.xb]), at.xc, np.array([at.va, at.vb]), at.vc, status


def liquids(system: System, T: Any, P: Any, stable: bool) -> tuple:
    state, status = two_liquids(system, T, P, stable)
    at = read(system, state, LN_T, T)
    P = np.broadcast_to(P, np.shape(status)).copy()
    return at.T, P, np.array([at.xa, at.xb]), np.array([at.va, at.vb]), status


def critical_point(system: System, x: Any) -> tuple:
    state, status = points.each(lambda x: critical_lines.critical_point(system, x), x)
    at = read(system, state, NO_VARIABLE, nan)
    return at.T, at.P, np.copy(x), at.va, status


def upper_critical_solution_point(system: System, P: Any, stable: bool) -> tuple:
    state, status = points.each(
        lambda P: points.upper_critical_solution_point(system, P, stable), P
    )
    at = read(system, state, LN_P, P)
    return at.T, at.P, at.xa, at.va, status


_STATE_NAMES = np.array(STATES, dtype="U2")  # two components have two phases at most


def split(system: System, T: Any, P: Any, z: Any) -> tuple:
    found = flash(system, T, P, z)
    if type(found.state) is int:
        state = STATES[found.state]
    else:
        state = _STATE_NAMES[found.state]
        T, P, z = (np.broadcast_to(given, state.shape).copy() for given in (T, P, z))
    x1 = np.array([found.x[0][0], found.x[1][0]])
    return (
        T,
        P,
        z,
        state,
        x1,
        np.array(found.fraction[:2]),
        np.array(found.volume[:2]),
        found.status,
    )


def stability(system: System, T: Any, P: Any, x: Any, side: int) -> tuple:
    stable = phase_is_stable(system, T, P, x, side)
    return stable, np.full(np.shape(stable), OK)


def splitting(system: System, T: Any, P: Any, x: Any) -> tuple:
    splits = ~np.isnan(liquid_split(system, T, P, x).p)
    return splits, np.full(np.shape(splits), OK)


@pointwise
def _heat_of_vaporization(system: System, pair: Phases) -> float:
    L, V = gibbs(system, pair.p, pair.t, pair.a), gibbs(system, pair.p, pair.t, pair.b)
    return system.memory[GAS_CONSTANT] * exp(pair.t) * (L.g_t - V.g_t)


def pure_saturation(system: System, given: Any, specified: int) -> tuple:
    pair, status = saturation(system, specified, _ln(given), PURE)
    at = read(system, pair, specified, given)
    return at.T, at.P, at.va, at.vb, _heat_of_vaporization(system, pair), status


def pure_spinodals(system: System, T: Any) -> tuple:
    P, volume = np.stack([spinodal(system, T, 1.0, side) for side in (LIQUID, VAPOR)], axis=1)
    return np.copy(T), P, volume, unless_nan(P.sum(axis=0), SUPERCRITICAL)
