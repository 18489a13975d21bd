"""How far a model lies from the binary measurements."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
import xarray as xr

import lfas
from refitting.fluids import Pair
from refitting.measurements import SYSTEM, one_liquid, solution_temperatures

Bank = Mapping[Pair, lfas.Mixture]

# Each score's variable, its factor from SI, and what a point without an answer counts for.
SCORES = {
    "P/%": ("P", 100.0, 100.0),
    "y1": ("y1", 1.0, 1.0),
    "HE/(J/mol)": ("HE", 1.0, 1000.0),
    "VE/(cm3/mol)": ("VE", 1e6, 1.0),
    "ln gamma1_inf": ("gamma1_inf", 1.0, 3.0),
    "ln gamma2_inf": ("gamma2_inf", 1.0, 3.0),
}
VARIABLES = [variable for variable, *_ in SCORES.values()]


def calculated(bank: Bank, points: pd.DataFrame) -> pd.DataFrame:
    """The model's value of each variable, as an instrument would see it: across a gap too."""
    columns = [*SYSTEM, "kind", "source", "T", "x1", *VARIABLES]
    data = xr.Dataset({name: ("point", points[name].to_numpy()) for name in columns})
    found = lfas.compare([bank[pair] for pair in points.groupby(SYSTEM).groups], data, vle="P")
    values = {name: found[f"{name}_calc"].values for name in VARIABLES if f"{name}_calc" in found}
    return pd.DataFrame(values, points.index, VARIABLES, dtype=float)


def deviations(points: pd.DataFrame, model: pd.DataFrame) -> pd.DataFrame:
    """The size of each point's deviation in each score, or NaN where nothing was measured."""
    columns = {}
    for score, (variable, factor, unsolved) in SCORES.items():
        measured, ratio = points[variable], model[variable] / points[variable]
        if variable == "P":
            measured, deviation = measured.where(points.kind == "vle"), ratio - 1
        else:
            deviation = np.log(ratio) if score.startswith("ln") else model[variable] - measured
        columns[score] = (factor * deviation).abs().fillna(unsolved).where(measured.notna())
    return points[["family", *SYSTEM]].assign(**columns)


def by_system(found: pd.DataFrame) -> pd.DataFrame:
    """Each system's mean of those deviations."""
    return found.groupby(["family", *SYSTEM]).mean()


def summary(models: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """For each family, score and model: the systems, and their median, mean and 90th percentile."""
    systems = pd.concat({name: table.stack().dropna() for name, table in models.items()})
    grouped = systems.groupby(level=[1, 4, 0], sort=False)
    columns = {"systems": grouped.size(), "median": grouped.median(), "mean": grouped.mean()}
    table = pd.DataFrame(columns | {"9 in 10": grouped.quantile(0.9)})
    order = pd.MultiIndex.from_product([sorted(table.index.levels[0]), SCORES, models])
    return table.reindex(order).dropna().astype({"systems": int})


def solution_points(bank: Bank, table: pd.DataFrame) -> pd.DataFrame:
    """The measured and the calculated UCST of each system with LLE data."""
    warmest = table[table.kind == "lle"].groupby(SYSTEM)["T"].max()
    ours = [bank[pair].upper_critical_solution_point(stable=False).T for pair in warmest.index]
    columns = {"warmest point": warmest, "measured": solution_temperatures(table)}
    return pd.DataFrame(columns, warmest.index).assign(calculated=ours)


def false_splits(bank: Bank, table: pd.DataFrame) -> pd.DataFrame:
    """The points that were measured as one liquid, and that the model splits."""
    split = [
        own[bank[pair].liquid_splits(*(own[name].to_numpy() for name in ("T", "P", "x1")))]
        for pair, own in table[one_liquid(table)].groupby(SYSTEM)
    ]
    return pd.concat(split)


def other_kinds(bank: Bank, table: pd.DataFrame) -> pd.DataFrame:
    """Each system's mean deviations in what the scores leave out."""
    hot = table[(table.kind == "vle") & ~table.scored]
    columns = {"hot P/%": deviations(hot, calculated(bank, hot)).groupby(SYSTEM)["P/%"].mean()}

    def add(name: str, points: pd.DataFrame, deviation) -> None:
        found = {
            pair: np.abs(deviation(bank[pair], own["T"].values, own.P.values, own.x1.values, own))
            for pair, own in points.groupby(SYSTEM)
        }
        # A point without an answer must show.
        columns[name] = pd.Series({pair: np.asarray(v).mean() for pair, v in found.items()})
        columns[name] = columns[name].fillna(np.inf)

    critical, heats = table[table.kind == "critical"], table[table.kind == "cpe"]
    compressed = table[table.rho.notna() & (table.P > 10e6) & (table["T"] < 400)]
    add("Tc/K", critical, lambda mix, T, P, x, own: mix.critical_point(x).T - T)
    add("Pc/%", critical, lambda mix, T, P, x, own: 100 * (mix.critical_point(x).P / P - 1))
    add("CpE/(J/(mol K))", heats, lambda mix, *at: mix.excess_heat_capacity(*at[:3]) - at[3].CpE)
    add("rho/%", compressed, lambda mix, *at: 100 * (mix.mass_density(*at[:3]) / at[3].rho - 1))
    return pd.DataFrame(columns)
