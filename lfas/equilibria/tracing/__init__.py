"""Following a curve of equilibria of two components, step by step."""
