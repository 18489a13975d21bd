"""Writing one function of LLVM's assembly language."""

import math
import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Any

import numpy as np

from lfas.kernels import language
from lfas.kernels.language import Size

FLOAT, INT, BOOL, POINTER = "double", "i64", "i1", "ptr"
_CONVERSIONS = {
    (INT, FLOAT): "sitofp",
    (BOOL, FLOAT): "uitofp",
    (BOOL, INT): "zext",
    (FLOAT, INT): "fptosi",
    (INT, POINTER): "inttoptr",
}
_INTRINSICS: dict[Any, str] = {abs: "fabs", math.copysign: "copysign", math.sqrt: "sqrt"}
_INTRINSICS |= {math.exp: "exp", np.exp: "exp", math.log: "log", np.log: "log"}
_LIBRARY: dict[Any, str] = {math.log1p: "log1p", math.hypot: "hypot"}
_EXTREMES: dict[Any, str] = {min: "Lt", np.minimum: "Lt", max: "Gt", np.maximum: "Gt"}
_ARITHMETIC = {"Add": "add", "Sub": "sub", "Mult": "mul", "Div": "div"}
_COMPARISONS = {"Lt": "lt", "LtE": "le", "Gt": "gt", "GtE": "ge", "Eq": "eq", "NotEq": "ne"}


@dataclass(frozen=True)
class Scalar:
    """What one register holds at run time: a number, a vector, a truth value or a pointer."""

    type: str
    name: str = ""

    @property
    def size(self) -> int:
        return int(self.type[1:].split()[0]) if self.type[0] == "<" else 1

    @property
    def is_float(self) -> bool:
        return FLOAT in self.type

    def __str__(self) -> str:
        return f"{self.type} {self.name}"


def floats(size: int) -> str:
    """The type of a vector."""
    return FLOAT if size == 1 else f"<{size} x double>"


# A Scalar, a tuple of values, or an object known when compiling, such as a Size or a function.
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
    if isinstance(value, int) and not isinstance(value, Size):
        return Scalar(BOOL if isinstance(value, bool) else INT, str(int(value)))
    if isinstance(value, float):
        return Scalar(FLOAT, "0x" + struct.pack(">d", value).hex())
    return value


def literal(value: Value) -> int | None:
    """The whole number that a value is known to be."""
    if isinstance(value, Scalar) and value.type == INT and value.name.lstrip("-").isdigit():
        return int(value.name)
    return int(value) if isinstance(value, Size) else None


def at_run_time(value: Value) -> Value:
    return constant(int(value) if isinstance(value, Size) else value)


