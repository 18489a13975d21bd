"""A bank whose substances are the rows of a table."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from lfas.parameters.bank import TABLES, Bank, FluidRecord
from lfas.reference import read_remarks, read_rows
from lfas.substances import canonical_name

Row = Mapping[str, str]


def scaled(text: str, power: int) -> float:
    """A table's entry times a power of ten, without a rounding error in its last digit."""
    return float(Decimal(text).scaleb(power))


def cas_numbers(table: str) -> dict[str, str]:
    """The CAS numbers of the fluids in one of our parameter tables, by name."""
    return {row["name"]: row["CAS"] for row in read_rows(TABLES / table)}


class TabulatedBank(Bank):
    """Each row has a name, a CAS number and a molar mass. Of two rows, the first counts."""

    tables: tuple[Path, ...]

    @abstractmethod
    def constants(self, row: Row) -> dict[str, float]:
        """The model's parameters from a row."""

    def cautions(self, name: str, row: Row) -> dict[str, str]:
        return {}

    def records(self, table: Path) -> Iterator[tuple[Row, FluidRecord]]:
        source = read_remarks(table, "source")
        for row in read_rows(table):
            name, mass = canonical_name(row["name"]), scaled(row["M/(g/mol)"], -3)
            yield (
                row,
                FluidRecord(name, self.constants(row), mass, source, self.cautions(name, row)),
            )

    @cached_property
    def _fluids(self) -> dict[str, FluidRecord]:
        fluids: dict[str, FluidRecord] = {}
        for table in self.tables:
            for row, record in self.records(table):
                for key in filter(None, (record.name, row["CAS"])):
                    fluids.setdefault(key, record)
        return fluids

    def names(self) -> list[str]:
        return list(dict.fromkeys(record.name for record in self._fluids.values()))

    def fluid(self, name: str) -> FluidRecord | None:
        return self._fluids.get(name)
