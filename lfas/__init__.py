"""Phase equilibria and excess properties from the lattice-fluid theory of associated solutions.

`Fluid`, `Mixture` and `Blend` calculate, `read_data` reads measurements, `compare` and `fit` hold
the two together, and `lfas.plot` draws. All values are in SI units: K, Pa, J/mol and m³/mol.

Examples
--------
>>> mix = lfas.Mixture("ethanol", "heptane")
>>> mix.flash(T=298.15, P=101325, z1=0.5).state
'L'
"""

from importlib import import_module
from typing import TYPE_CHECKING

from lfas.errors import (
    DataWarning,
    InputError,
    LfasWarning,
    NoSolutionWarning,
    ParameterWarning,
    UnitWarning,
)
from lfas.version import __version__

__all__ = [
    "Blend",
    "DataWarning",
    "Fluid",
    "InputError",
    "LfasWarning",
    "Mixture",
    "NoSolutionWarning",
    "ParameterWarning",
    "UnitWarning",
    "__version__",
    "activity_model",
    "compare",
    "consistency",
    "fit",
    "read_data",
    "redlich_kister",
    "reduce_vle",
    "sample_path",
    "set_workers",
    "write_data",
    "write_table",
]

# These load on first use: lmfit and xarray take longer to import than a diagram takes to draw.
# Editors and type checkers read the imports, Python reads the table, and a test compares the two.
if TYPE_CHECKING:
    from lfas import catalogue as catalogue
    from lfas import data as data
    from lfas import fitting as fitting
    from lfas import plot as plot
    from lfas import reproduce as reproduce
    from lfas.blend import Blend
    from lfas.data import read_data, write_data
    from lfas.export import write_table
    from lfas.fitting import compare, fit
    from lfas.fluid import Fluid
    from lfas.kernels.threads import set_workers
    from lfas.laboratory.activity.model import activity_model
    from lfas.laboratory.consistency import consistency
    from lfas.laboratory.redlich_kister import redlich_kister
    from lfas.laboratory.reduction import reduce_vle
    from lfas.mixture import Mixture
    from lfas.samples import sample_path
else:
    _PACKAGES = ("catalogue", "data", "fitting", "plot", "reproduce")
    _HOMES = {
        "Blend": "lfas.blend",
        "Fluid": "lfas.fluid",
        "Mixture": "lfas.mixture",
        "activity_model": "lfas.laboratory.activity.model",
        "compare": "lfas.fitting",
        "consistency": "lfas.laboratory.consistency",
        "fit": "lfas.fitting",
        "read_data": "lfas.data",
        "redlich_kister": "lfas.laboratory.redlich_kister",
        "reduce_vle": "lfas.laboratory.reduction",
        "sample_path": "lfas.samples",
        "set_workers": "lfas.kernels.threads",
        "write_data": "lfas.data",
        "write_table": "lfas.export",
    }

    def __getattr__(name: str) -> object:
        if name in _PACKAGES:
            return import_module(f"lfas.{name}")
        if name not in _HOMES:
            raise AttributeError(f"module 'lfas' has no attribute {name!r}")
        globals()[name] = getattr(import_module(_HOMES[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted([*__all__, *_PACKAGES])
