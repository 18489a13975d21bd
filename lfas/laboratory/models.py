"""The model that stands beside a system's measurements, if there is one."""

from collections.abc import Iterable, Sequence

from lfas.errors import InputError, listed, quietly
from lfas.mixture import Mixture
from lfas.substances import canonical_name

Mixtures = Mixture | Iterable[Mixture] | None
Names = tuple[str, str]


def models_for(systems: Iterable[Names], given: Mixtures = None) -> dict[Names, Mixture | None]:
    """Return each system's given Mixture in the system's order, or the default one, or None."""
    mixtures = list(given) if isinstance(given, Iterable) else [] if given is None else [given]
    if not all(isinstance(mixture, Mixture) for mixture in mixtures):
        raise InputError("`mixture` must be a Mixture or a list of them; the data come first.")
    by_names = {_key(mixture.names): mixture for mixture in mixtures}
    systems = list(dict.fromkeys(systems))
    if mixtures and not any({_key(s), _key(s)[::-1]} & by_names.keys() for s in systems):
        raise InputError(
            f"The model is of {listed([' + '.join(mixture.names) for mixture in mixtures])}, but "
            f"the data are of {listed([' + '.join(names) for names in systems])}."
        )
    return {names: _model_of(names, by_names) for names in systems}


def _key(names: Sequence[str]) -> tuple[str, ...]:
    return tuple(map(canonical_name, names))


def _model_of(names: Names, given: dict[tuple[str, ...], Mixture]) -> Mixture | None:
    key = _key(names)
    if key in given or key[::-1] in given:
        return given[key] if key in given else given[key[::-1]].swapped()
    try:
        with quietly():
            return Mixture(*names)
    except InputError:
        return None
