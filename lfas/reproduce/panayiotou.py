"""Panayiotou's tables of excess volumes, and the model's curves in his four figures."""

from functools import partial
from math import sqrt
from typing import TYPE_CHECKING

import numpy as np

from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.reference import REFERENCE_DATA, read_remarks, read_rows
from lfas.reproduce.paper import Cell, Column, Curves, Illustration, Paper, Row, Table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ATMOSPHERE, _CM3, _UNIT = 101325.0, 1e-6, "cm³/mol"
_TABLE4 = REFERENCE_DATA / "panayiotou_table4_excess_volumes.csv"
_TABLE5 = REFERENCE_DATA / "panayiotou_table5_chemical_contribution.csv"
_V1, _VE, _V2 = (
    Column("V1", _UNIT, 0.15),
    Column("VE", _UNIT, 0.02),
    Column("V2", _UNIT, 0.035),
)

_SLIP = (
    "It looks like a slip in the paper: its value comes out, within {:g} cm³/mol, if the term in "
    "X12 is left out of its equation 26. Ours keeps that term."
)
_SLIP_WITHIN = 0.03
_HEXANOL_HEXANE = (
    "Unexplained. The paper's parameters for hexanol + hexane give its VE, but neither its V1 nor "
    "its V2, with or without the term in X12."
)


def _published(first: str, second: str) -> Mixture:
    return Mixture(first, second, parameters="published")


def _without_X12(mixture: Mixture) -> Mixture:
    """The mixture whose unlike contacts cost no energy."""
    T1, T2 = mixture.T_star1, mixture.T_star2 / mixture.surface_ratio
    return mixture.replace(zeta12=(T1 + T2) / (2 * sqrt(T1 * T2)))


def _volume_row(printed: dict[str, str]) -> Row:
    names, T = (printed["alkanol"], printed["alkane"]), float(printed["T/K"])
    mixture = _published(*names)
    V1, V2 = mixture.infinite_dilution(T, _ATMOSPHERE).volume
    ours = {"V1": V1, "VE": mixture.excess_volume(T, _ATMOSPHERE, 0.5), "V2": V2}
    cells = {
        name: Cell(printed[f"{name}_calculated"], float(V) / _CM3, printed[f"{name}_measured"])
        for name, V in ours.items()
    }
    slipped = _without_X12(mixture).infinite_dilution(T, _ATMOSPHERE).volume[0] / _CM3
    if abs(slipped - float(cells["V1"].printed)) <= _SLIP_WITHIN:
        cells["V1"] = cells["V1"]._replace(why=_SLIP.format(_SLIP_WITHIN))
    elif names == ("hexanol", "hexane"):
        cells |= {name: cells[name]._replace(why=_HEXANOL_HEXANE) for name in ("V1", "V2")}
    return Row((*names, printed["T/K"]), list(cells.values()))


def excess_volumes() -> Table:
    return Table(
        "Table 4. Excess volumes in cm³/mol: VE at x1 = 0.5, and the partial molar V1 of the "
        "alkanol and V2 of the alkane at infinite dilution",
        ("alkanol", "alkane", "T/K"),
        [_V1, _VE, _V2],
        [_volume_row(printed) for printed in read_rows(_TABLE4)],
        [
            "Most measured V1 and V2 are extrapolations. The paper prints no alkane constants; "
            "ours are attributed to Sanchez and Lacombe, and not checked against their paper."
        ],
    )


def chemical_contributions() -> Table:
    printed = read_rows(_TABLE5)
    headers = [header for header in printed[0] if header != "alkanol"]
    temperatures = [float(header.removesuffix(" K")) for header in headers]
    rows = []
    for row in printed:
        alkanol = Fluid(row["alkanol"], parameters="published")
        # At infinite dilution every bond of the pure alkanol is broken.
        volumes = -alkanol.V_H * alkanol.association(temperatures, _ATMOSPHERE).bonds_per_molecule
        cells = [Cell(row[key], float(V) / _CM3) for key, V in zip(headers, volumes, strict=True)]
        rows.append(Row([row["alkanol"]], cells))
    return Table(
        "Table 5. The hydrogen bonds' part of the alkanol's V1, in cm³/mol",
        ["alkanol"],
        [Column(header, _UNIT, 0.015) for header in headers],
        rows,
    )


def _isotherms(first: str, second: str, *temperatures: float) -> Curves:
    return {f"{T}K": _published(first, second).pxy(T) for T in temperatures}


def _bubble_curves() -> Curves:
    mixture = _published("methanol", "hexane")
    envelopes = {x1: mixture.isopleth(x1, T_min=400.0) for x1 in (0.1, 0.3, 0.7, 0.9)}
    return {f"x{x1}": e.isel(point=e["kind"].values != "dew") for x1, e in envelopes.items()}


def _densities() -> Curves:
    import xarray as xr

    mixture, T, P = _published("ethanol", "octane"), 298.15, np.linspace(1e5, 100e6, 51)
    names = {"component1": "ethanol", "component2": "octane"}
    return {
        f"x{x1:g}": xr.Dataset(
            {
                "T": ("point", np.full_like(P, T), {"units": "K"}),
                "P": ("point", P, {"units": "Pa"}),
                "x1": ("point", np.full_like(P, x1), {"units": "1"}),
                "rho": ("point", mixture.mass_density(T, P, x1, "liquid"), {"units": "kg/m3"}),
            },
            attrs=names | {"model": mixture.model, "parameters": mixture.bank},
        )
        for x1 in (0.0, 0.25, 0.5, 0.75, 1.0)
    }


def _draw(plot: str, curves: Curves, ax: "Axes", only: str = "") -> None:
    import lfas.plot

    getattr(lfas.plot, plot)(*([curves[only]] if only else curves.values()), ax=ax)


def _draw_densities(curves: Curves, ax: "Axes") -> None:
    from lfas.plot.series import title_and_labels
    from lfas.plot.style import SCALES, add_legend, pressure_scale

    labels = title_and_labels(ax, list(curves.values()), "T", "x1")
    for curve, label in zip(curves.values(), labels, strict=True):
        scale = pressure_scale(curve["P"])
        ax.plot(scale(curve["P"]), curve["rho"], label=label)
    ax.set(xlim=(0, 100), xlabel=scale.label, ylabel=SCALES["rho"].label)
    add_legend(ax, loc="lower right", ncols=2)


PAPER = Paper(
    read_remarks(_TABLE4, "source").removesuffix(", table 4"),
    {"table4": excess_volumes, "table5": chemical_contributions},
    {
        "figure1": Illustration(
            "P-x-y of methanol + hexane at 308.15 K",
            partial(_isotherms, "methanol", "hexane", 308.15),
            [partial(_draw, "pxy")],
        ),
        "figure2": Illustration(
            "P-x-y of ethanol + heptane at 313.15 and 333.15 K, and y-x at 333.15 K",
            partial(_isotherms, "ethanol", "heptane", 313.15, 333.15),
            [partial(_draw, "pxy"), partial(_draw, "yx", only="333.15K")],
        ),
        "figure3": Illustration(
            "Bubble pressures of methanol + hexane up to the critical points, at compositions "
            "of our choice",
            _bubble_curves,
            [partial(_draw, "isopleth")],
        ),
        "figure4": Illustration(
            "Densities of ethanol + octane against pressure, at a temperature and compositions "
            "of our choice",
            _densities,
            [_draw_densities],
        ),
    },
)
