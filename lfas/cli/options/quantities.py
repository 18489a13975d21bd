"""Temperatures, pressures and mole fractions as they are typed: with units, and as ranges."""

import re
from collections.abc import Sequence
from typing import Annotated

import typer

from lfas.cli.options.common import option
from lfas.errors import InputError, LfasWarning, warn
from lfas.units import to_si

_MOST_VALUES = 100_000
# Below these, a bare number is more likely to be in a customary unit than in SI.
_DOUBTFUL = {"T": (150.0, "K", "degC"), "P": (1000.0, "Pa", "kPa")}
_CALORIC = {"H": "molar_energy", "S": "molar_entropy"}

Temperatures = Annotated[
    list[str] | None,
    option("--T", "VALUE", 'In K, or as "25 degC". Repeat it, or give FROM:TO:COUNT.'),
]
Pressures = Annotated[
    list[str] | None,
    option("--P", "VALUE", 'In Pa, or as "1 atm". Repeat it, or give FROM:TO:COUNT.'),
]
Feeds = Annotated[
    list[str] | None,
    typer.Option(
        "--z1",
        "--x1",
        metavar="FRACTION",
        help="The overall mole fraction of the first substance. Repeat it, or give FROM:TO:COUNT.",
    ),
]
LowestTemperature = Annotated[
    str | None, option("--T-min", "VALUE", "The lowest temperature to show.")
]
HighestPressure = Annotated[str | None, option("--P-max", "VALUE", "The highest pressure to show.")]


def value_of(text: str, name: str) -> float:
    """Return a "T", a "P", "H", "S", or a mole fraction of any other name, in SI."""
    if name in _CALORIC:
        return to_si(text, _CALORIC[name])
    if name not in _DOUBTFUL:
        return _fraction(text, name)
    value = to_si(text, name)
    least, si, customary = _DOUBTFUL[name]
    if value < least and _is_bare(text):
        warn(
            f'{name} = {text} is taken as {value:g} {si}. Else write a unit: "{text} {customary}".',
            LfasWarning,
        )
    return value


def optional(text: str | None, name: str) -> float | None:
    return None if text is None else value_of(text, name)


def values_of(texts: Sequence[str] | None, name: str) -> list[float]:
    """Return the distinct values of a repeated option, each a number or FROM:TO:COUNT."""
    return list(dict.fromkeys(value for text in texts or () for value in _range(text, name)))


def _is_bare(text: str) -> bool:
    return bool(re.fullmatch(r"[-+\d.,eE\s]+", text))


def _fraction(text: str, name: str) -> float:
    try:
        if 0 <= float(text) <= 1:
            return float(text)
    except ValueError:
        pass
    raise InputError(f"{name} is a mole fraction: give one number from 0 to 1, not {text!r}.")


def _range(text: str, name: str) -> list[float]:
    if ":" not in text:
        return [value_of(text, name)]
    match = re.fullmatch(r"([^:]+):([^:]+):\s*([0-9]{1,9})\s*", text)
    if not match or not 2 <= int(match[3]) <= _MOST_VALUES:
        raise InputError(
            f"Cannot read the range {text!r}. Write FROM:TO:COUNT, "
            f"with a count from 2 to {_MOST_VALUES}."
        )
    if _is_bare(match[1]) != _is_bare(match[2]):
        raise InputError(f"In the range {text!r}, give a unit at both ends or at neither.")
    start, stop, steps = value_of(match[1], name), value_of(match[2], name), int(match[3]) - 1
    return [float(f"{start + (stop - start) * i / steps:.14g}") for i in range(steps)] + [stop]
