"""The kinds of residual. Each belongs to one pair, or to a pure fluid paired with itself.

A block holds `rows`, with each residual's `pair`, `label`, `sigma` and `weight`. It gives the
deviations for a table of all pairs' parameters, and then their derivatives by their own pair's.
"""

from typing import NamedTuple, Protocol

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.special import expit, logit

from refitting.fit.phases import BubblePoints, Phases, ideal_tpd
from refitting.fit.potential import LN_P, LN_T, U, X


class Block(Protocol):
    rows: pd.DataFrame

    def deviations(self, table: np.ndarray) -> np.ndarray: ...

    def gradients(self, table: np.ndarray) -> np.ndarray: ...


class Term(NamedTuple):
    """`slope` times g's derivative `along` one variable, plus `value` times g, at one state."""

    T: ArrayLike
    P: ArrayLike
    x: ArrayLike
    along: int
    slope: ArrayLike
    value: ArrayLike = 0.0
    liquid: bool = True


class Sums:
    """Properties that are sums of terms: volumes, enthalpies, their differences, and ln γ∞."""

    def __init__(self, parts: list[tuple[pd.DataFrame, list[Term]]]):
        self.rows = pd.concat([rows for rows, _ in parts], ignore_index=True)
        tables, start = [], 0
        for rows, terms in parts:
            labels = {"row": start + np.arange(len(rows)), "pair": rows.pair.to_numpy()}
            tables += [pd.DataFrame(labels | term._asdict()) for term in terms]
            start += len(rows)
        terms = pd.concat(tables)
        grouped = terms.groupby(["pair", "T", "P", "x", "liquid", "along"])
        *states, self._along = (grouped.size().index.get_level_values(i) for i in range(6))
        self._phases = Phases(*states)
        where = terms.row, grouped.ngroup()
        self._values, self._slopes = (
            sparse.csr_array((terms[name], where)) for name in ("value", "slope")
        )
        self._values.eliminate_zeros()

    def deviations(self, table: np.ndarray) -> np.ndarray:
        phases = self._phases
        phases.solve(table)
        phases.forget(np.flatnonzero(phases.liquid & (phases.state[:, U] < -1)))
        slopes = phases.first[np.arange(len(phases.g)), self._along]
        return self._values @ phases.g + self._slopes @ slopes - self.rows.target.to_numpy()

    def gradients(self, table: np.ndarray) -> np.ndarray:
        values, slopes = self._phases.gradients(table, self._along)
        return self._values @ values + self._slopes @ slopes


class Boiling:
    """ln P of each bubble point, and then y₁ of those that have it."""

    def __init__(self, pressures: pd.DataFrame, vapors: pd.DataFrame):
        self.rows = pd.concat([pressures, vapors], ignore_index=True)
        self._points = BubblePoints(pressures.pair, pressures["T"], pressures.P, pressures.x1)
        self._with_y = pressures.index.get_indexer(vapors.index)
        self._targets = np.append(np.log(pressures.P), vapors.y1)

    def deviations(self, table: np.ndarray) -> np.ndarray:
        self._points.solve(table)
        return np.append(self._points.p, expit(self._points.s[self._with_y])) - self._targets

    def gradients(self, table: np.ndarray) -> np.ndarray:
        dp, dy = self._points.gradients(table)
        return np.vstack([dp, dy[self._with_y]])


class CriticalPoints:
    """ln T of each vapour–liquid critical point at its x₁, and then ln P.

    There, three close densities have one pressure and one μ₁ − μ₂. The unknowns are the middle
    one's u, ln T, ln P, and the x₁ of the outer two.
    """

    _OFFSETS = np.array([-0.05, 0.0, 0.05])
    _LONGEST_STEP = np.array([0.2, 0.03, 0.2, 0.01, 0.01])

    def __init__(self, temperatures: pd.DataFrame, pressures: pd.DataFrame):
        self.rows = pd.concat([temperatures, pressures], ignore_index=True)
        pair, T, P, x = (temperatures[[name]].to_numpy() for name in ("pair", "T", "P", "x1"))
        self._phases = Phases(pair, T, P, x.repeat(3, axis=1), True)
        self._targets = np.log(np.append(T, P))
        self._start = self._phases.state.copy()
        self._start[:, U] = np.tile(self._OFFSETS - 1.0, len(T))

    def _undo(self, by_u: np.ndarray, by_x: np.ndarray) -> np.ndarray:
        """The change of the unknowns that cancels these slopes of g, given for each density."""
        second, x = (
            self._phases.second.reshape(-1, 3, 4, 4),
            self._phases.state[:, X].reshape(-1, 3),
        )
        slopes = np.zeros((len(x), 2, 3, 5))
        slopes[..., :X] = second[:, :, [U, X], :X].swapaxes(1, 2)
        for side, unknown in ((0, 3), (2, 4)):
            slopes[:, :, side, unknown] = second[:, side, [U, X], X]
            slopes[:, 1, side, unknown] += 1 / (x[:, side] * (1 - x[:, side]))

        def equations(u: np.ndarray, x: np.ndarray) -> np.ndarray:
            u, x = (part.reshape(len(second), 3, -1) for part in (u, x))
            return np.concatenate([u, x[:, ::2] - x[:, [1]]], axis=1)

        return -np.linalg.solve(equations(slopes[:, 0], slopes[:, 1]), equations(by_u, by_x))

    def deviations(self, table: np.ndarray) -> np.ndarray:
        phases = self._phases
        lost = np.isnan(phases.state).any(axis=1)
        phases.state[lost] = self._start[lost]
        for _ in range(30):
            phases.at_fixed_density(table)
            exchange = phases.first[:, X] + logit(phases.state[:, X])
            step = self._undo(phases.first[:, U], exchange)[..., 0]
            step /= np.maximum(1, (abs(step) / self._LONGEST_STEP).max(axis=1, keepdims=True))
            phases.state[:, :X] += step[:, :X].repeat(3, axis=0)
            phases.state.reshape(-1, 3, 4)[:, ::2, X] += step[:, X:]
            if not (unsettled := abs(step).max(axis=1) > 1e-4).any():
                break
        phases.state[(unsettled | np.isnan(step[:, 0])).repeat(3)] = np.nan
        return phases.state[::3, [LN_T, LN_P]].T.ravel() - self._targets

    def gradients(self, table: np.ndarray) -> np.ndarray:
        self._phases.at_fixed_density(table)
        change = self._undo(*(self._phases.gradients(table, by, step=1e-5)[1] for by in (U, X)))
        return np.vstack([change[:, LN_T], change[:, LN_P]])


