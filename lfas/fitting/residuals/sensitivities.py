"""How phases, alone or in equilibrium, respond to a change of parameters.

All follows from two identities. Let A + Bx be the tangent that coexisting phases share. In each,

    dA + x dB = g_p dp + g_t dt + g_θ dθ
           dB = (1 + x1 x2 g_xx) ds + g_xp dp + g_xt dt + g_xθ dθ

Arrays have a row for each point, and either one column or a column for each parameter θ.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy.special import expit

from lfas.fitting.subjects import Subject
from lfas.kernels.kernel import Floats
from lfas.kernels.system import System
from lfas.numerics.phases import Phase

Derivatives = dict[str, Floats]  # of g, by their order


class TrialModel(NamedTuple):
    """A mixture or fluid at trial parameters, and the names of those to differentiate by."""

    subject: Subject
    names: tuple[str, ...] = ()

    @property
    def system(self) -> System:
        return self.subject.system

    def linear(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a function of `properties.bulk` that is linear in g, such as the excess enthalpy.

        Its results gain an axis before that of the points: the value, then each slope.
        """
        return function(_WithSlopes(self.system, self.names), *arguments)

    def derivatives(
        self, orders: Sequence[str], varied: Sequence[str], T: Any, P: Any, x: Any, u: Any
    ) -> Derivatives:
        """Return derivatives of g by their order. Each of `varied` comes with "θ" appended."""
        by_parameters = [(*order, name) for order in varied for name in self.names]
        table = self.system.derivatives([*orders, *by_parameters], T, P, x, u).T
        found = {order: table[:, at : at + 1] for at, order in enumerate(orders)}
        for at, order in enumerate(varied):
            first = len(orders) + at * len(self.names)
            found[order + "θ"] = table[:, first : first + len(self.names)]
        return found

    def phase(self, p: Any, t: Any, phase: Phase) -> Derivatives:
        """Return all that the two identities need of a phase."""
        x1, x2 = expit(phase.s), expit(-phase.s)
        orders = ("p", "t", "xp", "xt", "xx")
        g = self.derivatives(orders, ("", "x"), np.exp(t), np.exp(p), x1, phase.u)
        dx_ds = (x1 * x2)[:, None]
        return g | {"x1": x1[:, None], "dx_ds": dx_ds, "curvature": 1 + dx_ds * g["xx"]}


class _WithSlopes:
    """A System whose every derivative of g comes stacked on its own derivatives by parameters."""

    def __init__(self, system: System, names: Sequence[str]) -> None:
        self._system, self._further = system, [(), *((name,) for name in names)]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._system, name)

    def derivatives(self, orders: Sequence[Sequence[str]], *state: Any) -> Floats:
        wanted = [(*order, *further) for order in orders for further in self._further]
        table = self._system.derivatives(wanted, *state)
        return table.reshape(len(orders), len(self._further), *table.shape[1:])


def chord(a: Derivatives, b: Derivatives, order: str) -> Floats:
    """The slope in x of a derivative of g, from one phase to another."""
    return (b[order] - a[order]) / (b["x1"] - a["x1"])


def boundary_response(
    bulk: Derivatives, new: Derivatives, free: str, tilt: tuple[Floats, Floats]
) -> tuple[Floats, Floats]:
    """Return the change of the `free` "p" or "t" at which a new phase appears, and of its x1.

    `tilt` is the change of B with the free variable and with the parameters.
    """
    dx = new["x1"] - bulk["x1"]
    change = -(new["θ"] - bulk["θ"] - dx * tilt[1]) / (new[free] - bulk[free] - dx * tilt[0])
    ds = ((tilt[0] - new["x" + free]) * change + tilt[1] - new["xθ"]) / new["curvature"]
    return change, new["dx_ds"] * ds


def tie_line_response(a: Derivatives, b: Derivatives) -> list[Floats]:
    """Return the change of x1 in each of two phases that coexist at fixed T and P."""
    return [g["dx_ds"] * (chord(a, b, "θ") - g["xθ"]) / g["curvature"] for g in (a, b)]
