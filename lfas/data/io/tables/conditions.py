"""What holds for a whole table: from its metadata, or else from the caller."""

import math
import re
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import TypeVar

from lfas.data.components import component_names, same
from lfas.data.io.options import Hints
from lfas.data.io.reading import NothingToRead, Reading, blaming
from lfas.data.io.syntax.headers import Header, parse_header
from lfas.data.io.syntax.metadata import Metadata, Stated
from lfas.data.kinds import kind_named
from lfas.data.schema import ATMOSPHERE, FRACTIONS, KINDS
from lfas.data.validation import refuse_later_format
from lfas.errors import InputError
from lfas.substances import canonical_name
from lfas.units import to_si

V = TypeVar("V")

HIGH_PRESSURE = 2 * ATMOSPHERE  # Pa: above it, a liquid is not simply "at 1 atm"
_SAME_VALUE = 1e-4  # relative: the file and the caller say the same
_DECIMAL_MARKS = {"": "", ".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


@dataclass(frozen=True)
class Conditions:
    """Weighs the metadata of one table, which may be one of several side by side."""

    metadata: Metadata
    hints: Hints
    reading: Reading
    position: int = 0
    tables: int = 1

    def value(self, item: Stated[V] | None) -> V | None:
        """Return what an item says of this table, if anything."""
        if not item or not item.values:
            return None
        if all(value == item.values[0] for value in item.values):
            return item.values[0]
        if len(item.values) != self.tables:
            key = next(key for key, own in self.metadata.stated().items() if own is item)
            raise InputError(
                f"{item.place}: cannot tell which of {', '.join(map(str, item.values))} holds for "
                f"which rows. Add a column for {key}."
            )
        return item.values[self.position]

    def check_format(self) -> None:
        """Refuse a table from a later lfas."""
        if version := re.match(r"lfas data (\d{1,9})", self.value(self.metadata.format) or ""):
            refuse_later_format(int(version[1]), self.reading.name)

    def kind(self) -> str:
        """Return the kind that the file states, or nothing."""
        item = self.metadata.kind
        try:
            return kind_named(self.value(item) or "")
        except InputError as error:
            raise NothingToRead(f"{item and item.place}: {error}") from None

    def kind_in_title(self, in_series: bool) -> str:
        """Return the kind that a title gives to a table of T, P and x1, if not bubble points."""
        item = self.metadata.title_kind
        if not item or (kind := item.values[0]) == "vle":
            return ""
        if kind == "dew":
            raise NothingToRead(
                f"{item.place} speaks of dew points that are not headed y1, which cannot be read. "
                "If these are bubble points, add a line '# kind: vle'."
            )
        if in_series and "V" in KINDS[kind].phases:
            # Such points form one line, so the title only mentions them.
            self.reading.doubt(
                f"{item.place} speaks of {kind}, but the rows lie along isotherms, isobars or "
                f"isopleths, and were taken as bubble points. If not, add a line '# kind: {kind}'."
            )
            return ""
        self.doubt_kind(item.place, kind)
        return kind

    def doubt_kind(self, place: str, kind: str) -> None:
        """Say that a table's kind was inferred."""
        self.reading.doubt(f"{place}: took the kind as {kind} ({KINDS[kind].label}). Check it.")

    def as_described(self, header: Header) -> Header:
        """Return a header with what a line such as "x is the mass fraction of ethanol" adds."""
        item = self.metadata.fraction
        if header.name not in FRACTIONS or not item or not (definition := self.value(item)):
            return header
        if definition.symbol[0] == "w" and not header.by_mass:
            return header
        if definition.substance and (header.owner or "1") == (definition.symbol[1:] or "1"):
            header = replace(header, owner=definition.substance, number=header.owner)
        if definition.by_mass and not header.by_mass and "mol" not in header.text.casefold():
            self.reading.doubt(
                f"{item.place}: took x and y as mass fractions from this text. Check it."
            )
            return replace(header, by_mass=True)
        return header

    def composition(self) -> tuple[Header, float, str] | None:
        """Return the symbol, the value and the place of a line such as "x1 = 0.25"."""
        item = self.metadata.composition
        text = self.value(item) or ""
        symbol, _, number = text.partition("=")
        header = parse_header(symbol.strip() + "/%" * ("%" in number))
        if not item or not header:
            return None
        self._file_wins(item, f"composition = {text}", None, agrees=False)
        return self.as_described(header), float(number.replace(",", ".").strip("% ")), item.place

    def check_substances(self, components: tuple[str, ...], has_bare_x: bool) -> None:
        """Refuse a heading that names a substance other than the components."""
        names, place, *_ = self.metadata.substances or Stated((), "")
        own, first = [names[self.position]] if len(names) == self.tables else names, components[0]
        for name in own:
            if not any(same(name, component) for component in components):
                raise InputError(
                    f"{place} names {name}, but the components are {' and '.join(components)}. "
                    f"Write a line such as '# components: {first}, {name}' above its rows, or "
                    "remove the name."
                )
        is_reversed = len(own) == 2 and same(own[1], first)
        if own and not same(own[0], first) and (has_bare_x or is_reversed):
            self.reading.doubt(f"{place} names {own[0]}, but x1 was taken as that of {first}.")

    def columns(self) -> dict[str, str]:
        """Return what the file and the caller say that headers mean."""
        return (self.value(self.metadata.columns) or {}) | dict(self.hints.columns)

    def units(self) -> dict[str, str]:
        """Return the units for columns that have none."""
        return dict(self.hints.units) | (self.value(self.metadata.units) or {})

    def molar_masses(self) -> dict[str, float]:
        """Return the molar masses that the file states, in kg/mol, by canonical name."""
        found = {}
        item = self.metadata.molar_masses or Stated((), "")
        for name, text in (self.value(item) or {}).items():
            with blaming(item.place):
                found[canonical_name(name)] = mass = to_si(text, "molar_mass")
                if mass <= 0 or "mol" not in text.casefold():
                    raise InputError(f"Give the molar mass of {name} as in '52000 g/mol'.")
        return found

    def decimal_mark(self) -> str:
        """Return "." or "," if the file says which is decimal."""
        item = self.metadata.decimal
        word = (self.value(item) or "").casefold().strip("'\"")
        if item and word not in _DECIMAL_MARKS:
            raise InputError(f"{item.place}: write 'point' or 'comma'.")
        return _DECIMAL_MARKS[word]

    def constant(self, name: str) -> float | None:
        """Return the T or P of a table that has no such column."""
        given, item = getattr(self.hints, name), getattr(self.metadata, name)
        if not (text := self.value(item)):
            if given is None and name == "P" and item:
                self._doubt_atmosphere(item)
            return given
        with blaming(item.place):
            if re.fullmatch(r"[-+\d.,eE]+", text):
                if name not in self.units():
                    raise InputError(f"{name} = {text} has no unit. Write it after the number.")
                text = f"{text} {self.units()[name]}"
            stated = to_si(text, name)
        agrees = given is not None and math.isclose(given, stated, rel_tol=_SAME_VALUE)
        return stated if self._file_wins(item, f"{name} = {text}", given, agrees) else given

    def _doubt_atmosphere(self, item: Stated[str]) -> None:
        if item.labelled:
            self.reading.doubt(
                f"{item.place}: cannot read this pressure, so the rows below have none. Write it "
                "as in 'P = 1 atm', or give P= (--P)."
            )
        for mention in item.mentions:
            with suppress(InputError):
                if to_si(mention, "P") > HIGH_PRESSURE:
                    self.reading.doubt(
                        f"{item.place} mentions {mention}, which was not used. If that is the "
                        f"pressure, add a line '# P: {mention}', or give P= (--P)."
                    )

    def components(self) -> tuple[str, ...] | None:
        """Return the one to three components, if the file or the caller names them."""
        given, item = self.hints.components, self._components_item()
        if not item or not (text := self.value(item)):
            if given and item:
                self.reading.doubt(
                    f"{item.place} speaks of a mixture, which was taken to be "
                    f"{' + '.join(given)}. Check it."
                )
            return given
        with blaming(item.place):
            stated = component_names(text)
        if given and "(1)" in text and _unordered(given) == _unordered(stated):
            return stated  # The caller names them, and the file says which of them is first.
        agrees = given is not None and len(given) == len(stated) and all(map(same, given, stated))
        return stated if self._file_wins(item, f"components = {text}", given, agrees) else given

    def _components_item(self) -> Stated[str] | None:
        """Return the line that names the components, or a numbered list as one such line."""
        whole, meta = self.metadata.components, self.metadata
        entries = [e for e in (meta.component1, meta.component2, meta.component3) if e and e.values]
        if not entries or entries[0] is not meta.component1:
            return whole
        if entries[0].firm:
            names = [entry.values[0] for entry in entries if entry.firm]
            return Stated((" + ".join(names),), entries[0].place)
        # A list of chemicals may hold others too. It only settles the order, or names a pair.
        names = [entry.values[0] for entry in entries]
        if whole and (text := self.value(whole)):
            with blaming(whole.place):
                named = component_names(text)
            names = names[: len(named)]
            is_other_order = _unordered(names) == _unordered(named) and not same(names[0], named[0])
            if not is_other_order or "(1)" in text:
                return whole
            if whole.firm:
                self.reading.doubt(
                    f"{entries[0].place} numbers {names[0]} first, but x1 was taken as that of "
                    f"{named[0]}."
                )
                return whole
        elif whole or len(names) != 2 or self.hints.components:
            return whole
        text = " + ".join(f"{name} ({number})" for number, name in enumerate(names, 1))
        return Stated((text,), entries[0].place, firm=False)

    def _file_wins(self, item: Stated, says: str, given: object, agrees: bool) -> bool:
        """A plain statement outranks the caller, who outranks words picked out of a title."""
        if given is None and not item.firm:
            self.reading.doubt(f"{item.place}: took {says} from this text. Check it.")
        elif given is not None and not agrees:
            outcome = "which was used" if item.firm else "which was not used"
            self.reading.doubt(f"{item.place} says {says}, {outcome}; you gave {given}.")
        return item.firm or given is None


def _unordered(names: Iterable[str]) -> frozenset[str]:
    return frozenset(map(canonical_name, names))
