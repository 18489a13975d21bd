"""From the names and fluids that a user lists to a model, a bank and each pair's parameters."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from lfas.errors import InputError
from lfas.fluid import Fluid
from lfas.interface.arguments import checked_name
from lfas.models import MODELS, find_model
from lfas.parameters.bank import PairRecord, Provenance
from lfas.parameters.registry import (
    BANKS,
    bank_name,
    bank_of_unnamed_constants,
    default_bank,
    find_fluid,
)
from lfas.substances import homologue

NEUTRAL = PairRecord({}, Provenance("neutral", "the bank has no parameters for this pair"))


def seniority(fluid: Fluid) -> tuple[bool, bool]:
    """The binary parameters count an alkanol first, even one whose bonds are switched off."""
    member = homologue(fluid.name)
    return fluid.is_alkanol, member is not None and member.family == "alkanol"


def by_seniority(members: Sequence[str | Fluid]) -> list[Fluid]:
    own = [member for member in members if isinstance(member, Fluid)]
    return sorted(own, key=lambda fluid: (seniority(fluid), fluid.name), reverse=True)


def name_of(member: str | Fluid) -> str:
    return member.name if isinstance(member, Fluid) else checked_name(member)


def is_name_alone(member: str | Fluid) -> bool:
    return not isinstance(member, Fluid) or member._name_alone


def with_banks(
    members: list[str | Fluid], model: str, parameters: str | None, keywords: Mapping[str, float]
) -> list[str | Fluid]:
    """A `Fluid("hexane")` follows the default bank only in a call that fixes no other value."""
    loose = [f for f in members if isinstance(f, Fluid) and f._name_alone]
    banks = [f.bank for f in members if isinstance(f, Fluid) and not f._name_alone]
    banks += [] if parameters is None else [bank_name(model, parameters)]
    if not loose or not (banks or keywords):
        return members
    names = [name_of(member) for member in members if is_name_alone(member)]
    bank = bank_of_unnamed_constants(model, names, keywords, banks)
    fluids = [member for member in members if isinstance(member, Fluid)]
    if banks and sum(f.is_alkanol + f.parameters.get("accepts", 0) for f in fluids) > 1:
        bank = banks[-1]  # release 0.1 had no bonds between unlike molecules
    return moved_to(bank, members)


def moved_to(bank: str, members: Sequence[str | Fluid]) -> list[str | Fluid]:
    """The members, with each `Fluid` that was made from a name alone taken from this bank."""
    return [
        Fluid(f.name, f.model, bank, molar_mass=f.molar_mass, **f.own_data)
        if isinstance(f, Fluid) and f._name_alone and f.bank != bank
        else f
        for f in members
    ]


def mirrored(one: Fluid, two: Fluid) -> bool:
    return seniority(two) > seniority(one)


def as_paired(fluid: Fluid, pair: PairRecord) -> Fluid:
    """The fluid with the constants that the pair's parameters were fitted with."""
    record = pair.fluids.get(fluid.name)
    return fluid.with_values(record.values)._copy(source=record.source) if record else fluid


def mixing_model(name: str | None, fluids: list[Fluid]) -> str:
    model = find_model(name if name is not None else fluids[0].model if fluids else "lfas")
    for fluid in fluids:
        if fluid.model != model.name:
            raise InputError(
                f"The Fluid {fluid.name!r} is of the model {fluid.model}, not {model.name}."
            )
    if not model.mixes:
        others = ", ".join(other.name for other in MODELS.values() if other.mixes)
        raise InputError(f"{model.name} describes pure fluids only. Models of mixtures: {others}.")
    return model.name


def chosen_bank(
    members: Sequence[str | Fluid],
    model: str,
    parameters: str | None,
    keywords: Mapping[str, float],
) -> str:
    """The bank that is named, or else the senior fluid's, or else the one that the call implies."""
    if parameters is not None:
        return bank_name(model, parameters)
    if own := by_seniority(members):
        return bank_name(model, own[0].bank)
    if keywords:
        return bank_of_unnamed_constants(model, map(name_of, members), keywords)
    return default_bank(model)


def pair_in_bank(one: Fluid, two: Fluid, bank: str) -> PairRecord:
    names = (two.name, one.name) if mirrored(one, two) else (one.name, two.name)
    source = BANKS[one.model][bank]
    return source.pair(*names) or source.pair(*names[::-1]) or NEUTRAL


def reversed_pair(binary: Mapping[str, float]) -> dict[str, float]:
    """The same pair's parameters, with the other component counted first."""
    if "surface_ratio" not in binary:
        return dict(binary)
    if binary["surface_ratio_slope"]:
        raise InputError("A surface_ratio with a slope has no linear form in the other order.")
    ratio = binary["surface_ratio"]
    scaled = {key: ratio * binary[key] for key in ("q12", "q12_slope")}
    return {**binary, **scaled, "surface_ratio": 1 / ratio}


def reversed_record(record: Mapping[str, Any], binary: Mapping[str, float]) -> Mapping[str, Any]:
    """A fit's record, with the errors that go with `reversed_pair` of its parameters."""
    if "surface_ratio" not in binary or not (record.get("varied") and record.get("covariance")):
        return record
    varied, ratio = record["varied"], binary["surface_ratio"]
    slopes = {("surface_ratio", "surface_ratio"): -1 / ratio**2}
    for key in ("q12", "q12_slope"):
        slopes |= {(key, key): ratio, (key, "surface_ratio"): binary[key]}
    jacobian = np.array([[slopes.get((new, old), new == old) for old in varied] for new in varied])
    undetermined = abs(jacobian) @ np.isnan(np.diagonal(record["covariance"])) > 0
    covariance = jacobian @ np.nan_to_num(record["covariance"]) @ jacobian.T
    errors = np.where(undetermined, np.inf, np.sqrt(covariance.diagonal()))
    covariance[undetermined | undetermined[:, None]] = np.nan
    return {**record, "covariance": covariance.tolist(), "stderr": errors.tolist()}


def is_substance(word: str) -> bool:
    """Whether a word names a substance in some bank, and no model."""
    return word.casefold() not in MODELS and any(
        find_fluid(model, bank, word) for model, banks in BANKS.items() for bank in banks
    )
