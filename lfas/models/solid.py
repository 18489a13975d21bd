"""A pure solid in one crystal form, of constant expansivity and compressibility.

C. J. Peters, thesis, Technische Hogeschool Delft (1986), eq. 6.33. Its vapour is an ideal gas.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lfas.models.one_fluid import THESIS_GAS_CONSTANT as R


@dataclass(frozen=True)
class Solid:
    """T0 and P0 are the measured melting point, and V0 the molar volume there. All is SI."""

    T0: float
    P0: float
    V0: float
    expansivity: float
    compressibility: float
    ln_sublimation_pressure: Callable[[Any], Any]

    def molar_volume(self, T: Any, P: Any) -> Any:
        growth = self.expansivity * (T - self.T0) - self.compressibility * (P - self.P0)
        return self.V0 * np.exp(growth)

    def ln_fugacity(self, T: Any, P: Any) -> Any:
        """ln(f/Pa), which is G/RT on the scale of the fluid models."""
        ln_P = self.ln_sublimation_pressure(T)
        shrinkage = self.molar_volume(T, np.exp(ln_P)) - self.molar_volume(T, P)
        return ln_P + shrinkage / (self.compressibility * R * T)  # ∫ V dP/RT
