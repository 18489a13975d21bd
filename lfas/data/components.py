"""The names and molar masses of components."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from functools import lru_cache

import numpy as np

from lfas.data.points import distinct
from lfas.data.schema import COMPONENTS
from lfas.errors import InputError
from lfas.substances import canonical_name, homologue
from lfas.substances.lookup import lenient_match

_LONGEST_LABEL, _LONGEST_NAME = 3, 40  # letters
_NUMBERED = re.compile(r"\s*\(([123])\)$")
# The database lists polymers under their monomers, and cuts of petroleum under one substance.
_NO_ONE_MOLECULE = re.compile(
    r"poly|^p[a-z]{1,3}[- ]?\d*$|petrol|ligroin"
    r"|naphtha\b|kerosene|gasoline|diesel|paraffin|spirits?\b"
    r"|\b(?:oil|wax|resin|rubber|natural gas)\b|[ae]nes$"
)


def component_name(text: str) -> str:
    """Return our name for a 1-alkanol or n-alkane, and any other name as it was written."""
    member = homologue(unicodedata.normalize("NFKC", text).strip(" .\u200b"))
    return member.name if member else unicodedata.normalize("NFC", text.strip())


def same(first: str, second: str) -> bool:
    """Tell whether two names are spellings of one substance."""
    return canonical_name(first) == canonical_name(second)


def stands_for(word: str, name: str) -> bool:
    """Tell whether a word can mean a component: its name, its family or its formula."""
    member = homologue(name)
    if not member:
        return same(word, name)
    n = member.carbons
    chain = f"c{n}h{2 * n + 1}" if n > 1 else "ch3"
    others = ("alkane", "hydrocarbon", f"c{n}h{2 * n + 2}", f"c{n}", f"nc{n}")
    alkanols = ("alkanol", "alcohol", "roh", f"{chain}oh", f"c{n}oh")
    short = re.sub(r"^[n1]-", "", word.casefold())
    return same(word, name) or short in (alkanols if member.family == "alkanol" else others)


def component_names(given: str | Sequence[str]) -> tuple[str, ...]:
    """Return the one to three components in "a, b", "a (1) + b (2)" or a sequence."""
    names = _split(given) if isinstance(given, str) else given
    if not isinstance(names, Sequence | np.ndarray) or not all(isinstance(n, str) for n in names):
        raise InputError(
            f"Give the components as names, such as ('ethanol', 'heptane'): {given!r}."
        )
    names = [name.strip() for name in names if name.strip()]
    if all(map(_NUMBERED.search, names[:-1])):  # The last one's number may go without saying.
        numbers = [found[1] if (found := _NUMBERED.search(name)) else "" for name in names]
        unused = min({"1", "2", "3"} - set(numbers), default="")
        names = [
            name for _, name in sorted(zip([n or unused for n in numbers], names, strict=True))
        ]
    names = [component_name(_NUMBERED.sub("", name)) for name in names]
    if not 1 <= len(names) <= len(COMPONENTS) or len(set(map(canonical_name, names))) < len(names):
        raise InputError(
            f"Cannot take {given!r} as the components. Name two or three different substances, as "
            "in 'ethanol + heptane', or one for a pure fluid."
        )
    return tuple(names)


def component_pair(given: str | Sequence[str]) -> tuple[str, str]:
    """Return the components of a binary. A pure fluid's second is ""."""
    first, second, third = padded(component_names(given))
    if third:
        raise InputError(f"{given!r} names three components. Name two, or one for a pure fluid.")
    return first, second


def padded(names: Sequence[str]) -> tuple[str, ...]:
    """Return a name for each of the dataset's three components, "" for one that is absent."""
    return (*names, "", "", "")[: len(COMPONENTS)]


def _split(text: str) -> list[str]:
    # Commas come last, and not between locants: "2,2,4-trimethylpentane" is one name.
    for separator in (r"(?<!\()\+", r"[;\t|]", r",\s", r"(?<![\dN']),|,(?![\dN])", r"/| and | - "):
        names = [name.strip(" ,;") for name in re.split(separator, text)]
        if sum(map(bool, names)) > 1:
            return names
    if dashed := len(text) < 200 and re.fullmatch(
        r"(.+(?:\([12]\)|an(?:ol|e))) ?[-–—−] ?(.+(?:\([12]\)|an(?:ol|e)))", text
    ):
        names = list(dashed.groups())
        if "(1)" in text or all(map(homologue, names)):
            return names
    words = text.split()
    return words if all(map(homologue, words)) else [text.strip(" ,;")]


def molar_mass(name: str) -> float:
    """Return a substance's molar mass in kg/mol, or NaN if it is unknown."""
    if member := homologue(name):
        return member.molar_mass
    return np.nan if _NO_ONE_MOLECULE.search(name.casefold()) else _listed_mass(name)


@lru_cache(maxsize=1024)
def _listed_mass(name: str) -> float:
    # By name alone: a general search would take a label such as "B" for an element.
    if len(name) <= _LONGEST_LABEL:
        return np.nan
    found = lenient_match(name.casefold())
    return found.MW / 1000 if found else np.nan


def is_substance(word: str) -> bool:
    """Tell whether a word is the name of a known substance."""
    return bool(homologue(word)) or (len(word) < _LONGEST_NAME and not np.isnan(_listed_mass(word)))


def molar_masses(names: np.ndarray, stated: Mapping[str, float] | None = None) -> np.ndarray:
    """Return `molar_mass` for each name, unless it is `stated` under its canonical name."""
    codes, found = distinct(names)
    masses = [(stated or {}).get(canonical_name(name)) or molar_mass(name) for name in found]
    return np.array(masses, dtype=float)[codes]


def mole_fraction(w1: np.ndarray, M1: np.ndarray | float, M2: np.ndarray | float) -> np.ndarray:
    """Return the mole fraction of component 1 from its mass fraction."""
    return w1 * M2 / (w1 * M2 + (1 - w1) * M1)
