"""Which points are fitted, as what residuals, and how much each counts."""

from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from lfas.models.contract import GAS_CONSTANT as R
from lfas.substances import ALKANES
from refitting import pure_fluids
from refitting.fit.potential import LN_P, LN_T, T0, X
from refitting.fit.residuals import Block, Boiling, CriticalPoints, Loops, Margins, Sums, Term
from refitting.fluids import FLUIDS, PAIRS, Pair, accepts, associates
from refitting.measurements import ATMOSPHERE, SYSTEM, one_liquid, solution_temperatures

# The rows of the table of parameters: each fluid with itself, then the pairs.
ROWS = {pair: row for row, pair in enumerate([*zip(FLUIDS, FLUIDS, strict=True), *PAIRS])}

# For each class of residual: its σ, what one fluid's or system's points weigh together, and the
# most of them that are fitted. Deviations of P, V and their slopes are relative.
CLASSES = {
    "P_sat": (0.004, 56.0, 14),
    "cold P_sat": (0.03, 2.0, 6),
    "V_sat": (0.002, 9.0, 20),
    "V_vapor": (0.02, 3.0, 14),
    "V_liquid": (0.001, 12.0, 24),
    "expansivity": (0.015, 9.0, 16),
    "compressibility": (0.025, 16.0, 16),
    "Cp": (0.015, 4.0, 16),
    "Tc": (0.008, 80.0, 1),
    "Pc": (0.03, 5.0, 1),
    "loop": (0.003, 100.0, 100),
    "P": (0.006, 28.0, 36),
    "y1": (0.006, 4.0, 36),
    "hot P": (0.015, 5.0, 14),
    "hot y1": (0.015, 1.0, 14),
    "mixture Tc": (0.004, 12.0, 10),
    "mixture Pc": (0.03, 3.0, 10),
    "HE": (8.0, 22.0, 36),
    "cold HE": (20.0, 3.0, 12),
    "VE": (0.01e-6, 12.0, 30),
    "compressed VE": (0.03e-6, 2.0, 12),
    "density": (0.002, 2.0, 10),
    "CpE": (0.7, 15.0, 50),
    "gamma1_inf": (0.03, 14.0, 14),
    "gamma2_inf": (0.02, 10.0, 14),
    "top of gap": (0.003, 12.0, 1),
    "cloud point": (0.007, 12.0, 20),
    "one liquid": (0.001, 30.0, 30),
}
_HEAVIEST = {
    "P_sat": 4.0,
    "Tc": 80.0,
    "Pc": 5.0,
    "top of gap": 12.0,
    "one liquid": 3.0,
}  # else 1.5, for one point
_FAMILY_WEIGHTS = {"alkanol + alkane": 2.0}
_ACTIVE_WEIGHT = 2.0  # no series holds these fluids' constants against the pull of their mixtures
_LIQUID_PRESSURE = 5e5  # Pa; keeps any trial liquid from boiling
_CLEARANCE = 0.004  # of the margin of a liquid that did not split: about 2 K
_FLUCTUATING = 20.0  # K above the top of a gap
_GOLDEN = 0.6180339887


def _select(points: pd.DataFrame, label: str, target: object = 0.0) -> pd.DataFrame:
    """Thin each pair's points, and share out the weight of their class."""
    sigma, share, most = CLASSES[label]
    points = points.assign(label=label, sigma=sigma, target=target)
    # Steps of the golden ratio fall into no rhythm with a table's rows of x1, T and P.
    order = (points.groupby("pair").cumcount() * _GOLDEN % 1).groupby(points.pair).rank()
    points = points[order <= most * points.get("detail", 1)]
    count = points.groupby("pair").pair.transform("size")
    return points.assign(weight=points.trust * np.minimum(share / count, _HEAVIEST.get(label, 1.5)))


def _columns(points: pd.DataFrame, *names: str) -> list[np.ndarray]:
    return [points[name].to_numpy() for name in names]


def _volume(T, P, x, factor, liquid: bool = True) -> Term:
    return Term(T, P, x, LN_P, factor * R * T / P, liquid=liquid)


