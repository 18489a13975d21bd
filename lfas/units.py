"""Units as people write them, converted to SI at the edge of the package."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any, NamedTuple

from lfas.errors import InputError, unknown


class Unit(NamedTuple):
    """A unit, and its size in SI."""

    unit: str
    size: float = 1.0

    @property
    def raised(self) -> str:
        """For a report, as "cm³/mol"."""
        return self.unit.replace("3", "³")


# The units of tables, text files and plots, where they are not those of SI.
_CUSTOMARY = {"Pa": Unit("kPa", 1e3), "m3/mol": Unit("cm3/mol", 1e-6), "1": Unit("")}

# For each quantity that `to_si` takes: its SI unit, and others to suggest in a message.
QUANTITIES = {
    "temperature": ("K", "K, °C or °F"),
    "pressure": ("Pa", "Pa, kPa, MPa, bar, atm, mmHg or psia"),
    "molar_energy": ("J/mol", "J/mol, kJ/mol or cal/mol"),
    "molar_entropy": ("J/(mol K)", "J/(mol K) or cal/(mol K)"),
    "molar_volume": ("m3/mol", "cm3/mol or m3/mol"),
    "density": ("kg/m3", "kg/m3 or g/cm3"),
    "molar_density": ("mol/m3", "mol/m3 or mol/L"),
    "molar_mass": ("kg/mol", "g/mol or kg/mol"),
}
_SYMBOLS = {"T": "temperature", "P": "pressure"}

# Pint's name for each spelling, in lower case: headers come in any letter case.
_SPELLINGS = {
    "kelvin": "k °k degk kelvin kelvins",
    "mK": "mk",
    "degC": "c °c oc degc celsius °celsius centigrade",
    "degF": "f °f degf fahrenheit °fahrenheit",
    "degR": "°r degr rankine",
    "Pa": "pa pascal",
    "hPa": "hpa",
    "kPa": "kpa",
    "MPa": "mpa",
    "GPa": "gpa",
    "bar": "bar bars bara",
    "mbar": "mbar",
    "mmHg": "mmhg",
    "cmHg": "cmhg",
    "inHg": "inhg",
    "torr": "torr",
    "psi": "psi psia",
    "kgf": "kgf",
    "mPa": "millipa",
    "mN": "millin",
    "N": "n",
    "kN": "kn",
    "J": "j joule joules",
    "kJ": "kj",
    "cal": "cal calth",
    "kcal": "kcal",
    "Btu": "btu",
    "mol": "mol mole moles gmol",
    "lb*mol/g": "lbmol",
    "mL": "ml cc",
    "L": "l",
    **{name: name for name in ("atm", "kmol", "km", "m", "dm", "cm", "mm", "ft")},
    **{name: name for name in ("g", "kg", "lb", "s")},
}
_PINT_NAMES = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
_WORD = "|".join(sorted(_PINT_NAMES, key=len, reverse=True))
_FACTOR = re.compile(rf"(?P<word>{_WORD})(?:\^?\(?(?P<power>-?[1-3])\)?)?|(?P<mark>[/() .*])")
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_LOOKALIKES = str.maketrans("−–—‐‑·⋅•∙×º˚[]", "-----*****°°()", "{}$\u200b\ufeff")
# Raised letters that normalising would mistake: V^M is no molar volume.
_RAISED = str.maketrans({"ᴹ": "^M", "ᵅ": "α"})

# A power of ten, also as "106" when a superscript was lost in pasting.
POWER_OF_TEN = r"(?:10\^\(?[-+]?\d\d?\)?|10-\d|10[1-9]|1e[-+]?\d\d?|10{1,6})(?!\d)"


class Conversion(NamedTuple):
    """A value in SI is `factor * value + offset`."""

    factor: float
    offset: float = 0.0


# Pint takes a second to load, so the units of most files do without it. A test compares the two.
_COMMON: dict[tuple, Conversion] = {
    ("K", ("kelvin", 1)): Conversion(1.0),
    ("K", ("degC", 1)): Conversion(1.0, 273.15),
    ("K", ("degF", 1)): Conversion(5 / 9, 459.67 * 5 / 9),
    ("Pa", ("kPa", 1)): Conversion(1e3),
    ("Pa", ("MPa", 1)): Conversion(1e6),
    ("Pa", ("bar", 1)): Conversion(1e5),
    ("Pa", ("atm", 1)): Conversion(101325.0),
    ("Pa", ("mmHg", 1)): Conversion(133.322387415),
    ("Pa", ("psi", 1)): Conversion(0.45359237 * 9.80665 / 0.0254**2),
    ("J/mol", ("J", 1), ("mol", -1)): Conversion(1.0),
    ("J/mol", ("kJ", 1), ("mol", -1)): Conversion(1e3),
    ("J/(mol K)", ("J", 1), ("kelvin", -1), ("mol", -1)): Conversion(1.0),
    ("m3/mol", ("cm", 3), ("mol", -1)): Conversion(1e-6),
    ("kg/m3", ("kg", 1), ("m", -3)): Conversion(1.0),
    ("kg/m3", ("g", 1), ("cm", -3)): Conversion(1e3),
}


def customary(si: str) -> Unit:
    """Return the unit in which tables and plots show values whose SI unit is `si`.

    Examples
    --------
    >>> customary("Pa")
    Unit(unit='kPa', size=1000.0)
    """
    return _CUSTOMARY.get(si, Unit(si))


def usual_units(si: str) -> str:
    """Return some units of the dimension of `si`, for a message."""
    return dict(QUANTITIES.values()).get(si, customary(si).unit)


def plain(text: str) -> str:
    """Return text with one spelling for superscripts, dashes, dots, brackets and spaces."""
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda run: "^" + run[0].translate(_SUPERSCRIPTS), text)
    text = unicodedata.normalize("NFKC", text.translate(_LOOKALIKES).translate(_RAISED))
    return " ".join(text.replace("**", "^").replace("-^", "^-").split())


def with_unit(name: str, unit: str) -> str:
    """Return a column's header, as "T/K" or "HE/(J/mol)". A pure number has its name alone."""
    if unit in ("", "1"):
        return name
    return f"{name}/({unit})" if "/" in unit else f"{name}/{unit}"


