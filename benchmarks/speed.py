"""Our speed over feos', on one thread, with both sides interleaved and their answers checked.

Every round draws new states and moves on to another pair. Neither side gets a starting guess from
an earlier call. Where feos has two routes, the quicker of them in that round counts.
"""

import time
from collections.abc import Callable, Iterator
from itertools import cycle, islice
from typing import Any, NamedTuple

import feos
import numpy as np
import peer
import xarray as xr
from si_units import METER, MOL, PASCAL

import lfas
from lfas.blend import Blend
from lfas.kernels.kernel import Floats
from lfas.mixture import Mixture

PAIRS = [("ethanol", "heptane"), ("propanol", "hexane"), ("butanol", "octane")]
FURTHER = ("pentane", "nonane", "decane")  # which make blends of the pairs
ROUNDS, MANY, SINGLES, ATM = 15, 1000, 50, 101325.0
rng = np.random.default_rng(0)


class Task(NamedTuple):
    name: str
    target: float | None
    ours: Callable[[], Any]
    theirs: list[Callable[[], Any]]
    agree: Callable[[Any, Any], Any]
    calls: int = 1


def near(ours: Any, theirs: Any, tolerance: float) -> bool:
    """All our points are solved, and nearly all of feos'; the models differ within `tolerance`."""
    error = np.abs(np.log(np.asarray(theirs) / ours))
    return bool(np.isfinite(ours).all() and np.mean(error < tolerance) > 0.9)


def fractions(count: int) -> Floats:
    return rng.uniform(0.001, 0.999, count)


def bubble_task(
    name: str, target: float | None, mix: Mixture, model: Any, T: Any, stable: bool
) -> Task:
    x, tolerance = fractions(MANY), 1e-3 if mix.model == "pr" else 0.5
    routes = [peer.bubble_pressures_in_a_loop]
    if mix.model != "pr":  # the batch route takes PC-SAFT only
        routes.append(peer.bubble_pressures_in_a_batch)
    return Task(
        name,
        target,
        lambda: mix.bubble_pressure(T, x, stable=stable).P,
        [lambda route=route: route(model, T, x) for route in routes],
        lambda ours, theirs: near(ours, theirs, tolerance),
    )


def feeds(mix: Mixture | Blend, T: float, count: int) -> tuple[Floats, Floats]:
    """Pressures and compositions around the two-phase region, about half of them inside it."""
    z = (
        fractions(count)
        if isinstance(mix, Mixture)
        else rng.dirichlet([1] * len(mix.names), count).T
    )
    dew, bubble = mix.dew_pressure(T, z).P, mix.bubble_pressure(T, z).P
    return dew * (bubble / dew) ** rng.uniform(-0.5, 1.5, count), z


def splits_alike(ours: Any, theirs: list[Any]) -> bool:
    two_phase = np.mean(np.asarray(ours) == "LV"), np.mean([state is not None for state in theirs])
    return "" not in ours and 0.2 < two_phase[0] < 0.8 and two_phase[1] > 0.05


def fit_task(mix: Mixture, T: float) -> Task:
    x, truth = fractions(50), mix.replace(zeta12=mix.zeta12 - 0.003, q12=mix.q12 + 0.02)
    P, HE, blank = (
        truth.bubble_pressure(T, x).P,
        truth.excess_enthalpy(T, ATM, x),
        np.full(50, np.nan),
    )
    noise = 1 + 0.002 * rng.standard_normal((2, 50))
    P, HE = P * noise[0], HE * noise[1]
    columns = {
        "T": np.full(100, T),
        "x1": np.tile(x, 2),
        "P": np.append(P, blank),
        "HE": np.append(blank, HE),
    }
    kinds = "point", np.repeat(["vle", "he"], 50)
    labels = {"component1": mix.names[0], "component2": mix.names[1], "kind": kinds}
    data = xr.Dataset({name: ("point", values) for name, values in columns.items()}, labels)
    return Task(
        "a fit to 100 VLE and H^E points",
        4,
        lambda: lfas.fit(mix, data, vary=["zeta12", "q12"]),
        [lambda: peer.fit(mix.names, T, x, P, HE)],
        lambda fit, k_ij: (
            fit.success and abs(fit.mixture.q12 - truth.q12) < 5e-3 and abs(k_ij) < 0.2
        ),
    )


def array_tasks(mix: Mixture, model: Any, T: Floats) -> Iterator[Task]:
    yield bubble_task(
        "1,000 bubble pressures at one T, `stable=False`", 15, mix, model, T[0], False
    )
    own_T = rng.uniform(300, 380, MANY)
    yield bubble_task(
        "1,000 bubble pressures, each at its own T, stable", 6, mix, model, own_T, True
    )
    x = fractions(MANY)
    yield Task(
        "1,000 liquid densities",
        15,
        lambda: 1 / mix.molar_volume(T[1], ATM, x, "liquid"),
        [lambda: peer.liquid_densities(model, T[1], ATM, x)],
        lambda ours, theirs: near(ours, theirs, 0.05),
    )
    yield Task(
        "1,000 excess enthalpies",
        10,
        lambda: mix.excess_enthalpy(T[2], ATM, x),
        [lambda: peer.excess_enthalpies(model, T[2], ATM, x)],
        lambda ours, theirs: near(ours, theirs, 1.0),
    )
    P, z = feeds(mix, T[3], MANY)
    yield Task(
        "1,000 flashes, one and two phases",
        10,
        lambda: mix.flash(T[3], P, z).state,
        [lambda: peer.flashes(model, T[3], P, z)],
        splits_alike,
    )
    yield Task(
        "a 101-point P-x-y diagram, stable",
        4,
        lambda: mix.pxy(T[4]),
        [lambda: peer.pxy(model, T[4])],
        lambda ours, theirs: (
            ours.sizes["point"] == 101
            and near(ours.P.values.max(), (theirs.vapor.pressure / PASCAL).max(), 0.5)
        ),
    )


