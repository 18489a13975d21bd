"""A mixture's calls for phases in equilibrium. None asks for a starting guess."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lfas.interface.arguments import one_of
from lfas.interface.base import Substance
from lfas.interface.readout import states
from lfas.interface.results import CriticalPoint, Flash, ThreePhases, TwoLiquids, VaporLiquid
from lfas.numerics.phases import LN_P, LN_T
from lfas.properties.density import LIQUID, VAPOR


class PhaseEquilibria(Substance):
    """Answers are the stable ones; `stable=False` skips the test for a further phase.

    A composition can have several dew points, or bubble points. The plain calls give the first
    normal one, where compressing or cooling makes more liquid, or else the first retrograde one.
    """

    def bubble_pressure(
        self,
        T: ArrayLike,
        x1: ArrayLike,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> VaporLiquid:
        """Return the point at which a liquid starts to boil as the pressure falls.

        Of several, it is the one of highest pressure; `bubble_points` gives them all.
        In a miscibility gap it is the three-phase point, and `split` is true.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        x1 : array_like
            Mole fraction of the first component in the liquid.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where compressing makes vapour, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        VaporLiquid
            `T` in K, `P` in Pa, `x1`, `y1`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.bubble_pressure(333.15, 0.5).P)
        61868
        """
        options = LN_T, LIQUID, bool(stable), retrograde
        return self._equilibrium(
            VaporLiquid, states.boundary, {"T": T, "x1": x1}, *options, workers=workers
        )

    def bubble_temperature(
        self,
        P: ArrayLike,
        x1: ArrayLike,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> VaporLiquid:
        """Return the point at which a liquid starts to boil on warming.

        Of several, it is the coldest; `bubble_points` gives them all.
        In a miscibility gap it is the three-phase point, and `split` is true.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        x1 : array_like
            Mole fraction of the first component in the liquid.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where cooling makes vapour, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        VaporLiquid
            `T` in K, `P` in Pa, `x1`, `y1`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.bubble_temperature(61868, 0.5).T, 2)
        333.15
        """
        options = LN_P, LIQUID, bool(stable), retrograde
        return self._equilibrium(
            VaporLiquid, states.boundary, {"P": P, "x1": x1}, *options, workers=workers
        )

    def dew_pressure(
        self,
        T: ArrayLike,
        y1: ArrayLike,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> VaporLiquid:
        """Return the point at which a vapour starts to condense as the pressure rises.

        Of several, it is the one of lowest pressure; `dew_points` gives them all.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        y1 : array_like
            Mole fraction of the first component in the vapour.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where expanding makes liquid, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        VaporLiquid
            `T` in K, `P` in Pa, `x1`, `y1`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.dew_pressure(333.15, 0.62276665).P)
        61868
        """
        options = LN_T, VAPOR, bool(stable), retrograde
        return self._equilibrium(
            VaporLiquid, states.boundary, {"T": T, "y1": y1}, *options, workers=workers
        )

    def dew_temperature(
        self,
        P: ArrayLike,
        y1: ArrayLike,
        *,
        stable: bool = True,
        retrograde: bool = False,
        workers: int | None = None,
    ) -> VaporLiquid:
        """Return the point at which a vapour starts to condense on cooling.

        Of several, it is the warmest; `dew_points` gives them all.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        y1 : array_like
            Mole fraction of the first component in the vapour.
        stable : bool
            If false, no second liquid is looked for: the answer is that of an unsplit liquid.
        retrograde : bool
            If true, give the point where warming makes liquid, or NaN if there is none.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        VaporLiquid
            `T` in K, `P` in Pa, `x1`, `y1`, and both molar volumes in m³/mol. NaN, with the reason
            in `status`, where there is no such point.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.dew_temperature(61868, 0.62276665).T, 2)
        333.15
        """
        options = LN_P, VAPOR, bool(stable), retrograde
        return self._equilibrium(
            VaporLiquid, states.boundary, {"P": P, "y1": y1}, *options, workers=workers
        )

    def azeotrope(
        self, T: ArrayLike | None = None, P: ArrayLike | None = None, *, stable: bool = True
    ) -> VaporLiquid:
        """Return the azeotrope at a temperature or a pressure.

        Of several, it is the one of lowest x1, with a warning; `azeotropes` gives them all.

        Parameters
        ----------
        T : array_like, optional
            Temperature, in K. Give either this or `P`.
        P : array_like, optional
            Pressure, in Pa.
        stable : bool
            If false, no second liquid is looked for.

        Returns
        -------
        VaporLiquid
            `T` in K, `P` in Pa, and `x1`, which equals `y1`. `split` is true if the azeotrope is
            heterogeneous. NaN if there is none.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.azeotrope(T=333.15).x1, 3)
        0.641
        """
        return self._equilibrium(VaporLiquid, states.azeotrope, *one_of(T, P), bool(stable))

    def bubble_points(
        self, x1: float, T: float | None = None, P: float | None = None, *, stable: bool = True
    ) -> VaporLiquid:
        """Return every bubble point of one liquid at a temperature or a pressure.

        Parameters
        ----------
        x1 : float
            Mole fraction of the first component in the liquid.
        T : float, optional
            Temperature, in K. Give either this or `P`.
        P : float, optional
            Pressure, in Pa.
        stable : bool
            If false, no second liquid is looked for.

        Returns
        -------
        VaporLiquid
            Arrays by rising P or T, normal and retrograde points alike. They may be empty.

        Examples
        --------
        >>> mix = lfas.Mixture("nitrogen", "decane", model="pr", k12=0.11)
        >>> mix.bubble_points(0.0225, P=1.4e6).T.round()
        array([285., 348., 536.])
        """
        given, specified = one_of(T, P)
        inputs, options = given | {"x1": x1}, (specified, LIQUID, bool(stable))
        return self._equilibrium(VaporLiquid, states.every_boundary, inputs, *options)

    def dew_points(
        self, y1: float, T: float | None = None, P: float | None = None, *, stable: bool = True
    ) -> VaporLiquid:
        """Return every dew point of one vapour at a temperature or a pressure.

        Parameters
        ----------
        y1 : float
            Mole fraction of the first component in the vapour.
        T : float, optional
            Temperature, in K. Give either this or `P`.
        P : float, optional
            Pressure, in Pa.
        stable : bool
            If false, no second liquid is looked for.

        Returns
        -------
        VaporLiquid
            Arrays by rising P or T, normal and retrograde points alike. They may be empty.

        Examples
        --------
        >>> mix = lfas.Mixture("propane", "dodecanol", parameters="refit")
        >>> (mix.dew_points(0.9996, T=388).P / 1e6).round(2)
        array([1.16, 4.46, 5.24])
        """
        given, specified = one_of(T, P)
        inputs, options = given | {"y1": y1}, (specified, VAPOR, bool(stable))
        return self._equilibrium(VaporLiquid, states.every_boundary, inputs, *options)

    def azeotropes(
        self, T: float | None = None, P: float | None = None, *, stable: bool = True
    ) -> VaporLiquid:
        """Return every azeotrope at one temperature or pressure.

        Parameters
        ----------
        T : float, optional
            Temperature, in K. Give either this or `P`.
        P : float, optional
            Pressure, in Pa.
        stable : bool
            If false, no second liquid is looked for.

        Returns
        -------
        VaporLiquid
            Arrays by rising x1. They may be empty.

        Examples
        --------
        >>> mix = lfas.Mixture("benzene", "hexafluorobenzene", model="pr", k12=-0.0765, l12=-0.07)
        >>> len(mix.azeotropes(T=380).x1)
        2
        """
        return self._equilibrium(VaporLiquid, states.every_azeotrope, *one_of(T, P), bool(stable))

    def flash(
        self, T: ArrayLike, P: ArrayLike, z1: ArrayLike, *, workers: int | None = None
    ) -> Flash:
        """Return the stable phases of a feed at a temperature and a pressure.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        z1 : array_like
            Mole fraction of the first component in the feed.
        workers : int, optional
            The number of threads for a large array; −1 for all cores. See `lfas.set_workers`.

        Returns
        -------
        Flash
            `state`, which is "L", "V", "LV" or "LL"; and for each phase `x1`, `fraction` and
            `molar_volume` in m³/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> split = mix.flash(290, 101325, 0.5)
        >>> split.state, split.x1.round(3)
        ('LL', array([0.396, 0.661]))
        """
        return self._equilibrium(Flash, states.split, {"T": T, "P": P, "z1": z1}, workers=workers)

    def lle(self, T: ArrayLike, P: ArrayLike, *, stable: bool = True) -> TwoLiquids:
        """Return the two liquids of a miscibility gap.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        stable : bool
            If false, the two liquids are given even where they would boil.

        Returns
        -------
        TwoLiquids
            `x1` and `molar_volume` in m³/mol of each, by rising x1. NaN if the liquid does not
            split.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> mix.lle(290, 101325).x1.round(3)
        array([0.396, 0.661])
        """
        return self._equilibrium(TwoLiquids, states.liquids, {"T": T, "P": P}, bool(stable))

    def vlle(self, T: ArrayLike | None = None, P: ArrayLike | None = None) -> ThreePhases:
        """Return the three-phase point of two liquids and their vapour.

        Parameters
        ----------
        T : array_like, optional
            Temperature, in K. Give either this or `P`.
        P : array_like, optional
            Pressure, in Pa.

        Returns
        -------
        ThreePhases
            `T`, `P`, `x1` of the two liquids, `y1` and the molar volumes, in SI units.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> round(mix.vlle(T=290).P)
        24353
        """
        return self._equilibrium(ThreePhases, states.three_phases, *one_of(T, P))

    def upper_critical_solution_point(
        self, P: ArrayLike = 101325.0, *, stable: bool = True
    ) -> CriticalPoint:
        """Return the point at which two liquids first merge on warming.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.
        stable : bool
            If false, it is given even where the liquid would boil.

        Returns
        -------
        CriticalPoint
            `T` in K, `P` in Pa, `x1`, and `molar_volume` in m³/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> round(mix.upper_critical_solution_point().T, 1)
        302.1
        """
        solve = states.upper_critical_solution_point
        return self._equilibrium(CriticalPoint, solve, {"P": P}, bool(stable))

    def critical_point(self, x1: ArrayLike) -> CriticalPoint:
        """Return the vapour–liquid critical point of a composition.

        Parameters
        ----------
        x1 : array_like
            Mole fraction of the first component.

        Returns
        -------
        CriticalPoint
            `T` in K, `P` in Pa, `x1`, and `molar_volume` in m³/mol.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.critical_point(0.5).T, 1)
        525.4
        """
        return self._equilibrium(CriticalPoint, states.critical_point, {"x1": x1})
