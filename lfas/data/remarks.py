"""What the lines around a table say: `#` lines, titles, subheadings and footnotes."""

import re
from typing import NamedTuple

from lfas.data.headers import Header, parse_header
from lfas.data.names import is_substance
from lfas.substances import homologue
from lfas.units import is_unit, plain


class Statement(NamedTuple):
    """One fact, still as text: it is only checked if a table needs it."""

    values: tuple[str, ...]  # several for tables side by side, none if the text is unclear
    place: str
    firm: bool = True  # false if it was picked out of a sentence
    mentions: tuple[str, ...] = ()  # the values in a text that is unclear


_ASIDES = r"notes?|comments?|remarks?"
_KEYS = {
    "components": r"components?|system|mixture|substances?|compounds?|fluid",
    "component1": r"(component|compound|substance)[ _]?1",
    "component2": r"(component|compound|substance)[ _]?2",
    "kind": r"kind",
    "source": r"source|reference|citation",
    "units": r"units?",
    "columns": r"columns?",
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
    rf"(?<![\w(])(?P<symbol>[xw][12]?)(?: and y[12]?)?(?: is| are| denotes?| ?[=:,]) (?:the )?"
    rf"(?:liquid(?:[- ]phase)? )?(?:(?P<before>{_NAME}) )?{_BASIS}(?: (?:of )?(?P<of>{_NAME}))?",
    rf"{_BASIS},? (?P<symbol>[xw][12]?),? of (?P<of>{_NAME})",
    rf"^(?:(?P<before>{_NAME}) )?{_BASIS}(?: of (?P<of>{_NAME}))?$",
    rf"compositions?:?(?: (?:are|is|given|in|as))* {_BASIS}(?: of (?P<of>{_NAME}))?",
)
_SUBJECTS = {
    "vle": r"vle|vapou?r|bubble|boiling",
    "dew points that are not headed y1": r"dew",
    "solid-liquid data": r"sle|solid[- +]+liquid|(?:melting|freezing) (?:points|curves?)|liquidus",
    "lle": r"lle|liquid[- +]+liquid|cloud[- _]?points?|binodal|mutual solubilit(?:y|ies)",
}


def statements(text: str, place: str) -> dict[str, Statement]:
    """Return the facts in one line, by key."""
    text = text.strip().lstrip("#").strip()
    keyed = re.fullmatch(r"([^:=,;\t]{1,30}?) *[:=,;\t][\s,;]*(.*)", text, re.DOTALL)
    for key, pattern in _KEYS.items() if keyed else ():
        if keyed and re.fullmatch(pattern, keyed[1].casefold()):
            return _keyed(key, keyed[2], place) if key and keyed[2] else {}
    words = plain(text.replace("\t", ";")[:1000])
    return conditions(words, place) or _in_sentence(words, place) | _labelled(words, place)


def _labelled(words: str, place: str) -> dict[str, Statement]:
    """Read "Pressure: 0.5 GPa (nominal)". A unit that is unknown is refused later, not dropped."""
    match = re.fullmatch(
        rf"([^:=;,]{{1,30}}?) ?[:=;,][ ;,]*({_NUMBER})[ ;,]*([a-z°][\w/^]*)?( ?\([^()\d]*\))?",
        words,
        re.IGNORECASE,
    )
    header = parse_header(match[1]) if match else None
    if not match or not header or not _is_condition(header):
        return {}
    # The brackets of "bar (g)" belong to the unit.
    gauge = "g" * bool(re.search(r"\(g(auge)?\)", words, re.IGNORECASE))
    return {
        header.name: Statement((f"{match[2]} {match[3] or header.unit}{gauge}".strip(),), place)
    }


def _keyed(key: str, value: str, place: str) -> dict[str, Statement]:
    """Conditions and other entries may follow the components on their line."""
    if key == "components":
        value = re.sub(rf"(?i)[;,\t][\s;,]*(?:{_ASIDES}|date|operator)\b.*", "", value)
        for cut in re.finditer(r"[;,\t]| at ", value[:200]):
            if found := conditions(value[cut.end() :], place):
                return found | _keyed(key, value[: cut.start()], place)
        if re.search(_REST, plain(value)):
            return _weighted_system(plain(value), place, firm=True)
    return {key: Statement((value,), place)}


def conditions(words: str, place: str) -> dict[str, Statement]:
    """Return the facts of a line that holds nothing but values of T, P and x, as "T/K = 298"."""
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
            return {}
        header, unit = parse_header(match[1] or ""), match[3] or ""
        by_unit = [key for key, units in _UNITS.items() if re.fullmatch(units, unit, re.I)]
        if header and _is_condition(header) and by_unit in ([], [header.name]):
            key, unit = header.name, unit or header.unit
        elif by_unit and (match[1] or "at").casefold() in ("at", "isotherm", "isobar"):
            key = by_unit[0]
        else:
            return {}
        found[key] = (*found.get(key, ()), f"{match[2]} {unit}".strip())
        position = match.end()
    return {key: Statement(values, place) for key, values in found.items()}


def _is_condition(header: Header) -> bool:
    is_plain = not (header.uncertainty or header.doubtful or header.scale != 1)
    return header.name in _UNITS and is_plain and (not header.unit or is_unit(header.unit))


