"""Fluid ethane + eicosane by the three cubics: chapters 4 and 6 of Peters' thesis."""

import numpy as np
import xarray as xr
from scipy.special import exprel

from lfas.data import read_data
from lfas.errors import ParameterWarning, quietly
from lfas.fitting import fit
from lfas.mixture import Mixture
from lfas.reference import REFERENCE_DATA, column, read_rows
from lfas.reproduce.paper import UNEXPLAINED, Cell, Column, Row, Table

MPA = 1e6
_BAR, _CM3 = 1e5, 1e-6
_MODELS, _BINARY = ("RK", "SRK", "PR"), ("k12", "l12")
Printed = dict[str, str]

_OTHER_POINTS = (
    "The thesis does not say which points it used. Those that give its other values do not give "
    "its SRK and PR values at 350 K."
)
_RK_EQUILIBRIA = "k12 and l12 fit two points of the isotherm, and RK follows the rest less well."
_BULKY = "SRK and PR take eicosane's covolume from its critical point, which makes it too bulky."
_RK_VOLUMES = "The RK binary parameters were fitted to bubble pressures, not to these volumes."


def thesis_table(name: str) -> list[Printed]:
    return read_rows(REFERENCE_DATA / f"peters1986_{name}.csv")


def mixture(model: str, k12: float | str, l12: float | str) -> Mixture:
    return Mixture("ethane", "eicosane", model.lower(), k12=float(k12), l12=float(l12))


def _best_mixture(model: str, T: float) -> Mixture:
    """With both parameters fitted at that temperature."""
    (best,) = (
        row
        for row in thesis_table("cubic_binary_parameters")
        if (row["model"], float(row["T/K"])) == (model, T) and float(row["k12"]) * float(row["l12"])
    )
    return mixture(model, best["k12"], best["l12"])


def _isotherm(T: float) -> list[Printed]:
    """The bubble points that the thesis judges its fits by, as far as its numbers tell."""
    rows = thesis_table("vle_isotherms") + thesis_table("vle_isotherms_high_T")
    return [row for row in rows if float(row["T/K"]) == T and float(row["x1"]) < 0.91]


def _scatter(printed: Printed) -> Cell:
    T, model = float(printed["T/K"]), printed["model"]
    points = _isotherm(T)
    ours = mixture(model, printed["k12"], printed["l12"]).bubble_pressure(T, column(points, "x1"))
    misses = (ours.P - column(points, "P/MPa") * MPA) / _BAR
    why = _OTHER_POINTS if T == 350 and model != "RK" else UNEXPLAINED
    return Cell(printed["RMS/bar"], np.sqrt(misses @ misses / (len(points) - 1)), why=why)


def _fitted(model: str, points: xr.Dataset, vary: list[str]) -> Mixture:
    """Minimise the thesis' Σ (ratio − 1)², where ratio is the calculated P over the measured.

    `fit` minimises Σ weight · (ln ratio)². The two have the same gradient at the weights below, so
    it is repeated until they settle.
    """
    cubic, weights = mixture(model, 0, 0), np.ones(points.sizes["point"])
    for _ in range(20):
        cubic = fit(cubic, points, vary, weights=weights, detour=False).mixture
        ratio = (
            cubic.bubble_pressure(points["T"].values, points["x1"].values).P / points["P"].values
        )
        before, weights = weights, ratio * exprel(np.log(ratio))
        if np.allclose(weights, before, rtol=2e-4):
            break
    return cubic


def _parameters(printed: Printed, points: xr.Dataset) -> list[Cell]:
    vary = [name for name in _BINARY if float(printed[name])]
    points = points.isel(point=points["T"].values == float(printed["T/K"]))
    ours = _fitted(printed["model"], points, vary).parameters if vary else {}
    return [
        Cell(printed[name], ours[name]) if name in vary else Cell("", np.nan) for name in _BINARY
    ]


