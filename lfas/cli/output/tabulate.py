"""Calculated datasets as tables: for the terminal, for CSV and for netCDF."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lfas.cli.output.files import write_csv
from lfas.cli.output.terminal import print_table, say, shown
from lfas.units import customary, with_unit

if TYPE_CHECKING:
    import xarray as xr

    from lfas.interface.results import Result

_ORDER = ("z1", "T", "P", "x1", "y1")
_LANDMARKS = {"vlle": "three phases", "azeotrope": "azeotrope", "critical": "critical point"}
_EXCERPT = 21  # rows
Columns = dict[str, list[Any]]


def columns_of(dataset: "xr.Dataset", part: str = "") -> Columns:
    """Return the variables along `point`, or along a part's `{part}_point`, by their headers."""
    prefix = f"{part}_" if part else ""
    variables = {
        str(name).removeprefix(prefix): variable
        for name, variable in dataset.variables.items()
        if variable.dims == (f"{prefix}point",)
    }
    columns = {}
    for name in dict.fromkeys([*(name for name in _ORDER if name in variables), *variables]):
        values, unit = variables[name].values, variables[name].attrs.get("units", "1")
        unit, size = customary(unit)
        values = values if size == 1 else values / size
        header = with_unit(name, unit)
        if name != "branch" or values.any():
            columns[header] = values.tolist()
    return columns


def landmarks(dataset: "xr.Dataset") -> dict[str, list[str]]:
    """Return each three-phase point, azeotrope and critical point as text."""
    found = {}
    for part, meaning in _LANDMARKS.items():
        if columns := columns_of(dataset, part):
            found[meaning] = [
                ", ".join(map(_stated, columns, row)) for row in zip(*columns.values(), strict=True)
            ]
    return found


def _stated(header: str, value: float) -> str:
    name, _, unit = header.partition("/")
    return f"{name} = {shown(value)} {unit}".strip()


def print_dataset(dataset: "xr.Dataset", excerpt: bool = False) -> None:
    """Print the curves, or an evenly spaced excerpt of them, and then the special points."""
    for part, title in (("", ""), ("lle", "Two liquids")):
        columns = columns_of(dataset, part)
        if set(columns.get("status", ())) == {"ok"}:
            del columns["status"]
        rows = kept = list(zip(*columns.values(), strict=True))
        if excerpt and len(rows) > _EXCERPT:
            kept = [rows[round(i * (len(rows) - 1) / (_EXCERPT - 1))] for i in range(_EXCERPT)]
        if rows:
            say()
            # The longest headers put their unit on a second line.
            headers = [h.replace("/(", "\n(") if len(h) > 16 else h for h in columns]
            print_table(headers, kept, title)
        if len(kept) < len(rows):
            say(f"({len(kept)} of {len(rows)} rows; without --out, all are shown)")
    for meaning, points in landmarks(dataset).items():
        for point in points:
            say(f"{meaning.capitalize()}: {point}")


def flattened(result: "Result", **given: Any) -> "xr.Dataset":
    """Return a result along `point` alone, with phases I and II, and the input of every point."""
    import numpy as np

    dataset = result.to_xarray().drop_vars("ok")
    variables: dict[str, xr.Variable] = {}
    for name, variable in dataset.variables.items():
        if name in given:
            variable = variable.copy(data=np.full(variable.shape, given[str(name)], dtype=float))
        if "phase" in variable.dims:
            variables |= {f"{name}_I": variable[0], f"{name}_II": variable[1]}
        else:
            variables[str(name)] = variable
    return type(dataset)(variables)


def joined(datasets: Sequence["xr.Dataset"]) -> "xr.Dataset":
    """Return several diagrams as one, each part along its own dimension, with branches in order."""
    import xarray as xr

    if len(datasets) == 1:
        return datasets[0]
    parts = []
    for dim in dict.fromkeys(str(dim) for dataset in datasets for dim in dataset.sizes):
        pieces, branch, taken = [], dim.replace("point", "branch"), 0
        for dataset in (dataset for dataset in datasets if dim in dataset.sizes):
            piece = dataset.drop_dims([other for other in dataset.sizes if other != dim])
            if branch in piece:
                piece = piece.assign_coords({branch: piece[branch] + taken})
                taken = piece[branch].values.max(initial=taken - 1) + 1
            pieces.append(piece)
        parts.append(xr.concat(pieces, dim, combine_attrs="drop_conflicts"))
    whole = xr.merge(parts)
    whole.attrs = {k: v for k, v in datasets[0].attrs.items() if k != "z1"}
    return whole


def write_table(dataset: "xr.Dataset", path: Path) -> None:
    """Write the curves as rows of CSV, below `#` lines with their origin and the special points."""
    columns, liquids = columns_of(dataset), columns_of(dataset, "lle")
    if liquids:
        above, below = dataset.sizes["point"], dataset.sizes["lle_point"]
        columns["kind"], liquids["kind"] = ["vle"] * above, ["lle"] * below
        blank = {header: 0 if header == "branch" else None for header in columns | liquids}
        columns = {
            header: columns.get(header, [value] * above) + liquids.get(header, [value] * below)
            for header, value in blank.items()
        }
    attrs = dict(dataset.attrs)
    names = [attrs.pop(key) for key in ("component1", "component2") if key in attrs]
    remarks = ({"components": ", ".join(names)} if names else {}) | attrs
    remarks |= {meaning: "; ".join(points) for meaning, points in landmarks(dataset).items()}
    write_csv(path, list(columns), zip(*columns.values(), strict=True), remarks)


def write_netcdf(dataset: "xr.Dataset", path: Path) -> None:
    from lfas.data.io.netcdf import save_netcdf

    save_netcdf(dataset, path)
