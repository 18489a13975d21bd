"""Numerical tools that the solvers share. None knows any thermodynamics."""