def declarations(text: str) -> str:
    """Declare the intrinsics and the functions of the C library that a text calls."""
    pattern = r"call (\w+|<.*?>) @(llvm\.[\w.]+|log1p|hypot)\((.*)\)"
    lines = {
        name: f"declare {result} @{name}({re.sub(r' [^ ,]+(,|$)', lambda m: m[1], operands)})"
        for result, name, operands in re.findall(pattern, text)
    }
    return "\n".join(lines.values())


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
        self._slots.append(f"{slot.name} = alloca [{size} x {like.type}], align 8")
        return slot

    def load(self, slot: Scalar) -> Scalar:
        return self.compute(slot.type, f"load {slot.type}, ptr {slot.name}, align 8")

    def store(self, slots: Value, value: Value) -> None:
        if isinstance(slots, tuple):
            for slot, item in zip(slots, value, strict=True):
                self.store(slot, item)
        elif isinstance(slots, Scalar):
            self.do(f"store {self.widen(value, slots.type)}, ptr {slots.name}, align 8")
        elif slots != value:
            raise TypeError("a size or a function cannot be changed in compiled code")

    def element(self, array: Scalar, index: Value, size: int = 1) -> Scalar:
        """The slot of a float, or of a vector of this size, at an index."""
        index = self.widen(index, INT)
        return self.compute(floats(size), f"getelementptr inbounds double, {array}, {index}")

    # Operations

    def convert(self, value: Value, type: str) -> Scalar:
        value = at_run_time(value)
        if value.type == type:
            return value
        if type == BOOL:
            return self.compare("NotEq", value, constant(0))
        if type[0] == "<" and value.size == 1:
            first = f"insertelement {type} poison, {self.convert(value, FLOAT)}, i64 0"
            mask = f"{type.replace(FLOAT, 'i32')} zeroinitializer"
            first = str(self.compute(type, first))
            return self.compute(type, f"shufflevector {first}, {type} poison, {mask}")
        if (value.type, type) not in _CONVERSIONS:
            raise TypeError(f"a {value.type} cannot become a {type}")
        return self.compute(type, f"{_CONVERSIONS[value.type, type]} {value} to {type}")

    def widen(self, value: Value, type: str) -> Scalar:
        value = at_run_time(value)
        if value.type != type and (type == BOOL or value.is_float):
            raise TypeError(f"a {value.type} does not fit where a {type} belongs")
        return self.convert(value, type)

    def _alike(self, *operands: Value) -> list[Scalar]:
        given = [at_run_time(operand) for operand in operands]
        type = floats(max(a.size for a in given)) if any(a.is_float for a in given) else INT
        return [self.convert(operand, type) for operand in given]

    def arithmetic(self, operator: str, left: Value, right: Value) -> Scalar:
        if operator not in _ARITHMETIC:
            raise TypeError(f"{operator} is not available in compiled code")
        a, b, *_ = self._alike(left, right, *[constant(1.0)] * (operator == "Div"))
        return self.compute(a.type, f"{'f' * a.is_float}{_ARITHMETIC[operator]} {a}, {b.name}")

    def compare(self, operator: str, left: Value, right: Value) -> Scalar:
        (a, b), test = self._alike(left, right), _COMPARISONS[operator]
        if a.is_float:  # as in Python, only != holds for NaN
            kind = "u" if test == "ne" else "o"
            return self.compute(a.type.replace(FLOAT, BOOL), f"fcmp {kind}{test} {a}, {b.name}")
        return self.compute(BOOL, f"icmp {'s' * (test not in ('eq', 'ne'))}{test} {a}, {b.name}")

    def both(self, one: Scalar, other: Scalar) -> Scalar:
        return self.compute(BOOL, f"and {one}, {other.name}")

    def either(self, one: Scalar, other: Scalar) -> Scalar:
        return self.compute(BOOL, f"or {one}, {other.name}")

    def choose(self, condition: Scalar, yes: Scalar, no: Scalar) -> Scalar:
        return self.compute(yes.type, f"select {condition}, {yes}, {no}")

    def clip(self, value: Scalar, low: float, high: float) -> Scalar:
        return self.builtin(min, [self.builtin(max, [value, constant(low)]), constant(high)])

    def entry(self, vector: Scalar, index: Value) -> Scalar:
        if vector.size == 1:
            return vector
        return self.compute(FLOAT, f"extractelement {vector}, {self.widen(index, INT)}")

    def entries(self, vector: Scalar) -> list[Scalar]:
        return [self.entry(vector, constant(index)) for index in range(vector.size)]

    def vector(self, entries: list[Scalar]) -> Scalar:
        if len(entries) == 1:
            return entries[0]
        vector = Scalar(floats(len(entries)), "poison")
        for index, entry in enumerate(entries):
            vector = self.compute(vector.type, f"insertelement {vector}, {entry}, i64 {index}")
        return vector

    def builtin(self, function: Any, arguments: list[Value]) -> Scalar:
        """Apply one of the functions of numbers that `language` lists."""
        first = at_run_time(arguments[0])
        if function is abs and first.type == INT:
            return self.builtin(max, [first, self.arithmetic("Sub", constant(0), first)])
        if function in _INTRINSICS or function in _LIBRARY:
            *operands, _ = self._alike(*arguments, constant(1.0))
            ending = "f64" if first.size == 1 else f"v{first.size}f64"
            name = _LIBRARY.get(function) or f"llvm.{_INTRINSICS[function]}.{ending}"
            type = operands[0].type
            return self.compute(type, f"call {type} @{name}({', '.join(map(str, operands))})")
        if function in _EXTREMES:
            best, *others = self._alike(*arguments)
            for other in others:
                best = self.choose(self.compare(_EXTREMES[function], other, best), other, best)
            return best
        if function in (language.total, language.largest):
            result, *others = self.entries(first)
            for other in others:
                if function is language.total:
                    result = self.arithmetic("Add", result, other)
                else:
                    missing = self.builtin(math.isnan, [other])
                    result = self.choose(missing, other, self.builtin(max, [result, other]))
            return result
        if function in (float, int):
            return self.convert(first, FLOAT if function is float else INT)
        if function is math.isnan:
            return self.compare("NotEq", first, first)
        raise TypeError(f"{function!r} is not available in compiled code")
