"""The subjects of a fit: its mixtures and its pure fluids."""

from collections.abc import Sequence

import numpy as np

from lfas.fluid import Fluid
from lfas.mixture import Mixture
from lfas.substances import canonical_name

Subject = Mixture | Fluid

_SPAN = 100.0  # K, over which a slope acts
_AS_ZERO = 1e-9  # a start so near zero says nothing of a signed parameter's size


def fluids_of(subject: Subject) -> tuple[Fluid, ...]:
    return subject.fluids if isinstance(subject, Mixture) else (subject,)


def names_of(subject: Subject) -> tuple[str, ...]:
    return tuple(canonical_name(fluid.name) for fluid in fluids_of(subject))


def title_of(subject: Subject) -> str:
    return " + ".join(fluid.name for fluid in fluids_of(subject))


def molar_mass(subject: Subject, x1: np.ndarray) -> np.ndarray:
    """In kg/mol; NaN if a fluid's is unknown."""
    fluids = fluids_of(subject)
    return x1 * fluids[0].molar_mass + (1 - x1) * fluids[-1].molar_mass


def usual_change(subject: Subject, name: str) -> float:
    """A change of a parameter that would matter: about as much as it differs between systems."""
    parameter, value = subject.potential.parameters[name], subject.parameters[name]
    if name.endswith("_slope"):
        return usual_change(subject, name.removesuffix("_slope")) / _SPAN
    if parameter.unit == "1" and not parameter.positive:
        return 0.1
    if not parameter.positive and abs(value) < _AS_ZERO:
        value = parameter.default or 0.0
    return (0.03 if parameter.unit == "1" and parameter.default else 0.1) * abs(value) or np.inf


def has_pure_constants(subject: Subject, names: Sequence[str]) -> bool:
    """Whether any of these parameters acts on a pure fluid."""
    model, parameters = subject.potential.model, subject.potential.parameters
    return any(
        name.removesuffix("_slope") not in model.binary and not parameters[name].in_mixtures_only
        for name in names
    )
