"""`lfas compare`: one model, or several, against measurements."""

from functools import partial

from lfas.cli.options import reading
from lfas.cli.options.common import Out, Parameters, Settings
from lfas.cli.options.subjects import (
    Models,
    System,
    Vle,
    activity_models_in,
    each_model,
    measurements,
)
from lfas.cli.output.files import Outputs
from lfas.cli.output.tabulate import write_netcdf
from lfas.errors import InputError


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
    for name in activity_models_in(model):
        raise InputError(f"{name} has no parameters until it is fitted. Use `lfas fit`.")
    from lfas.fitting import Contender, ModelComparison

    how = {"T": T, "P": P, "units": units, "columns": columns, "sheet": sheet}
    points = measurements(files, system, parameters, components, **how)
    models = each_model(points, model, parameters, settings, skip_unknown=True, blends=True)
    comparison = ModelComparison({label: Contender.compared(own, vle) for label, own in models})
    print(comparison.report())
    deviations = comparison.deviations
    if not (deviations["status"] == "ok").any():
        raise InputError("The model has no answer at any point.")
    outputs.write(
        comparison.plot,
        deviations,
        nc=partial(write_netcdf, deviations),
    )
