"""A ternary blend's azeotropes, and its diagrams as datasets."""

from __future__ import annotations

from collections.abc import Sequence
from math import log
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from lfas.errors import InputError, NoSolutionWarning, warn
from lfas.interface.arguments import check_shapes, one_of, single
from lfas.interface.blend_base import BlendCalls
from lfas.interface.blend_results import BlendVaporLiquid
from lfas.interface.calls.phase_diagrams import point_count
from lfas.interface.compositions import by_component, checked_fraction, gathered
from lfas.interface.evaluate import warn_outside_range
from lfas.interface.readout import blends
from lfas.interface.readout.excess import excess_table
from lfas.interface.types import Composition
from lfas.interface.wrong_units import question_units
from lfas.kernels.kernel import Floats
from lfas.status import OK, REASONS

if TYPE_CHECKING:
    import xarray as xr

    from lfas.equilibria.ternary.boiling import Boiling

_MOST_MESH_POINTS, _MOST_CURVES = 1001, 200


class TernaryDiagrams(BlendCalls):
    """`lfas.plot.ternary` draws each. The solvers load on first use, since they bring in SciPy."""

    def azeotrope(
        self, T: ArrayLike | None = None, P: ArrayLike | None = None, *, stable: bool = True
    ) -> BlendVaporLiquid:
        """Return the azeotrope that holds every component, of a blend of two or three.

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
        BlendVaporLiquid
            `T` in K, `P` in Pa, and `x`, which equals `y`. `split` is true if the azeotrope is
            heterogeneous. NaN if there is none.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.azeotrope(P=101325).status
        'there is no azeotrope'
        """
        self._require("azeotrope", 2, 3)
        return self._equilibrium(BlendVaporLiquid, blends.azeotrope, *one_of(T, P), bool(stable))

    def azeotropes(
        self, T: float | None = None, P: float | None = None, *, stable: bool = True
    ) -> BlendVaporLiquid:
        """Return every azeotrope of a blend of two or three, with those of its pairs.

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
        BlendVaporLiquid
            Arrays, which may be empty. The pairs' azeotropes come first, and have a 0 in `x`.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.azeotropes(P=101325).T.round(1)
        array([331.9, 345.5])
        """
        self._require("azeotropes", 2, 3)
        given, specified = one_of(T, P)
        question_units(self.system, given)
        given = {name: single(name, value) for name, value in given.items()}
        self._caution()
        outputs = list(BlendVaporLiquid.quantities().values())
        found = self._evaluate(blends.every_azeotrope, given, outputs, specified, bool(stable))
        return BlendVaporLiquid(*found, names=self._substances)  # type: ignore[misc]

    def lle_diagram(
        self, T: float, P: float = 101325.0, points: int = 101, *, stable: bool = True
    ) -> xr.Dataset:
        """Return the regions in which three components split, with tie lines and plait points.

        Parameters
        ----------
        T : float
            Temperature, in K.
        P : float
            Pressure, in Pa.
        points : int
            About how many tie lines a region gets that crosses the triangle.
        stable : bool
            If true, regions with a vapour are there too. If false, the liquids never boil.

        Returns
        -------
        xarray.Dataset
            Along `point`, the ends `x1_I` … `x3_II` of each tie line, and its `state`, "LL" or
            "LV". `branch` numbers the regions. Further parts are there only if they exist: the
            plait points `critical_*`, and the corners of three-phase regions, `triangle_*`.
            If a liquid would freeze, `frozen` marks its tie lines.

        Examples
        --------
        >>> blend = lfas.Blend("methanol", "ethanol", "hexane", parameters="published")
        >>> blend.lle_diagram(280)["critical_x2"].values.round(3)
        array([0.045])
        """
        from lfas.equilibria.ternary.tie_lines import section
        from lfas.interface.readout.ternary import of_section

        T, P = self._conditions("lle_diagram", T=T, P=P)
        found = section(self.system, T, P, bool(stable), 1 / max(point_count(points), 25))
        if found.status != OK:
            warn(
                f"A part of the diagram may be missing: {REASONS[found.status]}.", NoSolutionWarning
            )
        why = f"every composition is one phase at {T:g} K and {P:g} Pa"
        return self._diagram("ternary_lle", of_section(found), why, T=T, P=P)

    def bubble_surface(
        self,
        T: float | None = None,
        P: float | None = None,
        points: int = 61,
        *,
        stable: bool = True,
    ) -> xr.Dataset:
        """Return the bubble points all over the triangle of three components, for contours.

        Parameters
        ----------
        T : float, optional
            Temperature, in K. Give either this or `P`.
        P : float, optional
            Pressure, in Pa.
        points : int
            How many points each edge gets.
        stable : bool
            If false, no second liquid is looked for.

        Returns
        -------
        xarray.Dataset
            `T`, `P`, `x1` … `y3` and `split` along `point`, in SI units, and NaN where the liquid
            does not boil; and `azeotrope_*` if there are any. If a liquid would freeze, `frozen`
            marks its points.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.bubble_surface(P=101325, points=11)["T"].max().item(), 1)
        372.2
        """
        from lfas.interface.readout.ternary import of_surface

        boiling, given = self._boiling("bubble_surface", T, P, stable)
        variables = of_surface(boiling, given["T" if P is None else "P"], _mesh_points(points))
        return self._diagram("bubble_surface", variables, "no liquid boils", **given)

    def excess_surface(self, T: float, P: float = 101325.0, points: int = 61) -> xr.Dataset:
        """Return the excess properties all over the triangle of three components, for contours.

        Parameters
        ----------
        T : float
            Temperature, in K.
        P : float
            Pressure, in Pa.
        points : int
            How many points each edge gets.

        Returns
        -------
        xarray.Dataset
            What `excess_properties` gives.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> round(blend.excess_surface(298.15, points=11)["HE"].max().item())
        633
        """
        from lfas.equilibria.ternary.triangle import mesh

        T, P = self._conditions("excess_surface", T=T, P=P)
        table = excess_table(self, {"T": T, "P": P, "x": mesh(_mesh_points(points)).x})
        return table.assign_attrs(diagram="excess_surface", T=T, P=P)

    def residue_curves(
        self,
        T: float | None = None,
        P: float | None = None,
        curves: int = 12,
        *,
        through: Composition | None = None,
        stable: bool = True,
    ) -> xr.Dataset:
        """Return the paths of three-component liquids that boil away, dx/dξ = x − y.

        Parameters
        ----------
        T : float, optional
            Temperature, in K. Give either this or `P`.
        P : float, optional
            Pressure, in Pa.
        curves : int
            How many to spread over the triangle.
        through : array_like or mapping, optional
            One composition or several for the curves to pass through instead.
        stable : bool
            If false, no second liquid is looked for.

        Returns
        -------
        xarray.Dataset
            `T`, `P`, `x1` … `y3` and `split` along `point`, in SI units, in the order of boiling.
            `branch` numbers the curves, and `boundary` marks those that part distillation regions.
            `pure_kind` and `azeotrope_kind` are "stable node", "saddle" or "unstable node".
            If a liquid would freeze, `frozen` marks its points.

        Examples
        --------
        >>> blend = lfas.Blend("ethanol", "hexane", "heptane", parameters="published")
        >>> blend.residue_curves(P=101325, curves=2)["azeotrope_kind"].values.tolist()
        ['unstable node', 'saddle']
        """
        from lfas.interface.readout.ternary import of_residue_curves

        boiling, given = self._boiling("residue_curves", T, P, stable)
        if not isinstance(curves, int | np.integer) or not 1 <= curves <= _MOST_CURVES:
            raise InputError(
                f"curves must be a whole number from 1 to {_MOST_CURVES}, not {curves!r}."
            )
        starts = None if through is None else _starts(through, self._substances)
        variables = of_residue_curves(boiling, given["T" if P is None else "P"], curves, starts)
        return self._diagram("residue_curves", variables, "no liquid boils", **given)

    def _require(self, call: str, *counts: int) -> None:
        if (count := len(self._substances)) not in counts:
            advice = "Its pairs' diagrams are those of a Mixture, which `pair` returns."
            allowed = " or ".join(map(str, counts))
            raise InputError(
                f"{call} is for {allowed} components; this blend has {count}. {advice}"
            )

    def _conditions(self, call: str, **given: Any) -> list[float]:
        self._require(call, 3)
        question_units(self.system, given)
        return [single(name, value) for name, value in given.items()]

    def _boiling(self, call: str, T: Any, P: Any, stable: bool) -> tuple[Boiling, dict[str, float]]:
        from lfas.equilibria.ternary.boiling import Boiling

        given, specified = one_of(T, P)
        (value,) = self._conditions(call, **given)
        return Boiling(self.system, specified, log(value), bool(stable)), dict.fromkeys(
            given, value
        )

    def _diagram(
        self, name: str, variables: dict[str, tuple], if_empty: str, **given: float
    ) -> xr.Dataset:
        import xarray as xr

        self._caution()
        dataset = xr.Dataset(variables, attrs=self._labels(name) | given)
        dataset = dataset.set_coords([name for name in dataset if name == "branch"])
        if "y1" in dataset and dataset["y1"].isnull().all():
            dataset = dataset.isel(point=[])
        if not dataset.sizes["point"]:
            warn(f"The diagram is empty: {if_empty}.", NoSolutionWarning)
        T, P = (given.get(name) or dataset[name].values for name in "TP")
        warn_outside_range(self.system, T, np.full(3, 1 / 3))
        ending = "" if "x1" in dataset else "_I"
        liquid = np.array([dataset[f"x{number}{ending}"].values for number in (1, 2, 3)])
        frozen = self._solids().liquid_freezes(T, P, liquid)
        return dataset.assign(frozen=("point", frozen)) if np.any(frozen) else dataset


def _mesh_points(points: Any) -> int:
    if point_count(points) > _MOST_MESH_POINTS:
        raise InputError(f"points counts along one edge, and must be at most {_MOST_MESH_POINTS}.")
    return int(points)


def _starts(through: Composition, names: Sequence[str]) -> Floats:
    parts = by_component("x", through, names)
    fractions = [checked_fraction(*part) for part in parts.items()]
    check_shapes(parts, fractions)
    if np.isnan(starts := gathered("x", fractions).reshape(3, -1)).any():
        raise InputError("A curve cannot pass through a composition that holds NaN.")
    return starts
