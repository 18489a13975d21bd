"""Opening a parameter file without knowing whether it holds one fluid or two."""

import os

from lfas.errors import InputError
from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.parameters.saved import read_parameters


def load(path: str | os.PathLike[str]) -> Fluid | Mixture:
    """Return what a file from `save` holds."""
    try:
        count = len(read_parameters(path)["components"])
    except InputError as error:
        raise InputError(f"Cannot load {path}. {error}") from None
    return (Fluid if count == 1 else Mixture).load(path)
