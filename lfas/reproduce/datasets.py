"""The papers' tables with a row for each cell, as files and datasets hold them."""

import re
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from lfas.reproduce.paper import Table

if TYPE_CHECKING:
    import xarray as xr

Key = tuple[str, str]  # a paper, and one of its tables or figures


def cells_of(tables: Mapping[Key, Table]) -> dict[str, list[Any]]:
    """Return columns by name. Printed and measured values stay text, which keeps their digits."""
    records = []
    for key, table in tables.items():
        for row in table.rows:
            # Different tables name their rows by different columns.
            where = (
                dict(zip(table.labels, row.labels, strict=True))
                if len(tables) == 1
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


def dataset_of(tables: Mapping[Key, Table]) -> "xr.Dataset":
    """The same along `cell`, with every value a number."""
    import pandas as pd
    import xarray as xr

    columns: dict[str, Any] = cells_of(tables)
    columns |= {n: pd.to_numeric(columns[n], errors="coerce") for n in ("measured", "printed")}
    return xr.Dataset({re.sub(r"\W+", "_", name): ("cell", v) for name, v in columns.items()})


def _free(name: str, taken: Mapping[str, Any]) -> str:
    return f"row {name}" if name in taken or not name else name
