"""A mixture's calls for phases in equilibrium. None asks for a starting guess."""

from __future__ import annotations

from numpy.typing import ArrayLike

from lfas.interface import readout
from lfas.interface.arguments import one_of
from lfas.interface.base import Substance
from lfas.interface.results import CriticalPoint, Flash, ThreePhases, TwoLiquids, VaporLiquid
from lfas.numerics.newton import LN_P, LN_T
from lfas.properties.density import LIQUID, VAPOR


class PhaseEquilibria(Substance):
    """Answers are the stable ones; `stable=False` skips the test for a further phase.

    Near a critical point a composition can have two dew points, or two bubble points. The normal
    one is returned, where compressing or cooling makes more liquid. `retrograde=True` asks for
    the other, and gives NaN if there is none.
    """

    def bubble_pressure(
        self, T: ArrayLike, x1: ArrayLike, *, stable: bool = True, retrograde: bool = False
    ) -> VaporLiquid:
        """Where the liquid starts to boil; in a miscibility gap, the three-phase point."""
        options = LN_T, LIQUID, bool(stable), retrograde
        return self._equilibrium(VaporLiquid, readout.boundary, {"T": T, "x1": x1}, *options)

    def bubble_temperature(
        self, P: ArrayLike, x1: ArrayLike, *, stable: bool = True, retrograde: bool = False
    ) -> VaporLiquid:
        """The same at a given pressure; of two, the colder."""
        options = LN_P, LIQUID, bool(stable), retrograde
        return self._equilibrium(VaporLiquid, readout.boundary, {"P": P, "x1": x1}, *options)

    def dew_pressure(
        self, T: ArrayLike, y1: ArrayLike, *, stable: bool = True, retrograde: bool = False
    ) -> VaporLiquid:
        """Where the vapour starts to condense; of two, the lower pressure."""
        options = LN_T, VAPOR, bool(stable), retrograde
        return self._equilibrium(VaporLiquid, readout.boundary, {"T": T, "y1": y1}, *options)

    def dew_temperature(
        self, P: ArrayLike, y1: ArrayLike, *, stable: bool = True, retrograde: bool = False
    ) -> VaporLiquid:
        """The same at a given pressure; of two, the warmer."""
        options = LN_P, VAPOR, bool(stable), retrograde
        return self._equilibrium(VaporLiquid, readout.boundary, {"P": P, "y1": y1}, *options)

    def azeotrope(
        self, T: ArrayLike | None = None, P: ArrayLike | None = None, *, stable: bool = True
    ) -> VaporLiquid:
        """The azeotrope at T or at P; `split` is true if it is heterogeneous."""
        return self._equilibrium(VaporLiquid, readout.azeotrope, *one_of(T, P), bool(stable))

    def flash(self, T: ArrayLike, P: ArrayLike, z1: ArrayLike) -> Flash:
        """Return the stable phases of a feed at a temperature and a pressure.

        Parameters
        ----------
        T : array_like
            Temperature, in K.
        P : array_like
            Pressure, in Pa.
        z1 : array_like
            Mole fraction of the first component in the feed.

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
        return self._equilibrium(Flash, readout.split, {"T": T, "P": P, "z1": z1})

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
        return self._equilibrium(TwoLiquids, readout.liquids, {"T": T, "P": P}, bool(stable))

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
        return self._equilibrium(ThreePhases, readout.three_phases, *one_of(T, P))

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
        solve = readout.upper_critical_solution_point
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
        return self._equilibrium(CriticalPoint, readout.critical_point, {"x1": x1})
