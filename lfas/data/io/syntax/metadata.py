"""A table's metadata, and reading it from `#` lines, titles, subheadings and footnotes."""

import re
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

from lfas.data.components import is_substance
from lfas.data.io.syntax.headers import Header, parse_header
from lfas.data.schema import KINDS
from lfas.substances import canonical_name, homologue
from lfas.units import is_unit, plain

V = TypeVar("V")


class Stated(NamedTuple, Generic[V]):
    """One item of metadata. It is checked only if a table needs it."""

    values: tuple[V, ...]  # several for tables side by side, none if the text is unclear
    place: str
    firm: bool = True  # false if it was picked out of a sentence
    mentions: tuple[str, ...] = ()  # the values in a text that is unclear
    labelled: bool = False  # the line begins as "P =" does, so it ends any earlier value


class Definition(NamedTuple):
    """What "x1 is the mass fraction of ethanol" says."""

    symbol: str
    by_mass: bool
    substance: str


@dataclass(frozen=True)
class Metadata:
    """What the lines around a table say of it."""

    T: Stated[str] | None = None  # as written, with its unit
    P: Stated[str] | None = None
    composition: Stated[str] | None = None  # as "x1 = 0.25"
    components: Stated[str] | None = None
    component1: Stated[str] | None = None  # not firm if it comes from a numbered list
    component2: Stated[str] | None = None
    component3: Stated[str] | None = None
    substances: Stated[str] | None = None  # named in a heading, without saying what they are
    fraction: Stated[Definition] | None = None
    kind: Stated[str] | None = None
    title_kind: Stated[str] | None = None  # a kind that a title speaks of, or "dew"
    source: Stated[str] | None = None
    units: Stated[dict[str, str]] | None = None
    columns: Stated[dict[str, str]] | None = None
    molar_masses: Stated[dict[str, str]] | None = None
    decimal: Stated[str] | None = None
    format: Stated[str] | None = None

    def stated(self) -> dict[str, Stated]:
        """Return what is stated, by the name of its field."""
        return {name: item for name, item in vars(self).items() if item}

    def without(self, *names: str) -> "Metadata":
        """Return a copy in which these fields are not stated."""
        return replace(self, **dict.fromkeys(names))

    def __or__(self, later: "Metadata") -> "Metadata":
        return replace(self, **later.stated())

    def __bool__(self) -> bool:
        return bool(self.stated())


_NOTHING = Metadata()
_ASIDES = r"notes?|comments?|remarks?"
# The word before the colon, for each field that a line may state outright.
_KEYS = {
    "components": r"components?|system|mixture|substances?|compounds?|fluid",
    **{f"component{n}": rf"(component|compound|substance)[ _]?{n}" for n in "123"},
    "kind": r"kind",
    "source": r"source|reference|citation",
    "units": r"units?",
    "columns": r"columns?",
    "molar_masses": r"molar[ _]mass(es)?",
    "decimal": r"decimal( mark| separator)?",
    "format": r"format",
    "": rf"{_ASIDES}|via|sep",
}
_NUMBER = r"-?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?"
_UNITS = {"T": r"k|(?:°|deg) ?[cf]|(?-i:C)", "P": r"[khmg]?pa|m?bar|atm|mm ?hg|torr|psia?"}
_CONDITION = re.compile(
    rf"[ ,;]*(?:([^\d=:,;-]{{1,30}}?)[ =:,;]+)?({_NUMBER})"
    rf"(?:[ ,;]*\(?({_UNITS['T']}|c|{_UNITS['P']})\)?)?(?:[ ,;]+(?:and )?|\.?$)",
    re.IGNORECASE,
)
_NO_CONDITION = r"uncertaint|accura|precis|vacuum|dried|distilled"
_NAME = r"[^\s+,;:(){}]+(?: alcohol)?"
_COMPOSITION = re.compile(rf"(?<![\w(])[xw](?:_?[12]| ?\([^()]+\))? ?= ?{_NUMBER}(?: ?%)?")
_REST = r"\(1 ?- ?x1?\) ?"
_BASIS = r"(?P<basis>mole|mass|weight|wt)(?: fractions?|[ .-]*%| per ?cent)"
_DEFINITIONS = (
    rf"(?<![\w(])(?P<symbol>[xw][12]?)(?:(?: and |[,;] ?)y[12]?)?"
    rf"(?: is| are| denotes?| ?[=:,]| in)(?: (?:given|expressed|in|as))* (?:the )?"
    rf"(?:liquid(?:[- ]phase)? )?(?:(?P<before>{_NAME}) )?{_BASIS}(?: (?:of )?(?P<of>{_NAME}))?",
    rf"{_BASIS},? (?P<symbol>[xw][12]?),? of (?P<of>{_NAME})",
    rf"^(?:(?P<before>{_NAME}) )?{_BASIS}(?: of (?P<of>{_NAME}))?$",
    rf"compositions?:?(?: (?:are|is|given|in|as))* {_BASIS}(?: of (?P<of>{_NAME}))?",
)
_TITLES = {"vle": "", "dew": "dew"} | {name: k.title for name, k in KINDS.items() if k.title}


