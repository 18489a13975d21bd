"""Datasets and results as tables, in the units that journals use."""

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from lfas.export.table import Columns, Table
from lfas.units import customary, with_unit

if TYPE_CHECKING:
    import xarray as xr

    from lfas.interface.results import Result

_Z, _X, _Y = ([f"{letter}{number}" for number in range(1, 11)] for letter in "zxy")
_ORDER = (*_Z, "T", "P", *_X, *_Y, "rho")
_SPECIAL_POINTS = {
    "vlle": "three phases",
    "azeotrope": "azeotrope",
    "critical": "critical point",
    "triangle": "three phases",
    "pure": "pure component",
    "eutectic": "eutectic",
}
_PHASES = ["I", "II", "III"]
_MEASURED = "lfas_data_format"  # the attribute of a dataset of measurements


def table_of(dataset: "xr.Dataset") -> Table:
    """Return measurements, or a diagram's curves with its origin and its special points."""
    if _MEASURED in dataset.attrs:
        return _of_measurements(dataset)
    columns, liquids = columns_of(dataset), columns_of(dataset, "lle")
    if liquids:
        above, below = dataset.sizes["point"], dataset.sizes["lle_point"]
        main = "sle" if "solid" in columns else "vle"
        columns["kind"], liquids["kind"] = [main] * above, ["lle"] * below
        blank = {header: 0 if header == "branch" else None for header in columns | liquids}
        columns = {
            header: columns.get(header, [value] * above) + liquids.get(header, [value] * below)
            for header, value in blank.items()
        }
    special = {meaning: "; ".join(points) for meaning, points in special_points(dataset).items()}
    return Table(columns, dataset.attrs | special)


def _of_measurements(dataset: "xr.Dataset") -> Table:
    """A dataset has a variable for all that can be measured, so most are empty throughout."""
    unused = [name for name, variable in dataset.items() if variable.isnull().all()]
    columns = columns_of(dataset.drop_vars(unused))
    if not any(columns.get("component3", ())):
        columns.pop("component3", None)
    compared = any("_dev" in header for header in columns)
    origin = {key: value for key, value in dataset.attrs.items() if key != _MEASURED}
    return Table(columns, {"note": "_dev is calculated − measured", **origin} if compared else {})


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
        values = variables[name].values
        unit, size = customary(variables[name].attrs.get("units", "1"))
        if name != "branch" or values.any():
            columns[with_unit(name, unit)] = (values if size == 1 else values / size).tolist()
    return columns


def special_points(dataset: "xr.Dataset") -> dict[str, list[str]]:
    """Return each three-phase point, azeotrope, critical point and eutectic as text."""
    found = {}
    for part, meaning in _SPECIAL_POINTS.items():
        if columns := columns_of(dataset, part):
            found[meaning] = [
                ", ".join(map(_stated, columns, row)) for row in zip(*columns.values(), strict=True)
            ]
    return found


def _stated(header: str, value: float | str | bool) -> str:
    if not isinstance(value, float):
        return f"{header} = {value}"
    name, _, unit = header.partition("/")
    return f"{name} = {value + 0.0:.6g} {unit}".strip()


def along_points(dataset: "xr.Dataset") -> "xr.Dataset":
    """Return a dataset of any shape along `point`, with a variable for each phase or component."""
    import xarray as xr

    if all(str(dim).endswith("point") for dim in dataset.sizes) and "point" in dataset.sizes:
        return dataset
    numbers = [str(n + 1) for n in range(dataset.sizes.get("component", 0))]
    endings_by_axis = {"phase": _PHASES, "component": numbers}
    sizes = {dim: size for dim, size in dataset.sizes.items() if dim not in endings_by_axis}
    variables = {}
    for name in [*dataset.coords, *dataset.data_vars]:
        if name in endings_by_axis:
            continue
        parts = {str(name): dataset[name].variable}
        for dim, endings in endings_by_axis.items():
            if dim in dataset[name].dims:
                parts = {
                    f"{label}_{ending}": part.isel({dim: index})
                    for label, part in parts.items()
                    for index, ending in enumerate(endings[: dataset.sizes[dim]])
                }
        for label, part in parts.items():
            header = re.sub(r"^([xyz])(_I+)?_(\d+)$", r"\1\3\2", label)  # as measured: x2_I
            variables[header] = ("point", part.set_dims(sizes).values.flatten(), part.attrs)
    names = dataset["component"].values.tolist() if numbers else []
    named = zip(numbers, names, strict=True)
    labels = {f"component{number}": name for number, name in named if isinstance(name, str)}
    return xr.Dataset(variables, attrs=labels | dataset.attrs)


def flattened(result: "Result", **given: Any) -> "xr.Dataset":
    """Return a result along `point` alone, with the `given` input even where it has no answer."""
    dataset = along_points(result.to_xarray().drop_vars("ok"))
    for name, values in given.items():
        dataset[name] = dataset[name].copy(deep=True)
        dataset[name].values[:] = values
    return dataset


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
    for name in {"frozen", "lle_frozen"}.intersection(whole):  # some diagrams may have lacked it
        whole[name] = whole[name] == 1
    whole.attrs = {k: v for k, v in datasets[0].attrs.items() if k != "z1"}
    return whole
