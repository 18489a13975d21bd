"""How a blend comes by its fluids and by the parameters of each pair."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import isnan, nan
from typing import Any

from lfas.errors import InputError, ParameterWarning, listed, warn
from lfas.fluid import Fluid
from lfas.interface.compositions import index_of
from lfas.members import (
    NEUTRAL,
    as_paired,
    by_seniority,
    chosen_bank,
    is_name_alone,
    mixing_model,
    moved_to,
    name_of,
    pair_in_bank,
)
from lfas.mixture import Mixture
from lfas.models import find_model
from lfas.parameters.bank import PairRecord
from lfas.parameters.registry import BANKS
from lfas.sharing import BOND, CHAINS, with_shared_values
from lfas.substances import canonical_name

MOST_COMPONENTS = 10
Edges = dict[tuple[int, int], Mixture]


def check_components(names: Sequence[str]) -> None:
    if not 2 <= len(names) <= MOST_COMPONENTS:
        advice = " For one, use Fluid." if len(names) == 1 else ""
        raise InputError(
            f"A Blend has 2 to {MOST_COMPONENTS} components, not {len(names)}.{advice}"
        )
    keys = [canonical_name(name) for name in names]
    for index, key in enumerate(keys):
        if key in keys[:index]:
            raise InputError(f"{names[index]} is repeated; name each component once.")


def paired(
    components: Sequence[str | Fluid],
    model: str | None,
    parameters: str | None,
    pairs: Iterable[Mixture],
) -> tuple[list[Fluid], Edges]:
    """Return the fluids, with one set of shared values, and a Mixture for each two of them."""
    if len(components) == 1 and isinstance(components[0], list | tuple):
        components = components[0]
    check_components(names := [name_of(member) for member in components])
    given = _by_place(pairs, names)
    members = [_member(member, index, given) for index, member in enumerate(components)]
    model = mixing_model(model, by_seniority(members))
    bank = chosen_bank([f for f in members if not is_name_alone(f)], model, parameters, {})
    own = by_seniority(members := moved_to(bank, members))
    fluids = [f if isinstance(f, Fluid) else Fluid(f, model, bank) for f in members]
    check_components([fluid.name for fluid in fluids])  # a bank may know further synonyms
    records = {
        (i, j): pair_in_bank(fluids[i], fluids[j], bank)
        for i, j in combinations(range(len(fluids)), 2)
        if (i, j) not in given
    }
    for index, fluid in enumerate(fluids):
        wanted = [as_paired(fluid, r) for at, r in records.items() if index in at and r.values]
        if fluid not in own and len(set(wanted)) == 1:
            fluids[index] = wanted[0]
    fluids = with_shared_values(fluids, bank, own)
    edges = {}
    for i, j in combinations(range(len(fluids)), 2):
        pair = given.get((i, j))
        record = PairRecord(pair._binary, pair.provenance) if pair else records[i, j]
        edges[i, j] = object.__new__(Mixture)._assemble(fluids[i], fluids[j], bank, record)
        if pair:
            _require_same_shared(pair, edges[i, j])
            edges[i, j] = edges[i, j].with_fit_record(pair.fit_record)
    _warn_of_weak_pairs(edges, records, [fluids[i] for at in given for i in at])
    return fluids, edges


def is_from_bank(edge: Mixture) -> bool:
    known = edge.bank in BANKS[edge.model]
    return known and pair_in_bank(*edge.fluids, edge.bank).provenance == edge.provenance


def _by_place(pairs: Iterable[Mixture], names: Sequence[str]) -> Edges:
    found: Edges = {}
    for pair in pairs if isinstance(pairs, Iterable) and not isinstance(pairs, str) else [pairs]:
        if not isinstance(pair, Mixture):
            raise InputError(
                f"pairs takes Mixtures, such as Mixture.load(path) or a fit's .mixture, not "
                f"{pair!r:.60}."
            )
        try:
            i, j = (index_of(name, names) for name in pair.names)
        except InputError:
            raise InputError(
                f"The pair {' + '.join(pair.names)} is no part of {' + '.join(names)}."
            ) from None
        if (min(i, j), max(i, j)) in found:
            raise InputError(f"The pair {' + '.join(pair.names)} is given twice.")
        found[min(i, j), max(i, j)] = pair if i < j else pair.swapped()
    return found


def _member(member: str | Fluid, index: int, given: Edges) -> str | Fluid:
    """The component as the given pairs have it. They, and a Fluid of the user's, must agree."""
    claims = [
        (f"the pair {' + '.join(pair.names)}", pair.fluids[at.index(index)])
        for at, pair in given.items()
        if index in at
    ]
    if not claims:
        return member
    own = [("the Fluid given", member)] if isinstance(member, Fluid) else []
    (owner, fluid), *others = claims if is_name_alone(member) else own + claims
    keys = [*find_model(fluid.model).pure, *(BOND if fluid.parameters.get("associates") else ())]
    for other_owner, other in others:
        mixing_model(fluid.model, [other])
        if differing := [key for key in keys if fluid.parameters[key] != other.parameters[key]]:
            raise InputError(
                f"The pure constants of {fluid.name} in {other_owner} disagree with those in "
                f"{owner}: {listed(differing)}. Fit the pairs with one bank and the same fluids."
            )
    return fluid._copy(_name_alone=False, **_pooled_data(own + claims))


