"""The files of `lfas reproduce --out`."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from lfas import export
from lfas.cli.output.files import SHEETS, Writer, figure_writer, write_together
from lfas.cli.output.tabulate import write_netcdf
from lfas.errors import InputError
from lfas.reproduce.datasets import Key, cells_of, dataset_of
from lfas.reproduce.paper import Illustration, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def is_folder(path: Path) -> bool:
    return not path.suffix or os.path.isdir(os.path.expanduser(path))


def check_folder(folder: Path) -> None:
    path = Path(os.path.expanduser(folder))
    nearest = path if path.exists() else path.parent
    if not nearest.is_dir():
        raise InputError(f"Cannot write into {folder}: {nearest} is not a folder.")
    if not os.access(nearest, os.W_OK):
        raise InputError(f"Cannot write into {folder}: permission denied.")


class Reproduced:
    """Calculated tables, and figures whose curves are calculated when a file needs them."""

    def __init__(self, tables: Mapping[Key, Table], figures: Mapping[Key, Illustration]) -> None:
        self._tables, self._figures = tables, figures
        self._curves = cache(lambda key: figures[key].curves())

    def write(self, files: Sequence[Path], folders: Sequence[Path]) -> None:
        """A file gets all tables or all figures. A folder gets a file for each."""
        by_ending: dict[str, Writer] = {
            **dict.fromkeys(SHEETS, partial(self._write_cells, list(self._tables))),
            ".nc": self._write_netcdf,
        }
        sheet = figure_writer(partial(self._draw, list(self._figures)))
        writers = {path: by_ending.get(path.suffix.casefold(), sheet) for path in files}
        for folder in folders:
            writers |= {folder / name: write for name, write in self._separate_files().items()}
        absent = {path for path in map(os.path.expanduser, folders) if not os.path.exists(path)}
        try:
            for path in absent:
                os.makedirs(path, exist_ok=True)
            write_together(writers)
        except BaseException:
            for path in absent:
                with suppress(OSError):
                    os.rmdir(path)
            raise

    def _separate_files(self) -> dict[str, Writer]:
        files: dict[str, Writer] = {
            f"{_stem(*key)}.csv": partial(self._write_cells, [key]) for key in self._tables
        }
        for key in self._figures:
            picture = figure_writer(partial(self._draw, [key]))
            files |= {f"{_stem(*key)}{ending}": picture for ending in (".png", ".pdf")}
            for name, curve in self._curves(key).items():
                files[f"{_stem(*key, name)}.csv"] = partial(export.write_table, curve)
        return files

    def _write_cells(self, keys: Sequence[Key], path: Path) -> None:
        columns = cells_of({key: self._tables[key] for key in keys})
        titled = len(keys) == 1 and path.suffix.casefold() != ".csv"
        remarks = {"title": self._tables[keys[0]].title} if titled else {}
        export.write_table(export.Table(columns, remarks, rounded=False), path)

    def _write_netcdf(self, path: Path) -> None:
        write_netcdf(dataset_of(self._tables), path)

    def _draw(self, keys: Sequence[Key]) -> "Figure":
        from lfas.plot.style import new_figure

        panels = [(key, draw) for key in keys for draw in self._figures[key].panels]
        figure, axes = new_figure(len(panels))
        for (key, draw), ax in zip(panels, axes, strict=True):
            draw(self._curves(key), ax)
            if len(keys) > 1:
                ax.set_title(f"{', '.join(key)}\n{ax.get_title()}", fontsize=10)
        return figure


def _stem(*parts: str) -> str:
    return re.sub(r"[^\w.+-]+", "-", "_".join(parts))
