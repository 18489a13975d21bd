"""A table as the scanner finds it: its header, and blocks of rows under it."""

from dataclasses import dataclass, field

from lfas.data.io.syntax.headers import TEXT_COLUMNS, Header
from lfas.data.io.syntax.metadata import Metadata
from lfas.data.io.syntax.numbers import Notation

Headers = dict[int, Header]  # by position in the row


@dataclass
class TableHead:
    """A header, and what it means for the rows under it."""

    line: int
    texts: list[str]
    headers: Headers
    notation: Notation
    is_open: bool = False  # rows have been seen
    value_columns: list[int] = field(init=False)

    def __post_init__(self) -> None:
        self.value_columns = [i for i, h in self.headers.items() if h.name not in TEXT_COLUMNS]


@dataclass
class Block:
    """Rows of one table, all of its width, under the same metadata."""

    table: TableHead
    metadata: Metadata
    lines: list[int] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)  # row after row
