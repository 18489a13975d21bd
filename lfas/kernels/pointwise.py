"""Calling a compiled solver from Python, on one point or on arrays of points."""

import ctypes
import functools
import inspect
import math
import threading
from collections.abc import Callable
from itertools import accumulate
from operator import itemgetter
from typing import Any, NamedTuple

import llvmlite.binding as llvm
import numpy as np

from lfas.kernels import assembly
from lfas.kernels.assembly import BOOL, FLOAT, INT, POINTER, Assembler, Scalar, Value, constant
from lfas.kernels.cache import cached, processor
from lfas.kernels.kernel import BLOCK
from lfas.kernels.system import System
from lfas.kernels.translate import Module, keep_sources

_SIGNATURE = ctypes.CFUNCTYPE(
    None, ctypes.c_void_p, ctypes.c_int64, ctypes.c_int64, ctypes.c_void_p, ctypes.c_void_p
)
_SCALAR_TYPES = {float: FLOAT, int: INT, bool: BOOL}
_PYTHON_TYPES = {INT: int, BOOL: bool}
_ARRAY_TYPES = {FLOAT: np.float64, INT: np.int8, BOOL: np.bool_}  # integers are small codes
_compiling = threading.Lock()


class _SystemView(NamedTuple):
    memory: Scalar


def _layout(annotation: Any) -> Value:
    if annotation in _SCALAR_TYPES:
        return Scalar(_SCALAR_TYPES[annotation])
    return annotation(*map(_layout, annotation.__annotations__.values()))


def _loop_over_points(function: Any, inputs: tuple) -> tuple[str, Value]:
    """Return the text of a module whose entry applies `function` to rows, and a row's layout."""
    module, code = Module(), Assembler()
    code.do("%copy = alloca double, i64 %size")
    code.do("%bytes = mul i64 %size, 8")
    code.do("call void @llvm.memcpy.p0.p0.i64(ptr %copy, ptr %memory, i64 %bytes, i1 false)")
    reading, writing, done = (code.slot(Scalar(INT)) for _ in range(3))
    code.store((reading, writing, done), constant((0, 0, 0)))

    def advance(counter: Scalar) -> Scalar:
        index = code.load(counter)
        code.store(counter, code.arithmetic("Add", index, constant(1)))
        return index

    def read(like: Scalar) -> Scalar:
        element = code.element(Scalar(POINTER, "%inputs"), advance(reading))
        return code.convert(code.load(element), like.type)

    code.enter("test")
    code.branch(code.compare("Lt", advance(done), Scalar(INT, "%count")), "row", "end")
    code.enter("row")
    arguments = (_SystemView(Scalar(POINTER, "%copy")), *assembly.map_scalars(read, inputs))
    result = module.call(code, function, arguments)
    for scalar in assembly.scalars(result):
        code.store(code.element(Scalar(POINTER, "%outputs"), advance(writing)), scalar)
    code.jump("test")
    code.enter("end")
    code.leave("ret void")
    header = "define void @entry(ptr %memory, i64 %size, i64 %count, ptr %inputs, ptr %outputs)"
    memcpy = "declare void @llvm.memcpy.p0.p0.i64(ptr, ptr, i64, i1)"
    return "\n".join([memcpy, *module.parts, code.text(header)]), result


def _load(text: str) -> Any:
    """Return an execution engine that holds the module as machine code."""
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    cpu, features = processor()
    machine = llvm.Target.from_default_triple().create_target_machine(
        cpu, features, opt=1, jit=True
    )

    def build() -> bytes:
        module = llvm.parse_assembly(text)
        module.verify()
        passes = llvm.create_new_function_pass_manager()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
        builder = llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options())
        for function in module.functions:
            if not function.is_declaration:
                passes.run(function, builder)
        return machine.emit_object(module)

    machine_code = cached(text, build)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(machine_code))
    engine.finalize_object()
    return engine


def _builder(layout: Value, start: int = 0) -> Callable[[list[Any]], Any]:
    """Return a function that takes a result of this layout from a flat list, from `start` on."""
    if isinstance(layout, Scalar):
        return itemgetter(start)
    kind, stop = type(layout), start + len(layout)
    if all(isinstance(item, Scalar) for item in layout):
        return lambda flat: tuple.__new__(kind, flat[start:stop])
    starts = accumulate((len(list(assembly.scalars(item))) for item in layout), initial=start)
    parts = list(map(_builder, layout, starts))
    return lambda flat: tuple.__new__(kind, [part(flat) for part in parts])


class _Entry:
    """A solver's machine code, with the means to pack its arguments and unpack its results."""

    def __init__(self, function: Any) -> None:
        parameters = list(inspect.signature(function).parameters.values())[1:]
        inputs = tuple(_layout(parameter.annotation) for parameter in parameters)
        text, result = _loop_over_points(function, inputs)
        self._engine = _load(text)
        self._run = _SIGNATURE(self._engine.get_function_address("entry"))
        self._width = len(list(assembly.scalars(inputs)))
        self._types = [scalar.type for scalar in assembly.scalars(result)]
        self._Row = ctypes.c_double * self._width
        self._Result = ctypes.c_double * len(self._types)
        self._not_floats = [(i, _PYTHON_TYPES[t]) for i, t in enumerate(self._types) if t != FLOAT]
        self._build = _builder(result)

    def __call__(self, system: System, arguments: tuple) -> Any:
        flat: list[Any] = []
        for argument in arguments:
            flat += argument if isinstance(argument, tuple) else (argument,)
        if len(flat) != self._width:
            raise TypeError(f"expected {self._width} numbers as arguments, not {len(flat)}")
        if np.ndarray in map(type, flat):
            return self._on_arrays(system, flat)
        result = self._Result()
        self._run(system.address, system.memory.size, 1, self._Row(*flat), result)
        numbers = result[:]
        for index, convert in self._not_floats:
            numbers[index] = convert(numbers[index])
        return self._build(numbers)

    def _on_arrays(self, system: System, flat: list[Any]) -> Any:
        shape = np.broadcast_shapes(*{a.shape for a in flat if type(a) is np.ndarray})
        size = math.prod(shape)
        rows = np.empty((min(size, BLOCK), self._width))
        results = np.empty((len(rows), len(self._types)))
        varying = {}
        for index, argument in enumerate(flat):
            if type(argument) is np.ndarray:
                whole = argument if argument.shape == shape else np.broadcast_to(argument, shape)
                varying[index] = whole.reshape(-1)
            else:
                rows[:, index] = argument
        columns: list[np.ndarray] = [np.empty(size, _ARRAY_TYPES[kind]) for kind in self._types]
        for start in range(0, size, BLOCK):
            count = min(BLOCK, size - start)
            for index, argument in varying.items():
                rows[:count, index] = argument[start : start + count]
            self._run(
                system.address, system.memory.size, count, rows.ctypes.data, results.ctypes.data
            )
            for index, column in enumerate(columns):
                column[start : start + count] = results[:count, index]
        return self._build([column.reshape(shape) for column in columns])


def pointwise(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a solver on first use, and let any of its numbers be an array.

    The solver takes a System, then annotated numbers and named tuples of numbers, by position.
    Arrays broadcast and give arrays in the same places of the result. Other solvers call it as
    the plain function, which is its `__wrapped__`.
    """
    keep_sources(function)
    entries: list[_Entry] = []

    @functools.wraps(function)
    def solver(system: System, *arguments: Any) -> Any:
        if not entries:
            with _compiling:
                if not entries:
                    entries.append(_Entry(function))
        return entries[0](system, arguments)

    return solver
