"""`lfas reproduce`: the papers' tables, printed value beside ours."""

from typing import Annotated

import typer

from lfas.cli.terminal import print_table, say
from lfas.reproduce import PAPERS, find_paper
from lfas.reproduce.paper import Quantity, Table, as_printed


def reproduce(
    name: Annotated[
        str | None, typer.Argument(help=f"One of {', '.join(PAPERS)}. Default: all.")
    ] = None,
) -> None:
    """Calculate the source papers' tables afresh, and show each printed value beside ours."""
    for paper in map(find_paper, [name] if name else PAPERS):
        say(paper.citation)
        for calculate in paper.tables.values():
            say()
            _print(calculate())
        say()


def _print(table: Table) -> None:
    reasons = dict.fromkeys(cell.why for _, _, cell in table.differing())
    marks = {why: f"*{number}" for number, why in enumerate(reasons, start=1)}
    headers, rows = list(table.labels), [list(row.labels) for row in table.rows]
    for index, quantity in enumerate(table.quantities):
        cells = [row.cells[index] for row in table.rows]
        flags = [marks[cell.why] if quantity.differs(cell) else "" for cell in cells]
        columns = {
            "measured": [cell.measured for cell in cells],
            "paper": [cell.printed for cell in cells],
            "ours": [as_printed(cell) for cell in cells],
            "": flags,
        }
        for heading, texts in columns.items():
            if any(texts):
                headers.append(f"{quantity.name}\n{heading}" if heading else "")
                for row, text in zip(rows, texts, strict=True):
                    row.append(text)
    print_table(headers, rows, table.title)
    total = len(table.compared())
    say(f"{total - len(table.differing())} of {total} values agree: {_limits(table)}.")
    for why, mark in marks.items():
        say(f"{mark} {why}", indent="   ")
    for note in table.notes:
        say(note)


def _limits(table: Table) -> str:
    names: dict[str, list[str]] = {}
    for quantity in table.quantities:
        names.setdefault(_limit(quantity), []).append(quantity.name)
    return "; ".join(f"{', '.join(group)} within {limit}" for limit, group in names.items())


def _limit(quantity: Quantity) -> str:
    absolute = f"{quantity.tolerance:g} {quantity.unit}".strip()
    relative = f"{100 * quantity.relative:g} %"
    if quantity.tolerance and quantity.relative:
        return f"{absolute} or {relative}"
    return relative if quantity.relative else absolute
