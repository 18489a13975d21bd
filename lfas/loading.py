"""Opening a parameter file without knowing whether it holds one fluid, two or more."""

import os

from lfas.blend import Blend
from lfas.errors import InputError
from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.parameters.saved import read_parameters


def load(path: str | os.PathLike[str]) -> Fluid | Mixture | Blend:
    """Return what a file from `save` holds."""
    try:
        count = len(read_parameters(path)["components"])
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None
    return (Fluid if count == 1 else Blend if count > 2 else Mixture).load(path)