def _enthalpy(T, P, x, factor) -> Term:
    return Term(T, P, x, LN_T, -factor * R * T)


def _relative_volumes(points: pd.DataFrame, label: str, liquid: bool = True) -> tuple:
    rows = _select(points, label, 1.0)
    T, P, x, V = _columns(rows, "T", "P", "x1", "V")
    return rows, [_volume(T, P, x, 1 / V, liquid)]


def _as_pure(table: pd.DataFrame) -> pd.DataFrame:
    """A fluid is its own equimolar mixture, which makes its boiling an ordinary bubble point."""
    trust = np.where(table.name.map(accepts), _ACTIVE_WEIGHT, 1.0)
    pair = [ROWS[name, name] for name in table.name]
    return table.assign(pair=pair, x1=0.5, trust=trust).reset_index(drop=True)


def _liquid_slopes(liquids: pd.DataFrame) -> list[tuple]:
    """The expansivity, the compressibility and the heat capacity, as central differences."""
    parts = []
    for label in ("expansivity", "compressibility", "Cp"):
        rows = _select(liquids, label, liquids.Cp_residual / liquids.Cp if label == "Cp" else 1.0)
        T, P, V, size = _columns(rows, "T", "P", "V", label)
        terms = {
            "expansivity": [_volume(T + d, P, 0.5, 1 / (2 * d * V * size)) for d in (-1, 1)],
            "compressibility": [_volume(T, P + d, 0.5, -0.5 / (d * V * size)) for d in (-5e5, 5e5)],
            "Cp": [_enthalpy(T + d, P, 0.5, 1 / (2 * d * size)) for d in (-1, 1)],
        }
        parts.append((rows, terms[label]))
    return parts


def _loops() -> pd.DataFrame:
    """At 150 K the pressure must fall all the way from a thin vapour to a stretched liquid."""
    eta = np.linspace(0.1, 0.7, 13)
    u = np.log(eta / (1 - eta))
    steps = pd.DataFrame({"u": u[:-1], "u_next": u[1:], "sign": -1.0, "T": 150.0})
    return _as_pure(pd.DataFrame({"name": list(FLUIDS)}).merge(steps, how="cross"))


def pure_blocks(measured_liquids: pd.DataFrame) -> list[Block]:
    """The residuals of the pure fluids. Measured liquids count where CoolProp lacks the fluid."""
    boiling = _as_pure(pd.concat([pure_fluids.saturation_table(name, 14) for name in FLUIDS]))
    liquids = _as_pure(pd.concat([pure_fluids.liquid_table(n, 4) for n in pure_fluids.REFERENCE]))
    measured = _as_pure(measured_liquids.query("P < 70e6 and name not in @pure_fluids.REFERENCE"))
    measured["V"] = [FLUIDS[name].molar_mass for name in measured.name] / measured.rho
    compressed = measured.P > 15e6  # few, and all that tells of these fluids' compressibility
    critical = [(name, *pure_fluids.saturated(name)[-2:]) for name in FLUIDS]
    critical = _as_pure(pd.DataFrame(critical, columns=["name", "T", "P"]))
    pressures = [_select(boiling[boiling.judged], "P_sat")]
    pressures.append(_select(boiling[~boiling.judged], "cold P_sat"))
    volumes = [
        _relative_volumes(boiling, "V_sat"),
        _relative_volumes(liquids, "V_liquid"),
        _relative_volumes(measured[~compressed].assign(trust=0.5), "V_liquid"),
        _relative_volumes(measured[compressed].assign(trust=4.0), "V_liquid"),
        _relative_volumes(boiling.assign(V=boiling.V_vapor).query("V < 0.1"), "V_vapor", False),
    ]
    return [
        Boiling(pd.concat(pressures), boiling[:0].assign(y1=0.0)),
        Sums(volumes + _liquid_slopes(liquids)),
        CriticalPoints(_select(critical, "Tc"), _select(critical, "Pc")),
        Loops(_select(_loops(), "loop", 0.005)),
    ]


