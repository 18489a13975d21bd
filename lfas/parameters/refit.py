"""The default bank of release 0.1. Its tables are frozen."""

from functools import cached_property

from lfas.parameters.bank import EXPECTED, TABLES, Bank, FluidRecord, PairRecord, Provenance
from lfas.reference import column, read_remarks, read_rows
from lfas.substances import homologue

FLUIDS, BOND, PAIRS = (TABLES / f"refit_{part}.csv" for part in ("fluids", "bond", "pairs"))
PURE = ("T_star", "v_star", "r", "second_order")
BINARY = ("zeta12", "xi12", "q12", "surface_ratio", "xi12_slope", "q12_slope")

_ORIGINS = {
    "measured": ("fitted", "to this pair's measurements and the whole family's"),
    "between": ("predicted", "from the family's trends, between measured pairs"),
    "beyond": (
        "predicted",
        "from the family's trends, beyond the measured pairs, so errors may be larger",
    ),
}


class RefitBank(Bank):
    """Methanol to dodecanol with propane to eicosane, in the corrected ideal-gas form."""

    @cached_property
    def _bond(self) -> dict[str, float]:
        return {row["name"]: float(row["value"]) for row in read_rows(BOND)}

    @property
    def shared(self) -> dict[str, float]:
        return self._bond | {"ideal_gas_limit": 1.0}

    @cached_property
    def _fluids(self) -> dict[str, FluidRecord]:
        rows, fluids = read_rows(FLUIDS), {}
        pressure, volume = column(rows, "P_sat/%").max(), column(rows, "V_sat/%").max()
        source = (
            f"{read_remarks(FLUIDS, 'source')}; from 1 kPa to 0.9 Tc, no fluid's mean deviations "
            f"exceed {pressure} % and {volume} %"
        )
        for row in rows:
            member = homologue(row["name"])
            assert member is not None
            values = {name: float(row[name]) for name in PURE}
            values["associates"] = float(member.family == "alkanol")
            fluids[member.name] = FluidRecord(member.name, values, member.molar_mass, source)
        return fluids

    @cached_property
    def _rows(self) -> dict[tuple[str, str], dict[str, str]]:
        return {(row["alkanol"], row["alkane"]): row for row in read_rows(PAIRS)}

    def names(self) -> list[str]:
        return list(self._fluids)

    def fluid(self, name: str) -> FluidRecord | None:
        return self._fluids.get(name)

    def pair(self, first: str, second: str) -> PairRecord | None:
        if (row := self._rows.get((first, second))) is None:
            return None
        provenance = Provenance(
            *_ORIGINS[row["place"]],
            tuple(row["kinds"].split()),
            (float(row["T_min"]), float(row["T_max"])) if row["kinds"] else None,
            {name: float(row[name]) for name in EXPECTED if row[name]},
        )
        return PairRecord({name: float(row[name]) for name in BINARY}, provenance)

    def pairs(self) -> list[tuple[str, str]]:
        return list(self._rows)
