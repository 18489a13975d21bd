"""`lfas compare`: one model, or several, against measurements."""

from collections.abc import Mapping
from functools import partial
from typing import TYPE_CHECKING, Annotated

from lfas.cli.options import reading
from lfas.cli.options.common import Out, Parameters, Settings, option
from lfas.cli.options.subjects import System, Vle, measurements, subjects_from, write_deviations
from lfas.cli.output.files import Outputs
from lfas.cli.output.tabulate import write_netcdf
from lfas.errors import InputError

if TYPE_CHECKING:
    import xarray as xr

Models = Annotated[
    str | None,
    option("--model", "NAMES", "One model or several, as lfas,pr. Default: lfas.", "Model"),
]


def compare(
    files: reading.Files,
    system: System = None,
    vle: Vle = "auto",
    out: Out = None,
    model: Models = None,
    parameters: Parameters = None,
    settings: Settings = None,
    components: reading.Components = None,
    T: reading.Temperature = None,
    P: reading.Pressure = None,
    units: reading.Units = None,
    columns: reading.Columns = None,
    sheet: reading.Sheet = None,
) -> None:
    """Deviations of a model, or of several, from measurements.

    With several models, --parameters and --set apply to the first.
    """
    outputs = Outputs(out, inputs=[*files, parameters])
    from lfas import fitting
    from lfas.data.schema import to_dataset
    from lfas.fitting.report.contents import comparison_text
    from lfas.fitting.report.figures import draw
    from lfas.fitting.subjects import match

    data = measurements(files, system, parameters, components, T, P, units, columns, sheet)
    names = [name.strip() for name in (model or "").split(",") if name.strip()]
    models: dict[str, list] = {}
    for name in names or [None]:  # type: ignore[list-item]
        own = (None, None) if models else (parameters, settings)
        subjects = subjects_from(data, name, *own, skip_unknown=True)
        data = to_dataset(match(subjects, data).points)  # a saved file sets the order for all
        label = subjects[0].model
        models[f"{label} (default)" if label in models else label] = subjects
    deviations = {label: fitting.compare(own, data, vle=vle) for label, own in models.items()}
    print(comparison_text(deviations, models))
    if not any((dataset["status"] == "ok").any() for dataset in deviations.values()):
        raise InputError("The model has no answer at any point.")
    whole = _stacked(deviations)
    outputs.write(
        partial(draw, deviations, models),
        csv=partial(write_deviations, whole),
        nc=partial(write_netcdf, whole),
    )


def _stacked(deviations: Mapping[str, "xr.Dataset"]) -> "xr.Dataset":
    """The points of each model in turn, which a label tells apart."""
    import xarray as xr

    parts = [
        dataset.assign_coords(model=("point", [label] * dataset.sizes["point"]))
        for label, dataset in deviations.items()
    ]
    return xr.concat(parts, "point", combine_attrs="drop_conflicts")
