"""The solids that we have, each with the model whose liquid melts it at the right temperature."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from lfas.errors import InputError
from lfas.models.one_fluid import THESIS_GAS_CONSTANT as R
from lfas.models.solid import Solid


class SolidRecord(NamedTuple):
    solid: Solid
    model: str
    highest_pressure: float  # Pa; above it, `caution` applies
    caution: str


def _eicosane_sublimation(T: Any) -> Any:
    """Eq. 6.34 of Peters' thesis, from H. J. van der Kooi (thesis, Delft, 1981)."""
    series = 16.786 - 7.7095e-2 * T + 2.39223e-4 * T**2 - 3.01357e-7 * T**3 - 2138.05 / T
    heat = 1.684e5 / R * (1 / 309.65 - 1 / T)
    return np.log(0.0092) + series - 2.06509 * np.log(T / 309.65) + heat


SOLIDS = {
    "eicosane": SolidRecord(
        Solid(309.68, 101325.0, 305.0e-6, 5.89e-4, 2.4e-10, _eicosane_sublimation),
        "srk",
        5e6,
        "srk makes liquid eicosane too bulky, so under pressure it freezes too warm: by up to "
        "3.5 K at 4 MPa, and by 4–8 K at 10 MPa.",
    )
}


def find_solid(model: str, names: Sequence[str]) -> tuple[SolidRecord, int] | None:
    """Return the solid that goes with this model, and which of the names it belongs to."""
    for index, name in enumerate(names):
        if name in SOLIDS and SOLIDS[name].model == model:
            return SOLIDS[name], index
    return None


def missing_solid(model: str, names: Sequence[str]) -> InputError:
    known = ", ".join(f"{name} with model={record.model!r}" for name, record in SOLIDS.items())
    return InputError(
        f"{model} has no solid for {' or '.join(names)}. A solid melts at the right temperature "
        f"only beside the liquid that it is matched to, and we have: {known}."
    )
