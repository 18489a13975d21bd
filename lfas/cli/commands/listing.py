"""`lfas list`: substances, systems and models, and where each number comes from."""

from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from lfas.cli.options.common import Model, Parameters, load_saved, mixture_from, option, saved_file
from lfas.cli.output.files import SHEETS, Outputs
from lfas.cli.output.terminal import print_table, say
from lfas.errors import InputError
from lfas.export import Table, write_table

if TYPE_CHECKING:
    from lfas.catalogue import Listing

Names = Annotated[
    list[str] | None,
    typer.Argument(help="One substance or two; or just the models, substances or systems."),
]
Out = Annotated[
    list[Path] | None, option("--out", "FILE", "Write every entry to a .csv, .xlsx or .tex file.")
]
_ENTRY = ("table", "name", "column", "value", "source")
_SECTIONS = ("models", "substances", "systems")


def list_parameters(
    names: Names = None, out: Out = None, model: Model = None, parameters: Parameters = None
) -> None:
    """Substances, systems and models, and where each number comes from."""
    outputs = Outputs(out, SHEETS, inputs=[parameters])
    listings = _listings(names or [], model, parameters)
    for index, listing in enumerate(listings):
        if index:
            say()
        _print(listing)
    entries = [
        {"table": listing.title, "name": row[0], "column": header, "value": value, "source": source}
        for listing in listings
        for row, source in listing.rows
        for header, value in zip(listing.headers[1:], row[1:], strict=True)
    ]
    # A program wants one entry a row, and a reader the tables as they are printed.
    as_printed = [
        {"table": listing.title, **dict(zip(listing.headers, row, strict=True)), "source": source}
        for listing in listings
        for row, source in listing.rows
    ]
    outputs.write(table=_table(entries, _ENTRY), tex=partial(write_table, _table(as_printed)))


def _table(rows: Sequence[Mapping[str, Any]], headers: Sequence[str] = ()) -> Table:
    every = dict.fromkeys([*headers, *(header for row in rows for header in row)])
    return Table({header: [row.get(header) for row in rows] for header in every}, rounded=False)


def _listings(names: Sequence[str], model: str | None, parameters: str | None) -> "list[Listing]":
    from lfas import catalogue

    if len(names) > 2:
        raise InputError("Name one substance or two. Put quotes round a name that holds a space.")
    if len(names) == 2:
        return catalogue.of_mixture(mixture_from(names[0], names[1], model, parameters))
    if path := saved_file(parameters):
        if names:
            raise InputError(f"To list {path}, name both of its substances or none.")
        return catalogue.of_saved(load_saved(path))
    if names and names[0] not in _SECTIONS:
        return catalogue.of_substance(names[0], model, parameters)
    sections = names or _SECTIONS
    listings = [catalogue.of_models()] if "models" in sections else []
    for bank in catalogue.banks(model or "lfas", parameters):
        listings += [catalogue.of_substances(*bank)] if "substances" in sections else []
        listings += [catalogue.of_systems(*bank)] if "systems" in sections else []
    return listings


def _print(listing: "Listing") -> None:
    """Sources are long and shared by many rows, so they stand once, below the table."""
    sources = dict.fromkeys(source for _, source in listing.rows if source)
    marks = {source: f"[{number}]" for number, source in enumerate(sources, start=1)}
    if not listing.rows:
        say(f"{listing.title}: none")
    elif marks:
        rows = [[*row, marks.get(source)] for row, source in listing.rows]
        print_table([*listing.headers, "source"], rows, listing.title)
    else:
        print_table(listing.headers, [row for row, _ in listing.rows], listing.title)
    for source, mark in marks.items():
        say(f"{mark} {source}", indent="    ")
    for note in listing.notes:
        say(note)
