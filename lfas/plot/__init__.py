"""Matplotlib figures from datasets. None touches pyplot or Matplotlib's global settings."""

from lfas.plot.style import save

__all__ = ["save"]
