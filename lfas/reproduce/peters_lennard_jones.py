"""The Lennard-Jones fluid of Peters' thesis: the integral equation and its MBWR fit."""

from functools import partial

import numpy as np

from lfas import ornstein_zernike as oz
from lfas.models.lennard_jones import GAUSSIAN_TERMS, POWER_TERMS
from lfas.reference import REFERENCE_DATA, column, read_remarks, read_rows
from lfas.reproduce.paper import UNEXPLAINED, Cell, Column, Paper, Row, Table

_PROPERTIES = REFERENCE_DATA / "peters1986_lj_properties.csv"
_STATE = ("Tstar", "rhostar")
# Within 0.0005 of the default grid, in half the time.
_GRID = oz.Grid(spacing=0.02, length=10.24)

_DENSE = (
    "In the densest fluid the differences change sign from row to row, like noise from the "
    "thesis' numerical derivative by the density."
)
_COLD_OR_HOT = (
    "This needs a derivative by T, and lies near an end of the thesis' grid of temperatures."
)


def _starred(T: np.ndarray, rho: np.ndarray) -> dict[str, np.ndarray]:
    """The thesis' quantities. An energy X is 2X/3NkT, with the monatomic ideal gas."""
    at, origin = oz.properties(T, rho, _GRID), oz.properties(5, 0.001, _GRID)
    helmholtz = at.helmholtz_virial - origin.helmholtz_virial + np.log(rho / 0.001)
    A, U, PV = 2 / 3 * helmholtz + np.log(5 / T), 1 + 2 / 3 * at.energy_virial, 2 / 3 * at.Z_virial
    return {
        "Z_V": at.Z_virial,
        "Z_C": at.Z_compressibility,
        "Hstar": U + PV,
        "Gstar": A + PV,
        "Astar": A,
        "Sstar": U - A,
    }


def _reason(name: str, T: float, rho: float) -> str:
    if name in ("Hstar", "Sstar") and not 0.89 <= T <= 4:
        return _COLD_OR_HOT
    return _DENSE if rho >= 0.85 and name != "Astar" else UNEXPLAINED


def properties() -> Table:
    printed, names = read_rows(_PROPERTIES), ("Z_V", "Z_C", "Hstar", "Gstar", "Astar")
    T, rho = (column(printed, key) for key in _STATE)
    ours = _starred(T, rho)
    rows = [
        Row(
            [row[key] for key in _STATE],
            [Cell(row[name], ours[name][i], why=_reason(name, T[i], rho[i])) for name in names],
        )
        for i, row in enumerate(printed)
    ]
    return Table(
        "Tables 8.2, 8.3 and 8.6–8.8. The integral equation: Z by the virial and the "
        "compressibility route, and energies X as 2X/3NkT",
        _STATE,
        [Column(name, tolerance=0.003 if name == "Astar" else 0.005) for name in names],
        rows,
    )


def simulations() -> Table:
    printed = read_rows(REFERENCE_DATA / "peters1986_lj_monte_carlo.csv")
    T, rho = (column(printed, key) for key in _STATE)
    Z = oz.properties(T, rho, _GRID).Z_virial
    rows = [
        Row(
            [row[key] for key in _STATE],
            [Cell(row["Z_V"], Z[i], row["Z_MC"], _reason("Z_V", T[i], rho[i]))],
        )
        for i, row in enumerate(printed)
    ]
    return Table(
        "Table 8.10. Z by the virial route; what is measured here is Monte Carlo simulation",
        _STATE,
        [Column("Z_V", tolerance=0.01)],
        rows,
    )


def mbwr_fit() -> Table:
    printed = read_rows(_PROPERTIES)
    T, rho = (column(printed, key) for key in _STATE)
    rows = []
    for route, (name, Z, deviation) in enumerate(
        [("virial", "Z_V", "0.0040"), ("compressibility", "Z_C", "0.0026")]
    ):
        powers, damped = (
            sum(a[route] * rho**n * T**t for n, t, *a in terms)
            for terms in (POWER_TERMS, GAUSSIAN_TERMS)
        )
        misfit = powers + np.exp(-3 * rho**2) * damped - rho * T * (column(printed, Z) - 1)
        rows.append(Row([name], [Cell(deviation, np.sqrt(np.mean(misfit**2)))]))
    return Table(
        "Tables 9.1 and 9.2. Root-mean-square misfit of the MBWR's reduced pressure",
        ["route"],
        [Column("misfit", tolerance=0.001)],
        rows,
        [f"The thesis fitted 1075 states. Ours is over the {len(printed)} that it tabulates."],
    )


def vaporization(fluid: str, number: str) -> Table:
    printed = read_rows(REFERENCE_DATA / f"peters1986_lj_vaporization_{fluid}.csv")
    T, names = column(printed, "Tstar"), ("Hstar", "Sstar")
    liquid, vapor = (_starred(T, column(printed, f"rhostar_{phase}")) for phase in "LV")
    rows = [
        Row(
            (row["T/K"], row["Tstar"]),
            [
                Cell(row[f"d{name}"], (vapor[name] - liquid[name])[i], why=_reason(name, T[i], 0))
                for name in names
            ],
        )
        for i, row in enumerate(printed)
    ]
    return Table(
        f"Table {number}. Vaporization of {fluid} by the integral equation at the measured "
        "densities, as 2ΔH/3RT and 2ΔS/3R",
        ("T/K", "Tstar"),
        [Column(f"d{name}", tolerance=0.005) for name in names],
        rows,
    )


PAPER = Paper(
    read_remarks(_PROPERTIES, "source").partition(", tables")[0] + ", chapters 8 and 9",
    {
        "table8.2": properties,
        "table8.10": simulations,
        "table9.1": mbwr_fit,
        "table9.6": partial(vaporization, "methane", "9.6"),
        "table9.7": partial(vaporization, "nitrogen", "9.7"),
    },
)
