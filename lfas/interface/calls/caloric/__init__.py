"""The calls of a heat balance, for a fluid, a mixture and a blend."""
