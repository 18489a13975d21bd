"""A mixture's calls for its pure solids."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from lfas.errors import InputError
from lfas.interface.arguments import single
from lfas.interface.calls.phase_diagrams import PhaseDiagrams, point_count
from lfas.interface.results import Eutectic, SolidLiquid, SolidLiquidVapor
from lfas.interface.wrong_units import question_units
from lfas.numerics.phases import LN_P

if TYPE_CHECKING:
    import xarray as xr


class SolidEquilibria(PhaseDiagrams):
    """Each solid is pure, and has one crystal form: transitions in the solid are left out.

    The solvers here load on first use, since they bring in SciPy's root finder.
    """

    def sle(
        self,
        T: ArrayLike | None = None,
        P: ArrayLike = 101325.0,
        x1: ArrayLike | None = None,
        *,
        solid: str | None = None,
    ) -> SolidLiquid:
        """Return the liquid beside a pure solid: its freezing point, or the solubility.

        Transitions in the solid are left out. In a miscibility gap two liquids freeze together,
        and `split` is true.

        Parameters
        ----------
        T : array_like, optional
            Temperature, in K. Give either this or `x1`.
        P : array_like
            Pressure, in Pa.
        x1 : array_like, optional
            Mole fraction of the first component in the liquid.
        solid : str, optional
            The component that freezes. By default it is whichever does so first at `x1`, and at
            `T` the one that melts warmer.

        Returns
        -------
        SolidLiquid
            `T`, `P`, `x1`, `liquid_volume` and `solid_volume`, in SI units, and the `solid`'s name.

        Examples
        --------
        >>> mix = lfas.Mixture("dodecanol", "dodecane", parameters="refit")
        >>> point = mix.sle(x1=0.3)
        >>> round(point.T, 1), point.solid
        (287.5, 'dodecanol')
        """
        from lfas.interface.readout import solids

        given = _T_or_x1(T, x1)
        inputs = {"P": P, **given} if T is None else {**given, "P": P}
        liquidus = solids.Liquidus(self._solids(), solid)
        return self._equilibrium(SolidLiquid, solids.with_liquid, inputs, T is None, liquidus)

    def slve(
        self, T: ArrayLike | None = None, x1: ArrayLike | None = None, *, solid: str | None = None
    ) -> SolidLiquidVapor:
        """Return a point at which a pure solid, a liquid and its vapour coexist.

        Parameters
        ----------
        T : array_like, optional
            Temperature, in K. Give either this or `x1`.
        x1 : array_like, optional
            Mole fraction of the first component in the liquid.
        solid : str, optional
            The component that freezes; by default as in `sle`.

        Returns
        -------
        SolidLiquidVapor
            `T`, `P`, `x1`, `y1` and the three molar volumes, in SI units, and the `solid`'s name.

        Examples
        --------
        >>> mix = lfas.Mixture("ethane", "eicosane", model="srk")
        >>> round(mix.slve(T=300).x1, 3)
        0.622
        """
        from lfas.interface.readout import solids

        given, liquidus = _T_or_x1(T, x1), solids.Liquidus(self._solids(), solid)
        return self._equilibrium(SolidLiquidVapor, solids.with_vapor, given, T is None, liquidus)

    def eutectic(self, P: ArrayLike = 101325.0) -> Eutectic:
        """Return the coldest liquid, which both pure solids saturate.

        Parameters
        ----------
        P : array_like
            Pressure, in Pa.

        Returns
        -------
        Eutectic
            `T` in K, `P` in Pa, `x1`, and `liquid_volume` in m³/mol.

        Examples
        --------
        >>> point = lfas.Mixture("octanol", "dodecane", parameters="refit").eutectic()
        >>> round(point.T, 1), round(point.x1, 2)
        (255.2, 0.83)
        """
        from lfas.interface.readout import solids

        liquidus = solids.Liquidus(self._solids())
        return self._equilibrium(Eutectic, solids.eutectic, {"P": P}, liquidus)

    def sle_diagram(self, P: float = 101325.0, points: int = 101) -> xr.Dataset:
        """Return the freezing point at every composition. `lfas.plot.sle_diagram` draws it.

        Parameters
        ----------
        P : float
            Pressure, in Pa.
        points : int
            About how many points the curves get.

        Returns
        -------
        xarray.Dataset
            `T` in K, `P` in Pa, `x1` and the `solid`'s name along `point`; `branch` numbers the
            continuous curves. Further parts are there only if they exist: `eutectic_*`, and for a
            miscibility gap above the liquidus those of `txy`.

        Examples
        --------
        >>> diagram = lfas.Mixture("octanol", "dodecane", parameters="refit").sle_diagram()
        >>> diagram["T"].values[[0, -1]].round(1)
        array([263.6, 258.4])
        """
        from lfas.interface.readout.sle_diagram import write_liquidus
        from lfas.interface.readout.solids import Liquidus

        question_units(self.system, {"P": P})
        P, liquidus = single("P", P), Liquidus(self._solids())
        writer = self._writer(LN_P, P)
        status = write_liquidus(writer, liquidus, P, point_count(points))
        return self._finish(writer, "sle_diagram", "no liquid freezes", status)


def _T_or_x1(T: Any, x1: Any) -> dict[str, Any]:
    if (T is None) == (x1 is None):
        raise InputError("Give either T or x1, and not both.")
    return {"x1": x1} if T is None else {"T": T}
