"""The numbers of a ThermoML file, block by block, before they are interpreted."""

import io
import json
import math
import re
from collections.abc import Iterator
from statistics import NormalDist
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement

from lfas.data.components import component_name, molar_mass
from lfas.data.io import limits
from lfas.data.io.reading import NothingToRead
from lfas.errors import InputError
from lfas.substances import homologue

_USUAL_COVERAGE, _USUAL_CONFIDENCE = 2.0, 0.95  # by convention, the one stands for the other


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


class Descriptor(NamedTuple):
    """A constraint, variable or property."""

    name: str  # with its unit, as "Pressure, kPa"
    phase: str
    compound: str  # the key of the compound that it belongs to, if any


class Value(NamedTuple):
    quantity: Descriptor
    number: float
    uncertainty: float  # standard, or NaN


class PropertyBlock(NamedTuple):
    """One property of a PureOrMixtureData element."""

    number: int
    compounds: tuple[str, ...]  # keys
    phases: frozenset[str]
    measured: Descriptor
    is_direct: bool  # not a difference from, or a ratio to, a reference state
    points: list[list[Value]]  # each with its conditions, then the measured value
    limits: int  # points that give only a bound


def data_report(utf8: bytes, name: str) -> Element:
    """Return the root of a ThermoML file. NIST's JSON has the same tree as its XML."""
    is_xml = utf8.lstrip().startswith(b"<")
    limits.check(len(utf8), limits.XML_BYTES, f"bytes of {'XML' if is_xml else 'JSON'}", name)
    if is_xml:
        root = limits.parse_xml(io.BytesIO(utf8.lstrip()), name, encoding="utf-8")
        if root.tag != "DataReport":
            raise NothingToRead(f"{name} is XML, but not ThermoML. Save the table as CSV or .xlsx.")
        return root
    try:
        tree = json.loads(utf8, parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise NothingToRead(f"{name} is damaged JSON ({error}). Get a new copy of it.") from None
    tree = tree.get("DataReport", tree) if isinstance(tree, dict) else None
    if not isinstance(tree, dict) or not tree.keys() & {"PureOrMixtureData", "ReactionData"}:
        raise NothingToRead(
            f"{name} is JSON, but not ThermoML. Save the table as CSV or .xlsx.", has_numbers=False
        )
    return _grown(Element("DataReport"), tree, name)


def _grown(element: Element, tree: dict[str, Any], name: str, depth: int = 1) -> Element:
    limits.check(depth, limits.XML_DEPTH, "levels of JSON nesting", name)
    for tag, content in tree.items():
        if tag == "tml_elements" or content is None:  # NIST's note of the order of the elements
            continue
        for item in content if isinstance(content, list) else [content]:
            child = SubElement(element, tag)
            if isinstance(item, dict):
                _grown(child, item, name, depth + 1)
            else:
                child.text = str(item)
    return element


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


def blocks(root: Element, name: str) -> Iterator[PropertyBlock]:
    """Yield each property of each block, with the block's constraints merged into every point."""
    for number, element in enumerate(root.findall("PureOrMixtureData"), 1):
        try:
            yield from _properties(number, element)
        except (KeyError, ValueError) as error:
            raise InputError(
                f"{name}, block {number}: a number or the variable that it refers to is missing "
                f"or damaged ({error}). Get a new copy of the file."
            ) from None


def _properties(number: int, element: Element) -> Iterator[PropertyBlock]:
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
        measured = Descriptor(
            _text(definition, ".//ePropName"),
            _text(definition, "PropPhaseID/ePropPhase"),
            "" if method is None else _key(method),
        )
        points, bounds = [], 0
        for row in element.findall("NumValues"):
            for value in row.findall("PropertyValue"):
                if _text(value, "nPropNumber") != _text(definition, "nPropNumber"):
                    continue
                if value.find("nPropValue") is None:
                    bounds += 1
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
        yield PropertyBlock(number, keys, phases, measured, is_direct, points, bounds)


def _condition(element: Element, role: str, short: str) -> Descriptor:
    identity = element.find(f"{role}ID")
    if identity is None:
        raise KeyError(f"{role}ID")
    phase = _text(element, f"{short}PhaseID/e{short}Phase")
    return Descriptor(_text(identity, f"{role}Type/*"), phase, _key(identity))


def _number(element: Element, path: str) -> float:
    number = float(_text(element, path))
    if not math.isfinite(number):
        raise ValueError(f"{path} is {number}")
    return number


def _uncertainty(value: Element, definition: Element) -> float:
    """Return the standard uncertainty of a value: the combined one if there is one, else its own.

    A value may have several assessments, and the first counts. Its definition says what each means.
    """
    for prefix in ("nComb", "n"):
        assessments: dict[str, dict[str, str]] = {}
        for entry in (*definition, *value):
            if entry.tag.endswith("Uncertainty") and (prefix == "nComb") == ("Comb" in entry.tag):
                fields = {field.tag.removeprefix(prefix): _text(field, ".") for field in entry}
                assessments.setdefault(fields.get("UncertAssessNum", "1"), {}).update(fields)
        for _, fields in sorted(assessments.items(), key=lambda item: int(item[0])):
            # The archive gives negative values negative uncertainties where per cent was stated.
            if standard := fields.get("StdUncertValue"):
                return abs(float(standard))
            if expanded := fields.get("ExpandUncertValue"):
                return abs(float(expanded)) / _coverage(fields)
    return math.nan


def _coverage(assessment: dict[str, str]) -> float:
    """Return how many standard uncertainties make an expanded one."""
    if stated := float(assessment.get("CoverageFactor") or 0):
        return stated
    level = float(assessment.get("UncertLevOfConfid") or 0)
    level = level / 100 if level > 1 else level
    if level == _USUAL_CONFIDENCE or not 0 < level < 1:
        return _USUAL_COVERAGE
    return NormalDist().inv_cdf((1 + level) / 2)
