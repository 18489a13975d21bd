"""Refusing impossible values."""

from collections.abc import Callable

import numpy as np

from lfas.data.points import Points, column, component_counts
from lfas.data.schema import FORMAT_VERSION, FRACTIONS, NUMBERS, SECOND, VARIABLES
from lfas.errors import InputError

ROUNDING = 0.006  # by which fractions that are printed to two decimals may miss their sum


def refuse_impossible(points: Points, place: Callable[[int], str]) -> None:
    """Raise InputError at the first impossible value. `place` names a row for the message."""

    def refuse(name: str, values: np.ndarray, wrong: np.ndarray, remedy: str) -> None:
        if wrong.any():
            row = int(wrong.argmax())
            value = in_words(values[row], name.split()[0])
            raise InputError(f"{place(row)}: {name} = {value} is impossible. {remedy}")

    for name in (name for name in NUMBERS if name in points):
        values = points[name]
        if name.startswith("u_"):
            wrong, remedy = (values < 0) | np.isinf(values), "An uncertainty cannot be negative."
        elif name in FRACTIONS or name in SECOND.values():
            wrong = (values < 0) | (values > 1)
            remedy = "A fraction lies between 0 and 1; head a column of per cent 'x1/%'."
        else:
            low, high = VARIABLES[name].bounds
            wrong, remedy = (values <= low) | (values >= high), "Check the value and its unit."
        refuse(name, values, wrong, remedy)
    for first, second in SECOND.items():
        if second in points:
            name, total = f"{first} + {second}", column(points, first) + points[second]
            refuse(name, total, total > 1 + ROUNDING, "Fractions add up to 1.")
            is_short = (total < 1 - ROUNDING) & (component_counts(points) < 3)
            refuse(name, total, is_short, "If there is a third component, name it.")


def refuse_later_format(version: int, name: str) -> None:
    """Refuse a file from a later lfas."""
    if version > FORMAT_VERSION:
        raise InputError(
            f"{name} is in data format {version}, and this lfas reads up to {FORMAT_VERSION}. "
            "Upgrade lfas."
        )


def in_words(value: float, name: str) -> str:
    """Return a value of a variable with its SI unit, for a message."""
    return f"{value:.6g} {VARIABLES[name.removeprefix('u_')].units}".removesuffix(" 1")
