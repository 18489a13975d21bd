"""Invert seeded T-P flashes with the P-H and the P-S flash.

python validation/check_caloric_flash.py [--states 10000] [--seed 0]

H and S are summed here from each phase's own, so no part of the flashes under test makes them. Most
states lie beside a boundary, a critical point or three phases. Some are those that no T-P flash can
give, since T stands still: a boiling pure fluid or azeotrope, and a binary's three phases.
"""

import argparse
import sys
import warnings
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import check_flash
import numpy as np
from check_flash import Tally

import lfas
from lfas.kernels.kernel import Floats

PAIRS = [
    (("ethanol", "heptane"), {}),
    (("methanol", "hexane"), {}),
    (("decane", "methanol"), {"parameters": "published"}),
    (("propane", "octanol"), {}),
    (("ethanol", "hexadecane"), {}),
    (("ethane", "eicosane"), {"model": "srk"}),
    (("CO2", "decane"), {"model": "pr", "k12": 0.11}),
]
BLENDS = [
    ("methanol", "hexane", "decane"),
    ("ethanol", "hexane", "heptane"),
    ("methanol", "propane", "hexane", "octane", "dodecane"),
]
SAME_T, SAME_AMOUNT = 1e-5, 1e-4  # K; of a share of the moles, and of the mean molar volume


class State(NamedTuple):
    """Phases in equilibrium. `x` is by phase, then by component."""

    place: str
    T: float
    P: float
    letters: str
    x: Floats
    fraction: Floats
    volume: Floats


def flashed(blend: lfas.Blend, place: str, T: float, P: float, z: Floats) -> State:
    at = blend.flash(T, P, z)
    count = len(at.state)
    return State(place, T, P, at.state, at.x[:count], at.fraction[:count], at.molar_volume[:count])


def standing_still(mix: lfas.Mixture, rng: np.random.Generator) -> State:
    T, x1 = rng.uniform(220, 560), float(rng.integers(2))
    place = str(rng.choice(["boiling pure", "boiling azeotrope", "boiling two liquids"]))
    if place == "boiling two liquids":
        rows = check_flash.three_phase_rows(mix)[:, 0]
        at = mix.vlle(T=rng.uniform(rows.min(), rows.max()) if rows.size else T)
    else:
        at = mix.bubble_pressure(T, x1) if place == "boiling pure" else mix.azeotrope(T=T)
    x, volume = np.append(at.x1, at.y1), np.append(at.liquid_volume, at.vapor_volume)
    letters = "LLV"[-len(x) :] if at.ok and not getattr(at, "split", False) else ""
    fraction = rng.dirichlet(np.full(len(x), 0.7))
    return State(place, at.T, at.P, letters, np.column_stack([x, 1 - x]), fraction, volume)


def of_a_pair(blend: lfas.Blend, rng: np.random.Generator) -> Iterator[State]:
    (mix,) = blend.pairs
    for place, T, P, feeds in check_flash.states(mix, rng):
        yield from (flashed(blend, place, T, P, np.array([z, 1 - z])) for z in feeds)
        yield standing_still(mix, rng)


def of_a_blend(blend: lfas.Blend, rng: np.random.Generator) -> Iterator[State]:
    while True:
        T, z = rng.uniform(240, 620), rng.dirichlet(np.full(len(blend.names), 0.7))
        z[rng.integers(len(z))] *= rng.choice([1, 1e-9, 0], p=[0.8, 0.1, 0.1])
        z /= z.sum()
        yield flashed(blend, "anywhere", T, 10 ** rng.uniform(2, 7.5), z)
        # In the cold, methanol and alkanes boil as two liquids.
        T = rng.choice([T, rng.uniform(240, 330)])
        bubble, dew = blend.bubble_pressure(T, z).P, blend.dew_pressure(T, z).P
        for place, P in (
            ("bubble point", bubble * (1 + check_flash.nudge(rng, 0.1))),
            ("dew point", dew * (1 + check_flash.nudge(rng, 0.1))),
            ("boiling", bubble * (dew / bubble) ** (rng.uniform() ** 3)),
        ):
            yield flashed(blend, place, T, P, z)


def summed(call: object, state: State) -> float:
    """Where liquid and vapour are alike in composition, only the letter tells which is meant."""
    total = 0.0
    for letter, x, share in zip(state.letters, state.x, state.fraction, strict=True):
        named = state.place in ("boiling pure", "boiling azeotrope")
        phase = {"L": "liquid", "V": "vapor"}[letter] if named else "stable"
        total += share * call(state.T, state.P, x, phase)  # type: ignore[operator]
    return total


def judge(blend: lfas.Blend, state: State, tally: Tally) -> None:
    z = state.fraction @ state.x
    tally.states[state.letters] += 1
    tally.places[state.place] += 1
    for flash, call in ((blend.ph_flash, blend.enthalpy), (blend.ps_flash, blend.entropy)):
        value = summed(call, state)
        found = flash(state.P, value, z / z.sum())
        case = f"{blend!r}.{flash.__name__}({state.P!r}, {value!r}, {z.tolist()}): {state}"
        if not found.ok:
            tally.unanswered.append(f"{case}: {found.status}")
            continue
        # By size, so that a phase that has all but vanished makes no difference.
        amounts = [
            np.sort(np.append(np.nan_to_num(s.fraction), [0, 0]))[-3:] for s in (found, state)
        ]
        volume = np.nansum(found.fraction * found.molar_volume) / (state.fraction @ state.volume)
        apart = max(np.abs(amounts[0] - amounts[1]).max(), abs(volume - 1))
        if not (abs(found.T - state.T) < SAME_T and apart < SAME_AMOUNT):
            tally.wrong.append(f"{case}, but {found}")


def check(count: int, seed: int, pairs: list = PAIRS, blends: list = BLENDS) -> Tally:
    """Three fifths of the states are of pairs."""
    rng, tally = np.random.default_rng(seed), Tally()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", lfas.LfasWarning)
        cases = [
            (
                lfas.Blend(*names, pairs=[lfas.Mixture(*names, **options)]),
                of_a_pair,
                0.6 / len(pairs),
            )
            for names, options in pairs
        ]
        cases += [(lfas.Blend(*names), of_a_blend, 0.4 / len(blends)) for names in blends]
        for blend, states, share in cases:
            answered = (state for state in states(blend, rng) if state.letters)
            for state in islice(answered, int(np.ceil(share * count))):
                judge(blend, state, tally)
    return tally


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--states", type=int, default=10_000)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    tally = check(arguments.states, arguments.seed)
    tally.report()
    sys.exit(bool(tally.wrong or tally.unanswered))


if __name__ == "__main__":
    main()
