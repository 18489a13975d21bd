"""Diagrams of three components, on the triangle of their compositions."""
