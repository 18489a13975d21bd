import json
import re
from xml.etree import ElementTree

import numpy as np
import pytest
from data.expect import assert_holds

import lfas
from lfas import DataWarning, InputError
from lfas.data import select_system, systems

pytestmark = pytest.mark.filterwarnings("ignore::lfas.DataWarning")

T, P = "Temperature, K", "Pressure, kPa"
BUBBLE = "Vapor or sublimation pressure, kPa"
HEAT = "Excess molar enthalpy (molar enthalpy of mixing), kJ/mol"
X, W = "Mole fraction", "Mass fraction"
LIQUIDS = ("Liquid mixture 1", "Liquid mixture 2")
nan = np.nan


def tag(name, *content):
    return f"<{name}>{''.join(map(str, content))}</{name}>"


def compound(number):
    return tag("RegNum", tag("nOrgNum", number)) if number else ""


def condition(role, short, name, phase="", of=0):
    identity = tag(f"{role}ID", tag(f"{role}Type", tag("eAny", name)), compound(of))
    return identity + tag(f"{short}PhaseID", tag(f"e{short}Phase", phase))


def block(
    measured, variables, rows, fixed=(), phases=("Liquid",), order=(7, 3), extra="", defined=""
):
    """Each quantity is (name, phase, compound); each row has the variables, then the property."""
    name, phase, of = measured
    method = tag(
        "Property-MethodID", tag("PropertyGroup", tag("G", tag("ePropName", name))), compound(of)
    )
    parts = [tag("Component", compound(number)) for number in order]
    parts += [
        tag(
            "Property",
            tag("nPropNumber", 4),
            method,
            tag("PropPhaseID", tag("ePropPhase", phase)),
            defined,
        )
    ]
    parts += [tag("PhaseID", tag("ePhase", phase)) for phase in phases]
    for value, *quantity in fixed:
        parts += [
            tag(
                "Constraint",
                condition("Constraint", "Constraint", *quantity),
                tag("nConstraintValue", value),
            )
        ]
    for number, quantity in enumerate(variables):
        parts += [
            tag("Variable", tag("nVarNumber", number), condition("Variable", "Var", *quantity))
        ]
    for *values, result in rows:
        cells = [
            tag("VariableValue", tag("nVarNumber", n), tag("nVarValue", v))
            for n, v in enumerate(values)
        ]
        value = tag("PropLimit", 1) if result is None else tag("nPropValue", result)
        parts += [
            tag(
                "NumValues",
                *reversed(cells),
                tag("PropertyValue", tag("nPropNumber", 4), extra, value),
            )
        ]
    return tag("PureOrMixtureData", *parts)


def report(*blocks):
    citation = tag(
        "Citation", tag("sAuthor", "Synthetic, A."), tag("sPubName", "Tests"), tag("yrPubYr", 2000)
    )
    names = {7: ["spirit", "ethan-1-ol"], 3: ["n-heptane"], 9: ["water"]}
    compounds = [
        tag("Compound", compound(number), *(tag("sCommonName", name) for name in spellings))
        for number, spellings in names.items()
    ]
    body = "".join([citation, *compounds, *blocks])
    return f'<!-- a --><DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">{body}</DataReport>'.encode()


def test_vle_blocks_are_joined_by_state_not_by_row(read):
    both = ("Gas", "Liquid")
    data = read(
        report(
            block(
                (BUBBLE, "Liquid", 0),
                [(X, "Liquid", 7), (T,)],
                [(".1", 330, 50), (".1", 340, 70), (".3", 330, 55)],
                phases=both,
            ),
            block(
                (X, "Gas", 3),
                [(T,), (X, "Liquid", 3)],
                [(340, ".9", ".45"), (330, ".9", ".48")],
                phases=both,
                order=(3, 7),
            ),
        )
    )
    assert systems(data) == [("ethanol", "heptane")]
    np.testing.assert_allclose(
        [data.P, data.x1, data.y1], [[5e4, 7e4, 5.5e4], [0.1, 0.1, 0.3], [0.52, 0.55, nan]]
    )
    assert set(data.source.values) == {"Synthetic, Tests (2000)"}


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        (tag("PropUncertainty", tag("nStdUncertValue", "-.002")), 2),
        (tag("CombinedUncertainty", tag("nCombExpandUncertValue", ".006")), 3),
    ],
)
def test_uncertainties_are_standard_ones(read, extra, expected):
    heats = block(
        (HEAT, "Liquid", 0), [(X, "Liquid", 3)], [(".25", "-.5")], [(300, T)], extra=extra
    )
    data = read(report(heats))
    assert (data.HE.item(), data.u_HE.item(), data.x1.item()) == (-500, expected, 0.75)


