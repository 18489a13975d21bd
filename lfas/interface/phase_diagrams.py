"""A mixture's phase diagrams, as datasets."""

from lfas.interface.base import Substance


class PhaseDiagrams(Substance):
    """Diagrams show stable states only."""
