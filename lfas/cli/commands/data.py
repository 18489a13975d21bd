"""`lfas data`: what was understood of some files, as a summary, a plot or a clean copy."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lfas.cli.options import reading
from lfas.cli.options.common import Out, option
from lfas.cli.output.files import FIGURES, TABLES, Outputs
from lfas.cli.output.terminal import print_table, say
from lfas.errors import DataWarning, InputError, warn

if TYPE_CHECKING:
    import numpy as np
    import xarray as xr
    from matplotlib.figure import Figure

    from lfas.data.io.reading import Reading

System = Annotated[
    str | None, option("--system", "A,B", "Keep only this system, with A as component 1.")
]
ExcessVolumes = Annotated[
    bool,
    typer.Option("--excess-volumes", help="Turn densities into excess volumes where possible."),
]


def data(
    files: reading.Files,
    system: System = None,
    excess_volumes: ExcessVolumes = False,
    out: Out = None,
    components: reading.Components = None,
    T: reading.Temperature = None,
    P: reading.Pressure = None,
    units: reading.Units = None,
    columns: reading.Columns = None,
    sheet: reading.Sheet = None,
) -> None:
    """Show what was understood of files of measurements; plot or convert them with --out."""
    from lfas.data import excess_volumes_from_densities, write_data
    from lfas.data.io.options import make_hints
    from lfas.data.io.read import combined, read_sources

    folders = [Path(os.path.expanduser(path)) for path in files]
    inputs = [*files, *(path for folder in folders for path in folder.glob("*"))]
    outputs = Outputs(out, (*TABLES, ".tsv", *FIGURES), inputs)
    hints = make_hints(**reading.keywords(components, T, P, units, columns, sheet))
    readings = read_sources(files, hints)
    for one in readings:
        _describe(one)
    dataset = for_paper = combined(readings)
    if excess_volumes:
        dataset = excess_volumes_from_densities(dataset)
        for_paper = excess_volumes_from_densities(for_paper, keep_densities=True)
    if system:
        dataset, for_paper = _of_system(dataset, system), _of_system(for_paper, system)
    if excess_volumes:
        _warn_of_densities(dataset)
    _summarize(dataset)

    def draw() -> "Figure":
        from lfas.plot import measurements

        return measurements(dataset)

    def save(path: Path) -> None:
        write_data(dataset, path)

    outputs.write(draw, for_paper, csv=save, tsv=save, nc=save)


def _describe(one: "Reading") -> None:
    from lfas.data.points import count

    if one.parts:
        say(f"{one.name}: {_points(sum(map(count, one.parts)))}")
    width = max(map(len, one.columns), default=0)
    for header, meaning in one.columns.items():
        say(f"  {header:{width}}  ->  {meaning}")
    for note in one.notes:
        say(f"note: {note}", indent="  ")
    for doubt in one.doubts:
        warn(doubt, DataWarning)


def _points(number: int) -> str:
    return f"{number:,} point{'s' * (number != 1)}"


def _warn_of_densities(dataset: "xr.Dataset") -> None:
    left = int(((dataset["kind"] == "density") & (dataset["x1"] > 0) & (dataset["x1"] < 1)).sum())
    if left:
        warn(
            f"Kept {_points(left)} as densities. An excess volume needs the molar masses, and both "
            "pure liquids from the same source at the same T and P.",
            DataWarning,
        )


def _of_system(dataset: "xr.Dataset", system: str) -> "xr.Dataset":
    from lfas.data import select_system, systems
    from lfas.data.components import component_names
    from lfas.errors import listed

    chosen = select_system(dataset, *component_names(system))
    if not chosen.sizes["point"]:
        mixtures = [*systems(dataset), *systems(dataset, 3)]
        held = listed([" + ".join(names) for names in mixtures]) or "only pure fluids"
        raise InputError(f"There is no point of {system}. The files hold {held}.")
    return chosen


def _summarize(dataset: "xr.Dataset") -> None:
    from lfas.data.points import groups, to_points
    from lfas.data.schema import COMPONENTS, VARIABLES

    points = to_points(dataset)
    tables: dict[str, list[list[object]]] = {}
    for (*labels, kind), index in groups(points, *COMPONENTS, "kind"):
        spans = {
            name: _range(points[name][index] / v.customary.size) for name, v in VARIABLES.items()
        }
        T, P, x1 = (spans.pop(name) for name in ("T", "P", "x1"))
        P += " or none" * bool(P and dataset["P"][index].isnull().any())
        measured = (
            f"{n} {span} {VARIABLES[n].customary.unit}" for n, span in spans.items() if span
        )
        names = [name for name in labels if name]
        numbered = " + ".join(f"{name} ({number})" for number, name in enumerate(names, 1))
        rows = tables.setdefault(numbered if names[1:] else names[0], [])
        rows.append([kind, len(index), T, P, x1, ", ".join(map(str.strip, measured))])
    for system, rows in tables.items():
        say()
        print_table(["Kind", "Points", "T/K", "P/kPa", "x1", "Measured"], rows, system)


def _range(values: "np.ndarray") -> str:
    known = values[values == values]
    ends = (known.min(), known.max()) if len(known) else ()
    return " to ".join(dict.fromkeys(f"{end + 0.0:.6g}" for end in ends))
