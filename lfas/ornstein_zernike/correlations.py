"""The reference fluid's correlation functions."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.fft import dst

from lfas.errors import InputError

Floats = NDArray[np.float64]

WELL = 2 ** (1 / 6)  # where the potential is lowest
_CLOSURE = 0.248  # 0 would be Percus–Yevick, and 1 the hypernetted chain
_LIMITS = {"T": (0.72, 5.0), "rho": (0.0, 1.0)}
_DENSITY_STEP = 0.02
_MEMORY, _MIXING, _TOLERANCE = 12, 0.3, 1e-10


@dataclass(frozen=True)
class Grid:
    """Distances in steps of `spacing` up to `length`, beyond which g = 1."""

    spacing: float = 0.01
    length: float = 20.48

    def __post_init__(self) -> None:
        if not (1e-4 <= self.spacing <= 0.1 and 4 <= self.length <= 200):
            raise InputError(
                f"{self} cannot resolve a liquid. Give a spacing of 0.0001–0.1 and a length of "
                "4–200, in units of σ."
            )

    @property
    def r(self) -> Floats:
        return self.spacing * np.arange(1.0, round(self.length / self.spacing))


DEFAULT_GRID = Grid()


@dataclass(frozen=True)
class Structure:
    """The reference fluid's radial distribution `g` and direct correlation `c` at distances `r`."""

    r: Floats
    g: Floats
    c: Floats


def within_range(name: str, value: ArrayLike) -> Floats:
    """Return T or rho as an array, or raise if the method does not reach it. NaN passes."""
    low, high = _LIMITS[name]
    advice = f"Give {name} in reduced units (kT/ε and Nσ³/V), from {low:g} to {high:g}."
    try:
        values = np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        raise InputError(f"{name} = {value!r} is not a number. {advice}") from None
    if (outside := values[(values < low) | (values > high)]).size:
        raise InputError(f"{name} = {outside[0]:g} is out of range. {advice}")
    return values


def perturbed_share(T: float) -> float:
    """The share of the attraction that is left out of the reference fluid; the thesis' α."""
    return 1 - T / 5


def split_potential(T: float, r: Floats) -> tuple[Floats, Floats]:
    """The reference potential and the perturbation (eqs. 8.11–8.15)."""
    whole = 4 * (r**-12 - r**-6)
    perturbation = perturbed_share(T) * np.where(r < WELL, -1.0, whole)
    return whole - perturbation, perturbation


def closure(T: float, r: Floats) -> Callable[[Floats], Floats]:
    """Return g as a function of the indirect correlation S = g − 1 − c."""
    boltzmann = np.exp(-split_potential(T, r)[0] / T)
    return lambda S: boltzmann * (1 + np.expm1(_CLOSURE * S) / _CLOSURE)


def _fixed_point(update: Callable[[Floats], Floats], S: Floats) -> Floats:
    """Solve S = update(S) by Anderson mixing; NaN if it does not converge."""
    moves, gains = np.zeros((2, _MEMORY, S.size))
    residual = update(S) - S
    for count in range(1000):
        error = np.abs(residual).max()
        if error < _TOLERANCE:
            return S
        if not np.isfinite(error):
            break
        weights = np.linalg.lstsq(gains @ gains.T, gains @ residual, rcond=1e-14)[0]
        move = _MIXING * (residual - weights @ gains) - weights @ moves
        S = S + move
        gain = update(S) - S - residual
        residual = residual + gain
        size = np.linalg.norm(gain)  # equal lengths keep the normal equations well conditioned
        moves[count % _MEMORY], gains[count % _MEMORY] = move / size, gain / size
    return np.full_like(S, np.nan)


def indirect_correlations(T: float, densities: Iterable[float], grid: Grid) -> Iterator[Floats]:
    """Yield S at each density. They must rise in small steps, as each starts from the last two."""
    r = grid.r
    dk = np.pi / (r[-1] + grid.spacing)
    k, g = dk * np.arange(1, r.size + 1), closure(T, r)

    def update(S: Floats) -> Floats:
        c_k = 2 * np.pi * grid.spacing / k * dst(r * (g(S) - 1 - S), type=1)
        S_k = rho * c_k**2 / (1 - rho * c_k)
        return dk / (4 * np.pi**2 * r) * dst(k * S_k, type=1)

    last_rho, last, trend = 0.0, np.zeros_like(r), np.zeros_like(r)
    for rho in densities:
        with np.errstate(all="ignore"):
            S = _fixed_point(update, last + trend * (rho - last_rho))
        if np.isnan(S[0]):
            raise InputError(
                f"The equation does not converge at T = {T:g}, rho = {rho:.3g} on {grid}. "
                "Use a finer or a longer grid."
            )
        if rho > last_rho:
            last_rho, last, trend = rho, S, (S - last) / (rho - last_rho)
        yield S


def structure(T: float, rho: float, grid: Grid = DEFAULT_GRID) -> Structure:
    """Return g(r) and c(r) at one state.

    They belong to the reference fluid, whose structure the perturbation leaves as it is.
    """
    state = within_range("T", T), within_range("rho", rho)
    if any(value.ndim for value in state):
        raise InputError("structure() solves one state. Give single numbers for T and rho.")
    T, rho, r = float(state[0]), float(state[1]), grid.r
    if np.isnan(T + rho):
        return Structure(r, np.nan * r, np.nan * r)
    *_, S = indirect_correlations(T, [*np.arange(0, rho - 1e-3, _DENSITY_STEP), rho], grid)
    g = closure(T, r)(S)
    return Structure(r, g, g - 1 - S)
