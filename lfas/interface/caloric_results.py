"""What the P-H and P-S flashes of a fluid and of a mixture return."""

from dataclasses import dataclass

from lfas.interface.results import Flash, Result, _output
from lfas.interface.types import Codes, Stacked, Texts, Values
from lfas.status import OK


@dataclass(frozen=True, repr=False, eq=False)
class CaloricFlash(Flash):
    """A `Flash` with a place for each of three phases, since heat can leave a binary with three.

    Attributes
    ----------
    state : str or array
        A letter for each phase: "L", "V", "LV", "LL", "LLV" or "LLL".
    """

    state: Texts = _output(dtype="U3", phases=3)


@dataclass(frozen=True, repr=False, eq=False)
class PureCaloricFlash(Result):
    """The state of a pure fluid. A liquid comes first, and an absent phase is NaN.

    Attributes
    ----------
    T : float or array
        Temperature, in K.
    P : float or array
        Pressure, in Pa.
    state : str or array
        "L", "V" or "LV".
    fraction : array
        Each phase's share of the moles.
    molar_volume : array
        Of each phase, in m³/mol.
    """

    T: Values = _output("K")
    P: Values = _output("Pa")
    state: Texts = _output(dtype="U2")
    fraction: Stacked = _output("1", "phase")
    molar_volume: Stacked = _output("m3/mol", "phase")
    code: Codes = OK
