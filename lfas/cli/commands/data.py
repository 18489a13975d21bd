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

    from lfas.data.reading import Reading
    from lfas.data.schema import Points

System = Annotated[
    str | None, option("--system", "A,B", "Keep only this system, with A as component 1.")
]
ExcessVolumes = Annotated[
    bool,
    typer.Option("--excess-volumes", help="Turn densities into excess volumes where possible."),
]
_SHOWN_UNITS = {"Pa": ("kPa", 1e3), "m3/mol": ("cm3/mol", 1e-6), "1": ("", 1.0)}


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
    from lfas.data.hints import make_hints
    from lfas.data.sources import combined, read_sources

    folders = [Path(os.path.expanduser(path)) for path in files]
    inputs = [*files, *(path for folder in folders for path in folder.glob("*"))]
    outputs = Outputs(out, (*TABLES, ".tsv", *FIGURES), inputs)
    hints = make_hints(**reading.keywords(components, T, P, units, columns, sheet))
    readings = read_sources(files, hints)
    for one in readings:
        _describe(one)
    dataset = combined(readings)
    dataset = excess_volumes_from_densities(dataset) if excess_volumes else dataset
    dataset = _of_system(dataset, system) if system else dataset
    if excess_volumes:
        _warn_of_densities(dataset)
    _summarize(dataset)

    def draw() -> "Figure":
        from lfas.plot import measurements

        return measurements(dataset)

    def save(path: Path) -> None:
        write_data(dataset, path)

    outputs.write(draw, csv=save, tsv=save, nc=save)


def _describe(one: "Reading") -> None:
    from lfas.data.schema import count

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
    from lfas.data.names import component_pair
    from lfas.data.reading import listed

    chosen = select_system(dataset, *component_pair(system))
    if not chosen.sizes["point"]:
        held = listed([" + ".join(pair) for pair in systems(dataset)]) or "only pure fluids"
        raise InputError(f"There is no point of {system}. The files hold {held}.")
    return chosen


def _summarize(dataset: "xr.Dataset") -> None:
    import numpy as np

    from lfas.data.dataset import groups
    from lfas.data.schema import KINDS, take, to_points

    points = to_points(dataset)
    tables: dict[str, list[list[object]]] = {}
    for (first, second, kind), index in groups(points, "component1", "component2", "kind"):
        own = take({name: points[name] for name in ("T", "P", "x1", *KINDS[kind])}, index)
        P = _range(own["P"] / 1e3)
        P += " or none" if P and np.isnan(own["P"]).any() else ""
        conditions = _range(own["T"]), P, _range(own["x1"])
        rows = tables.setdefault(f"{first} (1) + {second} (2)" if second else first, [])
        rows.append([kind, len(index), *conditions, _measured(own, KINDS[kind])])
    for system, rows in tables.items():
        say()
        print_table(["Kind", "Points", "T/K", "P/kPa", "x1", "Measured"], rows, system)


def _measured(points: "Points", names: tuple[str, ...]) -> str:
    from lfas.data.schema import VARIABLES

    texts = []
    for name in names:
        unit, size = _SHOWN_UNITS.get(VARIABLES[name].units, (VARIABLES[name].units, 1.0))
        if span := _range(points[name] / size):
            texts.append(f"{name} {span} {unit}".strip())
    return ", ".join(texts)


def _range(values: "np.ndarray") -> str:
    known = values[values == values]
    ends = (known.min(), known.max()) if len(known) else ()
    return " to ".join(dict.fromkeys(f"{end + 0.0:.6g}" for end in ends))
