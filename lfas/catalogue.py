"""What the banks hold, as tables whose rows name their sources."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lfas.blend import Blend
from lfas.fluid import Fluid
from lfas.kernels.symbolic import potential_of
from lfas.members import mirrored
from lfas.mixture import Mixture
from lfas.models import MODELS, find_model
from lfas.models.contract import Parameter
from lfas.models.series import COEFFICIENTS
from lfas.parameters.bank import PARAMETER_HEADERS, Provenance, parameter_row, temperatures
from lfas.parameters.registry import BANKS, bank_name, find_fluid, missing_fluid, shared_values
from lfas.units import with_unit

if TYPE_CHECKING:
    import xarray as xr

__all__ = ["models", "substances", "systems"]

Rows = list[tuple[Sequence[Any], str]]


class Listing(NamedTuple):
    """Each row comes with its source. Its first cell names it."""

    title: str
    headers: Sequence[str]
    rows: Rows
    notes: Sequence[str] = ()

    def to_xarray(self) -> "xr.Dataset":
        """Return a variable for each column, along the names of the rows."""
        import xarray as xr

        dim, *headers = self.headers
        variables: dict[str, tuple] = {}
        for index, header in enumerate(headers, start=1):
            name, _, unit = header.partition("/")
            values = [row[index] for row, _ in self.rows]
            blank = "" if any(isinstance(value, str) for value in values) else math.nan
            attrs = {"units": re.sub(r"^\((.*)\)$", r"\1", unit)} if unit else {}
            values = [blank if value is None else value for value in values]
            variables["_".join(name.split())] = (dim, values, attrs)
        if any(source for _, source in self.rows):
            variables["source"] = (dim, [source for _, source in self.rows])
        return xr.Dataset(variables, {dim: [row[0] for row, _ in self.rows]}, {"title": self.title})


def models() -> "xr.Dataset":
    """List the models, as `lfas list models` does.

    Returns
    -------
    xarray.Dataset
        Along `model`: its `banks`, the default first; whether it takes `mixtures`; a `summary`.

    Examples
    --------
    >>> "pr" in lfas.catalogue.models()["model"]
    True
    """
    return of_models().to_xarray()


def substances(model: str = "lfas", parameters: str | None = None) -> "xr.Dataset":
    """List the substances of a bank, as `lfas list substances` does.

    Parameters
    ----------
    model : str
        The model.
    parameters : str, optional
        One of its banks; by default its best.

    Returns
    -------
    xarray.Dataset
        Along `substance`: each constant, in SI units, and their `source`.

    Examples
    --------
    >>> fluids = lfas.catalogue.substances(parameters="published")
    >>> fluids["T_star"].sel(substance="ethanol").item(), fluids["T_star"].units
    (463.57, 'K')
    """
    model = find_model(model).name
    return of_substances(model, bank_name(model, parameters)).to_xarray()


def systems(model: str = "lfas", parameters: str | None = None) -> "xr.Dataset":
    """List the pairs of a bank, as `lfas list systems` does.

    Parameters
    ----------
    model : str
        The model.
    parameters : str, optional
        One of its banks; by default its best.

    Returns
    -------
    xarray.Dataset
        Along `system`: the binary parameters, their `origin` and `source`, and where the bank has
        them, the deviations to expect, each in the units that it states.

    Examples
    --------
    >>> pairs = lfas.catalogue.systems(parameters="published")
    >>> pairs["q12"].sel(system="ethanol + heptane").item()
    -0.145
    """
    model = find_model(model).name
    return of_systems(model, bank_name(model, parameters)).to_xarray()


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
    return Listing("Models", ("model", "banks", "mixtures", "summary"), rows, [note])


def of_substances(model: str, bank: str) -> Listing:
    source, known = BANKS[model][bank], find_model(model).pure
    records = [record for record in map(source.fluid, source.names()) if record]
    used = {name for record in records for name in record.values}
    known = {name: parameter for name, parameter in known.items() if name in used}
    rows: Rows = [((r.name, *_values(known, r.values)), r.source) for r in records]
    shared = _notable_shared(model, bank)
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


def of_saved(saved: Fluid | Mixture | Blend) -> list[Listing]:
    if isinstance(saved, Blend):
        return [listing for pair in saved.pairs for listing in of_mixture(pair)]
    return [_of_fluid(saved)] if isinstance(saved, Fluid) else of_mixture(saved)


def of_mixture(mixture: Mixture) -> list[Listing]:
    model, values = find_model(mixture.model), mixture.parameters
    sources = {
        f"{name}{number}": fluid.source
        for number, fluid in enumerate(mixture.fluids, start=1)
        for name in fluid.notable_constants()
    }
    for name in _pair_parameters(model.name):
        if values[name] or not name.endswith("_slope"):
            sources[name] = str(mixture.provenance)
    first, second = mixture.names
    listing = _of_parameters(f"{first} (1) + {second} (2)", mixture, sources)
    if mirrored(*mixture.fluids):
        senior = second if mixture.fluids[0].is_alkanol else "the alkanol"
        return [listing._replace(notes=[f"Binary parameters count {senior} as component 1."])]
    return [listing]


def _of_fluid(fluid: Fluid) -> Listing:
    sources = dict.fromkeys(fluid.notable_constants(), fluid.source)
    return _of_parameters(fluid.name, fluid, sources)


def _of_parameters(name: str, owner: Fluid | Mixture, sources: Mapping[str, str]) -> Listing:
    known, values, sources = owner.potential.parameters, owner.parameters, dict(sources)
    for key, in_bank in shared_values(owner.model, owner.bank).items():
        if values[key] != in_bank:
            sources[key] = "given by the user"
        elif key in _notable_shared(owner.model, owner.bank):
            sources[key] = f"shared by the whole {owner.bank} bank"
    rows: Rows = [(parameter_row(k, values[k], known[k]), source) for k, source in sources.items()]
    title = f"{name} in {owner.model}, {owner.bank} parameters"
    return Listing(title, PARAMETER_HEADERS, rows)


def _notable_shared(model: str, bank: str) -> dict[str, Parameter]:
    """The shared parameters, but for the series and for terms that the bank does without."""
    known, values = find_model(model).shared, shared_values(model, bank)
    return {k: p for k, p in known.items() if (values[k] or p.switch) and k not in COEFFICIENTS}


def _pair_parameters(model: str) -> dict[str, Parameter]:
    known, binary = potential_of(find_model(model), 2, False).parameters, find_model(model).binary
    return {name: known[name] for name in known if name.removesuffix("_slope") in binary}


def _trust(provenance: Provenance) -> dict[str, Any]:
    span = provenance.T_range and temperatures(provenance.T_range)
    columns = {"origin": provenance.origin, "data": ", ".join(provenance.kinds), "T/K": span}
    expected = {f"expect\n{name}": float(f"{v:.2g}") for name, v in provenance.deviations.items()}
    return {header: text for header, text in columns.items() if text} | expected


def _headers(known: Mapping[str, Parameter]) -> Iterable[str]:
    return (with_unit(name, parameter.unit) for name, parameter in known.items())


def _values(known: Mapping[str, Parameter], values: Mapping[str, float]) -> list[Any]:
    return [values.get(name, parameter.default) for name, parameter in known.items()]
