"""A pure fluid's caloric calls."""

from numpy.typing import ArrayLike

from lfas.interface.calls.caloric.base import Caloric
from lfas.interface.types import Values


class PureCaloric(Caloric):
    """Properties that take the ideal gas's heat capacity, and the flashes built on them."""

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
