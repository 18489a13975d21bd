"""A blend's calls for phases in equilibrium. None asks for a starting guess."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lfas.interface.blend_base import BlendCalls
from lfas.interface.blend_results import BlendFlash, BlendVaporLiquid
from lfas.interface.readout import blends
from lfas.interface.types import Composition
from lfas.numerics.phases import LN_P, LN_T
from lfas.properties.density import LIQUID, VAPOR


class BlendEquilibria(BlendCalls):
    """Answers are the stable ones, and of several boundaries the first, as for a Mixture."""

    def bubble_pressure(
        self,
        T: ArrayLike,
        x: Composition,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> BlendVaporLiquid:
        """Return the point at which a liquid starts to boil as the pressure falls.

        Of several, it is the one of highest pressure.
        In a miscibility gap it is the three-phase point, and `split` is true.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        x : array_like or mapping
            Mole fractions in the liquid, along the first axis or by name.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where compressing makes vapour, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        BlendVaporLiquid
            `T` in K, `P` in Pa, `x`, `y`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.bubble_pressure(333.15, [0.3, 0.3, 0.4]).P)
        79610
        """
        options = LN_T, LIQUID, bool(stable), retrograde
        return self._equilibrium(
            BlendVaporLiquid, blends.boundary, {"T": T, "x": x}, *options, workers=workers
        )

    def bubble_temperature(
        self,
        P: ArrayLike,
        x: Composition,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> BlendVaporLiquid:
        """Return the point at which a liquid starts to boil on warming.

        Of several, it is the coldest.
        In a miscibility gap it is the three-phase point, and `split` is true.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        x : array_like or mapping
            Mole fractions in the liquid, along the first axis or by name.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where cooling makes vapour, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        BlendVaporLiquid
            `T` in K, `P` in Pa, `x`, `y`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.bubble_temperature(101325, [0.3, 0.3, 0.4]).T, 2)
        339.7
        """
        options = LN_P, LIQUID, bool(stable), retrograde
        return self._equilibrium(
            BlendVaporLiquid, blends.boundary, {"P": P, "x": x}, *options, workers=workers
        )

    def dew_pressure(
        self,
        T: ArrayLike,
        y: Composition,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> BlendVaporLiquid:
        """Return the point at which a vapour starts to condense as the pressure rises.

        Of several, it is the one of lowest pressure.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        y : array_like or mapping
            Mole fractions in the vapour, along the first axis or by name.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where expanding makes liquid, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        BlendVaporLiquid
            `T` in K, `P` in Pa, `x`, `y`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.dew_pressure(333.15, [0.3, 0.3, 0.4]).x.round(3)
        array([0.023, 0.207, 0.771])
        """
        options = LN_T, VAPOR, bool(stable), retrograde
        return self._equilibrium(
            BlendVaporLiquid, blends.boundary, {"T": T, "y": y}, *options, workers=workers
        )

    def dew_temperature(
        self,
        P: ArrayLike,
        y: Composition,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> BlendVaporLiquid:
        """Return the point at which a vapour starts to condense on cooling.

        Of several, it is the warmest.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        y : array_like or mapping
            Mole fractions in the vapour, along the first axis or by name.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where warming makes liquid, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        BlendVaporLiquid
            `T` in K, `P` in Pa, `x`, `y`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.dew_temperature(101325, [0.3, 0.3, 0.4]).T, 2)
        351.7
        """
        options = LN_P, VAPOR, bool(stable), retrograde
        return self._equilibrium(
            BlendVaporLiquid, blends.boundary, {"P": P, "y": y}, *options, workers=workers
        )

    def flash(
        self, T: ArrayLike, P: ArrayLike, z: Composition, *, workers: int | None = None
    ) -> BlendFlash:
        """Return the stable phases of a feed at a temperature and a pressure.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        z : array_like or mapping
            Mole fractions in the feed, along the first axis or by name.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        BlendFlash
            `state`, with a letter for each phase, such as "LLV"; `fraction`, and `molar_volume` in
            m³/mol, for each of three phases; and `x` by phase and then by component. Liquids come
            first, and an absent phase is NaN. Where more than three are stable, all is NaN.

        Examples
        --------
        >>> blend = lfas.Blend("methanol", "hexane", "heptane", parameters="refit")
        >>> split = blend.flash(280, 101325, [0.5, 0.25, 0.25])
        >>> split.state, split.x[:2, 0].round(3)
        ('LL', array([0.185, 0.903]))
        """
        return self._equilibrium(
            BlendFlash, blends.split, {"T": T, "P": P, "z": z}, workers=workers
        )