def metadata_in(text: str, place: str = "") -> Metadata:
    """Return what one line says."""
    text = text.strip().lstrip("#").strip()
    keyed = re.fullmatch(r"([^:=,;\t]{1,30}?) *[:=,;\t][\s,;]*(.*)", text, re.DOTALL)
    for key, pattern in _KEYS.items() if keyed else ():
        if keyed and re.fullmatch(pattern, keyed[1].casefold()):
            if not key:
                return _in_note(plain(keyed[2][:1000]), place)
            return _keyed(key, keyed[2], place) if keyed[2] else _NOTHING
    words = plain(text.replace("\t", ";")[:1000])
    return conditions(words, place) or _labelled(words, place, _in_sentence(words, place))


def _in_note(words: str, place: str) -> Metadata:
    """A note is free text, unless all that it says is what the fractions are."""
    words = re.sub(r"(?i)^(?:all|the) ", "", words).rstrip(". ")
    is_definition = any(re.fullmatch(pattern, words, re.IGNORECASE) for pattern in _DEFINITIONS)
    return _definition(words, place) if is_definition else _NOTHING


def _labelled(words: str, place: str, found: Metadata) -> Metadata:
    """Add "Pressure: 0.5 GPa (nominal)". A unit that is unknown is refused later, not dropped."""
    line = re.fullmatch(r"([^:=;,]{1,30}?) ?([:=;,])[ ;,]*(.*)", words)
    header = parse_header(line[1]) if line else None
    if not line or not header or not (_is_condition(header) or header.name == "x1"):
        return found
    key = header.name.replace("x1", "composition")
    value = re.fullmatch(rf"({_NUMBER})[ ;,]*([a-z°][\w/^]*)?( ?\([^()\d]*\))?", line[3], re.I)
    if value and _is_condition(header):
        # The brackets of "bar (g)" belong to the unit.
        gauge = "g" * bool(re.search(r"\(g(auge)?\)", words, re.IGNORECASE))
        item = Stated((f"{value[1]} {value[2] or header.unit}{gauge}".strip(),), place)
    elif (line[2] in ":=" or header.unit) and not (found.fraction and key == "composition"):
        item = (getattr(found, key) or Stated((), place, firm=False))._replace(labelled=True)
    else:
        return found
    return found | Metadata(**{key: item})  # type: ignore[arg-type]


def _keyed(key: str, value: str, place: str) -> Metadata:
    """Conditions and other entries may follow the components on their line."""
    if key == "components":
        value = re.sub(rf"(?i)[;,\t][\s;,]*(?:{_ASIDES}|date|operator)\b.*", "", value)
        for cut in re.finditer(r"[;,\t]| at ", value[:200]):
            if found := conditions(value[cut.end() :], place):
                return found | _keyed(key, value[: cut.start()], place)
        if re.search(_REST, plain(value)):
            return _weighted_system(plain(value), place, firm=True)
    is_mapping = key in ("units", "columns", "molar_masses")
    return Metadata(**{key: Stated((pairs(value) if is_mapping else value,), place)})  # type: ignore[arg-type]


