"""What the calls of a blend have in common."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import cached_property
from inspect import unwrap
from typing import Any

from lfas.interface.base import R, Substance
from lfas.interface.blend_results import BlendResult
from lfas.interface.progress import announcing_compilation
from lfas.interface.results import Output
from lfas.kernels.system import System

_FEW = 4  # components, which compile before anyone wonders
_called: set[tuple] = set()


class BlendCalls(Substance):
    """Results carry the components' names, and a long compilation is announced."""

    @cached_property
    def system(self) -> System:
        """What the solvers work on."""
        with self._patiently(System):
            return super().system

    def _evaluate(
        self,
        solve: Callable[..., tuple],
        inputs: dict[str, Any],
        outputs: Sequence[Output],
        *options: Any,
    ) -> list[Any]:
        with self._patiently(unwrap(getattr(solve, "func", solve))):
            return super()._evaluate(solve, inputs, outputs, *options)

    def _result(
        self, result: type[R], solve: Callable[..., tuple], inputs: dict[str, Any], *options: Any
    ) -> R:
        found: Any = super()._result(result, solve, inputs, *options)
        return replace(found, names=self._substances) if issubclass(result, BlendResult) else found

    def _patiently(self, job: Any) -> AbstractContextManager[None]:
        count = self.potential.count
        if count <= _FEW or (self.potential, job) in _called:
            return nullcontext()
        _called.add((self.potential, job))
        return announcing_compilation(f"{self.model} for {count} components")
