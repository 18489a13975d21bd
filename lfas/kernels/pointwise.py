"""Calling a compiled solver from Python, on one point or on arrays of points."""

import ctypes
import functools
import inspect
import math
import os
import pickle
import struct
from collections.abc import Callable
from itertools import accumulate
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from lfas.kernels import assembly
from lfas.kernels.arrays import OUT_OF_RANGE, WorkArray
from lfas.kernels.assembly import (
    BOOL,
    FLOAT,
    INT,
    POINTER,
    Assembler,
    Scalar,
    Value,
    constant,
)
from lfas.kernels.cache import cached, stamp
from lfas.kernels.language import Fractions, Ratios, Size, Vector, compiled
from lfas.kernels.machine_code import address_of, assemble, compiling, load
from lfas.kernels.system import System
from lfas.kernels.threads import in_blocks
from lfas.kernels.translate import Module

_SIGNATURE = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_char_p, ctypes.c_void_p)
# What the entry reads first: the system's memory and its size, the number of points, the address of
# their rows (or 0 if the one row follows here), and how far one output lies from the next.
_REQUEST = "5q"
# Each call works on its own copy of the memory. That is made in a function of its own: beside an
# array of variable size, LLVM misaligns the vectors that a call passes on the stack.
_ENTRY = """
define i64 @entry(ptr %request, ptr %outputs) {
  %address = load i64, ptr %request
  %memory = inttoptr i64 %address to ptr
  %second = getelementptr i64, ptr %request, i64 1
  %size = load i64, ptr %second
  %copy = alloca double, i64 %size
  %bytes = mul i64 %size, 8
  call void @llvm.memcpy.p0.p0.i64(ptr %copy, ptr %memory, i64 %bytes, i1 false)
  %failed = call i64 @rows(ptr %request, ptr %outputs, ptr %copy)
  ret i64 %failed
}"""
_PACKAGE = stamp(os.path.dirname(os.path.dirname(__file__)))  # as imported, whatever comes later
_SCALAR_TYPES = {float: FLOAT, int: INT, bool: BOOL}
_PYTHON_TYPES = {INT: int, BOOL: bool}
_PASSES = ("sroa", "simplify_cfg", "always_inliner", "sroa", "instruction_combine", "simplify_cfg")
_X1 = Scalar(FLOAT, "x1")  # stands for the two mole fractions of a binary


class _SystemView(NamedTuple):
    memory: WorkArray
    count: Size  # type: ignore[assignment]  # it hides tuple.count


def _layout(annotation: Any, count: int) -> Value:
    if annotation == Fractions and count == 2:
        return _X1
    if annotation in (Vector, Fractions, Ratios):
        return Scalar(assembly.floats(count - (annotation == Ratios)))
    if annotation in _SCALAR_TYPES:
        return Scalar(_SCALAR_TYPES[annotation])
    return annotation(*(_layout(part, count) for part in annotation.__annotations__.values()))


def _loop_over_points(function: Any, inputs: tuple, count: int, checked: bool) -> tuple[str, Value]:
    """Return the text of a module whose entry applies `function` to rows, and a result's layout."""
    module, code = Module(checked), Assembler()
    request = Scalar(POINTER, "%request")
    size, points, address, stride = (
        code.load(Scalar(INT, code.element(request, constant(at)).name)) for at in range(1, 5)
    )
    attached = Scalar(POINTER, code.element(request, constant(5)).name)
    is_attached = code.compare("Eq", address, constant(0))
    rows = code.choose(is_attached, attached, code.convert(address, POINTER))
    reading, done = code.slot(Scalar(INT)), code.slot(Scalar(INT))
    code.store((reading, done), constant((0, 0)))

    def advance(counter: Scalar, by: int = 1) -> Scalar:
        index = code.load(counter)
        code.store(counter, code.arithmetic("Add", index, constant(by)))
        return index

    def read(like: Scalar) -> Scalar:
        at = code.element(rows, advance(reading, like.size), like.size)
        value = code.convert(code.load(at), like.type)
        if like is _X1:
            return code.vector([value, code.arithmetic("Sub", constant(1.0), value)])
        return value

    code.enter("test")
    place = advance(done)
    code.branch(code.compare("Lt", place, points), "row", "end")
    code.enter("row")
    system = _SystemView(WorkArray(Scalar(POINTER, "%copy"), size), Size(count))
    result, _ = module.call(code, function, (system, *assembly.map_scalars(read, inputs)))
    for scalar in assembly.scalars(result):
        for entry in code.entries(scalar):
            code.store(code.element(Scalar(POINTER, "%outputs"), place), entry)
            place = code.arithmetic("Add", place, stride)
    code.jump("test")
    code.enter("end")
    failed = code.convert(code.load(OUT_OF_RANGE), INT)
    code.store(OUT_OF_RANGE, constant(False))
    code.leave(f"ret {failed}")
    header = "define internal i64 @rows(ptr %request, ptr %outputs, ptr %copy) noinline"
    text = "\n".join([*module.parts, code.text(header), _ENTRY])
    return f"{assembly.declarations(text)}\n{text}", result


def _width(layout: Value) -> int:
    return sum(scalar.size for scalar in assembly.scalars(layout))


