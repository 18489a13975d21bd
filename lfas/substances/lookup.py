"""Finding a substance in the database of the chemicals package.

Its own search is too lenient for us: it answers "polyethylene" with ethene, "benzine" with benzene,
"xylene" with one of three isomers and "C3H8O" with formaldehyde. So a name counts only if it is
the compound's main name, or stands in one of the tables of critical constants.
"""

import re
from collections import Counter, defaultdict
from functools import cache
from typing import Any

from lfas.substances.homologues import canonical_name, homologue
from lfas.substances.locking import one_thread_at_a_time
from lfas.substances.solvents import solvent

_ATOM = re.compile(r"(cl|br|[chnosf])(\d*)")


@cache
@one_thread_at_a_time()
def _tabulated_names() -> dict[str, set[str]]:
    """The CAS numbers under which each name stands."""
    from chemicals import critical

    numbers = defaultdict(set)
    for table in critical.Tc_sources.values():
        for column in {"Chemical", "name"}.intersection(table.columns):
            for cas, name in table[column].dropna().items():
                numbers[canonical_name(name)].add(cas)
    return dict(numbers)


@one_thread_at_a_time()
def lenient_match(name: str) -> Any:
    """Return the entry that has this lower-case synonym, unless that is another's formula."""
    from chemicals.identifiers import get_pubchem_db

    match = get_pubchem_db().search_name(name, autoload=False)
    atoms = _formula(name)
    return None if match and atoms and atoms != _atoms(match.formula) else match


@one_thread_at_a_time()
def compound(name: str) -> Any:
    """Return the entry that the name or CAS number surely means, if there is one."""
    from chemicals.identifiers import check_CAS, get_pubchem_db

    if re.fullmatch(r"[0-9]{2,7}-[0-9]{2}-[0-9]", name):
        return check_CAS(name) and get_pubchem_db().search_CAS(name)
    numbers = _tabulated_names().get(name, set())
    if match := lenient_match(name):
        main_names = canonical_name(match.common_name), canonical_name(match.iupac_name)
        is_refrigerant = re.fullmatch(r"r-?[0-9]{2,4}[a-z]{0,3}", name)
        if name in main_names or match.CASs in numbers or is_refrigerant:
            return match
    listed = len(numbers) == 1 and get_pubchem_db().search_CAS(*numbers)
    # A few rows of the tables bear the CAS number of another compound.
    return None if listed and match and listed.formula != match.formula else listed


@cache
def cas_number(name: str) -> str | None:
    """Return the CAS number that a name surely means."""
    if known := homologue(name) or solvent(name):
        return known.cas
    match = compound(canonical_name(name))
    return match.CASs if match else None


@one_thread_at_a_time()
def isomers(formula: str) -> list[str] | None:
    """Return the tabulated substances of a formula in lower case, or None if it is no formula."""
    from chemicals.identifiers import get_pubchem_db

    if not (atoms := _formula(formula)):
        return None
    numbers = {cas for group in _tabulated_names().values() for cas in group}
    found = (get_pubchem_db().search_CAS(cas, autoload=False) for cas in numbers)
    names = {canonical_name(c.common_name) for c in found if c and _atoms(c.formula) == atoms}
    return sorted(filter(compound, names), key=lambda name: (len(name), name))


def _formula(name: str) -> Counter[str]:
    """The atoms of a name that is a formula. Without a digit, it may be an abbreviation."""
    return _atoms(name) if re.search(r"\d", name) else Counter()


def _atoms(formula: str) -> Counter[str]:
    atoms: Counter[str] = Counter()
    if not _ATOM.sub("", formula.casefold()):
        for element, count in _ATOM.findall(formula.casefold()):
            atoms[element] += int(count[:9] or 1)
    return atoms
