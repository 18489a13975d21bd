"""The look that all figures share: colours, axes with units, legends and files."""

import io
import os
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from numpy.typing import ArrayLike

from lfas.data.schema import KINDS, VARIABLES
from lfas.errors import InputError
from lfas.files import atomic_path
from lfas.text import one_line

# Okabe and Ito's palette, which survives colour blindness. Its yellow is too pale for lines.
COLORS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
BLUE, VERMILION, GREEN, PURPLE, ORANGE, SKY, BLACK = COLORS
GREY, SHADE = "#666666", "#E4E4E4"
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "<", ">")

_PANEL = (4.8, 3.8)  # inches
_CELL = (0.95, 3.3, 1.9), (0.5, 2.45, 0.42)  # of a sheet: margin, panel and margin, across and up
_EDGE = 0.25  # inches
_MOST_KEYS_INSIDE, _LONG_KEY = 7, 36  # entries of a legend, and letters of one
# Without dates, a file repeats. A light compression halves the time that a PNG takes.
_FORMATS: dict[str, dict[str, Any]] = {
    ".png": {"pil_kwargs": {"compress_level": 3}},
    ".svg": {"metadata": {"Date": None}},
    ".pdf": {"metadata": {"CreationDate": None}},
}


class Scale(NamedTuple):
    """An axis: its symbol in LaTeX, its unit and that unit's size. Call it to convert from SI."""

    symbol: str
    unit: str = ""
    size: float = 1.0

    @property
    def label(self) -> str:
        """As in "$V^E$ / (cm$^3$ mol$^{-1}$)"."""
        above, _, below = self.unit.partition("/")
        factors = [re.sub(r"(\d)$", r"$^\1$", factor) for factor in above.split()]
        for factor, power in re.findall(r"([A-Za-z]+)(\d?)", below):
            factors.append(f"{factor}$^{{-{power or 1}}}$")
        unit = " ".join(factors)
        return f"${self.symbol}$" + (f" / ({unit})" if below else f" / {unit}" * bool(unit))

    def __call__(self, values: ArrayLike) -> np.ndarray:
        return np.asarray(values, dtype=float) / self.size


SCALES = {
    name: Scale(variable.symbol or name, *variable.customary)
    for name, variable in VARIABLES.items()
}
SCALES["GE"] = SCALES["HE"]._replace(symbol=r"G^\mathrm{E}")


def pressure_scale(pressures: ArrayLike) -> Scale:
    """Return Pa, kPa or MPa, whichever suits the highest of these pressures."""
    highest = np.nanmax(np.asarray(pressures, dtype=float), initial=0.0)
    if highest >= 1e6:
        return Scale("P", "MPa", 1e6)
    return SCALES["P"] if highest >= 1e3 else Scale("P", "Pa")


def scale_of(names: Sequence[str], points: Any) -> Scale:
    """Return the scale of a variable of these points, or of two that share an axis."""
    if names[0] == "P":
        return pressure_scale(points["P"])
    if names[0] in ("x1_I", "x1_II"):
        return SCALES["x1"]
    scale = SCALES[names[0]]
    return scale._replace(symbol=scale.symbol.replace("_1", "_i")) if len(names) > 1 else scale


def title_of(names: Sequence[str], kind: str = "") -> str:
    """Name a system, and a kind of measurement that the axes do not tell."""
    names = [name for name in names if name]
    numbered = names if len(names) == 1 else [f"{n} ({at})" for at, n in enumerate(names, 1)]
    told = not kind or (KINDS[kind].names and kind not in ("lle", "saturation"))
    return " + ".join(numbered) + ("" if told else f", {KINDS[kind].label}")


def literal(text: object) -> str:
    """Return a user's text so that Matplotlib shows it as it is, and never as mathematics."""
    shown = re.sub(r"\s+", " ", one_line(str(text))).replace("$", r"\$")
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


def blank_figure(width: float, height: float) -> Figure:
    return _Figure((width, height), layout="constrained")


def new_figure(panels: int = 1, columns: int = 3) -> tuple[Figure, list[Axes]]:
    """Return a figure and its panels, row by row."""
    columns = min(panels, columns, 2 if panels == 4 else columns)
    rows = -(-panels // columns)
    figure = blank_figure(_PANEL[0] * columns, _PANEL[1] * rows)
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(panels)]
    for ax in axes:
        _dress(ax).minorticks_on()
    return figure, axes


