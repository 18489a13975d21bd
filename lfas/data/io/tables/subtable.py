"""One table's share of a block of rows: its cells, their places, and its columns of text."""

import re
from dataclasses import replace

import numpy as np

from lfas.data.components import component_name, component_names, padded
from lfas.data.io.grids.grid import CellGrid
from lfas.data.io.reading import blaming
from lfas.data.io.syntax.headers import Header
from lfas.data.io.tables.conditions import Conditions
from lfas.data.io.tables.table import Block, Headers
from lfas.data.kinds import kind_named
from lfas.data.points import Points, relabelled, repeated
from lfas.data.schema import COMPONENTS
from lfas.errors import InputError, quoted
from lfas.substances import canonical_name

_names_a_mixture = re.compile(r"[\w)] ?\+ ?[\w(]").search  # but (+)-limonene and Na+ do not


class Subtable:
    """The columns `headers` of a block, and the conditions that hold for them."""

    def __init__(
        self, grid: CellGrid, block: Block, headers: Headers, conditions: Conditions
    ) -> None:
        self.grid, self.block, self.conditions = grid, block, conditions
        self.headers = _with_shared_owner(
            {i: conditions.as_described(h) for i, h in headers.items()}
        )
        self.reading, self.length = conditions.reading, len(block.lines)
        self.place = grid.place(block.table.line)
        for index, header in self.headers.items():
            is_alone = header.name == "component1" and "component2" not in self.names
            if is_alone and any(map(_names_a_mixture, set(self.texts(index)))):
                self.headers[index] = replace(header, name="components")

    @property
    def names(self) -> set[str]:
        """What its columns hold."""
        return {header.name for header in self.headers.values()}

    def texts(self, index: int) -> list[str]:
        texts = self.block.cells[index :: len(self.block.table.texts)]
        is_spread = index in self.headers and self.headers[index].uncertainty
        return [text.lstrip("± ") for text in texts] if is_spread else texts

    def row_place(self, row: int, index: int | None = None) -> str:
        return self.grid.place(self.block.lines[row], index)

    def column_place(self, header: Header) -> str:
        return f"{self.place}, column {quoted(header.text)}"

    def unknown_headers(self) -> list[str]:
        table = self.block.table
        return [
            quoted(text) for i, text in enumerate(table.texts) if text and i not in table.headers
        ]

    def labels(self, source: str) -> Points:
        """Return the labels of the rows. `source` is for those that name none."""
        rows = self._components()
        rows["source"] = self._label(
            "source", self.conditions.value(self.conditions.metadata.source) or "", source
        )
        kinds = self._label("kind", self.conditions.kind())
        with blaming(self.place):
            rows["kind"] = relabelled(kinds, kind_named)
        return rows

    def _label(self, name: str, stated: str = "", default: str = "") -> np.ndarray:
        """Return a column of text. Its empty cells take what the file states for all rows."""
        for index, header in self.headers.items():
            if header.name == name:
                self.reading.columns[header.text] = name
                texts = np.array(self.texts(index), dtype=object)
                return relabelled(texts, lambda text: _unmarked(text.strip()) or stated)
        return repeated(stated or default, self.length)

    def _components(self) -> Points:
        if "components" in self.names:
            systems = _filled_down(self._label("components"))
            with blaming(self.place):
                return {
                    label: relabelled(systems, lambda text, n=n: padded(component_names(text))[n])  # type: ignore[misc]
                    for n, label in enumerate(COMPONENTS)
                }
        has_own = self.names.issuperset(COMPONENTS[:2])
        stated = None if has_own else self.conditions.components() or self._named_in_headers()
        rows = {}
        for label, name in zip(COMPONENTS, padded(stated or ()), strict=True):
            rows[label] = repeated(name, self.length)
            if label in self.names:
                names = relabelled(self._label(label), component_name)
                # Where nothing else names a component, an empty cell means a pure fluid.
                names = _filled_down(names) if name else names
                rows[label] = np.where(names == "", rows[label], names)
        unnamed = rows["component1"] == ""
        if unnamed.any():
            raise InputError(
                f"{self.row_place(int(unnamed.argmax()))}: the components are not named. Add a "
                "line such as '# components: ethanol, heptane' above the table, or give "
                "components= (--components)."
            )
        if stated and self.names.isdisjoint(COMPONENTS):
            has_bare_x = any(h.name == "x1" and not h.owner for h in self.headers.values())
            self.conditions.check_substances(stated, has_bare_x)
        return rows

    def _named_in_headers(self) -> tuple[str, ...] | None:
        owners = (header.owner for header in self.headers.values() if len(header.owner) > 2)
        names = {canonical_name(owner): component_name(owner) for owner in owners}
        return tuple(names.values()) if len(names) in (2, 3) else None


def _filled_down(labels: np.ndarray) -> np.ndarray:
    """A system or a substance is often named only in its first row."""
    return labels[np.maximum.accumulate(np.arange(len(labels)) * (labels != ""))]


def _with_shared_owner(headers: Headers) -> Headers:
    """Beside "x2" or "x(heptane)", a bare y is about the same substance, and the reverse."""
    phases = {i: h for i, h in headers.items() if h.name in ("x1", "y1") and not h.uncertainty}
    for index, header in phases.items():
        owners = {other.owner for other in phases.values() if other.name != header.name}
        if not header.owner and len(owners) == 1:
            headers[index] = replace(header, owner=owners.pop())
    return headers


def _unmarked(text: str) -> str:
    """Undo the apostrophes with which `write_data` keeps a label from being run or trimmed."""
    return text[1:-1] if re.fullmatch(r"'.+'", text, re.DOTALL) else text
