"""`lfas activity`: NRTL, Wilson or UNIQUAC parameters for a process simulator."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from lfas.cli.options import reading
from lfas.cli.options.blends import Pairs, mixture_or_blend
from lfas.cli.options.common import (
    Model,
    PaperOut,
    Parameters,
    Settings,
    option,
)
from lfas.cli.options.quantities import value_of
from lfas.cli.options.subjects import System, measurements
from lfas.cli.output.files import FIGURES, SHEETS, Outputs
from lfas.errors import InputError

Equation = Annotated[str, typer.Argument(help="nrtl, wilson or uniquac.")]
Sources = Annotated[
    list[str],
    typer.Argument(help="Files of measurements; or two to ten substances, to fit the predictions."),
]
Range = Annotated[
    str | None,
    option("--range", "LOW:HIGH", 'The temperatures to fit over, as 300:360 or "25 degC:80 degC".'),
]
Slopes = Annotated[
    bool | None,
    typer.Option(
        "--slopes/--no-slopes", help="Fit a + b/T, or b/T alone. Default: as the data allow."
    ),
]
Alpha = Annotated[float | None, option("--alpha", "NUMBER", "Hold NRTL's alpha. Default: fit it.")]
OneLiquid = Annotated[
    bool, typer.Option("--one-liquid", help="Keep it from splitting where its source does not.")
]
Sizes = Annotated[str | None, option("--r", "A,B", "UNIQUAC's r of each. Default: from UNIFAC.")]
Areas = Annotated[str | None, option("--q", "A,B", "UNIQUAC's q of each. Default: from UNIFAC.")]
Volumes = Annotated[
    str | None, option("--volumes", "A,B", "Wilson's, in m³/mol. Default: those at 298.15 K.")
]


def activity(
    equation: Equation,
    sources: Sources,
    span: Range = None,
    slopes: Slopes = None,
    alpha: Alpha = None,
    one_liquid: OneLiquid = False,
    r: Sizes = None,
    q: Areas = None,
    volumes: Volumes = None,
    system: System = None,
    out: PaperOut = None,
    model: Model = None,
    parameters: Parameters = None,
    settings: Settings = None,
    pairs: Pairs = None,
    components: reading.Components = None,
    T: reading.Temperature = None,
    P: reading.Pressure = None,
    units: reading.Units = None,
    columns: reading.Columns = None,
    sheet: reading.Sheet = None,
) -> None:
    """NRTL, Wilson or UNIQUAC for Aspen Plus and DWSIM, from measurements or predictions.

    Try: lfas activity nrtl ethanol heptane --range 300:360
    """
    outputs = Outputs(out, (*SHEETS, *FIGURES), [*sources, *(pairs or ()), parameters])
    from lfas.data.points import to_dataset
    from lfas.laboratory.activity.equations import equation_named
    from lfas.laboratory.activity.model import activity_model

    equation_named(equation)
    if len(sources) == 1 or any(os.path.exists(os.path.expanduser(name)) for name in sources):
        if model or parameters or settings or pairs:
            raise InputError(
                "Measurements are fitted without --model, --parameters, --pair or --set."
            )
        how = {"T": T, "P": P, "units": units, "columns": columns, "sheet": sheet}
        points = measurements(list(map(Path, sources)), system, None, components, **how)
        source: Any = to_dataset(points)
    else:
        source, span = mixture_or_blend(sources, model, parameters, settings, pairs), span or T
        if not span:
            raise InputError("Give the temperatures to fit over, as in --range 300:360.")
    fitted = activity_model(
        source,
        equation,
        [value_of(text, "T") for text in span.split(":")] if span else None,
        slopes=slopes,
        alpha=alpha,
        one_liquid=one_liquid,
        r=_numbers(r, "--r"),
        q=_numbers(q, "--q"),
        volumes=_numbers(volumes, "--volumes"),
    )
    print(fitted.report())
    outputs.write(fitted.plot, fitted)


def _numbers(text: str | None, flag: str) -> list[float] | None:
    try:
        return None if text is None else [float(part) for part in text.split(",")]
    except ValueError:
        raise InputError(
            f"{flag} takes a number for each component, with commas between."
        ) from None
