"""Handbook correlations from the chemicals package, for papers that do not list their data."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from chemicals import dippr, vapor_pressure, volume

from lfas.substances.locking import one_thread_at_a_time

PERRY, VDI = "Perry", "VDI"
CITATION = (
    "Perry is Perry's Chemical Engineers' Handbook (8th edition) and VDI the VDI Heat Atlas "
    "(2nd edition), as the chemicals package has them."
)


class Correlation(NamedTuple):
    """A function of T, in SI units, and its range."""

    function: Callable[..., float]
    constants: tuple[float, ...]
    T_min: float
    T_max: float

    def __call__(self, T: np.ndarray | float) -> np.ndarray:
        return np.vectorize(self.function, otypes=[float])(T, *self.constants)


@one_thread_at_a_time()
def vapor_pressures(cas: str) -> dict[str, Correlation]:
    """By handbook, for those that have the fluid."""
    found = {}
    if cas in vapor_pressure.Psat_data_Perrys2_8.index:
        c = vapor_pressure.Psat_data_Perrys2_8.loc[cas]
        found[PERRY] = Correlation(dippr.EQ101, (c.C1, c.C2, c.C3, c.C4, c.C5), c.Tmin, c.Tmax)
    if cas in vapor_pressure.Psat_data_VDI_PPDS_3.index:
        c = vapor_pressure.Psat_data_VDI_PPDS_3.loc[cas]
        constants = c.Tc, c.Pc, c.A, c.B, c.C, c.D
        found[VDI] = Correlation(vapor_pressure.Wagner, constants, c.Tm, c.Tc)
    return found


@one_thread_at_a_time()
def liquid_densities(cas: str) -> dict[str, Correlation]:
    """Of the boiling liquid, in mol/m³."""
    found = {}
    if cas in volume.rho_data_Perry_8E_105_l.index:
        c = volume.rho_data_Perry_8E_105_l.loc[cas]
        found[PERRY] = Correlation(dippr.EQ105, (c.C1, c.C2, c.C3, c.C4), c.Tmin, c.Tmax)
    if cas in volume.rho_data_VDI_PPDS_2.index:
        c = volume.rho_data_VDI_PPDS_2.loc[cas]
        constants = c.Tc, c.rhoc, c.A, c.B, c.C, c.D, c.MW
        found[VDI] = Correlation(lambda *of: 1 / volume.volume_VDI_PPDS(*of), constants, 0, c.Tc)
    return found
