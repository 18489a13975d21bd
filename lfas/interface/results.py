"""What equilibrium calls return: light, frozen objects with a status for each point."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lfas.errors import InputError
from lfas.interface.arguments import is_labelled
from lfas.interface.notebook import html_table
from lfas.interface.types import Codes, Flags, Stacked, Texts, Values
from lfas.status import OK, REASONS
from lfas.units import with_unit

if TYPE_CHECKING:
    import xarray as xr

_REASONS = np.array([REASONS[code] for code in range(len(REASONS))], dtype=object)
_ROWS_AT_EACH_END = 5


class Output(NamedTuple):
    """How one output is labelled. `axis` names its leading axes, as "phase component" does."""

    units: str = ""
    axis: str = ""
    dtype: Any = float
    phases: int = 2  # the most that it tells of

    @property
    def axes(self) -> list[str]:
        return self.axis.split()

    @property
    def attrs(self) -> dict[str, str]:
        return {"units": self.units} if self.units else {}


def _output(units: str = "", axis: str = "", dtype: Any = float, phases: int = 2) -> Any:
    return field(metadata={"output": Output(units, axis, dtype, phases)})


def _reasons(code: Any) -> Any:
    return _REASONS[code]


def _together(arrays: dict[str, xr.DataArray]) -> xr.Dataset:
    """A label that has a variable's name stands for it if they are equal, and else is renamed."""
    import xarray as xr

    attrs = {}
    for name in arrays.keys() & {*arrays["ok"].coords, *arrays["ok"].dims}:
        if arrays[name].chunks is None and (arrays[name] == arrays[name][name]).all():
            attrs[name] = arrays.pop(name).attrs
        else:
            arrays = {key: array.rename({name: f"{name}_label"}) for key, array in arrays.items()}
    dataset = xr.Dataset(arrays)
    return dataset.assign_coords({n: dataset[n].assign_attrs(own) for n, own in attrs.items()})


class Result:
    """The answer at each point, or NaN and the reason why there is none.

    Fields are floats for scalar input, arrays for arrays, and DataArrays for DataArrays. One with a
    value for each phase or component has those along its first axis.
    """

    code: Any

    @classmethod
    @cache
    def quantities(cls) -> dict[str, Output]:
        return {f.name: f.metadata["output"] for f in fields(cls) if f.metadata}  # type: ignore[arg-type]

    @property
    def ok(self) -> Flags:
        """Whether each point has an answer."""
        return self.code == OK

    @property
    def status(self) -> Texts:
        """For each point "ok", or the reason why it has no answer."""
        if not is_labelled(self.code):
            return _reasons(self.code)
        import xarray as xr

        return xr.apply_ufunc(_reasons, self.code, dask="parallelized", output_dtypes=[object])

    def to_xarray(self) -> xr.Dataset:
        """Return the result as a dataset.

        Returns
        -------
        xarray.Dataset
            Every field with its units, and `ok` and `status`.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.bubble_pressure(333.15, [0.2, 0.8]).to_xarray()["P"].units
        'Pa'
        """
        import xarray as xr

        if is_labelled(self.code):
            return _together(
                {name: getattr(self, name) for name in [*self.quantities(), "ok", "status"]}
            )
        rank = np.ndim(self.code)
        dims = ["point"] if rank == 1 else [f"dim_{index}" for index in range(rank)]
        variables = {
            name: ([*kind.axes, *dims], getattr(self, name), kind.attrs)
            for name, kind in self.quantities().items()
        }
        return xr.Dataset({**variables, "ok": (dims, self.ok), "status": (dims, self.status)})

    def _repr_html_(self) -> str | None:
        if getattr(self.code, "chunks", None):
            return None  # showing a lazy result must not compute it
        size, columns = np.size(self.code), {}
        shown = np.arange(size)
        if size > 2 * _ROWS_AT_EACH_END:
            shown = np.r_[:_ROWS_AT_EACH_END, size - _ROWS_AT_EACH_END : size]
        where = np.unravel_index(shown, np.shape(self.code) or (1,))
        for name, kind in self.quantities().items():
            values = np.asarray(getattr(self, name))
            for index in np.ndindex(values.shape[: len(kind.axes)]):
                label = with_unit(f"{name}{list(index) or ''}", kind.units)
                columns[label] = np.atleast_1d(values[index])[where].tolist()
        columns["status"] = _reasons(np.atleast_1d(self.code)[where]).tolist()
        rows, note = list(zip(*columns.values(), strict=True)), ""
        if len(rows) < size:
            rows.insert(_ROWS_AT_EACH_END, ("…",) * len(columns))
            note = f"{size} points; to_xarray() has them all."
        return html_table(type(self).__name__, list(columns), rows, note)

    def __repr__(self) -> str:
        parts = (f"{name}={getattr(self, name)!r}" for name in [*self.quantities(), "status"])
        return f"{type(self).__name__}({', '.join(parts)})"


