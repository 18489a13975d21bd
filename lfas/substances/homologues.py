"""The 1-alkanols and n-alkanes: their names, spellings, CAS numbers and molar masses."""

import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from lfas.substances.synonyms import usual_name

_STEMS = (
    "meth eth prop but pent hex hept oct non dec undec dodec tridec tetradec pentadec hexadec "
    "heptadec octadec nonadec eicos"
)
_ALKANE_CAS = (
    "74-82-8 74-84-0 74-98-6 106-97-8 109-66-0 110-54-3 142-82-5 111-65-9 111-84-2 124-18-5 "
    "1120-21-4 112-40-3 629-50-5 629-59-4 629-62-9 544-76-3 629-78-7 593-45-3 629-92-5 "
    "112-95-8"
)
_ALKANOL_CAS = (
    "67-56-1 64-17-5 71-23-8 71-36-3 71-41-0 111-27-3 111-70-6 111-87-5 143-08-8 112-30-1 "
    "112-42-5 112-53-8 112-70-9 112-72-1 629-76-5 36653-82-4 1454-85-9 112-92-5 1454-84-8 "
    "629-96-9"
)
_CARBON, _HYDROGEN, _OXYGEN = 12.0107e-3, 1.00794e-3, 15.9994e-3  # kg/mol


def formula_mass(carbons: int, hydrogens: int, oxygens: int = 0) -> float:
    """Return the molar mass of a formula, in kg/mol."""
    return carbons * _CARBON + hydrogens * _HYDROGEN + oxygens * _OXYGEN


@dataclass(frozen=True)
class Homologue:
    """One member of either series."""

    name: str
    family: Literal["alkanol", "alkane"]
    carbons: int
    cas: str

    @property
    def molar_mass(self) -> float:
        """In kg/mol."""
        return formula_mass(self.carbons, 2 * self.carbons + 2, int(self.family == "alkanol"))


ALKANES = tuple(
    Homologue(f"{stem}ane", "alkane", index + 1, cas)
    for index, (stem, cas) in enumerate(zip(_STEMS.split(), _ALKANE_CAS.split(), strict=True))
)
ALKANOLS = tuple(
    Homologue(f"{stem}anol", "alkanol", index + 1, cas)
    for index, (stem, cas) in enumerate(zip(_STEMS.split(), _ALKANOL_CAS.split(), strict=True))
)


def _spellings(member: Homologue) -> list[str]:
    names = [member.name]
    if member.family == "alkanol":
        stem = member.name.removesuffix("anol")
        names += [f"{stem}yl alcohol", f"{stem}an-1-ol", f"{stem}anol-1"]
        names += {"meth": ["meoh"], "eth": ["etoh"], "pent": ["amyl alcohol"]}.get(stem, [])
    prefixes = ["", "n-", "n ", "normal "] + (["1-", "1 "] if member.family == "alkanol" else [])
    names = [prefix + name for prefix in prefixes for name in names]
    return [member.cas, *names, *(name.replace("eicos", "icos") for name in names)]


_BY_SPELLING = {name: member for member in ALKANES + ALKANOLS for name in _spellings(member)}


@lru_cache(maxsize=256)
def _tidy(name: str) -> str:
    return re.sub(r"\s*[-\u2010-\u2015\u2212_]\s*", "-", " ".join(name.casefold().split()))


def homologue(name: str) -> Homologue | None:
    """Return the 1-alkanol or n-alkane of this name or CAS number. Isomers give None."""
    return _BY_SPELLING.get(_tidy(name))


def canonical_name(name: str) -> str:
    """Return our name for a member of either series, and any other name tidied in lower case."""
    member = homologue(name)
    return member.name if member else usual_name(_tidy(name))
