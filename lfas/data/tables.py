"""From the tables of a grid to points."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from lfas.data import columns
from lfas.data.cells import Cells
from lfas.data.circumstances import Circumstances
from lfas.data.dataset import complete_pure_fluids, order_liquids
from lfas.data.headers import Header, stated_meaning
from lfas.data.kinds import NEEDS, kind_named, split_by_kind
from lfas.data.layout import TEXT_COLUMNS, Block, Grid, Scanner
from lfas.data.liquids import cloud_points
from lfas.data.names import component_name, component_pair, relabelled, same
from lfas.data.plausibility import refuse_impossible
from lfas.data.reading import Hints, NothingToRead, Reading, listed, quoted
from lfas.data.schema import ATMOSPHERE, FRACTIONS, KINDS, Points, column, count, repeated
from lfas.errors import InputError
from lfas.substances import homologue
from lfas.units import to_si

Headers = dict[int, Header]  # by position in the row


def read_grid(grid: Grid, hints: Hints, reading: Reading, source: str) -> Reading:
    """Add the points of every table in a grid to `reading`. `source` labels those without one."""
    skipped: list[int] = []
    needs = ""
    for block in Scanner(grid, hints, reading).blocks():
        sides = _side_by_side(block)
        for position, headers in enumerate(sides):
            facts = Circumstances(block.facts, hints, reading, (position, len(sides)))
            with np.errstate(all="ignore"):
                rows = _Part(grid, block, headers, facts).rows(source)
            points, origins = split_by_kind(rows)
            reading.parts += [points] if len(origins) else []
            # Beside a longer table, a shorter one ends in empty cells.
            lost = ~np.isnan(column(rows, "x1")) | (len(sides) == 1)
            lost[origins] = False
            skipped += np.array(block.lines)[lost].tolist()
            needs = needs or (_needs(rows, int(lost.argmax())) if lost.any() else "")
    lines = f"{grid.row_word}{'s' * (len(skipped) > 1)} {listed(skipped)}"
    if not reading.parts:
        raise NothingToRead(f"{grid.name}: no row holds a whole measurement ({lines}): {needs}.")
    if skipped:
        reading.doubt(f"{grid.name}: skipped {lines} for a missing value: {needs}.")
    return reading


def _needs(rows: Points, row: int) -> str:
    found = (kind for kind, own in KINDS.items() if any(name in rows for name in own))
    kind = rows["kind"][row] or next(found, "vle" if rows["component2"][row] else "saturation")
    return f"a {kind} point needs {NEEDS[kind]}"


def _side_by_side(block: Block) -> list[Headers]:
    """Return the columns of each of the tables that share these rows: usually one."""
    headers = {index: header for index, header in enumerate(block.table.headers) if header}
    meanings = [replace(header, text="", at="") for header in headers.values()]
    repeats = [meaning for meaning in meanings if meanings.count(meaning) > 1]
    if not repeats:
        return [headers]
    starts = [
        index for index, meaning in zip(headers, meanings, strict=True) if meaning == repeats[0]
    ]
    shared = {index: header for index, header in headers.items() if index < starts[0]}
    sides = [
        {index: header for index, header in headers.items() if start <= index < end}
        for start, end in zip(starts, [*starts[1:], len(block.table.headers)], strict=True)
    ]
    differ = any(len(set(fact.values)) == len(sides) for fact in block.facts.values())
    differ |= len({headers[start].at for start in starts}) == len(sides)
    stand_alone = all(len(side) > 1 for side in sides) and all(
        header.name in ("T", "P", *TEXT_COLUMNS) for header in shared.values()
    )
    return [shared | side for side in sides] if differ or stand_alone else [headers]


class _Part:
    """One table's share of a block."""

    def __init__(self, grid: Grid, block: Block, headers: Headers, facts: Circumstances) -> None:
        self.grid, self.block, self.headers, self.facts = grid, block, headers, facts
        self.reading, self.length = facts.reading, len(block.lines)
        self.place = grid.place(block.table.line)

    def rows(self, source: str) -> Points:
        """Return one entry for each row, in SI, with all that the table leaves out filled in."""
        self.facts.check_format()
        kinds = self._label("kind", self.facts.kind())
        self._check_subject()
        rows = self._components()
        rows["source"] = self._label("source", self.facts.text("source"), source)
        with self._blaming(self.place):
            rows["kind"] = relabelled(kinds, kind_named)
        usable = self._usable(rows)
        self._add_values(rows, usable)
        self._add_constants(rows, usable)
        refuse_impossible(rows, lambda row: self.grid.place(self.block.lines[row]))
        with self._blaming(self.place):
            complete_pure_fluids(rows)
        ignored = self._report_ignored(usable)
        self._check_bubble_points(rows, ignored)
        return order_liquids(cloud_points(rows))

    def _texts(self, index: int) -> list[str]:
        return self.block.cells[index :: len(self.block.table.texts)]

    def _cell(self, index: int, row: int) -> str:
        return self.grid.place(self.block.lines[row], index)

    @contextmanager
    def _blaming(self, place: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise InputError(f"{place}: {error}") from None

    def _column_place(self, header: Header) -> str:
        return f"{self.place}, column {quoted(header.text)}"

    def _check_subject(self) -> None:
        names = {header.name for header in self.headers.values()} - set(TEXT_COLUMNS)
        if len(names) < 2 and not names & {"gamma1_inf", "V1E_inf", "x1_I", "x1_II"}:
            texts = self.block.table.texts
            others = [
                quoted(text) for i, text in enumerate(texts) if text and i not in self.headers
            ]
            raise NothingToRead(
                f"{self.place}: this header names no measurement. Not understood: "
                f"{listed(others) or 'nothing'}. Say what the columns hold with columns= (--columns)."
            )

    def _label(self, name: str, stated: str = "", default: str = "") -> np.ndarray:
        """Return a column of text. Its empty cells take what the file states for all rows."""
        for index, header in self.headers.items():
            if header.name == name:
                self.reading.columns[header.text] = name
                texts = np.array(self._texts(index), dtype=object)
                return relabelled(texts, lambda text: _unmarked(text.strip()) or stated)
        return repeated(stated or default, self.length)

    def _components(self) -> Points:
        labels = {header.name for header in self.headers.values()}
        if "components" in labels:
            systems = self._label("components")
            with self._blaming(self.place):
                first, second = (
                    relabelled(systems, lambda s, i=i: component_pair(s)[i]) for i in (0, 1)
                )  # type: ignore[misc]
            return {"component1": first, "component2": second}
        has_own = {"component1", "component2"} <= labels
        pair = None if has_own else self.facts.components() or self._named_in_headers()
        rows = {
            label: relabelled(self._label(label, name), component_name)
            if label in labels
            else repeated(name, self.length)
            for label, name in zip(("component1", "component2"), pair or ("", ""), strict=True)
        }
        if (rows["component1"] == "").any():
            raise InputError(
                f"{self.grid.place(self.block.lines[(rows['component1'] == '').argmax()])}: the "
                "components are not named. Add a line such as '# components: ethanol, heptane' "
                "above the table, or give components= (--components)."
            )
        return rows

    def _named_in_headers(self) -> tuple[str, str] | None:
        owners = (header.owner for header in self.headers.values())
        names = list(dict.fromkeys(component_name(owner) for owner in owners if len(owner) > 2))
        return (names[0], names[1]) if len(names) == 2 and not same(*names) else None

    def _usable(self, rows: Points) -> Headers:
        """Return the columns of numbers with their units. A faulty one is an error, unless it is
        likely to be something else: its symbol is doubtful, or a sound column has that name."""
        numeric = {i: h for i, h in self.headers.items() if h.name not in TEXT_COLUMNS}
        sound: Headers = {}
        faults = []
        for index, header in numeric.items():
            try:
                header = columns.with_unit(header, list(numeric.values()), self.facts.units())
                columns.unit_conversion(header)
                if header.name in columns.PER_COMPONENT:
                    self._check_owner(header, rows)
                sound[index] = header
            except InputError as error:
                faults.append((header, error))
        certain = {(h.name, h.uncertainty) for h in sound.values() if not h.doubtful}
        for header, error in faults:
            is_third = header.owner.isdigit() or homologue(header.owner)
            is_other = (header.name, header.uncertainty) in certain or (
                header.doubtful and header.name != "P"
            )
            if (is_third and header.name in FRACTIONS) or not is_other:
                raise InputError(f"{self._column_place(header)}: {error}")
        return {
            index: header
            for index, header in sound.items()
            if not (
                header.doubtful and (header.name.replace("V", "rho"), header.uncertainty) in certain
            )
        }

    def _check_owner(self, header: Header, rows: Points) -> None:
        columns.of_component_2(header, rows)
        has_solute = any(other.text.casefold() == "solute" for other in self.headers.values())
        if not (header.owner or header.name in FRACTIONS or has_solute):
            raise InputError(f"It does not say which component is dilute. Head it {header.name}.")

    def _add_values(self, rows: Points, usable: Headers) -> None:
        notation = self.block.table.notation
        notation.stated = self.facts.decimal_mark()
        cells = {
            index: Cells(self._texts(index), partial(self._cell, index), header.unit)
            for index, header in usable.items()
        }
        notation.learn(list(cells.values()))
        numbers = {index: cells[index].numbers(notation, self.reading.doubt) for index in usable}
        origin: dict[str, Header] = {}
        # Mole fractions come before mass fractions, and both before the densities that need them.
        for index in sorted(
            usable,
            key=lambda i: (
                usable[i].name not in FRACTIONS,
                usable[i].by_mass,
                usable[i].owner == "2",
            ),
        ):
            header = usable[index]
            if header.uncertainty:
                continue
            if cells[index].percent and header.name not in FRACTIONS:
                raise InputError(f"{self._cell(index, cells[index].percent[0])}: remove the %.")
            values = columns.in_si(header, numbers[index])
            spread = cells[index].uncertainties()
            if spread is not None:
                spread = columns.in_si(replace(header, uncertainty=True), spread)
                spread = spread * values if header.logarithm else spread
            for other in _uncertainties_of(header, usable):
                spread = columns.in_si(usable[other], numbers[other])
                if usable[other].relative or usable[other].logarithm or cells[other].percent:
                    spread = spread * np.abs(values)
                self.reading.columns[usable[other].text] = _meaning(
                    usable[other], f"u_{header.name}"
                )
            with self._blaming(self._column_place(header)):
                found = columns.variables(header, values, spread, rows)
            self.reading.columns[header.text] = _meaning(header, next(iter(found)))
            for name, new in found.items():
                rows[name] = self._merged(
                    name, rows.get(name), new, origin.setdefault(name, header), header
                )

    def _merged(
        self, name: str, old: np.ndarray | None, new: np.ndarray, first: Header, second: Header
    ) -> np.ndarray:
        """Return a variable that two columns give, such as x1 and x2, if they agree."""
        if old is None:
            return new
        tolerance = 0.006 if name in FRACTIONS else 0.2 if name == "T" else 2e-3 * np.abs(old)
        differs = np.abs(old - new) > tolerance
        if differs.any() and not name.startswith("u_"):
            raise InputError(
                f"{self.grid.place(self.block.lines[differs.argmax()])}: the columns "
                f"{quoted(first.text)} and {quoted(second.text)} give different values of {name}. "
                "Correct or rename one, or set it to 'ignore' with columns= (--columns)."
            )
        return np.where(np.isnan(old), new, old)

    def _add_constants(self, rows: Points, usable: Headers) -> None:
        own = {header.at for header in usable.values() if header.at}
        if len(own) > 1 or (own and "T" in rows):
            raise InputError(
                f"{self.place}: the columns are at different temperatures. Split the table."
            )
        for name in ("T", "P"):
            if name not in rows:
                with self._blaming(self.place):
                    at = to_si(own.pop(), "T") if own else None
                if value := at or self.facts.constant(name):
                    rows[name] = np.full(self.length, value)
        is_vle = "y1" in rows or (rows["kind"] == "vle").any() or _is_bare_vle(rows)
        for name in ("T", "P") if is_vle else ("T",):
            if name not in rows:
                example = {"T": "298.15 K", "P": "101.325 kPa"}[name]
                unknown = [
                    quoted(t)
                    for i, t in enumerate(self.block.table.texts)
                    if t and i not in usable and i not in self.headers
                ]
                raise InputError(
                    f"{self.place}: {name} is not given. Add a column or a line such as "
                    f"'# {name}: {example}', or give {name}= (--{name})."
                    + f" Columns not understood: {listed(unknown)}."
                    * bool(unknown)
                )
        P = column(rows, "P")
        is_native = any(header.name == "kind" for header in self.headers.values())
        if not (is_vle or is_native) and P[0] > 2 * ATMOSPHERE and np.isnan(P).any():
            self.reading.doubt(f"{self.place}: rows with an empty P count as at 1 atm. Fill P in.")

    def _report_ignored(self, usable: Headers) -> list[str]:
        table = self.block.table
        ignored = []
        for index, text in enumerate(table.texts):
            is_mine = index in self.headers or table.headers[index] is None
            is_used = text in self.reading.columns and (
                index in usable
                or (index in self.headers and self.headers[index].name in TEXT_COLUMNS)
            )
            if is_mine and not is_used and any(map(str.strip, self._texts(index))):
                self.reading.columns.setdefault(text or f"column {index + 1}", "ignored")
                if stated_meaning(text, self.facts.hints.columns) is None:
                    ignored.append(quoted(text) if text else f"column {index + 1} (no header)")
        if ignored:
            self.reading.doubt(f"{self.place}: ignored {listed(ignored, 20)}.")
        return ignored

    def _check_bubble_points(self, rows: Points, ignored: list[str]) -> None:
        """T, P and x1 beside a property that we do not know are its conditions, not VLE."""
        if not _is_bare_vle(rows) or count(rows) < 2 or (self.length < 3 and not ignored):
            return
        states = (
            pd.DataFrame({name: rows[name] for name in ("T", "P", "x1")})
            .head(5000)
            .dropna()
            .drop_duplicates()
        )
        fixed_by_two = states.duplicated(["T", "P"], keep=False).mean() > 0.7
        if ignored:
            fixed_by_two |= states.duplicated(["T", "x1"], keep=False).mean() > 0.7
            fixed_by_two |= states.duplicated(["P", "x1"], keep=False).mean() > 0.7
        if fixed_by_two:
            raise NothingToRead(
                f"{self.place}: T, P and x1 vary independently, so these are no bubble points, and "
                f"no measured property was understood ({listed(ignored) or 'no other column'}). "
                "Name it with columns= (--columns), or add a line such as '# kind: lle'."
            )


def _is_bare_vle(rows: Points) -> bool:
    """Tell whether a table of mixtures states no kind and has no column but T, P and x1."""
    has_more = any(name in rows for own in KINDS.values() for name in own)
    return (
        "x1" in rows
        and not has_more
        and (rows["kind"] == "").all()
        and (rows["component2"] != "").all()
    )


def _uncertainties_of(header: Header, usable: Headers) -> list[int]:
    """Return the columns with a value's uncertainty. u(x2) is also that of x1."""
    return [
        index
        for index, other in usable.items()
        if other.uncertainty
        and (other.name, other.by_mass) == (header.name, header.by_mass)
        and (header.name in FRACTIONS or same(other.owner, header.owner))
    ]


def _meaning(header: Header, name: str) -> str:
    details = [
        "relative" * header.relative,
        header.unit,
        f"times {header.scale:g}" * (header.scale != 1),
        "by mass" * header.by_mass,
        "logarithm" * header.logarithm,
        f"given for {'component 2' if header.owner == '2' else header.owner}"
        * (header.owner not in ("", "1")),
    ]
    return f"{name} ({', '.join(filter(None, details))})" if any(details) else name


def _unmarked(text: str) -> str:
    """Undo the apostrophes with which `write_data` keeps a label from being run or trimmed."""
    return text[1:-1] if re.fullmatch(r"'.+'", text, re.DOTALL) else text
