"""Reading and writing files of measurements.

A table passes from `grids` (cells as text) through `syntax` (what a cell says) to `tables` (points
in SI). `read` chooses the reader for each source, and `write` saves a dataset.
"""
