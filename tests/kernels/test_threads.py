"""Threads, and neighbours in an array, change no number."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import lfas
from lfas.kernels.threads import BLOCK, in_blocks


def test_the_same_numbers_on_any_number_of_threads_and_in_any_order():
    mix, rng = lfas.Mixture("methanol", "hexane"), np.random.default_rng(0)
    T, z = rng.uniform(280, 400, 5000), rng.uniform(size=5000)
    order = rng.permutation(len(z))
    bubble, split = mix.bubble_pressure(T, z), mix.flash(T, 1e5, z)
    assert np.array_equal(mix.bubble_pressure(T[order], z[order], workers=2).P, bubble.P[order])
    np.testing.assert_array_equal(
        mix.flash(T[order], 1e5, z[order], workers=-1).x1, split.x1[:, order]
    )
    assert bubble.P[7] == mix.bubble_pressure(T[7:8], z[7:8]).P
    heats = mix.excess_enthalpy(T, 1e6, z)
    with lfas.set_workers(3):
        assert np.array_equal(mix.excess_enthalpy(T, 1e6, z), heats)


def test_blocks_run_side_by_side_only_when_asked():
    meeting, seen = threading.Barrier(2, timeout=60), set()
    with lfas.set_workers(2):
        in_blocks(2 * BLOCK, lambda *_: meeting.wait())
    in_blocks(2 * BLOCK, lambda *_: seen.add(threading.get_ident()))
    assert seen == {threading.get_ident()}


@pytest.mark.parametrize(
    ("make", "names", "feed"),
    [
        (lfas.Fluid, ["hexane"], ()),
        (lfas.Mixture, ["methanol", "hexane"], (0.4,)),
        (lfas.Blend, ["methanol", "hexane", "decane"], ([0.4, 0.3, 0.3],)),
    ],
)
def test_caloric_flashes_take_workers(make, names, feed, monkeypatch):
    substance, T, pools = make(*names), np.linspace(280, 420, 2 * BLOCK), []
    monkeypatch.setattr(
        "concurrent.futures.ThreadPoolExecutor",
        lambda count: pools.append(count) or ThreadPoolExecutor(count),
    )
    for value, flash in (
        (substance.enthalpy, substance.ph_flash),
        (substance.entropy, substance.ps_flash),
    ):
        given = value(T, 1e5, *feed, "equilibrium")
        pools.clear()
        alone = flash(1e5, given, *feed).T
        assert not pools and alone == pytest.approx(T)
        assert np.array_equal(flash(1e5, given, *feed, workers=2).T, alone) and set(pools) == {2}


@pytest.mark.parametrize("workers", [0, 1.5, "all", True])
def test_a_wrong_number_of_workers(ethanol_heptane, workers):
    with pytest.raises(lfas.InputError, match="number of threads"):
        ethanol_heptane.flash(300, 1e5, 0.5, workers=workers)
