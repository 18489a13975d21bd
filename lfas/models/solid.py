"""Pure solids in one crystal form. Transitions in the solid are left out, and so are alloys."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lfas.models.one_fluid import THESIS_GAS_CONSTANT as R

ATMOSPHERE = 101325.0  # Pa
# At the triple point, for organic compounds: B. T. Goodman et al., J. Chem. Eng. Data 49, 1512.
_SOLID_OVER_LIQUID_DENSITY = 1.12


@dataclass(frozen=True)
class SublimingSolid:
    """A solid of known vapour pressure, and of constant expansivity and compressibility.

    C. J. Peters, thesis, Technische Hogeschool Delft (1986), eq. 6.33. Its vapour is an ideal gas.
    T0 and P0 are the measured melting point, and V0 the molar volume there. All is SI.
    """

    T0: float
    P0: float
    V0: float
    expansivity: float
    compressibility: float
    ln_sublimation_pressure: Callable[[Any], Any]

    def hottest(self, P: Any) -> Any:
        """Far above the melting point, the constants mean nothing."""
        return 1.3 * self.T0

    def molar_volume(self, T: Any, P: Any) -> Any:
        growth = self.expansivity * (T - self.T0) - self.compressibility * (P - self.P0)
        return self.V0 * np.exp(growth)

    def ln_fugacity(self, T: Any, P: Any) -> Any:
        """ln(f/Pa), which is G/RT on the scale of the fluid models."""
        ln_P = self.ln_sublimation_pressure(T)
        shrinkage = self.molar_volume(T, np.exp(ln_P)) - self.molar_volume(T, P)
        return ln_P + shrinkage / (self.compressibility * R * T)  # ∫ V dP/RT


@dataclass(frozen=True)
class MeltingSolid:
    """A solid that is measured from a model's own liquid, and so melts at T0 and 1 atm in any.

        G(solid) − G(liquid) = −ΔH (1 − T/T0) − ΔV (P − 1 atm)

    The heat of fusion ΔH and the volume of fusion ΔV are constant, and ΔV is an estimate.
    """

    T0: float
    heat_of_fusion: float
    melt: Callable[[Any, Any], tuple[Any, Any]]  # the pure liquid's ln(f/Pa) and V, at T and P
    gas_constant: float

    @cached_property
    def volume_of_fusion(self) -> float:
        return float(self.melt(self.T0, ATMOSPHERE)[1]) * (1 - 1 / _SOLID_OVER_LIQUID_DENSITY)

    def hottest(self, P: Any) -> Any:
        """The melting point."""
        return self.T0 * (1 + self.volume_of_fusion * (P - ATMOSPHERE) / self.heat_of_fusion)

    def molar_volume(self, T: Any, P: Any) -> Any:
        return self.melt(T, P)[1] - self.volume_of_fusion

    def ln_fugacity(self, T: Any, P: Any) -> Any:
        gain = self.heat_of_fusion * (self.hottest(P) - T) / self.T0
        return self.melt(T, P)[0] - gain / (self.gas_constant * T)


Solid = SublimingSolid | MeltingSolid
