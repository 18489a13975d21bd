"""Constraints in lmfit's notation as symbolic expressions, which can be differentiated."""

import ast
import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import symengine as se

from lfas.errors import InputError
from lfas.models.contract import Expr


def larger(a: Expr, b: Expr) -> Expr:
    return se.Piecewise((a, se.Ge(a, b)), (b, True))


def smaller(a: Expr, b: Expr) -> Expr:
    return se.Piecewise((a, se.Le(a, b)), (b, True))


FUNCTIONS: dict[str, Callable[..., Expr]] = {
    **{name: getattr(se, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tanh")},
    "ln": se.log,
    "log10": lambda a: se.log(a, 10),
    "abs": lambda a: larger(a, -a),
    "max": lambda *values: reduce(larger, values),
    "min": lambda *values: reduce(smaller, values),
}
_OPERATORS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: lambda a: a,
    ast.Lt: se.Lt,
    ast.LtE: se.Le,
    ast.Gt: se.Gt,
    ast.GtE: se.Ge,
    ast.Eq: lambda a, b: se.And(se.Le(a, b), se.Ge(a, b)),  # to Eq, 1.0 is not 1
}


def parse(text: str, look_up: Callable[[str], Expr]) -> Expr:
    """Return the expression, with each name replaced by what `look_up` gives for it."""

    def build(node: ast.expr) -> Expr:
        match node:
            case ast.Constant(value=int() | float() as number):
                return se.RealDouble(float(number))
            case ast.Name(id=name):
                return look_up(name)
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](build(left), build(right))
            case ast.UnaryOp(op, operand) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](build(operand))
            case ast.IfExp(ast.Compare(left, [op], [right]), yes, no) if type(op) in _OPERATORS:
                test = _OPERATORS[type(op)](build(left), build(right))
                return se.Piecewise((build(yes), test), (build(no), True))
            case ast.Call(ast.Name(id=name), arguments, []) if name in FUNCTIONS:
                return FUNCTIONS[name](*map(build, arguments))
        raise SyntaxError

    try:
        return build(ast.parse(text.strip(), mode="eval").body)
    except (SyntaxError, TypeError, RuntimeError, OverflowError):
        raise InputError(
            f"Cannot read the expression {text!r:.80}. It may hold names, numbers, + - * / **, "
            f"`a if b < c else d`, and {', '.join(FUNCTIONS)}."
        ) from None


def written(expression: Expr) -> str:
    """The reverse: text that both `parse` and lmfit read."""

    def plain(part: Expr) -> Expr:
        if not isinstance(part, se.Piecewise):
            return part.func(*map(plain, part.args)) if part.args else part
        yes, test, no, _ = part.args
        sign = {se.And: "==", se.StrictLessThan: "<"}.get(type(test), "<=")
        sides = test.args[0].args if sign == "==" else test.args
        return se.Symbol(
            f"({plain(yes)} if {f' {sign} '.join(map(written, sides))} else {plain(no)})"
        )

    return str(plain(expression))
