"""Saving a dataset as text or netCDF."""

import csv
import os
import re
from pathlib import Path

import numpy as np
import xarray as xr

from lfas.data.dataset import as_dataset
from lfas.data.names import relabelled
from lfas.data.schema import FORMAT_VERSION, LABELS, NUMBERS, VARIABLES, Points, count, to_points
from lfas.errors import InputError
from lfas.files import atomic_path
from lfas.units import conversion

_DELIMITERS = {".csv": ",", ".tsv": "\t", ".txt": "\t"}
_CUSTOMARY_UNITS = {"Pa": "kPa", "m3/mol": "cm3/mol"}
_CHUNK = 50_000  # rows


def write_data(data: xr.Dataset, path: str | os.PathLike[str]) -> None:
    """Save a dataset as text (.csv, .tsv, .txt) or netCDF (.nc), which `read_data` restores."""
    ending = Path(path).suffix.casefold()
    if ending not in (*_DELIMITERS, ".nc"):
        raise InputError(f"Cannot write data to {path}. End the name in .csv, .tsv, .txt or .nc.")
    data = as_dataset(data)
    if not data.sizes["point"]:
        raise InputError(f"Cannot write {path}: the dataset has no points.")
    with atomic_path(path) as scratch:
        if ending == ".nc":
            data.to_netcdf(scratch, engine="netcdf4", encoding={n: {"zlib": True} for n in NUMBERS})
        else:
            _write_text(to_points(data), scratch, _DELIMITERS[ending])


def _write_text(points: Points, path: Path, delimiter: str) -> None:
    shared = _shared_labels(points)
    columns = dict(_column(name, points[name]) for name in NUMBERS if _any_value(points[name]))
    for name in LABELS:
        if ("components" if name.startswith("component") else name) not in shared:
            columns[name] = relabelled(points[name], _as_text)
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(f"# format: lfas data {FORMAT_VERSION}\r\n")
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
        # A spreadsheet splits a line at , ; or tab, and takes a cell from = + - @ as a formula.
        if (points[name] == points[name][0]).all()
        and re.fullmatch(
            r"(?!.*[,;] *[-=+@])\w[^\x00-\x1f\x85\u2028\u2029\"|]*(?<![\s,;])", points[name][0]
        )
    }
    pair = shared.pop("component1", ""), shared.pop("component2", "")
    if all(re.fullmatch(r"[\w -]+", name) for name in pair) and pair[0] != pair[1]:
        return {"components": ", ".join(pair)} | shared
    return shared


def _column(name: str, values: np.ndarray) -> tuple[str, np.ndarray]:
    """Return a header and its numbers: in the customary unit if that loses no bit, else in SI."""
    measured = name.removeprefix("u_")
    _, unit, quantity = VARIABLES[measured]
    symbol = name if name == measured else f"u({measured})"
    if quantity is None:
        return symbol, values
    if unit in _CUSTOMARY_UNITS:
        factor = conversion(_CUSTOMARY_UNITS[unit], quantity).factor
        short = np.array([float(f"{value:.15g}") for value in (values / factor).tolist()])
        if np.array_equal(short * factor, values, equal_nan=True):
            unit, values = _CUSTOMARY_UNITS[unit], short
    return f"{symbol}/({unit})" if "/" in unit else f"{symbol}/{unit}", values


def _as_text(label: str) -> str:
    """Mark with an apostrophe what a spreadsheet would run, or what reading would trim."""
    return f"'{label}'" if re.search(r"^[-=+@'\s]|\s$|\r", label) else label
