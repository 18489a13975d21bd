"""Vapour pressures and liquid densities of the 30 fluids, from the correlations in `chemicals`."""

from collections.abc import Callable
from typing import NamedTuple

import chemicals
import numpy as np
import pandas as pd
from chemicals import miscdata, vapor_pressure, volume
from chemicals.dippr import EQ105
from scipy.optimize import brentq

from lfas.substances import ALKANOLS, Homologue

LOWEST_PRESSURE, HIGHEST_REDUCED_T = 1e3, 0.9  # the range that a fluid is judged on
_COLDEST = 273.15  # K; mixtures are measured down to here, far below 1 kPa for a long chain


class Correlation(NamedTuple):
    at: Callable[[float], float]
    T_min: float
    T_critical: float


def _vapor_pressure(fluid: Homologue) -> Correlation:
    """Wagner's equation, from the VDI Heat Atlas or else from Poling's book."""
    if fluid.cas in vapor_pressure.Psat_data_VDI_PPDS_3.index:
        row = vapor_pressure.Psat_data_VDI_PPDS_3.loc[fluid.cas]
        T_min = row.Tm
    else:
        row = vapor_pressure.Psat_data_WagnerPoling.loc[fluid.cas]
        T_min = row.Tmin
    constants = row[["Tc", "Pc", "A", "B", "C", "D"]].tolist()
    return Correlation(lambda T: chemicals.Wagner(T, *constants), T_min, row.Tc)


def _density(fluid: Homologue) -> Correlation:
    """In kg/m³, from the VDI Heat Atlas or else from Perry's handbook."""
    if fluid.cas in volume.rho_data_VDI_PPDS_2.index:
        row = volume.rho_data_VDI_PPDS_2.loc[fluid.cas]
        constants = row[["Tc", "rhoc", "A", "B", "C", "D"]].tolist()
        melting = vapor_pressure.Psat_data_VDI_PPDS_3.Tm[fluid.cas]
        return Correlation(lambda T: volume.volume_VDI_PPDS(T, *constants), melting, row.Tc)
    if fluid.cas in volume.rho_data_Perry_8E_105_l.index:
        row = volume.rho_data_Perry_8E_105_l.loc[fluid.cas]
        constants = row[["C1", "C2", "C3", "C4"]].tolist()
        return Correlation(lambda T: EQ105(T, *constants) * fluid.molar_mass, row.Tmin, row.Tmax)
    # Dodecanol has no correlation: undecanol's reduced curve, through the CRC Handbook's density.
    shorter, own = _density(ALKANOLS[fluid.carbons - 2]), _vapor_pressure(fluid)
    ratio = shorter.T_critical / own.T_critical
    scale = miscdata.CRC_organic_data.rho[fluid.cas] / shorter.at(298.15 * ratio)
    return own._replace(at=lambda T: scale * shorter.at(T * ratio))


def saturation_table(fluid: Homologue, points: int = 14) -> pd.DataFrame:
    """T, P and rho; `judged` is false for the few points below 1 kPa."""
    pressure, density = _vapor_pressure(fluid), _density(fluid)
    valid_from = max(pressure.T_min, density.T_min)
    hottest = HIGHEST_REDUCED_T * pressure.T_critical
    start = brentq(lambda T: pressure.at(T) - LOWEST_PRESSURE, valid_from, hottest)
    cold = np.arange(max(valid_from, _COLDEST), start - 10, 25.0)
    T = np.append(cold, np.linspace(start, hottest, points))
    table = {"T": T, "P": map(pressure.at, T), "rho": map(density.at, T), "judged": start <= T}
    return pd.DataFrame({name: list(values) for name, values in table.items()})
