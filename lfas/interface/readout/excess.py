"""The table of a liquid's excess properties, for any number of components."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

from lfas.interface.base import Substance
from lfas.interface.readout import states
from lfas.interface.results import Output
from lfas.interface.solids import Solids
from lfas.interface.wrong_units import question_units
from lfas.kernels.system import System
from lfas.properties import bulk
from lfas.properties.density import LIQUID

if TYPE_CHECKING:
    import xarray as xr

_NUMBER = Output("1")
_EXCESS = {
    "GE": (bulk.excess_gibbs_energy, Output("J/mol")),
    "HE": (bulk.excess_enthalpy, Output("J/mol")),
    "VE": (bulk.excess_volume, Output("m3/mol")),
    "CpE": (bulk.excess_heat_capacity, Output("J/(mol K)")),
}


def excess_table(substance: Substance, state: dict[str, Any]) -> xr.Dataset:
    """Return every state along `point`. A mixture's has x1, and a blend's every mole fraction."""
    import xarray as xr

    numbers = range(1, substance.system.count + 1)
    fractions = ["x1"] if "x1" in state else [f"x{number}" for number in numbers]
    kinds = {
        "T": Output("K"),
        "P": Output("Pa"),
        **dict.fromkeys(fractions, _NUMBER),
        **{name: kind for name, (_, kind) in _EXCESS.items()},
        **{f"gamma{number}": _NUMBER for number in numbers},
        "liquid": Output(dtype=str),
    }
    question_units(substance.system, state)
    options = len(fractions), substance._solids()
    *columns, _ = substance._evaluate(_columns, state, list(kinds.values()), *options)
    variables = {
        name: ("point", np.ravel(values), kind.attrs)
        for (name, kind), values in zip(kinds.items(), columns, strict=True)
    }
    return xr.Dataset(variables, attrs=substance._labels("excess"))


def _columns(system: System, T: Any, P: Any, x: Any, fractions: int, solids: Solids) -> tuple:
    state = T, P, x
    excess = [solve(system, *state) for solve, _ in _EXCESS.values()]
    GE, status = excess[0]
    splits, stable = states.splitting(system, *state), states.stability(system, *state, LIQUID)
    cases = [np.isnan(GE), solids.liquid_freezes(*state), splits[0], np.logical_not(stable[0])]
    liquid = np.select(cases, ["absent", "freezes", "splits", "boils"], "stable")
    given = (value + np.zeros(liquid.shape) for value in (T, P, *system.fractions(x)[:fractions]))
    gammas = bulk.activity_coefficients(system, *state)[0]
    return *given, *(values for values, _ in excess), *gammas, liquid, status
