"""From the solvers for a solid to the quantities that users get."""

from collections.abc import Callable
from functools import partial
from math import isnan, nan
from typing import Any

import numpy as np

from lfas.equilibria.binary import sle
from lfas.equilibria.binary.points import Answer, each
from lfas.equilibria.binary.sle import Freezing
from lfas.errors import ParameterWarning, warn
from lfas.interface.compositions import index_of
from lfas.interface.readout.states import read
from lfas.interface.solids import Solids
from lfas.kernels.system import System
from lfas.numerics.phases import LN_P, LN_T, NO_VARIABLE, Phases
from lfas.parameters.solids import SolidRecord


class Liquidus:
    """One or two components' solids, and those among them that are asked for."""

    def __init__(self, solids: Solids, name: str | None = None) -> None:
        self.solids = solids
        self.every = [Freezing(solids.system, r.solid, at) for at, r in solids.records.items()]
        self.asked = self.every
        if name is not None:
            if (index := index_of(name, solids.names)) in solids.lacking:
                raise solids.missing(index)
            self.asked = [own for own in self.every if own.component == index]
        for index, (melting_point, _) in solids.lacking.items() if name is None else ():
            # The liquidus of the one that melts colder would pass for the whole.
            if not self.every or melting_point > self.every[0].solid.T0:
                raise solids.missing(index)

    def solver(self, method: Callable[..., Answer]) -> Callable[..., Answer]:
        return partial(each, sle.first_to_freeze(self.asked, self.every, method))

    def both(self) -> tuple[Freezing, Freezing]:
        for index in self.solids.lacking:
            raise self.solids.missing(index)
        return self.every[0], self.every[1]

    def identify(self, state: Phases) -> tuple[Any, Any]:
        """Return the name and the molar volume of the solid that saturates each state."""
        T, P, solids = np.exp(state.t), np.exp(state.p), self.solids
        apart = [np.abs(own.supersaturation(state)) for own in self.asked]
        nearest = np.argmin(np.nan_to_num(apart, nan=np.inf), axis=0)
        found = [(nearest == at) & ~np.isnan(T) for at in range(len(self.asked))]
        for own, where in zip(self.asked, found, strict=True):
            warn_if_pressed(solids.records[own.component], np.where(where, P, nan))
        for index, (melting_point, _) in solids.lacking.items():
            if np.any(melting_point > T) or isnan(melting_point):
                warn(f"{solids.missing(index)} It may freeze first.", ParameterWarning)
        names = np.select(found, [solids.names[own.component] for own in self.asked], "")
        return names, np.select(found, [own.solid.molar_volume(T, P) for own in self.asked], nan)


def warn_if_pressed(record: SolidRecord, P: Any) -> None:
    """Warn if a freezing point was calculated where the record says that it misleads."""
    if np.any(record.highest_pressure * (1 + 1e-9) < P):
        warn(record.caution, ParameterWarning)


def with_liquid(system: System, first: Any, second: Any, at_x: bool, liquidus: Liquidus) -> tuple:
    """The inputs are P and x1 if `at_x`, and else T and P."""
    solve = liquidus.solver(Freezing.temperature if at_x else Freezing.solubility)
    state, status = solve(first, second)
    at, zero = read(system, state, LN_P if at_x else LN_T, first), np.zeros(np.shape(status))
    P, x1 = (first + zero, second + zero) if at_x else (second + zero, at.xa)
    split = ~np.isnan(at.vb)
    mean = np.where(split, at.va + (x1 - at.xa) / (at.xb - at.xa) * (at.vb - at.va), at.va)
    name, volume = liquidus.identify(state)
    return at.T, P, x1, mean, volume, name, split, status


def with_vapor(system: System, given: Any, at_x: bool, liquidus: Liquidus) -> tuple:
    method = Freezing.boiling_at_composition if at_x else Freezing.boiling_at_temperature
    state, status = liquidus.solver(method)(given)
    at = read(system, state, NO_VARIABLE, nan) if at_x else read(system, state, LN_T, given)
    name, volume = liquidus.identify(state)
    return at.T, at.P, given if at_x else at.xa, at.xb, at.va, at.vb, volume, name, status


def eutectic(system: System, P: Any, liquidus: Liquidus) -> tuple:
    state, status = each(partial(sle.eutectic, *liquidus.both()), P)
    at = read(system, state, LN_P, P)
    for record in liquidus.solids.records.values():
        warn_if_pressed(record, P)
    return at.T, at.P, at.xa, at.va, status
