"""Writing one function of LLVM's assembly language."""

import math
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

from lfas.kernels import language

FLOAT, INT, BOOL, POINTER = "double", "i64", "i1", "ptr"
_CONVERSIONS = {
    (INT, FLOAT): "sitofp",
    (BOOL, FLOAT): "uitofp",
    (BOOL, INT): "zext",
    (FLOAT, INT): "fptosi",
    (INT, POINTER): "inttoptr",
}
_MATH: dict[Any, tuple[str, int]] = {
    abs: ("llvm.fabs.f64", 1),
    math.exp: ("llvm.exp.f64", 1),
    math.log: ("llvm.log.f64", 1),
    math.sqrt: ("llvm.sqrt.f64", 1),
    math.copysign: ("llvm.copysign.f64", 2),
    math.log1p: ("log1p", 1),
    math.hypot: ("hypot", 2),
}
DECLARATIONS = [f"declare double @{name}({', '.join([FLOAT] * n)})" for name, n in _MATH.values()]
_ARITHMETIC = {"Add": "add", "Sub": "sub", "Mult": "mul", "Div": "div"}
_COMPARISONS = {"Lt": "lt", "LtE": "le", "Gt": "gt", "GtE": "ge", "Eq": "eq", "NotEq": "ne"}


@dataclass(frozen=True)
class Scalar:
    """A number, truth value or pointer at run time."""

    type: str
    name: str = ""

    def __str__(self) -> str:
        return f"{self.type} {self.name}"


# A Scalar, a tuple of values, or an object known when compiling, such as a function.
Value = Any


def retuple(like: tuple, items: list[Any]) -> tuple:
    return type(like)(*items) if hasattr(like, "_fields") else tuple(items)


def map_scalars(function: Callable[[Scalar], Any], value: Value) -> Value:
    if isinstance(value, tuple):
        return retuple(value, [map_scalars(function, item) for item in value])
    return function(value) if isinstance(value, Scalar) else value


def scalars(value: Value) -> Iterator[Scalar]:
    if isinstance(value, tuple):
        for item in value:
            yield from scalars(item)
    elif isinstance(value, Scalar):
        yield value


def constant(value: Any) -> Value:
    if isinstance(value, tuple):
        return retuple(value, [constant(item) for item in value])
    if isinstance(value, int):
        return Scalar(BOOL if isinstance(value, bool) else INT, str(int(value)))
    if isinstance(value, float):
        return Scalar(FLOAT, "0x" + struct.pack(">d", value).hex())
    return value


class Assembler:
    """Collects instructions. Variables live in stack slots, which LLVM turns into registers."""

    def __init__(self) -> None:
        self._numbers = count()
        self._slots: list[str] = []
        self._lines: list[str] = []
        self.reachable = True

    def text(self, header: str) -> str:
        ending = ["unreachable"] if self.reachable else []
        return "\n".join([header + " {", *self._slots, *self._lines, *ending, "}"])

    def register(self, type: str) -> Scalar:
        return Scalar(type, f"%v{next(self._numbers)}")

    def do(self, instruction: str) -> None:
        self._lines.append(instruction)

    def compute(self, type: str, instruction: str) -> Scalar:
        result = self.register(type)
        self.do(f"{result.name} = {instruction}")
        return result

    # Control flow

    def label(self) -> str:
        return f"block{next(self._numbers)}"

    def leave(self, instruction: str) -> None:
        if self.reachable:
            self.do(instruction)
        self.reachable = False

    def jump(self, label: str) -> None:
        self.leave(f"br label %{label}")

    def branch(self, condition: Scalar, yes: str, no: str) -> None:
        self.leave(f"br {self.convert(condition, BOOL)}, label %{yes}, label %{no}")

    def enter(self, label: str) -> None:
        self.jump(label)
        self.do(f"{label}:")
        self.reachable = True

    # Memory

    def slot(self, like: Scalar, size: int = 1) -> Scalar:
        """Reserve stack space. The Scalar returned has the type of what it holds."""
        slot = self.register(like.type)
        self._slots.append(f"{slot.name} = alloca {like.type}, i64 {size}")
        return slot

    def load(self, slot: Scalar) -> Scalar:
        return self.compute(slot.type, f"load {slot.type}, ptr {slot.name}")

    def store(self, slots: Value, value: Value) -> None:
        for slot, scalar in zip(scalars(slots), scalars(value), strict=True):
            self.do(f"store {self.widen(scalar, slot.type)}, ptr {slot.name}")

    def element(self, array: Scalar, index: Scalar) -> Scalar:
        return self.compute(FLOAT, f"getelementptr double, {array}, {self.widen(index, INT)}")

    # Operations

    def convert(self, value: Scalar, type: str) -> Scalar:
        if value.type == type:
            return value
        if type == BOOL:
            return self.compare("NotEq", value, constant(0))
        return self.compute(type, f"{_CONVERSIONS[value.type, type]} {value} to {type}")

    def widen(self, value: Scalar, type: str) -> Scalar:
        if value.type != type and (type == BOOL or value.type == FLOAT):
            raise TypeError(f"a {value.type} does not fit where an {type} belongs")
        return self.convert(value, type)

    def _alike(self, *operands: Scalar) -> list[Scalar]:
        type = FLOAT if any(operand.type == FLOAT for operand in operands) else INT
        return [self.convert(operand, type) for operand in operands]

    def arithmetic(self, operator: str, left: Scalar, right: Scalar) -> Scalar:
        a, b = self._alike(self.convert(left, FLOAT) if operator == "Div" else left, right)
        return self.compute(
            a.type, f"{'f' * (a.type == FLOAT)}{_ARITHMETIC[operator]} {a}, {b.name}"
        )

    def compare(self, operator: str, left: Scalar, right: Scalar) -> Scalar:
        (a, b), test = self._alike(left, right), _COMPARISONS[operator]
        if a.type == FLOAT:  # as in Python, only != holds for NaN
            return self.compute(BOOL, f"fcmp {'u' if test == 'ne' else 'o'}{test} {a}, {b.name}")
        return self.compute(BOOL, f"icmp {'s' * (test not in ('eq', 'ne'))}{test} {a}, {b.name}")

    def builtin(self, function: Any, arguments: list[Scalar]) -> Scalar | None:
        """Apply one of the functions that `language` lists."""
        if function in _MATH:
            operands = ", ".join(str(self.convert(a, FLOAT)) for a in arguments)
            return self.compute(FLOAT, f"call double @{_MATH[function][0]}({operands})")
        if function in (min, max):
            best, *others = self._alike(*arguments)
            for other in others:
                better = self.compare("Lt" if function is min else "Gt", other, best)
                best = self.compute(best.type, f"select {better}, {other}, {best}")
            return best
        if function in (float, int):
            return self.convert(arguments[0], FLOAT if function is float else INT)
        if function is math.isnan:
            return self.compare("NotEq", arguments[0], arguments[0])
        if function is language.zeros:
            size = int(arguments[0].name)
            array = Scalar(POINTER, self.slot(Scalar(FLOAT), size).name)
            self.do(f"call void @llvm.memset.p0.i64({array}, i8 0, i64 {8 * size}, i1 false)")
            return array
        if function is language.call_kernel:
            address, context = (self.convert(self.convert(a, INT), POINTER) for a in arguments[:2])
            inputs = self.element(arguments[3], arguments[4])
            self.do(f"call void {address.name}({arguments[2]}, ptr {inputs.name}, {context})")
            return None
        raise TypeError(f"{function!r} is not available in compiled code")


DECLARATIONS.append("declare void @llvm.memset.p0.i64(ptr, i8, i64, i1)")
