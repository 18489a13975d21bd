"""The chemicals and thermo packages load their tables on first use, and not safely for threads."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.RLock()


@contextmanager
def one_thread_at_a_time() -> Iterator[None]:
    """For all that reads those tables. Also a decorator."""
    with _lock:
        yield
