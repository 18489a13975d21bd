"""A mixture's three-phase lines, its solid, and its P-T projection."""

from __future__ import annotations

from math import exp
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from lfas.errors import InputError
from lfas.interface.arguments import single
from lfas.interface.calls.phase_diagrams import PhaseDiagrams, point_count
from lfas.interface.results import SolidLiquid, SolidLiquidVapor
from lfas.properties.pseudocritical import pseudocritical
from lfas.status import OK, UNSOLVED

if TYPE_CHECKING:
    import xarray as xr


class ThreePhaseLines(PhaseDiagrams):
    """Lines and end points leave out what would freeze, if the model has the solid.

    The solvers here load on first use, since they bring in SciPy's root finder.
    """

    def sle(
        self, T: ArrayLike | None = None, P: ArrayLike = 101325.0, x1: ArrayLike | None = None
    ) -> SolidLiquid:
        """Return the liquid beside the pure solid: its freezing point, or the solubility.

        Parameters
        ----------
        T : array_like, optional
            Temperature, in K. Give either this or `x1`.
        P : array_like
            Pressure, in Pa.
        x1 : array_like, optional
            Mole fraction of the first component in the liquid.

        Returns
        -------
        SolidLiquid
            `T`, `P`, `x1`, `liquid_volume` and `solid_volume`, in SI units.

        Examples
        --------
        >>> mix = lfas.Mixture("ethane", "eicosane", model="srk")
        >>> round(mix.sle(P=2e6, x1=0.3).T, 1)
        307.7
        """
        from lfas.interface.readout import solids

        given = _T_or_x1(T, x1)
        inputs = {"P": P, **given} if T is None else {**given, "P": P}
        solid = solids.solid_of(self.model, self.names)
        return self._equilibrium(SolidLiquid, solids.with_liquid, inputs, T is None, *solid)

    def slve(self, T: ArrayLike | None = None, x1: ArrayLike | None = None) -> SolidLiquidVapor:
        """Return a point at which the pure solid, a liquid and its vapour coexist.

        Parameters
        ----------
        T : array_like, optional
            Temperature, in K. Give either this or `x1`.
        x1 : array_like, optional
            Mole fraction of the first component in the liquid.

        Returns
        -------
        SolidLiquidVapor
            `T`, `P`, `x1`, `y1` and the three molar volumes, in SI units.

        Examples
        --------
        >>> mix = lfas.Mixture("ethane", "eicosane", model="srk")
        >>> round(mix.slve(T=300).x1, 3)
        0.622
        """
        from lfas.interface.readout import solids

        given, solid = _T_or_x1(T, x1), solids.solid_of(self.model, self.names)
        return self._equilibrium(SolidLiquidVapor, solids.with_vapor, given, T is None, *solid)

    def vlle_line(self, points: int = 101, T_min: float | None = None) -> xr.Dataset:
        """Return the line of two liquids and their vapour, up to its critical end points.

        Parameters
        ----------
        points : int
            About how many points the curves get.
        T_min : float, optional
            The lowest temperature, in K; by default 0.4 times the lower critical temperature.

        Returns
        -------
        xarray.Dataset
            `T` in K, `P` in Pa, `x1_I`, `x1_II` and `y1` along `point`, by rising T.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> round(mix.vlle_line(T_min=280)["T"].max().item(), 1)
        302.0
        """
        from lfas.equilibria.binary.projection import three_phase_curves

        T_min, writer = self._coldest(T_min), self._writer()
        curves = three_phase_curves(self.system, self._freezing(), T_min, point_count(points))
        writer.add_three_phase_lines(curves)
        return self._finish(
            writer, "vlle_line", f"no three phases above {T_min:g} K", self._status(T_min)
        )

    def critical_end_points(self, T_min: float | None = None) -> xr.Dataset:
        """Return the points at which two of three phases merge.

        Parameters
        ----------
        T_min : float, optional
            The lowest temperature, in K; by default 0.4 times the lower critical temperature.

        Returns
        -------
        xarray.Dataset
            `T`, `P`, and the critical phase's `x1` and `molar_volume` along `point`, in SI units.
            `x1_other` is of the phase beside it. `kind` is "upper" if they merge on warming, and
            else "lower".

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> mix.critical_end_points(T_min=280)["T"].values.round(1)
        array([302.])
        """
        from lfas.equilibria.binary.projection import end_points

        writer = self._writer()
        writer.add_end_points(end_points(self.system, self._freezing(), self._coldest(T_min)))
        return self._finish(
            writer, "critical_end_points", "no critical end point", self._status(T_min)
        )

    def pt_projection(
        self, points: int = 101, T_min: float | None = None, P_max: float | None = None
    ) -> xr.Dataset:
        """Return the vapour pressures, the critical and three-phase lines, and their ends.

        Parameters
        ----------
        points : int
            About how many points each line gets.
        T_min : float, optional
            The lowest temperature, in K; by default 0.4 times the lower critical temperature.
        P_max : float, optional
            The highest pressure, in Pa; by default one that suits the lines.

        Returns
        -------
        xarray.Dataset
            `T` in K, `P` in Pa and `x1` along `point`, for `lfas.plot.pt_projection`. `kind` tells
            the lines apart, and `x1` is of the critical phase or of the first liquid.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> "critical" in mix.pt_projection(T_min=280)["kind"]
        True
        """
        from lfas.equilibria.binary.projection import natural_pressure_limit, projection
        from lfas.interface.readout import solids

        P_max = natural_pressure_limit(self.system) if P_max is None else single("P_max", P_max)
        limits, writer = (self._coldest(T_min), P_max, point_count(points)), self._writer()
        writer.add_projection(projection(self.system, self._freezing(), *limits))
        lines = self._finish(
            writer, "pt_projection", "no line within T_min and P_max", self._status(T_min)
        )
        if (melting := lines["P"].values[lines["kind"].values == "melting"]).size:
            solids.warn_if_pressed(solids.solid_of(self.model, self.names)[0], melting)
        return lines

    def _freezing(self) -> Any:
        from lfas.interface.readout.solids import freezing_of

        return freezing_of(self.system, self.model, self.names)

    def _coldest(self, T_min: float | None) -> float:
        if T_min is not None:
            return single("T_min", T_min)
        return round(0.4 * exp(min(pseudocritical(self.system, x).t for x in (0.0, 1.0))), 1)

    def _status(self, T_min: float | None) -> int:
        from lfas.equilibria.binary.vlle_line import is_complete, three_phase_lines

        lines, T_min = three_phase_lines(self.system), self._coldest(T_min)
        return OK if all(is_complete(line, T_min) for line in lines) else UNSOLVED


def _T_or_x1(T: Any, x1: Any) -> dict[str, Any]:
    if (T is None) == (x1 is None):
        raise InputError("Give either T or x1, and not both.")
    return {"x1": x1} if T is None else {"T": T}
