"""The perturbed-hard-chain fluids: fitted ones, members of homologous series, and polymers."""

import math
from functools import cached_property

from lfas.models.contract import GAS_CONSTANT
from lfas.parameters.bank import TABLES, FluidRecord
from lfas.parameters.tabulated import Row, TabulatedBank, scaled
from lfas.reference import read_remarks, read_rows
from lfas.substances.homologues import ALKANES, formula_mass

_SERIES, _POLYMERS = TABLES / "phc_series.csv", TABLES / "phc_polymers.csv"


def _chain_stems() -> list[str]:
    """The stems for 1 to 44 carbon atoms, as in "meth" and "tetratetracont"."""
    units = ["", "hen", "do", "tri", "tetra", "penta", "hexa", "hepta", "octa", "nona"]
    longer = [unit + tens for tens in ("cos", "triacont", "tetracont") for unit in units]
    return [*(alkane.name.removesuffix("ane") for alkane in ALKANES), "heneicos", *longer[2:25]]


def _named_members() -> dict[str, tuple[str, float]]:
    """The series and the molar mass of each straight-chain compound."""
    members = {}
    for n, stem in enumerate(_chain_stems(), start=1):
        for name, series, carbons, hydrogens in (
            (f"{stem}ane", "n-alkane", n, 2 * n + 2),
            (f"{stem}ylcyclohexane", "n-alkylcyclohexane", n + 6, 2 * n + 12),
            (f"{stem}ylbenzene", "alkylbenzene", n + 6, 2 * n + 6),
        ):
            members[name] = series, formula_mass(carbons, hydrogens)
    return members


def _of_series(name: str, row: Row, molar_mass: float) -> FluidRecord:
    a1, a2, b1, b2, c1, c2, c3 = map(float, list(row.values())[3:])
    M, series = 1e3 * molar_mass, row["class"]
    low, high = float(row["M_min/(g/mol)"]), float(row["M_max/(g/mol)"])
    T_star, energy = c1 - c2 * math.exp(-c3 * math.sqrt(M)), b1 + b2 * M
    if series == "n-alkylcyclohexane" and M < 90:
        energy += 243.90 / (M - 78)
    cautions = {}
    if series == "fused-ring aromatic":
        cautions["equilibrium"] = (
            "The phc correlation for fused-ring aromatics holds for bare rings. It misses the "
            "boiling points of alkylnaphthalenes and tetralin by 9–29 K."
        )
    if high + 1 < M:
        cautions["always"] = (
            f"The phc correlation for the {series} series was fitted from {low:g} to {high:g} "
            f"g/mol. It is extrapolated to {M:g} g/mol; molar_mass is in kg/mol."
        )
    values = {"T_star": T_star, "v_star": 1e-6 * (a1 + a2 * M), "c": energy / T_star}
    return FluidRecord(name, values, molar_mass, read_remarks(_SERIES, "source"), cautions)


def _polymer(row: Row, molar_mass: float) -> FluidRecord:
    T_star = float(row["T_star/K"])
    v_star = scaled(row["v_star_specific/(cm3/g)"], -3) * molar_mass
    c = scaled(row["P_star/bar"], 5) * v_star / (GAS_CONSTANT * T_star)
    values = {"T_star": T_star, "v_star": v_star, "c": c}
    cautions = {"equilibrium": f"The phc parameters of {row['name']} describe its melt alone."}
    return FluidRecord(row["name"], values, molar_mass, read_remarks(_POLYMERS, "source"), cautions)


class PhcBank(TabulatedBank):
    """A fitted fluid comes before its series' correlation."""

    tables = (TABLES / "phc_fluids.csv",)

    @cached_property
    def _series(self) -> dict[str, Row]:
        return {row["class"]: row for row in read_rows(_SERIES)}

    @cached_property
    def _polymers(self) -> dict[str, Row]:
        return {row["name"]: row for row in read_rows(_POLYMERS)}

    def constants(self, row: Row) -> dict[str, float]:
        columns = {"T_star": "T_star/K", "c": "c", "mu": "mu/D", "Q": "Q/B"}
        values = {name: float(row[column]) for name, column in columns.items()}
        return values | {"v_star": scaled(row["v_star/(cm3/mol)"], -6)}

    def cautions(self, name: str, row: Row) -> dict[str, str]:
        if name != "hydrogen":
            return {}
        return {"equilibrium": "The phc parameters of hydrogen hold only for the gas above 100 K."}

    def names(self) -> list[str]:
        return [*super().names(), *self._polymers]

    def fluid(self, name: str) -> FluidRecord | None:
        if fitted := super().fluid(name):
            return fitted
        if polymer := self._polymers.get(name):
            return _polymer(polymer, scaled(polymer["M/(g/mol)"], -3))
        if member := _named_members().get(name):
            return _of_series(name, self._series[member[0]], member[1])
        return None

    def fluid_of_mass(self, name: str, molar_mass: float) -> FluidRecord | None:
        if polymer := self._polymers.get(name):
            return _polymer(polymer, molar_mass)
        series = self._series.get(name)
        if series and molar_mass >= scaled(series["M_min/(g/mol)"], -3):
            return _of_series(name, series, molar_mass)
        return self.fluid(name)

    def advice(self, name: str) -> str:
        if series := self._series.get(name):
            lightest = scaled(series["M_min/(g/mol)"], -3)
            return f"That is a series: pick its member with a molar_mass from {lightest} kg/mol up."
        return ""
