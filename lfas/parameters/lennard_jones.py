"""The Lennard-Jones fluids and mixtures of Peters' thesis."""

from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from lfas.parameters.bank import TABLES, PairRecord, Provenance
from lfas.parameters.tabulated import Row, TabulatedBank, scaled
from lfas.reference import read_remarks, read_rows

_SATURATION, _PAIRS = TABLES / "lennard_jones_saturation.csv", TABLES / "lennard_jones_pairs.csv"


class _Fluids(TabulatedBank):
    def constants(self, row: Row) -> dict[str, float]:
        return {"epsilon_k": float(row["eps_k/K"]), "sigma": scaled(row["sigma/angstrom"], -10)}

    def cautions(self, name: str, row: Row) -> dict[str, str]:
        if "T/K" in row:  # fitted to saturation at that temperature
            return {}
        return {
            "equilibrium": (
                f"The lennard-jones constants of {name} were fitted to pVT data, not to "
                "saturation. Their vapour pressures are off by 10 % for the noble gases, and too "
                "high by 20 % to several times for most molecules."
            )
        }


class CompressibilityRouteBank(_Fluids):
    """The second set of MBWR coefficients, with the two fluids that were fitted to it."""

    tables: tuple[Path, ...] = (TABLES / "lennard_jones_compressibility.csv",)

    @property
    def shared(self) -> Mapping[str, float]:
        return {"compressibility_route": 1.0}


class LennardJonesBank(_Fluids):
    """Fluids fitted over a wide range; a pair brings the constants that go with its temperature."""

    tables = (TABLES / "lennard_jones_pvt.csv", _SATURATION)

    @cached_property
    def _pairs(self) -> dict[tuple[str, str], PairRecord]:
        fluids = {(fluid.name, row["T/K"]): fluid for row, fluid in self.records(_SATURATION)}
        source, pairs = read_remarks(_PAIRS, "source"), {}
        for row in read_rows(_PAIRS):
            names, T = (row["first"], row["second"]), float(row["T/K"])
            note = f"{source}; for {T:g} K, with the pure constants of table 9.5"
            pairs[names] = PairRecord(
                {"k12": float(row["k12"]), "l12": float(row["l12"])},
                Provenance("published", note, ("vle",)),
                {name: fluids[name, row["T/K"]] for name in names},
            )
        return pairs

    def pair(self, first: str, second: str) -> PairRecord | None:
        return self._pairs.get((first, second))

    def pairs(self) -> list[tuple[str, str]]:
        return list(self._pairs)
