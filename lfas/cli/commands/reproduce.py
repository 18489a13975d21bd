"""`lfas reproduce`: the papers' tables, printed value beside ours."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Annotated

import typer

from lfas.cli.options.common import option
from lfas.cli.output.files import FIGURES, TABLES, Outputs
from lfas.cli.output.reproduced import Reproduced, check_folder, is_folder
from lfas.cli.output.terminal import print_table, say, table_lines, terminal_width
from lfas.errors import InputError, unknown
from lfas.reproduce import PAPERS, find_paper
from lfas.reproduce.paper import Column, Paper, Table, as_printed

Name = Annotated[str | None, typer.Argument(help=f"One of {', '.join(PAPERS)}. Default: all.")]
Only = Annotated[
    list[str] | None,
    option("--only", "PART", "One table or figure, such as table4. May be repeated."),
]
Out = Annotated[
    list[Path] | None,
    option(
        "--out",
        "FOLDER|FILE",
        "A folder gets every table, figure and curve. A .csv, .xlsx, .tex or .nc file gets all "
        "the tables, and a .png, .svg or .pdf file all the figures. May be repeated.",
    ),
]


def reproduce(name: Name = None, only: Only = None, out: Out = None) -> None:
    """Calculate the source papers' tables afresh, and show each printed value beside ours."""
    folders = [path for path in out or () if is_folder(path)]
    files = Outputs(path for path in out or () if path not in folders).paths
    for folder in folders:
        check_folder(folder)
    papers = _chosen(
        {key.casefold(): find_paper(key) for key in ([name] if name else PAPERS)}, only
    )
    figures = {(key, part): f for key, paper in papers.items() for part, f in paper.figures.items()}
    _check_content(files, any(paper.tables for paper in papers.values()), bool(figures))
    tables = {}
    for key, paper in papers.items():
        say(f"{key}: {paper.citation}")
        for part, calculate in paper.tables.items():
            say()
            tables[key, part] = table = calculate()
            _print(table)
        say()
        for part, figure in paper.figures.items():
            say(f"{part}: {figure.caption}", indent="  ")
        if paper.figures:
            say()
    if len(papers) > 1:
        _summarise(tables)
    if figures and not out:
        say("--out FOLDER draws the figures, and writes the tables and curves as CSV.")
    Reproduced(tables, figures).write(files, folders)


def _chosen(papers: dict[str, Paper], only: Sequence[str] | None) -> dict[str, Paper]:
    """The papers cut down to the parts asked for, whatever their letter case."""
    if not only:
        return papers
    known = dict.fromkeys(part for p in papers.values() for part in (*p.tables, *p.figures))
    wanted = {part.casefold().replace(" ", ""): part for part in only}
    for folded in wanted.keys() - {part.casefold() for part in known}:
        raise unknown("table or figure", wanted[folded], known)
    chosen = {
        key: Paper(
            paper.citation,
            {part: table for part, table in paper.tables.items() if part.casefold() in wanted},
            {part: figure for part, figure in paper.figures.items() if part.casefold() in wanted},
        )
        for key, paper in papers.items()
    }
    return {key: paper for key, paper in chosen.items() if paper.tables or paper.figures}


def _check_content(files: Sequence[Path], has_tables: bool, has_figures: bool) -> None:
    for path in files:
        if path.suffix.casefold() in TABLES and not has_tables:
            raise InputError(f"There is no table for {path}. A folder gets the figures' curves.")
        if path.suffix.casefold() in FIGURES and not has_figures:
            raise InputError(f"There is no figure for {path}. Write the tables to a .csv file.")


def _summarise(tables: Mapping[tuple[str, str], Table]) -> None:
    rows = [(*key, len(table.compared()), len(table.differing())) for key, table in tables.items()]
    print_table(("paper", "table", "values", "differing"), rows, "Summary")
    say("`lfas reproduce PAPER --only TABLE` shows one table, with the reasons.")


def _print(table: Table) -> None:
    reasons = dict.fromkeys(cell.why for _, _, cell in table.differing())
    marks = {why: f"*{number}" for number, why in enumerate(reasons, start=1)}
    say(table.title)
    pending = list(range(len(table.quantities)))
    while pending:  # as many quantities side by side as the terminal has room for
        count = len(pending)
        while (
            max(map(len, lines := _lines(table, pending[:count], marks))) > terminal_width()
            and count > 1
        ):
            count -= 1
        pending = pending[count:]
        print("\n".join(lines), end="\n\n" if pending else "\n")
    total = len(table.compared())
    say(f"{total - len(table.differing())} of {total} values agree: {_limits(table)}.")
    for why, mark in marks.items():
        say(f"{mark} {why}", indent="   ")
    for note in table.notes:
        say(note)


def _lines(table: Table, indices: Sequence[int], marks: Mapping[str, str]) -> list[str]:
    headers, rows = list(table.labels), [list(row.labels) for row in table.rows]
    for index in indices:
        quantity, cells = table.quantities[index], [row.cells[index] for row in table.rows]
        columns = {
            "measured": [cell.measured for cell in cells],
            "paper": [cell.printed for cell in cells],
            "ours": [as_printed(cell) for cell in cells],
            "": [marks[cell.why] if quantity.differs(cell) else "" for cell in cells],
        }
        for heading, texts in columns.items():
            if any(texts):
                headers.append(f"{quantity.name}\n{heading}" if heading else "")
                for row, text in zip(rows, texts, strict=True):
                    row.append(text)
    return table_lines(headers, rows)


def _limits(table: Table) -> str:
    names: dict[str, list[str]] = {}
    for quantity in table.quantities:
        names.setdefault(_limit(quantity), []).append(quantity.name)
    return "; ".join(f"{', '.join(group)} within {limit}" for limit, group in names.items())


def _limit(quantity: Column) -> str:
    absolute = f"{quantity.tolerance:g} {quantity.unit}".strip()
    relative = f"{100 * quantity.relative:g} %"
    if quantity.tolerance and quantity.relative:
        return f"{absolute} or {relative}"
    return relative if quantity.relative else absolute
