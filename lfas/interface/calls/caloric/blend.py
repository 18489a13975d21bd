"""A blend's caloric calls."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lfas.interface.blend_base import BlendCalls
from lfas.interface.blend_results import BlendFlash
from lfas.interface.calls.caloric.base import Caloric
from lfas.interface.readout import caloric as read
from lfas.interface.types import Composition, Stacked, Values


class BlendCaloric(BlendCalls, Caloric):
    """Properties that take the ideal gas's heat capacity, and the flashes built on them."""

    def enthalpy(self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable") -> Values:
        """Return the molar enthalpy, from each pure ideal gas at 298.15 K.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor", "equilibrium"}
            The first three are homogeneous; "stable" is the liquid or the vapour, whichever has
            the lower Gibbs energy. "equilibrium" sums over the phases that `flash` finds.

        Returns
        -------
        float or array
            In J/mol.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> round(blend.enthalpy(298.15, 101325, [0.3, 0.3, 0.4]))
        -36595
        """
        return self._enthalpy({"T": T, "P": P, "x": x}, phase)

    def entropy(self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable") -> Values:
        """Return the molar entropy, from each pure ideal gas at 298.15 K and 1 bar.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor", "equilibrium"}
            The first three are homogeneous; "stable" is the liquid or the vapour, whichever has
            the lower Gibbs energy. "equilibrium" sums over the phases that `flash` finds.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> round(blend.entropy(298.15, 101325, [0.3, 0.3, 0.4]))
        -98
        """
        return self._entropy({"T": T, "P": P, "x": x}, phase)

    def heat_capacity(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Values:
        """Return the isobaric molar heat capacity of one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In J/(mol K).

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> round(blend.heat_capacity(298.15, 101325, [0.3, 0.3, 0.4]))
        196
        """
        return self._heat_capacity({"T": T, "P": P, "x": x}, phase)

    def speed_of_sound(
        self, T: ArrayLike, P: ArrayLike, x: Composition, phase: str = "stable"
    ) -> Values:
        """Return the speed of sound in one phase.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
        phase : {"stable", "liquid", "vapor"}
            "stable" is whichever of the other two has the lower Gibbs energy.

        Returns
        -------
        float or array
            In m/s.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> round(blend.speed_of_sound(298.15, 101325, [0.3, 0.3, 0.4]))
        1127
        """
        return self._speed_of_sound({"T": T, "P": P, "x": x}, phase)

    def partial_molar_volumes(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x: Composition,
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
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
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
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> (1e6 * blend.partial_molar_volumes(298.15, 101325, [0.3, 0.3, 0.4])).round(1)
        array([ 59.4, 131.5, 147.7])
        """
        return self._partial_volumes({"T": T, "P": P, "x": x}, phase, excess)

    def partial_molar_enthalpies(
        self,
        T: ArrayLike,
        P: ArrayLike,
        x: Composition,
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
        x : array_like or mapping
            Mole fractions, along the first axis or by name.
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
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> blend.partial_molar_enthalpies(298.15, 101325, [0.3, 0.3, 0.4], excess=True).round()
        array([760., 512., 569.])
        """
        return self._partial_enthalpies({"T": T, "P": P, "x": x}, phase, excess)

    def ph_flash(
        self, P: ArrayLike, H: ArrayLike, z: Composition, *, workers: int | None = None
    ) -> BlendFlash:
        """Return the stable state of a given enthalpy, as after a valve or a heater.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        H : array_like
            Molar enthalpy in J/mol, on the scale of `enthalpy`.
        z : array_like or mapping
            Mole fractions in the feed, along the first axis or by name.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        BlendFlash
            What `flash` gives, with `T` in K.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> z = [0.3, 0.3, 0.4]
        >>> after = blend.ph_flash(101325, blend.enthalpy(400, 1e6, z), z)
        >>> after.state, round(after.T, 1)
        ('LV', 340.5)
        """
        return self._caloric_flash(BlendFlash, read.blend_flash, {"P": P, "H": H, "z": z}, workers)

    def ps_flash(
        self, P: ArrayLike, S: ArrayLike, z: Composition, *, workers: int | None = None
    ) -> BlendFlash:
        """Return the stable state of a given entropy, as after an ideal turbine.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        S : array_like
            Molar entropy in J/(mol K), on the scale of `entropy`.
        z : array_like or mapping
            Mole fractions in the feed, along the first axis or by name.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        BlendFlash
            What `flash` gives, with `T` in K.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="refit")
        >>> z = [0.3, 0.3, 0.4]
        >>> after = blend.ps_flash(101325, blend.entropy(400, 1e6, z), z)
        >>> after.state, round(after.T, 1)
        ('LV', 340.3)
        """
        return self._caloric_flash(BlendFlash, read.blend_flash, {"P": P, "S": S, "z": z}, workers)
