"""A stream of one to ten substances, and its composition."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from lfas.cli.options.common import load_saved, mixture_from, overrides, saved_file
from lfas.cli.options.quantities import value_of
from lfas.cli.options.subjects import fluid_from
from lfas.errors import InputError

if TYPE_CHECKING:
    from lfas import Blend, Fluid, Mixture

Names = Annotated[list[str], typer.Argument(help="One to ten substances, by name or CAS number.")]
Composition = Annotated[
    str | None,
    typer.Option(
        "--z",
        "--z1",
        "--x1",
        metavar="FRACTIONS",
        help="Mole fractions with commas between them, as 0.3,0.3,0.4. Of two, the first will do.",
    ),
]


def substance_from(
    names: Sequence[str], model: str | None, parameters: str | None, settings: Sequence[str] | None
) -> "Fluid | Mixture | Blend":
    """Return the fluid, mixture or blend that the options describe."""
    from lfas import Blend
    from lfas.substances import canonical_name

    if len(names) == 2:
        return mixture_from(names[0], names[1], model, parameters, settings)
    given, path = overrides(settings), saved_file(parameters)
    if given and names[1:]:
        raise InputError("--set is for one or two substances. Save a Blend, and give --parameters.")
    if path is None:
        if names[1:]:
            return Blend(*names, model=model, parameters=parameters)
        return fluid_from(names[0], model, parameters, given)
    saved = Blend.load(path) if names[1:] else load_saved(path, model).replace(**given)
    if list(map(canonical_name, saved._substances)) != list(map(canonical_name, names)):
        raise InputError(f"{path} is for {' + '.join(saved._substances)}, not {' + '.join(names)}.")
    if model not in (None, saved.model):
        raise InputError(f"{path} is for the model {saved.model}, not {model}. Drop --model.")
    return saved


def feed_of(text: str | None, count: int) -> tuple:
    """Return the composition as the calls take it: nothing, x1, or every mole fraction."""
    shares = [value_of(part, "--z") for part in text.split(",")] if text else []
    if count == 2 and len(shares) == 1:
        return (shares[0],)
    if count == 1 and not shares:
        return ()
    if len(shares) != count or abs(sum(shares) - 1) > 1e-6:
        example = "--z " + ",".join(["0.1"] * (count - 1) + [f"{1.1 - 0.1 * count:.1f}"])
        raise InputError(f"Give a mole fraction for each substance, with a sum of 1, as {example}.")
    return (shares,) if count > 2 else tuple(shares[: count - 1])
