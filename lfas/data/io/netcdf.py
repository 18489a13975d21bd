"""netCDF files, and datasets that are in memory.

The netCDF library never sees a path: on Windows it cannot open one with a letter such as ü.
"""

import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import xarray as xr

from lfas.data.dataset import checked_points, stated_unit
from lfas.data.io import limits
from lfas.data.io.options import Hints
from lfas.data.io.reading import NothingToRead, Reading
from lfas.data.io.syntax.headers import stated_meaning
from lfas.data.points import count
from lfas.data.schema import LABELS, NUMBERS, VARIABLES
from lfas.data.validation import refuse_later_format
from lfas.errors import InputError, listed

SIGNATURES = (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def save_netcdf(data: xr.Dataset, path: Path, encoding: Mapping[str, Any] | None = None) -> None:
    """Write any dataset as a netCDF-4 file."""
    import netCDF4

    file = netCDF4.Dataset("dataset.nc", "w", memory=1)
    try:
        data.dump_to_store(xr.backends.NetCDF4DataStore(file), encoding=encoding)
    finally:
        raw = file.close()
    path.write_bytes(raw)


def load_netcdf(raw: bytes, name: str) -> xr.Dataset:
    """Return the variables of a file."""
    import netCDF4

    try:
        store = xr.backends.NetCDF4DataStore(netCDF4.Dataset("dataset.nc", memory=raw))
        with xr.open_dataset(store, engine="store", decode_times=False) as file:
            refuse_later_format(int(file.attrs.get("lfas_data_format", 0)), name)
            limits.check(math.prod(file.sizes.values()), limits.ROWS, "points", name)
            return file.load()
    except InputError:
        raise
    except Exception as error:  # The netCDF and HDF5 libraries report damage in many ways.
        raise InputError(f"{name} is a damaged netCDF file ({error}). Write it again.") from error


def read_dataset(data: xr.Dataset, name: str, hints: Hints, is_file: bool = False) -> Reading:
    """Return the points of a dataset. Only in memory is a variable without a unit taken as SI."""
    reading = Reading(name)
    meanings = {str(key): stated_meaning(str(key), hints.columns) for key in data.variables}
    data = data.drop_vars([key for key, new in meanings.items() if new == "ignore"]).copy()
    renamed = {key: new for key, new in meanings.items() if new in NUMBERS and new not in data}
    data, reading.columns = data.rename_vars(renamed), dict(renamed)
    for key in filter(data.variables.__contains__, NUMBERS):
        variable = data.variables[key]
        variable.attrs["units"] = stated_unit(variable) or stated_meaning(key, hints.units) or ""
        if is_file and VARIABLES[key.removeprefix("u_")].units != "1" and not stated_unit(variable):
            raise InputError(f"{name}: {key} has no unit. Give units= (--units).")
    for key, value in (("T", hints.T), ("P", hints.P)):
        if value and (key not in data.variables or data[key].isnull().all()):
            data = data.drop_vars(key, errors="ignore").assign({key: value})
    reading.parts.append(checked_points(data, hints.components, name))
    if not count(reading.parts[0]):
        raise NothingToRead(f"{name} holds no points.")
    known = (*NUMBERS, *LABELS, "point")
    if ignored := [repr(key) for key in data.variables if key not in known]:
        reading.doubt(f"{name}: ignored {listed(ignored, 20)}.")
    return reading
