"""What the fits vary, and how each unknown is restrained."""

from collections.abc import Collection
from typing import Any

from lfas.fitting import Vary
from lfas.kernels.symbolic import REFERENCE_TEMPERATURE as T0
from lfas.mixture import Mixture

# Each constant's start and the width of its prior.
BOND = {
    "E_H": (-23000.0, 5000.0),
    "S_H": (-26.5, 15.0),
    "V_H": (-5.6e-6, 5e-6),
    "E_first": (5000.0, 10000.0),
    "S_short": (8.0, 30.0),
    "V_short": (0.0, 1e-5),
    "ring_closure": (0.003, 0.01),
}

# The logarithm of a pure constant is a cubic in ln(n/8), plus a little of each fluid's own. That
# must stay tiny in the energies, since 0.1 % there moves a miscibility gap by several kelvin.
# Here are the widths of the priors on the cubic, on a fluid's own part, and on a first member's.
_PURE = {
    "T_star": (0.3, 0.0003, 0.2),
    "v_star": (0.3, 0.003, 0.2),
    "r": (0.3, 0.003, 0.2),
    "second_order": (0.5, 0.001, 0.3),
}
_FIRST_MEMBERS = {"alkanol": ("methanol", 1.0), "alkane": ("propane", 0.1)}  # factors on the last
# Where they start: the value for eight carbons, and the power of n.
_SERIES = {
    "alkanol": {"T_star": (550.0, 0.12), "v_star": (20e-6, 0.17), "r": (7.5, 0.57)},
    "alkane": {"T_star": (500.0, 0.26), "v_star": (19e-6, 0.32), "r": (7.5, 0.52)},
}

# The trends are not those of ζ, ξ and q, which act together, but of what each kind of data sees.
# So where one kind is missing, the others cannot bend its trend. At 298.15 K they are
#   heat      the enthalpy of an unlike contact, T X₁₂ + T² dq₁₂/dT, in K
#   gibbs     its Gibbs energy, X₁₂ − q₁₂
#   capacity  dq₁₂/dT, which belongs to the hydroxyl group and so fades as the alkanol grows
#   bulk      the excess of the unlike segment volume over the mean of the like ones
#   surface   the logarithm of the surface ratio
_BINARY = {
    "surface_ratio": "exp(surface)",
    "q12_slope": "capacity * 4 / (n1 + 3)",
    "exchange": f"heat - {T0}**2 * q12_slope",
    "zeta12": "(T_star1 + T_star2 / surface_ratio - exchange)"
    " / (2 * sqrt(T_star1 * T_star2 / surface_ratio))",
    "q12": f"exchange / {T0} - gibbs",
    "xi12": "(1 + bulk) * 4 * (v_star1 + v_star2) / (v_star1 ** (1/3) + v_star2 ** (1/3)) ** 3",
}
# Each is a polynomial in these two, which level off for long chains.
_ALKANOL, _ALKANE = "(2 / (n1 + 1) - 0.5)", "(0.6 * (1 - 8 / n2))"
# Its degree, the width of its priors, and whether methanol has a step of its own. Where it has
# none, for want of excess volumes, it takes the values of ethanol.
_TRENDS = {
    "heat": (2, 30.0, True),
    "gibbs": (3, 0.2, True),
    "capacity": (1, 3e-4, True),
    "surface": (1, 0.2, True),
    "bulk": (2, 0.02, False),
    "xi12_slope": (1, 5e-5, False),
}
_FADING = 0.4  # each power of the alkane's variable narrows a prior by this
# How far a pair may leave each trend, if it has data of these kinds.
_CORRECTIONS = {
    "heat": (1.0, {"he"}),
    "capacity": (1e-4, {"he over T"}),
    "gibbs": (0.004, {"vle", "gamma_inf", "lle"}),
    "surface_ratio": (0.05, {"vle", "gamma_inf", "lle"}),
    "bulk": (0.001, {"ve"}),
    "xi12_slope": (1e-5, {"ve"}),
}


def pure_vary(without: Collection[str]) -> dict[str, Any]:
    vary: dict[str, Any] = {}
    for series, starts in _SERIES.items():
        for name, (width, own_width, first_width) in _PURE.items():
            if name in without:
                continue
            stem, (value, power) = f"{series}_{name}", starts.get(name, (0.1, 0.0))
            terms = [f"{stem}_{k}" + k * " * log(n / 8)" for k in range(4)]
            vary[f"{name}_{series}"] = (
                f"{value} * (n / 8) ** {power} * exp({' + '.join(terms)} + {stem}_own)"
            )
            vary |= {f"{stem}_{k}": Vary(0.0, prior=(0.0, width / (1 + k))) for k in range(4)}
            vary[f"{stem}_own"] = Vary(0.0, per="substance", prior=(0.0, own_width))
            first, freedom = _FIRST_MEMBERS[series]
            vary[f"{stem}_own_{first}"] = Vary(0.0, prior=(0.0, freedom * first_width))
    return vary


def trend_vary() -> dict[str, Any]:
    vary: dict[str, Any] = dict(_BINARY)
    for name, (degree, width, has_step) in _TRENDS.items():
        alkanol = _ALKANOL if has_step else _ALKANOL.replace("n1", "max(n1, 2)")
        factors = {f"trend_{name}_methanol": (["(1 if n1 < 2 else 0)"], width)} if has_step else {}
        factors |= {
            f"trend_{name}_{i}{j}": (i * [alkanol] + j * [_ALKANE], width * _FADING**j)
            for i in range(degree + 1)
            for j in range(degree + 1 - i)
        }
        terms = (" * ".join([coefficient, *rest]) for coefficient, (rest, _) in factors.items())
        vary[name] = " + ".join(terms)
        vary |= {coefficient: Vary(0.0, prior=prior) for coefficient, (_, prior) in factors.items()}
    return vary


def correction_vary(mixture: Mixture, kinds: set[str]) -> dict[str, Any]:
    """A pair's departures from the trend that these kinds of data can see; empty if none."""
    free = {name: bool(kinds & needed) for name, (_, needed) in _CORRECTIONS.items()}
    if not any(free.values()):
        return {}
    first, second = mixture.T_star1, mixture.T_star2 / mixture.surface_ratio
    exchange = first + second - 2 * mixture.zeta12 * (first * second) ** 0.5
    return {
        "exchange": f"{exchange} + heat - {T0}**2 * capacity",
        "q12_slope": f"{mixture.q12_slope} + capacity",
        "zeta12": _BINARY["zeta12"],
        "q12": f"{mixture.q12} + heat / {T0} - {T0} * capacity - gibbs",
        "xi12": f"{mixture.xi12} + bulk",
    } | {name: Vary(vary=free[name], prior=width) for name, (width, _) in _CORRECTIONS.items()}
