"""Figures on the triangle of three components."""
