"""A model's molar Gibbs energy as an expression, and its derivatives."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property
from itertools import combinations
from types import SimpleNamespace

import symengine as se

from lfas.kernels import graph
from lfas.kernels.graph import ONE, ZERO, Direction, Node, apply, total, variable
from lfas.kernels.kernel import Kernel, Root
from lfas.kernels.machine_code import compiling
from lfas.models.contract import Expr, Model, Parameter, State

REFERENCE_TEMPERATURE = 298.15  # K; a binary parameter is value + slope (T − this)

# Levels of the inputs: within a solver, each changes more often than the one before.
PARAMETERS, TEMPERATURE, PRESSURE, COMPOSITION, DENSITY, INNER = range(6)
T, P = variable("T", TEMPERATURE), variable("P", PRESSURE)
U, W = variable("u", DENSITY), variable("inner", INNER)

# From u, η and the logarithms of η and 1 − η all come to full precision.
_ODDS = apply("exp", U)
_HOLES = ONE / (ONE + _ODDS)
_ETA, _LOG_HOLES = _ODDS * _HOLES, -apply("log1p", _ODDS)
_LOG_ETA = U + _LOG_HOLES
_DENSITY_CHANGES = {
    U: ONE,
    _ETA: _ETA * _HOLES,
    _HOLES: -(_ETA * _HOLES),
    -_LOG_HOLES: _ETA,
    _LOG_ETA: _HOLES,
}


class Potential:
    """g = G/nRT of one model for `count` components, without the ideal mixing term.

    Its variables are u = ln[η/(1 − η)], p = ln P, t = ln T, and the mole fractions x1, x2, … of
    all components but the last, which takes up their changes; x is short for x1. A pure fluid has
    an x too, on which nothing depends. With `mirrored`, the model sees two components in reverse.

    A pure parameter's name ends in its component's number. Among more than two components, a
    binary one's ends in those of its pair, as `q12[1,3]` does.
    """

    def __init__(self, model: Model, count: int, mirrored: bool) -> None:
        self.model, self.count = model, count
        self.parameters: dict[str, Parameter] = {}
        self._x = [se.Symbol(f"_x{number}") for number in range(1, max(count, 2))]
        amounts = [*self._x, 1 - sum(self._x)] if count > 1 else [se.Integer(1)]
        components = [
            SimpleNamespace(
                n=n,
                **{key: self._declare(self.pure_name(key, i), p) for key, p in model.pure.items()},
            )
            for i, n in enumerate(amounts)
        ]
        pairs = {
            pair: SimpleNamespace(
                **{key: self._declare_linear(key, pair, p) for key, p in model.binary.items()}
            )
            for pair in combinations(range(count), 2)
        }
        shared = SimpleNamespace(**{key: self._declare(key, p) for key, p in model.shared.items()})
        seen = components[::-1] if mirrored else components
        temperature, pressure, eta, inner = se.symbols("_T _P _eta _inner")
        self.state = State(temperature, pressure, eta, seen, pairs, shared, inner)
        self.fractions = [variable(str(x), COMPOSITION) for x in self._x]

    def pure_name(self, key: str, index: int) -> str:
        """The name of a pure parameter of the component at this index, counted from 0."""
        return f"{key}{index + 1}" if self.count > 1 else key

    def binary_name(self, key: str, i: int, j: int) -> str:
        """The name of a binary parameter or its slope, for the indices i < j."""
        return f"{key}[{i + 1},{j + 1}]" if self.count > 2 else key

    @property
    def of_a_pair(self) -> "Potential":
        return potential_of(self.model, 2, False)

    def edge(self, i: int, j: int) -> list[str]:
        """The names here of the parameters that components i < j have as a binary, in its order."""
        pure = [self.pure_name(key, index) for index in (i, j) for key in self.model.pure]
        keys = [key + ending for key in self.model.binary for ending in ("", "_slope")]
        return [*pure, *(self.binary_name(key, i, j) for key in keys), *self.model.shared]

    def _declare(self, name: str, parameter: Parameter) -> Expr:
        self.parameters[name] = parameter
        return se.Symbol(name)

    def _declare_linear(self, key: str, pair: tuple[int, int], parameter: Parameter) -> Expr:
        unit = "1/K" if parameter.unit == "1" else f"{parameter.unit}/K"
        slope = Parameter(f"change of {key} with temperature", unit, default=0.0)
        value = self._declare(self.binary_name(key, *pair), parameter)
        change = self._declare(self.binary_name(f"{key}_slope", *pair), slope)
        return value + change * (se.Symbol("_T") - REFERENCE_TEMPERATURE)

    # From the model's expressions to the graph

    @cached_property
    def _convert(self) -> Callable[[Expr], Node]:
        state, eta = self.state, self.state.eta
        known = {se.Symbol(name): variable(name) for name in self.parameters}
        known |= {state.T: T, state.P: P, state.inner: W, eta: _ETA, 1 - eta: _HOLES}
        known |= {se.log(eta): _LOG_ETA, se.log(1 - eta): _LOG_HOLES}
        return graph.from_symengine(known | dict(zip(self._x, self.fractions, strict=True)))

    def nodes(self, expressions: Iterable[Expr]) -> list[Node]:
        with compiling:
            return [self._convert(se.sympify(expression)) for expression in expressions]

    @cached_property
    def g(self) -> Node:
        return self.nodes([self.model.gibbs(self.state)])[0]

    @cached_property
    def _root(self) -> Root | None:
        return Root(W, *self.nodes(self.model.inner(self.state))) if self.model.inner else None

    @cached_property
    def _spelled(self) -> str:
        return graph.spelled([self.g, *(self._root or ())])

    def kernel(
        self,
        key: str,
        derive: Callable[[], list[Node]],
        kept: int = COMPOSITION,
        stops: Sequence[int] = (),
    ) -> Kernel:
        """Compile expressions in u, T, P and the fractions; the parameters are its constants."""
        constants = [variable(name) for name in self.parameters]
        variables = [U, T, P, *self.fractions]
        return Kernel(
            f"{self._spelled} {key}", variables, constants, derive, self._root, kept, stops
        )

    # Derivatives

    @cached_property
    def _directions(self) -> dict[str, Direction]:
        changes = {name: {variable(name): ONE} for name in self.parameters}
        changes |= {f"x{number}": {x: ONE} for number, x in enumerate(self.fractions, start=1)}
        changes |= {"u": _DENSITY_CHANGES, "p": {P: P}, "t": {T: T}, "inner": {W: ONE}}
        directions = {name: Direction(change) for name, change in changes.items()}
        return directions | {"x": directions["x1"]}

    def partial(self, f: Node, by: str) -> Node:
        """Differentiate by a variable or a parameter at fixed u. The inner variable follows."""
        along, inner = self._directions[by], self._directions["inner"]
        if f is self.g or self._root is None:  # g is stationary in the inner variable
            return along(f)
        law = self._root.equation
        return along(f) - inner(f) * (along(law) / inner(law))

    def partials(self, orders: Iterable[Sequence[str]]) -> list[Node]:
        """Derivatives of g at fixed u, named like "", "u" or "uux"."""
        found = []
        for order in orders:
            f = self.g
            for by in order:
                f = self.partial(f, by)
            found.append(f)
        return found

    def relaxed(self, orders: Iterable[Sequence[str]]) -> list[Node]:
        """Derivatives of g along its minimum over u, by the implicit-function theorem."""
        g_u, g_uu = self.partials(["u", "uu"])
        found = []
        for order in orders:
            (f,) = self.partials([order[:1]])  # g is stationary in u
            for by in order[1:]:
                f = self.partial(f, by) - self.partial(f, "u") * (self.partial(g_u, by) / g_uu)
            found.append(f)
        return found

    def towards_each(self, slopes: Sequence[Node]) -> list[Node]:
        """From the derivatives by x1, x2, …, those by each amount nᵢ in one mole."""
        mean = total(x * slope for x, slope in zip(self.fractions, slopes, strict=True))
        return [slope - mean for slope in (*slopes, ZERO)]

    def second_order(self) -> list[Node]:
        """All that Newton's method needs: at fixed T and P, then by p, then by t.

        `properties.gibbs.gibbs_at` reads them in this order.
        """
        names = [f"x{number + 1}" for number in range(len(self.fractions))]
        slopes = (
            self.partials([names]) if len(names) == 1 else graph.gradient(self.g, self.fractions)
        )

        def potentials(by: str) -> list[Node]:
            changes = self.towards_each([self.partial(slope, by) for slope in slopes])
            return [self.partial(self.g, by) + change for change in changes]

        indices = range(len(names))
        rows = [
            self.towards_each([self.partial(slopes[min(i, j)], names[max(i, j)]) for j in indices])
            for i in indices
        ]
        return [
            *self.partials(["", "u", "uu"]),
            *(self.g + slope for slope in self.towards_each(slopes)),
            *potentials("u"),
            *(entry for column in zip(*rows, strict=True) for entry in self.towards_each(column)),
            *(entry for by in "pt" for entry in (*self.partials([by, by + "u"]), *potentials(by))),
        ]


@cache
def potential_of(model: Model, count: int, mirrored: bool) -> Potential:
    return Potential(model, count, mirrored)
