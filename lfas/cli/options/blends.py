"""Three or more substances: their blend, and its compositions."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lfas.cli.options.common import load_saved, mixture_from, option, saved_file
from lfas.cli.options.quantities import value_of
from lfas.errors import InputError

if TYPE_CHECKING:
    from lfas.blend import Blend
    from lfas.mixture import Mixture

More = Annotated[list[str] | None, typer.Argument(help="Further substances, up to ten in all.")]
Pairs = Annotated[
    list[Path] | None,
    option("--pair", "FILE", "A fitted pair among three or more. May be repeated.", "Model"),
]
_HELP = "Every substance's mole fraction, as 0.3,0.3,0.4. May be repeated."
BlendFeeds = Annotated[
    list[str] | None, typer.Option("--z", "--x", metavar="FRACTIONS", help=_HELP)
]
BlendLiquids = Annotated[list[str] | None, option("--x", "FRACTIONS", _HELP)]


def blend_from(
    names: Sequence[str],
    model: str | None = None,
    parameters: str | None = None,
    settings: Sequence[str] | None = None,
    pairs: Sequence[Path] | None = None,
) -> "Blend":
    """Return the blend that the options describe. A saved file gives its pairs."""
    from lfas.blend import Blend
    from lfas.mixture import Mixture

    if settings:
        raise InputError("--set is for two substances. For more, give a fit's file with --pair.")
    given = [Mixture.load(path) for path in pairs or ()]
    if path := saved_file(parameters):
        saved, parameters = load_saved(path, model), None
        if not isinstance(saved, Blend | Mixture):
            raise InputError(f"{path} is for pure {saved.name}, not {' + '.join(names)}.")
        own = saved.pairs if isinstance(saved, Blend) else (saved,)
        if _keys(names) <= _keys(saved.names):  # a part of a saved blend
            own = tuple(pair for pair in own if _keys(pair.names) <= _keys(names))
        replaced = [_keys(pair.names) for pair in given]
        given += [pair for pair in own if _keys(pair.names) not in replaced]
    return Blend(*names, model=model, parameters=parameters, pairs=given)


def _keys(names: Sequence[str]) -> set[str]:
    from lfas.substances import canonical_name

    return set(map(canonical_name, names))


def mixture_or_blend(
    names: Sequence[str],
    model: str | None,
    parameters: str | None,
    settings: Sequence[str] | None,
    pairs: Sequence[Path] | None,
) -> "Mixture | Blend":
    """Return the mixture of two substances, or the blend of more."""
    if len(names) > 2:
        return blend_from(names, model, parameters, settings, pairs)
    refuse_pairs(pairs)
    return mixture_from(names[0], names[1], model, parameters, settings)


def refuse_pairs(pairs: Sequence[Path] | None) -> None:
    if pairs:
        raise InputError("--pair is for three or more substances. Give the file as --parameters.")


def compositions(texts: Sequence[str], flag: str, names: Sequence[str]) -> list[tuple[float, ...]]:
    """Return the distinct values of a repeated option, each with a fraction for every name."""
    rows = [tuple(value_of(part, flag) for part in text.split(",")) for text in texts]
    for text, row in zip(texts, rows, strict=True):
        if len(row) != len(names):
            raise InputError(f"{flag} {text} must hold the mole fractions of {', '.join(names)}.")
    return list(dict.fromkeys(rows))


def first_fractions(
    one: Sequence[str] | None, every: Sequence[str] | None, letter: str, names: Sequence[str]
) -> list[str]:
    """Return `--x1` of two substances, with the first fractions of `--x`; refuse it of more."""
    if len(names) > 2 and one:
        raise InputError(
            f"Of three or more substances, give all fractions, as --{letter} 0.3,0.3,0.4."
        )
    rows = compositions(every or (), f"--{letter}", names) if len(names) == 2 else []
    if any(abs(sum(row) - 1) > 1.001e-3 for row in rows):
        raise InputError(f"The mole fractions of --{letter} must sum to 1.")
    return [*(one or ()), *(str(row[0] / sum(row)) for row in rows)]