def power_of_ten(text: str) -> float:
    """Return the value of a match of POWER_OF_TEN."""
    if re.fullmatch(r"10+|1e.*", text):
        return float(text)
    return float("1e" + text[2:].strip("^()"))


def bare(unit: str) -> str:
    """Return a unit without the slash, comma or brackets that set it off from its symbol."""
    unit = re.sub(r"^(?:[/,_: ]|in )+", "", plain(unit), flags=re.IGNORECASE)
    while re.fullmatch(r"\((?:[^()]|\([^()]*\))*\)", unit):
        unit = unit[1:-1].strip()
    return unit


def is_unit(text: str) -> bool:
    """Tell whether text spells a unit of any dimension."""
    return bool(_factors(_without_scale(bare(text))[1]))


def _without_scale(unit: str) -> tuple[float, str]:
    scale = re.match(rf"[x*]? ?({POWER_OF_TEN})[ *]*", unit.casefold())
    return (power_of_ten(scale[1]), unit[scale.end() :]) if scale else (1.0, unit)


@lru_cache(maxsize=1024)
def conversion(unit: str, quantity: str) -> Conversion:
    """Return how to convert from `unit` to SI. `quantity` is one of QUANTITIES, or an SI unit."""
    unit, si = bare(unit), QUANTITIES[quantity][0] if quantity in QUANTITIES else quantity
    for known, size in (Unit(si), customary(si)):
        if unit == known:
            return Conversion(size)
    if re.fullmatch(r"(psi|bar|[km]pa) ?\(?g(auge)?\)?", unit.casefold()):
        raise InputError(f"{unit!r} is a gauge pressure. Give the absolute pressure.")
    if "mPa" in unit and si == "Pa":
        raise InputError("'mPa' is the millipascal. Write MPa, or convert to Pa.")
    scale, rest = _without_scale(unit)
    factor, offset = _COMMON.get((si, *_factors(rest))) or _by_pint(rest, si, unit)
    # Chains of factors leave rounding dust, such as 999.9999999999999 for g/cm3.
    return Conversion(float(f"{factor * scale:.14g}"), float(f"{offset:.14g}"))


