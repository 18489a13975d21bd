"""The temperature of a feed against its enthalpy or entropy."""

from itertools import groupby
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from lfas.errors import InputError
from lfas.plot.states import STATES
from lfas.plot.style import GREY, SCALES, Scale, add_legend, panel, pressure_scale

_ACROSS = {"H": Scale("H", "kJ/mol", 1e3), "S": Scale("S", "J/(mol K)")}


def heating_curve(
    found: Any, H: ArrayLike | None = None, S: ArrayLike | None = None, ax: Axes | None = None
) -> Figure:
    """Draw T against H or S, in a colour for each set of phases. It is level where T stands still.

    Parameters
    ----------
    found : result of `ph_flash` or `ps_flash`
        For rising values along its last axis. Each further row is a curve, named by its pressure.
    H, S : array_like
        The one that the flash was given, in J/mol or J/(mol K).
    ax : matplotlib.axes.Axes, optional
        Where to draw; by default in a new figure.

    Returns
    -------
    matplotlib.figure.Figure

    Examples
    --------
    >>> H = np.linspace(-40e3, 10e3, 201)
    >>> figure = heating_curve(lfas.Mixture("ethanol", "heptane").ph_flash(101325, H, 0.3), H)
    """
    name, given = ("H", np.asarray(H)) if S is None else ("S", np.asarray(S))
    shape = np.asarray(getattr(found, "state", "")).shape
    if (H is None) == (S is None) or not shape or given.shape not in (shape, shape[-1:]):
        raise InputError("Give the result of ph_flash or ps_flash for an array, and its H or S.")
    figure, ax = panel(ax)
    columns = (_ACROSS[name](given), found.T, found.P, found.state)
    rows = (np.broadcast_to(column, shape).reshape(-1, shape[-1]) for column in columns)
    for x, T, P, states in zip(*rows, strict=True):
        start = 0
        for state, run in groupby(states):
            stop = start + len(list(run))
            if state:
                part, (label, ink) = slice(max(start - 1, 0), stop), STATES[state]
                ax.plot(x[part], T[part], color=ink, label=label)
            start = stop
        _name_the_pressure(ax, x, T, P)
    ax.set(xlabel=_ACROSS[name].label, ylabel=SCALES["T"].label)
    add_legend(ax)
    return figure


def _name_the_pressure(ax: Axes, x: np.ndarray, T: np.ndarray, P: np.ndarray) -> None:
    if len(solved := np.flatnonzero(np.isfinite(T))) and np.ptp(P[solved]) == 0:
        middle, scale = solved[len(solved) // 2], pressure_scale(P)
        look: dict[str, Any] = {"textcoords": "offset points", "ha": "right", "fontsize": 8}
        text = f"{scale(P[middle]):.6g} {scale.unit}"
        ax.annotate(text, (x[middle], T[middle]), (-3, 4), color=GREY, **look)
