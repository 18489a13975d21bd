"""Plain text: tables in columns, and a user's words kept from steering a program."""

import re
from collections.abc import Container, Sequence

# A spreadsheet runs a cell that begins so as a formula.
starts_formula = re.compile(r"\s*[-=+@]").match
# It splits a `#` line into cells too. This finds the place where such a cell would begin.
BEFORE_FORMULA = re.compile(r'[,;][ "]*(?=[-=+@])')


def one_line(text: str) -> str:
    """Return text without line breaks, and without codes that would steer a terminal."""
    return re.sub(r"\s*[\x00-\x1f\x7f-\x9f\u2028\u2029]+\s*", " ", text)


def printable(text: str) -> str:
    """The same, but with a space for each such character and for any other that does not print."""
    return "".join(c if c.isprintable() else " " for c in text)


def aligned_lines(rows: Sequence[Sequence[str]], left: Container[int] = ()) -> list[str]:
    """Pad the cells into columns: to the left in the columns `left`, and else to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    template = "  ".join(f"{{:{'<' if at in left else '>'}{w}}}" for at, w in enumerate(widths))
    return [template.format(*row).rstrip() for row in rows]