def _excess(rows: pd.DataFrame, term, dT: float = 0.0, factor: float = 1.0) -> list[Term]:
    T, P, x = _columns(rows, "T", "P", "x1")
    return [term(T + dT, P, at, factor * share) for at, share in ((x, 1), (1.0, -x), (0.0, x - 1))]


def _dilute(points: pd.DataFrame, label: str) -> tuple:
    """ln γ∞ is the solute's chemical potential at infinite dilution, less its pure liquid's."""
    points = points[points[label].notna()]
    rows, pure = _select(points, label, np.log(points[label])), float(label == "gamma1_inf")
    T, P = _columns(rows, "T", "P")
    return rows, [Term(T, P, 1 - pure, X, 2 * pure - 1, 1.0), Term(T, P, pure, X, 0.0, -1.0)]


def _maybe_in_a_gap(table: pd.DataFrame) -> pd.Series:
    """Or just above one, where fluctuations flatten H^E as no mean field can."""
    top = table.join(solution_temperatures(table).rename("top"), on=SYSTEM).top
    near = ~one_liquid(table) | (table["T"] < top + _FLUCTUATING)
    return near & table.x1.between(0.15, 0.9) & (table["T"] < 340)


def _sums(table: pd.DataFrame) -> Sums:
    kind, scored = table.kind, table.scored
    heats, volumes = table[(kind == "he") & ~_maybe_in_a_gap(table)], table[kind == "ve"]
    parts = [
        (rows := _select(points, label, points[label.split()[-1]]), _excess(rows, term))
        for label, points, term in (
            ("HE", heats[heats.scored], _enthalpy),
            ("cold HE", heats[~heats.scored & (heats["T"] < 330)], _enthalpy),
            ("VE", volumes[volumes.scored], _volume),
            ("compressed VE", volumes[~volumes.scored & (volumes.P < 70e6)], _volume),
        )
    ]
    rows = _select(table[kind == "cpe"], "CpE", table.CpE[kind == "cpe"])
    parts.append((rows, [t for d in (-0.5, 0.5) for t in _excess(rows, _enthalpy, d, 0.5 / d)]))
    parts += [_dilute(table[scored], label) for label in ("gamma1_inf", "gamma2_inf")]
    dense = table[(kind == "density") & (table.P < 70e6) & (table["T"] < 400)]
    mass1, mass2 = (np.array([FLUIDS[n].molar_mass for n in dense[c]]) for c in SYSTEM)
    dense = dense.assign(V=(dense.x1 * mass1 + (1 - dense.x1) * mass2) / dense.rho)
    return Sums([*parts, _relative_volumes(dense, "density")])


def _boiling(table: pd.DataFrame) -> Boiling:
    points = table[table.kind == "vle"]
    usual = _select(points[points.scored], "P")
    hot = _select(points[~points.scored], "hot P")
    vapors = [_select(rows[rows.y1.notna()], y) for rows, y in ((usual, "y1"), (hot, "hot y1"))]
    return Boiling(pd.concat([usual, hot]), pd.concat(vapors))


def _may_split(table: pd.DataFrame) -> pd.Series:
    polar = table[SYSTEM].isin(["methanol", "ethanol", "propanol", "2-propanol", "acetone"])
    inert = table[SYSTEM].map(lambda name: not (associates(name) or accepts(name)))
    return polar.any(axis=1) & inert.any(axis=1)


def _across_the_top(rows: pd.DataFrame) -> pd.DataFrame:
    """Each row at the compositions where a gap may have its top. The least stable one counts."""
    rows = rows.assign(P=_LIQUID_PRESSURE, at_least=False, contest=rows.pair)
    return rows.merge(pd.DataFrame({"x1": np.linspace(0.35, 0.85, 11)}), how="cross")


