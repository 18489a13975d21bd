"""The names and molar masses of components."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np
import pandas as pd

from lfas.errors import InputError
from lfas.substances import canonical_name, homologue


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


def component_pair(given: str | Sequence[str]) -> tuple[str, str]:
    """Return the components in "a, b", "a (1) + b (2)" or a sequence. A lone one gets ""."""
    names = _split(given) if isinstance(given, str) else given
    if not isinstance(names, Sequence | np.ndarray) or not all(isinstance(n, str) for n in names):
        raise InputError(
            f"Give the components as names, such as ('ethanol', 'heptane'): {given!r}."
        )
    names = [name.strip() for name in names if name.strip()]
    if names and re.search(r"\(2\)$", names[0]):
        names.reverse()
    names = [component_name(re.sub(r"\s*\([12]\)$", "", name)) for name in names]
    if len(names) not in (1, 2) or (len(names) == 2 and same(*names)):
        raise InputError(
            f"Cannot take {given!r} as the components. Name two different substances, as in "
            "'ethanol + heptane', or one for a pure fluid."
        )
    return names[0], names[1] if len(names) == 2 else ""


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


def relabelled(labels: np.ndarray, change: Callable[[str], str]) -> np.ndarray:
    """Return labels as text, with `change` applied once to each distinct one."""
    codes, distinct = pd.factorize(labels)
    texts = [
        label.decode(errors="replace") if isinstance(label, bytes) else label for label in distinct
    ]
    # A missing label has the code -1, and so takes the last entry.
    return np.array([*(change(str(text)) for text in texts), ""], dtype=object)[codes]


@lru_cache(maxsize=1024)
def molar_mass(name: str) -> float:
    """Return a substance's molar mass in kg/mol, or NaN if it is unknown."""
    if member := homologue(name):
        return member.molar_mass
    if not name:
        return np.nan
    from chemicals.identifiers import get_pubchem_db

    # By name alone: a general search would take a label such as "B" for an element.
    found = len(name) > 3 and get_pubchem_db().search_name(name.casefold(), autoload=False)
    return found.MW / 1000 if found else np.nan


def is_substance(word: str) -> bool:
    """Tell whether a word is the name of a known substance."""
    return 0 < len(word) < 40 and not np.isnan(molar_mass(word))


def molar_masses(names: np.ndarray) -> np.ndarray:
    """Return `molar_mass` for each name."""
    codes, distinct = pd.factorize(names)
    return np.array([molar_mass(name) for name in distinct], dtype=float)[codes]


def mole_fraction(w1: np.ndarray, M1: np.ndarray | float, M2: np.ndarray | float) -> np.ndarray:
    """Return the mole fraction of component 1 from its mass fraction."""
    return w1 * M2 / (w1 * M2 + (1 - w1) * M1)
