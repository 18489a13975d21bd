"""A fit's parameters as lmfit's."""

import math
from typing import TYPE_CHECKING

import pandas as pd

from lfas.fitting.variables.expressions import written
from lfas.fitting.variables.free import Variables

if TYPE_CHECKING:
    import lmfit


def as_lmfit(
    variables: Variables, table: pd.DataFrame, correlations: pd.DataFrame
) -> "lmfit.Parameters":
    """Ties are written out in the free variables. Scopes and priors go in `user_data`."""
    import lmfit

    parameters, free = lmfit.Parameters(), correlations.to_dict()
    pairs = zip(variables.prior_mean.tolist(), variables.prior_width.tolist(), strict=True)
    names = list(variables.named)
    priors = {names[at]: pair for at, pair in zip(variables.restrained, pairs, strict=True)}
    for name in sorted(names, key=lambda name: name not in free):
        (expression, settings, _), row = variables.named[name], table.loc[name]
        parameters.add(name, float(row["value"]), name in free, settings.min, settings.max)
        parameter = parameters[name]
        parameter.init_value = float(row["start"])
        parameter.user_data = {"per": settings.per, "prior": priors.get(name)}
        if name in free:
            parameter.correl = {other: c for other, c in free[name].items() if other != name}
        elif expression.free_symbols:
            parameter.expr = written(expression)
        if expression.free_symbols and not math.isnan(row["stderr"]):
            parameter.stderr = float(row["stderr"])
    return parameters
