"""From a model's function, and from the solvers' Python source, to machine code."""
