"""Tables for a paper as plain text, and the results that are such tables."""

from abc import ABC, abstractmethod
from html import escape
from typing import Any

from lfas.export.table import SENTENCES, Table, is_empty, is_number, system_in
from lfas.text import aligned_lines, one_line


class Tabulated(ABC):
    """A result that `write_table` takes, and that shows its tables in a terminal or a notebook."""

    @abstractmethod
    def paper_table(self) -> Table:
        """Return the tables that `lfas.write_table` writes, in the units that journals use."""

    def report(self) -> str:
        """Return those tables as text."""
        return as_text(self.paper_table())

    def __str__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        return f"<pre>{escape(self.report())}</pre>"


def as_text(table: Table) -> str:
    """Return each part below its title, and then each note once."""
    blocks, notes = [], {}
    for part in table.parts():
        remarks = {key: one_line(str(value)) for key, value in part.remarks.items()}
        notes[remarks.pop("note", "")] = True
        titles = [system_in(remarks)]
        titles += [text if key in SENTENCES else f"{key}: {text}" for key, text in remarks.items()]
        cells = part.cells(_cell)
        words = [
            at for at, h in enumerate(cells) if any(isinstance(v, str) for v in part.columns[h])
        ]
        rows = aligned_lines([list(cells), *zip(*cells.values(), strict=True)], words)
        blocks.append("\n".join([*filter(None, titles), *(f"  {row}" for row in rows)]))
    return "\n\n".join([*blocks, *filter(None, notes)])


def _cell(value: Any, spec: str, bracket: str) -> str:
    if is_empty(value):
        return "" if isinstance(value, str) else "-"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:z{spec}}{bracket}" if is_number(value) else one_line(str(value))
