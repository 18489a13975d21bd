"""What a column's header means."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from lfas.data.components import is_substance
from lfas.data.schema import KINDS, LABELS, VARIABLES
from lfas.units import POWER_OF_TEN, bare, is_unit, plain, power_of_ten


@dataclass(frozen=True)
class Header:
    """A column's meaning. Per-component names are those of component 1; see `owner`."""

    name: str  # a variable, a label, or "V" for a molar volume
    unit: str = ""
    scale: float = 1.0  # the column holds the quantity times this
    owner: str = ""  # "1", "2", "3" or a substance's name, if the header says
    number: str = ""  # what the header calls the substance that it names, as in "x1 (heptane)"
    by_mass: bool = False
    logarithm: bool = False
    uncertainty: bool = False
    relative: bool = False
    coverage: float = 1.0  # an expanded uncertainty is this many standard ones
    doubtful: bool = False  # the symbol has other common meanings
    kind: str = ""  # what a subscript tells, as in T_c or P_bub
    dew: bool = False  # the subscript is that of a dew point
    overall: bool = False  # the composition of the whole sample, z1
    at: str = ""  # the temperature of this column alone
    text: str = ""


TEXT_COLUMNS = (*LABELS, "components")

_LABELS = {
    "component1": r"(comp(onent|ound)?|substance)1?|[1n]?(alkanol|alcohol)|solute|fluid|liquid",
    "component2": r"(comp(onent|ound)?|substance)2|n?alkane|solvent",
    "component3": r"(comp(onent|ound)?|substance)3",
    "components": r"components|system",
    "kind": r"kind",
    "source": r"source|ref|reference|citation",
}
# Each variable's spellings, and whether they have other common meanings.
_SYMBOLS = (
    *((v.name, v.spellings, False) for v in VARIABLES.values() if v.spellings),
    *((v.name, v.ambiguous, True) for v in VARIABLES.values() if v.ambiguous),
    ("V", r"molar volume|v(?:_?m)?", True),
)
_INFINITE = r"[_ ^,]*(?:∞|inf(?:inity|ty)?)"
_LIMITS = (
    ("gamma1_inf", rf"(?P<ln>ln[ _]?)?(?:gamma|γ)(?P<a>.*?){_INFINITE}(?P<b>.*)"),
    ("V1E_inf", rf"v(?P<a>_?[12]?)[_^]?e{_INFINITE}(?P<b>.*)"),
)
_UNCERTAINTY = (
    r"(?:u_?c?|(?P<relative>u_?r)|σ|sigma|s|sd|unc\.?) ?"
    r"\((?P<of>(?:[^()]|\([^()]*\))+)\)(?P<unit>.*)",
    r"(?:u_|σ_?|sigma[_ ]|± ?|uncertainty (?:of |in )?|u(?=[tpxy]))(?P<of>.+)",
)
_COVERAGE = r"[ ,]*\(?k ?= ?([1-3](?:\.\d+)?)\)?$"
_CALCULATED = (
    r"(?<![a-z/])(?:cal(?![/ *_.]*(?:mol|g|per))|calcd?|calculated|model|fit(?:ted)?|pred(?:icted)?"
    r"|lit(?:erature)?|smoothed|dev|err|error)(?![a-z])"
)
_MEASURED = r"[_ ,^]*\(?(?<![a-z]{2})(?:experimental|measured|exptl|expt?|meas|obs)\.?\)?(?![a-z])"
_AT = (
    r"(?:[ ,_]+at |[ ,_@]+|(?= ?\())(?P<open> ?\()?(?:t ?= ?)?"
    r"(?P<T>-?\d[\d.,]* ?(?:k|° ?[cf]))(?(open)\))(?![a-z])"
)
_BASIS = (
    r"(?<![a-z])(?:(?P<basis>mol(?:e|ar)?|mass|weight|wt)[-._ ]*(?:frac(?:tions?|\.)?|(?=[%)]))"
    r"|(?P<ratio>mol/mol|k?g/k?g|w/w))(?: of)?"
)
_PHASE = (
    r"(?:in )?(?:the )?(?<![a-z])(?:liq(?:uid|\.)?|(?P<vapor>vap(?:ou?r|\.)?|gas))"
    r"(?:[- ]phase)?(?![a-z])"
)
_LIQUID = (
    r"(?:phase )?(?:(?<![a-z])(?:(?P<second>ii|beta|β)|i|alpha|α)(?![a-z-])"
    r"|(?P<primes>''|′′|\")|['′])"
)
# Which of two liquids is called the first does not matter: they are ordered by composition.
_LAYER = (
    r"(?:in )?(?:the )?(?:(?:upper|top|light|organic|(?:n-)?[a-z]+ane[- ]rich)"
    r"|(?P<second>lower|bottom|heavy|aqueous|(?:\d-)?[a-z]+[- ]rich))(?: (?:phase|layer))?(?![a-z])"
)


