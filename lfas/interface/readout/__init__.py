"""From the solvers' variables to the quantities and datasets that users get."""
