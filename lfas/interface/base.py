"""What `Fluid`, `Mixture` and `Blend` have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

from lfas.errors import InputError, ParameterWarning, warn
from lfas.interface.arguments import side_of
from lfas.interface.evaluate import evaluate
from lfas.interface.handbook import Member
from lfas.interface.results import Association, Output, Result
from lfas.interface.solids import Solids
from lfas.interface.wrong_units import question_units
from lfas.kernels.symbolic import Potential
from lfas.kernels.system import System
from lfas.kernels.threads import set_workers
from lfas.parameters import mismatches
from lfas.parameters.registry import UNNAMED_CONSTANTS
from lfas.properties import bulk
from lfas.properties.density import VAPOR
from lfas.properties.pseudocritical import build_system

R = TypeVar("R", bound=Result)
_ASSOCIATION = list(Association.quantities())


class Substance(ABC):
    """An immutable set of parameters for a model, and the calls that lead from it to solvers."""

    model: str
    bank: str
    _equilibrium_cautions: tuple[str, ...]

    @property
    @abstractmethod
    def parameters(self) -> Mapping[str, float]:
        """Every parameter by name, in SI units. Each is also an attribute, as in `mix.q12`."""

    @property
    @abstractmethod
    def potential(self) -> Potential:
        """The model's function; its `parameters` give each name's meaning and unit."""

    @property
    @abstractmethod
    def _substances(self) -> tuple[str, ...]: ...

    @property
    def _members(self) -> Sequence[Member]:
        return vars(self)["fluids"]

    def _solids(self) -> Solids:
        return Solids(self.system, self._members)

    @abstractmethod
    def _identity(self) -> tuple: ...

    @cached_property
    def system(self) -> System:
        """What the solvers work on."""
        values = self.parameters
        return build_system(self.potential, [values[name] for name in self.potential.parameters])

    def _warn_of_mismatches(
        self,
        usual: Mapping[str, float],
        given: Mapping[str, float],
        *,
        unnamed: bool = False,
        trust_bank: bool = False,
    ) -> None:
        """One warning of all that may not go together, where `given` replaces some of `usual`."""
        if not given:
            return
        model, names = self.model, self._substances
        sentences = [mismatches.other_unit(self.potential.parameters, usual, given)]
        if unnamed and model in UNNAMED_CONSTANTS:
            sentences.append(mismatches.unnamed_bank(given, self.bank))
        if not trust_bank:
            sentences.append(mismatches.other_bank(model, self.bank, names, usual, given))
        for index, name in enumerate(names, start=1):
            number = str(index) if names[1:] else ""
            sentences.append(mismatches.leftovers(model, name, usual, given, number))
            sentences.append(mismatches.idle(model, name, usual, given, number))
        if any(sentences):
            warn(" ".join(filter(None, sentences)), ParameterWarning)

    def _labels(self, diagram: str) -> dict[str, str]:
        """The attributes of a dataset."""
        names = {f"component{n}": name for n, name in enumerate(self._substances, start=1)}
        return {"diagram": diagram, **names, "model": self.model, "parameters": self.bank}

    def _evaluate(
        self,
        solve: Callable[..., tuple],
        inputs: dict[str, Any],
        outputs: Sequence[Output],
        *options: Any,
    ) -> list[Any]:
        return evaluate(self, solve, inputs, outputs, *options)

    def _property(
        self, solve: Callable[..., tuple], inputs: dict[str, Any], kind: Output, *options: Any
    ) -> Any:
        question_units(self.system, inputs)
        return self._evaluate(solve, inputs, (kind,), *options)[0]

    def _one_phase(
        self, solve: Any, kind: Output, state: dict[str, Any], phase: str, *options: Any
    ) -> Any:
        side = side_of(phase)
        # Whoever asks for the vapour may well mean a low pressure.
        question_units(self.system, {"T": state["T"]} if side == VAPOR else state)
        return self._evaluate(solve, state, (kind,), side, *options)[0]

    def _result(
        self, result: type[R], solve: Callable[..., tuple], inputs: dict[str, Any], *options: Any
    ) -> R:
        question_units(self.system, inputs)
        return result(*self._evaluate(solve, inputs, list(result.quantities().values()), *options))

    def _equilibrium(
        self,
        result: type[R],
        solve: Callable[..., tuple],
        inputs: dict[str, Any],
        *options: Any,
        workers: int | None = None,
    ) -> R:
        self._caution()
        if workers is None:
            return self._result(result, solve, inputs, *options)
        with set_workers(workers):
            return self._result(result, solve, inputs, *options)

    def _caution(self, advice: str = "") -> None:
        for caution in self._equilibrium_cautions:
            warn(caution + advice, ParameterWarning)

    def _association(self, inputs: dict[str, Any], phase: str, associates: bool) -> Association:
        if not associates or not self.potential.model.observables:
            raise InputError(
                f"Nothing associates in {self!r}: that takes an alkanol and model='lfas'."
            )
        return self._result(Association, bulk.observables, inputs, side_of(phase), _ASSOCIATION)

    def __getattr__(self, name: str) -> Any:
        if not name.startswith("_") and "model" in vars(self) and name in self.parameters:
            return self.parameters[name]
        raise AttributeError(
            f"{type(self).__name__!r} object has no attribute {name!r}", name=name, obj=self
        )

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"A {type(self).__name__} is immutable; use replace({name}=...).")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"A {type(self).__name__} is immutable.")

    def __getstate__(self) -> dict[str, Any]:
        derived = ("system", "parameters", "potential")
        return {name: value for name, value in vars(self).items() if name not in derived}

    def _copy(self, **changes: Any) -> Any:
        copy = object.__new__(type(self))
        vars(copy).update(self.__getstate__(), **changes)
        return copy

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())
