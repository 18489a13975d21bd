"""Reading netCDF files."""

import math
from pathlib import Path

import xarray as xr

from lfas.data import limits
from lfas.data.circumstances import check_version
from lfas.data.schema import NUMBERS, VARIABLES
from lfas.errors import InputError

SIGNATURES = (b"\x89HDF", b"CDF\x01", b"CDF\x02", b"CDF\x05")


def load_netcdf(path: Path, name: str, units: dict[str, str]) -> xr.Dataset:
    """Return the variables of a file that are ours. `units` serves those that state none."""
    try:
        with xr.open_dataset(path, engine="netcdf4", decode_times=False) as file:
            check_version(int(file.attrs.get("lfas_data_format", 0)), name)
            limits.check(math.prod(file.sizes.values()), limits.ROWS, "points", name)
            data = file.load()
    except InputError:
        raise
    except Exception as error:  # The netCDF and HDF5 libraries report damage in many ways.
        raise InputError(f"{name} is a damaged netCDF file ({error}). Write it again.") from error
    for variable in (key for key in NUMBERS if key in data.variables):
        attributes = data[variable].attrs
        if VARIABLES[variable.removeprefix("u_")].quantity and not attributes.get("units"):
            if variable not in units:
                raise InputError(f"{name}: {variable} has no unit. Give units= (--units).")
            attributes["units"] = units[variable]
    return data