def single_tasks(mix: Mixture, model: Any, T: list[float]) -> Iterator[Task]:
    x = fractions(SINGLES).tolist()
    yield Task(
        "one bubble pressure, `stable=False`",
        3,
        lambda: [mix.bubble_pressure(T[0], x1, stable=False) for x1 in x],
        [lambda: [peer.bubble_pressure(model, T[0], x1) for x1 in x]],
        lambda ours, theirs: near(
            [a.P for a in ours], [b.vapor.pressure() / PASCAL for b in theirs], 0.5
        ),
        SINGLES,
    )
    yield Task(
        "one liquid density",
        1,
        lambda: [mix.molar_volume(T[1], ATM, x1, "liquid") for x1 in x],
        [lambda: peer.liquids(model, T[1], ATM, np.array(x))],
        lambda ours, theirs: near(ours, [MOL / METER**3 / state.density for state in theirs], 0.05),
        SINGLES,
    )
    P, z = feeds(mix, T[2], SINGLES)
    yield Task(
        "one flash",
        3,
        lambda: [
            mix.flash(T[2], p, z1).state for p, z1 in zip(P.tolist(), z.tolist(), strict=True)
        ],
        [lambda: peer.flashes(model, T[2], P, z)],
        splits_alike,
        SINGLES,
    )


def blend_task(names: tuple[str, ...], T: float) -> Task:
    blend, model = Blend(*names), peer.pc_saft(names)
    P, z = feeds(blend, T, MANY)
    return Task(
        f"1,000 flashes of {len(names)} components",
        5,
        lambda: blend.flash(T, P, z).state,
        [lambda: peer.flashes(model, T, P, z)],
        splits_alike,
    )


def ph_task(mix: Mixture, T: float) -> Task:
    """Each side inverts its own two-phase states. feos starts at the true T; we get no start.

    feos fails on some feeds, and slowly, so only those that it solves are timed.
    """
    model, z, share = peer.with_ideal_gas(mix.names), fractions(100), rng.uniform(0.05, 0.95, 100)
    theirs = np.array(peer.two_phase_states(model, T, z, share))
    solved = np.resize(np.flatnonzero(np.isfinite(peer.ph_flashes(model, *theirs, z, T))), MANY)
    theirs, z, share = theirs[:, solved], z[solved], share[solved]
    dew, bubble = mix.dew_pressure(T, z).P, mix.bubble_pressure(T, z).P
    P = dew * (bubble / dew) ** share
    H = mix.enthalpy(T, P, z, "equilibrium")
    return Task(
        "1,000 P-H flashes",
        5,
        lambda: mix.ph_flash(P, H, z).T,
        [lambda: peer.ph_flashes(model, *theirs, z, T)],
        lambda ours, theirs: np.allclose(ours, T) and near(ours, theirs, 1e-4),
    )


def tasks(names: tuple[str, str]) -> Iterator[Task]:
    mix, model, T = Mixture(*names), peer.pc_saft(names), rng.uniform(310, 340, 10)
    yield from array_tasks(mix, model, T)
    yield from single_tasks(mix, model, T[5:].tolist())
    yield fit_task(mix, T[8])
    yield blend_task(names + FURTHER[:1], T[3])
    yield blend_task(names + FURTHER, T[3])
    yield ph_task(mix, T[3])
    cubic = Mixture(*names, model="pr", k12=0.0)
    name = "Peng–Robinson on both sides: 1,000 bubble pressures"
    yield bubble_task(name, None, cubic, peer.peng_robinson(cubic), T[9], False)


def timed(call: Callable[[], Any]) -> tuple[float, Any]:
    start = time.perf_counter()
    result = call()
    return time.perf_counter() - start, result


def compare(tasks: Callable[[tuple[str, str]], Iterator[Task]]) -> None:
    """Time each pair's tasks in turn, round after round, and print the table."""
    times: dict[tuple[str, float | None], list[tuple[float, float]]] = {}
    for round_, names in enumerate(islice(cycle(PAIRS), ROUNDS + 1)):
        for task in tasks(names):
            ours, answer = timed(task.ours)
            theirs, their_answer = min(map(timed, task.theirs), key=lambda run: run[0])
            if not task.agree(answer, their_answer):
                raise SystemExit(f"The answers disagree in {task.name!r} for {names}.")
            if round_:  # the first one compiles
                times.setdefault(task[:2], []).append((ours / task.calls, theirs / task.calls))
    print(f"lfas {lfas.__version__} against feos {feos.__version__}\n")
    print("| Task | lfas, ms | feos, ms | Ratio | Quartiles | Target |\n|---|--:|--:|--:|--:|--:|")
    for (name, target), runs in times.items():
        ours, theirs = 1e3 * np.array(runs).T
        low, ratio, high = np.percentile(theirs / ours, [25, 50, 75])
        goal = "" if target is None else f"{target:g}×" + " (missed)" * bool(ratio < target)
        cells = f"{np.median(ours):.3g} | {np.median(theirs):.3g} | **{ratio:.1f}×**"
        print(f"| {name} | {cells} | {low:.1f}–{high:.1f} | {goal} |")


if __name__ == "__main__":
    feos.set_num_threads(1)
    compare(tasks)
