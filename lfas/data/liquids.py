"""Telling which branch of a liquid–liquid curve a lone composition lies on."""

import numpy as np

from lfas.data.dataset import groups
from lfas.data.schema import Points, column, count, repeated


def on_rich_branch(T: np.ndarray, x1: np.ndarray) -> np.ndarray:
    """Tell for each point of one curve whether it is the liquid rich in component 1.

    The branches meet at the top of the curve, or at the bottom of one that opens upward.
    """
    if x1.max() < 0.1 or x1.min() > 0.9 or np.ptp(T) == 0:
        return x1 > 0.5
    ends = T[[x1.argmin(), x1.argmax()]]
    rise, fall = T.max() - ends.max(), ends.min() - T.min()
    if max(rise, fall) > 0:
        return x1 > x1[T.argmax() if rise >= fall else T.argmin()]
    return np.full(len(x1), ends[0] > ends[1])


def unlabelled_liquids(rows: Points) -> Points:
    """Return rows in which two liquids are told apart by their compositions, not their headers."""
    given = [name for name in ("x1_I", "x1_II") if name in rows and not np.isnan(rows[name]).all()]
    renamed = {}
    if len(given) == 2 and np.nanmean(rows["x1_I"]) > np.nanmean(rows["x1_II"]):
        renamed = {"x1_I": "x1_II", "x1_II": "x1_I"}
    elif len(given) == 1 and "x1" not in rows:
        renamed = {given[0]: "x1"}
        rows = rows | {"kind": repeated("lle", count(rows))}
    renamed |= {f"u_{old}": f"u_{new}" for old, new in renamed.items()}
    return {renamed.get(name, name): values for name, values in rows.items()}


def cloud_points(rows: Points) -> Points:
    """Return rows in which the x1 of stated LLE data has moved to x1_I or x1_II."""
    T, x1 = rows["T"], column(rows, "x1")
    lone = (rows["kind"] == "lle") & ~np.isnan(x1 + T)
    if not lone.any():
        return rows
    lone &= np.isnan(column(rows, "x1_I")) & np.isnan(column(rows, "x1_II"))
    rich = np.zeros(len(x1), dtype=bool)
    curves = rows | {"lone": lone}
    for (is_lone, *_), index in groups(curves, "lone", "component1", "component2", "source"):
        if is_lone:
            rich[index] = on_rich_branch(T[index], x1[index])
    moved = {}
    for prefix in ("", "u_"):
        values = column(rows, f"{prefix}x1")
        for name, where in (("x1_I", lone & ~rich), ("x1_II", lone & rich)):
            moved[prefix + name] = np.where(where, values, column(rows, prefix + name))
        moved[f"{prefix}x1"] = np.where(lone, np.nan, values)
    return rows | moved