@quietly(ParameterWarning)  # the table gives the reason beside the cell
def binary_parameters() -> Table:
    points = read_data(REFERENCE_DATA / "peters1986_fitted_bubble_points.csv")
    rows = [
        Row((printed["model"], printed["T/K"]), [*_parameters(printed, points), _scatter(printed)])
        for printed in thesis_table("cubic_binary_parameters")
    ]
    return Table(
        "Tables 6.7–6.9. Binary parameters fitted to two bubble points, and the RMS misfit of the "
        "whole isotherm in bar",
        ("model", "T/K"),
        [*(Column(name, tolerance=0.0002) for name in _BINARY), Column("RMS", "bar", 0.02)],
        rows,
        [
            "A parameter that is not shown is held at zero. Ours are from lfas.fit, weighted to "
            "match the thesis' objective, Σ (1 − P/P_measured)².",
            "The thesis leaves RMS undefined. Ours is the root of Σ ΔP²/(n − 1) over the points "
            "with x1 < 0.91, at the printed parameters.",
        ],
    )


def critical_line() -> Table:
    line = mixture("srk", 0, 0).critical_line(points=2001)
    # The branch from eicosane's critical point; the other stays within 2 K of ethane's.
    line = line.isel(point=line.branch == line.branch[line["T"].values.argmax()]).sortby("T")
    units = {"P/MPa": ("P", MPA), "V/(cm3/mol)": ("molar_volume", _CM3), "x1": ("x1", 1.0)}
    rows = [
        Row(
            [printed["T/K"]],
            [
                Cell(printed[key], np.interp(float(printed["T/K"]), line["T"], line[name]) / unit)
                for key, (name, unit) in units.items()
            ],
        )
        for printed in thesis_table("critical_srk")
    ]
    return Table(
        "Table 6.10. The critical line by SRK with k12 = l12 = 0; P in MPa and V in cm³/mol",
        ["T/K"],
        [
            Column("P", "MPa", relative=0.003),
            Column("V", "cm³/mol", relative=0.003),
            Column("x1", tolerance=0.0005),
        ],
        rows,
        ["Throughout, our P is 0.1–0.2 % higher and our V up to 0.2 % lower. We do not know why."],
    )


@quietly(ParameterWarning)  # the table gives the reason beside the cell
def bubble_pressures() -> Table:
    rows = []
    for T in (350.0, 400.0, 450.0):
        mixtures = {model: _best_mixture(model, T) for model in _MODELS}
        for printed in _isotherm(T):
            cells = [
                Cell(
                    printed["P/MPa"],
                    cubic.bubble_pressure(T, float(printed["x1"])).P / MPA,
                    why=_RK_EQUILIBRIA if model == "RK" else UNEXPLAINED,
                )
                for model, cubic in mixtures.items()
            ]
            rows.append(Row((printed["T/K"], printed["x1"]), cells))
    return Table(
        "Tables 4.3 and 4.5. Measured bubble pressures in MPa, against each cubic with the k12 "
        "and l12 of that temperature",
        ("T/K", "x1"),
        [Column(model, "MPa", relative=0.04) for model in _MODELS],
        rows,
    )


def volumes() -> Table:
    mixtures, rows = {model: _best_mixture(model, 350) for model in _MODELS}, []
    for printed in thesis_table("volume"):
        labels = [printed[key] for key in ("T/K", "P/MPa", "x1")]
        T, P, x1 = map(float, labels)
        if 350 < T < 355 and round(P) == 16 and x1 < 1:
            cells = [
                Cell(
                    printed["V/(cm3/mol)"],
                    cubic.molar_volume(T, P * MPA, x1) / _CM3,
                    why=_RK_VOLUMES if model == "RK" else _BULKY,
                )
                for model, cubic in mixtures.items()
            ]
            rows.append(Row(labels, cells))
    return Table(
        "Table 4.10. Measured liquid volumes near 352 K and 16 MPa, in cm³/mol, against each cubic "
        "with the k12 and l12 of 350 K",
        ("T/K", "P/MPa", "x1"),
        [Column(model, "cm³/mol", relative=0.012) for model in _MODELS],
        rows,
        ["The measurements are good to 0.2 %, and errors in composition add up to 1 %."],
    )
