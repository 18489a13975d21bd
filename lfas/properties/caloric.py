"""Properties of one phase that need the ideal gases' heat capacities. As in `bulk`, a status ends.

H and S count from each pure ideal gas at 298.15 K and 1 bar.
"""

from collections.abc import Sequence
from itertools import cycle
from math import log
from typing import Any

import numpy as np

from lfas.kernels.system import System
from lfas.properties import bulk
from lfas.properties.ideal_gas import ENTHALPY, ENTROPY, IdealGases, ideal_part
from lfas.status import NO_SOUND, OK, unless_nan

LN_STANDARD_PRESSURE = log(bulk.STANDARD_PRESSURE)


def enthalpy(system: System, T: Any, P: Any, x: Any, side: int, gases: IdealGases) -> tuple:
    g_t, status = bulk.derivatives(system, ["t"], T, P, x, side)
    return ideal_part(system, T, x, ENTHALPY, gases)[0] - system.gas_constant * T * g_t, status


def entropy(system: System, T: Any, P: Any, x: Any, side: int, gases: IdealGases) -> tuple:
    g, g_t, status = bulk.derivatives(system, ["", "t"], T, P, x, side)
    mixing = sum(share * np.log(share + (share == 0)) for share in system.fractions(x))
    rest = LN_STANDARD_PRESSURE - g - g_t - mixing
    return ideal_part(system, T, x, ENTROPY, gases)[0] + system.gas_constant * rest, status


def heat_capacity(system: System, T: Any, P: Any, x: Any, side: int, gases: IdealGases) -> tuple:
    g_t, g_tt, status = bulk.derivatives(system, ["t", "tt"], T, P, x, side)
    return ideal_part(system, T, x, ENTHALPY, gases)[1] - system.gas_constant * (g_t + g_tt), status


def speed_of_sound(
    system: System, T: Any, P: Any, x: Any, side: int, masses: Sequence[float], gases: IdealGases
) -> tuple:
    """From w² = V/(Mκ_S), where κ_S = κ_T − TVα²/Cp."""
    orders, R = ["p", "pp", "pt", "t", "tt"], system.gas_constant
    g_p, g_pp, g_pt, g_t, g_tt, status = bulk.derivatives(system, orders, T, P, x, side)
    cp = ideal_part(system, T, x, ENTHALPY, gases)[1] / R - g_t - g_tt
    mass = sum(share * mass for share, mass in zip(system.fractions(x), cycle(masses)))
    yielding = g_p - g_pp - (g_p + g_pt) ** 2 / cp  # P²Vκ_S/RT
    speed = g_p * np.sqrt(R * T / mass / np.where((yielding > 0) & (cp > 0), yielding, np.nan))
    return speed, unless_nan(speed, np.where(status == OK, NO_SOUND, status))


def partial_molar_enthalpies(
    system: System, T: Any, P: Any, x: Any, side: int, gases: IdealGases
) -> tuple:
    g_t, status = bulk.partial_molar(system, "t", T, P, x, side)
    pure = (ideal_part(system, T, corner, ENTHALPY, gases)[0] for corner in bulk.corners(system))
    return np.broadcast_arrays(*pure, g_t[0])[:-1] - system.gas_constant * T * g_t, status
