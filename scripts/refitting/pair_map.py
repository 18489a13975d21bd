"""The manual's map of the 216 pairs."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.patches import Patch, Rectangle

from lfas.parameters.refit import BANK_ALKANES, BANK_ALKANOLS
from lfas.plot import style
from refitting.measurements import CARBONS

_PLACES = {
    "measured": ("#A9D4F0", "fitted"),
    "between": ("white", "predicted, between measured pairs"),
    "beyond": ("#FBE3B8", "predicted, beyond them"),
}
_LETTERS = {"vle": "P", "lle": "L", "gamma_inf": "γ", "he": "H", "ve": "V", "density": "ρ"}
_KEY = "P: VLE   L: LLE   γ: limiting activity   H: excess enthalpy   V: excess volume   ρ: density"


def draw_map(pairs: pd.DataFrame, path: Path) -> None:
    figure = Figure((8.5, 5.2), layout="constrained")
    ax = figure.add_subplot()
    for row in pairs.fillna({"kinds": ""}).itertuples():
        x, y = CARBONS[row.alkane], CARBONS[row.alkanol]
        color = _PLACES[row.place][0]
        ax.add_patch(Rectangle((x - 0.5, y - 0.5), 1, 1, fc=color, ec=style.GREY, lw=0.4))
        letters = "".join(v for kind, v in _LETTERS.items() if kind in row.kinds.split())
        ax.text(x, y, f"{letters[:3]}\n{letters[3:]}".strip(), ha="center", va="center", size=8)
    ax.set_xticks([alkane.carbons for alkane in BANK_ALKANES])
    ax.set_yticks([a.carbons for a in BANK_ALKANOLS], [a.name for a in BANK_ALKANOLS])
    ax.set(xlim=(2.5, 20.5), ylim=(12.5, 0.5), xlabel="carbons of the n-alkane")
    ax.set_title(_KEY, fontsize=9)
    ax.tick_params(length=0)
    patches = [Patch(fc=fill, ec=style.GREY, label=label) for fill, label in _PLACES.values()]
    figure.legend(handles=patches, loc="outside lower center", ncols=3, frameon=False, fontsize=9)
    style.save(figure, path)
