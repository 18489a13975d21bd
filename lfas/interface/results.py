"""What equilibrium calls return: light, frozen objects with a status for each point."""

from dataclasses import dataclass, field, fields
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lfas.errors import InputError
from lfas.interface.arguments import is_labelled
from lfas.status import OK, REASONS

if TYPE_CHECKING:
    import xarray as xr

_REASONS = np.array([REASONS[code] for code in range(len(REASONS))], dtype=object)


class Quantity(NamedTuple):
    """How one output is labelled. `axis` names a leading axis of 2."""

    units: str = ""
    axis: str = ""
    dtype: Any = float

    @property
    def attrs(self) -> dict[str, str]:
        return {"units": self.units} if self.units else {}


def _quantity(units: str = "", axis: str = "", dtype: Any = float) -> Any:
    return field(metadata={"quantity": Quantity(units, axis, dtype)})


def _reasons(code: Any) -> Any:
    return _REASONS[code]


def _together(arrays: dict[str, "xr.DataArray"]) -> "xr.Dataset":
    """A label that has a variable's name stands for it if they are equal, and else is renamed."""
    import xarray as xr

    for name in arrays.keys() & {*arrays["ok"].coords, *arrays["ok"].dims}:
        if arrays[name].chunks is None and (arrays[name] == arrays[name][name]).all():
            del arrays[name]
        else:
            arrays = {key: array.rename({name: f"{name}_label"}) for key, array in arrays.items()}
    return xr.Dataset(arrays)


class Result:
    """Floats for scalar input, arrays for arrays, and DataArrays for DataArrays."""

    code: Any

    @classmethod
    @cache
    def quantities(cls) -> dict[str, Quantity]:
        return {f.name: f.metadata["quantity"] for f in fields(cls) if f.metadata}  # type: ignore[arg-type]

    @property
    def ok(self) -> Any:
        """Whether each point has an answer."""
        return self.code == OK

    @property
    def status(self) -> Any:
        """For each point "ok", or the reason why it has no answer."""
        if not is_labelled(self.code):
            return _reasons(self.code)
        import xarray as xr

        return xr.apply_ufunc(_reasons, self.code, dask="parallelized", output_dtypes=[object])

    def to_xarray(self) -> "xr.Dataset":
        """Return the result as a dataset with units."""
        import xarray as xr

        if is_labelled(self.code):
            return _together(
                {name: getattr(self, name) for name in [*self.quantities(), "ok", "status"]}
            )
        rank = np.ndim(self.code)
        dims = ["point"] if rank == 1 else [f"dim_{index}" for index in range(rank)]
        variables = {
            name: ([kind.axis, *dims] if kind.axis else dims, getattr(self, name), kind.attrs)
            for name, kind in self.quantities().items()
        }
        return xr.Dataset({**variables, "ok": (dims, self.ok), "status": (dims, self.status)})

    def __repr__(self) -> str:
        parts = (f"{name}={getattr(self, name)!r}" for name in [*self.quantities(), "status"])
        return f"{type(self).__name__}({', '.join(parts)})"


@dataclass(frozen=True, repr=False, eq=False)
class VaporLiquid(Result):
    """A bubble point, a dew point or an azeotrope.

    Where `split` is true the liquid is two liquids: `x1` and `liquid_volume` are their mean.
    """

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    x1: Any = _quantity("1")
    y1: Any = _quantity("1")
    liquid_volume: Any = _quantity("m3/mol")
    vapor_volume: Any = _quantity("m3/mol")
    split: Any = _quantity(dtype=bool)
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class Flash(Result):
    """The stable state: liquid first, of two liquids the lower x1 first, NaN for no phase."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    z1: Any = _quantity("1")
    state: Any = _quantity(dtype="U2")
    x1: Any = _quantity("1", "phase")
    fraction: Any = _quantity("1", "phase")
    molar_volume: Any = _quantity("m3/mol", "phase")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class TwoLiquids(Result):
    """Two liquids in equilibrium, by rising x1."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    x1: Any = _quantity("1", "phase")
    molar_volume: Any = _quantity("m3/mol", "phase")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class ThreePhases(Result):
    """Two liquids, by rising x1, and their vapour."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    x1: Any = _quantity("1", "phase")
    y1: Any = _quantity("1")
    liquid_volume: Any = _quantity("m3/mol", "phase")
    vapor_volume: Any = _quantity("m3/mol")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class SolidLiquid(Result):
    """A liquid that is saturated with a pure solid."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    x1: Any = _quantity("1")
    liquid_volume: Any = _quantity("m3/mol")
    solid_volume: Any = _quantity("m3/mol")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class SolidLiquidVapor(Result):
    """A pure solid, a liquid and their vapour."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    x1: Any = _quantity("1")
    y1: Any = _quantity("1")
    liquid_volume: Any = _quantity("m3/mol")
    vapor_volume: Any = _quantity("m3/mol")
    solid_volume: Any = _quantity("m3/mol")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class CriticalPoint(Result):
    """Where two phases become one."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    x1: Any = _quantity("1")
    molar_volume: Any = _quantity("m3/mol")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class Saturation(Result):
    """A pure fluid's boiling liquid and its vapour."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa")
    liquid_volume: Any = _quantity("m3/mol")
    vapor_volume: Any = _quantity("m3/mol")
    enthalpy_of_vaporization: Any = _quantity("J/mol")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class Spinodals(Result):
    """The limits of a pure fluid's liquid, whose P may be negative, and of its vapour."""

    T: Any = _quantity("K")
    P: Any = _quantity("Pa", "phase")
    molar_volume: Any = _quantity("m3/mol", "phase")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class InfiniteDilution(Result):
    """Each component, infinitely dilute in the other. Volumes and enthalpies are excess ones."""

    volume: Any = _quantity("m3/mol", "component")
    enthalpy: Any = _quantity("J/mol", "component")
    activity_coefficient: Any = _quantity("1", "component")
    code: Any = OK


@dataclass(frozen=True, repr=False, eq=False)
class Association(Result):
    """The hydrogen-bonded chains. Fractions and counts are per alkanol molecule.

    A ring counts as a chain of four with one more bond. `ring_fraction` is the alkanol in rings.
    """

    bonds_per_molecule: Any = _quantity("1")
    monomer_fraction: Any = _quantity("1")
    mean_chain_length: Any = _quantity("1")
    ring_fraction: Any = _quantity("1")
    code: Any = OK

    def chain_distribution(self, longest: int = 50) -> Any:
        """The share of the molecules in chains of 1, 2, … `longest`, along a leading axis."""
        if not isinstance(longest, int | np.integer) or longest < 1:
            raise InputError(f"longest must be a whole number from 1 up, not {longest!r}.")
        lengths: Any = np.arange(1, longest + 1)
        if is_labelled(self.code):
            lengths = type(self.code)(lengths, coords={"length": lengths})
        else:
            lengths = lengths.reshape(-1, *[1] * np.ndim(self.code))
        # Past its first bond, a chain grows by each further molecule with the same chance.
        chains = 1 - self.monomer_fraction - self.bonds_per_molecule
        bonds = self.bonds_per_molecule - self.ring_fraction
        growth = 1 - chains / (bonds + (bonds == 0))
        longer = lengths * chains * (1 - growth) * growth ** np.maximum(lengths - 2, 0)
        longer = longer + (lengths == 4) * self.ring_fraction
        return (lengths == 1) * self.monomer_fraction + (lengths > 1) * longer
