"""Many phases at once, each of its own pair, which remember their roots from call to call."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import expit, log_expit, logit

from lfas.kernels.kernel import Kernel
from refitting.fit.potential import LN_P, LN_T, SECOND, U, X, kernels

_LIQUID_START, _VAPOR_START = 2.5, -9.0
_TOLERANCE = 3e-5  # on the last Newton step, which is still applied to first order
_ROWS, _COLUMNS = np.transpose(SECOND)


def _evaluate(kernel: Kernel, state: np.ndarray, parameters: np.ndarray) -> np.ndarray:
    variables = [state[:, U], np.exp(state[:, LN_T]), np.exp(state[:, LN_P]), state[:, X]]
    return kernel(variables, parameters).T


class Phases:
    """Liquids or vapours. `pair` indexes the rows of the table of parameters.

    After `solve`, `g` is G/nRT without ideal mixing, and `first` and `second` are its derivatives
    by the state, with the density following. All are NaN for a phase that does not exist.
    """

    def __init__(
        self, pair: ArrayLike, T: ArrayLike, P: ArrayLike, x: ArrayLike, liquid: ArrayLike
    ):
        pair, T, P, x, liquid = map(np.ravel, np.broadcast_arrays(pair, T, P, x, liquid))
        self.pair, self.liquid, size = pair.astype(int), liquid.astype(bool), len(pair)
        self.state = np.column_stack([np.full(size, np.nan), np.log(T), np.log(P), x])
        self.g, self.first = np.full(size, np.nan), np.full((size, 4), np.nan)
        self.second = np.full((size, 4, 4), np.nan)
        self._following = np.zeros((size, 4))  # the change of u with each other variable

    def move(self, at: np.ndarray, variable: int, change: np.ndarray) -> None:
        """Change x, ln P or ln T, and let the density follow to first order."""
        self.state[at, U] += np.clip(self._following[at, variable] * change, -3, 3)
        self.state[at, variable] += change

    def forget(self, at: np.ndarray) -> None:
        self.state[at, U] = self.g[at] = self.first[at] = self.second[at] = np.nan

    def at_fixed_density(self, table: np.ndarray, at: np.ndarray | slice = slice(None)) -> None:
        """Evaluate g and its derivatives where the phases stand."""
        values = _evaluate(kernels()[0], self.state[at], table[self.pair[at]])
        second = np.empty((len(values), 4, 4))
        second[:, _ROWS, _COLUMNS] = second[:, _COLUMNS, _ROWS] = values[:, 5:]
        self.g[at], self.first[at], self.second[at] = values[:, 0], values[:, 1:5], second

    def solve(self, table: np.ndarray, at: np.ndarray | None = None) -> None:
        """Newton's method on the pressure, from the last root or from the end of the branch."""
        asked = at = np.arange(len(self.pair)) if at is None else at
        fresh = at[np.isnan(self.state[at, U])]
        self.state[fresh, U] = np.where(self.liquid[fresh], _LIQUID_START, _VAPOR_START)
        for _ in range(25):
            self.at_fixed_density(table, at)
            excess, liquid = self.first[at, U], self.liquid[at]
            rise = excess + self.second[at, U, U]
            step = np.where(rise > 0, -excess / rise, np.where(liquid, 1.0, -1.0))
            thinning = ~liquid & (step < 0)
            step = np.where(thinning, step.clip(-2), step.clip(-0.5, np.log1p(abs(step))))
            self.state[at, U] += np.where(abs(step) < _TOLERANCE, 0, step)
            if not len(at := at[abs(step) >= _TOLERANCE]):
                break
        self.forget(at)
        self._relax(asked)

    def _relax(self, at: np.ndarray) -> None:
        """Take the last step, and eliminate u by the implicit-function theorem."""
        first, second = self.first[at], self.second[at]
        step = -first[:, U] / second[:, U, U]
        self._following[at] = following = -second[:, U] / second[:, U, [U]]
        self.state[at, U] += step
        self.g[at] += first[:, U] * step / 2
        self.first[at] = first + second[:, U] * step[:, None]
        self.second[at] = second + following[:, :, None] * second[:, None, U]

    def gradients(
        self, table: np.ndarray, along: ArrayLike, step: float = 1e-7
    ) -> tuple[np.ndarray, np.ndarray]:
        """The derivatives by each parameter of g, and of its slope along one variable.

        As g is stationary in the density, the first are exact; the second are their differences.
        """
        every, parameters, ahead = np.arange(len(self.pair)), table[self.pair], self.state.copy()
        ahead[every, along] += step
        ahead[:, U] += step * self._following[every, along]
        here, there = (_evaluate(kernels()[1], state, parameters) for state in (self.state, ahead))
        return here, (there - here) / step


