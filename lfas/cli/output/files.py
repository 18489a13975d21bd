"""`--out`: files are checked before any work, and written all together or not at all."""

import csv
import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lfas.cli.output.terminal import one_line, say
from lfas.errors import InputError
from lfas.files import atomic_path

if TYPE_CHECKING:
    from matplotlib.figure import Figure

TABLES, FIGURES = (".csv", ".nc"), (".png", ".svg", ".pdf")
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

    def write(self, figure: "Callable[[], Figure] | None" = None, **writers: Writer) -> None:
        """Write each file with the writer named for its ending, such as `csv=` or `toml=`.

        `figure` serves every kind of picture, and is called only if one was asked for.
        """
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


def write_csv(
    path: Path,
    headers: Sequence[str],
    rows: Iterable[Sequence[Any]],
    remarks: Mapping[str, Any] | None = None,
) -> None:
    """Write `# key: value` lines, a header and rows. NaN and None are empty cells."""
    with path.open("w", encoding="utf-8", newline="") as file:
        for key, value in (remarks or {}).items():
            # A spreadsheet splits these lines into cells too.
            text = re.sub(r"([,;][ \"]*)(?=[-=+@])", r"\1'", one_line(str(value)))
            file.write(f"# {key}: {text}\n")
        writer = csv.writer(file, lineterminator="\n")
        writer.writerows([_cell(value) for value in row] for row in (headers, *rows))


def _cell(value: Any) -> Any:
    if isinstance(value, float):
        return f"{value + 0.0:.15g}" if value == value else ""
    # A spreadsheet would run such text as a formula.
    if isinstance(value, str) and re.match(r"\s*(?![-+][\d.]+(e[-+]?\d+)?$)[-=+@]", value):
        return f"'{value}"
    return value
