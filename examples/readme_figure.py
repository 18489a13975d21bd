"""Draw docs/diagrams.svg, the README's picture."""

from pathlib import Path

import lfas
from lfas import plot
from lfas.plot.style import new_figure

figure, (left, right) = new_figure(2)
ethanol, methanol = lfas.Mixture("ethanol", "heptane"), lfas.Mixture("methanol", "hexane")
plot.pxy(*(ethanol.pxy(T) for T in (313.15, 333.15)), ax=left)
plot.txy(methanol.txy(101325, T_min=280), ax=right)
plot.save(figure, Path(__file__).parents[1] / "docs" / "diagrams.svg")