def _builder(layout: Value, start: int = 0) -> Callable[[list[Any]], Any]:
    """Return a function that takes a result of this layout from a flat list, from `start` on."""
    kind, stop = type(layout), start + _width(layout)
    if isinstance(layout, Scalar):
        return itemgetter(start) if layout.size == 1 else lambda flat: np.array(flat[start:stop])
    if all(isinstance(item, Scalar) and item.size == 1 for item in layout):
        return lambda flat: tuple.__new__(kind, flat[start:stop])
    parts = list(map(_builder, layout, accumulate(map(_width, layout), initial=start)))
    return lambda flat: tuple.__new__(kind, [part(flat) for part in parts])


def _flattened(layout: Value, value: Any) -> list[Any]:
    """An argument's numbers or arrays. A lone NaN will do for a vector."""
    if isinstance(layout, tuple):
        pairs = zip(layout, value, strict=True)
        return [entry for like, part in pairs for entry in _flattened(like, part)]
    return list(value) if layout.size > 1 and np.ndim(value) else [value] * layout.size


def _along_points(array: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return (array if array.shape == shape else np.broadcast_to(array, shape)).reshape(-1)


class Entry:
    """A solver's machine code, with the means to pack its arguments and unpack its results."""

    def __init__(self, function: Any, count: int, checked: bool) -> None:
        parameters = list(inspect.signature(function).parameters.values())[1:]
        self._inputs = tuple(_layout(parameter.annotation, count) for parameter in parameters)

        def build() -> bytes:
            text, result = _loop_over_points(function, self._inputs, count, checked)
            return pickle.dumps((cached(text, lambda: assemble(text, _PASSES)), result))

        # Translating takes a while too, so it is spared until a source file changes.
        sources = _PACKAGE, stamp(function.__code__.co_filename)
        key = repr([function.__module__, function.__qualname__, count, checked, sources])
        object_code, result = pickle.loads(cached(key, build))
        self._engine = load(object_code)
        self._run = _SIGNATURE(self._engine.get_function_address("entry"))
        self._name, self._width = function.__name__, _width(self._inputs)
        self._has_vectors = any(scalar.size > 1 for scalar in assembly.scalars(self._inputs))
        self._has_tuples = any(isinstance(layout, tuple) for layout in self._inputs)
        kinds = [scalar.type for scalar in assembly.scalars(result) for _ in range(scalar.size)]
        self._not_floats = [
            (i, _PYTHON_TYPES[t]) for i, t in enumerate(kinds) if t in _PYTHON_TYPES
        ]
        self._pack = struct.Struct(f"{_REQUEST}{self._width}d").pack
        self._outputs, self._Result = len(kinds), ctypes.c_double * len(kinds)
        self._build = _builder(result)

    def __call__(self, system: System, arguments: Any) -> Any:
        if self._has_vectors:
            arguments = _flattened(self._inputs, arguments)
        elif self._has_tuples:
            nested, arguments = arguments, []
            for argument in nested:
                arguments += argument if isinstance(argument, tuple) else (argument,)
        if len(arguments) != self._width:
            raise TypeError(f"expected {self._width} numbers as arguments, not {len(arguments)}")
        if np.ndarray in map(type, arguments):
            return self._on_arrays(system, arguments)
        result = self._Result()
        if self._run(self._pack(system.address, system.size, 1, 0, 1, *arguments), result):
            raise IndexError(f"an index was out of range in {self._name}")
        numbers = result[:]
        for index, convert in self._not_floats:
            numbers[index] = convert(numbers[index])
        return self._build(numbers)

    def _on_arrays(self, system: System, flat: list[Any]) -> Any:
        shapes = {a.shape for a in flat if type(a) is np.ndarray}
        shape = shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
        size = math.prod(shape)
        inputs = [_along_points(a, shape) if type(a) is np.ndarray else a for a in flat]
        results = np.empty((self._outputs, *shape))
        first = address_of(results)

        def work(start: int, stop: int) -> None:
            rows = np.empty((stop - start, self._width))
            for index, a in enumerate(inputs):
                rows[:, index] = a[start:stop] if type(a) is np.ndarray else a
            request = system.address, system.size, stop - start, address_of(rows), size
            if self._run(struct.pack(_REQUEST, *request), first + 8 * start):
                raise IndexError(f"an index was out of range in {self._name}")

        in_blocks(size, work)
        columns = list(results) if shape else [results[at, ...] for at in range(self._outputs)]
        for index, kind in self._not_floats:
            columns[index] = columns[index].astype(kind)
        return self._build(columns)


class Interpreted:
    """Stands for a System, and makes solvers run as plain Python, for a debugger.

    They then take one point, and all mole fractions as a NumPy array.
    """

    def __init__(self, system: System) -> None:
        self.count, self.memory = system.count, system.memory.copy()


def pointwise(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a solver on first use, and let any of its numbers be an array.

    The solver takes a System, then annotated numbers, vectors and named tuples of them, by
    position. Arrays broadcast and give arrays in the same places of the result; a vector's entries
    lie along their first axis. Other solvers call it as any compiled function.
    """
    entries: dict[int, Callable[..., Any]] = {}

    @functools.wraps(compiled(function))
    def solver(system: System, *arguments: Any) -> Any:
        if type(system) is Interpreted:
            return function(system, *arguments)
        if system.count not in entries:
            with compiling:
                if system.count not in entries:
                    checked = bool(os.environ.get("LFAS_CHECK_BOUNDS"))
                    entries[system.count] = Entry(function, system.count, checked).__call__
        return entries[system.count](system, arguments)

    return solver