def combined(number, **fields):
    entries = [tag(f"nComb{name}", value) for name, value in fields.items()]
    return tag("CombinedUncertainty", tag("nCombUncertAssessNum", number), *entries)


OWN = tag("PropUncertainty", tag("nUncertAssessNum", 1), tag("nStdUncertValue", ".001"))


@pytest.mark.parametrize(
    ("defined", "extra", "expected"),
    [
        (combined(1, UncertLevOfConfid=95), OWN + combined(1, ExpandUncertValue=".006"), 3),
        (combined(1, UncertLevOfConfid=99), combined(1, ExpandUncertValue=".006"), 6 / 2.5758),
        (combined(1, UncertLevOfConfid=68.27), combined(1, ExpandUncertValue=".006"), 6),
        (
            combined(1, CoverageFactor=2) + combined(2, CoverageFactor=3),
            combined(2, ExpandUncertValue=".006"),
            2,
        ),
        ("", combined(2, StdUncertValue=".009") + combined(1, StdUncertValue=".004"), 4),
        (combined(1, StdUncertValue=".005"), OWN, 5),
        (combined(1, UncertLevOfConfid=95), OWN, 1),
    ],
)
def test_an_uncertainty_means_what_its_assessment_says(read, defined, extra, expected):
    rows, fixed = [(".25", ".5")], [(300, T)]
    heats = block(
        (HEAT, "Liquid", 0), [(X, "Liquid", 3)], rows, fixed, extra=extra, defined=defined
    )
    assert read(report(heats)).u_HE.item() == pytest.approx(expected, rel=1e-4)


def as_json(element):
    """Write a tree as NIST does: numbers as numbers, and repeated elements as lists."""
    if not len(element):
        return (
            float(element.text) if re.fullmatch(r"-?\d*\.\d+", element.text or "") else element.text
        )
    tree = {}
    for child in element:
        tree.setdefault(child.tag.rpartition("}")[2], []).append(as_json(child))
    return {k: v if v[1:] else v[0] for k, v in tree.items()} | {"tml_elements": list(tree)}


def test_json_gives_what_xml_gives(read):
    rows = [(".25", ".5"), (".5", ".58")]
    content = report(block((HEAT, "Liquid", 0), [(X, "Liquid", 3)], rows, [(300, T)], extra=OWN))
    data = read(json.dumps(as_json(ElementTree.fromstring(content))).encode())
    assert data.identical(read(content)) and data.HE.values.tolist() == [500, 580]
    for text, message in ((b'{"a": 1}', "JSON, but not ThermoML"), (b'{"a": ', "damaged JSON")):
        with pytest.raises(InputError, match=message):
            read(text)


def test_critical_points_and_azeotropes_are_joined(read):
    x, both = [(X, "Liquid", 7)], ("Liquid", "Gas")
    data = read(
        report(
            block(
                ("Critical temperature, K", "Liquid", 0), x, [(".3", 520), (".6", 505)], phases=both
            ),
            block(("Critical pressure, kPa", "Liquid", 0), x, [(".6", 4700)], phases=both),
            block(("Azeotropic temperature, K", "Liquid", 0), [(P,)], [(101, 344)], phases=both),
            block(
                ("Azeotropic composition: mole fraction", "Gas", 3),
                [(P,)],
                [(101, ".36")],
                phases=both,
            ),
        )
    )
    assert_holds(data, kind=["critical", "critical", "azeotrope"], T=[520, 505, 344])
    assert_holds(data, P=[nan, 4.7e6, 101e3], x1=[0.3, 0.6, 0.64])


@pytest.mark.parametrize(
    ("name", "phases", "expected"),
    [
        ("Excess molar heat capacity, J/K/mol", ["Liquid"], {"kind": ["cpe"], "CpE": [170]}),
        ("Speed of sound, m/s", ["Liquid"], {"kind": ["sound"], "w": [170]}),
        (
            "Solid-liquid equilibrium temperature, K",
            ["Liquid", "Crystal"],
            {"kind": ["sle"], "T": [170]},
        ),
        (BUBBLE, ["Liquid", "Crystal", "Gas"], {"kind": ["slve"], "P": [170e3]}),
        (BUBBLE, [*LIQUIDS, "Gas"], {"kind": ["vlle"], "P": [170e3]}),
    ],
)
def test_other_kinds(read, name, phases, expected):
    fixed = [] if name.endswith("K") else [(300, T)]
    content = block((name, phases[0], 0), [(X, phases[0], 7)], [(".3", 170)], fixed, phases)
    assert_holds(read(report(content)), **expected)


