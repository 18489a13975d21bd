"""What the pure fluids are fitted to: CoolProp's reference equations, or else handbooks."""

from collections.abc import Callable
from functools import cache, partial
from typing import NamedTuple

import chemicals
import numpy as np
import pandas as pd
from chemicals import miscdata, vapor_pressure, volume
from chemicals.dippr import EQ101, EQ105
from CoolProp.CoolProp import PropsSI
from scipy.optimize import brentq

from lfas.substances import ALKANES
from refitting.fluids import FLUIDS

# The twelve on which banks are compared, and the further fluids that CoolProp has.
TWELVE = {alkane.name: f"n-{alkane.name.title()}" for alkane in ALKANES[2:12]}
TWELVE |= {"methanol": "Methanol", "ethanol": "Ethanol"}
REFERENCE = TWELVE | {name: name.title() for name in ("benzene", "toluene", "acetone")}
REFERENCE["cyclohexane"] = "CycloHexane"

LOWEST_PRESSURE, HIGHEST_REDUCED_T = 1e3, 0.95  # the range that saturation is judged on
_LIQUID_PRESSURES = (1e6, 10e6, 30e6, 60e6)
_COLDEST = 273.15  # K; mixtures are measured down to here, far below 1 kPa for a long chain


class Saturated(NamedTuple):
    """A fluid's saturation curve, in SI units."""

    pressure: Callable[[float], float]
    liquid_volume: Callable[[float], float]
    T_min: float
    Tc: float
    Pc: float


def _from_coolprop(fluid: str) -> Saturated:
    return Saturated(
        lambda T: PropsSI("P", "T", T, "Q", 0, fluid),
        lambda T: 1 / PropsSI("Dmolar", "T", T, "Q", 0, fluid),
        *(PropsSI(name, fluid) for name in ("Tmin", "Tcrit", "pcrit")),
    )


def _handbook_pressure(cas: str) -> tuple[Callable[[float], float], float, float]:
    """P(T), its lowest T and Tc: from the VDI Heat Atlas, else Poling's book, else Perry's."""
    for table in (vapor_pressure.Psat_data_VDI_PPDS_3, vapor_pressure.Psat_data_WagnerPoling):
        if cas in table.index:
            row = table.loc[cas]
            wagner = {name.lower(): row[name] for name in "ABCD"} | {"Tc": row.Tc, "Pc": row.Pc}
            return partial(chemicals.Wagner, **wagner), row.get("Tm") or row.Tmin, row.Tc
    row = vapor_pressure.Psat_data_Perrys2_8.loc[cas]
    dippr = row[["C1", "C2", "C3", "C4", "C5"]].tolist()
    return lambda T: EQ101(T, *dippr), row.Tmin, row.Tmax


def _handbook_volume(name: str, Tc: float) -> Callable[[float], float]:
    """From the VDI Heat Atlas, or else from Perry's handbook."""
    cas, mass = FLUIDS[name].cas, FLUIDS[name].molar_mass
    if cas in volume.rho_data_VDI_PPDS_2.index:
        ppds = volume.rho_data_VDI_PPDS_2.loc[cas, ["Tc", "rhoc", "A", "B", "C", "D"]].tolist()
        return lambda T: mass / volume.volume_VDI_PPDS(T, *ppds)
    if cas in volume.rho_data_Perry_8E_105_l.index:
        dippr = volume.rho_data_Perry_8E_105_l.loc[cas, ["C1", "C2", "C3", "C4"]].tolist()
        return lambda T: 1 / EQ105(T, *dippr)
    # Dodecanol has no correlation: undecanol's reduced curve, through the CRC Handbook's density.
    shorter = saturated("undecanol")
    ratio = shorter.Tc / Tc
    scale = mass / miscdata.CRC_organic_data.rho[cas] / shorter.liquid_volume(298.15 * ratio)
    return lambda T: scale * shorter.liquid_volume(T * ratio)


@cache
def saturated(name: str) -> Saturated:
    if name in REFERENCE:
        return _from_coolprop(REFERENCE[name])
    pressure, T_min, Tc = _handbook_pressure(FLUIDS[name].cas)
    return Saturated(pressure, _handbook_volume(name, Tc), T_min, Tc, pressure(Tc))


def saturation_table(name: str, points: int) -> pd.DataFrame:
    """T, P, V and the vapour's V if known. `judged` is false for the few points below 1 kPa."""
    curve = saturated(name)
    start, hottest = curve.T_min, HIGHEST_REDUCED_T * curve.Tc
    if curve.pressure(start) < LOWEST_PRESSURE:
        start = brentq(lambda T: curve.pressure(T) - LOWEST_PRESSURE, start, hottest)
    cold = np.arange(max(curve.T_min, _COLDEST), start - 10, 25.0)
    T = np.append(cold, np.linspace(start, hottest, points))
    table = {"name": name, "T": T, "judged": start <= T}
    table |= {"P": list(map(curve.pressure, T)), "V": list(map(curve.liquid_volume, T))}
    if name in REFERENCE:
        table["V_vapor"] = 1 / PropsSI("Dmolar", "T", T, "Q", 1, REFERENCE[name])
    return pd.DataFrame(table)


def liquid_table(name: str, temperatures: int) -> pd.DataFrame:
    """A reference fluid's liquid from 0.48 to 0.7 Tc and up to 60 MPa, where it is not frozen."""
    curve = saturated(name)
    T = np.linspace(max(0.48 * curve.Tc, curve.T_min + 25), 0.7 * curve.Tc, temperatures)
    T, P = (grid.ravel() for grid in np.meshgrid(T, _LIQUID_PRESSURES))

    def get(quantity: str) -> np.ndarray:
        return PropsSI(quantity, "T", T, "P", P, REFERENCE[name])

    table = {"name": name, "T": T, "P": P, "V": 1 / get("Dmolar")}
    table["expansivity"] = get("isobaric_expansion_coefficient")
    table["compressibility"] = get("isothermal_compressibility")
    table["Cp"] = get("Cpmolar")
    table["Cp_residual"] = table["Cp"] - get("Cp0molar")
    return pd.DataFrame(table).query("V > 0")  # CoolProp answers a solid with infinities
