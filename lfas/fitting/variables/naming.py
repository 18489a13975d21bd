"""From the names in `vary` to an expression for each parameter of each mixture and fluid."""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import symengine as se

from lfas.errors import InputError, suggestion, unknown
from lfas.fitting.subjects import Subject, fluids_of
from lfas.fitting.variables.expressions import larger, parse, smaller
from lfas.fitting.variables.vary import Vary
from lfas.fluid import Fluid
from lfas.models.contract import Expr, Parameter
from lfas.substances import homologue

_TINY = 1e-9  # of its start: the least that a positive parameter may become


class NamedValue(NamedTuple):
    """A parameter or coefficient of the fit: a free variable, a constant or an expression."""

    expression: Expr
    settings: Vary  # with its start and its bounds filled in
    unit: str


class Place(NamedTuple):
    """One parameter of one subject."""

    subject: int
    name: str  # as the subject knows it
    key: str  # as the model does
    owners: tuple[Fluid, ...]  # the pair, alkanol first, or the one fluid
    scope: str


def label(fluids: Sequence[Fluid]) -> str:
    return "_".join(_identifier(fluid.name) for fluid in fluids)


@lru_cache(maxsize=256)
def _identifier(name: str) -> str:
    return re.sub(r"\W+", "_", name, flags=re.ASCII)


def _family(fluid: Fluid) -> str:
    return "alkanol" if fluid.is_alkanol else "alkane"