def test_compositions_by_mass(read):
    n7, n3 = 0.25 / 46.06844, 0.75 / 100.20194
    for variable, value in (
        ((W, "Liquid", 3), 0.75),
        (("Molality, mol/kg", "Liquid", 7), n7 / 0.75e-3),
    ):
        data = read(report(block((HEAT, "Liquid", 0), [variable], [(value, 1)], [(300, T)])))
        assert data.x1.item() == pytest.approx(n7 / (n7 + n3))


def test_liquids_are_ordered_whatever_their_labels(read):
    rich = block((X, LIQUIDS[0], 7), [(T,)], [(280, ".9"), (290, ".8")], phases=LIQUIDS)
    poor = block((X, LIQUIDS[1], 7), [(T,)], [(290, ".3"), (295, ".4")], phases=LIQUIDS)
    data = read(report(rich, poor))
    np.testing.assert_array_equal([data.x1_I, data.x1_II], [[nan, 0.3, 0.4], [0.9, 0.8, nan]])


def test_what_is_skipped_is_reported(read):
    gamma = ("Activity coefficient", "Liquid", 3)
    content = report(
        block(gamma, [(X, "Liquid", 3)], [(0, 12), (".1", 7), (0, None)], [(300, T)]),
        block((X, "Liquid", 7), [(T,)], [(150, ".1")], phases=("Crystal 1", "Crystal 2", "Liquid")),
        block((HEAT, "Liquid", 0), [(X, "Liquid", 7)], [(".1", 1)], [(300, T)], order=(7, 3, 9)),
        block(("Mass density, kg/m3", "Gas", 0), [(X, "Gas", 7)], [(".1", 1)], [(400, T)], ["Gas"]),
        tag("ReactionData"),
    )
    with pytest.warns(DataWarning) as caught:
        data = read(content)
    assert data.gamma2_inf.values.tolist() == [12]
    for reason in (
        "finite concentration",
        "limit",
        "Crystal",
        "three or more",
        "Gas (block 4)",
        "reaction",
    ):
        assert reason in str(caught[0].message)
    with pytest.raises(InputError, match="It has: reaction data"):
        read(report(tag("ReactionData")))


def check_points(folder):
    """Yield the binary check points that the folder's README lists."""
    for section in (folder / "README.md").read_text().split("\n## ")[1:]:
        pattern = r"Check, block \d+ \((.*), \d+ points\): (.*) -> (.*) = \*\*(.*)\*\*"
        for system, conditions, name, value in re.findall(pattern, section):
            pairs = re.findall(r"(?:^|; )(.*?) = ([-.\d]+)(?: \(constraint\))?", conditions)
            if system.count(" + ") == 1 and not re.match("Relative|Refractive", name):
                yield section.split()[0], system.split(" + "), [*pairs, (name, value)]


def test_published_check_points(measured):
    scales = {"Temp": ("T", 1), "Boiling": ("T", 1), "Liquid-l": ("T", 1), "Press": ("P", 1e3)}
    scales |= {"Vapor": ("P", 1e3), "Mass d": ("rho", 1), "Excess molar e": ("HE", 1e3)}
    scales |= {"Excess molar v": ("VE", 1), "Activity": ("gamma1_inf", 1)}
    checks = list(check_points(measured / "thermoml"))
    files = {name: lfas.read_data(measured / "thermoml" / name) for name, _, _ in checks}
    for name, system, values in checks:
        owner = next(
            m[1] for text, _ in values if (m := re.match(r"Mole fraction of (.*) \[", text))
        )
        data = select_system(files[name], owner, system[system[0] == owner])
        matches = np.ones(data.sizes["point"], dtype=bool)
        for text, value in values:
            if text.startswith("Mole"):
                names = (
                    ["y1"] if "Gas" in text else ["x1_I", "x1_II"] if "mixture" in text else ["x1"]
                )
                found = [
                    data[n].fillna(0) if "Activity" in values[-1][0] else data[n] for n in names
                ]
                matches &= np.isclose(found, float(value), rtol=0, atol=1e-12).any(axis=0)
            else:
                variable, factor = next(v for start, v in scales.items() if text.startswith(start))
                matches &= np.isclose(data[variable], float(value) * factor, rtol=1e-12, atol=0)
        assert matches.any(), (name, values)
    assert len(checks) == 24


def test_published_folder(measured):
    with pytest.warns(DataWarning) as caught:
        data = lfas.read_data(measured / "thermoml")
    messages = "\n".join(str(warning.message) for warning in caught)
    assert "left out 192 points that repeat" in messages
    assert select_system(data, "octanol", "hexadecane").sizes["point"] == 2 * 48  # rho and w
    assert not re.search("known vapour pressure|unusual|very cold", messages)
    assert select_system(data, "decanol", "water").sizes["point"] == 4
