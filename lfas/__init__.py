"""The lattice-fluid theory of associated solutions, for 1-alkanol + n-alkane mixtures."""

from importlib import import_module
from typing import Any

from lfas.errors import (
    DataWarning,
    InputError,
    LfasWarning,
    NoSolutionWarning,
    ParameterWarning,
    UnitWarning,
)
from lfas.version import __version__

# Loaded on first use: lmfit and xarray take longer to import than a phase diagram takes to draw.
_HOMES = {
    "Fluid": "lfas.fluid",
    "Mixture": "lfas.mixture",
    "compare": "lfas.fitting",
    "fit": "lfas.fitting",
    "read_data": "lfas.data",
    "sample_path": "lfas.samples",
    "write_data": "lfas.data",
}

__all__ = [
    "DataWarning",
    "InputError",
    "LfasWarning",
    "NoSolutionWarning",
    "ParameterWarning",
    "UnitWarning",
    "__version__",
    *_HOMES,
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lfas' has no attribute {name!r}")
    globals()[name] = getattr(import_module(_HOMES[name]), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted(__all__)
