"""What the banks hold, as tables whose rows name their sources."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lfas.errors import InputError
from lfas.fluid import Fluid
from lfas.kernels.symbolic import potential_of
from lfas.mixture import Mixture
from lfas.models import MODELS, find_model
from lfas.models.contract import Parameter
from lfas.parameters.bank import Provenance
from lfas.parameters.registry import BANKS, bank_name, find_fluid, missing_fluid
from lfas.parameters.saved import read_parameters

Rows = list[tuple[Sequence[Any], str]]


class Listing(NamedTuple):
    """Each row comes with its source. Its first cell names it."""

    title: str
    headers: Sequence[str]
    rows: Rows
    notes: Sequence[str] = ()


def banks(model: str, bank: str | None) -> list[tuple[str, str]]:
    """Return the model's name with that of each of its banks, or of the one asked for."""
    model = find_model(model).name
    return [(model, name) for name in (BANKS[model] if bank is None else [bank_name(model, bank)])]


def of_models() -> Listing:
    rows: Rows = [
        ((name, ", ".join(BANKS[name]), "yes" if model.mixes else "no", model.summary), "")
        for name, model in MODELS.items()
    ]
    note = (
        "A model's first bank is its default. `lfas list --model NAME` shows what its banks hold."
    )
    return Listing("Models", ("model", "banks", "mixtures", "what it is"), rows, [note])


def of_substances(model: str, bank: str) -> Listing:
    source, known = BANKS[model][bank], find_model(model).pure
    records = [record for record in map(source.fluid, source.names()) if record]
    rows: Rows = [((r.name, *_values(known, r.values)), r.source) for r in records]
    shared = find_model(model).shared
    values = zip(_headers(shared), _values(shared, source.shared), strict=True)
    notes = [f"Shared by all: {', '.join(f'{h} = {v:g}' for h, v in values)}"] if shared else []
    title = f"Substances of {model}, {bank} parameters"
    return Listing(title, ("substance", *_headers(known)), rows, notes)


def of_systems(model: str, bank: str) -> Listing:
    source = BANKS[model][bank]
    pairs = {" + ".join(names): pair for names in source.pairs() if (pair := source.pair(*names))}
    used = {name for pair in pairs.values() for name, value in pair.values.items() if value}
    known = {
        name: parameter
        for name, parameter in (_pair_parameters(model) if pairs else {}).items()
        if name in used or not name.endswith("_slope")
    }
    trust = {name: _trust(pair.provenance) for name, pair in pairs.items()}
    more = list(dict.fromkeys(header for columns in trust.values() for header in columns))
    rows: Rows = [
        ((name, *_values(known, pair.values), *map(trust[name].get, more)), pair.provenance.source)
        for name, pair in pairs.items()
    ]
    notes = ["`lfas list FIRST SECOND` shows what any pair gets, listed or not."] if pairs else []
    title = f"Systems of {model}, {bank} parameters"
    return Listing(title, ("system", *_headers(known), *more), rows, notes)


def of_substance(name: str, model: str | None, bank: str | None) -> list[Listing]:
    """The substance in every bank that holds it, unless the model or the bank is given."""
    places = (
        banks(model, bank)
        if model
        else [(other, label) for other in BANKS for label in BANKS[other] if bank in (None, label)]
    )
    holding = [place for place in places if find_fluid(*place, name)]
    if not holding:
        raise missing_fluid(*places[0], name)
    return [_of_fluid(Fluid(name, *place)) for place in holding]


def of_file(path: Path) -> list[Listing]:
    try:
        count = len(read_parameters(path)["components"])
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None
    return [_of_fluid(Fluid.load(path))] if count == 1 else of_mixture(Mixture.load(path))


def of_mixture(mixture: Mixture) -> list[Listing]:
    model, values = find_model(mixture.model), mixture.parameters
    sources = {
        f"{name}{number}": fluid.source
        for number, fluid in enumerate(mixture.fluids, start=1)
        for name in model.pure
    }
    for name in _pair_parameters(model.name):
        if values[name] or not name.endswith("_slope"):
            sources[name] = str(mixture.provenance)
    first, second = mixture.names
    listing = _of_parameters(f"{first} (1) + {second} (2)", mixture, sources)
    if any(fluid.is_alkanol for fluid in mixture.fluids[1:]):
        return [listing._replace(notes=["Binary parameters count the alkanol as component 1."])]
    return [listing]


def _of_fluid(fluid: Fluid) -> Listing:
    sources = dict.fromkeys(find_model(fluid.model).pure, fluid.source)
    return _of_parameters(fluid.name, fluid, sources)


def _of_parameters(name: str, owner: Fluid | Mixture, sources: Mapping[str, str]) -> Listing:
    known, values, sources = owner.potential.parameters, owner.parameters, dict(sources)
    in_bank = BANKS[owner.model][owner.bank].shared if owner.bank in BANKS[owner.model] else {}
    for key, parameter in find_model(owner.model).shared.items():
        usual = values[key] == in_bank.get(key, parameter.default)
        sources[key] = f"shared by the whole {owner.bank} bank" if usual else "given by the user"
    rows: Rows = [
        ((key, values[key], _unit(known[key]), known[key].meaning), source)
        for key, source in sources.items()
    ]
    title = f"{name} in {owner.model}, {owner.bank} parameters"
    return Listing(title, ("parameter", "value", "unit", "meaning"), rows)


def _pair_parameters(model: str) -> dict[str, Parameter]:
    known, binary = potential_of(find_model(model), 2, False).parameters, find_model(model).binary
    return {name: known[name] for name in known if name.removesuffix("_slope") in binary}


def _trust(provenance: Provenance) -> dict[str, Any]:
    span = provenance.T_range and "{:.0f}–{:.0f}".format(*provenance.T_range)
    columns = {"origin": provenance.origin, "data": ", ".join(provenance.kinds), "T/K": span}
    expected = {f"expect\n{name}": float(f"{v:.2g}") for name, v in provenance.deviations.items()}
    return {header: text for header, text in columns.items() if text} | expected


def _unit(parameter: Parameter) -> str:
    return "" if parameter.unit == "1" else parameter.unit


def _headers(known: Mapping[str, Parameter]) -> Iterable[str]:
    for name, parameter in known.items():
        unit = _unit(parameter)
        yield name if not unit else f"{name}/({unit})" if "/" in unit else f"{name}/{unit}"


def _values(known: Mapping[str, Parameter], values: Mapping[str, float]) -> list[Any]:
    return [values.get(name, parameter.default) for name, parameter in known.items()]