def held_gaps(table: pd.DataFrame, parameters: np.ndarray) -> Margins:
    """Holds each gap that was not measured where these parameters have it.

    A gap is so sensitive that a correction for a few bubble points could move it by 50 K.
    """
    with_lle = table.kind.eq("lle").groupby([table[name] for name in SYSTEM]).transform("any")
    pairs = table[_may_split(table) & ~with_lle].groupby(SYSTEM).groups
    rows = pd.DataFrame({"pair": [ROWS[pair] for pair in pairs], "T": 273.15, "trust": 1.0})
    block = Margins(_across_the_top(_select(rows, "top of gap")))
    margin = pd.Series(block.deviations(parameters)).groupby(block.rows.pair).transform("sum")
    # The further a liquid is from splitting, the less its margin matters.
    return Margins(block.rows.assign(target=margin, sigma=block.rows.sigma + 0.2 * margin.clip(0)))


def _next_shorter(tops: pd.DataFrame) -> pd.DataFrame:
    """At the top of one alkane's gap, the next shorter alkane mixes already."""
    shorter = {one.name: other.name for other, one in pairwise(ALKANES[3:])}
    tops = tops[tops.component2.isin(shorter)]
    pairs = zip(tops.component1, tops.component2.map(shorter), strict=True)
    return tops.assign(pair=[ROWS[pair] for pair in pairs])


def _margins(table: pd.DataFrame) -> Margins:
    """The top of each gap, its flanks, and the coldest liquids that were seen not to split."""
    lle = table[(table.kind == "lle") & (table.P < 5 * ATMOSPHERE)]
    clouds = pd.concat([lle.assign(x1=lle[side]) for side in ("x1_I", "x1_II")], ignore_index=True)
    clouds = clouds[clouds.x1.between(0.005, 0.998)]
    tops = solution_temperatures(table).rename("top")
    # A mean field's gap is too narrow near its top, so the points just below would lift it.
    flanks = clouds[~(clouds.join(tops, on=SYSTEM).top - clouds["T"] < 8)]
    top = clouds.groupby(SYSTEM)[["pair", "trust", "P"]].first().join(tops.rename("T")).dropna()
    mixed = _across_the_top(_select(_next_shorter(top.reset_index()), "one liquid", _CLEARANCE))
    top = _across_the_top(_select(top.reset_index(), "top of gap"))
    seen = table[one_liquid(table) & _may_split(table)]
    seen = seen[seen.x1.between(0.08, 0.95) & (seen["T"] < 345)].sort_values("T", kind="stable")
    coldest = seen.groupby(["pair", (seen.x1 * 12).round()]).head(1)
    parts = [
        top,
        mixed.assign(at_least=True, contest=np.nan),
        _select(flanks, "cloud point").assign(at_least=False),
        _select(coldest, "one liquid", _CLEARANCE).assign(at_least=True),
    ]
    rows = pd.concat(parts, ignore_index=True)
    return Margins(rows.assign(P=np.fmax(rows.P, _LIQUID_PRESSURE)))


def mixture_blocks(table: pd.DataFrame, detail: int = 1) -> list[Block]:
    """The residuals of these mixtures. `detail` multiplies the points kept, not their weight."""
    pair = [ROWS[names] for names in zip(table.component1, table.component2, strict=True)]
    trust = table.family.map(_FAMILY_WEIGHTS).fillna(1.0)
    table = table.assign(pair=pair, trust=trust, detail=detail)
    blocks = [_boiling(table), _sums(table), _margins(table)]
    if len(critical := table[table.kind == "critical"]):
        blocks.append(CriticalPoints(*(_select(critical, f"mixture {c}") for c in ("Tc", "Pc"))))
    return blocks


def equimolar_block(pairs: list[Pair], targets: ArrayLike = (0.0, 0.0, 0.0)) -> Sums:
    """G^E, then H^E, then V^E at 298.15 K, less their `targets`."""
    rows = pd.DataFrame({"pair": [ROWS[pair] for pair in pairs], "T": T0, "P": ATMOSPHERE})
    rows = rows.assign(x1=0.5, weight=1.0)

    def gibbs(T, P, x, factor) -> Term:
        return Term(T, P, x, X, 0.0, factor * R * T)

    kinds = zip((gibbs, _enthalpy, _volume), targets, (30.0, 30.0, 3e-8), strict=True)
    return Sums(
        [(rows.assign(target=v, sigma=sigma), _excess(rows, term)) for term, v, sigma in kinds]
    )
