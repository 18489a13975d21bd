"""The free variables of a fit, and every parameter as a compiled function of them."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import symengine as se

from lfas.errors import InputError
from lfas.fitting.subjects import Subject, usual_change
from lfas.fitting.variables.naming import Namespace
from lfas.fitting.variables.vary import Vary
from lfas.kernels.kernel import Floats


class Link(NamedTuple):
    """Which of a subject's parameters depend on which variables."""

    names: tuple[str, ...]
    outputs: list[int]
    columns: np.ndarray
    held: dict[str, int]  # the outputs of parameters that are set, but depend on no variable


class FreeVariables:
    """`names`, `start`, `lower` and `upper` describe the vector that the optimiser moves."""

    def __init__(self, subjects: Sequence[Subject], given: int, vary: Mapping[str, Vary]) -> None:
        space = Namespace(subjects, given, vary)
        self.subjects, self.vary = subjects, dict(vary)
        # In the order of `vary`, as far as the names show it.
        rank = {name: at for at, name in enumerate(vary)}
        self.named = dict(
            sorted(space.named.items(), key=lambda item: rank.get(item[0], len(rank)))
        )
        free = {
            n: item.settings for n, item in self.named.items() if item.expression == se.Symbol(n)
        }
        self.names = list(free)
        self.start, self.lower, self.upper = (
            np.array([getattr(settings, field) for settings in free.values()], dtype=float)
            for field in ("value", "min", "max")
        )
        self._outputs = [item.expression for item in self.named.values()]
        output = {expression: at for at, expression in enumerate(self._outputs)}
        column = {se.Symbol(name): at for at, name in enumerate(self.names)}
        self._entries = [
            (at, column[symbol])
            for at, expression in enumerate(self._outputs)
            for symbol in sorted(expression.free_symbols, key=column.__getitem__)
        ]
        self.links = []
        for expressions in space.expressions:
            varied = {name: e for name, e in expressions.items() if e.free_symbols}
            columns = sorted({column[symbol] for e in varied.values() for symbol in e.free_symbols})
            held = {name: output[e] for name, e in expressions.items() if name not in varied}
            outputs = [output[expression] for expression in varied.values()]
            self.links.append(Link(tuple(varied), outputs, np.array(columns, dtype=int), held))
        at_start, chain = self(self.start)
        for name, value, slopes in zip(self.named, at_start, chain, strict=True):
            if not np.isfinite([value, *slopes]).all():
                raise InputError(
                    f"The expression for {name} has no finite value and slope at the start."
                )
        priors = {at: item.settings.prior for at, item in enumerate(self.named.values())}
        pairs = {at: p if np.ndim(p) else (at_start[at], p) for at, p in priors.items() if p}  # type: ignore[arg-type]
        self.restrained = list(pairs)
        self.prior_mean, self.prior_width = np.array(list(pairs.values()), float).reshape(-1, 2).T

    @cached_property
    def _function(self) -> Any:
        symbols = [se.Symbol(name) for name in self.names] or [se.Symbol("_")]
        slopes = [self._outputs[at].diff(symbols[column]) for at, column in self._entries]
        try:
            return se.Lambdify(symbols, [*self._outputs, *slopes, 0], backend="lambda")
        except RuntimeError:
            raise InputError(
                "An expression in vary divides by zero or is not a real number."
            ) from None

    @cached_property
    def curved(self) -> np.ndarray:
        """Which variables have an effect that depends on a variable, as both have in a * b."""
        found = np.zeros(len(self.names), bool)
        for at, column in self._entries:
            slope = self._outputs[at].diff(se.Symbol(self.names[column]))
            found[column] |= bool(slope.free_symbols)
        return found

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_function"}

    def __call__(self, x: Floats) -> tuple[Floats, Floats]:
        """Return the value of all that is `named`, and its derivatives by the variables."""
        numbers, count = self._function(x if len(x) else [0.0]), len(self._outputs)
        chain = np.zeros((count, len(x)))
        chain[tuple(np.array(self._entries, dtype=int).reshape(-1, 2).T)] = numbers[count:-1]
        return numbers[:count], chain

    def parameters(self, subject: int, values: Floats) -> dict[str, float]:
        """Return those parameters of a subject that the fit sets, from all named values."""
        link = self.links[subject]
        outputs = dict(zip(link.names, link.outputs, strict=True)) | link.held
        return {name: float(values[at]) for name, at in outputs.items()}

    def usual_changes(self, x: Floats) -> Floats:
        """For each variable, the least change that moves some parameter by its usual change."""
        outputs = [output for link in self.links for output in link.outputs]
        with np.errstate(divide="ignore", over="ignore"):
            changes = self._usual[:, None] / np.abs(self(x)[1][outputs])
        return changes.min(axis=0, initial=np.inf)

    @cached_property
    def _usual(self) -> Floats:
        pairs = zip(self.subjects, self.links, strict=True)
        return np.array([usual_change(own, name) for own, link in pairs for name in link.names])
