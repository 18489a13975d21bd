"""Telling the user why a first call takes long."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from lfas.kernels.machine_code import compiling

_PATIENCE, _GLANCE = 1.5, 0.1  # s
_announced: set[str] = set()


@contextmanager
def announcing_compilation(subject: str) -> Iterator[None]:
    """Write a line to stderr, once for each subject, if compiling keeps the caller waiting."""
    done = threading.Event()

    def watch() -> None:
        waited = 0.0
        while subject not in _announced and not done.wait(_GLANCE):
            if compiling.acquire(blocking=False):
                compiling.release()
            elif (waited := waited + _GLANCE) > _PATIENCE:
                _announced.add(subject)
                line = f"lfas: compiling {subject}; later runs take it from the cache."
                print(line, file=sys.stderr, flush=True)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        done.set()
