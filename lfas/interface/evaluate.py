"""The one way from a public call to a solver: check, broadcast, keep labels, warn."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any, Protocol

import numpy as np

from lfas.errors import InputError, NoSolutionWarning, ParameterWarning, warn
from lfas.interface.arguments import check_labels, check_shapes, checked, is_labelled
from lfas.interface.results import Output
from lfas.kernels.system import System
from lfas.status import MISSING_INPUT, REASONS

_PLAIN = {float, int, bool, str}


class Owner(Protocol):
    @property
    def system(self) -> System: ...


def evaluate(
    owner: Owner,
    solve: Callable[..., tuple],
    inputs: Mapping[str, Any],
    outputs: Sequence[Output],
    *options: Any,
) -> list[Any]:
    """Return `solve(system, *inputs, *options)`: the outputs, and last of all the status codes."""
    for value in inputs.values():
        if type(value) is not float and is_labelled(value):
            return _labelled(owner, solve, inputs, outputs, options)
    values = [checked(name, value) for name, value in inputs.items()]
    if np.ndarray in map(type, values):
        check_shapes(inputs, values)
    results = [
        result if type(result) in _PLAIN or result.ndim else result.item()
        for result in solve(owner.system, *values, *options)
    ]
    if results[-1] if type(results[-1]) is int else results[-1].any():
        results[-1] = _report(results[-1], values)
    if owner.system.potential.model.temperature_range:
        given = dict(zip(inputs, values, strict=True))
        x = next((value for name, value in given.items() if name not in ("T", "P")), 0.5)
        warn_outside_range(owner.system, given.get("T", results[0]), x)
    return results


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
    outputs: Sequence[Output],
    options: tuple,
    *blocks: Any,
) -> tuple:
    *results, status = evaluate(
        owner, solve, dict(zip(names, blocks, strict=True)), outputs, *options
    )
    pairs = zip(results, outputs, strict=True)
    return *(np.moveaxis(r, 0, -1) if kind.axis else np.asarray(r) for r, kind in pairs), np.int8(
        status
    )


def _labelled(
    owner: Owner,
    solve: Callable[..., tuple],
    inputs: Mapping[str, Any],
    outputs: Sequence[Output],
    options: tuple,
) -> list[Any]:
    import xarray as xr

    arguments = []
    for name, value in inputs.items():
        if is_labelled(value):
            check_labels(name, value)
        arguments.append(value if is_labelled(value) else checked(name, value))
    axes = [[kind.axis] if kind.axis else [] for kind in outputs]
    try:
        *results, status = xr.apply_ufunc(
            partial(_on_blocks, owner, solve, list(inputs), outputs, options),
            *arguments,
            output_core_dims=[*axes, []],
            dask="parallelized",
            output_dtypes=[*(kind.dtype for kind in outputs), np.int8],
            dask_gufunc_kwargs={"output_sizes": {kind.axis: 2 for kind in outputs if kind.axis}},
            keep_attrs=True,  # for the coordinates
        )
    except InputError:
        raise
    except ValueError as error:
        raise InputError(f"The labels of {' and '.join(inputs)} do not match: {error}") from None
    for result, kind in zip([*results, status], [*outputs, Output()], strict=True):
        result.name, result.attrs = None, kind.attrs
    return [*(r.transpose(*axis, ...) for r, axis in zip(results, axes, strict=True)), status]
