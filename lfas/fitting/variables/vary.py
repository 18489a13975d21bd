"""The ways to say what a fit may vary."""

import dataclasses
import math
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any

from lfas.errors import InputError, unknown

SCOPES = ("fit", "system", "substance", "alkanol", "alkane")


@dataclass(frozen=True)
class Vary:
    """How one parameter, or one coefficient of an expression, takes part in a fit.

    Parameters
    ----------
    value : float, optional
        The start, in SI units. By default the mixture's own value, or 0 for a coefficient.
    min, max : float
        Bounds.
    expr : str, optional
        Ties it to other parameters, and to the carbon numbers `n1`, `n2` or `n`.
    vary : bool
        False holds it at `value`.
    per : {"fit", "system", "substance", "alkanol", "alkane"}, optional
        What has a value of its own, in a fit to several systems.
    prior : float or (float, float), optional
        Restrains it: a standard deviation about the start, or a mean and a standard deviation.

    Examples
    --------
    >>> data = lfas.read_data(lfas.sample_path("vle.csv"))
    >>> vary = {"q12": Vary(-0.1, min=-0.5, max=0.5)}
    >>> lfas.fit(lfas.Mixture("ethanol", "heptane"), data, vary).varied
    ['q12']
    """

    value: float | None = None
    min: float = -math.inf
    max: float = math.inf
    expr: str | None = None
    vary: bool = True
    per: str | None = None
    prior: float | tuple[float, float] | None = None


def read_vary(vary: Any) -> dict[str, Vary]:
    """Return names, a mapping or lmfit's Parameters in one form."""
    if isinstance(vary, str):
        vary = re.findall(r"[^,\s]+", vary)
    if not isinstance(vary, Iterable):
        raise InputError(f'vary must name parameters, as in ["zeta12", "q12"]; got {vary!r:.40}.')
    pairs = vary.items() if isinstance(vary, Mapping) else ((name, None) for name in vary)
    return {str(name): _checked(name, _as_vary(name, entry)) for name, entry in pairs}


def _as_vary(name: str, entry: Any) -> Vary:
    fields = [field.name for field in dataclasses.fields(Vary)]
    match entry:
        case Vary():
            return entry
        case None | bool():
            return Vary(vary=entry is not False)
        case str():
            return Vary(per="fit") if entry == "shared" else Vary(expr=entry)
        case Real():
            return Vary(float(entry))
        case (low, high):
            return Vary(
                min=-math.inf if low is None else low, max=math.inf if high is None else high
            )
        case Mapping():
            for key in entry.keys() - fields:
                raise unknown(f"setting of {name}", key, fields)
            return Vary(**entry)
    if not hasattr(entry, "expr"):
        raise InputError(
            f"Give {name} a start, (min, max), an expression or a Vary, not {entry!r:.40}."
        )
    return _from_lmfit(entry)


def _from_lmfit(parameter: Any) -> Vary:
    notes = parameter.user_data if isinstance(parameter.user_data, dict) else {}
    # Given no value, lmfit starts a parameter at −inf, or at its lower bound.
    unset = parameter.init_value in (None, -math.inf) and parameter.value == parameter.min
    return Vary(
        None if unset or parameter.expr else parameter.value,
        parameter.min,
        parameter.max,
        parameter.expr or None,
        bool(parameter.vary or parameter.expr),
        notes.get("per"),
        notes.get("prior"),
    )


def _checked(name: str, entry: Vary) -> Vary:
    prior = entry.prior if isinstance(entry.prior, tuple | list) else (0.0, entry.prior)
    finite = [number for number in (entry.value, *prior) if number is not None]
    numbers = all(isinstance(number, Real) for number in (*finite, entry.min, entry.max))
    if not numbers or len(prior) != 2 or not all(map(math.isfinite, finite)):
        raise InputError(f"The start, the bounds and the prior of {name} must be finite numbers.")
    if not entry.min < entry.max:
        raise InputError(f"The bounds of {name} leave no room: {entry.min:g} to {entry.max:g}.")
    if entry.value is not None and not entry.min <= entry.value <= entry.max:
        raise InputError(f"{name} starts at {entry.value:g}, outside its bounds.")
    if prior[1] is not None and prior[1] <= 0:
        raise InputError(f"The prior of {name} must have a positive width.")
    if entry.per is not None and entry.per not in SCOPES:
        raise unknown(f"scope of {name}", entry.per, SCOPES)
    return entry
