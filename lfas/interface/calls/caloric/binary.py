"""A mixture's caloric calls."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lfas.interface.calls.caloric.base import Caloric
from lfas.interface.caloric_results import CaloricFlash
from lfas.interface.readout import caloric as read
from lfas.interface.types import Stacked, Values


class BinaryCaloric(Caloric):
    """Properties that take the ideal gas's heat capacity, and the flashes built on them."""

    def enthalpy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable") -> Values:
        """Return the molar enthalpy, from each pure ideal gas at 298.15 K.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor", "equilibrium"}
            The first three are homogeneous; "stable" is the liquid or the vapour, whichever has
            the lower Gibbs energy. "equilibrium" sums over the phases that `flash` finds.

        Returns
        -------
        float or array
            In J/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.enthalpy(298.15, 101325, 0.5))
        -38250
        """
        return self._enthalpy({"T": T, "P": P, "x1": x1}, phase)

    def entropy(self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable") -> Values:
        """Return the molar entropy, from each pure ideal gas at 298.15 K and 1 bar.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor", "equilibrium"}
            The first three are homogeneous; "stable" is the liquid or the vapour, whichever has
            the lower Gibbs energy. "equilibrium" sums over the phases that `flash` finds.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.entropy(298.15, 101325, 0.5))
        -105
        """
        return self._entropy({"T": T, "P": P, "x1": x1}, phase)

    def heat_capacity(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """Return the isobaric molar heat capacity of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.heat_capacity(298.15, 101325, 0.5))
        166
        """
        return self._heat_capacity({"T": T, "P": P, "x1": x1}, phase)

    def speed_of_sound(
        self, T: ArrayLike, P: ArrayLike, x1: ArrayLike, phase: str = "stable"
    ) -> Values:
        """Return the speed of sound in one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In m/s.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.speed_of_sound(298.15, 101325, 0.5))
        1022
        """
        return self._speed_of_sound({"T": T, "P": P, "x1": x1}, phase)

    def partial_molar_volumes(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x1: ArrayLike,
        phase: str = "stable",
        *,
        excess: bool = False,
    ) -> Stacked:
        """Return the partial molar volumes, whose mean by mole is the molar volume.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.
        excess : bool
            Give the liquid's partial molar V^E instead, counted from each pure liquid.

        Returns
        -------
        array
            In m³/mol. The components lie along the first axis.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> (1e6 * mix.partial_molar_volumes(298.15, 101325, 0.5)).round(1)
        array([ 59.3, 145.6])
        """
        return self._partial_volumes({"T": T, "P": P, "x1": x1}, phase, excess)

    def partial_molar_enthalpies(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x1: ArrayLike,
        phase: str = "stable",
        *,
        excess: bool = False,
    ) -> Stacked:
        """Return the partial molar enthalpies, whose mean by mole is the enthalpy.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.
        excess : bool
            Give the liquid's partial molar H^E instead, counted from each pure liquid.

        Returns
        -------
        array
            In J/mol. The components lie along the first axis.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.partial_molar_enthalpies(298.15, 101325, 0.5, excess=True).round()
        array([188., 920.])
        """
        return self._partial_enthalpies({"T": T, "P": P, "x1": x1}, phase, excess)

    def ph_flash(
        self, P: ArrayLike, H: ArrayLike, z1: ArrayLike, *, workers: int | None = None
    ) -> CaloricFlash:
        """Return the stable state of a given enthalpy, as after a valve or a heater.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        H : array_like
            Molar enthalpy in J/mol, on the scale of `enthalpy`.
        z1 : array_like
            Mole fraction of the first component in the feed.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        CaloricFlash
            What `flash` gives, with `T` in K and with room for three phases.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> after = mix.ph_flash(101325, mix.enthalpy(400, 1e6, 0.5), 0.5)
        >>> after.state, round(after.T, 1)
        ('LV', 345.9)
        """
        return self._caloric_flash(
            CaloricFlash, read.binary_flash, {"P": P, "H": H, "z1": z1}, workers
        )

    def ps_flash(
        self, P: ArrayLike, S: ArrayLike, z1: ArrayLike, *, workers: int | None = None
    ) -> CaloricFlash:
        """Return the stable state of a given entropy, as after an ideal turbine.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        S : array_like
            Molar entropy in J/(mol K), on the scale of `entropy`.
        z1 : array_like
            Mole fraction of the first component in the feed.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        CaloricFlash
            What `flash` gives, with `T` in K and with room for three phases.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> after = mix.ps_flash(101325, mix.entropy(400, 1e6, 0.5), 0.5)
        >>> after.state, round(after.T, 1)
        ('LV', 345.9)
        """
        return self._caloric_flash(
            CaloricFlash, read.binary_flash, {"P": P, "S": S, "z1": z1}, workers
        )
