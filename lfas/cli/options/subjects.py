"""What `lfas compare` and `lfas fit` share: the data, and a model for each system in them."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from lfas.cli.options.blends import blend_from
from lfas.cli.options.common import load_saved, mixture_from, option, overrides, saved_file
from lfas.cli.options.reading import read_files
from lfas.errors import DataWarning, InputError, warn
from lfas.laboratory import ACTIVITY_MODELS

if TYPE_CHECKING:
    from lfas.data.points import Points
    from lfas.fitting.residuals.matching import Matched
    from lfas.fitting.subjects import Subject

System = Annotated[
    str | None, option("--system", "A,B", "Use only this system's points. Default: all.")
]
Models = Annotated[
    str | None,
    option("--model", "NAMES", "One model or several, as lfas,pr. Default: lfas.", "Model"),
]
Vle = Annotated[
    str, option("--vle", "auto|P|T", "Compare VLE in P or in T. By default, isobars in T.")
]


def measurements(
    files: Sequence[Path],
    system: str | None,
    parameters: str | None,
    components: str | None,
    **reading: Any,
) -> "Points":
    """Read the files. Those that name no substances take the system's, or the saved file's."""
    from lfas.data import select_system
    from lfas.data.components import component_pair
    from lfas.data.points import to_points

    try:
        data = read_files(files, components, **reading)
    except InputError:  # only now, since names that are given would outrank a file's title
        named: Any = system
        if not named and (path := saved_file(parameters)):
            named = load_saved(path)._substances
        if components or not named:
            raise
        data = read_files(files, named, **reading)
    if system and not (data := select_system(data, *component_pair(system))).sizes["point"]:
        raise InputError(f"The files hold no measurement of {system}.")
    return to_points(data)


def fluid_from(
    name: str, model: str | None, bank: str | None, constants: dict[str, float]
) -> "Subject":
    from lfas import Fluid

    for key in constants.keys() & {"self", "name", "model", "parameters"}:
        raise InputError(f"{key} is no constant of a fluid, so --set cannot set it.")
    return Fluid(name, model or "lfas", bank, **constants)


def _names(models: str | None) -> list[str]:
    return [name.strip() for name in (models or "").split(",") if name.strip()]


def activity_models_in(models: str | None) -> list[str]:
    """Return those names in `--model` that `each_model` passes over."""
    return [name for name in _names(models) if name.casefold() in ACTIVITY_MODELS]


def each_model(
    points: "Points",
    models: str | None,
    parameters: str | None,
    settings: Sequence[str] | None,
    skip_unknown: bool = False,
    blends: bool = False,
) -> Iterator[tuple[str, "Matched"]]:
    """Yield each model's label and its points. The parameters and settings are the first one's."""
    from lfas.fitting.residuals.matching import as_subjects, assign
    from lfas.fitting.ternaries import assign_with_blends

    names, labels = _names(models), list[str]()
    equations = [name for name in names if name not in activity_models_in(models)]
    for name in equations if names else [None]:
        own = (None, None) if labels else (parameters, settings)
        subjects = subjects_for(points, name, *own, skip_unknown, blends)
        matched = (
            assign_with_blends(subjects, points)
            if blends
            else assign(as_subjects(subjects), points)
        )
        points, label = matched.points, matched.subjects[0].model  # a saved file sets the order
        labels.append(f"{label} (default)" if label in labels else label)
        yield labels[-1], matched


def subjects_for(
    points: "Points",
    model: str | None,
    parameters: str | None,
    settings: Sequence[str] | None,
    skip_unknown: bool,
    blends: bool = False,
) -> list[Any]:
    """Return the saved file's mixture or fluid, or else one for each system in the data."""
    from lfas.data.points import groups
    from lfas.data.schema import COMPONENTS
    from lfas.fitting.residuals.matching import names_in

    if path := saved_file(parameters):
        saved: Any = load_saved(path, model)
        if len(names := saved._substances) > 2:
            return [blend_from(names, model, parameters, settings)]
        return [saved.replace(**overrides(settings))]
    subjects: list[Any] = []
    errors = []
    ternaries = {frozenset(own): own for own, _ in groups(points, *COMPONENTS) if own[2]}
    for names in ternaries.values() if blends else ():
        try:
            subjects.append(blend_from(names, model, parameters, settings))
        except InputError as error:
            errors.append(error)
    for first, second in names_in(points):
        try:
            if second:
                subjects.append(mixture_from(first, second, model, parameters, settings))
            else:
                subjects.append(fluid_from(first, model, parameters, overrides(settings)))
        except InputError as error:
            errors.append(error)
    if errors and not (skip_unknown and subjects):
        raise errors[0]
    if not subjects:
        kinds = ", ".join(dict.fromkeys(points["kind"]))
        raise InputError(
            "No point is of one or two components, and of a kind that can be calculated. "
            f"The files hold: {kinds}."
            + " Ternaries are not fitted, but `lfas compare` takes them."
            * bool(ternaries)
        )
    for message in dict.fromkeys(map(str, errors)):
        warn(message, DataWarning)
    return subjects
