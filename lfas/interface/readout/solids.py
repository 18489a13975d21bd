"""From the solvers for a solid to the quantities that users get."""

from collections.abc import Sequence
from math import nan
from typing import Any

import numpy as np

from lfas.equilibria.binary.points import each
from lfas.equilibria.binary.sle import Freezing
from lfas.errors import ParameterWarning, warn
from lfas.interface.readout.states import read
from lfas.kernels.system import System
from lfas.numerics.phases import LN_P, LN_T, NO_VARIABLE
from lfas.parameters.solids import SolidRecord, find_solid, missing_solid


def solid_of(model: str, names: Sequence[str]) -> tuple[SolidRecord, int]:
    if found := find_solid(model, names):
        return found
    raise missing_solid(model, names)


def freezing_of(system: System, model: str, names: Sequence[str]) -> Freezing | None:
    found = find_solid(model, names)
    return Freezing(system, found[0].solid, found[1]) if found else None


def warn_if_pressed(record: SolidRecord, P: Any) -> None:
    """Warn if a freezing point was calculated where the record says that it misleads."""
    if np.any(record.highest_pressure * (1 + 1e-9) < P):
        warn(record.caution, ParameterWarning)


def with_liquid(
    system: System, first: Any, second: Any, at_x: bool, record: SolidRecord, component: int
) -> tuple:
    """The inputs are P and x1 if `at_x`, and else T and P."""
    freezing, P = Freezing(system, record.solid, component), first if at_x else second
    state, status = each(freezing.temperature if at_x else freezing.solubility, first, second)
    at = read(system, state, LN_P if at_x else LN_T, first)
    warn_if_pressed(record, np.where(np.isnan(state.p), nan, P))
    zero = np.zeros(np.shape(status))
    x1, volume = second + zero if at_x else at.xa, record.solid.molar_volume(at.T, P)
    return at.T, P + zero, x1, at.va, volume + 0 * at.va, status


def with_vapor(
    system: System, given: Any, at_x: bool, record: SolidRecord, component: int
) -> tuple:
    freezing = Freezing(system, record.solid, component)
    solve = freezing.boiling_at_composition if at_x else freezing.boiling_at_temperature
    state, status = each(solve, given)
    at = read(system, state, NO_VARIABLE, nan) if at_x else read(system, state, LN_T, given)
    volume = record.solid.molar_volume(at.T, at.P)
    return at.T, at.P, given if at_x else at.xa, at.xb, at.va, at.vb, volume, status
