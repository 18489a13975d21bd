"""Costas and Sanctuary's aromatic liquids, and their compressibilities of decane."""

from lfas.errors import ParameterWarning, quietly
from lfas.fluid import Fluid
from lfas.models.contract import GAS_CONSTANT
from lfas.parameters.tabulated import cas_numbers
from lfas.reference import REFERENCE_DATA, read_remarks, read_rows
from lfas.reproduce.paper import Cell, Column, Paper, Row, Table
from lfas.substances import handbooks

_ATMOSPHERE, _CALORIE, _ZERO_CELSIUS, _ROOM = 101325.0, 4.184, 273.15, 298.15
_TABLE2 = REFERENCE_DATA / "costas1984_table2_aromatics.csv"
_TABLE3 = REFERENCE_DATA / "costas1984_table3_decane_compressibility.csv"

_FOREIGN_ENERGY = (
    "The paper's eq. 12 uses the energy of Sanchez–Lacombe, which does not belong to its model. "
    "This is the model's own heat of vaporization, as Fluid.saturation gives it."
)
_LOW_COHESION = "All six come out 0.26–0.41 % low, although we use eq. 12 here. We do not know why."


def _heat_by_equation_12(fluid: Fluid, T: float, P: float) -> float:
    """In J/mol, from the model's liquid and vapour at a measured boiling point."""
    phases = "liquid", "vapor"
    x_L, x_G = (fluid.reduced_density(T, P, phase) for phase in phases)
    V_L, V_G = (fluid.molar_volume(T, P, phase) for phase in phases)
    return fluid.r * GAS_CONSTANT * fluid.T_star * (x_L - x_G) + P * (V_G - V_L)


@quietly(ParameterWarning)  # the table gives the reason beside the cell
def aromatics() -> Table:
    rows, cas = [], cas_numbers("costas_sanctuary.csv")
    for printed in read_rows(_TABLE2):
        name, boiling = printed["name"], float(printed["Tb/degC"]) + _ZERO_CELSIUS
        fluid = Fluid(name, "costas-sanctuary", molar_mass=float(printed["M/(g/mol)"]) / 1e3)
        density = fluid.mass_density(_ROOM, _ATMOSPHERE, "liquid") / 1e3
        heat = _heat_by_equation_12(fluid, boiling, _ATMOSPHERE) / (1e3 * _CALORIE)
        own_heat = fluid.saturation(boiling).enthalpy_of_vaporization / (1e3 * _CALORIE)
        P = float(handbooks.vapor_pressures(cas[name])[handbooks.PERRY](_ROOM))
        cohesion = _heat_by_equation_12(fluid, _ROOM, P) / fluid.molar_volume(_ROOM, P, "liquid")
        cells = [
            Cell(printed["rho_calc/(g/cm3)"], density, printed["rho_exp/(g/cm3)"]),
            Cell(printed["dHvap_calc/(kcal/mol)"], heat, printed["dHvap_exp/(kcal/mol)"]),
            Cell(printed["dHvap_calc/(kcal/mol)"], own_heat, why=_FOREIGN_ENERGY),
            Cell(
                printed["ced_calc/(cal/cm3)"],
                cohesion / (1e6 * _CALORIE),
                printed["ced_exp/(cal/cm3)"],
                _LOW_COHESION,
            ),
        ]
        rows.append(Row([name], cells))
    return Table(
        "Table 2. Density at 25 °C in g/cm³, heat of vaporization at the measured boiling point in "
        "kcal/mol, and cohesive energy density at 25 °C in cal/cm³",
        ["liquid"],
        [
            Column("density", "g/cm³", 0.00005),
            Column("ΔH eq. 12", "kcal/mol", 0.01),
            Column("ΔH", "kcal/mol", 0.01),
            Column("cohesion", "cal/cm³", relative=0.001),
        ],
        rows,
        ["The cohesion is ΔH of eq. 12 over the liquid's volume, at Perry's vapour pressure."],
    )


def compressibilities() -> Table:
    decane, rows = Fluid("decane", "costas-sanctuary"), []
    for printed in read_rows(_TABLE3):
        ours = decane.compressibility(_ROOM, float(printed["P/atm"]) * _ATMOSPHERE) * _ATMOSPHERE
        cell = Cell(printed["beta_calc/(1e-4/atm)"], 1e4 * ours, printed["beta_exp/(1e-4/atm)"])
        rows.append(Row([printed["P/atm"]], [cell]))
    return Table(
        "Table 3. Compressibility of decane at 25 °C, in 10⁻⁴/atm",
        ["P/atm"],
        [Column("compressibility", "× 10⁻⁴/atm", 0.005)],
        rows,
    )


PAPER = Paper(
    read_remarks(_TABLE2, "source").removesuffix(", table 2"),
    {"table2": aromatics, "table3": compressibilities},
)
