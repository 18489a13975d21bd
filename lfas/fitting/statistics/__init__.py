"""How far to trust a fit: its errors, its intervals and its warnings."""
