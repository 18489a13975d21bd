"""What holds for a whole table: from the lines around it, or else from the caller."""

import math
import re
from contextlib import suppress
from dataclasses import replace

from lfas.data.headers import Header, parse_header
from lfas.data.hints import Hints
from lfas.data.kinds import kind_named
from lfas.data.names import component_pair, same
from lfas.data.reading import NothingToRead, Reading
from lfas.data.remarks import Statement, pairs
from lfas.data.schema import ATMOSPHERE, FORMAT_VERSION, FRACTIONS
from lfas.errors import InputError
from lfas.units import to_si


class Circumstances:
    """The facts for one table, which may be one of several side by side."""

    def __init__(
        self,
        facts: dict[str, Statement],
        hints: Hints,
        reading: Reading,
        side: tuple[int, int] = (0, 1),
    ) -> None:
        self.facts, self.hints, self.reading = facts, hints, reading
        self.position, self.tables = side

    def text(self, key: str) -> str:
        """Return what the file says, or nothing."""
        fact = self.facts.get(key)
        if not fact or not fact.values:
            return ""
        if len(set(fact.values)) == 1:
            return fact.values[0]
        if len(fact.values) != self.tables:
            raise InputError(
                f"{fact.place}: cannot tell which of {', '.join(fact.values)} holds for which "
                f"rows. Add a column for {key}."
            )
        return fact.values[self.position]

    def check_format(self) -> None:
        if version := re.match(r"lfas data (\d{1,9})", self.text("format")):
            check_version(int(version[1]), self.reading.name)

    def kind(self) -> str:
        try:
            return kind_named(self.text("kind"))
        except InputError as error:
            raise NothingToRead(f"{self.facts['kind'].place}: {error}") from None

    def kind_of_boundary(self) -> str:
        """Return "lle" if a title says that a table of T, P and x1 is about two liquids."""
        subject = self.text("subject")
        if subject in ("", "vle"):
            return ""
        place = self.facts["subject"].place
        if subject != "lle":
            raise NothingToRead(
                f"{place} speaks of {subject}, which cannot be read. If these are bubble points, "
                "add a line '# kind: vle'."
            )
        self.reading.doubt(f"{place}: took the points as liquid-liquid equilibria. Check it.")
        return subject

    def as_described(self, header: Header) -> Header:
        """Return a header with what a line such as "x is the mass fraction of ethanol" adds."""
        if header.name not in FRACTIONS or not (text := self.text("fraction")):
            return header
        symbol, basis, name = text.split(" ", 2)
        if symbol[0] == "w" and not header.by_mass:
            return header
        if name and (header.owner or "1") == (symbol[1:] or "1"):
            header = replace(header, owner=name, number=header.owner)
        by_mass = header.by_mass or (basis != "mole" and "mol" not in header.text.casefold())
        if by_mass != header.by_mass:
            place = self.facts["fraction"].place
            self.reading.doubt(f"{place}: took x and y as mass fractions from this text. Check it.")
        return replace(header, by_mass=by_mass)

    def composition(self) -> tuple[Header, float] | None:
        """Return the symbol and the value of a line such as "x1 = 0.25"."""
        text = self.text("composition")
        symbol, _, number = text.partition("=")
        header = parse_header(symbol.strip() + "/%" * ("%" in number))
        if not header:
            return None
        self._file_wins("composition", text, None, agrees=False)
        return self.as_described(header), float(number.replace(",", ".").strip("% "))

    def check_substance(self, pair: tuple[str, str], has_bare_x: bool) -> None:
        """Refuse a heading that names a substance other than the components."""
        names, place, *_ = self.facts.get("substance", Statement((), ""))
        own = [names[self.position]] if len(names) == self.tables else names
        for name in own:
            if not any(same(name, component) for component in pair):
                raise InputError(
                    f"{place} names {name}, but the components are "
                    f"{' and '.join(filter(None, pair))}. Write a line such as '# components: "
                    f"{pair[0]}, {name}' above its rows, or remove the name."
                )
        is_reversed = len(own) == 2 and same(own[1], pair[0])
        if own and same(own[0], pair[1]) and (has_bare_x or is_reversed):
            self.reading.doubt(f"{place} names {own[0]}, but x1 was taken as that of {pair[0]}.")

    def columns(self) -> dict[str, str]:
        return pairs(self.text("columns")) | dict(self.hints.columns)

    def decimal_mark(self) -> str:
        word = self.text("decimal").casefold().strip("'\"")
        marks = {"": "", ".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}
        if word not in marks:
            raise InputError(f"{self.facts['decimal'].place}: write 'point' or 'comma'.")
        return marks[word]

    def units(self) -> dict[str, str]:
        return dict(self.hints.units) | pairs(self.text("units"))

    def constant(self, name: str) -> float | None:
        """Return the T or P of a table that has no such column."""
        given, text = getattr(self.hints, name), self.text(name)
        if not text:
            if given is None and name == "P" and name in self.facts:
                self._doubt_atmosphere(self.facts[name])
            return given
        fact = self.facts[name]
        if re.fullmatch(r"[-+\d.,eE]+", text):
            if name not in self.units():
                raise InputError(
                    f"{fact.place}: {name} = {text} has no unit. Write it after the number."
                )
            text = f"{text} {self.units()[name]}"
        try:
            stated = to_si(text, name)
        except InputError as error:
            raise InputError(f"{fact.place}: {error}") from None
        agrees = given is not None and math.isclose(given, stated, rel_tol=1e-4)
        return stated if self._file_wins(name, text, given, agrees) else given

    def _doubt_atmosphere(self, fact: Statement) -> None:
        for mention in fact.mentions:
            with suppress(InputError):
                if to_si(mention, "P") > 2 * ATMOSPHERE:
                    self.reading.doubt(
                        f"{fact.place} mentions {mention}, which was not used. If that is the "
                        f"pressure, add a line '# P: {mention}', or give P= (--P)."
                    )

    def components(self) -> tuple[str, str] | None:
        given, key = self.hints.components, "components"
        if self.text("component1"):
            key, text = "component1", f"{self.text('component1')} + {self.text('component2')}"
        elif not (text := self.text(key)):
            if given and key in self.facts:
                self.reading.doubt(
                    f"{self.facts[key].place} speaks of a mixture, which was taken to be "
                    f"{' + '.join(filter(None, given))}. Check it."
                )
            return given
        try:
            stated = component_pair(text)
        except InputError as error:
            raise InputError(f"{self.facts[key].place}: {error}") from None
        if given and "(1)" in text and all(map(same, reversed(given), stated)):
            return stated  # The caller names the pair, and the title says which of them is first.
        agrees = given is not None and all(map(same, given, stated))
        return stated if self._file_wins(key, text, given, agrees) else given

    def _file_wins(self, key: str, text: str, given: object, agrees: bool) -> bool:
        """A plain statement outranks the caller, who outranks words picked out of a title."""
        fact = self.facts[key]
        if given is None and not fact.firm:
            self.reading.doubt(f"{fact.place}: took {key} = {text} from this text. Check it.")
        elif given is not None and not agrees:
            outcome = "which was used" if fact.firm else "which was not used"
            self.reading.doubt(f"{fact.place} says {key} = {text}, {outcome}; you gave {given}.")
        return fact.firm or given is None


def check_version(version: int, name: str) -> None:
    """Refuse a file from a later lfas."""
    if version > FORMAT_VERSION:
        raise InputError(
            f"{name} is in data format {version}, and this lfas reads up to {FORMAT_VERSION}. "
            "Upgrade lfas."
        )
