"""Working through the points of an array in blocks, on one thread or on several."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from numbers import Integral

from lfas.errors import InputError

BLOCK = 2048  # points at a time: the work arrays stay in the processor's cache
_workers = ContextVar("workers", default=1)


@contextmanager
def set_workers(workers: int) -> Iterator[None]:
    """Spread the arrays of all calls within a `with` block over several threads.

    The numbers are the same as on one thread. Arrays of a few thousand points or more gain.

    Parameters
    ----------
    workers : int
        The number of threads. As in SciPy, −1 means all cores, −2 all but one, and so on.

    Returns
    -------
    context manager
        It restores the earlier number when the block ends.

    Examples
    --------
    >>> mix = lfas.Mixture("ethanol", "heptane", parameters="published")
    >>> with lfas.set_workers(-1):
    ...     mix.excess_volume(298.15, 101325, np.linspace(0, 1, 10_000)).shape
    (10000,)
    """
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    if isinstance(workers, bool) or not isinstance(workers, Integral) or workers == 0:
        raise InputError(f"workers is a number of threads, or -1 for all cores; got {workers!r}.")
    token = _workers.set(int(workers) if workers > 0 else max(cores + 1 + int(workers), 1))
    try:
        yield
    finally:
        _workers.reset(token)


def in_blocks(size: int, work: Callable[[int, int], None]) -> None:
    """Call `work(start, stop)` for each block of the points. Compiled code releases the GIL."""
    starts = range(0, size, BLOCK)
    if len(starts) < 2 or _workers.get() == 1:
        for start in starts:
            work(start, min(start + BLOCK, size))
        return
    from concurrent.futures import ThreadPoolExecutor

    with ThreadPoolExecutor(min(_workers.get(), len(starts))) as pool:
        list(pool.map(lambda start: work(start, min(start + BLOCK, size)), starts))
