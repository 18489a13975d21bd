"""A user's program for mypy, which fails if a type here is Any or a mistake goes unseen."""

# mypy: warn-unused-ignores
from typing import assert_type

import xarray as xr

import lfas
from lfas.interface.results import VaporLiquid
from lfas.interface.types import Values

mix = assert_type(lfas.Mixture("ethanol", "heptane"), lfas.Mixture)
point = assert_type(mix.bubble_pressure(333.15, 0.5), VaporLiquid)
assert_type(point.P, Values)
assert_type(mix.excess_enthalpy(298.15, 101325, [0.25, 0.5]), Values)
lfas.plot.pxy(assert_type(mix.pxy(333.15), xr.Dataset))


def mistakes() -> None:
    print(lfas.Mixtrue, point.pressure)  # type: ignore[attr-defined]
    mix.bubble_pressure(333.15)  # type: ignore[call-arg]
