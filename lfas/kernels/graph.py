"""Expressions as a graph in which every shared part stands once, and their derivatives.

SymEngine writes a derivative out as a tree, whose size grows with a high power of the number of
components. On a graph, a derivative costs a small multiple of the function.
"""

import math
import struct
import zlib
from collections.abc import Callable, Iterable, Mapping
from functools import cache, reduce
from itertools import count
from operator import add, mul
from typing import Any

from lfas.models.contract import Expr

_input_bits = count()


class Node:
    """One operation. Equal operations on equal operands are the same object."""

    __slots__ = ("inputs", "level", "operands", "operation", "rank", "value")
    operation: str
    operands: tuple["Node", ...]
    value: Any  # of a number, or an input's name
    level: int  # the highest of its inputs'; the lower it is, the less often the value changes
    inputs: int  # a bit for each input that it depends on
    rank: int  # orders the operands of + and *, alike in every process

    def __add__(self, other: "Node") -> "Node":
        if self is ZERO or other is ZERO:
            return other if self is ZERO else self
        if other.operation == "negate":
            return self - other.operands[0]
        if self.operation == "negate":
            return other - self.operands[0]
        return apply("+", self, other) if self.rank < other.rank else apply("+", other, self)

    def __sub__(self, other: "Node") -> "Node":
        if self is other:
            return ZERO
        if self is ZERO or other is ZERO or other.operation == "negate":
            return self + -other if self is not ZERO else -other
        return apply("-", self, other)

    def __neg__(self) -> "Node":
        if self is ZERO:
            return self
        return self.operands[0] if self.operation == "negate" else apply("negate", self)

    def __mul__(self, other: "Node") -> "Node":
        for one, rest in ((self, other), (other, self)):
            if one is ZERO or one is ONE:
                return ZERO if one is ZERO else rest
            if one.operation == "negate":
                return -(one.operands[0] * rest)
        return apply("*", self, other) if self.rank < other.rank else apply("*", other, self)

    def __truediv__(self, other: "Node") -> "Node":
        return self if other is ONE else self * apply("invert", other)


def _leaf(operation: str, value: Any, level: int, inputs: int, spelled: bytes) -> Node:
    node = Node()
    node.operation, node.operands, node.value = operation, (), value
    node.level, node.inputs, node.rank = level, inputs, zlib.crc32(spelled)
    return node


@cache
def number(value: float) -> Node:
    if value < 0:
        return -number(-value)
    return _leaf("number", value, 0, 0, struct.pack("<d", value))


@cache
def variable(name: str, level: int = 0) -> Node:
    return _leaf("input", name, level, 1 << next(_input_bits), name.encode())


@cache
def apply(operation: str, *operands: Node) -> Node:
    """One of + − * and power on two operands, or negate, invert, exp, log, log1p or sqrt on one."""
    first, last = operands[0], operands[-1]
    node = Node()
    node.operation, node.operands, node.value = operation, operands, None
    node.level, node.inputs = max(first.level, last.level), first.inputs | last.inputs
    node.rank = hash((zlib.crc32(operation.encode()), first.rank, last.rank))
    return node


ZERO, ONE, HALF = number(0.0), number(1.0), number(0.5)


def total(terms: Iterable[Node]) -> Node:
    return reduce(add, terms, ZERO)


def in_order(outputs: Iterable[Node], skip: Callable[[Node], bool] = lambda _: False) -> list[Node]:
    """The nodes that the outputs need, each after its operands."""
    done: dict[Node, None] = {}
    pending = list(outputs)[::-1]
    while pending:
        node = pending[-1]
        if node in done or skip(node):
            pending.pop()
        elif waiting := [part for part in node.operands if part not in done and not skip(part)]:
            pending += waiting
        else:
            done[pending.pop()] = None
    return list(done)


