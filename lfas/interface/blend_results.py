"""What a blend's equilibrium calls return. Compositions have the components along an axis."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lfas.interface.results import Result, _output
from lfas.interface.types import Codes, Flags, Stacked, Texts, Values
from lfas.status import OK

if TYPE_CHECKING:
    import xarray as xr


class BlendResult(Result):
    """A result that knows its components' `names`, which label `to_xarray()`."""

    names: tuple[str, ...]

    def to_xarray(self) -> xr.Dataset:
        return super().to_xarray().assign_coords(component=list(self.names))


@dataclass(frozen=True, repr=False, eq=False)
class BlendVaporLiquid(BlendResult):
    """A bubble point, a dew point or an azeotrope of a blend.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    x, y : array
        Mole fractions in the liquid and in the vapour, with the components along the first axis.
    liquid_volume, vapor_volume : float or array
        Molar volumes, in m³/mol.
    split : bool or array
        Whether the liquid is two liquids. Then `x` and `liquid_volume` are their mean.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    x: Stacked = _output("1", "component")
    y: Stacked = _output("1", "component")
    liquid_volume: Values = _output("m3/mol")
    vapor_volume: Values = _output("m3/mol")
    split: Flags = _output(dtype=bool)
    code: Codes = OK
    names: tuple[str, ...] = ()


@dataclass(frozen=True, repr=False, eq=False)
class BlendFlash(BlendResult):
    """The stable state of a blend's feed.

    There is a place for each of three phases. Liquids come first, by their rising share of the
    first component that is present. An absent phase is NaN.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    z : array
        Mole fractions in the feed, with the components along the first axis.
    state : str or array
        A letter for each phase: "L", "V", "LV", "LL", "LLV" or "LLL".
    x : array
        Mole fractions, by phase and then by component.
    fraction : array
        Each phase's share of the moles.
    molar_volume : array
        Of each phase, in m³/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    z: Stacked = _output("1", "component")
    state: Texts = _output(dtype="U3", phases=3)
    x: Stacked = _output("1", "phase component")
    fraction: Stacked = _output("1", "phase")
    molar_volume: Stacked = _output("m3/mol", "phase")
    code: Codes = OK
    names: tuple[str, ...] = ()
