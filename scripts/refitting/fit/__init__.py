"""The fit: one sparse least-squares problem for all fluids and pairs."""
