"""Measurements: one dataset, read from tables, workbooks, ThermoML and netCDF.

Each point is of one kind and holds only that kind's variables, with T, P and x1: a row that gives
both H^E and V^E becomes two points. A pure fluid has component2 = "" and x1 = 1, and only a
ternary has a component3. The kinds are in `schema`.
"""

from lfas.data.dataset import as_dataset, isobaric, mirror, select_system, systems
from lfas.data.io.read import read_data
from lfas.data.io.write import write_data
from lfas.data.volumes import excess_volumes_from_densities

__all__ = [
    "as_dataset",
    "excess_volumes_from_densities",
    "isobaric",
    "mirror",
    "read_data",
    "select_system",
    "systems",
    "write_data",
]
