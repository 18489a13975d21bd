"""Rebuilding the refit bank from measurements; `scripts/refit` runs it."""
