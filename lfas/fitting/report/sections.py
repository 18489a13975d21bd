"""The parts of a report, which text and HTML both show."""

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from lfas.text import aligned_lines, printable

_MATRIX, _STRONGEST = 8, 12  # free variables; of more, only the strongest correlations are listed
_LISTED = 30  # rows of a list that may be long


class ReportSection(NamedTuple):
    """A title, a table of finished text, and sentences below it."""

    title: str
    headers: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    words: Sequence[int] = (0,)  # the columns that hold words, and so keep to the left


class Sources:
    """Numbers for the sources, whose citations are too long for a table."""

    def __init__(self, sources: Iterable[str]) -> None:
        self._numbers = {source: f"[{n}]" for n, source in enumerate(dict.fromkeys(sources), 1)}

    def __getitem__(self, source: str) -> str:
        return self._numbers[source]

    def section(self) -> ReportSection:
        return ReportSection(
            "Sources", notes=[f"{n} {s or 'not named'}" for s, n in self._numbers.items()]
        )


def rounded(value: float, digits: int = 3) -> str:
    if math.isnan(value):
        return "–"
    text = f"{value + 0.0:#.{digits}g}" if abs(value) < 10 ** (digits - 1) else f"{value:.0f}"
    return text if abs(value) < 1e7 else f"{value:.{digits - 1}e}"


def to_its_error(value: float, error: float) -> str:
    """Return a value to the third digit of its error, and to between five and ten digits."""
    if not (0 < error < math.inf and 0 < abs(value) < math.inf):
        return rounded(value, 7)
    digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(error)) + 3
    return rounded(value, min(max(digits, 4), 10))


def parameters(
    table: pd.DataFrame, free: Sequence[str], others: Mapping[str, pd.DataFrame]
) -> ReportSection:
    """`others` holds further intervals, each with `low` and `high`, by the name of its method."""
    intervals, rows = {"95 % interval": table, **others}, []
    for name, row in table.iterrows():
        error = row["stderr"]
        role = "" if name in free else " (held)" if error == 0 else " (tied)"
        spans = [
            " to ".join(to_its_error(end, error) for end in ends.loc[name, ["low", "high"]])
            if name in ends.index and error >= 0 and role != " (held)"
            else "–"
            for ends in intervals.values()
        ]
        numbers = f"{row['start']:.6g}", to_its_error(row["value"], error), rounded(error, 2)
        rows.append([f"{name}{role}", *numbers, *spans, "" if row["unit"] == "1" else row["unit"]])
    headers = ["parameter", "start", "value", "std. error", *intervals, "unit"]
    note = (
        "Errors and intervals assume that the model is right and that the points scatter "
        "independently about it."
    )
    if not any(row[-1] for row in rows):
        return ReportSection("Parameters", headers[:-1], [row[:-1] for row in rows], [note])
    return ReportSection("Parameters", headers, rows, [note], (0, len(headers) - 1))


def correlations(table: pd.DataFrame) -> ReportSection:
    names, matrix = list(table.index), table.to_numpy()
    if len(names) <= _MATRIX:
        rows = [
            [
                name,
                *(f"{c:.3f}" if c == c else "–" for c in matrix[at, : at + 1]),
                *[""] * (len(names) - at - 1),
            ]
            for at, name in enumerate(names)
        ]
        return ReportSection("Correlations", ["", *names], rows)
    pairs = sorted(
        zip(*np.triu_indices(len(names), 1), strict=True),
        key=lambda at: -np.nan_to_num(abs(matrix[at])),
    )
    rows = [[names[i], names[j], f"{matrix[i, j]:.3f}"] for i, j in pairs[:_STRONGEST]]
    return ReportSection(
        "Strongest correlations", ["of", "with", "correlation"], rows, words=(0, 1)
    )


def statistics(title: str, table: pd.DataFrame, sources: Sources, note: str) -> ReportSection:
    """Lay out a table like that of `summarize`, without the columns that say nothing."""
    table = table.copy()
    if "source" in table:
        table["source"] = [sources[s] if isinstance(s, str) else "all" for s in table["source"]]
    idle = [
        name
        for name in ("unsolved_before", "unsolved", "note")
        if name in table and not table[name].any()
    ]
    idle += ["system"] * (
        "system" in table and "source" in table and table["system"].nunique() == 1
    )
    table = table.drop(columns=idle)
    rows = [[_cell(value) for value in row] for row in table.itertuples(index=False)]
    words = [at for at, kind in enumerate(table.dtypes) if not pd.api.types.is_numeric_dtype(kind)]
    return ReportSection(
        title, [str(name).replace("_", " ") for name in table], rows, [note], words
    )


def _cell(value: Any) -> str:
    return rounded(value) if isinstance(value, float) else str(value)


def points(
    title: str, data: xr.Dataset, index: np.ndarray, remarks: Sequence[str], sources: Sources
) -> ReportSection:
    """List some points of a dataset, each with a remark."""
    own = data.isel(point=index[:_LISTED])
    x1 = own["x1"].fillna(own["x1_I"]).fillna(own["x1_II"]).values
    columns = (own[name].values for name in ("source", "kind", "T", "P"))
    rows = [
        [str(at), sources[source], kind, rounded(T, 5), rounded(P / 1e3, 5), rounded(x, 4), remark]
        for at, source, kind, T, P, x, remark in zip(index, *columns, x1, remarks, strict=False)
    ]
    more = [f"And {len(index) - len(rows)} more."] * (len(index) > len(rows))
    headers = ["point", "source", "kind", "T/K", "P/kPa", "x1", ""]
    return ReportSection(title, headers, rows, more, (1, 2, 6))


def as_text(sections: Iterable[ReportSection]) -> str:
    """Letters that standard output lacks are written as their codes, so printing never fails."""
    blocks = []
    for section in sections:
        table = [list(map(printable, row)) for row in (section.headers, *section.rows) if row]
        lines = (*aligned_lines(table, section.words), *section.notes)
        body = (f"  {printable(line)}".rstrip() for line in lines)
        blocks.append("\n".join([printable(section.title), *body]))
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    return "\n\n".join(blocks).encode(encoding, "backslashreplace").decode(encoding)
