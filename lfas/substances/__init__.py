"""What is known of a substance apart from any model: its names, its mass, its handbook data."""

from lfas.substances.homologues import ALKANES, ALKANOLS, Homologue, canonical_name, homologue

__all__ = ["ALKANES", "ALKANOLS", "Homologue", "canonical_name", "homologue"]
