"""The cubics' constants: ethane and eicosane from Peters' thesis, other fluids from chemicals."""

from functools import cached_property
from pathlib import Path

from lfas.parameters import critical_constants
from lfas.parameters.bank import TABLES, FluidRecord, PairRecord, Provenance
from lfas.parameters.tabulated import Row, TabulatedBank, scaled
from lfas.reference import read_remarks, read_rows

_PAIRS = TABLES / "cubic_pairs.csv"
_PAIR = ("ethane", "eicosane")


class _ThesisBank(TabulatedBank):
    """The pair gets the coldest of its three sets, which is nearest to most of the measurements.

    A line through the three would reproduce none of them, and its slope would stay behind unseen
    when a user gives a k12 of their own.
    """

    def __init__(self, model: str) -> None:
        self._model = model

    @cached_property
    def _pair(self) -> PairRecord:
        used, *others = (row for row in read_rows(_PAIRS) if row["model"] == self._model)
        hints = ("at {T/K} K give k12={k12}, l12={l12}".format_map(row) for row in others)
        note = f"{read_remarks(_PAIRS, 'source')}; fitted at {used['T/K']} K; {'; '.join(hints)}"
        values = {"k12": float(used["k12"]), "l12": float(used["l12"])}
        return PairRecord(values, Provenance("published", note, ("vle",)))

    def pair(self, first: str, second: str) -> PairRecord | None:
        return self._pair if (first, second) == _PAIR else None

    def pairs(self) -> list[tuple[str, str]]:
        return [_PAIR]


class RedlichKwongBank(_ThesisBank):
    tables: tuple[Path, ...] = (TABLES / "cubic_redlich_kwong.csv",)

    def constants(self, row: Row) -> dict[str, float]:
        endings = list(enumerate(("", "_T", "_TT")))
        a = {f"a{ending}": float(row[f"A{k}"]) for k, ending in endings}  # MPa dm⁶ = Pa m⁶
        return a | {f"b{ending}": scaled(row[f"B{k}"], -3) for k, ending in endings}

    def cautions(self, name: str, row: Row) -> dict[str, str]:
        if name != "eicosane":
            return {}
        return {
            "equilibrium": (
                "The rk constants of eicosane were fitted to liquid volumes at "
                f"{row['Tmin/K']}–{row['Tmax/K']} K. Its vapour pressure, its share of a vapour "
                "and its critical point are far off; srk and pr give them better."
            )
        }


class CriticalConstantsBank(_ThesisBank):
    """For the cubics that take Tc, Pc and an acentric factor."""

    tables = (TABLES / "cubic_critical.csv",)

    def constants(self, row: Row) -> dict[str, float]:
        return {
            "Tc": float(row["Tc/K"]),
            "Pc": scaled(row["Pc/MPa"], 6),
            "omega": float(row["omega"]),
        }

    def fluid(self, name: str) -> FluidRecord | None:
        return super().fluid(name) or critical_constants.look_up(name)

    def advice(self, name: str) -> str:
        return critical_constants.doubtful_reading(name)
