"""Start-up time, memory and time for a million points, and the distance from the speed limit."""

import os
import subprocess
import sys
import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from lfas.blend import Blend
from lfas.kernels.pointwise import pointwise
from lfas.kernels.system import System
from lfas.mixture import Mixture
from lfas.numerics.phases import Phase
from lfas.properties.gibbs import gibbs

FIRST_POINT = (
    "import lfas; assert lfas.Mixture('ethanol', 'heptane').bubble_pressure(333.15, 0.5).ok"
)
BLEND = ("ethanol", "hexane", "heptane", "propanol", "octane")
BLEND += ("butanol", "pentane", "decane", "pentanol", "nonane")
# Both phases, in three Newton iterations from a guess that costs nothing.
FEWEST_EVALUATIONS = 6


def seconds(environment: dict[str, str], *arguments: str) -> float:
    start, command = time.perf_counter(), [sys.executable, *arguments]
    subprocess.run(command, env=os.environ | environment, check=True, capture_output=True)
    return time.perf_counter() - start


def start_up() -> None:
    with tempfile.TemporaryDirectory() as folder:
        fresh = {"LFAS_CACHE_DIR": folder, "PYTHONPYCACHEPREFIX": folder}
        run = partial(seconds, fresh | {"PYTHONDONTWRITEBYTECODE": ""})
        run("-c", "import lfas.mixture")  # Python's own byte code, which an install writes
        ever, *later = (run("-c", FIRST_POINT) for _ in range(8))
        print(f"From starting Python to the first bubble point: {np.median(later):.2f} s")
        print(f"  the very first time, with nothing compiled yet: {ever:.2f} s")
        print(f"lfas --help: {np.median([run('-m', 'lfas', '--help') for _ in range(7)]):.2f} s")


def million(name: str, call: Callable[[Any, Any], Any]) -> None:
    rng = np.random.default_rng(0)
    T, x = rng.uniform(300, 380, 10**6), rng.uniform(size=10**6)

    def small() -> list[float]:
        return timeit.repeat(lambda: call(T[:10_000], x[:10_000]), number=1, repeat=10)

    before, large, after = small(), timeit.timeit(lambda: call(T, x), number=1), small()
    tracemalloc.start()  # compiled solvers allocate nothing, so NumPy's arrays are all there is
    result = call(T, x)
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    del result
    ratio = large / (100 * np.mean(before[1:] + after))
    print(f"A million {name}: {(peak - kept) / 1e6:.0f} MB beyond inputs and results,", end=" ")
    print(f"{ratio:.2f} of the time per point of 10,000")


def blends() -> None:
    """The first flash with an empty cache and with a full one, and the time per flash."""
    for count in (3, 5, 7, 10):
        names = BLEND[:count]
        program = (
            f"import lfas; assert lfas.Blend(*{names}).flash(340, 1e5, [{1 / count}] * {count}).ok"
        )
        with tempfile.TemporaryDirectory() as folder:
            first, later = (seconds({"LFAS_CACHE_DIR": folder}, "-c", program) for _ in range(2))
        blend, z = Blend(*names), np.random.default_rng(0).dirichlet([1] * count, 300).T
        P = np.sqrt(blend.bubble_pressure(340, z).P * blend.dew_pressure(340, z).P)
        each = min(timeit.repeat(partial(blend.flash, 340, P, z), number=1, repeat=4)) / len(P)
        print(f"{count} components: first flash {first:.1f} s, later runs {later:.1f} s,", end=" ")
        print(f"{1e6 * each:.0f} µs a two-phase flash, {1e6 * each / count**3:.2f} over N³")


@pointwise
def evaluate_once(system: System, u: float) -> float:
    return gibbs(system, 11.0, 5.8, Phase(u, 0.1)).g


def distance_from_the_limit(mix: Mixture) -> None:
    x = np.linspace(0.001, 0.999, 10_000)
    calls = (
        lambda: evaluate_once(mix.system, x),
        lambda: mix.bubble_pressure(333.15, x, stable=False),
    )
    one, bubble = np.min(
        [[timeit.timeit(call, number=1) for call in calls] for _ in range(15)], axis=0
    )
    print(f"One gradient and Hessian: {1e6 * one / x.size:.2f} µs.", end=" ")
    print(
        f"A bubble point costs {bubble / one:.0f} of them; the limit is about {FEWEST_EVALUATIONS}."
    )


def main() -> None:
    start_up()
    mix = Mixture("ethanol", "heptane")
    million("excess enthalpies", lambda T, x: mix.excess_enthalpy(T, 1e6, x))
    million("bubble pressures", mix.bubble_pressure)
    million("flashes", lambda T, x: mix.flash(T, 5e4, x))
    blends()
    distance_from_the_limit(mix)


if __name__ == "__main__":
    main()
