"""The one way from a public call to a solver: check, broadcast, keep labels, warn."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from math import inf
from typing import Any, Protocol

import numpy as np

from lfas.errors import InputError, NoSolutionWarning, ParameterWarning, warn
from lfas.interface.arguments import check_labels, check_shapes, checked, is_labelled
from lfas.interface.compositions import COMPOSITIONS, by_component, checked_fraction, gathered
from lfas.interface.results import Output
from lfas.kernels.system import System
from lfas.status import MISSING_INPUT, REASONS

_PLAIN = {float, int, bool, str}


class Owner(Protocol):
    @property
    def system(self) -> System: ...

    @property
    def _substances(self) -> tuple[str, ...]: ...


def evaluate(
    owner: Owner,
    solve: Callable[..., tuple],
    inputs: Mapping[str, Any],
    outputs: Sequence[Output],
    *options: Any,
) -> list[Any]:
    """Return `solve(system, *inputs, *options)`: the outputs, and last of all the status codes.

    A blend's composition is the last input, and is named x, y or z.
    """
    if COMPOSITIONS.isdisjoint(inputs):
        return _evaluated(owner, solve, inputs, "", outputs, options)
    *conditions, (label, composition) = inputs.items()
    inputs = dict(conditions) | by_component(label, composition, owner._substances)
    return _evaluated(owner, solve, inputs, label, outputs, options)


def _evaluated(
    owner: Owner,
    solve: Callable[..., tuple],
    inputs: Mapping[str, Any],
    composition: str,
    outputs: Sequence[Output],
    options: tuple,
) -> list[Any]:
    """If a `composition` is named, the last inputs are its mole fractions."""
    values = arguments = list(inputs.values())
    for name, value in inputs.items():
        # Most single calls need no more checking than this.
        if type(value) is not float or not 0 < value < (inf if name in "TP" else 1):
            if any(map(is_labelled, values)):
                return _labelled(owner, solve, inputs, composition, outputs, options)
            values = arguments = [_checked(*given, composition) for given in inputs.items()]
            if np.ndarray in map(type, values):
                check_shapes(inputs, values)
            break
    if composition:
        first = len(values) - owner.system.count
        arguments = [*values[:first], gathered(composition, values[first:])]
    system = owner.system
    results = list(solve(system, *arguments, *options))
    if not _PLAIN.issuperset(map(type, results)):
        results = [r if type(r) in _PLAIN or r.ndim else r.item() for r in results]
    if results[-1] if type(results[-1]) is int else results[-1].any():
        results[-1] = _report(results[-1], values)
    if system.potential.model.temperature_range:
        given = dict(zip(inputs, arguments, strict=False))
        x = next((value for name, value in given.items() if name[0] in "xyz"), 0.5)
        warn_outside_range(system, given.get("T", results[0]), x)
    return results


def _checked(name: str, value: Any, composition: str) -> Any:
    return (checked_fraction if name[0] == composition else checked)(name, value)


def warn_outside_range(system: System, T: Any, x: Any) -> None:
    """Warn of temperatures at which the model's function is an extrapolation."""
    model = system.potential.model
    if model.temperature_range is None:
        return
    T, low, high = np.broadcast_arrays(T, *system.evaluate(model.temperature_range, T, 1.0, x, 0.0))
    for at in np.flatnonzero((low * (1 - 1e-9) > T) | (high * (1 + 1e-9) < T))[:1]:
        warn(
            f"{T.flat[at]:.5g} K is an extrapolation: for this fluid, {model.name} was fitted "
            f"from {low.flat[at]:.4g} to {high.flat[at]:.4g} K.",
            ParameterWarning,
        )


def _report(status: Any, values: list[Any]) -> Any:
    """Warn of the points without an answer, save those whose input was NaN."""
    status = np.where(np.isnan(sum(values)), MISSING_INPUT, status).astype(np.int8)
    codes, counts = np.unique(status[status > MISSING_INPUT], return_counts=True)
    if codes.size:
        reasons = "; ".join(REASONS[code] for code in codes)
        where = f"{counts.sum()} of {status.size} points are" if status.ndim else "The result is"
        warn(f"{where} NaN: {reasons}.", NoSolutionWarning)
    return status if status.ndim else int(status)


def _on_blocks(
    owner: Owner,
    solve: Callable[..., tuple],
    names: Sequence[str],
    composition: str,
    outputs: Sequence[Output],
    options: tuple,
    *blocks: Any,
) -> tuple:
    inputs = dict(zip(names, blocks, strict=True))
    *results, status = _evaluated(owner, solve, inputs, composition, outputs, options)
    moved = (
        np.moveaxis(np.asarray(result), range(len(kind.axes)), range(-len(kind.axes), 0))
        for result, kind in zip(results, outputs, strict=True)
    )
    return *moved, np.int8(status)


def _labelled(
    owner: Owner,
    solve: Callable[..., tuple],
    inputs: Mapping[str, Any],
    composition: str,
    outputs: Sequence[Output],
    options: tuple,
) -> list[Any]:
    import xarray as xr

    arguments = []
    for name, value in inputs.items():
        if is_labelled(value):
            check_labels(name, value)
        arguments.append(value if is_labelled(value) else _checked(name, value, composition))
    axes = [kind.axes for kind in outputs]
    sizes = {"component": owner.system.count, "phase": max(kind.phases for kind in outputs)}
    try:
        *results, status = xr.apply_ufunc(
            partial(_on_blocks, owner, solve, list(inputs), composition, outputs, options),
            *arguments,
            output_core_dims=[*axes, []],
            dask="parallelized",
            output_dtypes=[*(kind.dtype for kind in outputs), np.int8],
            dask_gufunc_kwargs={
                "output_sizes": {axis: sizes[axis] for own in axes for axis in own}
            },
            keep_attrs=True,  # for the coordinates
        )
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"The labels of {' and '.join(inputs)} do not match: {error}") from None
    for result, kind in zip([*results, status], [*outputs, Output()], strict=True):
        result.name, result.attrs = None, kind.attrs
        if composition and "component" in kind.axes:
            result.coords["component"] = list(owner._substances)
    return [*(r.transpose(*axis, ...) for r, axis in zip(results, axes, strict=True)), status]
