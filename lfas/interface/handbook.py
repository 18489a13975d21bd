"""What no fluid model knows of a substance: the user's own values, or else the handbooks'."""

from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np

from lfas.errors import InputError
from lfas.interface.arguments import parameter_values
from lfas.models.contract import Parameter
from lfas.parameters.solids import Fusion, fusion_of
from lfas.substances.heat_capacities import HeatCapacity, polynomial, tabulated_heat_capacity
from lfas.substances.lookup import cas_number

_FUSION = {
    "melting_point": Parameter("melting point", "K", positive=True),
    "heat_of_fusion": Parameter("heat of fusion", "J/mol", positive=True),
}
_LEAST_HEAT_CAPACITY = 20.7  # J/(mol K), a monatomic gas's
_LEAST_ENTROPY_OF_FUSION = 0.5  # J/(mol K); even a plastic crystal has several times as much


class Member(Protocol):
    """A Fluid."""

    @property
    def name(self) -> str: ...

    @property
    def own_data(self) -> Mapping[str, Any]: ...

    def known_molar_mass(self) -> float: ...


def checked_data(heat_capacity: Any, melting_point: Any, heat_of_fusion: Any) -> dict[str, Any]:
    """Return those that are not None, under the names of a Fluid's arguments."""
    given = zip(_FUSION, (melting_point, heat_of_fusion), strict=True)
    data: dict[str, Any] = parameter_values({k: v for k, v in given if v is not None}, _FUSION)
    heat = data.get("heat_of_fusion", np.inf)
    if heat < _LEAST_ENTROPY_OF_FUSION * data.get("melting_point", 300.0):
        raise InputError(f"heat_of_fusion is in J/mol. For {heat:g} kJ/mol, write {heat:g}e3.")
    if heat_capacity is not None:
        data["ideal_heat_capacity"] = _checked_coefficients(heat_capacity)
    return data


def _checked_coefficients(given: Any) -> tuple[float, ...]:
    try:
        powers = np.atleast_1d(given.m_as("J/(mol K)") if hasattr(given, "m_as") else given)
    except (TypeError, ValueError):
        powers = np.array([None])
    are_numbers = powers.dtype.kind in "iuf" and np.isfinite(powers).all()
    if not are_numbers or powers.ndim > 1 or not 1 <= powers.size <= 5:
        raise InputError(
            "ideal_heat_capacity must be a number in J/(mol K), or up to five coefficients of "
            f"T⁰, T¹, …; not {given!r:.60}."
        )
    if (at_room := np.polyval(powers[::-1], 298.15)) < _LEAST_HEAT_CAPACITY:
        raise InputError(
            f"ideal_heat_capacity gives {at_room:.4g} at 298.15 K, but no gas has less than 5R/2. "
            "It is in J/(mol K), and the constant term comes first."
        )
    return tuple(map(float, powers))


def heat_capacity_of(fluid: Member) -> HeatCapacity:
    if own := fluid.own_data.get("ideal_heat_capacity"):
        return polynomial(own)
    cas = cas_number(fluid.name)
    if found := cas and tabulated_heat_capacity(cas):
        return found
    raise InputError(
        f"No ideal-gas heat capacity is known for {fluid.name!r}. Give its Fluid one in J/(mol K): "
        "ideal_heat_capacity=[a, b, c] stands for a + bT + cT²."
    )


def fusion_data(fluid: Member) -> Fusion:
    own = {key: fluid.own_data[key] for key in _FUSION if key in fluid.own_data}
    return Fusion(**own) if len(own) == len(_FUSION) else fusion_of(fluid.name)._replace(**own)
