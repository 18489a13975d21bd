"""Flash seeded random states of every pair of a bank, and hold each against brute force.

python validation/check_flash.py [--bank published] [--states 100000] [--seed 0]
"""

import argparse
import sys
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import combinations, product

import numpy as np
from brute_force import BruteForce

import lfas
from lfas.kernels.kernel import Floats
from lfas.mixture import Mixture
from lfas.parameters.registry import BANKS, default_bank
from lfas.substances import ALKANES, ALKANOLS

T_RANGE, P_RANGE = (200.0, 650.0), (1.0, 100e6)
FEEDS = 4  # at each T and P
PLACES = {
    "anywhere": 0.18,
    "bubble point": 0.15,
    "dew point": 0.12,
    "critical point": 0.18,
    "azeotrope": 0.08,
    "three phases": 0.14,
    "two liquids": 0.05,
    "solution point": 0.04,
    "pure saturation": 0.06,
}
TRIES = {"azeotrope": 2, "two liquids": 20}


@dataclass
class Tally:
    states: Counter[str] = field(default_factory=Counter)
    places: Counter[str] = field(default_factory=Counter)
    wrong: list[str] = field(default_factory=list)
    unanswered: list[str] = field(default_factory=list)

    def report(self) -> None:
        for label, cases in (("wrong", self.wrong), ("unanswered", self.unanswered)):
            print(*(f"{label}: {case}\n" for case in cases), sep="", end="")
        print("asked:", dict(self.places.most_common()))
        print("found:", dict(self.states.most_common()))
        wrong, unanswered = len(self.wrong), len(self.unanswered)
        print(f"{self.states.total()} states, {wrong} wrong, {unanswered} unanswered")


def mixtures(bank: str) -> list[Mixture]:
    """Each alkanol with each alkane, or all pairs if the bank has more than these two series."""
    names = BANKS["lfas"][bank].names()
    alkanols, alkanes = (
        [m.name for m in series if m.name in names] for series in (ALKANOLS, ALKANES)
    )
    has_solvents = len(alkanols) + len(alkanes) < len(names)
    pairs = combinations(names, 2) if has_solvents else product(alkanols, alkanes)
    # Every other pair is named the other way round.
    return [Mixture(*pair[:: (-1) ** i], parameters=bank) for i, pair in enumerate(pairs)]


def nudge(rng: np.random.Generator, largest: float) -> float:
    """A small change of either sign, spread evenly over six decades."""
    return rng.choice([-1, 1]) * largest * 10 ** rng.uniform(-6, 0)


@cache
def three_phase_rows(mix: Mixture) -> Floats:
    line = mix.vlle_line(T_min=T_RANGE[0])
    return np.column_stack([line[name] for name in ("T", "P", "x1_I", "x1_II", "y1")])


def beside_three_phases(mix: Mixture, rng: np.random.Generator) -> tuple[float, float, float]:
    """Most often near the line's hot end, where the middle phase is hardest to find."""
    rows = three_phase_rows(mix)
    if not len(rows):
        return np.nan, np.nan, np.nan
    T, P, *phases = rows[int(len(rows) * rng.power(3))]
    return T, P, rng.dirichlet([0.5] * 3) @ phases


def special_point(mix: Mixture, place: str, rng: np.random.Generator) -> tuple[float, float, float]:
    """T, P and z1 of a random point of this kind; NaN if the try finds none."""
    T, P, z = rng.uniform(*T_RANGE), np.exp(rng.uniform(*np.log(P_RANGE))), rng.uniform()
    match place:
        case "bubble point":
            return T, mix.bubble_pressure(T, z).P, z
        case "dew point":
            return T, mix.dew_pressure(T, z).P, z
        case "pure saturation":
            return T, mix.bubble_pressure(T, round(z)).P, abs(round(z) - abs(nudge(rng, 1e-3)))
        case "critical point":
            point = mix.critical_point(z if rng.uniform() < 0.9 else round(z))
        case "azeotrope":
            point = mix.azeotrope(T=T)
        case "solution point":
            point = mix.upper_critical_solution_point(10 ** rng.uniform(5, 8))
        case "three phases":
            return beside_three_phases(mix, rng)
        case "two liquids":
            return T, P, rng.choice(mix.lle(T, P).x1)
        case _:
            return T, P, z
    return point.T, point.P, point.x1


def states(
    mix: Mixture, rng: np.random.Generator
) -> Iterator[tuple[str, float, float, list[float]]]:
    while True:
        place = str(rng.choice(list(PLACES), p=list(PLACES.values())))
        # Few pairs have a miscibility gap, so those that do get many tries at finding it.
        tries = (special_point(mix, place, rng) for _ in range(TRIES.get(place, 1)))
        T, P, z = next((found for found in tries if not np.isnan(sum(found))), (np.nan,) * 3)
        T, P = T * (1 + nudge(rng, 0.01)), P * (1 + nudge(rng, 0.1))
        if T_RANGE[0] <= T <= T_RANGE[1] and P_RANGE[0] <= P <= P_RANGE[1] and not np.isnan(z):
            trace = rng.choice([0, 10 ** rng.uniform(-14, -2)], p=[0.15, 0.85])
            feeds = [z, z + nudge(rng, 0.1), rng.uniform(), abs(rng.integers(2) - trace)]
            yield place, T, P, np.clip(feeds, 0, 1).tolist()


def judge(mix: Mixture, T: float, P: float, feeds: list[float], tally: Tally) -> None:
    result = mix.flash(T, P, feeds)
    truth = BruteForce(mix.system, T, P, np.unique([*feeds, *result.x1[~np.isnan(result.x1)]]))
    for i, z in enumerate(feeds):
        case = f"{' + '.join(mix.names)}, T={T!r}, P={P!r}, z1={z!r}"
        tally.states[str(result.state[i])] += 1
        if not result.ok[i]:
            tally.unanswered.append(case)
            continue
        phases = (
            a[: len(result.state[i]), i] for a in (result.x1, result.fraction, result.molar_volume)
        )
        if fault := truth.fault(z, *phases):
            tally.wrong.append(f"{case}: {result.state[i]}, but {fault}")


def check(bank: str, count: int, seed: int) -> Tally:
    rng, tally = np.random.default_rng(seed), Tally()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.LfasWarning)
        pairs = mixtures(bank)
        shares = np.bincount(
            np.resize(rng.permutation(len(pairs)), count // FEEDS), minlength=len(pairs)
        )
        for mix, share in zip(pairs, shares, strict=True):
            for _, (place, T, P, feeds) in zip(range(share), states(mix, rng), strict=False):
                tally.places[place] += FEEDS
                judge(mix, float(T), float(P), feeds, tally)
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bank", default=default_bank("lfas"), choices=BANKS["lfas"])
    parser.add_argument("--states", type=int, default=100_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    tally = check(arguments.bank, arguments.states, arguments.seed)
    tally.report()
    sys.exit(bool(tally.wrong) or len(tally.unanswered) > 1e-4 * arguments.states)


if __name__ == "__main__":
    main()
