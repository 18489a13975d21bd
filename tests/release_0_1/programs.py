"""Programs that users could write against release 0.1. Each returns named numbers."""

import pickle
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import lfas
from lfas import Fluid, Mixture
from lfas.cli import main

STORED = Path(__file__).parent / "stored"
X = np.array([0, 0.003, 0.3, 0.8, 1])


def own_alkanol(**more):
    constants = {"T_star": 540, "v_star": 15e-6, "r": 8.9, "molar_mass": 0.1162}
    return Fluid("my alkanol", associates=True, **constants, **more)


MIXTURES = {
    "published": lambda: Mixture("ethanol", "heptane", parameters="published"),
    "published, reversed": lambda: Mixture("hexane", "methanol", parameters="published"),
    "published, neutral": lambda: Mixture("octanol", "nonane", parameters="published"),
    "published, two alkanes": lambda: Mixture("hexane", "decane", parameters="published"),
    "published, further terms": lambda: Mixture(
        "butanol", "octane", parameters="published", E_first=4000, ring_closure=0.002, S_short=3
    ),
    "refit": lambda: Mixture("ethanol", "heptane", parameters="refit"),
    "refit, with a gap": lambda: Mixture("methanol", "octane", parameters="refit"),
    "refit, predicted": lambda: Mixture("undecane", "heptanol", parameters="refit"),
    "refit, two alkanes": lambda: Mixture("pentane", "dodecane", parameters="refit"),
    "a binary constant, no bank": lambda: Mixture("ethanol", "heptane", zeta12=1.019, q12=-0.145),
    "a slope, no bank": lambda: Mixture("octane", "propanol", q12_slope=1e-4),
    "a pure constant, no bank": lambda: Mixture("butanol", "hexane", T_star2=470),
    "a bond constant, no bank": lambda: Mixture("butanol", "hexane", E_H=-24000),
    "replaced": lambda: Mixture("ethanol", "octane", parameters="refit").replace(xi12=1.01),
    "swapped": lambda: Mixture("propanol", "heptane", parameters="published").swapped(),
    "own alkanol": lambda: Mixture(own_alkanol(), "hexane", zeta12=0.998),
    "own alkanol, neutral": lambda: Mixture("heptane", own_alkanol()),
    "own alkanol in refit": lambda: Mixture(own_alkanol(parameters="refit"), "hexane"),
    "own alkane": lambda: Mixture(
        "ethanol", Fluid("my alkane", T_star=490, v_star=13e-6, r=9.5, molar_mass=0.11)
    ),
    "a changed fluid, no bank": lambda: Mixture(Fluid("ethanol", r=3.3), "heptane"),
    "a fluid of a bank": lambda: Mixture(Fluid("ethanol", parameters="published"), "heptane"),
    "sanchez-lacombe": lambda: Mixture("hexane", "decane", model="sanchez-lacombe"),
    "pr": lambda: Mixture("hexane", "decane", model="pr", k12=0.02, l12=0.01),
    "srk": lambda: Mixture("benzene", "octane", model="srk", k12=0.01),
    "rk": lambda: Mixture("ethane", "eicosane", model="rk"),
}
FLUIDS = {
    "published": lambda: Fluid("butanol", parameters="published"),
    "refit": lambda: Fluid("decanol", parameters="refit"),
    "a constant, no bank": lambda: Fluid("hexane", T_star=470),
    "own": own_alkanol,
    "phc": lambda: Fluid("hexane", model="phc"),
    "costas-sanctuary": lambda: Fluid("benzene", model="costas-sanctuary"),
    "lennard-jones": lambda: Fluid("methane", model="lennard-jones"),
    "pr": lambda: Fluid("toluene", model="pr"),
}


def of_mixture(make):
    mix, liquid = make(), (298.15, 101325.0, X)
    numbers = {
        name: getattr(mix, name)(*liquid)
        for name in (
            *("excess_volume", "excess_enthalpy", "excess_gibbs_energy", "excess_entropy"),
            *("excess_heat_capacity", "activity_coefficients", "molar_volume", "mass_density"),
            *("expansivity", "compressibility", "ln_fugacity_coefficients", "liquid_splits"),
        )
    }
    for name, point in {
        "bubble_pressure": mix.bubble_pressure(333.15, X),
        "unsplit": mix.bubble_pressure(300, X, stable=False),
        "dew_pressure": mix.dew_pressure(400, X),
        "bubble_temperature": mix.bubble_temperature(101325, X),
        "dew_temperature": mix.dew_temperature(5e5, X),
        "azeotrope": mix.azeotrope(P=101325),
    }.items():
        numbers[name] = [point.T, point.P, point.x1, point.y1, point.liquid_volume]
    between = np.sqrt(mix.bubble_pressure(400, 0.3).P * mix.dew_pressure(400, 0.3).P)
    split = mix.flash([400, 280], [between, 1e5], [0.3, 0.6])
    critical, dilute = mix.critical_point(0.4), mix.infinite_dilution(310, 1e5)
    numbers |= {
        "flash": [split.x1, split.fraction, split.molar_volume],
        "critical_point": [critical.T, critical.P],
        "infinite_dilution": [dilute.activity_coefficient, dilute.volume, dilute.enthalpy],
        "lle": mix.lle(280, 1e5).x1,
        "second_virial_coefficient": mix.second_virial_coefficient(400, 0.5),
    }
    return numbers | {f"parameter {name}": value for name, value in mix.parameters.items()}


