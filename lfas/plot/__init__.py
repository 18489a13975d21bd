"""Matplotlib figures from datasets. None touches pyplot or Matplotlib's global settings."""

from lfas.plot.diagrams import lle_diagram, pxy, txy, yx
from lfas.plot.envelopes import critical_line, isopleth
from lfas.plot.heat import heating_curve
from lfas.plot.measurements import measurements
from lfas.plot.projection import pt_projection
from lfas.plot.solids import sle_diagram
from lfas.plot.states import flash
from lfas.plot.style import save
from lfas.plot.triangles.diagrams import ternary

__all__ = [
    "critical_line",
    "flash",
    "heating_curve",
    "isopleth",
    "lle_diagram",
    "measurements",
    "pt_projection",
    "pxy",
    "save",
    "sle_diagram",
    "ternary",
    "txy",
    "yx",
]
