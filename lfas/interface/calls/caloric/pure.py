"""A pure fluid's caloric calls."""

from __future__ import annotations

from typing import Any

from numpy.typing import ArrayLike

from lfas.interface.calls.caloric.base import Caloric, State
from lfas.interface.calls.pure_properties import PureProperties
from lfas.interface.caloric_results import PureCaloricFlash
from lfas.interface.readout import caloric as read
from lfas.interface.results import Output
from lfas.interface.types import Values


class PureCaloric(PureProperties, Caloric):
    """Properties that take the ideal gas's heat capacity, and the flashes built on them."""

    def _caloric(self, solve: Any, kind: Output, state: State, phase: str, *options: Any) -> Any:
        T, P = state["T"], state["P"]
        return self._pure_phase(self._with_gases(solve), kind, T, P, phase, *options)

    def enthalpy(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the molar enthalpy, from the ideal gas at 298.15 K.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In J/mol.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> round(hexane.enthalpy(298.15, 101325))
        -30680
        """
        return self._enthalpy({"T": T, "P": P, "x1": 1.0}, phase)

    def entropy(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the molar entropy, from the ideal gas at 298.15 K and 1 bar.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> round(hexane.entropy(298.15, 101325))
        -90
        """
        return self._entropy({"T": T, "P": P, "x1": 1.0}, phase)

    def heat_capacity(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the isobaric molar heat capacity of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> round(hexane.heat_capacity(298.15, 101325))
        175
        """
        return self._heat_capacity({"T": T, "P": P, "x1": 1.0}, phase)

    def speed_of_sound(self, T: ArrayLike, P: ArrayLike, phase: str = "stable") -> Values:
        """Return the speed of sound in one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In m/s.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> round(hexane.speed_of_sound(298.15, 101325))
        994
        """
        return self._speed_of_sound({"T": T, "P": P, "x1": 1.0}, phase)

    def ph_flash(
        self, P: ArrayLike, H: ArrayLike, *, workers: int | None = None
    ) -> PureCaloricFlash:
        """Return the stable state of a given enthalpy, as after a valve or a heater.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        H : array_like
            Molar enthalpy in J/mol, on the scale of `enthalpy`.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        PureCaloricFlash
            `T` in K, `state`, and each phase's `fraction` and `molar_volume`.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> after = hexane.ph_flash(101325, hexane.enthalpy(400, 1e6))
        >>> after.state, round(after.T, 1)
        ('LV', 341.2)
        """
        return self._caloric_flash(
            PureCaloricFlash, read.pure_flash, {"P": P, "H": H, "z1": 1.0}, workers
        )

    def ps_flash(
        self, P: ArrayLike, S: ArrayLike, *, workers: int | None = None
    ) -> PureCaloricFlash:
        """Return the stable state of a given entropy, as after an ideal turbine.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        S : array_like
            Molar entropy in J/(mol K), on the scale of `entropy`.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        PureCaloricFlash
            `T` in K, `state`, and each phase's `fraction` and `molar_volume`.

        Examples
        --------
        >>> hexane = lfas.Fluid("hexane", parameters="published")
        >>> after = hexane.ps_flash(101325, hexane.entropy(400, 1e6))
        >>> after.state, round(after.T, 1)
        ('LV', 341.2)
        """
        return self._caloric_flash(
            PureCaloricFlash, read.pure_flash, {"P": P, "S": S, "z1": 1.0}, workers
        )