def _pooled_data(claims: Sequence[tuple[str, Fluid]]) -> dict[str, Any]:
    """The molar mass, melting point and such that any of them has, beside the model's constants."""
    found: dict[str, tuple[str, Any]] = {}
    for owner, fluid in claims:
        mass = {} if isnan(fluid.molar_mass) else {"molar_mass": fluid.molar_mass}
        for key, value in {**mass, **fluid.own_data}.items():
            first_owner, first = found.setdefault(key, (owner, value))
            if value != first:
                raise InputError(
                    f"The {key} of {fluid.name} is {first} in {first_owner}, but {value} in "
                    f"{owner}. Make the pairs and the blend of the same Fluid."
                )
    data = {key: value for key, (_, value) in found.items()}
    return {"molar_mass": data.pop("molar_mass", nan), "own_data": data}


def _require_same_shared(pair: Mixture, edge: Mixture) -> None:
    """An alkanol keeps its own bond in any blend; the other shared values hold for all."""
    free = BOND if any(fluid.is_alkanol for fluid in pair.fluids) else (*BOND, *CHAINS)
    ours = edge._shared()
    if differing := [k for k, v in pair._shared().items() if v != ours[k] and k not in free]:
        raise InputError(
            f"The pair {' + '.join(pair.names)} disagrees with the rest of the blend in "
            f"{listed(differing)}, which all components share. Give all the same `parameters`."
        )


def _warn_of_weak_pairs(
    edges: Edges, records: dict[tuple[int, int], PairRecord], of_given_pairs: Sequence[Fluid]
) -> None:
    """Name the pairs that the bank lacks, and those that it fitted with other pure constants."""
    neutral, foreign = [], []
    for at, record in records.items():
        edge = edges[at]
        changed = (
            fluid.bank != edge.bank
            or (
                fluid in of_given_pairs
                and (fluid.is_own or (fluid.is_alkanol and fluid.own_shared()))
            )
            or (not fluid.is_own and as_paired(fluid, record) != fluid)
            for fluid in edge.fluids
        )
        if record is NEUTRAL:
            neutral.append(" + ".join(edge.names))
        elif any(changed):
            foreign.append(" + ".join(edge.names))
    model, bank = edges[0, 1].model, edges[0, 1].bank
    if neutral:
        warn(
            f"The {bank} bank of {model} has no binary parameters for {listed(neutral)}, so the "
            "neutral ones are used. Expect rough results, or fit them to data.",
            ParameterWarning,
        )
    if foreign:
        warn(
            f"The {bank} bank's binary parameters for {listed(foreign)} were not fitted together "
            "with the pure constants that this blend has.",
            ParameterWarning,
        )
