"""Regression, and comparison of a model with measurements.

    result = fit(Mixture("ethanol", "heptane"), data, vary=["zeta12", "q12"])

Many systems go in as a list of Mixtures and Fluids (`mixtures_for(data)` makes one). Pure data of
a mixture's component need no Fluid of their own. A plain name then varies a binary parameter per
system, a pure one per substance and a bond constant once. Longer names select: `r1`, `r_alkane`,
`r_hexane`, `q12_ethanol_hexane`, `q12_slope`. The most particular name in `vary` counts.

    vary = {
        "E_H": None,                        # free, from its present value
        "S_H": Vary(prior=(-26.5, 3.0)),    # restrained: mean and width
        "xi12": "shared",                   # one value for all systems
        "T_star": None,                     # one for each substance: T_star_hexane, ...
        "r_alkane": "r0 + r_step * n",      # n is the substance's carbon number
        "zeta12": "a + b / n1 + c * log(n2) + d",   # n1 the alkanol's, n2 the alkane's
        "r0": 2.0, "r_step": 1.0, "a": 1.0, "b": 0.0, "c": 0.0,
        "d": Vary(0.0, per="system", prior=0.003),  # d_ethanol_hexane, ...; or per "alkanol"
        "d_methanol_hexane": Vary(0.001, prior=(0.0, 0.003)),  # one of them, set apart
    }
    result = fit(mixtures, data, vary, loss="soft_l1", vle="P", one_liquid=["density"],
                 sigma={"HE": 30.0}, weights=one_factor_for_each_point)
    result.values, result.mixtures, result.fluids, result.summary(), result.deviations

A mixture without data may be in the list; its tied parameters are then predicted. For a large fit,
`tolerance=1e-6` and, from a fair start, `detour=False` save time.

The way of a fit: `residuals` matches, calculates and weighs each point; `variables` reads `vary`;
`preparation` joins the two into the objective, which `optimize` hands to lmfit; `statistics` and
`verdict` judge the end; and `report` shows it.
"""

from lfas.fitting.comparison import compare, summarize
from lfas.fitting.regression import fit
from lfas.fitting.residuals.matching import mixtures_for
from lfas.fitting.result import FitResult
from lfas.fitting.several_models import Contender, ModelComparison, compare_models, fit_models
from lfas.fitting.variables.vary import Vary

__all__ = [
    "Contender",
    "FitResult",
    "ModelComparison",
    "Vary",
    "compare",
    "compare_models",
    "fit",
    "fit_models",
    "mixtures_for",
    "summarize",
]
