"""The numbers of a ThermoML file, block by block, before they are interpreted."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from lfas.data.names import component_name, molar_mass
from lfas.errors import InputError
from lfas.substances import homologue


class Compound(NamedTuple):
    name: str
    formula: str

    @property
    def molar_mass(self) -> float:
        """In kg/mol, or NaN."""
        if homologue(self.name) or not re.fullmatch(r"([A-Z][a-z]?\d{0,4})+", self.formula):
            return molar_mass(self.name)
        from chemicals.elements import molecular_weight, simple_formula_parser

        try:
            return molecular_weight(simple_formula_parser(self.formula)) / 1000 or math.nan
        except ValueError:
            return math.nan


class Quantity(NamedTuple):
    """A constraint, variable or property."""

    name: str  # with its unit, as "Pressure, kPa"
    phase: str
    compound: str  # the key of the compound that it belongs to, if any


class Value(NamedTuple):
    quantity: Quantity
    number: float
    uncertainty: float  # standard, or NaN


class Block(NamedTuple):
    """One property of a PureOrMixtureData element."""

    number: int
    compounds: tuple[str, ...]  # keys
    phases: frozenset[str]
    measured: Quantity
    is_direct: bool  # not a difference from, or a ratio to, a reference state
    points: list[list[Value]]  # each with its conditions, then the measured value
    limits: int  # points that give only a bound


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())


def _key(element: Element) -> str:
    paths = ("RegNum/nOrgNum", "nCompIndex", "RegNum/nCASRNum")
    return next(filter(None, (_text(element, path) for path in paths)), "")


def compounds(root: Element) -> dict[str, Compound]:
    """Return the compounds by the key with which blocks refer to them."""
    found = {}
    for element in root.findall("Compound"):
        tags = ("sCommonName", "sIUPACName", "sCASName")
        names = [name for tag in tags for e in element.findall(tag) if (name := _text(e, "."))]
        cas = re.sub(r"(\d\d)(\d)$", r"-\1-\2", _text(element, "RegNum/nCASRNum"))
        formula = _text(element, "sFormulaMolec")
        name = next(filter(homologue, [*names, cas]), [*names, formula or "unnamed"][0])
        for key in filter(None, (_key(element), _text(element, "nCompIndex"))):
            found[key] = Compound(component_name(name), formula)
    return found


def citation(root: Element) -> str:
    """Return the article's authors, journal and DOI, as far as they are given."""
    element = root.find("Citation")
    if element is None:
        return ""
    authors = [_text(author, ".").partition(",")[0] for author in element.findall("sAuthor")]
    year, doi = _text(element, "yrPubYr"), _text(element, "sDOI")
    journal = [
        _text(element, "sPubName"),
        _text(element, "sVol"),
        year and f"({year})",
        _text(element, "sPage"),
    ]
    parts = [*authors, " ".join(filter(None, journal)), doi and f"doi:{doi}"]
    return ", ".join(filter(None, parts))


def blocks(root: Element, name: str) -> Iterator[Block]:
    """Yield each property of each block, with the block's constraints merged into every point."""
    for number, element in enumerate(root.findall("PureOrMixtureData"), 1):
        try:
            yield from _properties(number, element)
        except (KeyError, ValueError) as error:
            raise InputError(
                f"{name}, block {number}: a number or the variable that it refers to is missing "
                f"or damaged ({error}). Get a new copy of the file."
            ) from None


def _properties(number: int, element: Element) -> Iterator[Block]:
    keys = tuple(_key(component) for component in element.findall("Component"))
    phases = frozenset(_text(phase, "ePhase") for phase in element.findall("PhaseID"))
    constraints = [
        Value(
            _condition(e, "Constraint", "Constraint"),
            _number(e, "nConstraintValue"),
            _uncertainty(e, e),
        )
        for e in element.findall("Constraint")
    ]
    variables = {_text(e, "nVarNumber"): e for e in element.findall("Variable")}
    kinds = {key: _condition(e, "Variable", "Var") for key, e in variables.items()}
    for definition in element.findall("Property"):
        method = definition.find("Property-MethodID")
        measured = Quantity(
            _text(definition, ".//ePropName"),
            _text(definition, "PropPhaseID/ePropPhase"),
            "" if method is None else _key(method),
        )
        points, limits = [], 0
        for row in element.findall("NumValues"):
            for value in row.findall("PropertyValue"):
                if _text(value, "nPropNumber") != _text(definition, "nPropNumber"):
                    continue
                if value.find("nPropValue") is None:
                    limits += 1
                    continue
                conditions = [
                    Value(kinds[key], _number(e, "nVarValue"), _uncertainty(e, variables[key]))
                    for e in row.findall("VariableValue")
                    for key in [_text(e, "nVarNumber")]
                ]
                result = Value(
                    measured, _number(value, "nPropValue"), _uncertainty(value, definition)
                )
                points.append([*constraints, *conditions, result])
        is_direct = _text(definition, "ePresentation") in ("", "Direct value, X")
        yield Block(number, keys, phases, measured, is_direct, points, limits)


def _condition(element: Element, role: str, short: str) -> Quantity:
    identity = element.find(f"{role}ID")
    if identity is None:
        raise KeyError(f"{role}ID")
    phase = _text(element, f"{short}PhaseID/e{short}Phase")
    return Quantity(_text(identity, f"{role}Type/*"), phase, _key(identity))


def _number(element: Element, path: str) -> float:
    number = float(_text(element, path))
    if not math.isfinite(number):
        raise ValueError(f"{path} is {number}")
    return number


def _uncertainty(value: Element, definition: Element) -> float:
    """Return the standard uncertainty of a value. An expanded one is divided by its coverage.

    The archive gives negative values negative uncertainties where the article stated per cent.
    """
    for holder in (value, definition):
        for tag in ("nCombStdUncertValue", "nStdUncertValue"):
            if _text(holder, f"*/{tag}"):
                return abs(_number(holder, f"*/{tag}"))
        for kind in ("Comb", ""):
            if _text(holder, f"*/n{kind}ExpandUncertValue"):
                coverage = float(_text(definition, f"*/n{kind}CoverageFactor") or 0) or 2.0
                return abs(_number(holder, f"*/n{kind}ExpandUncertValue")) / coverage
    return math.nan
