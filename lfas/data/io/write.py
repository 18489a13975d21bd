"""Saving a dataset as text or netCDF."""

import csv
import os
import re
from pathlib import Path

import numpy as np
import xarray as xr

from lfas.data.dataset import checked_points
from lfas.data.io.netcdf import save_netcdf
from lfas.data.points import Points, count, relabelled, to_dataset
from lfas.data.schema import (
    COMPONENTS,
    FORMAT_1_KINDS,
    FORMAT_1_NAMES,
    FORMAT_VERSION,
    LABELS,
    NUMBERS,
    VARIABLES,
)
from lfas.errors import InputError
from lfas.files import atomic_path
from lfas.text import BEFORE_FORMULA, starts_formula
from lfas.units import Unit, with_unit

_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}
_CHUNK = 50_000  # rows
_is_one_plain_line = re.compile(r'\w[^\x00-\x1f\x85\u2028\u2029"|]*(?<![\s,;])').fullmatch


def write_data(data: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Save a dataset, so that `read_data` restores every number and label exactly.

    Parameters
    ----------
    data : xarray.Dataset
    path : str or path
        Its ending chooses text (.csv, .tsv, .txt) or netCDF (.nc). A file of that name is replaced,
        but only once the new one is whole.

    Examples
    --------
    >>> import tempfile, lfas
    >>> heat = xr.Dataset({"T": 298.15, "x1": 0.25, "HE": 560.0})
    >>> data = lfas.read_data(heat, components=("ethanol", "heptane"))
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     write_data(data, f"{folder}/heat.csv")
    ...     lfas.read_data(f"{folder}/heat.csv").identical(data)
    True
    """
    ending = Path(path).suffix.casefold()
    if ending not in (*_DELIMITERS, ".nc"):
        raise InputError(f"Cannot write data to {path}. End the name in .csv, .tsv, .txt or .nc.")
    points = checked_points(data)
    if not count(points):
        raise InputError(f"Cannot write {path}: the dataset has no points.")
    is_old = set(points["kind"]) <= set(FORMAT_1_KINDS) and not any(points["component3"])
    version = 1 if is_old else FORMAT_VERSION
    with atomic_path(path) as scratch:
        if ending == ".nc":
            data = to_dataset(points).assign_attrs(lfas_data_format=version)
            data = data.drop_vars(points.keys() - FORMAT_1_NAMES if is_old else ())
            save_netcdf(data, scratch, {str(name): {"zlib": True} for name in data.data_vars})
        else:
            _write_text(points, scratch, _DELIMITERS[ending], version)


def _write_text(points: Points, path: Path, delimiter: str, version: int) -> None:
    shared = _shared_labels(points)
    columns = dict(_column(name, points[name]) for name in NUMBERS if _any_value(points[name]))
    for name in LABELS:
        is_needed = name != "component3" or any(points[name])
        if is_needed and ("components" if name in COMPONENTS else name) not in shared:
            columns[name] = relabelled(points[name], _as_text)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f"# format: lfas data {version}\r\n")
        file.writelines(f"# {key}: {value}\r\n" for key, value in shared.items())
        writer = csv.writer(file, delimiter=delimiter)
        writer.writerow(columns)
        for start in range(0, count(points), _CHUNK):
            parts = [values[start : start + _CHUNK] for values in columns.values()]
            cells = [np.where(part != part, "", part.astype(object)).tolist() for part in parts]
            writer.writerows(zip(*cells, strict=True))


def _any_value(values: np.ndarray) -> bool:
    return not np.isnan(values).all()


def _shared_labels(points: Points) -> dict[str, str]:
    """Return the `#` lines: labels that all points share and that such a line holds safely."""
    shared = {
        name: points[name][0]
        for name in LABELS
        if (points[name] == points[name][0]).all()
        and _is_one_plain_line(points[name][0])
        and not BEFORE_FORMULA.search(points[name][0])
    }
    names = [shared.pop(label, "") for label in COMPONENTS][: 2 + any(points["component3"])]
    if all(re.fullmatch(r"[\w -]+", name) for name in names):
        return {"components": ", ".join(names)} | shared
    return shared


def _column(name: str, values: np.ndarray) -> tuple[str, np.ndarray]:
    """Return a header and its numbers: in the customary unit if that loses no bit, else in SI."""
    measured = name.removeprefix("u_")
    si, unit = VARIABLES[measured].units, VARIABLES[measured].customary
    if unit.size != 1:
        short = np.array([float(f"{value:.15g}") for value in (values / unit.size).tolist()])
        is_exact = np.array_equal(short * unit.size, values, equal_nan=True)
        unit, values = (unit, short) if is_exact else (Unit(si), values)
    return with_unit(name if name == measured else f"u({measured})", unit.unit), values


def _as_text(label: str) -> str:
    """Mark with an apostrophe what a spreadsheet would run, or what reading would trim."""
    return f"'{label}'" if starts_formula(label) or re.search(r"^['\s]|\s$|\r", label) else label