class BubblePoints:
    """Liquids at given T and x, with their first vapours. `P` is a start."""

    def __init__(self, pair: ArrayLike, T: ArrayLike, P: ArrayLike, x: ArrayLike):
        self.liquid, self.vapor = Phases(pair, T, P, x, True), Phases(pair, T, P, x, False)
        self.x, self._start = self.liquid.state[:, X].copy(), self.liquid.state[:, LN_P].copy()
        self.s = np.full(len(self.x), np.nan)  # ln(y₁/y₂)

    @property
    def p(self) -> np.ndarray:
        return self.liquid.state[:, LN_P] + 0 * self.s

    def _begin(self, table: np.ndarray, at: np.ndarray) -> None:
        """From an ideal vapour over the liquid."""
        liquid, vapor = self.liquid, self.vapor
        liquid.forget(at)
        vapor.forget(at)
        liquid.state[at, LN_P] = vapor.state[at, LN_P] = self._start[at]
        liquid.solve(table, at)
        damping = 1 / (1 + (np.exp(self._start[at]) / 3e6) ** 2)  # a dense vapour is nearer x
        self.s[at] = logit(self.x[at]) + liquid.first[at, X] * (0.5 + 0.5 * damping)
        vapor.state[at, X] = expit(self.s[at])

    def _slopes(self, at: np.ndarray | slice) -> tuple[np.ndarray, ...]:
        """y − x, and the entries of the triangular Jacobian of the two conditions."""
        liquid, vapor, y = self.liquid, self.vapor, self.vapor.state[at, X]
        gap, xp = y - self.x[at], liquid.second[at, X, LN_P]
        volume = vapor.first[at, LN_P] - liquid.first[at, LN_P] - gap * xp
        stiffness = 1 + y * (1 - y) * vapor.second[at, X, X]
        return gap, volume, xp - vapor.second[at, X, LN_P], stiffness

    def solve(self, table: np.ndarray) -> None:
        """Newton's method in ln P and s, on the vapour's TPD and its slope."""
        liquid, vapor, at = self.liquid, self.vapor, np.arange(len(self.x))
        self._begin(table, at[np.isnan(self.s)])
        for _ in range(15):
            liquid.solve(table, at)
            vapor.solve(table, at)
            x, s = self.x[at], self.s[at]
            gap, volume, coupling, stiffness = self._slopes(at)
            tilt = logit(x) + liquid.first[at, X] - s - vapor.first[at, X]
            height = liquid.g[at] + gap * liquid.first[at, X] - vapor.g[at] - ideal_tpd(s, x)
            dp = np.clip(height / volume, -1, 1)
            ds = np.clip((tilt + coupling * dp) / np.maximum(stiffness, 0.05), -1, 1)
            ds[liquid.state[at, U] - vapor.state[at, U] < 0.1] = np.nan  # trivial
            self.s[at] += ds
            liquid.move(at, LN_P, dp)
            vapor.move(at, LN_P, dp)
            vapor.move(at, X, expit(self.s[at]) - vapor.state[at, X])
            if not len(at := at[np.maximum(abs(dp), abs(ds)) > 3e-4]):
                return
        self.s[at] = np.nan

    def gradients(self, table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The derivatives of ln P and of y₁ by each parameter."""
        (g_liquid, x_liquid), (g_vapor, x_vapor) = (
            phases.gradients(table, X) for phases in (self.liquid, self.vapor)
        )
        gap, volume, coupling, stiffness = (v[:, None] for v in self._slopes(slice(None)))
        dp = (g_liquid + gap * x_liquid - g_vapor) / volume
        y = expit(self.s)[:, None]
        return dp, y * (1 - y) * (x_liquid - x_vapor + coupling * dp) / stiffness


def ideal_tpd(s: np.ndarray, x: np.ndarray) -> np.ndarray:
    """The tangent-plane distance in an ideal solution, of the composition whose logit is s."""
    return expit(s) * (log_expit(s) - np.log(x)) + expit(-s) * (log_expit(-s) - np.log1p(-x))
