"""One table's share of a block of rows: its cells, their places, and its columns of text."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from lfas.data.circumstances import Circumstances
from lfas.data.grid import Block, Grid
from lfas.data.headers import Header
from lfas.data.kinds import kind_named
from lfas.data.names import component_name, component_pair, relabelled, same
from lfas.data.reading import quoted
from lfas.data.schema import Points, repeated
from lfas.data.sides import Headers
from lfas.errors import InputError


class Part:
    """The columns `headers` of a block, and the facts that hold for them."""

    def __init__(self, grid: Grid, block: Block, headers: Headers, facts: Circumstances) -> None:
        self.grid, self.block, self.facts = grid, block, facts
        self.headers = _with_shared_owner({i: facts.as_described(h) for i, h in headers.items()})
        self.names = {header.name for header in headers.values()}
        self.reading, self.length = facts.reading, len(block.lines)
        self.place = grid.place(block.table.line)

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
        pairs = zip(table.texts, table.headers, strict=True)
        return [quoted(text) for text, header in pairs if text and not header]

    def labels(self, source: str) -> Points:
        """Return the labels of the rows. `source` is for those that name none."""
        rows = self._components()
        rows["source"] = self._label("source", self.facts.text("source"), source)
        kinds = self._label("kind", self.facts.kind())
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
        labels = ("component1", "component2")
        if "components" in self.names:
            systems = _filled_down(self._label("components"))
            with blaming(self.place):
                first = relabelled(systems, lambda system: component_pair(system)[0])
                second = relabelled(systems, lambda system: component_pair(system)[1])
            return {"component1": first, "component2": second}
        has_own = self.names.issuperset(labels)
        pair = None if has_own else self.facts.components() or self._named_in_headers()
        rows = {}
        for label, name in zip(labels, pair or ("", ""), strict=True):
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
        if pair and self.names.isdisjoint(labels):
            has_bare_x = any(h.name == "x1" and not h.owner for h in self.headers.values())
            self.facts.check_substance(pair, has_bare_x)
        return rows

    def _named_in_headers(self) -> tuple[str, str] | None:
        owners = (header.owner for header in self.headers.values())
        names = list(dict.fromkeys(component_name(owner) for owner in owners if len(owner) > 2))
        return (names[0], names[1]) if len(names) == 2 and not same(*names) else None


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


@contextmanager
def blaming(place: str) -> Iterator[None]:
    """Put a place before the message of an InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _unmarked(text: str) -> str:
    """Undo the apostrophes with which `write_data` keeps a label from being run or trimmed."""
    return text[1:-1] if re.fullmatch(r"'.+'", text, re.DOTALL) else text
