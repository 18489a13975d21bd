"""Tables as lines of plain text."""

from collections.abc import Container, Sequence


def aligned_lines(rows: Sequence[Sequence[str]], left: Container[int] = ()) -> list[str]:
    """Pad the cells into columns: to the left in the columns `left`, and else to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    template = "  ".join(f"{{:{'<' if at in left else '>'}{w}}}" for at, w in enumerate(widths))
    return [template.format(*row).rstrip() for row in rows]
