"""Each model's banks, and finding a substance in them by name."""

import re
from collections.abc import Iterable
from typing import Any

from lfas.errors import InputError, suggestion, unknown
from lfas.models import MODELS
from lfas.parameters.bank import Bank, FluidRecord
from lfas.parameters.costas_sanctuary import CostasSanctuaryBank
from lfas.parameters.cubic import CriticalConstantsBank, RedlichKwongBank
from lfas.parameters.lennard_jones import CompressibilityRouteBank, LennardJonesBank
from lfas.parameters.phc import PhcBank
from lfas.parameters.published import PublishedBank, SanchezLacombeBank
from lfas.parameters.refit import RefitBank
from lfas.parameters.refit2 import Refit2Bank
from lfas.substances import canonical_name, homologue
from lfas.substances.solvents import unmodelled_bonds

# A model's first bank is its default.
BANKS: dict[str, dict[str, Bank]] = {
    "lfas": {"refit2": Refit2Bank(), "refit": RefitBank(), "published": PublishedBank()},
    "sanchez-lacombe": {"published": SanchezLacombeBank()},
    "costas-sanctuary": {"published": CostasSanctuaryBank()},
    "phc": {"published": PhcBank()},
    "rk": {"published": RedlichKwongBank("rk")},
    "srk": {"published": CriticalConstantsBank("srk")},
    "pr": {"published": CriticalConstantsBank("pr")},
    "lennard-jones": {
        "published": LennardJonesBank(),
        "compressibility-route": CompressibilityRouteBank(),
    },
}


# The bank of unnamed constants: what a call means, for good, if it sets a constant and names no
# bank. The default may move on; this may not, or such calls would change their numbers.
UNNAMED_CONSTANTS = {"lfas": "refit"}
# The banks and keywords that such a call could use in release 0.1. Any other makes it a new call.
_FIRST_BANKS = {"refit", "published"}
_FIRST_KEYWORDS = re.compile(
    r"(T_star|v_star|r|second_order|associates)[12]?|(zeta12|xi12|q12|surface_ratio)(_slope)?"
    r"|[ESV]_H|E_first|[SV]_short|ring_closure|ideal_gas_limit"
)


def default_bank(model: str) -> str:
    """Return the name of the model's best bank."""
    return next(iter(BANKS[model]))


def bank_name(model: str, name: str | None) -> str:
    """Return the name of the bank asked for, or of the model's default."""
    if name is None:
        return default_bank(model)
    if not isinstance(name, str) or name not in BANKS[model]:
        raise unknown(f"set of {model} parameters", name, BANKS[model])
    return name


def bank_of_unnamed_constants(
    model: str, names: Iterable[str] = (), keywords: Iterable[str] = (), banks: Iterable[str] = ()
) -> str:
    """Return the bank for substances that name none, in a call that fixes other values.

    The call sets these `keywords`, and takes its other values from these `banks`. One that
    release 0.1 would have refused has no numbers to keep, and gets the first of those banks, or
    else the default.
    """
    banks = list(banks)
    if model not in UNNAMED_CONSTANTS:
        return default_bank(model)
    records = [find_fluid(model, UNNAMED_CONSTANTS[model], name) for name in names]
    was_possible = (
        all(records)
        and sum(record.values["associates"] for record in records if record) < 2
        and all(map(_FIRST_KEYWORDS.fullmatch, keywords))
        and _FIRST_BANKS.issuperset(banks)
    )
    return UNNAMED_CONSTANTS[model] if was_possible else [*banks, default_bank(model)][0]


def shared_values(model: str, bank: str) -> dict[str, Any]:
    """A bank's values of the model's shared parameters; a saved file may name a bank we lack."""
    values = BANKS[model][bank].shared if bank in BANKS[model] else {}
    return {key: values.get(key, p.default) for key, p in MODELS[model].shared.items()}


def plain_bank(model: str) -> str:
    """The bank that adds nothing to the model's defaults, to go with constants of one's own."""
    return next(name for name, bank in BANKS[model].items() if not bank.shared)


def missing_fluid(model: str, bank: str, name: str) -> InputError:
    """Return the error for a substance that a bank lacks, with the best advice that we have."""
    key = canonical_name(name)
    others = [
        f"parameters={label!r}"
        if other == model
        else f"model={other!r}" + ("" if MODELS[other].mixes else " (pure only)")
        for other, banks in BANKS.items()
        for label, candidate in banks.items()
        if candidate.fluid(key)
    ]
    message = f"The {bank} parameters of {model} do not include {name!r}."
    isomer = re.fullmatch(r"(?:[2-9]-|iso-?|i-|sec-|tert-|t-|cyclo)(.+)|(.+an)-[2-9]-(ol)", key)
    parent = homologue("".join(filter(None, isomer.groups()))) if isomer else None
    if model == "lfas" and (caution := unmodelled_bonds(name)):
        elsewhere = f" It is available with {', '.join(dict.fromkeys(others))}." if others else ""
        return InputError(f"{message} {caution}{elsewhere}")
    if advice := BANKS[model][bank].advice(key):
        message += f" {advice}"
    elif parent:
        prefix = "1-" if parent.family == "alkanol" else "n-"
        message += f" It is not the same substance as {prefix}{parent.name}."
    elif not others and not homologue(key):
        message += suggestion(re.sub("^[1n]-", "", key), BANKS[model][bank].names())
    if others:
        return InputError(f"{message} It is available with {', '.join(dict.fromkeys(others))}.")
    return InputError(f"{message} See `lfas list`, or give a Fluid constants of your own.")


def find_fluid(
    model: str, bank: str, name: str, molar_mass: float | None = None
) -> FluidRecord | None:
    source, key = BANKS[model][bank], canonical_name(name)
    return source.fluid(key) if molar_mass is None else source.fluid_of_mass(key, molar_mass)
