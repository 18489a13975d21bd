"""The default bank: 41 fluids and every pair of them. `scripts/refit` writes its tables."""

from functools import cached_property

from lfas.models.lfas import MODEL
from lfas.parameters.bank import EXPECTED, TABLES, Bank, FluidRecord, PairRecord, Provenance
from lfas.reference import read_rows
from lfas.substances import homologue
from lfas.substances.solvents import solvent

FLUIDS, SHARED, PAIRS = (TABLES / f"refit2_{part}.csv" for part in ("fluids", "shared", "pairs"))
BINARY = ("zeta12", "xi12", "q12", "surface_ratio", "xi12_slope", "q12_slope")

_REFERENCES = {
    "CoolProp": "fitted to CoolProp's reference equation",
    "handbooks": "fitted to the handbook correlations in chemicals",
}
_ORIGINS = {
    "measured": ("fitted", "to this pair's measurements, near the trends of all the others"),
    "between": ("predicted", "from groups and trends, between measured pairs"),
    "beyond": (
        "predicted",
        "from groups and trends, beyond the measured pairs, so errors may be larger",
    ),
    "rough": (
        "predicted",
        "from groups and similar fluids, with no measured pair near it, so it is rough",
    ),
}


def _reversed(values: dict[str, float]) -> dict[str, float]:
    """The same pair's parameters, with the other component as 1."""
    ratio = values["surface_ratio"]
    turned = {name: ratio * values[name] for name in ("q12", "q12_slope")}
    return values | turned | {"surface_ratio": 1 / ratio}


class Refit2Bank(Bank):
    """Methanol to dodecanol, propane to eicosane and 11 solvents, with every term of the model."""

    @cached_property
    def _shared(self) -> dict[str, float]:
        return {row["name"]: float(row["value"]) for row in read_rows(SHARED)}

    @property
    def shared(self) -> dict[str, float]:
        return self._shared

    @cached_property
    def _fluids(self) -> dict[str, FluidRecord]:
        fluids = {}
        for row in read_rows(FLUIDS):
            member = homologue(row["name"]) or solvent(row["name"])
            assert member is not None
            values = {name: float(row[name]) for name in MODEL.pure}
            source = (
                f"{_REFERENCES[row['reference']]}; from 1 kPa to 0.95 Tc, the mean deviations are "
                f"{row['P_sat/%']} % in vapour pressure and {row['V_sat/%']} % in liquid volume"
            )
            fluids[member.name] = FluidRecord(member.name, values, member.molar_mass, source)
        return fluids

    @cached_property
    def _rows(self) -> dict[tuple[str, str], dict[str, str]]:
        return {(row["first"], row["second"]): row for row in read_rows(PAIRS)}

    def names(self) -> list[str]:
        return list(self._fluids)

    def fluid(self, name: str) -> FluidRecord | None:
        return self._fluids.get(member.name if (member := solvent(name)) else name)

    def pair(self, first: str, second: str) -> PairRecord | None:
        """Return the pair with `first` as component 1, in whichever order the table has it."""
        turned = (second, first) in self._rows
        if (row := self._rows.get((second, first) if turned else (first, second))) is None:
            return None
        values = {name: float(row[name]) for name in BINARY}
        deviations = {name: float(row[name]) for name in EXPECTED if row[name]}
        if turned:
            other = str.maketrans("12", "21")
            values = _reversed(values)
            deviations = {
                n.translate(other) if "gamma" in n else n: v for n, v in deviations.items()
            }
        span = (float(row["T_min"]), float(row["T_max"])) if row["kinds"] else None
        kinds = tuple(row["kinds"].split())
        return PairRecord(values, Provenance(*_ORIGINS[row["place"]], kinds, span, deviations))

    def pairs(self) -> list[tuple[str, str]]:
        return list(self._rows)
