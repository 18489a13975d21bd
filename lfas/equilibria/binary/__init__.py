"""What only two components have: whole diagrams, and the special points and lines in them."""
