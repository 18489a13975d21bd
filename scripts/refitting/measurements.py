"""The measurements as one table, in SI units, and which of its rows are scored."""

from pathlib import Path

import numpy as np
import pandas as pd

from lfas.errors import InputError
from lfas.substances import canonical_name
from refitting.fluids import FLUIDS, PAIRS, family_of

SYSTEM = ["component1", "component2"]
FAMILY_FOLDERS = ("alkanol+alkane", "alkanol+alkanol", "alkane+alkane", "solvents")
ATMOSPHERE, NEAR_ATMOSPHERE = 101325.0, 2e5  # Pa
_TO_SI = {"P/kPa": 1e3, "VE/(cm3/mol)": 1e-6}
_VARIABLES = "T P x1 y1 HE VE CpE rho w gamma1_inf gamma2_inf x1_I x1_II".split()  # noqa: SIM905


def _read_file(path: Path) -> pd.DataFrame:
    lines = path.read_text(encoding="utf-8").splitlines()
    remarks = dict(line[2:].split(": ", 1) for line in lines if line.startswith("# "))
    table = pd.read_csv(path, skiprows=sum(line.startswith("#") for line in lines))
    columns = {
        header.split("/")[0]: values * _TO_SI[header] if header in _TO_SI else values
        for header, values in table.items()
    }
    names = map(canonical_name, remarks["components"].split(", "))
    labels = {f"component{number}": name for number, name in enumerate(names, start=1)}
    labels |= {"kind": remarks["kind"], "file": path.stem, "source": remarks["source"]}
    return pd.DataFrame(labels | columns)


def read_folders(root: Path, *folders: str) -> pd.DataFrame:
    """Every row of the folders' files. A pressure that is not given is 1 atm."""
    tables = []
    for folder in folders:
        if not (files := sorted((root / folder).glob("*.csv"))):
            raise InputError(f"There are no CSV files in {root / folder}.")
        tables += map(_read_file, files)
    table = pd.concat(tables, ignore_index=True)
    table = table.assign(**{name: np.nan for name in _VARIABLES if name not in table})
    return table.assign(P=table.P.fillna(ATMOSPHERE))


def _pure_liquids(table: pd.DataFrame) -> pd.DataFrame:
    ends = table[table.x1.isin([0, 1]) & (table.kind == "density")]
    return ends.assign(name=ends.component1.where(ends.x1 == 1, ends.component2))


def _with_excess_volumes(table: pd.DataFrame) -> pd.DataFrame:
    """A density becomes V^E where its file, or else its article, has both pure liquids."""
    P = table.P.mask((table.P - ATMOSPHERE).abs() < 2e3, ATMOSPHERE)
    article = table.source.where(table.source.str.contains("doi"), table.file)
    states = table.assign(T=table["T"].round(2), P=P.round(-3), article=article)
    ends = _pure_liquids(states)

    def pure_density(component: str) -> pd.Series:
        asked = states.drop(columns="rho").assign(name=states[component])
        own, other = (
            asked.join(ends.groupby(key).rho.mean(), on=key).rho
            for key in (["file", "name", "T", "P"], ["article", "name", "T", "P"])
        )
        return own.fillna(other)

    rho1, rho2 = map(pure_density, SYSTEM)
    masses = {name: fluid.molar_mass for name, fluid in FLUIDS.items()}
    mass1 = table.x1 * table.component1.map(masses)
    mass2 = (1 - table.x1) * table.component2.map(masses)
    VE = (mass1 + mass2) / table.rho - mass1 / rho1 - mass2 / rho2
    derived = VE.notna() & ~table.x1.isin([0, 1])
    return table.assign(VE=table.VE.mask(derived, VE), kind=table.kind.mask(derived, "ve"))


def _without_copies(table: pd.DataFrame) -> pd.DataFrame:
    """One article can come in two copies, of which only one has y1."""
    states = table[[*SYSTEM, "kind"]].assign(
        T=table["T"].round(1), x1=table.x1.round(4), P=np.log(table.P).round(3)
    )
    repeated = states.loc[table.y1.isna().sort_values(kind="stable").index].duplicated()
    return table[~(repeated.sort_index() & (table.kind == "vle"))]


def _is_scored(table: pd.DataFrame) -> pd.Series:
    T, P, kind = table["T"], table.P, table.kind
    propane, butane = (table[SYSTEM].eq(gas).any(axis=1) for gas in ("propane", "butane"))
    return (
        ((kind == "vle") & (T < 430) & (P < 1.5e6))
        | ((kind == "he") & ~propane)
        | ((kind == "ve") & (P < NEAR_ATMOSPHERE))
        | ((kind == "gamma_inf") & T.between(270, 380) & ~propane & ~butane)
    )


def read_measurements(root: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Return the binary mixtures, and the pure liquids whose densities stand in their files."""
    table = _with_excess_volumes(read_folders(root, *FAMILY_FOLDERS, "other_kinds"))
    pairs = list(zip(table.component1, table.component2, strict=True))
    if strange := set(pairs) - set(PAIRS):
        raise InputError(f"These are not pairs of the bank, in its order: {sorted(strange)}.")
    table["family"] = list(map(family_of, pairs))
    pure = _pure_liquids(table).drop_duplicates(["name", "T", "P", "rho"])
    mixtures = _without_copies(table[~table.x1.isin([0, 1])])
    return mixtures.assign(scored=_is_scored(mixtures)).reset_index(drop=True), pure


def near_the_top(table: pd.DataFrame) -> pd.Series:
    """Cloud points at the flat top of a miscibility gap, near 1 atm."""
    x1 = table.x1_I.fillna(table.x1_II)
    lone = table.x1_I.isna() | table.x1_II.isna() | (table.x1_II - table.x1_I < 0.3)
    return (table.kind == "lle") & lone & x1.between(0.45, 0.8) & (table.P < NEAR_ATMOSPHERE)


def solution_temperatures(table: pd.DataFrame) -> pd.Series:
    """Each measured UCST: the median over sources of their warmest cloud point near the top."""
    warmest = table[near_the_top(table)].groupby([*SYSTEM, "source"])["T"].max()
    return warmest.groupby(SYSTEM).median()


def one_liquid(table: pd.DataFrame) -> pd.Series:
    """Which points are known to have been one liquid.

    Heats of mixing and bubble points are also measured across a gap, so in a system with LLE data
    they count only above its warmest cloud point. A supercritical gas is no liquid.
    """
    T, cloudy = table["T"], (table.kind == "lle") & (table.P < 5 * ATMOSPHERE)
    warmest = T.where(cloudy).groupby([table[name] for name in SYSTEM]).transform("max")
    # Methanol + propane has no LLE data, but a study of its gap has heats of mixing up to here.
    warmest = warmest.mask(table.file.str.startswith("methanol+propane"), 273.15)
    maybe_two = table.kind.isin(["he", "vle"]) & (warmest >= T)
    supercritical = table[SYSTEM].eq("propane").any(axis=1) & (T > 369)
    return table.kind.isin(["vle", "he", "ve", "density"]) & ~maybe_two & ~supercritical