def of_fluid(make):
    fluid = make()
    critical = fluid.critical_point()
    boiling = fluid.saturation(T=critical.T * np.array([0.6, 0.9]))
    return {
        "critical_point": [critical.T, critical.P, critical.molar_volume],
        "saturation": [boiling.P, boiling.liquid_volume, boiling.enthalpy_of_vaporization],
        "mass_density": fluid.mass_density(0.6 * critical.T, 1e7),
        "spinodals": fluid.spinodals(0.9 * critical.T).P,
    }


def of_dataset(name):
    data = lfas.read_data(STORED / name)
    return {str(name): values.values for name, values in data.data_vars.items()}


def association():
    chains = MIXTURES["published"]().association(298.15, 101325, X[1:])
    names = ("bonds_per_molecule", "monomer_fraction", "mean_chain_length", "ring_fraction")
    return {name: getattr(chains, name) for name in names} | {
        "chain_distribution": chains.chain_distribution(longest=5)
    }


def special_points():
    mix = Mixture("methanol", "hexane", parameters="published")
    waxy = Mixture("ethane", "eicosane", model="srk", k12=0.0259, l12=0.0290)
    three, heavy = mix.vlle(290), Mixture("decanol", "pentane", parameters="refit")
    return {
        "vlle": [three.P, *three.x1, three.y1],
        "solution point": mix.upper_critical_solution_point().T,
        "pxy": mix.pxy(290).vlle_P.item(),
        "retrograde": heavy.dew_pressure(heavy.critical_point(0.2).T + 10, 0.2, retrograde=True).P,
        "sle": [waxy.sle(P=5e6, x1=0.6).T, waxy.sle(T=300, P=5e6).x1, waxy.slve(x1=0.6).P],
        "triple_point": Fluid("eicosane", model="srk").triple_point().T,
    }


def fit(bank):
    mix = Mixture("ethanol", "heptane", parameters=bank)
    return lfas.fit(
        mix, lfas.read_data(STORED / "vle.csv", STORED / "heats.csv"), ["zeta12", "q12"]
    )


def of_fit(bank):
    result = fit(bank)
    return {
        **result.values,
        "deviations": result.deviations["HE_calc"].values,
        "compare": lfas.compare(result.mixture, lfas.read_data(STORED / "vle.csv"))[
            "P_calc"
        ].values,
    }


def of_command(line):
    with TemporaryDirectory() as folder:
        out = Path(folder) / "table.csv"
        assert main([*(w.format(stored=STORED) for w in line.split()), "--out", str(out)]) == 0
        table = pd.read_csv(out, comment="#").select_dtypes("number")
    return {name: table[name].to_numpy() for name in table}


COMMANDS = (
    "excess ethanol heptane --T 298.15 --x1 0.5 --parameters published",
    "excess ethanol heptane --T 298.15 --x1 0.5 --set zeta12=1.02,q12=-0.15",
    "excess heptane ethanol --T 298.15 --x1 0.2 --parameters {stored}/fitted.toml",
    "flash methanol hexane --T 280:340:4 --P 1atm --z1 0.55 --parameters refit",
    "lle methanol hexane --T 290 --parameters published",
    "critical hexane decane --x1 0.5 --model pr",
)
SAVED = {
    "fitted.toml": lambda: fit("refit").mixture,
    "published.toml": MIXTURES["published, reversed"],
    "further_terms.toml": MIXTURES["published, further terms"],
    "own.toml": MIXTURES["own alkanol"],
    "pr.toml": MIXTURES["pr"],
}
DATASETS = ("vle.csv", "heats.csv", "lab.xlsx", "pasted.txt", "all.csv", "all.tsv", "all.nc")

PROGRAMS = {
    **{f"mixture: {name}": partial(of_mixture, make) for name, make in MIXTURES.items()},
    **{f"fluid: {name}": partial(of_fluid, make) for name, make in FLUIDS.items()},
    **{
        f"file: {name}": partial(of_mixture, partial(Mixture.load, STORED / name)) for name in SAVED
    },
    "file: fluid.toml": partial(of_fluid, partial(Fluid.load, STORED / "fluid.toml")),
    "pickle": partial(of_mixture, lambda: pickle.loads((STORED / "mixture.pickle").read_bytes())),
    **{f"dataset: {name}": partial(of_dataset, name) for name in DATASETS},
    **{f"fit: {bank}": partial(of_fit, bank) for bank in ("published", "refit")},
    **{f"lfas {line}": partial(of_command, line) for line in COMMANDS},
    "association": association,
    "special points": special_points,
}
