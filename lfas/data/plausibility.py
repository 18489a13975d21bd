"""Refusing impossible values."""

from collections.abc import Callable

import numpy as np

from lfas.data.schema import FRACTIONS, NUMBERS, VARIABLES, Points
from lfas.errors import InputError

# Open bounds in SI, far beyond anything measured on a fluid.
_BOUNDS = {
    "T": (0.0, 1e4),
    "P": (0.0, 1e11),
    "HE": (-1e6, 1e6),
    "VE": (-1e-2, 1e-2),
    "rho": (0.0, 3e4),
    "gamma1_inf": (0.0, np.inf),
    "gamma2_inf": (0.0, np.inf),
    "V1E_inf": (-1e-1, 1e-1),
    "V2E_inf": (-1e-1, 1e-1),
}


def refuse_impossible(points: Points, place: Callable[[int], str]) -> None:
    """Raise InputError at the first impossible value. `place` names a row for the message."""
    for name in (name for name in NUMBERS if name in points):
        values = points[name]
        if name.startswith("u_"):
            wrong, remedy = (values < 0) | np.isinf(values), "An uncertainty cannot be negative."
        elif name in FRACTIONS:
            wrong = (values < 0) | (values > 1)
            remedy = "A fraction lies between 0 and 1; head a column of per cent 'x1/%'."
        else:
            low, high = _BOUNDS[name]
            wrong, remedy = (values <= low) | (values >= high), "Check the value and its unit."
        if wrong.any():
            row = int(wrong.argmax())
            value = with_unit(values[row], name)
            raise InputError(f"{place(row)}: {name} = {value} is impossible. {remedy}")


def with_unit(value: float, name: str) -> str:
    """Return a value of a variable with its SI unit, for a message."""
    return f"{value:.6g} {VARIABLES[name.removeprefix('u_')].units}".removesuffix(" 1")