@lru_cache(maxsize=4096)
def parse_header(text: str) -> Header | None:
    """Return what a header means, or None if it is none of ours."""
    if len(text) > 120:
        return None
    unmarked = re.sub(r"[ᵃᵇᶜᵈ]|(?<=\S) ?± ?\d[\d.,]*$", "", text)
    words = plain(unmarked).casefold().replace("\\", "").strip("*†‡: ")
    for label, pattern in _LABELS.items():
        if re.fullmatch(pattern, re.sub(r"[\W_]", "", words)):
            return Header(label, text=text)
    if re.search(_CALCULATED, words):
        return None
    words = re.sub(_MEASURED, "", words).strip()
    at = re.search(_AT, words)
    header = _uncertainty(words.replace(at[0], "") if at else words)
    if header is None:
        return None
    unit, owner = _as_written(header.unit, text), _as_written(header.owner, text)
    return replace(header, unit=unit, owner=owner, at=at["T"] if at else "", text=text)


def _as_written(part: str, text: str) -> str:
    """Return a part of a header in its own letter case."""
    return [part, *re.findall(re.escape(part), plain(text), re.IGNORECASE)][-1]


def _uncertainty(words: str) -> Header | None:
    if coverage := re.search(_COVERAGE, words):
        header = _uncertainty(words[: coverage.start()])
        is_expanded = header and header.uncertainty
        return replace(header, coverage=float(coverage[1])) if header and is_expanded else None
    for pattern in _UNCERTAINTY:
        match = re.fullmatch(rf"(?:(?P<scale>{POWER_OF_TEN})[ *]*)?(?:{pattern})", words)
        if match and (header := _scaled(match["of"] + match.groupdict().get("unit", ""))):
            relative = bool(match.groupdict().get("relative")) or (
                header.unit == "%" and header.name[0] not in "xy"
            )
            scale = header.scale * (power_of_ten(match["scale"]) if match["scale"] else 1.0)
            return replace(header, uncertainty=True, relative=relative, scale=scale)
    return _scaled(words)


def _scaled(words: str) -> Header | None:
    """Read a power of ten before or after the symbol: "10^6 VE/unit" or "VE*10^6/unit"."""
    before = re.fullmatch(rf"({POWER_OF_TEN})(?: ?\* ?| x (?=[a-zρ])| ?)(.+)", words)
    after = re.fullmatch(rf"([^/(]+?) ?(?:\*|(?<=[ \de])x) ?({POWER_OF_TEN})(.*)", words)
    power = before[1] if before else after[2] if after else ""
    rest = before[2] if before else after[1] + after[3] if after else words
    header = _subscripted(rest) or _unsubscripted(rest)
    if not header and re.match("- ?[hv]", rest) and (header := _symbol(rest[1:].strip())):
        return replace(header, scale=-power_of_ten(power or "1e0"))  # an old way to save signs
    return replace(header, scale=power_of_ten(power)) if header and power else header


def _unsubscripted(words: str) -> Header | None:
    header = _limit(words) or _symbol(words)
    if header and not header.doubtful:
        return header
    fraction = _fraction(words)  # w is a mass fraction, unless it is in m/s
    return fraction if fraction and not (header and is_unit(fraction.owner)) else header


def _subscripted(words: str) -> Header | None:
    """Read "P_dew/kPa", "x1,az" or "critical temperature", which tell the kind of point."""
    for kind in (kind for kind in KINDS.values() if kind.subscript):
        mark = rf"(?P<mark>{kind.subscript})"
        after = re.fullmatch(rf"(?P<symbol>[tp]|x_?[12]?)[_ ^,]?{mark}(?P<rest>[^a-z].*|)", words)
        before = re.fullmatch(
            rf"(?=\w{{3}}){mark}(?![a-z])(?P<point>[- ]point)?(?P<rest>.*)", words
        )
        if after and not is_unit(words[1:]):  # T_C is in degrees Celsius
            header = _unsubscripted(after["symbol"] + after["rest"])
        elif before:
            header = _symbol(before["rest"].lstrip(" _"))
            header = header or (_symbol("t" + before["rest"]) if before["point"] else None)
        else:
            continue
        if header and header.name in ("T", "P", "x1"):
            dew = (after or before)["mark"] == "dew"  # type: ignore[index]
            if header.name == "x1" and kind.name == "vle":
                return None
            return replace(header, kind=kind.name, dew=dew, doubtful=dew or kind.name != "vle")
    return None


def _symbol(words: str) -> Header | None:
    for name, pattern, doubtful in _SYMBOLS:
        match = re.fullmatch(rf"(?:{pattern})((?:[ _,/(°%].*)?)", words)
        if not match:
            continue
        unit = _from_identifier(match[1])
        if not unit or unit.lstrip()[0] in "/(" or is_unit(unit):
            return Header(name, bare(unit), doubtful=doubtful)
    return _named_twice(words)


def _from_identifier(unit: str) -> str:
    """Return the unit of a name such as HE_J_mol or rho_kg_per_m3."""
    if match := re.fullmatch(r"_([a-z]+3?)_(?:per_)?(mol|[cd]?m3|m?l|cc)", unit):
        return f"_{match[1]}/{match[2]}"
    return unit


