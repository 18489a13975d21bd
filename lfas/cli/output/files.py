"""`--out`: files are checked before any work, and written all together or not at all."""

import os
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lfas.cli.output.terminal import say
from lfas.errors import InputError
from lfas.export.writing import WRITERS, write_table
from lfas.files import atomic_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

SHEETS, FIGURES = tuple(WRITERS), (".png", ".svg", ".pdf")
TABLES = (*SHEETS, ".nc")
Writer = Callable[[Path], object]


class Outputs:
    """The files that a command was asked for. None of them may be one of its `inputs`."""

    def __init__(
        self,
        paths: Iterable[Path] | None,
        endings: Sequence[str] = TABLES + FIGURES,
        inputs: Iterable[Path | str | None] = (),
    ) -> None:
        self.paths = list(dict.fromkeys(paths or ()))
        read = [os.path.expanduser(path) for path in inputs if path]
        for path in self.paths:
            _check(path, endings, read)

    def write(
        self, figure: "Callable[[], Figure] | None" = None, table: Any = None, **writers: Writer
    ) -> None:
        """Write each file with the writer named for its ending, such as `nc=` or `toml=`.

        `figure` serves every kind of picture, and is called only if one was asked for. `table`
        is what `write_table` takes, and serves each of its formats that has no writer of its own.
        """
        writers = {ending[1:]: partial(write_table, table) for ending in SHEETS} | writers
        if figure:
            writers |= dict.fromkeys((ending[1:] for ending in FIGURES), figure_writer(figure))
        write_together({path: writers[path.suffix[1:].casefold()] for path in self.paths})


def _check(path: Path, endings: Sequence[str], inputs: Sequence[str]) -> None:
    target = Path(os.path.realpath(os.path.expanduser(path)))
    if target.is_dir():
        problem = "it is a folder. Give a file name"
    elif path.suffix.casefold() not in endings:
        problem = f"its ending picks the format, and must be one of {', '.join(endings)}"
    elif not target.parent.is_dir():
        problem = f"the folder {path.parent} does not exist"
    elif not all(os.access(part, os.W_OK) for part in (target.parent, target) if part.exists()):
        problem = "permission denied"
    elif target.exists() and any(os.path.exists(i) and target.samefile(i) for i in inputs):
        problem = "this command reads it. Choose another name"
    else:
        return
    raise InputError(f"Cannot write {path}: {problem}.")


def write_together(files: Mapping[Path, Writer]) -> None:
    """Write every file to a scratch name, and put them in place only once all are complete."""
    with ExitStack() as stack:
        for path, write in files.items():
            write(stack.enter_context(atomic_path(path)))
    for path in files:
        say(f"Wrote {path}")


def figure_writer(draw: "Callable[[], Figure]") -> Writer:
    """Return a writer that draws once, however many formats it is asked for."""
    drawn = cache(draw)

    def write(path: Path) -> None:
        from lfas.plot.style import save

        save(drawn(), path)

    return write
