import numpy as np
import pytest
import xarray as xr

import lfas


@pytest.fixture(scope="session")
def points():
    """Make measurements of ethanol + heptane, or of another pair, from arrays in SI."""

    def make(names=("ethanol", "heptane"), **columns):
        arrays = np.broadcast_arrays(*(np.asarray(v, dtype=float) for v in columns.values()))
        dataset = xr.Dataset({k: ("point", v) for k, v in zip(columns, arrays, strict=True)})
        return lfas.data.as_dataset(dataset, names)

    return make


@pytest.fixture(scope="session")
def samples():
    return lambda *names: lfas.read_data(*map(lfas.sample_path, names))
