import numpy as np
import xarray as xr


def assert_holds(data, rtol=1e-12, **expected):
    for name, values in expected.items():
        if isinstance(values[0], str):
            assert data[name].values.tolist() == values
        else:
            np.testing.assert_allclose(data[name], values, rtol=rtol, err_msg=name)


def by_hand(**columns):
    return xr.Dataset({name: ("point" if np.ndim(v) else (), v) for name, v in columns.items()})
