"""Sorting rows into points, each of one kind."""

import re

import numpy as np
import pandas as pd

from lfas.data.schema import ATMOSPHERE, KINDS, VARIABLES, Points, column, count, take
from lfas.errors import InputError

_ALIASES = {
    "vle": "pxy|txy|px|tx|ptxy|bubblepoints?|vapou?rliquidequilibri(um|a)",
    "he": "excess(molar)?enthalp(y|ies)|heats?ofmixing",
    "ve": "excess(molar)?volumes?",
    "density": "rho|densities|volume",
    "lle": "liquidliquidequilibri(um|a)|cloudpoints?",
    "saturation": "vapou?rpressures?",
}

NEEDS = {
    "vle": "T, P and x1 or y1",
    "he": "T, x1 and HE",
    "ve": "T, x1 and VE",
    "density": "T, x1 and rho",
    "gamma_inf": "T and gamma1_inf or gamma2_inf",
    "volume_inf": "T and V1E_inf or V2E_inf",
    "lle": "T and x1_I or x1_II",
    "saturation": "one component, with T and P or rho",
}


def kind_named(text: str) -> str:
    """Return our name for a stated kind; nothing stays nothing."""
    word = re.sub(r"[\W_]", "", text.casefold())
    for kind in ("", *KINDS):
        if word == kind.replace("_", "") or re.fullmatch(_ALIASES.get(kind, kind), word):
            return kind
    raise InputError(f"Data of the kind {text!r} cannot be read. The kinds are {', '.join(KINDS)}.")


def split_by_kind(rows: Points, by_columns: bool = False) -> tuple[Points, np.ndarray]:
    """Return one point for each kind of measurement in each row, and the row of each point.

    A row that holds no whole measurement gives no point. With `by_columns`, even an empty column
    tells what the rows are about.
    """
    masks = _masks(rows, by_columns)
    row, code = np.nonzero(np.column_stack([masks[kind] for kind in KINDS]))
    points = take(rows, row)
    points["kind"] = np.array(list(KINDS), dtype=object)[code]
    for name in points:
        owners = [name.removeprefix("u_") in own for own in KINDS.values()]
        if any(owners):
            points[name][~np.array(owners)[code]] = np.nan
    return points, row


def _masks(rows: Points, by_columns: bool) -> dict[str, np.ndarray]:
    nowhere = np.zeros(count(rows), dtype=bool)
    has = {name: ~np.isnan(rows[name]) if name in rows else nowhere for name in VARIABLES}
    codes, stated_kinds = pd.factorize(column(rows, "kind"))
    stated = {kind: (stated_kinds == kind)[codes] for kind in ("", *KINDS)}
    pure = column(rows, "component2") == ""
    masks = {kind: np.any([has[name] for name in own], axis=0) for kind, own in KINDS.items()}

    other = np.any([masks[kind] for kind in KINDS if kind != "vle"], axis=0)
    bare = stated[""] & has["P"] & has["x1"] & ~(pure | other | has["y1"])
    masks["vle"] |= (has["x1"] & stated["vle"]) | _bubble_points(rows, bare, other, by_columns)
    masks["vle"] &= has["P"]
    compressed = stated["density"] | _off_saturation(
        rows, pure & stated[""] & has["T"] & has["P"] & has["rho"]
    )
    masks["saturation"] = pure & (has["P"] | has["rho"]) & ~compressed
    for kind in ("he", "ve", "density"):
        masks[kind] &= has["x1"]
    masks["density"] &= ~masks["saturation"]
    for kind in KINDS:
        masks[kind] &= has["T"] & (True if kind in ("density", "saturation") else ~pure)
    return masks


def _bubble_points(
    rows: Points, bare: np.ndarray, other: np.ndarray, by_columns: bool
) -> np.ndarray:
    """Tell which `bare` rows, of T, P and x1 alone, are not `other` rows that miss their value."""
    if not bare.any():
        return bare
    if not other.any():
        about_other = any(name in rows for own in KINDS.values() for name in own)
        return bare & (not by_columns or "y1" in rows or not about_other)
    P, x1 = rows["P"], rows["x1"][bare]
    others_P = P[other & (column(rows, "component2") != "")]
    if not np.isnan(column(rows, "y1")).all():
        return bare & ~np.isin(P, others_P)
    # A pressure that is written only beside a blank pure end is that of the whole table.
    return bare & np.isnan(others_P).all() & ((x1 > 0) & (x1 < 1)).any()


def _off_saturation(rows: Points, where: np.ndarray) -> np.ndarray:
    """Tell which of a pure fluid's densities are not along its vapour pressure curve."""
    result = np.zeros(len(where), dtype=bool)
    for name in set(rows["component1"][where]):
        own = where & (rows["component1"] == name)
        x, y = 1 / rows["T"][own], np.log(rows["P"][own])
        if np.ptp(y) < 0.03:
            result[own] = np.ptp(x) > 1e-5 or abs(y[0] - np.log(ATMOSPHERE)) < 0.03
        else:  # Along the curve, ln P falls in a nearly straight line with 1/T.
            result[own] = np.ptp(x) == 0 or np.corrcoef(x, y)[0, 1] > -0.98
    return result
