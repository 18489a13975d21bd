"""What it takes to reproduce a paper: tables of its values beside ours, and its figures."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING:
    import xarray as xr
    from matplotlib.axes import Axes

UNEXPLAINED = "We have no explanation for this difference."
Curves = Mapping[str, "xr.Dataset"]


class Cell(NamedTuple):
    """Our value in the table's unit, beside the paper's as text, which keeps its digits.

    `why` is shown only if the two differ. Where nothing is printed, nothing is compared.
    """

    printed: str
    ours: Any  # one number
    measured: str = ""
    why: str = UNEXPLAINED


class Column(NamedTuple):
    """A column. Values agree if they lie within `tolerance`, or within the share `relative`."""

    name: str
    unit: str = ""
    tolerance: float = 0.0
    relative: float = 0.0

    def differs(self, cell: Cell) -> bool:
        if not cell.printed:
            return False
        printed = float(cell.printed)
        return not abs(cell.ours - printed) <= max(self.tolerance, self.relative * abs(printed))


class Row(NamedTuple):
    """The labels that name a row, and one cell for each quantity."""

    labels: Sequence[str]
    cells: Sequence[Cell]


@dataclass(frozen=True)
class Table:
    """`labels` heads the leading columns, which name the rows."""

    title: str
    labels: Sequence[str]
    quantities: Sequence[Column]
    rows: Sequence[Row]
    notes: Sequence[str] = ()

    def compared(self) -> list[tuple[Row, Column, Cell]]:
        """Every cell that has a printed value."""
        return [
            (row, quantity, cell)
            for row in self.rows
            for quantity, cell in zip(self.quantities, row.cells, strict=True)
            if cell.printed
        ]

    def differing(self) -> list[tuple[Row, Column, Cell]]:
        return [(row, kind, cell) for row, kind, cell in self.compared() if kind.differs(cell)]


@dataclass(frozen=True)
class Illustration:
    """A figure: `curves` calculates datasets by name, and each panel draws some of them."""

    caption: str
    curves: Callable[[], Curves]
    panels: Sequence[Callable[[Curves, "Axes"], object]]


@dataclass(frozen=True)
class Paper:
    """Tables and figures go by names such as "table4", and are calculated only on demand."""

    citation: str
    tables: Mapping[str, Callable[[], Table]]
    figures: Mapping[str, Illustration] = field(default_factory=dict)


def as_printed(cell: Cell) -> str:
    """Return our value with as many decimals as the paper's."""
    if cell.ours != cell.ours:
        return "-"
    if not cell.printed:
        return f"{cell.ours:.4g}"
    _, digits, exponent = Decimal(cell.printed).as_tuple()
    if "e" in cell.printed.casefold():
        return f"{cell.ours:.{len(digits) - 1}e}"
    return f"{cell.ours:z.{-int(exponent)}f}"
