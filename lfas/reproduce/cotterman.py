"""The reduced moments of the perturbed-hard-chain paper, and its deviations from measurements.

The paper prints no calculated property, so these are all that there is to compare.
"""

from collections.abc import Callable, Mapping
from types import SimpleNamespace

import numpy as np

from lfas.fluid import Fluid
from lfas.interface.types import Values
from lfas.models.phc import reduced_moments
from lfas.parameters.tabulated import cas_numbers
from lfas.reference import REFERENCE_DATA, read_remarks, read_rows
from lfas.reproduce.paper import Cell, Column, Paper, Row, Table
from lfas.substances import handbooks

_TABLE4 = REFERENCE_DATA / "cotterman1986_table4_moments.csv"
_TABLE_VI2 = REFERENCE_DATA / "cotterman1986_tableVI2_deviations.csv"
_PRESSURE, _DENSITY = Column("Psat", "points", 0.5), Column("rho", "points", 0.3)

_HANDBOOKS_DIFFER = (
    "The handbooks differ: against the other one, our deviation agrees with the paper's."
)
_UNKNOWN_DATA = "The paper does not list its data, so we cannot tell if they or the model differ."


def moments() -> Table:
    rows = []
    for printed in read_rows(_TABLE4):
        ours = reduced_moments(SimpleNamespace(**Fluid(printed["name"], "phc").parameters))
        texts = printed["mu_reduced"], printed["Q_reduced"]
        cells = [
            Cell(text if float(text) else "", float(value) or np.nan)
            for text, value in zip(texts, ours, strict=True)
        ]
        rows.append(Row((printed["name"], printed["mu/D"], printed["Q/B"]), cells))
    return Table(
        "Table 4. Reduced dipole and quadrupole moments",
        ("fluid", "mu/debye", "Q/buckingham"),
        [Column("dipole", tolerance=0.001), Column("quadrupole", tolerance=0.001)],
        rows,
    )


def _deviation(
    printed: Mapping[str, str],
    quantity: Column,
    calculate: Callable[[np.ndarray], Values],
    references: Mapping[str, handbooks.Correlation],
) -> Cell:
    """Against the first handbook that has the fluid. The second only helps to explain."""
    low, high = (float(printed[f"{quantity.name}_T_{end}/K"]) for end in ("min", "max"))
    cells = []
    for reference in references.values():
        T = np.linspace(max(low, reference.T_min), min(high, reference.T_max), 20)
        deviation = 100 * np.abs(calculate(T) / reference(T) - 1).mean()
        cells.append(Cell(printed[f"{quantity.name}_AAD/%"], float(deviation)))
    other_agrees = any(not quantity.differs(cell) for cell in cells[1:])
    return cells[0]._replace(why=_HANDBOOKS_DIFFER if other_agrees else _UNKNOWN_DATA)


def _deviations_of(printed: Mapping[str, str], cas: str) -> Row | None:
    pressures, densities = handbooks.vapor_pressures(cas), handbooks.liquid_densities(cas)
    if not (pressures and densities):
        return None
    boiling = Fluid(printed["name"], "phc").saturation
    cells = [
        _deviation(printed, _PRESSURE, lambda T: boiling(T).P, pressures),
        _deviation(printed, _DENSITY, lambda T: 1 / boiling(T).liquid_volume, densities),
    ]
    used = dict.fromkeys(next(iter(references)) for references in (pressures, densities))
    return Row((printed["name"], ", ".join(used)), cells)


def deviations() -> Table:
    cas, printed = cas_numbers("phc_fluids.csv"), read_rows(_TABLE_VI2)
    rows = [row for fluid in printed if (row := _deviations_of(fluid, cas[fluid["name"]]))]
    return Table(
        "Table VI-2. Mean absolute deviations of vapour pressure and liquid density, in %",
        ("fluid", "handbook"),
        [_PRESSURE, _DENSITY],
        rows,
        [
            "The paper's deviations are from its own data. Ours are from a handbook, at 20 even "
            f"temperatures over the paper's range. {handbooks.CITATION} Neither has the other "
            f"{len(printed) - len(rows)} fluids.",
            "Table 1, of one-phase densities, cannot be reproduced: its states are not given.",
        ],
    )


PAPER = Paper(
    read_remarks(_TABLE4, "source").removesuffix(", table 4"),
    {"table4": moments, "tableVI2": deviations},
)
