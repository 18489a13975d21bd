"""Solid eicosane and the three-phase lines of ethane + eicosane, by SRK."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from scipy.optimize import least_squares

from lfas.errors import ParameterWarning, quietly
from lfas.parameters.solids import SOLIDS
from lfas.reference import column
from lfas.reproduce.paper import Cell, Column, Curves, Row, Table
from lfas.reproduce.peters_fluid import MPA, mixture, thesis_table

if TYPE_CHECKING:
    from matplotlib.axes import Axes

SOLID_PARAMETERS = {"k12": "0.0259", "l12": "0.0290"}  # section 6.7

_STEEP_MELTING = (
    "SRK makes liquid eicosane too bulky, so that its melting point rises by 0.96 K/MPa instead "
    "of 0.26."
)
_COLD_LIQUIDS = "SRK has the measured type of diagram, but its two liquids appear 2–7 K too cold."
_NOT_MODELLED = "The thesis gives these measurements, but does not calculate them."


def solid_parameters() -> Table:
    points = thesis_table("slve")
    T, P, x1 = column(points, "T/K"), column(points, "P/MPa") * MPA, column(points, "x1")
    ln_solid = SOLIDS["eicosane"].solid.ln_fugacity(T, P)

    def fugacity_misfits(parameters: Sequence[float]) -> np.ndarray:
        srk = mixture("srk", *parameters)
        liquid = srk.ln_fugacity_coefficients(T, P, x1, "liquid") + np.log([x1 * P, (1 - x1) * P])
        # The vapour holds less than a part per million of eicosane.
        vapor = srk.fluids[0].ln_fugacity_coefficient(T, P, "vapor") + np.log(P)
        return np.expm1([vapor, ln_solid] - liquid).ravel()

    fitted = least_squares(fugacity_misfits, [0.0, 0.0]).x
    return Table(
        "Section 6.7. Binary parameters fitted to the solid + liquid + vapour line",
        ["model"],
        [Column(name, tolerance=0.0003) for name in SOLID_PARAMETERS],
        [Row(["SRK"], list(map(Cell, SOLID_PARAMETERS.values(), fitted)))],
        [
            "The thesis does not give its objective. Ours is least squares of f1(vapour)/f1(liquid)"
            " − 1 and f(solid)/f2(liquid) − 1 at the measured points."
        ],
    )


def solid_liquid_vapor() -> Table:
    srk, rows = mixture("srk", **SOLID_PARAMETERS), []
    for printed in thesis_table("slve"):
        ours = srk.slve(x1=float(printed["x1"]))
        cells = [Cell(printed["T/K"], ours.T), Cell(printed["P/MPa"], ours.P / MPA)]
        rows.append(Row([printed["x1"]], cells))
    return Table(
        "Table 4.6. The measured solid + liquid + vapour line, in K and MPa, against SRK with the "
        "parameters of section 6.7",
        ["x1"],
        [Column("T", "K", 2), Column("P", "MPa", 0.12)],
        rows,
    )


@quietly(ParameterWarning)  # the table gives the reason beside the cell
def freezing_points() -> Table:
    srk, rows = mixture("srk", **SOLID_PARAMETERS), []
    for printed in sorted(thesis_table("sle"), key=lambda row: round(float(row["P/MPa"]))):
        P, x1 = float(printed["P/MPa"]), float(printed["x1"])
        if round(P) in (4, 10):
            cell = Cell(printed["T/K"], srk.sle(P=P * MPA, x1=x1).T, why=_STEEP_MELTING)
            rows.append(Row((printed["P/MPa"], printed["x1"]), [cell]))
    return Table(
        "Table 4.1. Measured freezing points near 4 and 10 MPa, in K, against the same",
        ("P/MPa", "x1"),
        [Column("T", "K", 2)],
        rows,
        [_NOT_MODELLED],
    )


def end_points() -> Table:
    rows = []
    for k12, l12 in (("0", "0"), SOLID_PARAMETERS.values()):
        ours = mixture("srk", k12, l12).critical_end_points()
        found = ours.kind.values, ours["T"].values, ours.P.values / MPA
        for printed, kind, T, P in zip(thesis_table("critical_endpoints"), *found, strict=True):
            cells = [
                Cell(printed["T/K"], T, why=_COLD_LIQUIDS),
                Cell(printed["P/MPa"], P, why=_COLD_LIQUIDS),
            ]
            rows.append(Row((k12, l12, str(kind)), cells))
    return Table(
        "Table 2.1. Measured critical end points of the liquid + liquid + vapour line, in K and "
        "MPa, against SRK",
        ("k12", "l12", "end"),
        [Column("T", "K", 2), Column("P", "MPa", 0.12)],
        rows,
        [_NOT_MODELLED],
    )


@quietly(ParameterWarning)  # the table gives the reason beside the cell
def projection() -> Curves:
    return {"projection": mixture("srk", **SOLID_PARAMETERS).pt_projection(301, T_min=250)}


def draw_projection(curves: Curves, ax: "Axes") -> None:
    from lfas.plot.projection import pt_projection

    pt_projection(curves["projection"], ax)


def draw_measured_lines(curves: Curves, ax: "Axes") -> None:
    from lfas.plot import style
    from lfas.plot.projection import draw_lines

    scale, drawn = draw_lines(ax, curves["projection"]), []
    for name, ink in (("slve", style.GREEN), ("vlle_direct", style.VERMILION)):
        points = thesis_table(name)
        T, P = column(points, "T/K"), scale(column(points, "P/MPa") * MPA)
        drawn += ax.plot(T, P, **style.points_style(3, ink))
    ax.legend(drawn, ["solid + liquid + vapour", "two liquids + vapour"], fontsize=8, frameon=False)
    ax.set(xlim=(260, 315), ylim=(0, scale(6 * MPA)))
    style.set_title(ax, "The three-phase lines, with the measured points")
