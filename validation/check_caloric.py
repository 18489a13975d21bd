"""Hold a bank's heats, speeds of sound and freezing points against references.

python validation/check_caloric.py [--bank refit2] [--measured ../shared/measured]

No bank was fitted to the speeds of sound or the liquidus points. Needs CoolProp.
"""

import argparse
import sys
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr
from CoolProp import CoolProp

import lfas
from lfas.fitting import mixtures_for, summarize
from lfas.parameters.registry import BANKS, default_bank
from lfas.substances.lookup import cas_number

ATMOSPHERE, COLD, HOT = 101325.0, 290.0, 450.0
TARGETS = {"enthalpy/%": 1.5, "liquid Cp/%": 3.0, "w/%": 3.0, "T_sle/K": 2.0}


def coolprop_names(bank: str) -> dict[str, str]:
    known = CoolProp.get_global_param_string("FluidsList").split(",")
    by_cas = {CoolProp.get_fluid_param_string(name, "CAS"): name for name in known}
    names = BANKS["lfas"][bank].names()
    return {name: other for name in names if (other := by_cas.get(cas_number(name)))}


def against_coolprop(bank: str) -> pd.DataFrame:
    """For each fluid that both have: the heat from 290 to 450 K at 1 atm, and the liquid's Cp.

    Cp is the mean absolute deviation of the boiling liquid's, from 0.5 to 0.75 Tc.
    """
    rows = {}
    for name, other in coolprop_names(bank).items():
        fluid, ends = lfas.Fluid(name, parameters=bank), np.array([COLD, HOT])
        heat = np.diff(CoolProp.PropsSI("Hmolar", "T", ends, "P", ATMOSPHERE, other)).item()
        critical, triple = (CoolProp.PropsSI(key, other) for key in ("Tcrit", "Ttriple"))
        T = np.linspace(max(0.5 * critical, triple + 1), 0.75 * critical, 11)
        P, cp = (CoolProp.PropsSI(key, "T", T, "Q", 0, other) for key in ("P", "Cpmolar"))
        rows[name] = {
            "enthalpy/%": 100 * (np.diff(fluid.enthalpy(ends, ATMOSPHERE)).item() / heat - 1),
            "liquid Cp/%": 100 * np.abs(fluid.heat_capacity(T, P, "liquid") / cp - 1).mean(),
        }
    return pd.DataFrame(rows).T


def at_extremes(bank: str) -> pd.DataFrame:
    """Deviations in % of the coldest liquid from 150 K up, and of one at 350 K and 200 MPa."""
    calls = {
        "heat_capacity": "Cpmolar",
        "expansivity": "isobaric_expansion_coefficient",
        "speed_of_sound": "A",
    }
    rows = {}
    for name, other in coolprop_names(bank).items():
        fluid = lfas.Fluid(name, parameters=bank)
        coldest = max(150.0, CoolProp.PropsSI("Ttriple", other) + 1)
        for place, T, P in (("cold", coldest, ATMOSPHERE), ("compressed", 350.0, 200e6)):
            try:
                truth = CoolProp.PropsSI(list(calls.values()), "T", T, "P", P, other)
            except ValueError:  # it is solid there
                continue
            if CoolProp.PropsSI("pmax", other) >= P:
                ours = np.array([getattr(fluid, call)(T, P, "liquid") for call in calls])
                rows[place, name] = [T, *(100 * (ours / truth - 1))]
    return pd.DataFrame(rows, index=["T/K", *calls]).T.sort_index()


def against_measurements(bank: str, folder: Path) -> xr.Dataset:
    files = [
        path
        for kind in ("sound", "sle")
        for path in sorted(folder.glob(f"other_kinds/*_{kind}*.csv"))
    ]
    data = lfas.read_data(*files)
    return lfas.compare(mixtures_for(data, parameters=bank), data)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bank", default=default_bank("lfas"), choices=BANKS["lfas"])
    parser.add_argument("--measured", type=Path, default=Path("../shared/measured"))
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", lfas.LfasWarning)
    fluids = against_coolprop(arguments.bank)
    print(fluids.round(2).to_string(), f"\n{len(fluids)} fluids\n")
    print(at_extremes(arguments.bank).round(1).to_string(), "\n")
    figures = fluids.abs().median().to_dict()
    if arguments.measured.is_dir():
        compared = against_measurements(arguments.bank, arguments.measured)
        for by in ("system", ()):
            print((table := summarize(compared, by)).round(2).to_string(index=False), "\n")
        figures |= {f"{row.quantity}/{row.unit}": row.mean for row in table.itertuples()}
    for name, value in figures.items():
        print(f"{name}: {value:.2f}; the target is {TARGETS[name]:g}")
    sys.exit(any(not value <= TARGETS[name] for name, value in figures.items()))


if __name__ == "__main__":
    main()
