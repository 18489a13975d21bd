"""Calculated datasets in the terminal."""

from pathlib import Path
from typing import TYPE_CHECKING

from lfas.cli.output.terminal import print_table, say
from lfas.export.datasets import columns_of, special_points

if TYPE_CHECKING:
    import xarray as xr

_EXCERPT = 21  # rows


def print_dataset(dataset: "xr.Dataset", excerpt: bool = False) -> None:
    """Print the curves, or an evenly spaced excerpt of them, and then the special points."""
    for part, title in (("", ""), ("lle", "Two liquids")):
        columns = columns_of(dataset, part)
        if set(columns.get("status", ())) == {"ok"}:
            del columns["status"]
        rows = kept = list(zip(*columns.values(), strict=True))
        if excerpt and len(rows) > _EXCERPT:
            kept = [rows[round(i * (len(rows) - 1) / (_EXCERPT - 1))] for i in range(_EXCERPT)]
        if rows:
            say()
            # The longest headers put their unit on a second line.
            headers = [h.replace("/(", "\n(") if len(h) > 16 else h for h in columns]
            print_table(headers, kept, title)
        if len(kept) < len(rows):
            say(f"({len(kept)} of {len(rows)} rows; without --out, all are shown)")
    for meaning, points in special_points(dataset).items():
        for point in points:
            say(f"{meaning.capitalize()}: {point}")


def write_netcdf(dataset: "xr.Dataset", path: Path) -> None:
    from lfas.data.io.netcdf import save_netcdf

    save_netcdf(dataset, path)
