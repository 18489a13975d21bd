"""Warning of a bare number that, for these fluids, is far more likely in °C or kPa than in SI."""

import os
import sys
from collections.abc import Mapping
from math import exp, log
from typing import Any

import numpy as np

from lfas.errors import PACKAGE, UnitWarning, warn
from lfas.interface.arguments import is_labelled
from lfas.kernels.system import System
from lfas.properties.bulk import corners
from lfas.properties.pseudocritical import pseudocritical

# Nothing from these values up is questioned, so most calls pay for one comparison.
_CEILINGS = {"T": 200.0, "P": 1000.0}
_FROZEN = 0.35  # T/Tc, below which few fluids are liquid
_ROOM = 298.15  # K
_ROUGHNESS = 10.0  # the factor by which an estimate of a vapour pressure may be too high
_VACUUM = 0.05  # Pa; anything lower is meant, as the limit of the ideal gas
_ATMOSPHERE = np.array([101.325, 1.01325, 0.101325, 760.0, 14.696])  # kPa, bar, MPa, mmHg, psi
_INTERFACE = tuple(
    PACKAGE + part for part in ("interface" + os.sep, "mixture.py", "fluid.py", "blend.py")
)


def question_units(system: System, inputs: Mapping[str, Any]) -> None:
    """Warn of a T at which every component is frozen, or a P at which one boils in the cold."""
    T, P = _low(inputs.get("T"), _CEILINGS["T"]), _low(inputs.get("P"), _CEILINGS["P"])
    if (T is None and P is None) or not _called_by_user():
        return
    pure = [pseudocritical(system, x) for x in corners(system)]
    if T is not None and _FROZEN * exp(min(fluid.t for fluid in pure)) > T:
        warn(
            f"T = {T:g} is taken as {T:g} K, far too cold for a liquid here. If you mean °C, "
            "add 273.15. A Pint quantity is never questioned.",
            UnitWarning,
        )
    if P is None or P < _VACUUM:
        return
    t = log(_low(inputs.get("T"), _ROOM) or _ROOM)
    boils = log(P) < max(fluid.vapor_pressure(t) for fluid in pure) - log(_ROUGHNESS)
    if boils or np.isclose(P, _ATMOSPHERE, rtol=0.005).any():
        warn(
            f"P = {P:g} is taken as {P:g} Pa, nearly a vacuum. If you mean kPa, multiply by 1000; "
            "if bar, by 1e5. A Pint quantity is never questioned.",
            UnitWarning,
        )


def _low(value: Any, ceiling: float) -> float | None:
    """The median of a bare argument, if it lies below the ceiling. A sweep may start anywhere."""
    if value is None:
        return None
    if isinstance(value, (float, int)):
        return value if 0 < value < ceiling else None
    if is_labelled(value):
        if "units" in value.attrs or value.chunks is not None:
            return None
        value = value.data
    if hasattr(value, "m_as"):
        return None
    try:
        values = np.asarray(value, dtype=float).ravel()
    except (TypeError, ValueError):
        return None  # refused later, with its reason
    if not (values < ceiling).any() or (values <= 0).any():
        return None
    return _low(float(np.nanquantile(values, 0.5, method="lower")), ceiling)


def _called_by_user() -> bool:
    """Numbers that the package passes itself were questioned where they came in."""
    frame: Any = sys._getframe()
    while frame is not None and frame.f_code.co_filename.startswith(_INTERFACE):
        frame = frame.f_back
    return frame is None or not frame.f_code.co_filename.startswith(PACKAGE)
