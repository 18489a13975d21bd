"""The dataset in which any model's values stand beside the measured ones."""

import numpy as np
import xarray as xr

from lfas.data.points import Points, along_point, to_dataset
from lfas.data.schema import VARIABLES

FOREIGN, LEFT_OUT = "it is of another system", "such a point cannot be calculated"


def side_by_side(
    measured: Points,
    calculated: Points,
    status: np.ndarray,
    split: np.ndarray,
    isobaric: np.ndarray,
) -> xr.Dataset:
    """Return the measurements, with `<name>_calc` and `<name>_dev` for all that was calculated."""
    _lone_liquids_to_their_branch(measured, calculated)
    added = {}
    for name, values in calculated.items():
        units, meaning = VARIABLES[name].units, VARIABLES[name].long_name
        added[f"{name}_calc"] = along_point(values, units=units, long_name=f"calculated {meaning}")
        added[f"{name}_dev"] = along_point(
            values - measured[name], units=units, long_name=f"calculated − measured {meaning}"
        )
    flags = {"status": status, "split": split, "isobaric": isobaric}
    return to_dataset(measured, **added, **{name: along_point(own) for name, own in flags.items()})


def _lone_liquids_to_their_branch(measured: Points, calculated: Points) -> None:
    """A cloud point does not say which liquid it is, so it is held against the nearer one."""
    low, high = calculated["x1_I"].copy(), calculated["x1_II"].copy()
    middle = (low + high) / 2
    swap = (np.isnan(measured["x1_II"]) & (measured["x1_I"] > middle)) | (
        np.isnan(measured["x1_I"]) & (measured["x1_II"] < middle)
    )
    swap &= measured["component3"] == ""
    calculated["x1_I"][swap], calculated["x1_II"][swap] = high[swap], low[swap]
