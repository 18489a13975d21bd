"""Triangular axes. The first component is at the top, the second on the left."""

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from lfas.errors import InputError
from lfas.plot.style import SHADE, blank_figure, literal

_PANEL = (5.6, 5.2)  # inches


def _add_triangle(figure: Any, *place: Any) -> Any:
    import mpltern  # noqa: F401  (it registers the projection)

    return figure.add_subplot(*place, projection="ternary")


def as_triangle(ax: Axes) -> Any:
    """Put a triangle in the place of these axes."""
    figure, place = ax.figure, ax.get_subplotspec()
    ax.remove()
    return _add_triangle(figure, place)


def triangles(panels: int = 1) -> tuple[Figure, list[Any]]:
    columns = 2 if panels == 4 else min(panels, 3)
    rows = -(-panels // columns)
    figure = blank_figure(_PANEL[0] * columns, _PANEL[1] * rows)
    places = range(1, panels + 1)
    return figure, [_add_triangle(figure, rows, columns, at) for at in places]


def triangle(ax: Axes | None) -> tuple[Figure, Any]:
    """Return the caller's axes with their figure, or a new figure of one triangle."""
    if ax is None:
        figure, (ax,) = triangles()
        return figure, ax
    if ax.name != "ternary":
        raise InputError('A ternary diagram needs axes that were made with projection="ternary".')
    return ax.figure.figure, ax


def dress(ax: Any, names: Sequence[str], title: str) -> None:
    for number, (axis, name) in enumerate(zip((ax.taxis, ax.laxis, ax.raxis), names, strict=True)):
        axis.set_label_text(f"$x_{number + 1}$, {literal(name)}")
        axis.set_label_position("tick1")
    ax.tick_params(labelsize=9)
    ax.grid(color=SHADE, linewidth=0.5)
    ax.set_axisbelow(True)
    ax.set_title(literal(title), fontsize=10, pad=22)


def add_legend(ax: Any) -> None:
    """Show each label once, in the free corner."""
    handles, labels = ax.get_legend_handles_labels()
    if entries := dict(zip(labels, handles, strict=True)):
        place = {"loc": "upper left", "bbox_to_anchor": (-0.12, 1.08)}
        ax.legend(entries.values(), entries.keys(), fontsize=8, frameon=False, **place)


def add_colorbar(ax: Any, shaded: Any, label: str) -> None:
    place = ax.inset_axes([1.04, 0.3, 0.035, 0.7], transform=ax.transAxes)
    ax.figure.colorbar(shaded, cax=place, label=label).ax.tick_params(labelsize=9)
