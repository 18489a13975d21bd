"""Costas and Sanctuary's liquids."""

from lfas.models.contract import GAS_CONSTANT
from lfas.parameters.bank import TABLES
from lfas.parameters.tabulated import Row, TabulatedBank, scaled

KILOCALORIE = 4184.0  # J


class CostasSanctuaryBank(TabulatedBank):
    tables = (TABLES / "costas_sanctuary.csv",)

    def constants(self, row: Row) -> dict[str, float]:
        return {
            "T_star": float(row["eps_star/(kcal/mol)"]) * KILOCALORIE / GAS_CONSTANT,
            "v_star": scaled(row["v_star/(cm3/mol)"], -6),
            "r": float(row["r"]),
        }

    def cautions(self, name: str, row: Row) -> dict[str, str]:
        cautions = {
            "equilibrium": (
                f"The published costas-sanctuary parameters of {name} were fitted to liquid "
                "densities alone. Their vapour pressures are too high, mostly several times over, "
                "so refit them before you trust a phase equilibrium."
            )
        }
        if name == "dimethyl disulfide":
            cautions["always"] = (
                "The published v_star of dimethyl disulfide (2,3-dithiabutane) looks misprinted: "
                "the liquid comes out 4.5 % too dense."
            )
        return cautions

    def advice(self, name: str) -> str:
        if name == "eicosane":
            return "Its printed constants make the liquid a third too light, so they are left out."
        return ""