class Namespace:
    """The fit's named values. Only the first `given` subjects decide how long the names are."""

    def __init__(self, subjects: Sequence[Subject], given: int, vary: Mapping[str, Vary]) -> None:
        self.subjects, self.vary, self._lone = subjects, vary, given == 1
        self.named: dict[str, NamedValue] = {}
        self._used: set[str] = set()
        self._open: list[str] = []
        self._numbered: dict[str, list[str]] = {}  # where each substance is component 1 or 2
        for subject in subjects:
            for number, fluid in enumerate(fluids_of(subject), start=1):
                if subject is not fluid:
                    self._numbered.setdefault(fluid.name, []).append(str(number))
        self._places = [self._places_of(number) for number in range(len(subjects))]
        self.expressions = [
            {name: self._of(place) for name, place in places.items() if self._entry(place)}
            for places in self._places
        ]
        for name in vary:
            if name not in self._used and not self._selected(name):
                known = subjects[0].potential.parameters
                if name in known or name in subjects[0].potential.model.pure:
                    raise InputError(f"{name} has no effect here: it is of a bond that none forms.")
                raise unknown("parameter", name, [key for key, p in known.items() if not p.switch])

    def _places_of(self, number: int) -> dict[str, Place]:
        subject = self.subjects[number]
        model, fluids = subject.potential.model, fluids_of(subject)
        pair = tuple(sorted(fluids, key=lambda fluid: not fluid.is_alkanol))
        places = {
            name: Place(number, name, name, pair, "fit" if name in model.shared else "system")
            for name in subject.potential.parameters
        }
        for suffix, fluid in zip(("1", "2") if len(fluids) == 2 else ("",), fluids, strict=True):
            for key in model.pure:
                places[key + suffix] = Place(number, key + suffix, key, (fluid,), "substance")
        return places

    def _aliases(self, place: Place) -> list[str]:
        """The names that select a place, the most particular first."""
        key, owners = place.key, place.owners
        if place.scope == "substance":
            needs = owners[0].potential.parameters[key].needs
            if needs and not owners[0].parameters[needs]:
                return []
            numbered = [
                key + number for number in sorted(set(self._numbered.get(owners[0].name, ())))
            ]
            return [f"{key}_{label(owners)}", *numbered, f"{key}_{_family(owners[0])}", key]
        if place.scope == "system":
            return [f"{key}_{label(owners)}", f"{key}_{label(owners[::-1])}", key]
        return [key]

    def _selected(self, name: str) -> Place | None:
        """The first place that a name selects."""
        places = (p for own in self._places for p in own.values() if name.startswith(p.key))
        return next((place for place in places if name in self._aliases(place)), None)

    def _entry(self, place: Place) -> str | None:
        if not any(name.startswith(place.key) for name in self.vary):
            return None
        return next((alias for alias in self._aliases(place) if alias in self.vary), None)

    def _of(self, place: Place) -> Expr:
        subject, alias = self.subjects[place.subject], self._entry(place)
        parameter, value = subject.potential.parameters[place.name], subject.parameters[place.name]
        if alias is None:
            return se.RealDouble(value)
        if parameter.switch:
            raise InputError(f"{place.key} is a switch, either on or off, and cannot be fitted.")
        settings = self.vary[alias]
        scope = settings.per or place.scope
        if scope == "substance" == place.scope and self._lone:
            name = place.key + "".join(self._numbered.get(place.owners[0].name, ()))
        else:
            name = self._qualified(alias if scope == "fit" else place.key, scope, place)
        return self._define(name, settings, place, value, parameter)

    def _qualified(self, name: str, scope: str, place: Place) -> str:
        if scope == "fit" or (self._lone and scope != "substance"):
            return name
        owners = [f for f in place.owners if scope in ("system", "substance", _family(f))]
        if scope == "substance" and len(owners) > 1:
            raise InputError(f"{name} belongs to a pair here; vary it per 'alkanol' or 'alkane'.")
        suffix = f"_{label(owners)}" * bool(owners)
        return name.removesuffix(suffix) + suffix

    def _define(
        self, name: str, settings: Vary, place: Place, value: float, parameter: Parameter
    ) -> Expr:
        if name in self.named:
            return self.named[name].expression
        if name in self._open:
            raise InputError(f"The constraints go in a circle: {' → '.join([*self._open, name])}.")
        start = value if settings.value is None else settings.value
        least = _TINY * abs(value) if parameter.positive else parameter.least
        low, high = max(settings.min, least), min(settings.max, parameter.most)
        if not low < high or (settings.value is not None and not low <= start <= high):
            raise InputError(f"{name} can lie only between {least:.3g} and {parameter.most:g}.")
        start = min(max(start, low), high)
        if settings.expr:
            self._open.append(name)
            expression = parse(settings.expr, lambda word: self._look_up(word, place))
            self._open.pop()
            expression = (
                larger(expression, settings.min) if settings.min > -math.inf else expression
            )
            expression = (
                smaller(expression, settings.max) if settings.max < math.inf else expression
            )
        else:
            expression = se.Symbol(name) if settings.vary else se.RealDouble(start)
        filled = Vary(start, low, high, settings.expr, settings.vary, settings.per, settings.prior)
        self.named[name] = NamedValue(expression, filled, parameter.unit)
        return expression

    def _look_up(self, word: str, place: Place) -> Expr:
        """What a name in an expression means, as seen from the parameter that it ties."""
        own = self._places[place.subject]
        if place.scope == "substance":
            own = own | {p.key: p for p in own.values() if p.owners == place.owners}
        if meant := own.get(word) or self._selected(word):
            return self._of(meant)
        if word in self.vary:
            self._used.add(word)
            settings = self.vary[word]
            scope = settings.per or (place.scope if settings.expr else "fit")
            name = self._qualified(word, scope, place)
            self._used.add(name)
            return self._define(
                name, self.vary.get(name, settings), place, 0.0, Parameter(word, "")
            )
        carbons = dict(
            zip(("n",) if len(place.owners) == 1 else ("n1", "n2"), place.owners, strict=True)
        )
        if word in carbons and place.scope != "fit":
            if (member := homologue(carbons[word].name)) is None:
                raise InputError(f"{carbons[word].name} is in neither series, so it has no {word}.")
            return se.RealDouble(member.carbons)
        raise InputError(
            f"The expression for {self._open[-1]} uses {word!r}, which is not defined."
            f"{suggestion(word, [*own, *self.vary, *carbons])} A coefficient needs a start in vary."
        )
