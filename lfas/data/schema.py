"""The kinds of measurement, one record each, and the dataset's variables that follow from them.

To add a kind, add a `Kind` to `_RECORDS`. Headers, units, checks, ThermoML, the dataset and its
files all derive from that. A new variable or kind also raises `FORMAT_VERSION`, once a release.
"""

import math
from typing import NamedTuple

from lfas.units import Unit, customary

FORMAT_VERSION = 2
ATMOSPHERE = 101325.0  # Pa


class Variable(NamedTuple):
    """A measured quantity.

    Attributes
    ----------
    name, long_name, units
        As the dataset has them. `units` is SI, or "1".
    symbol
        In LaTeX, without dollar signs.
    spellings
        A regular expression for a header, in lower case and without its unit. Files are written
        with `name`, so this or `ambiguous` must match that too.
    ambiguous
        The same for symbols with other common meanings. They count only with a fitting unit.
    bounds
        Values at or past these are refused. They lie far beyond anything measured on a fluid.
    usual
        If the largest size in a file is outside this range, its unit is doubted.
    thermoml
        ThermoML's name, which ends in its unit.
    relative
        Whether it is fitted as a logarithm, with its deviations shown in per cent.
    """

    name: str
    long_name: str
    units: str = "1"
    symbol: str = ""
    spellings: str = ""
    ambiguous: str = ""
    bounds: tuple[float, float] = (-math.inf, math.inf)
    usual: tuple[float, float] = (0.0, math.inf)
    thermoml: str = ""
    relative: bool = False

    @property
    def customary(self) -> Unit:
        """The unit of tables and plots."""
        return customary(self.units)


class Kind(NamedTuple):
    """A kind of measurement. Any point may have T, P and the composition of its liquid.

    Attributes
    ----------
    name, label
        The dataset's `kind`, and its meaning in words.
    variables
        Its own. A row with a value of one gives a point of this kind. A kind that has none must be
        named: by the label `kind`, a title or a subscript.
    needs
        What a point cannot do without, besides T: "x1|y1" is either of the two.
    borrows
        Variables of other kinds that a point may have.
    components
        How many it may have.
    spellings
        A regular expression for its other names, in lower case and without spaces or dashes.
    title, subscript
        Regular expressions for the words in a title, and for the subscript of T and P in a header,
        which tell that a table of T, P and x1 is of this kind.
    phases
        Those in equilibrium: S for a solid, L for each liquid and V for a vapour.
    thermoml
        ThermoML's names for T, P or the composition at such a point.
    """

    name: str
    label: str
    variables: tuple[Variable, ...] = ()
    needs: tuple[str, ...] = ("x1",)
    borrows: tuple[str, ...] = ()
    components: tuple[int, ...] = (2, 3)
    spellings: str = ""
    title: str = ""
    subscript: str = ""
    phases: str = "L"
    thermoml: tuple[str, ...] = ()

    @property
    def names(self) -> tuple[str, ...]:
        """The names of its own variables."""
        return tuple(variable.name for variable in self.variables)


def _excess(symbol: str) -> str:
    """Return the spellings of an excess property, as H^E, H_m^ex, H^M and ΔH_mix."""
    return (
        rf"{symbol}[_ ,]?(?:m[_ ]?)?\^?(?:excess|exc?|e)(?:[_,]?m)?|{symbol}(?:_?m)?\^m"
        rf"|(?:δ|∆|delta[ _]?)_?(?:mix_? ?{symbol}(?:_?m)?|{symbol}[_ ]?mix)|{symbol}_?mix"
    )


def _of_both(name: str, long_name: str, units: str, symbol: str, **more) -> tuple[Variable, ...]:  # type: ignore[no-untyped-def]
    """Return a variable for each of components 1 and 2, whose number takes the place of #."""
    texts = name, long_name, units, symbol
    return tuple(Variable(*(text.replace("#", n) for text in texts), **more) for n in "12")  # type: ignore[arg-type]