def conditions(words: str, place: str = "") -> Metadata:
    """Return what a line says if it holds nothing but values of T, P and x, as "T/K = 298"."""
    words = re.sub(r"(?i)(atmospheric|ambient)( pressure)?$", "1 atm", plain(words))
    words = re.sub(r"(?i)(?<=\d) (?=\d{3} ?pa\b)", "", words)
    found: dict[str, tuple[str, ...]] = {}
    if "=" in words:
        words = re.sub(rf"= ?\(?({_NUMBER}) ?± ?{_NUMBER}\)?", r"= \1", words)
        if compositions := _COMPOSITION.findall(words):
            found["composition"] = tuple(compositions)
            words = _COMPOSITION.sub("", words).strip(" ,;")
    position = 0
    while position < len(words):
        match = _CONDITION.match(words, position)
        if not match:
            return _NOTHING
        header, unit = parse_header(match[1] or ""), match[3] or ""
        by_unit = [key for key, units in _UNITS.items() if re.fullmatch(units, unit, re.I)]
        if header and _is_condition(header) and by_unit in ([], [header.name]):
            key, unit = header.name, unit or header.unit
        elif by_unit and (match[1] or "at").casefold() in ("at", "isotherm", "isobar"):
            key = by_unit[0]
        else:
            return _NOTHING
        found[key] = (*found.get(key, ()), f"{match[2]} {unit}".strip())
        position = match.end()
    return Metadata(**{key: Stated(values, place) for key, values in found.items()})  # type: ignore[arg-type]


def _is_condition(header: Header) -> bool:
    is_plain = not (header.uncertainty or header.doubtful or header.scale != 1)
    return header.name in _UNITS and is_plain and (not header.unit or is_unit(header.unit))


def _in_sentence(words: str, place: str) -> Metadata:
    found = title_kind(words, place) | _definition(words, place) | _list_entry(words, place)
    if compositions := _COMPOSITION.findall(words):
        found |= Metadata(composition=Stated(tuple(compositions), place, firm=False))
    words = re.sub(rf"\(({_NUMBER}) ?± ?{_NUMBER}\)", r"\1", words)
    for key, units in _UNITS.items():
        value = rf"{_NUMBER} ?(?:{units})(?![\w/])"
        words = re.sub(rf"(?i)(?:{_NO_CONDITION})[^\d.;=]{{0,40}}{value}", "", words)
        introduced = re.findall(rf"(?<![\w(])(?:{key} ?[=:]|at|and) ?({value})", words, re.I)
        introduced = introduced or re.findall(rf"(?:[a-z)], |an(?:ol|e) )({value})$", words, re.I)
        certain = re.sub(rf"(?:±|\) ?=) ?{value}", "", words, flags=re.IGNORECASE)
        mentioned = re.findall(value, re.sub(r"(?<=\d)[;,] ?(?=\D)", " ", certain), re.IGNORECASE)
        if mentioned:
            is_list = re.search(rf"\d,? ?(?:and|to|-) ?{value}", words, re.IGNORECASE)
            is_clear = len(mentioned) == len(introduced) == 1 and not is_list
            values = tuple(introduced) if is_clear else ()
            found |= Metadata(**{key: Stated(values, place, False, tuple(mentioned))})
    words = _with_plus(words)
    if re.search(_REST, words):
        found |= _weighted_system(words, place, firm=False)
    elif re.search(r"[a-z)] ?\+ ?[\w(-]*[a-z]{3}", words, re.IGNORECASE):
        found |= Metadata(components=_system(words, place))
    elif len(words.split()) <= 8 and (names := tuple(filter(homologue, word_list(words)))):
        found |= Metadata(substances=Stated(names, place, firm=False))
    return found


def word_list(text: str) -> list[str]:
    return re.findall(r"[^\s,;:()_|]+", text)


def title_kind(words: str, place: str) -> Metadata:
    """Return which phase boundary a title is about: T, P and x1 alone do not tell."""
    spans = [
        (name, *match.span())
        for name, pattern in _TITLES.items()
        for match in re.finditer(rf"(?<![a-z])(?:{pattern})(?![a-z])", words, re.IGNORECASE)
    ]
    for name, start, end in spans:
        # The vapour of "solid-liquid-vapour" is part of a longer phrase.
        if not any(a <= start and end <= b and b - a > end - start for _, a, b in spans):
            return Metadata(title_kind=Stated((name,), place, firm=False))
    return _NOTHING


def _list_entry(words: str, place: str) -> Metadata:
    """Read a line of a numbered list of substances, as "1; C6H14; 86.177; Hexane"."""
    if entry := re.fullmatch(r"\(?([123])[.):]?[ ;,]+(.*[a-z]{4}.*)", words):
        cells = [cell.strip() for cell in re.split(r"[;,]", entry[2])]
        names = [*filter(is_substance, cells)] or [*filter(homologue, word_list(entry[2]))]
        if len(set(map(canonical_name, names))) == 1:
            return Metadata(**{f"component{entry[1]}": Stated((names[-1],), place, firm=False)})  # type: ignore[arg-type]
    return _NOTHING


