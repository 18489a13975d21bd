"""Flashes at a given pressure and enthalpy or entropy."""
