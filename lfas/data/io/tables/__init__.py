"""Finding the tables in a grid, and turning their rows into points."""
