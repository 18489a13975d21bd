"""Running many fits, here or on an executor, with a sign of progress."""

import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import contextmanager
from typing import Any

from lfas.errors import InputError


@contextmanager
def progress_bar(
    title: str, total: int | None, shown: bool | None
) -> Iterator[Callable[..., None]]:
    """Yield a function that notes one step. By default the bar shows only in a terminal."""
    if not (bool(sys.stderr and sys.stderr.isatty()) if shown is None else shown):
        yield lambda note="": None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        "{task.description}",
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
        progress.TimeElapsedColumn(),
    )
    with progress.Progress(
        *columns, console=Console(stderr=True), transient=not shown, redirect_stdout=False
    ) as bar:
        task = bar.add_task(title, total=total)
        yield lambda note="": bar.update(task, advance=1, description=f"{title} {note}".strip())


def run_all(
    title: str,
    function: Callable[..., Any],
    tasks: Sequence[tuple],
    executor: Executor | None,
    progress: bool | None,
) -> list[Any]:
    """Return the function's result for each tuple of arguments, in order."""
    if executor is not None and not hasattr(executor, "submit"):
        raise InputError(f"executor must be a concurrent.futures executor, not {executor!r:.40}.")
    futures = [executor.submit(function, *task) for task in tasks] if executor else []
    results = []
    try:
        with progress_bar(title, len(tasks), progress) as advance:
            for number, task in enumerate(tasks):
                results.append(futures[number].result() if futures else function(*task))
                advance()
    finally:
        for future in futures[len(results) :]:
            future.cancel()
    return results
