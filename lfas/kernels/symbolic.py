"""A model's molar Gibbs energy as an expression, and its derivatives."""

from collections.abc import Iterable
from functools import cache
from itertools import combinations
from types import SimpleNamespace

import symengine as se

from lfas.models.contract import Expr, Model, Parameter, State

REFERENCE_TEMPERATURE = 298.15  # K; a binary parameter is value + slope (T − this)

# The logarithms are inputs of their own, since from u they come to full precision.
STATE = se.symbols("_eta _log_eta _log_holes _x _T _P")
ETA, LOG_ETA, LOG_HOLES, X, T, P = STATE


class Potential:
    """g = G/nRT of one model for one or two components, without the ideal mixing term.

    Its variables are u = ln[η/(1 − η)], x (the first component's mole fraction), p = ln P and
    t = ln T. With `mirrored`, the model sees the two components in reverse order.
    """

    def __init__(self, model: Model, count: int, mirrored: bool) -> None:
        self.model = model
        self.parameters: dict[str, Parameter] = {}
        labels, amounts = ([""], [se.Integer(1)]) if count == 1 else (["1", "2"], [X, 1 - X])
        components = [
            SimpleNamespace(
                n=n, **{name: self._declare(name + label, p) for name, p in model.pure.items()}
            )
            for label, n in zip(labels, amounts, strict=True)
        ]
        pairs = {
            pair: SimpleNamespace(
                **{n: self._declare_linear(n, p) for n, p in model.binary.items()}
            )
            for pair in combinations(range(count), 2)
        }
        shared = SimpleNamespace(**{n: self._declare(n, p) for n, p in model.shared.items()})
        self.state = State(T, P, ETA, components[::-1] if mirrored else components, pairs, shared)
        self.symbols = [se.Symbol(name) for name in self.parameters]
        self.g = in_kernel_inputs(model.gibbs(self.state))

    def _declare(self, name: str, parameter: Parameter) -> Expr:
        self.parameters[name] = parameter
        return se.Symbol(name)

    def _declare_linear(self, name: str, parameter: Parameter) -> Expr:
        unit = "1/K" if parameter.unit == "1" else f"{parameter.unit}/K"
        slope = Parameter(f"change of {name} with temperature", unit, default=0.0)
        value = self._declare(name, parameter)
        return value + self._declare(f"{name}_slope", slope) * (T - REFERENCE_TEMPERATURE)


@cache
def potential_of(model: Model, count: int, mirrored: bool) -> Potential:
    return Potential(model, count, mirrored)


def in_kernel_inputs(expression: Expr) -> Expr:
    return se.sympify(expression).xreplace({se.log(ETA): LOG_ETA, se.log(1 - ETA): LOG_HOLES})


def spelled(expressions: list[Expr]) -> str:
    """Text that gives each shared part once. In full, an iteration's would grow exponentially."""
    return str(se.cse(expressions))


def partial(f: Expr, variable: str) -> Expr:
    """Differentiate by "u", "x", "p", "t" or a parameter's name, with all others fixed."""
    if variable == "u":
        return (1 - ETA) * (ETA * f.diff(ETA) + f.diff(LOG_ETA)) - ETA * f.diff(LOG_HOLES)
    if variable in ("p", "t"):
        symbol = P if variable == "p" else T
        return symbol * f.diff(symbol)
    return f.diff(X if variable == "x" else se.Symbol(variable))


def partials(g: Expr, orders: Iterable[str]) -> list[Expr]:
    """Return derivatives named like "", "u" or "uux", building each on the one before it."""

    @cache
    def derivative(order: str) -> Expr:
        return partial(derivative(order[:-1]), order[-1]) if order else g

    return [derivative(order) for order in orders]


def relaxed(g: Expr, orders: Iterable[tuple[str, ...]]) -> list[Expr]:
    """Return derivatives of g along its minimum over u, by the implicit-function theorem."""
    g_u = partial(g, "u")
    g_uu = partial(g_u, "u")

    @cache
    def derivative(order: tuple[str, ...]) -> Expr:
        if len(order) < 2:  # g is stationary in u
            return partial(g, order[0]) if order else g
        f, variable = derivative(order[:-1]), order[-1]
        return partial(f, variable) - partial(f, "u") * partial(g_u, variable) / g_uu

    return [derivative(order) for order in orders]


def hoist_constants(g: Expr) -> tuple[Expr, dict[Expr, Expr]]:
    """Give a symbol to each part of g that depends on parameters alone, to compute it once."""
    constants: dict[Expr, Expr] = {}

    def symbol_for(part: Expr) -> Expr:
        if not part.free_symbols:
            return part
        return constants.setdefault(part, se.Symbol(f"_c{len(constants)}"))

    @cache
    def varies(part: Expr) -> bool:
        return part in STATE or any(map(varies, part.args))

    @cache
    def rebuild(part: Expr) -> Expr:
        if not varies(part):
            return symbol_for(part)
        if not part.args:
            return part
        if part.is_Add or part.is_Mul:
            # Sorted, so that every process numbers the constants alike.
            terms = sorted(part.args, key=str)
            fixed = part.func(*(term for term in terms if not varies(term)))
            return part.func(symbol_for(fixed), *(rebuild(term) for term in terms if varies(term)))
        return part.func(*map(rebuild, part.args))

    return rebuild(g), {symbol: part for part, symbol in constants.items()}
