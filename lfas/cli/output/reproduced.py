"""The files of `lfas reproduce --out`."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache, partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lfas.cli.output.files import Writer, figure_writer, write_csv, write_together
from lfas.cli.output.tabulate import write_netcdf, write_table
from lfas.errors import InputError
from lfas.reproduce.paper import Illustration, Table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Key = tuple[str, str]  # a paper, and one of its tables or figures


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
            ".csv": partial(self._write_csv, list(self._tables)),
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
            f"{_stem(*key)}.csv": partial(self._write_csv, [key]) for key in self._tables
        }
        for key in self._figures:
            picture = figure_writer(partial(self._draw, [key]))
            files |= {f"{_stem(*key)}{ending}": picture for ending in (".png", ".pdf")}
            for name, curve in self._curves(key).items():
                files[f"{_stem(*key, name)}.csv"] = partial(write_table, curve)
        return files

    def _columns(self, keys: Sequence[Key]) -> dict[str, list[Any]]:
        """One row for each cell of these tables."""
        records = []
        for key in keys:
            table = self._tables[key]
            for row in table.rows:
                # Different tables name their rows by different columns.
                where = (
                    dict(zip(table.labels, row.labels, strict=True))
                    if len(keys) == 1
                    else {"paper": key[0], "table": key[1], "row": ", ".join(row.labels)}
                )
                for quantity, cell in zip(table.quantities, row.cells, strict=True):
                    differs = quantity.differs(cell)
                    values = {
                        "quantity": quantity.name,
                        "unit": quantity.unit,
                        "measured": cell.measured,
                        "printed": cell.printed,
                        "ours": float(cell.ours),
                        "differs": ("yes" if differs else "no") if cell.printed else "",
                        "why": cell.why if differs else "",
                    }
                    records.append({_free(name, values): v for name, v in where.items()} | values)
        return {name: [record[name] for record in records] for name in records[0]}

    def _write_csv(self, keys: Sequence[Key], path: Path) -> None:
        columns = self._columns(keys)
        write_csv(path, list(columns), zip(*columns.values(), strict=True))

    def _write_netcdf(self, path: Path) -> None:
        import pandas as pd
        import xarray as xr

        columns: dict[str, Any] = self._columns(list(self._tables))
        columns |= {n: pd.to_numeric(columns[n], errors="coerce") for n in ("measured", "printed")}
        variables = {re.sub(r"\W+", "_", name): ("cell", v) for name, v in columns.items()}
        write_netcdf(xr.Dataset(variables), path)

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


def _free(name: str, taken: Mapping[str, Any]) -> str:
    return f"row {name}" if name in taken or not name else name
