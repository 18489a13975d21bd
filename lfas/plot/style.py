"""The look that all figures share: colours, axes with units, legends and files."""

import io
import os
import re
import textwrap
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from numpy.typing import ArrayLike

from lfas.errors import InputError
from lfas.files import atomic_path

# Okabe and Ito's palette, which survives colour blindness. Its yellow is too pale for lines.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK = COLORS
GREY, SHADE = "#666666", "#E4E4E4"
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">")

_PANEL = (4.8, 3.8)  # inches
_METADATA: dict[str, Any] = {".png": {}, ".svg": {"Date": None}, ".pdf": {"CreationDate": None}}


class Scale(NamedTuple):
    """An axis: its label with the unit, and that unit's size in SI. Call it to convert from SI."""

    label: str
    unit: float = 1.0

    def __call__(self, values: ArrayLike) -> np.ndarray:
        return np.asarray(values, dtype=float) / self.unit


SCALES = {
    "T": Scale("$T$ / K"),
    "P": Scale("$P$ / kPa", 1e3),
    "x1": Scale("$x_1$"),
    "y1": Scale("$y_1$"),
    "HE": Scale(r"$H^\mathrm{E}$ / (J mol$^{-1}$)"),
    "GE": Scale(r"$G^\mathrm{E}$ / (J mol$^{-1}$)"),
    "VE": Scale(r"$V^\mathrm{E}$ / (cm$^3$ mol$^{-1}$)", 1e-6),
    "rho": Scale(r"$\rho$ / (kg m$^{-3}$)"),
    "gamma1_inf": Scale(r"$\gamma_1^\infty$"),
    "gamma2_inf": Scale(r"$\gamma_2^\infty$"),
    "V1E_inf": Scale(r"$V_1^{\mathrm{E},\infty}$ / (cm$^3$ mol$^{-1}$)", 1e-6),
    "V2E_inf": Scale(r"$V_2^{\mathrm{E},\infty}$ / (cm$^3$ mol$^{-1}$)", 1e-6),
}


def pressure_scale(pressures: ArrayLike) -> Scale:
    """Return Pa, kPa or MPa, whichever suits the highest of these pressures."""
    highest = np.nanmax(np.asarray(pressures, dtype=float), initial=0.0)
    if highest >= 1e6:
        return Scale("$P$ / MPa", 1e6)
    return SCALES["P"] if highest >= 1e3 else Scale("$P$ / Pa")


def literal(text: object) -> str:
    """Return a user's text so that Matplotlib shows it as it is, and never as mathematics."""
    shown = re.sub(r"[\s\x00-\x1f\x7f-\x9f]+", " ", str(text)).replace("$", r"\$")
    return f" {shown}" if shown.startswith("_") else shown  # legends hide what starts with "_"


def color(index: int) -> str:
    return COLORS[index % len(COLORS)]


def points_style(index: int = 0, ink: str | None = None, filled: bool = False) -> dict[str, Any]:
    """Return the keywords of `Axes.plot` for a series of measured points, drawn over lines."""
    ink = ink or color(index)
    return {
        "linestyle": "none",
        "marker": MARKERS[index % len(MARKERS)],
        "markersize": 4.5,
        "markeredgewidth": 0.9,
        "color": ink,
        "markerfacecolor": ink if filled else "white",
        "zorder": 3,
    }


class _Figure(Figure):
    def _repr_png_(self) -> bytes:
        """A notebook shows figures by itself only after pyplot has been used."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=120)
        return picture.getvalue()


def new_figure(panels: int = 1, columns: int = 3) -> tuple[Figure, list[Axes]]:
    """Return a figure and its panels, row by row."""
    columns = min(panels, columns, 2 if panels == 4 else columns)
    rows = -(-panels // columns)
    figure = _Figure((_PANEL[0] * columns, _PANEL[1] * rows), layout="constrained")
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(panels)]
    for ax in axes:
        ax.set_prop_cycle(color=COLORS)
        ax.minorticks_on()
        ax.tick_params(which="both", direction="in", top=True, right=True, labelsize=9, pad=4)
        ax.ticklabel_format(useOffset=False)
    return figure, axes


def panel(ax: Axes | None = None) -> tuple[Figure, Axes]:
    """Return the caller's axes with their figure, or a new figure of one panel."""
    if ax is None:
        figure, (ax,) = new_figure()
        return figure, ax
    return ax.figure.figure, ax


def set_title(ax: Axes, text: str) -> None:
    """Title a panel with plain text, wrapped to its width."""
    lines = (part for line in text.split("\n") for part in textwrap.wrap(line, 56, max_lines=3))
    ax.set_title("\n".join(map(literal, lines)), fontsize=10)


def add_legend(ax: Axes, **options: Any) -> None:
    """Show each label once: inside the panel, or below it if there is no room."""
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    if not entries:
        return
    style: dict[str, Any] = {"fontsize": 8, "framealpha": 0.85, "edgecolor": "none"}
    legend = ax.legend(entries.values(), entries.keys(), **style | options)
    if "loc" not in options and (len(entries) > 7 or _hides_a_line(legend, ax)):
        columns = 2 if max(map(len, entries)) < 36 else 1
        style |= {"loc": "upper center", "bbox_to_anchor": (0.5, -0.16), "ncols": columns}
        ax.legend(entries.values(), entries.keys(), **style | options)
        _make_room(ax, 0.2 + 0.17 * -(-len(entries) // columns))


def _hides_a_line(legend: Legend, ax: Axes) -> bool:
    ax.autoscale_view()
    box = legend.get_window_extent()
    return any(
        box.count_contains(line.get_transform().transform(line.get_xydata())) for line in ax.lines
    )


def _make_room(ax: Axes, inches: float) -> None:
    """Lengthen a figure of ours, so that a legend below a panel does not squeeze it."""
    figure, place = ax.figure, ax.get_subplotspec()
    if isinstance(figure, _Figure) and place:
        needed = _PANEL[1] * place.get_geometry()[0] + inches
        figure.set_figheight(max(figure.get_figheight(), needed))


def save(figure: Figure, path: str | os.PathLike[str]) -> None:
    """Write PNG at 300 dpi, SVG or PDF. The same figure always gives the same file."""
    ending = Path(path).suffix.casefold()
    if ending not in _METADATA:
        raise InputError(f"Cannot write a figure to {path}. End the name in .png, .svg or .pdf.")
    # Journals refuse the Type 3 fonts that Matplotlib embeds by default.
    with atomic_path(path) as scratch, mpl.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "lfas"}):
        figure.savefig(scratch, format=ending[1:], dpi=300, metadata=_METADATA[ending])
