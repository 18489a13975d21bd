"""Melting points and heats of fusion, and the one solid that is known by its vapour pressure."""

from collections.abc import Callable
from functools import cache
from math import nan
from typing import Any, NamedTuple

import numpy as np

from lfas.models.one_fluid import THESIS_GAS_CONSTANT as R
from lfas.models.solid import Solid, SublimingSolid
from lfas.parameters.bank import TABLES
from lfas.reference import read_rows
from lfas.substances.locking import one_thread_at_a_time
from lfas.substances.lookup import cas_number


class Fusion(NamedTuple):
    """At 1 atm, in K and J/mol; NaN if unknown."""

    melting_point: float
    heat_of_fusion: float


class SolidRecord(NamedTuple):
    solid: Solid
    model: str  # whose liquid melts it at the right temperature
    highest_pressure: float  # Pa; above it, `caution` applies
    caution: str


def _eicosane_sublimation(T: Any) -> Any:
    """Eq. 6.34 of Peters' thesis, from H. J. van der Kooi (thesis, Delft, 1981)."""
    series = 16.786 - 7.7095e-2 * T + 2.39223e-4 * T**2 - 3.01357e-7 * T**3 - 2138.05 / T
    heat = 1.684e5 / R * (1 / 309.65 - 1 / T)
    return np.log(0.0092) + series - 2.06509 * np.log(T / 309.65) + heat


SOLIDS = {
    "eicosane": SolidRecord(
        SublimingSolid(309.68, 101325.0, 305.0e-6, 5.89e-4, 2.4e-10, _eicosane_sublimation),
        "srk",
        5e6,
        "srk makes liquid eicosane too bulky, so under pressure it freezes too warm: by up to "
        "3.5 K at 4 MPa, and by 4–8 K at 10 MPa.",
    )
}


@cache
def _fusion_table() -> dict[str, Fusion]:
    return {
        row["CAS"]: Fusion(float(row["Tm/K"]), float(row["Hfus/(J/mol)"] or nan))
        for row in read_rows(TABLES / "fusion.csv")
    }


@one_thread_at_a_time()
def measured_fusion(cas: str) -> Fusion:
    """From the chemicals package: the CRC Handbook's pair where it has one, and no estimate."""
    from chemicals import phase_change

    def best(call: Callable[..., float], methods: list[str]) -> float:
        measured = [method for method in methods if method != "JOBACK"]
        measured.sort(key=lambda method: not method.startswith("CRC"))
        return float(call(cas, method=measured[0])) if measured else nan

    return Fusion(
        best(phase_change.Tm, phase_change.Tm_methods(cas)),
        best(phase_change.Hfus, phase_change.Hfus_methods(cas)),
    )


@cache
def fusion_of(name: str) -> Fusion:
    """Our table spares the default bank's fluids the second that chemicals takes to load."""
    cas = cas_number(name)
    return (_fusion_table().get(cas) or measured_fusion(cas)) if cas else Fusion(nan, nan)
