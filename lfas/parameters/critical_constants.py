"""Critical constants and acentric factors from the chemicals package."""

from functools import lru_cache

from lfas.parameters.bank import FluidRecord
from lfas.substances import canonical_name, lookup
from lfas.substances.locking import one_thread_at_a_time

_ESTIMATES = {"JOBACK", "WILSON_JASPERSON"}  # group contributions
_MOST_ISOMERS = 5


@lru_cache(maxsize=1024)
@one_thread_at_a_time()
def look_up(name: str) -> FluidRecord | None:
    """Return Tc, Pc and omega of a substance, given its usual name or its CAS number."""
    import chemicals

    if not (compound := lookup.compound(name)):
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
    if (isomers := lookup.isomers(name)) is not None:
        examples = ", ".join(map(repr, list(filter(look_up, isomers))[:_MOST_ISOMERS]))
        advice = "That is a formula, which isomers may share: give a name or a CAS number"
        return f"{advice}, such as {examples}." if examples else f"{advice}."
    match = lookup.lenient_match(name)
    if not match or name.startswith("poly") or not look_up(match.CASs):
        return ""
    return f"If you mean {match.common_name}, give its CAS number {match.CASs!r}."