def _named_twice(words: str) -> Header | None:
    """Read a name followed by its symbol, as in "temperature T/K"."""
    for name, pattern, doubtful in _SYMBOLS:
        match = re.fullmatch(rf"(?=[a-z]{{4}})(?:{pattern}),? (.+)", words)
        if match and (header := _scaled(match[1])) and header.name == name:
            return replace(header, doubtful=doubtful)
    return None


def _limit(words: str) -> Header | None:
    for name, pattern in _LIMITS:
        if match := re.fullmatch(pattern, words):
            owner, unit = match["a"], match["b"]
            if name == "gamma1_inf" or not (owner or is_unit(unit)):
                owner, unit = re.split(r"/|$", owner + unit, maxsplit=1)
            owner = _trimmed(owner.replace("(-)", ""))
            logarithm = bool(match.groupdict().get("ln"))
            return Header(
                name,
                bare(unit).strip("-1") if name[0] == "g" else bare(unit),
                1.0,
                owner,
                logarithm=logarithm,
            )
    return None


def _fraction(words: str) -> Header | None:
    words = re.sub(r"per ?cent|pct", "%", words)
    words = re.sub(r"^([xyw])_?([ab])(?![a-z])", lambda m: f"{m[1]}{'ab'.index(m[2]) + 1}", words)

    words = re.sub(r"^(.*(?:fraction|%)),? ([xyw]_?[12]?)$", r"\2 \1", words)
    basis, phase = re.search(_BASIS, words), re.search(_PHASE, words)
    rest = re.sub(rf"{_BASIS}|{_PHASE}|%|\(-\)|/ ?[-1]$| -$|\(1\)(?<=\d \(1\))", " ", words).strip()
    symbol = re.match(r"[xyw](?![a-z])|[xyw](?=i{1,2}$|.*an(?:ol|e)$)|z(?=_?[123]| ?\()", rest)
    if not symbol and not (basis and basis["basis"] and re.search("frac|%", words)):
        return None
    letter, rest = (symbol[0], rest[1:]) if symbol else ("", rest)
    index = re.match(r"[_ ]?(?:\((\d)\)|(\d)(?![\d,]*-[a-z]))", rest)
    rest = rest[index.end() :] if index else rest
    liquid = None if re.search("[a-z]{3}.*'|'.*[a-z]{3}", rest) else re.search(_LIQUID, rest)
    liquid = liquid or re.search(_LAYER, rest)
    rest = rest.replace(liquid[0], " ", 1) if liquid else rest
    substance = _trimmed(rest)
    is_set_off = re.match(r" *[_(]", rest) and letter != "z"
    if symbol and substance and not (is_set_off or is_substance(substance)):
        return None
    name = "y1" if letter == "y" or (phase and phase["vapor"]) else "x1"
    if liquid and name == "x1":
        name = "x1_II" if liquid["second"] or liquid.groupdict().get("primes") else "x1_I"
    by_mass = not basis[0].startswith("mol") if basis else letter == "w"
    number = index[1] or index[2] if index else ""
    owner, number = (substance, number) if substance else (number, "")
    header = Header(name, "%" * ("%" in words), owner=owner, number=number, by_mass=by_mass)
    return replace(header, overall=True, doubtful=True) if letter == "z" else header


def _trimmed(name: str) -> str:
    return bare(re.sub(r"\([ ,]*\)", "", name).strip(" _,/^-")).strip(" _,/^-")


def header_for(text: str, columns: Mapping[str, str]) -> Header | None:
    """Return what a header means, given the user's own word on some columns."""
    meaning = stated_meaning(text, columns)
    if meaning is None:
        return parse_header(text.strip())
    header = parse_header(meaning)
    if header is None:
        return None
    if not header.unit and header.scale == 1 and "mol" not in meaning.casefold():
        header = _with_own_unit(header, plain(text))
    return replace(header, doubtful=False, overall=False, text=text.strip())


def stated_meaning(text: str, columns: Mapping[str, str]) -> str | None:
    """Return the entry of `columns` for a header, which may be named without its unit."""
    if not columns:
        return None
    folded = {plain(key).casefold(): meaning for key, meaning in columns.items()}
    whole = plain(text).casefold()
    return folded.get(whole, folded.get(re.split(r" ?[/(]", whole)[0]))


def _with_own_unit(header: Header, text: str) -> Header:
    """Return a stated meaning with the unit, basis and power of ten that the file's header has."""
    if power := re.search(rf"(?:^|\* ?| x ?)({POWER_OF_TEN})", re.split(r"[/(]", text)[0]):
        header = replace(header, scale=power_of_ten(power[1]))
    if header.name[0] in "xy":
        basis = re.search(_BASIS, text.casefold())
        by_mass = header.by_mass or bool(basis and not basis[0].startswith("mol"))
        return replace(header, unit="%" * ("%" in text), by_mass=by_mass)
    endings = (text[cut.start() :] for cut in re.finditer(r"[/( _]", text))
    return replace(header, unit=next((bare(end) for end in endings if is_unit(end)), ""))
