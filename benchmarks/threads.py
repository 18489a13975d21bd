"""The same comparison on all cores. It runs apart, since feos cannot resize its pool of threads."""

import os
from collections.abc import Iterator

import feos
import peer
from speed import MANY, Task, compare, fractions, near, rng

from lfas.mixture import Mixture

CORES = os.cpu_count() or 1


def tasks(names: tuple[str, str]) -> Iterator[Task]:
    mix, model = Mixture(*names), peer.pc_saft(names)
    T, x = rng.uniform(310, 340), fractions(10 * MANY)
    yield Task(
        f"10,000 bubble pressures on {CORES} threads, `stable=False`",
        None,
        lambda: mix.bubble_pressure(T, x, stable=False, workers=CORES).P,
        [lambda: peer.bubble_pressures_in_a_batch(model, T, x)],
        lambda ours, theirs: near(ours, theirs, 0.5),
    )


if __name__ == "__main__":
    feos.set_num_threads(CORES)
    compare(tasks)
