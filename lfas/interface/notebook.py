"""Small HTML tables, for notebooks. Every text is escaped."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

_LEFT = ' style="text-align: left"'


def html_table(
    caption: str, headers: Sequence[str], rows: Iterable[Sequence[Any]], note: str = ""
) -> str:
    """Return a table with numbers to six digits on the right, and words on the left."""
    cells = [list(row) for row in rows]
    words = [all(isinstance(row[i], str) for row in cells) for i in range(len(headers))]

    def line(tag: str, row: Sequence[Any]) -> str:
        parts = zip(row, words, strict=True)
        tagged = (f"<{tag}{_LEFT * left}>{_text(value)}</{tag}>" for value, left in parts)
        return f"<tr>{''.join(tagged)}</tr>"

    body = "".join(line("td", row) for row in cells)
    table = f"<table><thead>{line('th', headers)}</thead><tbody>{body}</tbody></table>"
    below = f"<p><small>{escape(note)}</small></p>" if note else ""
    return f"<div><p><b>{escape(caption)}</b></p>{table}{below}</div>"


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value + 0.0:.6g}" if value == value else "–"
    return escape(str(value))
