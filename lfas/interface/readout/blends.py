"""From the solvers' phases to the quantities that users get, with every mole fraction."""

from math import exp, isnan, log, nan
from typing import Any

import numpy as np

from lfas.equilibria import boundary_scan
from lfas.equilibria.binary import points
from lfas.equilibria.flash import STATES, Described, flash
from lfas.errors import LfasWarning, warn
from lfas.interface.readout import states
from lfas.kernels.kernel import Floats
from lfas.kernels.language import Fractions, Vector, total
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.numerics.composition import mole_fractions
from lfas.numerics.phases import LN_P, LN_T, Phases
from lfas.properties.density import LIQUID, VAPOR, volume_of
from lfas.status import NO_AZEOTROPE

_STATE_NAMES = np.array(STATES)


@pointwise
def read_vapor_liquid(
    system: System, state: Phases, specified: int, given: float, bulk: Fractions, side: int
) -> tuple[float, float, Vector, Vector, float, float, bool]:
    """The `given` T or P and the bulk's composition come back without a rounding error."""
    p, t = state.p, state.t
    T, P = given if specified == LN_T else exp(t), given if specified == LN_P else exp(p)
    a, b = mole_fractions(state.sa), mole_fractions(state.sb)
    va, vb = volume_of(system, p, t, state.a), volume_of(system, p, t, state.b)
    if state.number == 3:
        liquids = va + total((bulk - a) * (b - a)) / total((b - a) * (b - a)) * (vb - va)
        return T, P, bulk, mole_fractions(state.sc), liquids, volume_of(system, p, t, state.c), True
    return T, P, bulk if side == LIQUID else a, bulk if side == VAPOR else b, va, vb, False


def boundary(
    system: System, given: Any, x: Any, specified: int, side: int, stable: bool, retrograde: bool
) -> tuple:
    solve = points.boundary if system.count == 2 else boundary_scan.boundary
    value = log(given) if type(given) is float else np.log(given)
    state, status = solve(system, specified, value, x, side, stable, retrograde)
    return *read_vapor_liquid(system, state, specified, given, x, side), status


def split(system: System, T: Any, P: Any, z: Any) -> tuple:
    return read_flash(system, T, P, z, flash(system, T, P, z))


def read_flash(system: System, T: Any, P: Any, z: Any, found: Described) -> tuple:
    feed = system.fractions(z)
    if type(found.state) is int:
        state = STATES[found.state]
    else:
        state = _STATE_NAMES[found.state]
        T, P, *feed = (np.broadcast_to(given, state.shape).copy() for given in (T, P, *feed))
    by_phase = map(np.array, (found.x, found.fraction, found.volume))
    return T, P, np.array(feed), state, *by_phase, found.status


def _azeotropes(system: System, given: float, specified: int, stable: bool) -> Floats:
    if system.count == 2:
        x1 = states.every_azeotrope(system, given, specified, stable)[2]
        return np.array([x1, 1 - x1])
    from lfas.equilibria.ternary.boiling import Boiling, azeotropes

    return azeotropes(Boiling(system, specified, log(given), stable))


def _boiling(system: System, given: Any, x: Floats, specified: int, stable: bool) -> tuple:
    return boundary(
        system, given, x[0] if system.count == 2 else x, specified, LIQUID, stable, False
    )


def every_azeotrope(system: System, given: float, specified: int, stable: bool) -> tuple:
    return _boiling(system, given, _azeotropes(system, given, specified, stable), specified, stable)


def azeotrope(system: System, given: Any, specified: int, stable: bool) -> tuple:
    x = np.full((system.count, *np.shape(given)), nan)
    for at, value in np.ndenumerate(given):
        if isnan(value):
            continue
        found = _azeotropes(system, float(value), specified, stable)
        if (found := found[:, found.all(axis=0)]).size:
            x[:, *at] = found[:, found[0].argmin()]
        if found.shape[1] > 1:
            warn(
                f"There are {found.shape[1]} azeotropes at {value:.6g} "
                f"{'K' if specified == LN_T else 'Pa'}. This is the one of lowest x1; azeotropes() "
                "gives them all.",
                LfasWarning,
            )
    *outputs, status = _boiling(system, given, x, specified, stable)
    return *outputs, np.where(np.isnan(x[0]), NO_AZEOTROPE, status)
