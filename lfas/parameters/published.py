"""The lattice fluids' constants as their papers print them."""

from functools import cached_property
from pathlib import Path

from lfas.parameters.bank import TABLES, Bank, FluidRecord, PairRecord, Provenance
from lfas.reference import read_remarks, read_rows
from lfas.substances import homologue

ALKANOLS = TABLES / "panayiotou_table3_alkanols.csv"
ALKANES = TABLES / "sanchez_lacombe_alkanes.csv"
_BINARIES = TABLES / "panayiotou_table1_binaries.csv"
_COLUMNS = {"zeta12": "zeta12", "xi12": "xi12", "q12": "q12", "surface_ratio": "s2_over_s1"}


class SanchezLacombeBank(Bank):
    """The alkanes alone: the alkanols' constants hold only together with their hydrogen bonds."""

    tables: tuple[Path, ...] = (ALKANES,)

    @cached_property
    def _fluids(self) -> dict[str, FluidRecord]:
        fluids = {}
        for table in self.tables:
            source = read_remarks(table, "source")
            for row in read_rows(table):
                member = homologue(row["name"])
                assert member is not None
                values = {
                    "T_star": float(row["T_star/K"]),
                    "v_star": float(row["v_star/(cm3/mol)"] + "e-6"),
                    "r": float(row["r"]),
                }
                if member.family == "alkanol":
                    values["associates"] = 1.0
                fluids[member.name] = FluidRecord(member.name, values, member.molar_mass, source)
        return fluids

    def names(self) -> list[str]:
        return list(self._fluids)

    def fluid(self, name: str) -> FluidRecord | None:
        return self._fluids.get(name)


class PublishedBank(SanchezLacombeBank):
    """Panayiotou's alkanols and binaries, with the ideal-gas form that he prints."""

    tables = (ALKANOLS, ALKANES)

    @cached_property
    def _pairs(self) -> dict[tuple[str, str], PairRecord]:
        source, pairs = read_remarks(_BINARIES, "source"), {}
        for row in read_rows(_BINARIES):
            values = {name: float(row[column]) for name, column in _COLUMNS.items() if row[column]}
            kinds = ("he", "ve", "vle") if "q12" in values else ("he", "ve")
            pairs[row["alkanol"], row["alkane"]] = PairRecord(
                values, Provenance("published", source, kinds)
            )
        return pairs

    def pair(self, first: str, second: str) -> PairRecord | None:
        return self._pairs.get((first, second))

    def pairs(self) -> list[tuple[str, str]]:
        return list(self._pairs)
