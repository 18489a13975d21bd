"""Panayiotou's tables of excess volumes."""

from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.reference import REFERENCE_DATA, read_remarks, read_rows
from lfas.reproduce.paper import UNEXPLAINED, Cell, Paper, Quantity, Row, Table

_ATMOSPHERE, _CM3 = 101325.0, 1e-6
_TABLE4 = REFERENCE_DATA / "panayiotou_table4_excess_volumes.csv"
_TABLE5 = REFERENCE_DATA / "panayiotou_table5_chemical_contribution.csv"


def excess_volumes() -> Table:
    rows = []
    for printed in read_rows(_TABLE4):
        names, T = (printed["alkanol"], printed["alkane"]), float(printed["T/K"])
        mixture = Mixture(*names, parameters="published")
        V1, V2 = mixture.infinite_dilution(T, _ATMOSPHERE).volume
        ours = {"V1": V1, "VE": mixture.excess_volume(T, _ATMOSPHERE, 0.5), "V2": V2}
        cells = [
            Cell(
                printed[f"{name}_calculated"],
                value / _CM3,
                printed[f"{name}_measured"],
                UNEXPLAINED,
            )
            for name, value in ours.items()
        ]
        rows.append(Row((*names, printed["T/K"]), cells))
    return Table(
        "Table 4. Excess volumes in cm³/mol: VE at x1 = 0.5, and the partial molar V1 of the "
        "alkanol and V2 of the alkane at infinite dilution",
        ("alkanol", "alkane", "T/K"),
        [
            Quantity("V1", "cm³/mol", 0.15),
            Quantity("VE", "cm³/mol", 0.02),
            Quantity("V2", "cm³/mol", 0.035),
        ],
        rows,
    )


def chemical_contributions() -> Table:
    printed = read_rows(_TABLE5)
    headers = [header for header in printed[0] if header != "alkanol"]
    temperatures = [float(header.removesuffix(" K")) for header in headers]
    rows = []
    for row in printed:
        alkanol = Fluid(row["alkanol"], parameters="published")
        # At infinite dilution every bond of the pure alkanol is broken.
        volumes = -alkanol.V_H * alkanol.association(temperatures, _ATMOSPHERE).bonds_per_molecule
        cells = [Cell(row[key], V / _CM3) for key, V in zip(headers, volumes, strict=True)]
        rows.append(Row([row["alkanol"]], cells))
    return Table(
        "Table 5. The hydrogen bonds' part of the alkanol's V1, in cm³/mol",
        ["alkanol"],
        [Quantity(header, "cm³/mol", 0.015) for header in headers],
        rows,
    )


PAPER = Paper(
    read_remarks(_TABLE4, "source").removesuffix(", table 4"),
    {"table4": excess_volumes, "table5": chemical_contributions},
)
