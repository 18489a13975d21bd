"""What the caloric calls of all three have in common."""

from collections.abc import Callable
from functools import lru_cache, update_wrapper
from typing import Any

import numpy as np

from lfas.equilibria.caloric.flash import at_equilibrium
from lfas.errors import InputError, ParameterWarning, unknown, warn
from lfas.interface.arguments import side_of
from lfas.interface.base import R, Substance
from lfas.interface.handbook import heat_capacity_of
from lfas.interface.results import Output
from lfas.kernels.system import System
from lfas.properties import bulk, caloric
from lfas.properties.density import VAPOR
from lfas.properties.ideal_gas import ENTHALPY, ENTROPY, ideal_gases

State = dict[str, Any]

_ENERGY, _ENTROPY, _SPEED = Output("J/mol"), Output("J/(mol K)"), Output("m/s")
_EACH_VOLUME, _EACH_ENERGY = Output("m3/mol", "component"), Output("J/mol", "component")
_PHASES = ("liquid", "vapor", "stable", "equilibrium")
_ideal_gases = lru_cache(maxsize=64)(ideal_gases)


class Caloric(Substance):
    """H and S count from each pure ideal gas at 298.15 K and 1 bar."""

    def _with_gases(self, solve: Callable[..., tuple], finds_T: bool = False) -> Any:
        """Hand a solver the ideal gases last, and warn where their correlations end."""
        known = [(fluid.name, heat_capacity_of(fluid)) for fluid in self._members]
        gases = _ideal_gases(tuple(own.coefficients for _, own in known))

        def solve_and_warn(system: System, *arguments: Any) -> tuple:
            found = solve(system, *arguments, gases)
            T, shares = (found if finds_T else arguments)[0], system.fractions(arguments[2])
            for (name, own), share in zip(known, shares, strict=False):
                beyond = ((own.T_min > T) | (own.T_max < T)) & (share > 0)
                if beyond is not False and np.any(beyond):
                    warn(
                        f"{np.broadcast_to(T, np.shape(beyond))[beyond].flat[0]:.5g} K is an "
                        f"extrapolation: the ideal-gas heat capacity of {name} is known from "
                        f"{own.T_min:g} to {own.T_max:g} K.",
                        ParameterWarning,
                    )
            return found

        return update_wrapper(solve_and_warn, solve)

    def _caloric(self, solve: Any, kind: Output, state: State, phase: str, *options: Any) -> Any:
        return self._one_phase(self._with_gases(solve), kind, state, phase, *options)

    def _extensive(self, solve: Any, kind: Output, state: State, phase: str) -> Any:
        if not isinstance(phase, str) or phase not in (*_PHASES, "vapour"):
            raise unknown("phase", phase, _PHASES)
        if phase != "equilibrium":
            return self._caloric(solve, kind, state, phase)
        self._caution()
        of_phases = self._with_gases(at_equilibrium)
        return self._property(of_phases, state, kind, ENTHALPY if kind is _ENERGY else ENTROPY)

    def _enthalpy(self, state: State, phase: str) -> Any:
        return self._extensive(caloric.enthalpy, _ENERGY, state, phase)

    def _entropy(self, state: State, phase: str) -> Any:
        return self._extensive(caloric.entropy, _ENTROPY, state, phase)

    def _heat_capacity(self, state: State, phase: str) -> Any:
        return self._caloric(caloric.heat_capacity, _ENTROPY, state, phase)

    def _speed_of_sound(self, state: State, phase: str) -> Any:
        masses = [fluid.known_molar_mass() for fluid in self._members]
        return self._caloric(caloric.speed_of_sound, _SPEED, state, phase, masses)

    def _partial_volumes(self, state: State, phase: str, excess: bool) -> Any:
        if _wants_excess(phase, excess):
            return self._property(bulk.partial_excess_volumes, state, _EACH_VOLUME)
        return self._one_phase(bulk.partial_molar_volumes, _EACH_VOLUME, state, phase)

    def _partial_enthalpies(self, state: State, phase: str, excess: bool) -> Any:
        if _wants_excess(phase, excess):
            return self._property(bulk.partial_excess_enthalpies, state, _EACH_ENERGY)
        return self._caloric(caloric.partial_molar_enthalpies, _EACH_ENERGY, state, phase)

    def _caloric_flash(self, result: type[R], read: Any, state: State, workers: int | None) -> R:
        kind = ENTHALPY if "H" in state else ENTROPY
        solve = self._with_gases(read, finds_T=True)
        return self._equilibrium(result, solve, state, kind, workers=workers)


def _wants_excess(phase: str, excess: bool) -> bool:
    if excess and side_of(phase) == VAPOR:
        raise InputError("Excess properties are the liquid's; leave out phase, or excess.")
    return excess
