"""Hold seeded random bubble and dew points against brute force.

python validation/check_boundaries.py [--bank refit] [--states 20000] [--seed 0]

Each answer must be a stable equilibrium by `brute_force`, which uses no solver. And it must be the
first: the flash, which `check_flash` holds against the same, is run all along the free P or T.
"""

import argparse
import sys
import warnings
from functools import cache
from typing import NamedTuple

import numpy as np
from brute_force import BruteForce
from check_flash import Tally, mixtures

import lfas
from lfas.kernels.kernel import Floats
from lfas.mixture import Mixture
from lfas.parameters.registry import default_bank
from lfas.status import TOO_NEAR_CRITICAL, UNSOLVED

GASES = {"nitrogen": 0.11, "carbon dioxide": 0.11, "methane": 0.04, "ethane": 0.01}  # with k12
LIQUIDS = ("butane", "decane", "hexadecane", "benzene")
P_RANGE, NODES = (1e-3, 2e8), 160
SAME = 2e-4  # in ln P or ln T


class Question(NamedTuple):
    mix: Mixture
    bubble: bool
    at_T: bool
    given: float
    z: float

    def flash(self, free: Floats):
        """`free` is ln P or −ln T, so that a rise favours the liquid."""
        T, P = (self.given, np.exp(free)) if self.at_T else (np.exp(-free), self.given)
        return self.mix.flash(T, P, self.z)

    @property
    def call(self) -> str:
        return f"{'bubble' if self.bubble else 'dew'}_{'pressure' if self.at_T else 'temperature'}"


@cache
def critical_points(mix: Mixture):
    return mix.critical_point([0.0, 1.0])


def ask(mix: Mixture, rng: np.random.Generator) -> Question:
    """Half the feeds are nearly pure, and a third of the states near a pure critical point."""
    critical, at_T = critical_points(mix), bool(rng.integers(2))
    light = int(np.argmin(critical.T))
    near = rng.uniform() < 1 / 3
    if at_T and near:
        given = critical.T[light] * rng.uniform(0.93, 1.1)
    elif at_T:
        given = rng.uniform(max(0.6 * critical.T.min(), 0.35 * critical.T.max()), critical.T.max())
    else:
        given = critical.P[light] * (rng.uniform(0.7, 1.3) if near else 10 ** rng.uniform(-3, 0.7))
    z = abs(rng.integers(2) - 10 ** rng.uniform(-6, -1)) if rng.integers(2) else rng.uniform()
    return Question(mix, bool(rng.integers(2)), at_T, float(given), float(z))


def crossings(asked: Question, free: Floats, depth: int = 4) -> list[tuple[float, bool]]:
    """Where the flash shows a point of the kind asked for, and whether it is a normal one."""
    result = asked.flash(free)
    state, found = result.state, []
    for at in np.flatnonzero((state[:-1] != state[1:]) & result.ok[:-1] & result.ok[1:]):
        if depth:
            found += crossings(asked, np.linspace(free[at], free[at + 1], 9), depth - 1)
        elif "LV" in state[at : at + 2]:
            inside = at + (state[at + 1] == "LV")
            other, vapor = state[2 * at + 1 - inside], result.fraction[1, inside]
            beside = np.sort(result.molar_volume[:, at : at + 2], axis=0)
            if other == "LL" and np.allclose(*beside.T, rtol=1e-2, atol=0):
                continue  # the same two phases, of which one is merely called otherwise
            is_bubble = other == "LL" or vapor < 0.5
            # The feed must be near one phase: where it is not, the region is too thin to tell.
            if is_bubble == asked.bubble and (other == "LL" or abs(vapor - 0.5) > 0.45):
                found.append((free[at], (inside == at) == asked.bubble))
    return found


def fault(asked: Question, point) -> str | None:
    T = critical_points(asked.mix).T
    ends = np.log(P_RANGE) if asked.at_T else -np.log([1.3 * T.max(), 0.35 * T.min()])
    found = crossings(asked, np.linspace(*ends, NODES))
    normal = [free for free, is_normal in found if is_normal]
    expected = normal or [free for free, _ in found]
    if not point.ok:
        return f"the flash has a point at {np.exp(abs(expected[0])):.6g}" if expected else None
    free, sign = np.log(point.P) if asked.at_T else -np.log(point.T), 1 if asked.bubble else -1
    if any(sign * (other - free) > SAME for other in normal):
        return "the flash meets another point first"
    if point.split:
        beside = asked.flash(free + np.array([1e-6, -1e-6]))
        # Near an end point the flash may call the lighter liquid a vapour; its volume tells.
        denser, vapor = beside.molar_volume[1] / point.vapor_volume
        if list(beside.state) == ["LL", "LV"] or (denser < 0.95 and abs(vapor - 1) < 1e-2):
            return None
        return f"beside three phases lie {beside.state}"
    if point.P < 1e-2:  # thinner than the grid of densities
        return None
    x, volume = np.array([point.x1, point.y1]), np.array([point.liquid_volume, point.vapor_volume])
    alike = volume[1] < 1.15 * volume[0]
    truth = BruteForce(asked.mix.system, point.T, point.P, np.unique(x), fine=alike)
    return truth.fault(asked.z, x, np.array([asked.bubble, not asked.bubble], float), volume)


def check(bank: str, count: int, seed: int) -> Tally:
    rng, tally = np.random.default_rng(seed), Tally()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.LfasWarning)
        pairs = mixtures(bank)
        unlike = np.array([np.ptp(critical_points(mix).T) for mix in pairs]) ** 2
        cubics = [Mixture(g, h, model="pr", k12=k12) for g, k12 in GASES.items() for h in LIQUIDS]
        weights = np.append(2 * unlike / unlike.sum(), np.full(len(cubics), 1 / len(cubics))) / 3
        for index in np.sort(rng.choice(len(weights), count, p=weights)):
            asked = ask([*pairs, *cubics][index], rng)
            point = getattr(asked.mix, asked.call)(asked.given, asked.z)
            case = f"{asked.mix.names} {asked.mix.model} {asked.call}({asked.given!r}, {asked.z!r})"
            tally.places[asked.call] += 1
            tally.states[point.status] += 1
            if point.code in (UNSOLVED, TOO_NEAR_CRITICAL):
                tally.unanswered.append(f"{case}: {point.status}")
            elif complaint := fault(asked, point):
                tally.wrong.append(f"{case}: {point.T:.6g} K, {point.P:.6g} Pa, but {complaint}")
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bank", default=default_bank("lfas"))
    parser.add_argument("--states", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    tally = check(arguments.bank, arguments.states, arguments.seed)
    tally.report()
    sys.exit(bool(tally.wrong))


if __name__ == "__main__":
    main()
