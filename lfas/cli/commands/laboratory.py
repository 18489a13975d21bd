"""`lfas redlich-kister`, `lfas gamma` and `lfas consistency`: the tables that a paper needs."""

import inspect
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any, NamedTuple

import typer

from lfas.cli.options import reading
from lfas.cli.options.common import Model, PaperOut, Parameters, Settings, option
from lfas.cli.options.subjects import System, measurements, subjects_for
from lfas.cli.output.files import FIGURES, SHEETS, Outputs

if TYPE_CHECKING:
    import xarray as xr

    from lfas.mixture import Mixture

Terms = Annotated[int | None, option("--terms", "N", "Coefficients. Default: by an F-test.")]
AsPoints = Annotated[
    bool,
    typer.Option("--points", help="Give each point, with its deviation and partial molar values."),
]


class _Run(NamedTuple):
    data: "xr.Dataset"
    mixtures: "list[Mixture] | None"
    outputs: Outputs


def _on_measurements(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options that the three share, in place of its first argument."""

    def start(
        files: reading.Files,
        system: System = None,
        out: PaperOut = None,
        model: Model = None,
        parameters: Parameters = None,
        settings: Settings = None,
        components: reading.Components = None,
        T: reading.Temperature = None,
        P: reading.Pressure = None,
        units: reading.Units = None,
        columns: reading.Columns = None,
        sheet: reading.Sheet = None,
        **own: Any,
    ) -> None:
        outputs = Outputs(out, (*SHEETS, *FIGURES), [*files, parameters])
        from lfas.data.points import to_dataset
        from lfas.mixture import Mixture

        how = {"T": T, "P": P, "units": units, "columns": columns, "sheet": sheet}
        points, mixtures = measurements(files, system, parameters, components, **how), None
        if model or parameters or settings:
            subjects = subjects_for(points, model, parameters, settings, skip_unknown=False)
            mixtures = [subject for subject in subjects if isinstance(subject, Mixture)]
        command(_Run(to_dataset(points), mixtures, outputs), **own)

    files, *shared, _ = inspect.signature(start).parameters.values()
    options = [files, *list(inspect.signature(command).parameters.values())[1:], *shared]
    vars(start)["__signature__"] = inspect.Signature(options)
    start.__annotations__ = {option.name: option.annotation for option in options}
    start.__doc__ = command.__doc__
    return start


@_on_measurements
def redlich_kister(run: _Run, terms: Terms = None, points: AsPoints = False) -> None:
    """Redlich–Kister coefficients of VE, HE and CpE, from densities too."""
    import lfas
    from lfas.export.text import as_text

    fits = lfas.redlich_kister(run.data, terms, run.mixtures)
    table = fits.points_table() if points else fits.paper_table()
    print(as_text(table) if points else fits.report())
    run.outputs.write(fits.plot, table)


@_on_measurements
def gamma(run: _Run) -> None:
    """Experimental activity coefficients and GE, from VLE."""
    import lfas

    reduced = lfas.reduce_vle(run.data, run.mixtures)
    print(reduced.report())
    run.outputs.write(reduced.plot, reduced)


@_on_measurements
def consistency(run: _Run) -> None:
    """Test VLE for thermodynamic consistency. A set that fails is no error: the exit code is 0."""
    import lfas

    tests = lfas.consistency(run.data, run.mixtures)
    print(tests.report())
    run.outputs.write(tests.plot, tests)
