"""The types of what the public calls return."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

# Scalars in give scalars out, arrays give arrays, and DataArrays give DataArrays.
if TYPE_CHECKING:
    from xarray import DataArray
else:  # xarray takes long to import, and only a type checker needs it here
    DataArray = np.ndarray

Values: TypeAlias = float | NDArray[np.float64] | DataArray
Flags: TypeAlias = bool | NDArray[np.bool_] | DataArray
Codes: TypeAlias = int | NDArray[np.int8] | DataArray
Texts: TypeAlias = str | NDArray[np.str_] | DataArray
Composition: TypeAlias = ArrayLike | Mapping[str, ArrayLike]  # what a blend takes
Stacked: TypeAlias = NDArray[np.float64] | DataArray  # phases or components along the first axis
