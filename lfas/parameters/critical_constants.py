"""Critical constants and acentric factors from the chemicals package.

Its own search is too lenient for us: it answers "polyethylene" with ethene, "benzine" with benzene
and "xylene" with one of three isomers. So a name counts only if it is the compound's main name, or
stands in one of the tables of critical constants.
"""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import Any

from lfas.parameters.bank import FluidRecord
from lfas.substances import canonical_name

_ESTIMATES = {"JOBACK", "WILSON_JASPERSON"}  # group contributions


@cache
def _tabulated_names() -> dict[str, set[str]]:
    """The CAS numbers under which each name stands."""
    from chemicals import critical

    numbers = defaultdict(set)
    for table in critical.Tc_sources.values():
        for column in {"Chemical", "name"}.intersection(table.columns):
            for cas, name in table[column].dropna().items():
                numbers[canonical_name(name)].add(cas)
    return dict(numbers)


def _lenient_match(name: str) -> Any:
    from chemicals.identifiers import get_pubchem_db

    return get_pubchem_db().search_name(name, autoload=False)


def _compound(name: str) -> Any:
    """Return the entry that the name or CAS number surely means, if there is one."""
    from chemicals.identifiers import check_CAS, get_pubchem_db

    if re.fullmatch(r"[0-9]{2,7}-[0-9]{2}-[0-9]", name):
        return check_CAS(name) and get_pubchem_db().search_CAS(name)
    numbers = _tabulated_names().get(name, set())
    if match := _lenient_match(name):
        main_names = canonical_name(match.common_name), canonical_name(match.iupac_name)
        is_refrigerant = re.fullmatch(r"r-?[0-9]{2,4}[a-z]{0,3}", name)
        if name in main_names or match.CASs in numbers or is_refrigerant:
            return match
    listed = len(numbers) == 1 and get_pubchem_db().search_CAS(*numbers)
    # A few rows of the tables bear the CAS number of another compound.
    return None if listed and match and listed.formula != match.formula else listed


@lru_cache(maxsize=1024)
def look_up(name: str) -> FluidRecord | None:
    """Return Tc, Pc and omega of a substance, given its usual name or its CAS number."""
    import chemicals

    if not (compound := _compound(name)):
        return None
    cas = compound.CASs
    values = {"Tc": chemicals.Tc(cas), "Pc": chemicals.Pc(cas), "omega": chemicals.omega(cas)}
    if None in values.values():
        return None
    if name == cas:
        name = canonical_name(compound.common_name)
    method, cautions = chemicals.Tc_methods(cas)[0], {}
    if _ESTIMATES & {method, chemicals.Pc_methods(cas)[0]}:
        cautions["always"] = f"The critical constants of {name} are estimated, not measured."
    source = f"chemicals {chemicals.__version__}, CAS {cas}; Tc from its {method} table"
    return FluidRecord(name, values, compound.MW / 1000, source, cautions)


def doubtful_reading(name: str) -> str:
    """Say what a lenient search would have taken the name for."""
    match = _lenient_match(name)
    if not match or name.startswith("poly") or not look_up(match.CASs):
        return ""
    return f"If you mean {match.common_name}, give its CAS number {match.CASs!r}."
