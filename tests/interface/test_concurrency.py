"""Threads, processes and Dask give the serial results."""

import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from operator import methodcaller

import numpy as np
import pytest
import xarray as xr
from dask.callbacks import Callback
from distributed import Client

import lfas
from lfas.errors import quietly


@pytest.fixture
def grid():
    T = xr.DataArray(np.linspace(280, 360, 8), dims="T")
    return T, xr.DataArray(np.linspace(0, 1, 50), dims="x")


def test_threads_share_a_mixture(methanol_hexane):
    def work(T):
        x = np.linspace(0, 1, 500)
        mix = methanol_hexane
        return np.hstack(
            [mix.bubble_pressure(T, x).P, mix.excess_enthalpy(T, 1e6, x), mix.pxy(T).P]
        )

    temperatures = np.linspace(270, 400, 16)
    with ThreadPoolExecutor(8) as pool:
        together = list(pool.map(work, temperatures))
    np.testing.assert_array_equal(together, [work(T) for T in temperatures])


def test_silence_in_one_thread_hides_no_warning_of_another(ethanol_heptane):
    def boil():
        ethanol_heptane.bubble_pressure(900, 0.5)

    with ThreadPoolExecutor(1) as pool, pytest.warns(lfas.NoSolutionWarning) as seen, quietly():
        boil()
        pool.submit(boil).result()
    assert len(seen) == 1


def test_a_used_mixture_goes_to_a_spawned_process(ethanol_heptane):
    call = methodcaller("bubble_pressure", 333.15, 0.5)
    here = call(ethanol_heptane)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(call, ethanol_heptane).result().P == here.P


def test_dask_arrays_stay_lazy(ethanol_heptane, grid):
    T, x = grid
    started = []
    with Callback(start=started.append):
        lazy = ethanol_heptane.flash(T.chunk(3), 5e4, x).to_xarray()
        assert not started
        xr.testing.assert_equal(lazy.compute(), ethanol_heptane.flash(T, 5e4, x).to_xarray())
        assert started


@pytest.mark.filterwarnings("ignore")
def test_a_local_cluster(ethanol_heptane, grid):
    T, x = grid
    with Client(n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address=None):
        spread = ethanol_heptane.activity_coefficients(T.chunk(3), 1e6, x).compute()
    xr.testing.assert_identical(spread, ethanol_heptane.activity_coefficients(T, 1e6, x))
