"""How far the pure fluids lie from their references, on finer grids than the fit's."""

from typing import Protocol

import numpy as np
import pandas as pd

from refitting.pure_fluids import REFERENCE, liquid_table, saturated, saturation_table


class PureModel(Protocol):
    """The calls of a `Fluid` that are scored."""

    def saturation(self, T): ...
    def critical_point(self): ...
    def molar_volume(self, T, P): ...
    def expansivity(self, T, P): ...
    def compressibility(self, T, P): ...


def _percent(found: np.ndarray, wanted: pd.Series) -> np.ndarray:
    """A point without an answer counts for 100 %."""
    return np.nan_to_num(100 * np.abs(found / wanted.to_numpy() - 1), nan=100.0)


def pure_deviations(name: str, fluid: PureModel) -> dict[str, float]:
    """Mean absolute deviations, and the worst in the vapour pressure."""
    table, curve = saturation_table(name, 50), saturated(name)
    boiling, critical = fluid.saturation(T=table["T"].to_numpy()), fluid.critical_point()
    pressures, judged = _percent(boiling.P, table.P), table.judged.to_numpy()
    found = {
        "P_sat/%": pressures[judged].mean(),
        "worst P_sat/%": pressures[judged].max(),
        "P_sat below 1 kPa/%": pressures[~judged].mean() if not judged.all() else np.nan,
        "V_sat/%": _percent(boiling.liquid_volume, table.V)[judged].mean(),
        "Tc/K": abs(critical.T - curve.Tc),
        "Pc/%": 100 * abs(critical.P / curve.Pc - 1),
    }
    if name in REFERENCE:
        liquid = liquid_table(name, 9)
        state = liquid["T"].to_numpy(), liquid.P.to_numpy()
        found["V_liquid/%"] = _percent(fluid.molar_volume(*state), liquid.V).mean()
        for slope in ("expansivity", "compressibility"):
            found[f"{slope}/%"] = _percent(getattr(fluid, slope)(*state), liquid[slope]).mean()
    return found
