"""Which solids a fluid, a mixture or a blend has, and whether its liquids would freeze."""

from collections.abc import Sequence
from functools import partial
from math import isnan
from typing import Any

import numpy as np

from lfas.equilibria.freezing import liquid_freezes, melt
from lfas.errors import InputError, ParameterWarning, warn
from lfas.interface.handbook import Member, fusion_data
from lfas.kernels.system import System
from lfas.models.solid import MeltingSolid
from lfas.parameters.solids import SOLIDS, Fusion, SolidRecord

_ESTIMATE_MATTERS = 5e6  # Pa; up to here, a wrong volume of fusion costs about a kelvin


class Solids:
    """The components' solids by their index, the one that melts warmest first."""

    def __init__(self, system: System, fluids: Sequence[Member]) -> None:
        self.system, self.names = system, [fluid.name for fluid in fluids]
        self.records: dict[int, SolidRecord] = {}
        self.lacking: dict[int, Fusion] = {}  # what is known of the others
        for index, fluid in enumerate(fluids):
            if record := subliming_solid(system, fluid):
                self.records[index] = record
            elif isnan(sum(fusion := fusion_data(fluid))):
                self.lacking[index] = fusion
            else:
                self.records[index] = self._from_fusion(index, fusion)
        self.records = dict(sorted(self.records.items(), key=lambda item: -item[1].solid.T0))

    def _from_fusion(self, index: int, fusion: Fusion) -> SolidRecord:
        system = self.system
        solid = MeltingSolid(*fusion, partial(melt, system, index), system.gas_constant)
        caution = (
            f"The volume of fusion of {self.names[index]} is an estimate, so the rise of its "
            "freezing point with pressure may be off by half."
        )
        return SolidRecord(solid, system.potential.model.name, _ESTIMATE_MATTERS, caution)

    def missing(self, index: int) -> InputError:
        absent = [key for key, value in self.lacking[index]._asdict().items() if isnan(value)]
        what = " or ".join(absent).replace("_", " ")
        return InputError(
            f"There is no solid for {self.names[index]}: no measured {what} is known. Give its "
            f"Fluid a {' and a '.join(absent)}, in SI units."
        )

    def liquid_freezes(self, T: Any, P: Any, x: Any) -> Any:
        """Also warns where a component without a solid is below its melting point."""
        for index, (melting_point, _) in self.lacking.items():
            if np.any((melting_point > T) & (self.system.fractions(x)[index] > 0)):
                warn(
                    f"{self.names[index]} melts at {melting_point:.4g} K, but without its "
                    "heat_of_fusion no liquid is marked as one from which it would freeze.",
                    ParameterWarning,
                )
        solids = {index: record.solid for index, record in self.records.items()}
        return liquid_freezes(self.system, solids, T, P, x)


def subliming_solid(system: System, fluid: Member) -> SolidRecord | None:
    """The solid that is matched to this model's liquid, unless the user describes another."""
    record = SOLIDS.get(fluid.name)
    if record is None or fluid.own_data.keys() & set(Fusion._fields):
        return None
    return record if record.model == system.potential.model.name else None
