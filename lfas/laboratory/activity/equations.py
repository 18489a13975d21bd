"""The three models of the thermo package, each with two interactions θᵢⱼ = aᵢⱼ + bᵢⱼ/T a pair.

θ is τ in NRTL, ln Λ in Wilson's equation and ln τ in UNIQUAC.
"""

from collections.abc import Callable, Mapping, Sequence
from math import exp
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import isotonic_regression
from thermo.nrtl import NRTL, NRTL_gammas_binaries
from thermo.uniquac import UNIQUAC, UNIQUAC_gammas_binaries
from thermo.wilson import Wilson, wilson_gammas_binaries

from lfas.errors import unknown
from lfas.models.contract import GAS_CONSTANT

Constants = Mapping[str, Sequence[float]]  # of each component: "r" and "q", or "V"
Matrix = list[list[float]]

_TRACE = 1e-14  # UNIQUAC divides by the mole fractions
_STEP = 0.01  # K
_TRIALS = 1 / (1 + np.exp(np.sinh(np.linspace(2.9, -2.9, 61))))  # liquids, from x1 = 1e-4
_LARGEST_EXPONENT = 100.0


class Equation(NamedTuple):
    """One of the models."""

    name: str
    title: str
    constants: tuple[str, ...]
    # γ₁, γ₂, γ₁, … from x₁, x₂, x₁, …, then θ₁₂, θ₂₁, α and the constants.
    binary_gammas: Callable[[list[float], float, float, float, Constants], list[float]]
    # thermo's object from T, xs, the matrices a, b and α, and the constants.
    build: Callable[[float, list[float], Matrix, Matrix, Matrix, Constants], Any]
    starts: tuple[tuple[float, float], ...]  # θ₁₂ and θ₂₁: the objective has several minima
    can_split: bool = True

    def __reduce__(self) -> tuple:
        return equation_named, (self.name,)  # its functions do not pickle


EQUATIONS = {
    "nrtl": Equation(
        "nrtl",
        "NRTL",
        (),
        lambda xs, t12, t21, alpha, _: NRTL_gammas_binaries(xs, t12, t21, alpha, alpha),
        lambda T, xs, a, b, alpha, _: NRTL(T=T, xs=xs, tau_as=a, tau_bs=b, alpha_cs=alpha),
        ((0.1, 0.1), (1.5, 1.5), (2.0, -0.5), (-0.5, 2.0)),
    ),
    "wilson": Equation(
        "wilson",
        "Wilson",
        ("V",),
        lambda xs, t12, t21, *_: wilson_gammas_binaries(xs, exp(t12), exp(t21)),
        lambda T, xs, a, b, *_: Wilson(T=T, xs=xs, lambda_as=a, lambda_bs=b),
        ((-0.1, -0.1), (-2.0, -2.0), (-1.5, 0.5), (0.5, -1.5)),
        can_split=False,
    ),
    "uniquac": Equation(
        "uniquac",
        "UNIQUAC",
        ("r", "q"),
        lambda xs, t12, t21, _, c: UNIQUAC_gammas_binaries(xs, c["r"], c["q"], exp(t12), exp(t21)),
        lambda T, xs, a, b, _, c: UNIQUAC(
            T=T, xs=xs, rs=list(c["r"]), qs=list(c["q"]), tau_as=a, tau_bs=b
        ),
        ((-0.05, -0.05), (-1.5, 0.3), (0.3, -1.5)),
    ),
}


def equation_named(name: Any) -> Equation:
    if not isinstance(name, str) or name.casefold() not in EQUATIONS:
        raise unknown("activity model", name, EQUATIONS)
    return EQUATIONS[name.casefold()]


class Binary(NamedTuple):
    """A model of one pair, with its parameters."""

    equation: Equation
    constants: Constants
    a: tuple[float, float]  # 12 and 21
    b: tuple[float, float]  # in K
    alpha: float = 0.0

    def swapped(self) -> "Binary":
        constants = {key: values[::-1] for key, values in self.constants.items()}
        return self._replace(constants=constants, a=self.a[::-1], b=self.b[::-1])

    def ln_gammas(self, T: np.ndarray, x1: np.ndarray) -> np.ndarray:
        """Return ln γ₁ and ln γ₂ along the first axis. `x1` has a value or a row for each T."""
        x1 = np.clip(x1, _TRACE, 1 - _TRACE)
        fractions = np.stack([x1, 1 - x1], axis=-1)
        thetas = np.clip(self.a + self.b / T[:, None], -_LARGEST_EXPONENT, _LARGEST_EXPONENT)
        rows = fractions.reshape(len(T), -1).tolist() if len(T) else []
        gammas = [
            self.equation.binary_gammas(xs, t12, t21, self.alpha, self.constants)
            for xs, (t12, t21) in zip(rows, thetas.tolist(), strict=True)
        ]
        return np.moveaxis(np.log(np.reshape(gammas, fractions.shape)), -1, 0)

    def excess_enthalpy(self, T: np.ndarray, x1: np.ndarray) -> np.ndarray:
        slopes = (self.ln_gammas(T + _STEP, x1) - self.ln_gammas(T - _STEP, x1)) / (2 * _STEP)
        return -GAS_CONSTANT * T**2 * (x1 * slopes[0] + (1 - x1) * slopes[1])

    def stability(self, T: np.ndarray, x1: np.ndarray) -> np.ndarray:
        """Return the least tangent-plane distance of any other liquid, over an ideal solution's.

        It is 1 in an ideal solution, 0 on the binodal and negative within, and it is continuous
        in the parameters even where a gap opens. `x1` must be of mixtures.
        """
        x, w = np.array([x1, 1 - x1])[..., None], np.array([_TRIALS, 1 - _TRIALS])[:, None]
        distinct, place = np.unique(T, return_inverse=True)
        trials = self.ln_gammas(distinct, np.tile(_TRIALS, (len(distinct), 1)))[:, place]
        excess = np.sum(w * (trials - self.ln_gammas(T, x1)[..., None]), axis=0)
        ideal = np.sum(w * np.log(w / x), axis=0)
        return 1 + np.min(np.where(ideal > 1e-8, excess / np.maximum(ideal, 1e-8), np.inf), axis=1)

    def gap(self, T: float) -> tuple[float, float]:
        """Return x1 of the two liquids, by the convex hull of the Gibbs energy; or NaN."""
        x1 = 1 / (1 + np.exp(np.sinh(np.linspace(3.2, -3.2, 2001))))
        x = np.array([x1, 1 - x1])
        g = np.sum(x * (np.log(x) + self.ln_gammas(np.array([T]), x1[None])[:, 0]), axis=0)
        slopes = np.diff(g) / np.diff(x1)
        if (np.diff(slopes) > 0).all():
            return np.nan, np.nan
        corners = isotonic_regression(slopes, weights=np.diff(x1)).blocks
        widest = np.where(np.diff(corners) > 1, np.diff(x1[corners]), 0).argmax()
        return x1[corners[widest]], x1[corners[widest + 1]]
