"""Tables and messages for the terminal. No text is ever read as markup."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

_UNLIMITED = 100_000  # columns


def one_line(text: str) -> str:
    """Return text without line breaks, and without codes that would steer a terminal."""
    return re.sub(r"\s*[\x00-\x1f\x7f-\x9f\u2028\u2029]+\s*", " ", text)


def complain(level: str, message: str) -> None:
    """Print an error or a warning as one line."""
    sys.stdout.flush()
    print(f"{level}: {one_line(message).strip()}", file=sys.stderr)


def terminal_width() -> int:
    """Lines that go to a file or a pipe may have any length."""
    return shutil.get_terminal_size().columns if sys.stdout.isatty() else _UNLIMITED


def say(text: str = "", indent: str = "") -> None:
    """Print a paragraph, wrapped to the terminal, with `indent` before all lines but the first."""
    wrapper = textwrap.TextWrapper(
        terminal_width(), subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    print(wrapper.fill(one_line(text)))


def shown(value: Any) -> str:
    """Return a cell's text: six significant digits, and a dash for a number that is missing."""
    if isinstance(value, float):
        return f"{value + 0.0:.6g}" if value == value else "-"
    return "" if value is None else one_line(str(value))


def print_table(headers: Sequence[str], rows: Iterable[Sequence[Any]], title: str = "") -> None:
    """Print numbers to the right and words to the left. A narrow terminal never cuts a digit."""
    if title:
        say(title)
    print("\n".join(table_lines(headers, rows)))


def table_lines(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> list[str]:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    cells = [[shown(value) for value in row] for row in rows]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        numeric = all(re.match(r"[-+<>±]?\.?\d[^a-df-z]*$|-?\s*$", row[index]) for row in cells)
        label = "\n".join(map(one_line, header.split("\n")))
        table.add_column(Text(label), justify="right" if numeric else "left")
    for row in cells:
        table.add_row(*map(Text, row))
    console = Console(width=_UNLIMITED)
    with console.capture() as capture:
        console.print(table)
    return [line.rstrip() for line in capture.get().splitlines()]