_STATE = (
    Variable(
        "T",
        "temperature",
        "K",
        "T",
        spellings=r"temp(?:[eé]ratur[ea]?|\.)?|boiling (?:point|temperature)|t_?b|t|θ|ϑ",
        bounds=(0.0, 1e4),
        thermoml="Temperature, K",
    ),
    Variable(
        "P",
        "pressure",
        "Pa",
        "P",
        spellings=r"(?:total )?(?:press(?:ure|ion|ione|ão|\.)?|presi[oó]n|druck)"
        r"|p[_ ]?tot(?:al)?|p",
        ambiguous=r"p[_ ^]?(?:sat|vap|s)|(?:vapou?r|saturation) pressure",
        bounds=(0.0, 1e11),
        usual=(0.1, 1e9),
        thermoml="Pressure, kPa",
        relative=True,
    ),
    Variable("x1", "liquid mole fraction", symbol="x_1"),
)
_DENSITY = Variable(
    "rho",
    "density",
    "kg/m3",
    r"\rho",
    spellings=r"(?:liquid |mass )?(?:dens(?:ity|it[éeà]|idade?|\.)?|dichte|masse volumique)"
    r"|(?:rho|ρ)(?:[_ ^]?l(?:iq(?:uid)?)?)?",
    ambiguous="d",
    bounds=(0.0, 3e4),
    usual=(30.0, 4e3),
    thermoml="Mass density, kg/m3",
    relative=True,
)
_BOILING = (
    "Vapor or sublimation pressure, kPa",
    "Boiling temperature at pressure P, K",
    "Normal boiling temperature, K",
)

_RECORDS = (
    Kind(
        "vle",
        "vapour-liquid equilibrium",
        (Variable("y1", "vapour mole fraction", symbol="y_1"),),
        needs=("P", "x1|y1"),
        spellings="pxy|txy|px|tx|ptxy|bubblepoints?|vapou?rliquidequilibri(um|a)",
        title="vle|vapou?r|bubble|boiling",
        subscript="bub(?:ble)?|dew",
        phases="LV",
        thermoml=_BOILING,
    ),
    Kind(
        "he",
        "excess enthalpy",
        (
            Variable(
                "HE",
                "excess enthalpy",
                "J/mol",
                r"H^\mathrm{E}",
                _excess("h") + "|excess[ _](?:molar )?enthalpy|(?:heat|enthalpy) of mixing",
                bounds=(-1e6, 1e6),
                usual=(2.0, 3e4),
                thermoml="Excess molar enthalpy (molar enthalpy of mixing), kJ/mol",
            ),
        ),
        spellings="excess(molar)?enthalp(y|ies)|heats?ofmixing",
    ),
    Kind(
        "ve",
        "excess volume",
        (
            Variable(
                "VE",
                "excess volume",
                "m3/mol",
                r"V^\mathrm{E}",
                _excess("v") + "|excess[ _](?:molar )?volume|volume of mixing",
                bounds=(-1e-2, 1e-2),
                usual=(1e-9, 1e-4),
                thermoml="Excess molar volume, m3/mol",
            ),
        ),
        spellings="excess(molar)?volumes?",
    ),
    Kind("density", "density", (_DENSITY,), components=(1, 2, 3), spellings="rho|densities|volume"),
    Kind(
        "gamma_inf",
        "limiting activity coefficient",
        _of_both(
            "gamma#_inf",
            "limiting activity coefficient of component #",
            "1",
            r"\gamma_#^\infty",
            bounds=(0.0, math.inf),
            thermoml="Activity coefficient",
            relative=True,
        ),
        needs=(),
        components=(2,),
    ),
    Kind(
        "volume_inf",
        "limiting excess partial volume",
        _of_both(
            "V#E_inf",
            "limiting excess partial volume of component #",
            "m3/mol",
            r"V_#^{\mathrm{E},\infty}",
            bounds=(-0.1, 0.1),
            usual=(0.0, 2e-3),
        ),
        needs=(),
        components=(2,),
    ),
    Kind(
        "lle",
        "liquid-liquid equilibrium",
        (
            Variable("x1_I", "mole fraction of the liquid poor in component 1", "1", "x_1'"),
            Variable("x1_II", "mole fraction of the liquid rich in component 1", "1", "x_1''"),
        ),
        needs=("x1_I|x1_II",),
        spellings="liquidliquidequilibri(um|a)|cloudpoints?",
        title=r"lle|liquid[- +]+liquid|cloud[- _]?points?|binodal|mutual solubilit(?:y|ies)",
        phases="LL",
        thermoml=("Liquid-liquid equilibrium temperature, K",),
    ),
    Kind(
        "saturation",
        "saturated pure liquid",
        (_DENSITY,),
        needs=("P|rho",),
        components=(1,),
        spellings="vapou?rpressures?",
        phases="LV",
        thermoml=_BOILING,
    ),
    Kind(
        "cpe",
        "excess heat capacity",
        (
            Variable(
                "CpE",
                "excess heat capacity",
                "J/(mol K)",
                r"C_p^\mathrm{E}",
                _excess("c_?p") + "|excess[ _](?:molar |isobaric )*heat[ _]capacity",
                bounds=(-1e4, 1e4),
                usual=(0.02, 200.0),
                thermoml="Excess molar heat capacity, J/K/mol",
            ),
        ),
        spellings="excess(molar)?heatcapacit(y|ies)",
    ),
    Kind(
        "sound",
        "speed of sound",
        (
            Variable(
                "w",
                "speed of sound",
                "m/s",
                "w",
                "(?:speed|velocity)[ _]of[ _]sound|(?:sound|ultrasonic)[ _](?:speed|velocity)",
                ambiguous="[wuc](?=.*m.*s)",
                bounds=(0.0, 3e4),
                usual=(50.0, 5e3),
                thermoml="Speed of sound, m/s",
                relative=True,
            ),
        ),
        components=(1, 2, 3),
        spellings="speeds?ofsound",
    ),
    Kind(
        "critical",
        "critical point",
        borrows=("y1",),
        spellings="critical(points?|locus|line|curve)",
        title="(?:(?:vapou?r|gas)[- +]+liquid )?"
        "(?<!near.)(?<!sub.)(?<!super.)critical"
        "(?=$|\\.|[ _](?:points?|loc[ui]s?|lines?|curves?|properties|temperatures?|data))",
        subscript="c|crit(?:ical)?",
        phases="LV",
        thermoml=("Critical temperature, K", "Critical pressure, kPa"),
    ),
    Kind(
        "azeotrope",
        "azeotrope",
        borrows=("y1",),
        spellings="azeotrop(es|icpoints?)",
        title="azeotrop(?:es?|ic)(?: boiling)?",
        subscript="az(?:eo(?:trop(?:e|ic))?)?",
        phases="LV",
        thermoml=(
            "Azeotropic temperature, K",
            "Azeotropic pressure, kPa",
            "Azeotropic composition: mole fraction",
            "Azeotropic composition: mass fraction",
        ),
    ),
    Kind(
        "sle",
        "liquidus point",
        spellings="liquidus(points?)?|solidliquidequilibri(um|a)",
        title="sle|solid[- +]+liquid|(?:melting|freezing) (?:points|curves?)|liquidus",
        subscript="liquidus",
        phases="SL",
        thermoml=("Solid-liquid equilibrium temperature, K",),
    ),
    Kind(
        "slve",
        "solid-liquid-vapour equilibrium",
        needs=("P|x1",),
        borrows=("y1",),
        components=(2,),
        spellings="slv|solidliquidvapou?r(equilibri(um|a))?",
        title="slve?|solid[- +]+liquid[- +]+(?:vapou?r|gas)",
        phases="SLV",
        thermoml=_BOILING[:1],
    ),
    Kind(
        "vlle",
        "vapour-liquid-liquid equilibrium",
        needs=("P",),
        borrows=("x1_I", "x1_II", "y1"),
        spellings="llve?|threephase(points?)?|vapou?rliquidliquid(equilibri(um|a))?",
        title="vlle|llve?|vapou?r[- +]+liquid[- +]+liquid|liquid[- +]+liquid[- +]+(?:vapou?r|gas)",
        phases="LLV",
        thermoml=_BOILING,
    ),
    Kind(
        "critical_endpoint",
        "critical end point",
        needs=("P",),
        components=(2,),
        spellings="criticalendpoints|[ul]cep",
        title="critical[ _]end[- _]?points?",
        phases="",
    ),
)
KINDS = {kind.name: kind for kind in _RECORDS}

