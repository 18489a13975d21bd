"""A fit's parameters and result as lmfit's."""

import math
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from lfas.fitting.statistics.covariance import counted
from lfas.fitting.statistics.solution import Solution
from lfas.fitting.variables.expressions import written
from lfas.fitting.variables.free import FreeVariables

if TYPE_CHECKING:
    import lmfit


def as_lmfit(
    variables: FreeVariables, table: pd.DataFrame, correlations: pd.DataFrame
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


def as_minimizer_result(
    solution: Solution, parameters: "lmfit.Parameters", success: bool, message: str
) -> "lmfit.minimizer.MinimizerResult":
    """The search runs in scaled variables; this restates its end in the parameters' own.

    The squares of `residual` sum to the objective, without the penalties of unanswered points.
    """
    from lmfit.minimizer import MinimizerResult

    at, variables = solution.outcome.at, solution.problem.variables
    rows = np.append(counted(solution.problem, at), np.ones(len(variables.restrained), bool))
    residual = (np.sign(at.residuals) * np.sqrt(at.costs))[rows]
    size, chisqr = max(len(residual), 1), float(residual @ residual)
    fitted = len(at.x) + round(solution.problem.pure_volumes.freedom_used @ rows[: len(at.status)])
    likelihood = size * math.log(max(chisqr / size, 1e-250))  # −2 ln L, with lmfit's floor
    return MinimizerResult(
        params=parameters,
        method=solution.search.method,
        success=success,
        message=message,
        aborted=False,
        nfev=solution.outcome.evaluations,
        var_names=list(variables.names),
        init_vals=variables.start.tolist(),
        init_values=dict(zip(variables.names, variables.start.tolist(), strict=True)),
        residual=residual,
        ndata=len(residual),
        nvarys=len(at.x),
        nfree=len(residual) - fitted,
        chisqr=chisqr,
        redchi=chisqr / max(len(residual) - fitted, 1),
        aic=likelihood + 2 * fitted,
        bic=likelihood + math.log(size) * fitted,
        covar=solution.seen_covariance,
        errorbars=bool(np.isfinite(solution.seen_covariance).all()),
    )