def _definition(words: str, place: str) -> Metadata:
    """Read "x is the mole fraction of ethanol"."""
    for pattern in _DEFINITIONS if re.search(_BASIS, words, re.IGNORECASE) else ():
        if match := re.search(pattern, words, re.IGNORECASE):
            parts = match.groupdict()
            names = [name.rstrip(".") for name in (parts["of"], parts.get("before")) if name]
            name = next((name for name in names if is_substance(name)), "")
            symbol, basis = (parts.get("symbol") or "x").casefold(), parts["basis"].casefold()
            definition = Definition(symbol, basis != "mole", name.casefold())
            return Metadata(fraction=Stated((definition,), place, firm=False))
    return _NOTHING


def _with_plus(words: str) -> str:
    """Write "a (1) - b (2)", "1 = a, 2 = b" and "ethanol/heptane" with a plus sign."""
    phase = "(?:solid|liquid|vapou?r|gas)"
    words = re.sub(rf"(?i)(\b{phase}) ?\+ ?(?={phase}\b)", r"\1-", words)  # no substances
    listed = rf"^\(?1(?:\) ?| ?[=:] ?)({_NAME})[,; ]+\(?2(?:\) ?| ?[=:] ?)({_NAME})$"
    if (match := re.match(listed, words)) and all(map(is_substance, match.groups())):
        return f"{match[1]} (1) + {match[2]} (2)"
    words = re.sub(
        r"(?<=[a-z])( ?\([12]\))(?:[,;]| and) ?(?=\S+an(?:ol|e) ?\([12]\))", r"\1 + ", words
    )
    words = re.sub(r"(\([12]\)) ?[-/] ?(?=\S+ ?\([12]\))", r"\1 + ", words)
    return re.sub(r"(?i)(an(?:ol|e)) ?[-/] ?(?=(?:[n1]-)?[a-z]+an(?:ol|e)\b)", r"\1 + ", words)


def _weighted_system(words: str, place: str, firm: bool) -> Metadata:
    """Read "x a + (1 - x) b" in either order. The substance that x belongs to is the first."""
    own, rest = rf"(?<![a-z])x1? ?(?P<own>{_NAME})", rf"{_REST}(?P<rest>{_NAME})"
    match = re.search(rf"{own} ?\+ ?{rest}", words) or re.search(rf"{rest} ?\+ ?{own}", words)
    names = [match[part].rstrip(".") for part in ("own", "rest")] if match else []
    if not names or words.count("+") > 1 or not (firm or all(map(is_substance, names))):
        return Metadata(components=Stated((), place, firm=False))
    return Metadata(
        components=Stated((" + ".join(names),), place, firm),
        fraction=Stated((Definition("x", False, names[0]),), place, firm),
    )


def _system(words: str, place: str) -> Stated[str]:
    """Read "a (1) + b (2)". Inside a sentence, only a name that we know has a clear end."""
    member = rf"({_NAME})( ?\([123]\))?"
    pattern = rf"{member} ?\+ ?{member}(?: ?\+ ?{member})?"
    matches = list(re.finditer(pattern, words))
    is_whole_line = not re.sub(pattern, "", words).strip(" ,;:{}()")
    names = [name.rstrip(".") for match in matches for name in match.groups()[::2] if name]
    is_clear = len(names) - len(matches) == words.count("+") and not any(map(is_unit, names))
    # In "tert butanol + hexane or heptane", neither name beside the plus is the whole story.
    is_clear &= not re.search(rf"(?i)\b(?:iso|sec|tert|cyclo|neo|[ist]) {pattern}", words)
    is_clear &= not re.search(
        rf"{pattern},? (?:(?:or|and) )?\S+an(?:ol|e)\b(?! ?\(?[12]?\)? ?\+)", words
    )
    if not is_clear or not (is_whole_line or (len(matches) == 1 and all(map(is_substance, names)))):
        return Stated((), place, firm=False)
    is_firm = is_whole_line and all(match[2] or homologue(match[1]) for match in matches)
    return Stated(tuple(match[0].rstrip(".") for match in matches), place, is_firm)


def pairs(text: str) -> dict[str, str]:
    """Return "T = degC, P = kPa" as a mapping."""
    found = re.findall(r"([^=:,;]+)[=:]([^,;]+)", text)
    return {key.strip(): value.strip() for key, value in found}
