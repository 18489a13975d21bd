"""Sentences for a user whose values do not go with the bank that supplies the rest."""

from collections.abc import Mapping, Sequence
from typing import Any

from lfas.models import MODELS
from lfas.models.contract import Parameter
from lfas.parameters.registry import BANKS, find_fluid, shared_values

# How near a value must lie to another bank's, as a share of the distance between the two banks.
# A lone value must be nearer than each of several, since a scan passes any value by chance.
_LONE_SHARE, _JOINT_SHARE = 0.02, 0.2
_USUAL_DISTANCE = 0.05  # relative; for a fluid that only the other bank has
# The SI units that papers seldom use, and what they print instead.
_PRINTED_UNITS = {"J/mol": {"kJ/mol": 1e3}, "Pa": {"kPa": 1e3, "bar": 1e5, "MPa": 1e6}}


def unnamed_bank(given: Mapping[str, float], bank: str) -> str:
    """Say which bank a call that names none has got."""
    return (
        f"A value means something only with its bank, and this call sets {', '.join(given)} but "
        f"names none. It takes the rest from {bank}; say parameters={bank!r} if you mean that."
    )


def other_bank(
    model: str,
    bank: str,
    names: Sequence[str],
    usual: Mapping[str, float],
    given: Mapping[str, float],
) -> str:
    """Say so if the given values look like another bank's, and not like the `usual` ones."""
    for other in (name for name in BANKS[model] if name != bank):
        theirs = _values_in(model, other, names)
        differing = {key for key, value in theirs.items() if value != usual.get(key)}
        # A neutral value tells nothing: it is how anyone switches a term off.
        telling = [key for key in given if key in differing and theirs[key] not in (0, 1)]
        share = _LONE_SHARE if len(telling) == 1 else _JOINT_SHARE
        alike = [key for key in telling if _near(given[key], theirs[key], usual.get(key), share)]
        if 2 * len(alike) > len(telling) and differing - given.keys():
            return (
                f"Your {', '.join(alike)} {'look' if alike[1:] else 'looks'} like the {other} "
                f"bank's, but the other values are {bank}'s, and the two do not go together. "
                f"To use that bank, start from parameters={other!r}."
            )
    return ""


def leftovers(
    model: str, name: str, usual: Mapping[str, float], given: Mapping[str, float], number: str = ""
) -> str:
    """Say so if a whole new set of a fluid's constants keeps a further one of the old set."""
    pure = {key + number: p for key, p in MODELS[model].pure.items()}
    needed = [key for key, p in pure.items() if p.default is None]
    if not all(key in given and given[key] != usual.get(key) for key in needed):
        return ""
    kept = {
        key: (usual[key], p.default)
        for key, p in pure.items()
        if not p.switch and key not in given and usual[key] != p.default
    }
    if not kept:
        return ""
    values = ", ".join(f"{key} = {value:.3g}" for key, (value, _) in kept.items())
    neutral = ", ".join(f"{key}={value:g}" for key, (_, value) in kept.items())
    return (
        f"{name} has your constants, but keeps {values}, which went with the old ones. "
        f"Give your own, or the neutral {neutral}."
    )


def idle(
    model: str, name: str, usual: Mapping[str, float], given: Mapping[str, float], number: str = ""
) -> str:
    """Say so if a value is given without its switch, or the switch of a bond without its energy."""
    pure, values = {key + number: p for key, p in MODELS[model].pure.items()}, {**usual, **given}
    for key, parameter in pure.items():
        if parameter.needs and given.get(key) and not values[parameter.needs + number]:
            return f"{key} has no effect on {name} without {parameter.needs}{number}=True."
    if given.get(f"accepts{number}") and not values[f"E_AB{number}"]:
        return (
            f"{name} accepts bonds, but their energy E_AB{number} is 0; an ether's is near −20000."
        )
    return ""


def other_unit(
    known: Mapping[str, Parameter], usual: Mapping[str, float], given: Mapping[str, float]
) -> str:
    """Say so if a value would be within a factor of two of the `usual` one in a larger unit."""
    return " ".join(
        f"{key} is in {known[key].unit}. For {value:g} {unit}, write {value * size:g}."
        for key, value in given.items()
        for unit, size in _PRINTED_UNITS.get(known[key].unit, {}).items()
        if usual.get(key) and 0.5 < value * size / usual[key] < 2
    )


def _near(value: float, theirs: float, usual: float | None, share: float) -> bool:
    distance = _USUAL_DISTANCE * theirs if usual is None else usual - theirs
    return abs(value - theirs) <= share * abs(distance)


def _values_in(model: str, bank: str, names: Sequence[str]) -> dict[str, Any]:
    """What a bank has for one fluid or for two, under the keywords of Fluid or of Mixture."""
    values = shared_values(model, bank)
    for number, name in enumerate(names, start=1):
        if record := find_fluid(model, bank, name):
            suffix = str(number) if names[1:] else ""
            values |= {key + suffix: value for key, value in record.values.items()}
    source = BANKS[model][bank]
    if names[1:] and (pair := source.pair(*names) or source.pair(*names[::-1])):
        values |= pair.values
    return values
