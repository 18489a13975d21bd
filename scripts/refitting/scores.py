"""How far a model lies from the measurements."""

import chemicals
import numpy as np
import pandas as pd

import lfas
from lfas.data.schema import VARIABLES
from lfas.fluid import Fluid
from lfas.substances import homologue
from refitting.family import Family
from refitting.measurements import SYSTEM, as_data, one_liquid, solution_temperatures
from refitting.pure_fluids import saturation_table

# Each score's variable, its factor from SI, and what a point without an answer counts for.
SCORES = {
    "P/%": ("P", 100.0, 100.0),
    "y1": ("y1", 1.0, 1.0),
    "HE/(J/mol)": ("HE", 1.0, 1000.0),
    "VE/(cm3/mol)": ("VE", 1e6, 1.0),
    "ln gamma1_inf": ("gamma1_inf", 1.0, 3.0),
    "ln gamma2_inf": ("gamma2_inf", 1.0, 3.0),
}


def calculated(family: Family, points: pd.DataFrame) -> pd.DataFrame:
    """The model's value of each variable, as an instrument would see it."""
    mixtures = [family[pair] for pair in points.groupby(SYSTEM).groups]
    found = lfas.compare(mixtures, as_data(points), vle="P")
    return pd.DataFrame({name: found[f"{name}_calc"].values for name in VARIABLES}, points.index)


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
    return points[SYSTEM].assign(**columns)


def by_system(family: Family, points: pd.DataFrame) -> pd.DataFrame:
    """Each system's mean absolute deviations."""
    return deviations(points, calculated(family, points)).groupby(SYSTEM).mean()


def pure_deviations(fluid: Fluid) -> dict[str, float]:
    """Mean deviations in %, on a finer grid than the fit's."""
    member = homologue(fluid.name)
    assert member is not None
    table = saturation_table(member, points=50).query("judged")
    found = fluid.saturation(T=table["T"].to_numpy())
    ratios = {
        "P_sat/%": found.P / table.P,
        "V_sat/%": found.liquid_volume * table.rho / fluid.molar_mass,
    }
    return {name: 100 * np.abs(ratio.to_numpy() - 1).mean() for name, ratio in ratios.items()}


def solution_points(family: Family, table: pd.DataFrame) -> pd.DataFrame:
    """The measured and the calculated UCST of each system with LLE data."""
    warmest = table[table.kind == "lle"].groupby(SYSTEM)["T"].max()
    ours = [family[pair].upper_critical_solution_point(stable=False).T for pair in warmest.index]
    columns = {"warmest point": warmest, "measured": solution_temperatures(table)}
    return pd.DataFrame(columns, warmest.index).assign(calculated=ours)


def false_splits(family: Family, table: pd.DataFrame) -> pd.DataFrame:
    """The points that were measured as one liquid, and that the model splits."""
    split = [
        own[family[pair].liquid_splits(own["T"].to_numpy(), own.P.to_numpy(), own.x1.to_numpy())]
        for pair, own in table[one_liquid(table)].groupby(SYSTEM)
    ]
    return pd.concat(split)


def fluids_of(family: Family) -> list[Fluid]:
    """The alkanols, then the alkanes."""
    fluids = (mixture.fluids[side] for side in (0, 1) for mixture in family.values())
    return list({fluid.name: fluid for fluid in fluids}.values())


def beyond_the_scores(family: Family, table: pd.DataFrame) -> pd.DataFrame:
    """The spread over systems or fluids of the mean deviations that the scores leave out."""
    hot = table[(table.kind == "vle") & ~table.scored]
    compressed = table[(table.kind == "density") & (table.P > 10e6) & (table["T"] < 400)]
    off = 100 * (calculated(family, compressed).rho / compressed.rho - 1).abs()
    cold, critical = [], []
    for fluid in fluids_of(family):
        member = homologue(fluid.name)
        assert member is not None
        critical.append(fluid.critical_point().T - chemicals.Tc(member.cas))
        if len(points := saturation_table(member).query("not judged")):
            ratio = fluid.saturation(T=points["T"].to_numpy()).P / points.P
            cold.append(100 * (ratio - 1).abs().mean())
    rows = {
        "P/%, above 430 K or 1.5 MPa": by_system(family, hot)["P/%"],
        "rho/%, above 10 MPa": compressed.assign(off=off).groupby(SYSTEM).off.mean(),
        "P_sat/%, below 1 kPa": pd.Series(cold),
        "Tc too high by/K": pd.Series(critical),
    }
    spread = ["count", "min", "median", "max"]
    return pd.DataFrame({name: values.agg(spread) for name, values in rows.items()}).T