# The composition of each phase. A ternary adds that of component 2, which SECOND names.
FRACTIONS = ("x1", "y1", "x1_I", "x1_II")
SECOND = {name: name.replace("1", "2") for name in FRACTIONS}

VARIABLES = {v.name: v for v in (*_STATE, *(v for kind in _RECORDS for v in kind.variables))}
# The variables that trade places when the components do, such as gamma1_inf and gamma2_inf.
TWINS = {n: n.replace("1", "2") for n in VARIABLES if "1" in n and n.replace("1", "2") in VARIABLES}
VARIABLES |= {
    second: Variable(
        second,
        f"{VARIABLES[first].long_name}: that of component 2 in a ternary",
        symbol=VARIABLES[first].symbol.replace("1", "2"),
    )
    for first, second in SECOND.items()
}
# The variables that tell a row's kind.
MEASURED = frozenset(name for kind in _RECORDS for name in kind.names)
NUMBERS = (*VARIABLES, *(f"u_{name}" for name in VARIABLES))
COMPONENTS = ("component1", "component2", "component3")
LABELS = (*COMPONENTS, "kind", "source")

# What format 1 holds. Files that need no more are written in it, so release 0.1 reads them too.
FORMAT_1_KINDS = ("vle", "he", "ve", "density", "gamma_inf", "volume_inf", "lle", "saturation")
_FORMAT_1 = ("T", "P", "x1", *(name for kind in FORMAT_1_KINDS for name in KINDS[kind].names))
FORMAT_1_NAMES = frozenset(
    (*_FORMAT_1, *(f"u_{name}" for name in _FORMAT_1), "component1", "component2", "kind", "source")
)
