"""The manual's map of the 820 pairs."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from lfas.plot import style
from refitting.fluids import FLUIDS

_PLACES = {
    "measured": ("#A9D4F0", "fitted"),
    "between": ("white", "predicted, between measured pairs"),
    "beyond": ("#FBE3B8", "predicted, beyond them"),
    "rough": ("#EDA87C", "rough, with no data near"),
}
_LETTERS = {"vle": "P", "lle": "L", "gamma_inf": "γ", "he": "H", "ve": "V"}
_KEY = "P: VLE\nL: LLE\nγ: limiting activity\nH: excess enthalpy\nV: excess volume"
_SHORT = {"2,2,4-trimethylpentane": "isooctane", "methyl tert-butyl ether": "MTBE"}


def draw_map(pairs: pd.DataFrame, path: Path) -> None:
    figure, names = Figure((10, 10), layout="constrained"), list(FLUIDS)
    ax, cells = figure.add_subplot(), np.full((len(names), len(names)), np.nan)
    for row in pairs.fillna({"kinds": ""}).itertuples():
        x, y = sorted(map(names.index, (row.first, row.second)))
        cells[y, x] = list(_PLACES).index(row.place)
        letters = "".join(v for kind, v in _LETTERS.items() if kind in row.kinds.split())
        if letters:
            text = f"{letters[:3]}\n{letters[3:]}".strip()
            ax.text(x, y, text, ha="center", va="center", size=5.5, linespacing=0.9)
    colors = ListedColormap([fill for fill, _ in _PLACES.values()])
    edges, labels = np.arange(len(names) + 1) - 0.5, [_SHORT.get(name, name) for name in names]
    ax.pcolor(edges, edges, cells, cmap=colors, vmin=-0.5, vmax=3.5, ec=style.GREY, lw=0.3)
    ax.set_xticks(range(len(names) - 1), labels[:-1], rotation=90, size=8)
    ax.set_yticks(range(1, len(names)), labels[1:], size=8)
    ax.set(xlim=(-0.5, len(names) - 1.5), ylim=(len(names) - 0.5, 0.5), frame_on=False)
    ax.tick_params(length=0)
    patches = [Patch(fc=fill, ec=style.GREY, label=label) for fill, label in _PLACES.values()]
    ax.legend(handles=patches, loc="upper right", frameon=False, fontsize=11)
    ax.text(0.71, 0.84, _KEY, transform=ax.transAxes, va="top", size=11, linespacing=1.5)
    style.save(figure, path)