class Margins:
    """How far a liquid is from splitting: the least of a trial liquid's TPD over its ideal value.

    That is 0 on the binodal and passes smoothly through a critical solution point, so a cloud
    point has a residual even where the model has no gap. A row that is `at_least` only has to
    reach its target, and of the rows of one `contest` only the least counts.
    """

    _GRID = np.linspace(-4.5, 6.0, 15)  # of ln(x₁/x₂)

    def __init__(self, rows: pd.DataFrame):
        self.rows, self._x = rows.reset_index(drop=True), rows.x1.to_numpy()
        self._own = Phases(rows.pair, rows["T"], rows.P, rows.x1, True)
        self._trial = Phases(rows.pair, rows["T"], rows.P, rows.x1, True)
        isotherms = rows.groupby(["pair", "T", "P"])
        self._isotherm, keys = isotherms.ngroup().to_numpy(), isotherms.size().index
        pair, T, P = (keys.get_level_values(i).to_numpy()[:, None] for i in range(3))
        self._grid = Phases(pair, T, P, expit(self._GRID), True)

    def _margin(self, g: np.ndarray, s: np.ndarray) -> np.ndarray:
        own, x = self._own, self._x[:, None]
        return 1 + (g - own.g[:, None] - (expit(s) - x) * own.first[:, [X]]) / ideal_tpd(s, x)

    def deviations(self, table: np.ndarray) -> np.ndarray:
        self._own.solve(table)
        self._grid.solve(table)
        every, grid = np.arange(len(self._x)), self._GRID
        scan = self._margin(self._grid.g.reshape(-1, len(grid))[self._isotherm], grid)
        best = np.nan_to_num(scan, nan=np.inf).argmin(axis=1).clip(1, len(grid) - 2)
        left, middle, right = (scan[every, best + side] for side in (-1, 0, 1))
        vertex = np.nan_to_num((left - right) / (2 * abs(left - 2 * middle + right))).clip(-1, 1)
        s, own_s = grid[best] + vertex * (grid[1] - grid[0]), logit(self._x)
        self._s = np.where(abs(s - own_s) < 0.05, own_s + 0.05, s)
        self._trial.move(every, X, expit(self._s) - self._trial.state[:, X])
        self._trial.solve(table)
        margin = self._margin(self._trial.g[:, None], self._s[:, None])[:, 0]
        deviations = margin - self.rows.target.to_numpy()
        least = pd.Series(deviations).groupby(self.rows.contest).transform("min").to_numpy()
        self._slack = (self.rows.at_least.to_numpy(bool) & (deviations > 0)) | (deviations > least)
        return np.where(self._slack, 0.0, deviations)

    def gradients(self, table: np.ndarray) -> np.ndarray:
        (own, slope), (trial, _) = self._own.gradients(table, X), self._trial.gradients(table, X)
        change = trial - own - (expit(self._s) - self._x)[:, None] * slope
        return change * (~self._slack / ideal_tpd(self._s, self._x))[:, None]


class Loops:
    """Keeps cold isotherms to one loop: from each density to the next, P must move the given way.

    The rows give `T`, `u`, `u_next` and `sign`. The pressure is taken as η² ∂g/∂η at P = 0.
    """

    def __init__(self, rows: pd.DataFrame):
        self.rows = rows.reset_index(drop=True)
        self._u = rows[["u", "u_next"]].to_numpy()
        self._phases = Phases(rows[["pair"]], rows[["T"]], 1.0, np.full(2, 0.5), True)
        self._factors = rows[["sign"]].to_numpy() * [-1, 1] * np.exp(self._u)

    def deviations(self, table: np.ndarray) -> np.ndarray:
        self._phases.state[:, U] = self._u.ravel()
        self._phases.at_fixed_density(table)
        moved = (self._factors * self._phases.first[:, U].reshape(-1, 2)).sum(axis=1)
        self._short = moved < self.rows.target.to_numpy()
        return np.minimum(moved - self.rows.target.to_numpy(), 0)

    def gradients(self, table: np.ndarray) -> np.ndarray:
        slopes = self._phases.gradients(table, U)[1].reshape(len(self._u), 2, -1)
        return np.einsum("ij,ijk->ik", self._factors * self._short[:, None], slopes)