@dataclass(frozen=True, repr=False, eq=False)
class VaporLiquid(Result):
    """A bubble point, a dew point or an azeotrope.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x1, y1 : float or array
        Mole fractions of the first component in the liquid and in the vapour.
    liquid_volume, vapor_volume : float or array
        Molar volumes, in m³/mol.
    split : bool or array
        Whether the liquid is two liquids. Then `x1` and `liquid_volume` are their mean.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x1: Values = _output("1")
    y1: Values = _output("1")
    liquid_volume: Values = _output("m3/mol")
    vapor_volume: Values = _output("m3/mol")
    split: Flags = _output(dtype=bool)
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class Flash(Result):
    """The stable state of a feed.

    A liquid comes first, and of two liquids the one of lower x1. An absent phase is NaN.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    z1 : float or array
        Mole fraction of the first component in the feed.
    state : str or array
        "L", "V", "LV" or "LL".
    x1 : array
        Mole fraction of the first component in each phase.
    fraction : array
        Each phase's share of the moles.
    molar_volume : array
        Of each phase, in m³/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    z1: Values = _output("1")
    state: Texts = _output(dtype="U2")
    x1: Stacked = _output("1", "phase")
    fraction: Stacked = _output("1", "phase")
    molar_volume: Stacked = _output("m3/mol", "phase")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class TwoLiquids(Result):
    """Two liquids in equilibrium, by rising x1.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x1 : array
        Mole fraction of the first component in each liquid.
    molar_volume : array
        Of each liquid, in m³/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x1: Stacked = _output("1", "phase")
    molar_volume: Stacked = _output("m3/mol", "phase")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class ThreePhases(Result):
    """Two liquids, by rising x1, and their vapour.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x1, y1 : array
        Mole fractions of the first component in each liquid and in the vapour.
    liquid_volume, vapor_volume : array
        Molar volumes of each liquid and of the vapour, in m³/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x1: Stacked = _output("1", "phase")
    y1: Values = _output("1")
    liquid_volume: Stacked = _output("m3/mol", "phase")
    vapor_volume: Values = _output("m3/mol")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class SolidLiquid(Result):
    """A liquid that is saturated with a pure solid.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x1 : float or array
        Mole fraction of the first component in the liquid.
    liquid_volume, solid_volume : float or array
        Molar volumes, in m³/mol.
    solid : str or array
        The component that freezes.
    split : bool or array
        Whether the liquid is two liquids. Then `x1` and `liquid_volume` are their mean.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x1: Values = _output("1")
    liquid_volume: Values = _output("m3/mol")
    solid_volume: Values = _output("m3/mol")
    solid: Texts = _output(dtype=object)
    split: Flags = _output(dtype=bool)
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class Eutectic(Result):
    """The liquid that both pure solids saturate.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x1 : float or array
        Mole fraction of the first component in the liquid.
    liquid_volume : float or array
        Molar volume, in m³/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x1: Values = _output("1")
    liquid_volume: Values = _output("m3/mol")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class SolidLiquidVapor(Result):
    """A pure solid, a liquid and their vapour.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x1, y1 : float or array
        Mole fractions of the first component in the liquid and in the vapour.
    liquid_volume, vapor_volume, solid_volume : float or array
        Molar volumes, in m³/mol.
    solid : str or array
        The component that freezes.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x1: Values = _output("1")
    y1: Values = _output("1")
    liquid_volume: Values = _output("m3/mol")
    vapor_volume: Values = _output("m3/mol")
    solid_volume: Values = _output("m3/mol")
    solid: Texts = _output(dtype=object)
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class CriticalPoint(Result):
    """A point at which two phases become one.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x1 : float or array
        Mole fraction of the first component.
    molar_volume : float or array
        Molar volume, in m³/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x1: Values = _output("1")
    molar_volume: Values = _output("m3/mol")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class Saturation(Result):
    """A pure fluid's boiling liquid and its vapour.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    liquid_volume, vapor_volume : float or array
        Molar volumes, in m³/mol.
    enthalpy_of_vaporization : float or array
        In J/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    liquid_volume: Values = _output("m3/mol")
    vapor_volume: Values = _output("m3/mol")
    enthalpy_of_vaporization: Values = _output("J/mol")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class Spinodals(Result):
    """The limits of a pure fluid's liquid and of its vapour, in that order.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : array
        Pressure at each limit, in Pa. The liquid's may be negative.
    molar_volume : array
        At each limit, in m³/mol.
    """

    T: Values = _output("K")
    P: Stacked = _output("Pa", "phase")
    molar_volume: Stacked = _output("m3/mol", "phase")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class InfiniteDilution(Result):
    """Each component, infinitely dilute in the other.

    Attributes
    ----------
    volume : array
        Excess partial molar volumes, in m³/mol.
    enthalpy : array
        Excess partial molar enthalpies, in J/mol.
    activity_coefficient : array
        γ₁∞ and γ₂∞.
    """

    volume: Stacked = _output("m3/mol", "component")
    enthalpy: Stacked = _output("J/mol", "component")
    activity_coefficient: Stacked = _output("1", "component")
    code: Codes = OK


@dataclass(frozen=True, repr=False, eq=False)
class Association(Result):
    """The hydrogen-bonded chains. A ring counts as a chain of four with one more bond.

    Attributes
    ----------
    bonds_per_molecule : float or array
        Hydrogen bonds per alkanol molecule, those to active fluids included.
    monomer_fraction : float or array
        The share of the alkanol that has no bond.
    mean_chain_length : float or array
        Alkanol molecules per chain, monomers included.
    ring_fraction : float or array
        The share of the alkanol in rings.
    capped_chains : float or array
        Chains that end in an active fluid, per alkanol molecule. A chain may be one molecule.
    capped_monomers : float or array
        Those of them that are.
    """

    bonds_per_molecule: Values = _output("1")
    monomer_fraction: Values = _output("1")
    mean_chain_length: Values = _output("1")
    ring_fraction: Values = _output("1")
    capped_chains: Values = _output("1")
    capped_monomers: Values = _output("1")
    code: Codes = OK

    def chain_distribution(self, longest: int = 50) -> Stacked:
        """Return the share of the alkanol in chains of each length, with a cap or without.

        Parameters
        ----------
        longest : int
            The longest chain to give.

        Returns
        -------
        array
            The shares in chains of 1, 2, … `longest` molecules, along the first axis.

        Examples
        --------
        >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
        >>> mix.association(298.15, 101325, 0.01).chain_distribution(3).round(3)
        array([0.396, 0.294, 0.163])
        """
        if not isinstance(longest, int | np.integer) or longest < 1:
            raise InputError(f"longest must be a whole number from 1 up, not {longest!r}.")
        lengths: Any = np.arange(1, longest + 1)
        if is_labelled(self.code):
            import xarray as xr

            lengths = xr.DataArray(lengths, coords={"length": lengths})
        else:
            lengths = lengths.reshape(-1, *[1] * np.ndim(self.code))
        # Past its first bond, a chain grows by each further molecule with the same chance.
        single = self.monomer_fraction + self.capped_monomers
        chains = 1 - self.bonds_per_molecule + self.capped_chains - single
        bonds = self.bonds_per_molecule - self.ring_fraction - self.capped_chains
        growth = 1 - chains / (bonds + (bonds == 0))
        longer = lengths * chains * (1 - growth) * growth ** np.maximum(lengths - 2, 0)
        longer = longer + (lengths == 4) * self.ring_fraction
        return (lengths == 1) * single + (lengths > 1) * longer
