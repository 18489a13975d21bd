"""What a bank of parameters offers."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from lfas.errors import InputError
from lfas.models.contract import Parameter

TABLES = Path(__file__).parent / "tables"
# The quantities of which a pair's provenance may give the deviation to expect.
EXPECTED = ("P/%", "y1", "HE/(J/mol)", "VE/(cm3/mol)", "ln gamma1_inf", "ln gamma2_inf")
PARAMETER_HEADERS = ("parameter", "value", "unit", "meaning")


def parameter_row(name: str, value: float, parameter: Parameter) -> tuple[str, float, str, str]:
    """One row under PARAMETER_HEADERS."""
    return name, value, "" if parameter.unit == "1" else parameter.unit, parameter.meaning


def temperatures(span: tuple[float, float]) -> str:
    """A range to the kelvin, or one number if its ends round alike."""
    return "–".join(dict.fromkeys(f"{T:.0f}" for T in span))


@dataclass(frozen=True)
class FluidRecord:
    """A substance's constants in SI units, under its model's parameter names."""

    name: str
    values: Mapping[str, float]
    molar_mass: float  # kg/mol; NaN if unknown
    source: str
    # Warnings, by the use that sets them off: "always" or "equilibrium".
    cautions: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Provenance:
    """Where a pair's binary parameters come from, and how far to trust them."""

    origin: str  # "published", "fitted", "predicted", "neutral" or "user"
    source: str
    kinds: tuple[str, ...] = ()  # of the data that they were fitted to
    T_range: tuple[float, float] | None = None  # K
    deviations: Mapping[str, float] = field(default_factory=dict)  # to expect, by "name/unit"
    # The substances that `deviations` counts as 1 and 2, which need not be the user's order.
    _counted: tuple[str, ...] = field(default=(), compare=False, repr=False)

    def __str__(self) -> str:
        parts = [f"{self.origin}: {self.source}"]
        if self.kinds:
            parts.append(f"data: {', '.join(self.kinds)}")
        if self.T_range:
            parts.append(f"{temperatures(self.T_range)} K")
        if self.deviations:
            solutes = enumerate(self._counted, start=1)
            labels = {f"ln gamma{n}_inf": f"ln gamma_inf({name})" for n, name in solutes}
            expected = (
                f"{labels.get(name, name)} {float(f'{v:.2g}'):g}"
                for name, v in self.deviations.items()
            )
            parts.append(f"expect {', '.join(expected)}")
        return "; ".join(parts)

    def counting(self, first: str, second: str) -> "Provenance":
        """The same, whose text names these two where `deviations` has a 1 and a 2."""
        return replace(self, _counted=(first, second)) if self.deviations else self

    def reversed(self) -> "Provenance":
        """The same, with the other component counted first."""
        other = str.maketrans("12", "21")
        turned = {n.translate(other) if "gamma" in n else n: v for n, v in self.deviations.items()}
        return replace(self, deviations=turned, _counted=self._counted[::-1])

    def as_table(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if value and key != "_counted"}

    @classmethod
    def from_table(cls, table: Mapping[str, Any] | None) -> "Provenance":
        if not table:
            return OWN
        try:
            span = table.get("T_range")
            return cls(
                str(table["origin"]),
                str(table.get("source", "")),
                tuple(map(str, table.get("kinds", ()))),
                (float(span[0]), float(span[1])) if span else None,
                {name: float(value) for name, value in table.get("deviations", {}).items()},
            )
        except (LookupError, TypeError, ValueError, AttributeError):
            raise InputError(
                "Its table 'provenance' is damaged; correct it or remove it."
            ) from None


OWN = Provenance("user", "given by the user")


@dataclass(frozen=True)
class PairRecord:
    """A pair's binary parameters. Those left out take their neutral values."""

    values: Mapping[str, float]
    provenance: Provenance
    # By name, pure constants that go with these parameters in place of the bank's usual ones.
    fluids: Mapping[str, FluidRecord] = field(default_factory=dict)


class Bank(ABC):
    """One consistent set of parameters for one model. Names arrive in canonical form."""

    @property
    def shared(self) -> Mapping[str, float]:
        """The model's shared parameters, where they differ from its defaults."""
        return {}

    @abstractmethod
    def names(self) -> list[str]:
        """The substances to list and to suggest."""

    @abstractmethod
    def fluid(self, name: str) -> FluidRecord | None:
        """Return the substance, or None if the bank lacks it."""

    def fluid_of_mass(self, name: str, molar_mass: float) -> FluidRecord | None:
        """The same where the user gives the molar mass, on which a polymer's constants depend."""
        return self.fluid(name)

    def advice(self, name: str) -> str:
        """A sentence on why the bank lacks a substance, or on how else to ask for it."""
        return ""

    def pair(self, first: str, second: str) -> PairRecord | None:
        """Return the pair, asked for in its conventional order, or None if the bank lacks it."""
        return None

    def pairs(self) -> list[tuple[str, str]]:
        """The pairs that the bank has parameters for."""
        return []
