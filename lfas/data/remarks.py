"""What the lines around a table say: `#` lines, titles, subheadings and footnotes."""

import re
from typing import NamedTuple

from lfas.data.headers import Header, parse_header
from lfas.substances import homologue
from lfas.units import is_unit, plain


class Statement(NamedTuple):
    """One fact, still as text: it is only checked if a table needs it."""

    values: tuple[str, ...]  # several for tables side by side, none if the text is unclear
    place: str
    firm: bool = True  # false if it was picked out of a sentence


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
    "": r"notes?|via|comments?|remarks?|sep",
}
_NUMBER = r"-?\d+(?:[.,]\d+)?(?:e[-+]?\d+)?"
_UNITS = {"T": r"k|(?:°|deg) ?[cf]", "P": r"[khm]?pa|m?bar|atm|mm ?hg|torr|psia?"}
_CONDITION = re.compile(
    rf"[ ,;]*(?:([^\d=:,;-]{{1,30}}?)[ =:,;]+)?({_NUMBER})"
    rf"(?:[ ,;]*\(?({_UNITS['T']}|c|{_UNITS['P']})\)?)?(?:[ ,;]+(?:and )?|\.?$)",
    re.IGNORECASE,
)
_NAME = r"[^\s+,;:(){}]+(?: alcohol)?"


def statements(text: str, place: str) -> dict[str, Statement]:
    """Return the facts in one line, by key."""
    text = text.strip().lstrip("#").strip()
    keyed = re.fullmatch(r"([^:=,;\t]{1,30}?) *[:=,;\t][\s,;]*(.*)", text, re.DOTALL)
    for key, pattern in _KEYS.items() if keyed else ():
        if keyed and re.fullmatch(pattern, keyed[1].casefold()):
            return {key: Statement((keyed[2],), place)} if key and keyed[2] else {}
    words = plain(text.replace("\t", ";")[:1000])
    return conditions(words, place) or _in_sentence(words, place)


def conditions(words: str, place: str) -> dict[str, Statement]:
    """Return the facts of a line that holds nothing but values of T and P, as "T/K = 298.15"."""
    words = re.sub(r"(?i)(atmospheric|ambient)( pressure)?$", "1 atm", plain(words))
    found: dict[str, tuple[str, ...]] = {}
    position = 0
    while position < len(words):
        match = _CONDITION.match(words, position)
        if not match:
            return {}
        header, unit = parse_header(match[1] or ""), match[3] or ""
        by_unit = [key for key, units in _UNITS.items() if re.fullmatch(units, unit, re.I)]
        if header and _is_condition(header):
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
    found = {}
    for key, units in _UNITS.items():
        value = rf"{_NUMBER} ?(?:{units})(?![\w/])"
        introduced = re.findall(rf"(?<![\w(])(?:{key} ?[=:]|at|and) ?({value})", words, re.I)
        certain = re.sub(rf"(?:±|\) ?=) ?{value}", "", words, flags=re.IGNORECASE)
        mentioned = re.findall(value, certain, re.IGNORECASE)
        if mentioned:
            is_list = re.search(rf"\d,? ?(?:and|to|-) ?{value}", words, re.IGNORECASE)
            is_clear = len(mentioned) == len(introduced) == 1 and not is_list
            found[key] = Statement(tuple(introduced) if is_clear else (), place, firm=False)
    if re.search(r"[a-z)] ?\+ ?[\w(-]*[a-z]{3}", words, re.IGNORECASE):
        found["components"] = _system(words, place)
    return found


def _system(words: str, place: str) -> Statement:
    """Read "a (1) + b (2)". A name inside a sentence must be one that we know: where does it end?"""
    pattern = rf"({_NAME})( ?\([12]\))? ?\+ ?({_NAME})( ?\([12]\))?"
    matches = list(re.finditer(pattern, words))
    is_whole_line = not re.sub(pattern, "", words).strip(" ,;:{}()")
    names = [name.rstrip(".") for match in matches for name in (match[1], match[3])]
    is_clear = len(matches) == words.count("+") and not any(map(is_unit, names))
    if not is_clear or not (is_whole_line or (len(matches) == 1 and all(map(homologue, names)))):
        return Statement((), place, firm=False)
    is_firm = is_whole_line and all(match[2] or homologue(match[1]) for match in matches)
    return Statement(tuple(match[0].rstrip(".") for match in matches), place, is_firm)


def pairs(text: str) -> dict[str, str]:
    """Return "T = degC, P = kPa" as a mapping."""
    found = re.findall(r"([^=:,;]+)[=:]([^,;]+)", text)
    return {key.strip(): value.strip() for key, value in found}
