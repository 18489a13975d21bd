"""The scores, which are calculated through the public calls and not through the fit."""
