"""Tables and messages for the terminal. No text is ever read as markup."""

import re
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from lfas.text import aligned_lines, one_line

_UNLIMITED = 100_000  # columns
_NUMBER = re.compile(r"[-+<>±]?\.?\d[^a-df-z]*$|-?\s*$")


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
    rows = list(rows)
    cells = [list(map(shown, row)) for row in rows]
    words = {
        at
        for at, column in enumerate(zip(*rows, strict=True))
        if not all(isinstance(value, float) or _NUMBER.match(shown(value)) for value in column)
    }
    labels = [[one_line(line) for line in header.split("\n")] for header in headers]
    height = max(map(len, labels))
    head = list(zip(*([""] * (height - len(lines)) + lines for lines in labels), strict=True))
    lines = aligned_lines([*head, *cells], words)
    rule = "─" if (sys.stdout.encoding or "").casefold().startswith("utf") else "-"
    return [*lines[:height], rule * max(map(len, lines)), *lines[height:]]
