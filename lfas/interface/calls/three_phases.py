"""A mixture's three-phase lines and its P-T projection."""

from __future__ import annotations

from math import exp
from typing import TYPE_CHECKING, Any

from lfas.interface.arguments import single
from lfas.interface.calls.phase_diagrams import PhaseDiagrams, point_count
from lfas.interface.solids import subliming_solid
from lfas.properties.pseudocritical import pseudocritical
from lfas.status import OK, UNSOLVED

if TYPE_CHECKING:
    import xarray as xr


class ThreePhaseLines(PhaseDiagrams):
    """Lines and end points take liquids as supercooled. Only srk's solid eicosane cuts them.

    The solvers here load on first use, since they bring in SciPy's root finder.
    """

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
            solids.warn_if_pressed(self._solids().records[self._freezing().component], melting)
        return lines

    def _freezing(self) -> Any:
        from lfas.equilibria.binary.sle import Freezing

        for index, fluid in enumerate(self._members):
            if record := subliming_solid(self.system, fluid):
                return Freezing(self.system, record.solid, index)
        return None

    def _coldest(self, T_min: float | None) -> float:
        if T_min is not None:
            return single("T_min", T_min)
        return round(0.4 * exp(min(pseudocritical(self.system, x).t for x in (0.0, 1.0))), 1)

    def _status(self, T_min: float | None) -> int:
        from lfas.equilibria.binary.vlle_line import is_complete, three_phase_lines

        lines, T_min = three_phase_lines(self.system), self._coldest(T_min)
        return OK if all(is_complete(line, T_min) for line in lines) else UNSOLVED