def _in_sentence(words: str, place: str) -> dict[str, Statement]:
    found = subject(words, place) | _definition(words, place)
    if compositions := _COMPOSITION.findall(words):
        found["composition"] = Statement(tuple(compositions), place, firm=False)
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
            found[key] = Statement(values, place, False, tuple(mentioned))
    words = _with_plus(words)
    if re.search(_REST, words):
        found |= _weighted_system(words, place, firm=False)
    elif re.search(r"[a-z)] ?\+ ?[\w(-]*[a-z]{3}", words, re.IGNORECASE):
        found["components"] = _system(words, place)
    elif len(words.split()) <= 8 and (names := tuple(filter(homologue, word_list(words)))):
        found["substance"] = Statement(names, place, firm=False)
    return found


def word_list(text: str) -> list[str]:
    return re.findall(r"[^\s,;:()_|]+", text)


def subject(words: str, place: str) -> dict[str, Statement]:
    """Return which phase boundary a title is about: T, P and x1 alone do not tell."""
    for name, pattern in _SUBJECTS.items():
        if re.search(rf"(?<![a-z])(?:{pattern})(?![a-z])", words, re.IGNORECASE):
            return {"subject": Statement((name,), place, firm=False)}
    return {}


def _definition(words: str, place: str) -> dict[str, Statement]:
    """Read "x is the mole fraction of ethanol", as the fact "x mole ethanol"."""
    for pattern in _DEFINITIONS if re.search(_BASIS, words, re.IGNORECASE) else ():
        if match := re.search(pattern, words, re.IGNORECASE):
            parts = match.groupdict()
            names = [name.rstrip(".") for name in (parts["of"], parts.get("before")) if name]
            name = next((name for name in names if is_substance(name)), "")
            text = f"{parts.get('symbol') or 'x'} {parts['basis']} {name}".casefold()
            return {"fraction": Statement((text,), place, firm=False)}
    return {}


def _with_plus(words: str) -> str:
    """Write "a (1) - b (2)", "1 = a, 2 = b" and "ethanol/heptane" with a plus sign."""
    listed = rf"^\(?1(?:\) ?| ?[=:] ?)({_NAME})[,; ]+\(?2(?:\) ?| ?[=:] ?)({_NAME})$"
    if (match := re.match(listed, words)) and all(map(is_substance, match.groups())):
        return f"{match[1]} (1) + {match[2]} (2)"
    words = re.sub(
        r"(?<=[a-z])( ?\([12]\))(?:[,;]| and) ?(?=\S+an(?:ol|e) ?\([12]\))", r"\1 + ", words
    )
    words = re.sub(r"(\([12]\)) ?[-/] ?(?=\S+ ?\([12]\))", r"\1 + ", words)
    return re.sub(r"(?i)(an(?:ol|e)) ?[-/] ?(?=(?:[n1]-)?[a-z]+an(?:ol|e)\b)", r"\1 + ", words)


def _weighted_system(words: str, place: str, firm: bool) -> dict[str, Statement]:
    """Read "x a + (1 - x) b" in either order. The substance that x belongs to is the first."""
    own, rest = rf"(?<![a-z])x1? ?(?P<own>{_NAME})", rf"{_REST}(?P<rest>{_NAME})"
    match = re.search(rf"{own} ?\+ ?{rest}", words) or re.search(rf"{rest} ?\+ ?{own}", words)
    names = [match[part].rstrip(".") for part in ("own", "rest")] if match else []
    if not names or words.count("+") > 1 or not (firm or all(map(is_substance, names))):
        return {"components": Statement((), place, firm=False)}
    return {
        "components": Statement((" + ".join(names),), place, firm),
        "fraction": Statement((f"x mole {names[0]}",), place, firm),
    }


def _system(words: str, place: str) -> Statement:
    """Read "a (1) + b (2)". Inside a sentence, only a name that we know has a clear end."""
    pattern = rf"({_NAME})( ?\([12]\))? ?\+ ?({_NAME})( ?\([12]\))?"
    matches = list(re.finditer(pattern, words))
    is_whole_line = not re.sub(pattern, "", words).strip(" ,;:{}()")
    names = [name.rstrip(".") for match in matches for name in (match[1], match[3])]
    is_clear = len(matches) == words.count("+") and not any(map(is_unit, names))
    # In "tert butanol + hexane or heptane", neither name beside the plus is the whole story.
    is_clear &= not re.search(rf"(?i)\b(?:iso|sec|tert|cyclo|neo|[ist]) {pattern}", words)
    is_clear &= not re.search(
        rf"{pattern},? (?:(?:or|and) )?\S+an(?:ol|e)\b(?! ?\(?[12]?\)? ?\+)", words
    )
    if not is_clear or not (is_whole_line or (len(matches) == 1 and all(map(is_substance, names)))):
        return Statement((), place, firm=False)
    is_firm = is_whole_line and all(match[2] or homologue(match[1]) for match in matches)
    return Statement(tuple(match[0].rstrip(".") for match in matches), place, is_firm)


def pairs(text: str) -> dict[str, str]:
    """Return "T = degC, P = kPa" as a mapping."""
    found = re.findall(r"([^=:,;]+)[=:]([^,;]+)", text)
    return {key.strip(): value.strip() for key, value in found}
