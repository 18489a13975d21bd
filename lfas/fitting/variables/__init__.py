"""From `vary` to the vector that the optimiser moves, and back to every parameter."""
