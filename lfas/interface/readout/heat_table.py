"""The table of a stream's states for a heat balance, for any number of components."""

from typing import Any

import numpy as np
import xarray as xr

from lfas.kernels.kernel import Floats
from lfas.status import MISSING_INPUT, REASONS, UNSOLVED

_UNITS = {"T": "K", "P": "Pa", "H": "J/mol", "S": "J/(mol K)", "Cp": "J/(mol K)", "w": "m/s"}
_NUMERALS = ("I", "II", "III")


def heat_table(
    substance: Any, given: str, values: Floats, P: Floats, feed: tuple, partial_molar: bool = False
) -> xr.Dataset:
    """Return the stable states at these values of "T", "H" or "S", along `point`.

    `feed` holds the composition that the substance's calls take, and is empty for a pure fluid.
    Cp, the speed of sound w and partial molar values are those of one phase, and else NaN.
    """
    columns: dict[str, Any] = {given: values, "P": P}

    def at_equilibrium(T: Floats) -> list[Floats]:
        calls = substance.enthalpy, substance.entropy
        return [call(T, P, *feed, phase="equilibrium") for call in calls]

    if given == "T":
        columns["H"], columns["S"] = at_equilibrium(values)
    if given == "S":
        found = substance.ps_flash(P, values, *feed)
    else:  # a pure fluid has no isothermal flash, and this one gives the same
        found = substance.ph_flash(P, columns["H"], *feed)
    T, single = columns.setdefault("T", found.T), np.isin(found.state, ("L", "V"))
    if given != "T":  # where T stands still, H and S move together along dH = T dS
        H, S = at_equilibrium(T)
        columns.setdefault("H", H + T * (values - S))
        columns.setdefault("S", S + (values - H) / T)
    status = np.where(found.code == MISSING_INPUT, REASONS[UNSOLVED], found.status)
    state = np.where(single, T, np.nan), P, *feed
    columns["Cp"] = substance.heat_capacity(*state)
    if all(fluid.molar_mass > 0 for fluid in substance._members):
        columns["w"] = substance.speed_of_sound(*state)
    variables = {name: (columns[name], unit) for name, unit in _UNITS.items() if name in columns}
    variables |= _phases(found)
    liquid = found.x[0] if hasattr(found, "x") else found.x1[0] if feed else 1.0
    frozen = substance._solids().liquid_freezes(np.where(found.state == "V", np.nan, T), P, liquid)
    variables |= {"frozen": (frozen, "")} if np.any(frozen) else {}
    if partial_molar and feed:
        for symbol, unit, call in (
            ("V", "m3/mol", substance.partial_molar_volumes),
            ("H", "J/mol", substance.partial_molar_enthalpies),
        ):
            variables |= {f"{symbol}{n}": (own, unit) for n, own in enumerate(call(*state), 1)}
    dataset = xr.Dataset(
        {
            name: ("point", own, {"units": unit} if unit else {})
            for name, (own, unit) in variables.items()
        },
        attrs=substance._labels("heat") | {"feed": _described(substance._substances, feed)},
    )
    return dataset.assign(status=("point", status))


def _compositions(found: Any) -> Any:
    """By phase, the mole fractions worth a column: none of a fluid, and x1 of a mixture."""
    if hasattr(found, "x1"):
        return found.x1[:, None]
    return getattr(found, "x", [()] * len(found.fraction))


def _phases(found: Any) -> dict[str, tuple[Any, str]]:
    """The state, and if any point has several phases, the amount and composition of each."""
    variables = {"state": (found.state, "")}
    most = np.char.str_len(found.state).max()
    phases = zip(_NUMERALS[: most * (most > 1)], found.fraction, _compositions(found), strict=False)
    for numeral, share, x in phases:
        variables[f"fraction_{numeral}"] = share, "1"
        for number, own in enumerate(x, start=1):
            variables[f"x{number}_{numeral}"] = own, "1"
    return variables


def _described(names: tuple[str, ...], feed: tuple) -> str:
    if not feed:
        return names[0]
    shares = feed[0] if np.ndim(feed[0]) else (feed[0], 1 - feed[0])
    return " + ".join(f"{share:.6g} {name}" for share, name in zip(shares, names, strict=True))
