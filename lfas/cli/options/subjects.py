"""What `lfas compare` and `lfas fit` share: the data, and a model for each system in them."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from lfas.cli.options.common import load_saved, mixture_from, option, overrides, saved_file
from lfas.cli.options.reading import read_files
from lfas.cli.output.files import write_csv
from lfas.cli.output.tabulate import columns_of
from lfas.errors import DataWarning, InputError, warn

if TYPE_CHECKING:
    import xarray as xr

    from lfas.fitting.subjects import Subject

System = Annotated[
    str | None, option("--system", "A,B", "Use only this system's points. Default: all.")
]
Vle = Annotated[
    str, option("--vle", "auto|P|T", "Compare VLE in P or in T. By default, isobars in T.")
]


def measurements(
    files: Sequence[Path],
    system: str | None,
    parameters: str | None,
    components: str | None,
    *reading: Any,
) -> "xr.Dataset":
    """Read the files. Those that name no substances take the system's, or the saved file's."""
    from lfas.data import select_system
    from lfas.data.names import component_pair
    from lfas.fitting.subjects import fluids_of

    named: Any = components or system
    if not named and (path := saved_file(parameters)):
        named = [fluid.name for fluid in fluids_of(load_saved(path))]
    data = read_files(files, named, *reading)
    if system and not (data := select_system(data, *component_pair(system))).sizes["point"]:
        raise InputError(f"The files hold no measurement of {system}.")
    return data


def _fluid(
    name: str, model: str | None, bank: str | None, constants: dict[str, float]
) -> "Subject":
    from lfas import Fluid

    for key in constants.keys() & {"self", "name", "model", "parameters"}:
        raise InputError(f"{key} is no constant of a fluid, so --set cannot set it.")
    return Fluid(name, model or "lfas", bank, **constants)


def subjects_from(
    data: "xr.Dataset",
    model: str | None,
    parameters: str | None,
    settings: Sequence[str] | None,
    skip_unknown: bool = False,
) -> list["Subject"]:
    """Return the saved file's mixture or fluid, or else one for each system in the data."""
    from lfas.fitting.subjects import names_in

    if path := saved_file(parameters):
        return [load_saved(path, model).replace(**overrides(settings))]
    subjects: list[Subject] = []
    errors = []
    for first, second in names_in(data):
        try:
            if second:
                subjects.append(mixture_from(first, second, model, parameters, settings))
            else:
                subjects.append(_fluid(first, model, parameters, overrides(settings)))
        except InputError as error:
            errors.append(error)
    if errors and not (skip_unknown and subjects):
        raise errors[0]
    for message in dict.fromkeys(map(str, errors)):
        warn(message, DataWarning)
    return subjects


def write_deviations(deviations: "xr.Dataset", path: Path) -> None:
    """Write a row of CSV for each point, without the columns that are empty throughout."""
    columns = {
        header: values
        for header, values in columns_of(deviations).items()
        if any(value == value for value in values)
    }
    write_csv(
        path,
        list(columns),
        zip(*columns.values(), strict=True),
        {"note": "_dev is calculated − measured"},
    )
