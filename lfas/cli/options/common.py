"""The options that commands share, and the objects that they stand for."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lfas.cli.options.assignments import assignments_in, unreadable
from lfas.errors import InputError, suggestion, unknown

if TYPE_CHECKING:
    from lfas.blend import Blend
    from lfas.fluid import Fluid
    from lfas.mixture import Mixture

_SWITCHES = {"true": 1.0, "on": 1.0, "yes": 1.0, "false": 0.0, "off": 0.0, "no": 0.0}


def option(flag: str, metavar: str, text: str, panel: str | None = None) -> Any:
    return typer.Option(flag, metavar=metavar, help=text, rich_help_panel=panel)


First = Annotated[str, typer.Argument(help="A substance, by name or CAS number; x1 is its share.")]
Second = Annotated[str, typer.Argument(help="The other substance.")]
Model = Annotated[
    str | None, option("--model", "NAME", "Default: lfas. `lfas list` has the others.", "Model")
]
Parameters = Annotated[
    str | None,
    option("--parameters", "BANK|FILE", "A bank, such as published, or a saved file.", "Model"),
]
Settings = Annotated[
    list[str] | None,
    option("--set", "NAME=VALUE", "Override a parameter, in SI units, as q12=-0.15.", "Model"),
]
Out = Annotated[
    list[Path] | None,
    option("--out", "FILE", "Write a .csv, .xlsx, .tex, .nc, .png, .svg or .pdf. May be repeated."),
]
PaperOut = Annotated[
    list[Path] | None,
    option("--out", "FILE", "Write a .csv, .xlsx, .tex, .png, .svg or .pdf. May be repeated."),
]


def overrides(settings: Sequence[str] | None) -> dict[str, float]:
    """Return `--set` as keywords. Each may hold several, with commas between them."""
    values: dict[str, float] = {}
    advice = "NAME=NUMBER in SI units, as q12=-0.15"
    for name, text in assignments_in(settings, "--set", advice):
        if name in values:
            raise InputError(f"--set gives {name} twice. Keep one value.")
        try:
            values[name] = float(_SWITCHES.get(text.casefold(), text.replace("−", "-")))
        except ValueError:
            raise unreadable("--set", f"{name}={text}", advice) from None
    return values


def saved_file(parameters: str | None) -> Path | None:
    """Return the file that `--parameters` names, or None if it names a bank."""
    from lfas.parameters.registry import BANKS

    banks = dict.fromkeys(name for names in BANKS.values() for name in names)
    if parameters is None or parameters in banks:
        return None
    path = Path(os.path.expanduser(parameters))
    if not path.is_file():
        raise InputError(
            f"--parameters {parameters!r} is neither a bank ({', '.join(banks)}) nor a file."
            + suggestion(parameters, banks)
        )
    return path


def mixture_from(
    first: str,
    second: str,
    model: str | None = None,
    parameters: str | None = None,
    settings: Sequence[str] | None = None,
) -> "Mixture":
    """Return the mixture that the options describe, with its components in the order given."""
    from lfas.kernels.symbolic import potential_of
    from lfas.mixture import Mixture
    from lfas.models import find_model

    given = overrides(settings)
    if path := saved_file(parameters):
        return _saved_mixture(path, (first, second), model).replace(**given)
    # These would be taken for the constructor's own arguments.
    for name in given.keys() & {"self", "first", "second", "model", "parameters"}:
        known = potential_of(find_model(model or "lfas"), 2, False).parameters
        raise unknown("parameter", name, known)
    return Mixture(first, second, model, parameters, **given)


def load_saved(path: Path, model: str | None = None) -> "Fluid | Mixture | Blend":
    """Return what a parameter file holds, which must be of the model of `--model`."""
    from lfas import Blend, Fluid, Mixture
    from lfas.models import find_model
    from lfas.parameters.saved import read_parameters

    try:
        count = len(read_parameters(path)["components"])
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None
    saved = (Fluid if count == 1 else Blend if count > 2 else Mixture).load(path)
    if model is not None and find_model(model).name != saved.model:
        raise InputError(f"{path} is for the model {saved.model}, not {model}. Drop --model.")
    return saved


def _saved_mixture(path: Path, names: tuple[str, str], model: str | None) -> "Mixture":
    from lfas.blend import Blend
    from lfas.mixture import Mixture
    from lfas.substances import canonical_name

    if isinstance(mixture := load_saved(path, model), Blend):
        return mixture.pair(*names)
    if not isinstance(mixture, Mixture):
        raise InputError(f"{path} is for pure {mixture.name}, not {' + '.join(names)}.")
    held, asked = ([canonical_name(name) for name in pair] for pair in (mixture.names, names))
    if asked not in (held, held[::-1]):
        raise InputError(f"{path} is for {' + '.join(mixture.names)}, not {' + '.join(names)}.")
    return mixture if asked == held else mixture.swapped()
