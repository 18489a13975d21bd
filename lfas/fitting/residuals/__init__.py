"""From measured points to residuals: how each kind is calculated and weighted."""
