"""A mixture's phase diagrams, as datasets."""

from __future__ import annotations

from abc import abstractmethod
from math import exp, nan
from typing import TYPE_CHECKING, Any

import numpy as np

from lfas.equilibria.binary import diagrams
from lfas.equilibria.binary.isopleth import HIGHEST_P, envelope
from lfas.errors import InputError, NoSolutionWarning, warn
from lfas.interface.arguments import single
from lfas.interface.base import Substance
from lfas.interface.evaluate import warn_outside_range
from lfas.interface.wrong_units import question_units
from lfas.numerics.phases import LN_P, LN_T, NO_VARIABLE
from lfas.properties.pseudocritical import pseudocritical
from lfas.status import OK, REASONS

if TYPE_CHECKING:
    import xarray as xr

    from lfas.interface.readout.datasets import DiagramWriter


_MARKED = ("pxy", "txy", "lle_diagram", "isopleth")


def point_count(points: Any) -> int:
    if not isinstance(points, int | np.integer) or not 2 <= points <= 10**6:
        raise InputError(f"points must be a whole number from 2 to a million, not {points!r}.")
    return int(points)


class PhaseDiagrams(Substance):
    """Diagrams show stable states, with their points placed where the curves bend.

    Liquids are followed even where they would freeze. If any would, `frozen` marks them.
    """

    @property
    @abstractmethod
    def names(self) -> tuple[str, str]: ...

    def pxy(self, T: float, points: int = 101, P_max: float | None = None) -> xr.Dataset:
        """Return the P-x-y diagram at a temperature. `lfas.plot.pxy` draws it.

        Parameters
        ----------
        T : float
            Temperature, in K.
        points : int
            About how many points the curves get.
        P_max : float, optional
            The pressure up to which two liquids are followed, in Pa.

        Returns
        -------
        xarray.Dataset
            `T`, `P`, `x1` and `y1` of the tie lines along `point`, in SI units. `branch` numbers
            the continuous curves. Further parts are there only if they exist: the two liquids
            `x1_I` and `x1_II` along `lle_point`, and `vlle_*`, `azeotrope_*` and `critical_*`.
            If a liquid would freeze, `frozen` and `lle_frozen` mark its tie lines.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.pxy(333.15)["azeotrope_P"].item())
        62132
        """
        limit = None if P_max is None else single("P_max", P_max)
        question_units(self.system, {"T": T})
        return self._section("pxy", LN_T, single("T", T), limit, points)

    def txy(self, P: float, points: int = 101, T_min: float | None = None) -> xr.Dataset:
        """Return the T-x-y diagram at a pressure. `lfas.plot.txy` draws it.

        Parameters
        ----------
        P : float
            Pressure, in Pa.
        points : int
            About how many points the curves get.
        T_min : float, optional
            The temperature down to which two liquids are followed, in K.

        Returns
        -------
        xarray.Dataset
            `T`, `P`, `x1` and `y1` of the tie lines along `point`, in SI units. `branch` numbers
            the continuous curves. Further parts are there only if they exist: the two liquids
            `x1_I` and `x1_II` along `lle_point`, and `vlle_*`, `azeotrope_*` and `critical_*`.
            If a liquid would freeze, `frozen` and `lle_frozen` mark its tie lines.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.txy(101325)["azeotrope_T"].item(), 1)
        345.5
        """
        limit = None if T_min is None else single("T_min", T_min)
        question_units(self.system, {"P": P})
        return self._section("txy", LN_P, single("P", P), limit, points)

    def lle_diagram(
        self, P: float = 101325.0, points: int = 101, T_min: float = 200.0, *, stable: bool = True
    ) -> xr.Dataset:
        """Return the miscibility gap at a pressure. `lfas.plot.lle_diagram` draws it.

        Parameters
        ----------
        P : float
            Pressure, in Pa.
        points : int
            About how many points the curves get.
        T_min : float
            The lowest temperature, in K.
        stable : bool
            If false, the two liquids are followed even where they would boil.

        Returns
        -------
        xarray.Dataset
            `T` in K, `P` in Pa, and the liquids `x1_I` and `x1_II` along `point`; and `critical_*`
            or `vlle_*` where the gap ends. If liquids would freeze, `frozen` marks them.

        Examples
        --------
        >>> mix = lfas.Mixture("methanol", "hexane", parameters="published")
        >>> round(mix.lle_diagram(T_min=280)["critical_T"].item(), 1)
        302.1
        """
        question_units(self.system, {"P": P})
        P, T_min = single("P", P), single("T_min", T_min)
        diagram = diagrams.liquid_diagram(self.system, P, T_min, point_count(points), bool(stable))
        writer = self._writer(LN_P, P)
        writer.add_diagram(diagram, liquids_as="")
        return self._finish(
            writer, "lle_diagram", f"no two liquids above {T_min:g} K", diagram.status
        )

    def isopleth(self, x1: float, T_min: float | None = None) -> xr.Dataset:
        """Return the P-T envelope of one overall composition. `lfas.plot.isopleth` draws it.

        Parameters
        ----------
        x1 : float
            Overall mole fraction of the first component.
        T_min : float, optional
            The lowest temperature, in K; by default about half the critical one.

        Returns
        -------
        xarray.Dataset
            `T` in K, `P` in Pa, `x1` and `y1` along `point`: up the bubble curve and down the dew
            curve. `kind` is "bubble", "dew" or "three-phase". `critical_*` is where they meet.
            If a liquid would freeze, `frozen` marks its points.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.isopleth(0.5, T_min=500)["critical_T"].item(), 1)
        525.4
        """
        x1 = single("x1", x1)
        lowest = round(exp(pseudocritical(self.system, x1).t) / 2, 1) if T_min is None else T_min
        points, critical, open_at = envelope(self.system, x1, single("T_min", lowest))
        if open_at:
            warn(
                f"The envelope is open at the top from {open_at[0]:.1f} to {open_at[-1]:.1f} K: "
                f"there the vapour turns into a second liquid, or lasts beyond {HIGHEST_P:g} Pa.",
                NoSolutionWarning,
            )
        writer = self._writer()
        writer.add_envelope(points, x1)
        writer.add_critical_points([critical])
        return self._finish(
            writer, "isopleth", f"no vapour and liquid above {lowest} K"
        ).assign_attrs(z1=x1)

    def critical_line(self, points: int = 101, P_max: float = 100e6) -> xr.Dataset:
        """Return the stable critical points, traced from those of the pure components.

        Parameters
        ----------
        points : int
            About how many points the curves get.
        P_max : float
            The highest pressure, in Pa.

        Returns
        -------
        xarray.Dataset
            `T`, `P`, `x1` and `molar_volume` along `point`, in SI units, for
            `lfas.plot.critical_line`. `branch` numbers the continuous curves.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> round(mix.critical_line()["T"].max().item(), 1)
        556.3
        """
        writer = self._writer()
        writer.add_critical_lines(
            diagrams.critical_curves(self.system, single("P_max", P_max), point_count(points))
        )
        return self._finish(writer, "critical_line", "no critical point below P_max")

    def _section(
        self, name: str, held: int, given: float, limit: float | None, points: int
    ) -> xr.Dataset:
        diagram = diagrams.section_diagram(self.system, held, given, limit, point_count(points))
        writer = self._writer(held, given)
        writer.add_diagram(diagram, liquids_as="lle")
        where = f"{given:g} K" if held == LN_T else f"{given:g} Pa"
        if limit is not None:
            where += f" below {limit:g} Pa" if held == LN_T else f" above {limit:g} K"
        return self._finish(
            writer, name, f"no vapour and liquid coexist at {where}", diagram.status
        )

    def _writer(self, held: int = NO_VARIABLE, given: float = nan) -> DiagramWriter:
        from lfas.interface.readout.datasets import DiagramWriter

        self._caution()
        return DiagramWriter(self.system, held, given)

    def _finish(
        self, writer: DiagramWriter, name: str, if_empty: str, status: int = OK
    ) -> xr.Dataset:
        if name in _MARKED:
            writer.mark_frozen(self._solids().liquid_freezes)
        dataset = writer.dataset(self._labels(name))
        if self.potential.model.temperature_range:
            x1 = np.asarray(dataset.get("x1", 0.5))
            warn_outside_range(self.system, dataset["T"].values, x1)
        if not any(dataset.sizes.values()):
            reason = if_empty if status == OK else REASONS[status]
            warn(f"The diagram is empty: {reason}.", NoSolutionWarning)
        elif status != OK:
            warn(f"A part of the diagram may be missing: {REASONS[status]}.", NoSolutionWarning)
        elif not dataset.sizes["point"]:
            warn(f"The diagram lacks its main curves: {if_empty}.", NoSolutionWarning)
        return dataset