def new_sheet(rows: int, columns: int) -> tuple[Figure, list[Axes]]:
    """The same for many panels, each with room for `add_legend_beside`.

    Their places are fixed and they have no minor ticks, which makes them several times quicker.
    """
    (left, width, right), (below, height, above) = _CELL
    across, up = left + width + right, below + height + above
    figure = _Figure((across * columns, up * rows))
    figure.set_layout_engine("none")
    axes = []
    for row, column in np.ndindex(rows, columns):
        box = column * across + left, (rows - 1 - row) * up + below, width, height
        axes.append(
            ax := _dress(figure.add_axes(tuple(box / np.tile(figure.get_size_inches(), 2))))
        )
        ax.xaxis.set_label_coords(0.5, -0.1)
        ax.yaxis.set_label_coords(-0.21, 0.5)
    return figure, axes


def trim_sheet(figure: Figure) -> None:
    """Cut off the room for legends on the right, if the last column has none."""
    boxes = [ax.get_position() for ax in figure.axes]
    edge = max(box.x1 for box in boxes)
    if not any(ax.get_legend() for ax, b in zip(figure.axes, boxes, strict=True) if b.x1 == edge):
        kept = edge + _EDGE / figure.get_figwidth()
        figure.set_figwidth(kept * figure.get_figwidth())
        for ax, box in zip(figure.axes, boxes, strict=True):
            ax.set_position((box.x0 / kept, box.y0, box.width / kept, box.height))


def _dress(ax: Axes) -> Axes:
    ax.set_prop_cycle(color=COLORS)
    ax.tick_params(which="both", direction="in", top=True, right=True, labelsize=9, pad=4)
    ax.ticklabel_format(useOffset=False)
    return ax


def panel(ax: Axes | None = None) -> tuple[Figure, Axes]:
    """Return the caller's axes with their figure, or a new figure of one panel."""
    if ax is None:
        figure, (ax,) = new_figure()
        return figure, ax
    return ax.figure.figure, ax


def set_title(ax: Axes, text: str) -> None:
    """Title a panel with plain text, wrapped to its width."""
    lines = (part for line in text.split("\n") for part in textwrap.wrap(line, 56, max_lines=3))
    ax.set_title("\n".join(map(literal, lines)), fontsize=10, y=1.0)


def add_legend(ax: Axes, **options: Any) -> None:
    """Show each label once: inside the panel, or below it if there is no room."""
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(zip(labels, handles, strict=True))
    if not entries:
        return
    style: dict[str, Any] = {"fontsize": 8, "framealpha": 0.85, "edgecolor": "none"}
    inside = "loc" in options or len(entries) <= _MOST_KEYS_INSIDE
    legend = ax.legend(entries.values(), entries.keys(), **style | options) if inside else None
    if not legend or ("loc" not in options and _hides_a_line(legend, ax)):
        columns = 2 if max(map(len, entries)) < _LONG_KEY else 1
        style |= {"loc": "upper center", "bbox_to_anchor": (0.5, -0.16), "ncols": columns}
        ax.legend(entries.values(), entries.keys(), **style | options)
        _make_room(ax, 0.2 + 0.17 * -(-len(entries) // columns))


def add_legend_beside(ax: Axes) -> None:
    add_legend(ax, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.5, handletextpad=0.4)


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
    """Write a figure. The same figure always gives the same file.

    Parameters
    ----------
    figure : matplotlib.figure.Figure
        From any plot.
    path : str or path
        Its ending picks the format: .png (at 300 dpi), .svg or .pdf.

    Examples
    --------
    >>> save(lfas.plot.pxy(lfas.Mixture("ethanol", "heptane").pxy(333.15)), "isotherm.svg")
    """
    ending = Path(path).suffix.casefold()
    if ending not in _FORMATS:
        raise InputError(f"Cannot write a figure to {path}. End the name in .png, .svg or .pdf.")
    # Journals refuse the Type 3 fonts that Matplotlib embeds by default.
    with atomic_path(path) as scratch, mpl.rc_context({"pdf.fonttype": 42, "svg.hashsalt": "lfas"}):
        figure.savefig(scratch, format=ending[1:], dpi=300, **_FORMATS[ending])