def spelled(outputs: list[Node]) -> str:
    """Text that tells these expressions from all others."""
    index = {node: place for place, node in enumerate(in_order(outputs))}
    lines = [(n.operation, n.value, n.level, *map(index.get, n.operands)) for n in index]
    return repr([lines, [index[node] for node in outputs]])


def _through(node: Node, place: int, change: Node) -> Node:
    """The chain rule: a change times the node's derivative by its operand in this place."""
    if change is ZERO:
        return ZERO
    operand = node.operands[place]
    match node.operation:
        case "+":
            return change
        case "-":
            return -change if place else change
        case "negate":
            return -change
        case "*":
            return change * node.operands[1 - place]
        case "invert":
            return -(node * (node * change))  # in this order nothing overflows in a thin gas
        case "exp":
            return node * change
        case "log":
            return change / operand
        case "log1p":
            return change / (ONE + operand)
        case "sqrt":
            return change * (HALF / node)
    base, exponent = node.operands
    if not place and exponent.operation == "number":  # finite at a base of 0, if the true one is
        return change * (exponent * _power(base, exponent.value - 1))
    return change * node * (apply("log", base) if place else exponent / base)


class Direction:
    """Differentiates along given changes of some nodes; all other inputs stay fixed."""

    def __init__(self, changes: Mapping[Node, Node]) -> None:
        self._known = dict(changes)
        self._inputs = reduce(int.__or__, (node.inputs for node in changes), 0)

    def __call__(self, function: Node) -> Node:
        known, inputs = self._known, self._inputs
        for node in in_order([function], lambda n: n in known or not n.inputs & inputs):
            known[node] = total(
                _through(node, place, known.get(operand, ZERO))
                for place, operand in enumerate(node.operands)
            )
        return known.get(function, ZERO)


def gradient(function: Node, variables: list[Node]) -> list[Node]:
    """The derivatives by many inputs, in one backward sweep."""
    inputs = reduce(int.__or__, (node.inputs for node in variables), 0)
    weights = {function: ONE}
    for node in reversed(in_order([function], lambda n: not n.inputs & inputs)):
        for place, operand in enumerate(node.operands):
            if operand.inputs & inputs:
                weights[operand] = weights.get(operand, ZERO) + _through(node, place, weights[node])
    return [weights.get(node, ZERO) for node in variables]


def _power(base: Node, exponent: float) -> Node:
    if exponent < 0:
        return _power(ONE / base, -exponent)
    if exponent % 1:
        return apply("sqrt", base) if exponent == 0.5 else apply("power", base, number(exponent))
    if exponent < 2:
        return base if exponent else ONE
    return _power(base, exponent // 2) * _power(base, exponent - exponent // 2)


def from_symengine(known: Mapping[Expr, Node]) -> Callable[[Expr], Node]:
    """Return a converter that has a node for each of these symbols and expressions."""
    done = dict(known)

    def convert(part: Expr) -> Node:
        if part not in done:
            done[part] = build(part)
        return done[part]

    def build(part: Expr) -> Node:
        if not part.args:
            if part.is_Symbol:
                raise TypeError(f"The model uses {part}, which is not in its State.")
            return number(float(part))
        if part.is_Add or part.is_Mul:
            # Slowly changing operands come first, so that their part is computed once.
            operands = sorted(map(convert, part.args), key=lambda node: (node.level, node.rank))
            return reduce(add if part.is_Add else mul, operands)
        name, operand = type(part).__name__, convert(part.args[0])
        if name == "log":
            return apply("log", operand)
        if name == "atanh":
            return HALF * (apply("log1p", operand) - apply("log1p", -operand))
        if name != "Pow":
            raise TypeError(f"A model cannot use {name}; it has + − * /, powers, exp and log.")
        exponent = part.args[1]
        if operand is number(math.e):
            return apply("exp", convert(exponent))
        if exponent.is_Number:
            return _power(operand, float(exponent))
        return apply("power", operand, convert(exponent))

    return convert