def _by_pint(unit: str, si: str, written: str) -> Conversion:
    source, target = _pint_unit(unit), _registry().Unit(re.sub(r"(?<=[a-z])(?=\d)", "**", si))
    if source.dimensionality != target.dimensionality:
        name = next((key for key in QUANTITIES if QUANTITIES[key][0] == si), "this quantity")
        raise InputError(
            f"{written!r} is not a unit of {name.replace('_', ' ')}. Use, for example, "
            f"{usual_units(si)}."
        )
    zero, million = (_registry().Quantity(value, source).m_as(target) for value in (0.0, 1e6))
    return Conversion((million - zero) / 1e6, zero)


def to_si(text: str | float, quantity: str) -> float:
    """Return a value with a unit in SI.

    Parameters
    ----------
    text : str or float
        Such as "25 °C" or "1 atm". A bare number is SI already.
    quantity : str
        "temperature" (or "T"), "pressure" (or "P"), or another key of `QUANTITIES`.

    Examples
    --------
    >>> to_si("25 °C", "T")
    298.15
    """
    quantity = _SYMBOLS.get(quantity, quantity)
    if quantity not in QUANTITIES:
        raise unknown("quantity", quantity, QUANTITIES)
    name, usual = quantity.replace("_", " "), QUANTITIES[quantity][1]
    match = re.fullmatch(r"([-+]?[\d.,]*\d\.?(?:[eE][-+]?\d+)?) ?(.*)", plain(str(text)))
    if not match or not re.fullmatch(r"[^.,]*(\.[^.,]*|,(?!\d{3}$)\d+)?|-?0,\d+", match[1]):
        raise InputError(
            f"Cannot read {text!r} as a {name}. Give a number with a decimal point, and a unit "
            f"such as {usual}."
        )
    factor, offset = conversion(match[2], quantity) if match[2] else Conversion(1.0)
    value = float(match[1].replace(",", ".")) * factor + offset
    if not math.isfinite(value) or (value <= 0 and quantity in _SYMBOLS.values()):
        raise InputError(
            f"A {name} of {text!r} is impossible. Check the number and its unit ({usual})."
        )
    return float(f"{value:.14g}") if match[2] else value


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


def _factors(unit: str) -> list[tuple[str, int]]:
    """Return Pint's name and the power of each factor of a unit, or nothing if it is no unit.

    Pint evaluates what it parses, so it never sees a user's own text.
    """
    text = re.sub(
        r"(?:deg(?:rees?|\.)?|°)[ _]?", "°", re.sub(r"\bm(?=Pa|N)", "milli", bare(unit)).casefold()
    )
    text = re.sub(r"(?<=[mn]) hg", "hg", text).replace(" per ", "/").replace("-mol", "mol")
    text = re.sub(r"\(a\)|[ ,]+\(?abs(?:olute|\.)?\)?$", "", text)
    factors, position, below = [], 0, False
    while position < len(text):
        match = _FACTOR.match(text, position)
        if not match:
            return []
        position, below = match.end(), below or match["mark"] == "/"
        if match["word"]:
            power = int(match["power"] or 1)
            factors.append((_PINT_NAMES[match["word"]], -power if below else power))
    # Degrees have an offset, so they can be neither multiplied nor raised to a power.
    has_degrees = any(name.startswith("deg") for name, _ in factors)
    return [] if has_degrees and [power for _, power in factors] != [1] else factors


def _pint_unit(unit: str) -> Any:
    registry = _registry()
    powers = (registry.Unit(name) ** power for name, power in _factors(unit))
    return math.prod(powers, start=registry.dimensionless)
