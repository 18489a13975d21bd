"""Which measurements are scored, which are fitted, and how much each counts.

They are kept in a table with the dataset's variables and labels, a row for each point.
"""

from pathlib import Path

import numpy as np
import pandas as pd
import xarray as xr

import lfas
from lfas.data import as_dataset, excess_volumes_from_densities, mirror
from lfas.data.schema import ATMOSPHERE, LABELS, NUMBERS
from lfas.parameters.refit import BANK_ALKANES, BANK_ALKANOLS

SYSTEM = ["component1", "component2"]
CARBONS = {fluid.name: fluid.carbons for fluid in BANK_ALKANOLS + BANK_ALKANES}
NEAR_ATMOSPHERE = 2e5  # Pa

# What a system's points of one class weigh together, and the most of them that are fitted.
# A lone point weighs at most _HEAVIEST.
SHARES = {
    "vle": (45.0, 100),
    "hot vle": (3.0, 12),
    "he": (20.0, 70),
    "ve": (16.0, 50),
    "density": (1.0, 10),
    "gamma_inf": (6.0, 60),
    "lle": (2.0, 16),
    "critical lle": (15.0, 8),
}
_HEAVIEST = 3.0
# Methanol + propane has no LLE data, but a study of its gap has heats of mixing up to here.
_METHANOL_PROPANE_GAP = 273.15
_PROPANE_CRITICAL, _CLEARANCE = 369.0, 3.0  # K


def as_data(table: pd.DataFrame) -> xr.Dataset:
    names = [name for name in (*NUMBERS, *LABELS) if name in table]
    return as_dataset(xr.Dataset({name: ("point", table[name].to_numpy()) for name in names}))


def read_measurements(folder: Path) -> pd.DataFrame:
    """The mixtures of the bank's pairs in the folder's CSV files, alkanol first."""
    files = sorted(folder.glob("*.csv"))
    if not files:
        raise lfas.InputError(f"There are no CSV files in {folder}.")
    data = excess_volumes_from_densities(lfas.read_data(*files))
    alkanols, alkanes = ([f.name for f in series] for series in (BANK_ALKANOLS, BANK_ALKANES))
    table = mirror(data, data.component1.isin(alkanes).values).to_dataframe()
    table = table[table.component1.isin(alkanols) & table.component2.isin(alkanes)]
    table = table[~table.x1.isin([0, 1])].assign(P=lambda t: t.P.fillna(ATMOSPHERE))
    # One article can come in two copies, of which only one has y1.
    states = table[[*SYSTEM, "kind"]].assign(
        T=table["T"].round(1), x1=table.x1.round(4), P=np.log(table.P).round(3)
    )
    repeated = states.loc[table.y1.isna().sort_values(kind="stable").index].duplicated()
    table = table[~(repeated.sort_index() & (table.kind == "vle"))]
    return table.assign(scored=_is_scored(table)).reset_index(drop=True)


def _is_scored(table: pd.DataFrame) -> pd.Series:
    T, P, kind, alkane = table["T"], table.P, table.kind, table.component2.map(CARBONS)
    return (
        ((kind == "vle") & (T < 430) & (P < 1.5e6))
        | ((kind == "he") & (alkane > 3))
        | ((kind == "ve") & (P < NEAR_ATMOSPHERE))
        | ((kind == "gamma_inf") & T.between(270, 380) & (alkane > 4))
    )


def _near_the_top(table: pd.DataFrame) -> pd.Series:
    """Cloud points at the flat top of a miscibility gap, near 1 atm."""
    x1 = table.x1_I.fillna(table.x1_II)
    lone = table.x1_I.isna() | table.x1_II.isna() | (table.x1_II - table.x1_I < 0.3)
    return (table.kind == "lle") & lone & x1.between(0.45, 0.8) & (table.P < NEAR_ATMOSPHERE)


def solution_temperatures(table: pd.DataFrame) -> pd.Series:
    """Each measured UCST: the median over sources of their warmest cloud point near the top."""
    warmest = table[_near_the_top(table)].groupby([*SYSTEM, "source"])["T"].max()
    return warmest.groupby(SYSTEM).median()


def one_liquid(table: pd.DataFrame) -> pd.Series:
    """Which points were one liquid.

    Heats of mixing and bubble points are also measured across a gap, so in a system with LLE data
    they count only above its warmest cloud point. Supercritical propane is no liquid.
    """
    T, with_propane = table["T"], table.component2 == "propane"
    warmest = (
        T.where(table.kind == "lle").groupby([table[name] for name in SYSTEM]).transform("max")
    )
    warmest = warmest.mask(with_propane & (table.component1 == "methanol"), _METHANOL_PROPANE_GAP)
    maybe_two = table.kind.isin(["he", "vle"]) & (warmest >= T)
    of_a_liquid = table.x1.notna() & ~(with_propane & (T > _PROPANE_CRITICAL))
    return of_a_liquid & table.kind.isin(["vle", "he", "ve", "density"]) & ~maybe_two


def _restraints(table: pd.DataFrame) -> pd.DataFrame:
    """Weightless points that must stay one liquid: the coldest that were, and a little colder."""
    seen = table[one_liquid(table) & (table.component1.map(CARBONS) <= 3)].sort_values(
        "T", kind="stable"
    )
    coldest = seen.groupby([*SYSTEM, (seen.x1 * 20).round()]).head(1)
    states = coldest[[*SYSTEM, "source", "P", "x1"]].assign(T=coldest["T"] - _CLEARANCE)
    return states.assign(kind="ve", VE=0.0, weight=0.0, one_liquid=True)


def to_fit(table: pd.DataFrame) -> pd.DataFrame:
    """The points of the objective, each with its `weight` and whether it is `one_liquid`."""
    T, P, kind = table["T"], table.P, table.kind
    # Near a critical point, whose temperature the model puts too high, a point would only mislead.
    classes = kind.where(table.scored).case_when(
        [
            (_near_the_top(table), "critical lle"),
            ((kind == "lle") & (P < 5 * ATMOSPHERE), "lle"),
            ((kind == "vle") & ~table.scored & (T < 490) & (P < 2.5e6), "hot vle"),
            ((kind == "he") & (table.component2 == "propane") & (T < 330), "he"),
            ((kind == "density") & (T < 400) & (P < 50e6), "density"),
        ]
    )
    parts = [_restraints(table)]
    for (*_, name), points in table.groupby([*SYSTEM, classes]):
        share, most = SHARES[name]
        # Steps of the golden ratio fall into no rhythm with a table's rows of x1, T and P.
        order = np.argsort(np.arange(len(points)) * 0.6180339887 % 1)
        kept = points.iloc[np.sort(order[:most])]
        parts.append(kept.assign(weight=min(share / len(kept), _HEAVIEST), one_liquid=False))
    return pd.concat(parts)
