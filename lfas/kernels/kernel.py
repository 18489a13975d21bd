"""Expressions as machine code.

A kernel is the C function `point(variables, memory, outputs, wanted)`, which may stop once it has
the first `wanted` outputs. Its memory holds the constants, then a flag,
 then the values that it keeps between calls: what depends on the constants alone is
computed once, and what depends on variables of a low level only when one of those has changed.
That saves time and never changes a result.
"""

import ctypes
import struct
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lfas.kernels.assembly import FLOAT, INT, POINTER, Assembler, Scalar, constant, declarations
from lfas.kernels.cache import cached
from lfas.kernels.graph import HALF, ONE, Direction, Node, in_order
from lfas.kernels.machine_code import address_of, assemble, compiling, load
from lfas.kernels.threads import in_blocks

Floats = NDArray[np.float64]

_HEADER = struct.Struct("<qq")  # the numbers of outputs and of places in the memory
_LOOP = ctypes.CFUNCTYPE(None, ctypes.c_int64, *[ctypes.c_void_p] * 4)
_INSTRUCTIONS = {"+": "fadd", "-": "fsub", "*": "fmul"}
_FUNCTIONS = {"exp": "llvm.exp.f64", "log": "llvm.log.f64", "sqrt": "llvm.sqrt.f64"}
_FUNCTIONS |= {"log1p": "log1p", "power": "llvm.pow.f64"}
# Steps towards a root, relative to its size. Halley's method leaves an error of a step's cube.
_LAST_STEP, _LONGEST_FALL, _LONGEST_RISE, _MOST_STEPS = 5e-5, -0.8, 4.0, 100
_LARGE = 100_000  # operations; beyond, LLVM's careful code generator takes too long


class Root(NamedTuple):
    """A positive input that the kernel finds by itself, as the root of an equation."""

    unknown: Node  # of a level above all the variables'
    equation: Node
    start: Node


class _Writer:
    """Writes the function `point`."""

    def __init__(self, variables: Sequence[Node], constants: Sequence[Node]) -> None:
        self.code = Assembler()
        self.places = {node: ("%variables", at) for at, node in enumerate(variables)}
        self.places |= {node: ("%memory", at) for at, node in enumerate(constants)}
        self.size = len(constants)
        self.values: dict[Node, Scalar] = {}

    def address(self, array: str, at: int) -> Scalar:
        return self.code.element(Scalar(POINTER, array), constant(at))

    def reserve(self) -> tuple[str, int]:
        self.size += 1
        return "%memory", self.size - 1

    def value(self, node: Node) -> Scalar:
        if node.operation == "number":
            return constant(node.value)
        if node not in self.values:
            self.values[node] = self.code.load(self.address(*self.places[node]))
        return self.values[node]

    def compute(self, outputs: Sequence[Node]) -> list[Scalar]:
        for node in in_order(outputs, lambda n: n in self.values or n in self.places):
            if node.operands:
                self.values[node] = self.code.compute(FLOAT, self.instruction(node))
        return [self.value(node) for node in outputs]

    def instruction(self, node: Node) -> str:
        operands = [self.value(operand) for operand in node.operands]
        if node.operation in _INSTRUCTIONS:
            return f"{_INSTRUCTIONS[node.operation]} contract {operands[0]}, {operands[1].name}"
        if node.operation == "negate":
            return f"fneg contract {operands[0]}"
        if node.operation == "invert":
            return f"fdiv double 1.0, {operands[0].name}"
        return f"call double @{_FUNCTIONS[node.operation]}({', '.join(map(str, operands))})"

    def keep(self, nodes: list[Node], watched: list[Node], stale: Scalar) -> Scalar:
        """Renew these values if a watched input has changed. Return whether they were renewed."""
        code, last = self.code, [self.reserve() for _ in watched]
        for node, place in zip(watched, last, strict=True):
            changed = code.compare("NotEq", self.value(node), code.load(self.address(*place)))
            stale = code.either(stale, changed)
        renew, done = code.label(), code.label()
        code.branch(stale, renew, done)
        code.enter(renew)
        places = [self.reserve() for _ in nodes]
        for place, value in zip(last + places, self.compute(watched + nodes), strict=True):
            code.store(self.address(*place), value)
        code.enter(done)
        self.places |= zip(nodes, places, strict=True)
        self.values = {}
        return stale

    def solve(self, root: Root, steps: list[Node], fixed: list[Node]) -> None:
        """Halley's method, which is Newton's where the correction to that is not small."""
        code = self.code
        unknown, left = code.slot(Scalar(FLOAT)), code.slot(Scalar(INT))
        code.store((unknown, left), (self.compute([*fixed, root.start])[-1], constant(_MOST_STEPS)))
        again, done, before = code.label(), code.label(), dict(self.values)
        code.enter(again)
        here = self.values[root.unknown] = code.load(unknown)
        newton, divisor, scale = self.compute(steps)
        step = code.arithmetic("Div", newton, code.clip(divisor, 0.5, 2.0))
        step = code.clip(code.arithmetic("Mult", step, scale), _LONGEST_FALL, _LONGEST_RISE)
        code.store(unknown, code.arithmetic("Add", here, code.arithmetic("Mult", here, step)))
        code.store(left, code.arithmetic("Sub", code.load(left), constant(1)))
        far = code.compare("Gt", code.builtin(abs, [step]), constant(_LAST_STEP))
        code.branch(code.both(far, code.compare("Gt", code.load(left), constant(0))), again, done)
        code.enter(done)
        found = code.choose(far, constant(float("nan")), code.load(unknown))
        self.values = before | {root.unknown: found}


def _halley(root: Root) -> list[Node]:
    """Newton's step, what Halley's method divides it by, and what makes it relative."""
    by_unknown = Direction({root.unknown: ONE})
    slope = by_unknown(root.equation)
    newton = -(root.equation / slope)
    return [newton, ONE + newton * (HALF * by_unknown(slope) / slope), ONE / root.unknown]


def _below(level: int, outputs: list[Node]) -> list[Node]:
    """The operations of at most this level whose results are outputs or go into a higher one."""
    above = in_order(outputs, lambda node: node.level <= level)
    used = [*outputs, *(operand for node in above for operand in node.operands)]
    return [node for node in dict.fromkeys(used) if node.level <= level and node.operands]


def _module(
    variables: Sequence[Node],
    constants: Sequence[Node],
    outputs: list[Node],
    root: Root | None,
    kept_levels: int,
    stops: Sequence[int],
) -> tuple[str, int]:
    """Return the text of `point` and of a `loop` over points, and the size of the memory."""
    writer = _Writer(variables, constants)
    code, flag = writer.code, writer.reserve()
    if root and not any(node.inputs & root.unknown.inputs for node in outputs):
        root = None
    steps = _halley(root) if root else []
    needed = [*outputs, *steps, *([root.start] if root else [])]
    stale = code.compare("Eq", code.load(writer.address(*flag)), constant(0.0))
    code.store(writer.address(*flag), constant(1.0))
    for level in range(kept_levels + 1):
        nodes = [node for node in _below(level, needed) if node not in writer.places]
        stale = writer.keep(nodes, [node for node in variables if node.level == level], stale)
    if root:
        writer.solve(root, steps, _below(root.unknown.level - 1, steps))
    for at, node in enumerate(outputs):
        if at in stops:
            enough, more = code.label(), code.label()
            code.branch(code.compare("LtE", Scalar(INT, "%wanted"), constant(at)), enough, more)
            code.enter(enough)
            code.leave("ret void")
            code.enter(more)
        code.store(writer.address("%outputs", at), writer.compute([node])[0])
    code.leave("ret void")
    point = code.text(
        "define void @point(ptr noalias %variables, ptr noalias %memory, ptr noalias %outputs, "
        "i64 %wanted)"
    )
    loop = f"""
        define void @loop(i64 %count, ptr %variables, ptr %constants, ptr %memory, ptr %outputs) {{
        start:
          %shared = icmp eq ptr %constants, null
          br label %row
        row:
          %at = phi i64 [0, %start], [%next, %call]
          br i1 %shared, label %call, label %own
        own:
          %these = getelementptr [{len(constants)} x double], ptr %constants, i64 %at
          call void @llvm.memcpy.p0.p0.i64(ptr %memory, ptr %these, i64 {8 * flag[1]}, i1 false)
          %flag = getelementptr double, ptr %memory, i64 {flag[1]}
          store double 0.0, ptr %flag
          br label %call
        call:
          %in = getelementptr [{len(variables)} x double], ptr %variables, i64 %at
          %out = getelementptr [{len(outputs)} x double], ptr %outputs, i64 %at
          call void @point(ptr %in, ptr %memory, ptr %out, i64 {len(outputs)})
          %next = add i64 %at, 1
          %more = icmp slt i64 %next, %count
          br i1 %more, label %row, label %end
        end:
          ret void
        }}"""
    return "\n".join([declarations(point + loop), point, loop]), writer.size


class Kernel:
    """A list of expressions as machine code.

    `key` must tell the list that `derive` returns from every other: it is called only if the
    cache lacks the code. Values of the levels up to `kept_levels` are kept between calls.
    `stops` are the numbers of outputs after which a solver may have enough.
    """

    def __init__(
        self,
        key: str,
        variables: Sequence[Node],
        constants: Sequence[Node],
        derive: Callable[[], list[Node]],
        root: Root | None = None,
        kept_levels: int = 0,
        stops: Sequence[int] = (),
    ) -> None:
        def build() -> bytes:
            outputs = derive()
            text, size = _module(variables, constants, outputs, root, kept_levels, stops)
            effort = int(text.count("\n") < _LARGE)
            return _HEADER.pack(len(outputs), size) + assemble(text, effort=effort)

        names = [node.value for node in (*variables, *constants)]
        with compiling:
            stored = cached(f"{names} {len(variables)} {kept_levels} {stops} {key}", build)
            self._engine = load(stored[_HEADER.size :])
        self.width, self._size = _HEADER.unpack(stored[: _HEADER.size])
        self.address: int = self._engine.get_function_address("point")
        self._loop = _LOOP(self._engine.get_function_address("loop"))
        self._variables = len(variables)

    def memory(self, constants: Floats) -> Floats:
        """A memory for these constants, with all that follows from them alone."""
        memory = np.zeros(self._size)
        memory[: len(constants)] = constants
        row, outputs = np.full(self._variables, np.nan), np.empty(self.width)
        self._loop(1, address_of(row), None, address_of(memory), address_of(outputs))
        return memory

    def __call__(self, variables: Sequence[ArrayLike], constants: Floats) -> Floats:
        """Evaluate on broadcast `variables`; the outputs lie along the first axis.

        `constants` is one row for all points, or has such a row for each of them.
        """
        shape = np.broadcast(*variables).shape
        rows = np.empty((*shape, self._variables))
        for index, column in zip(range(self._variables), variables, strict=True):
            rows[..., index] = column
        outputs, each = np.empty((*shape, self.width)), None
        if constants.ndim > 1:
            whole = np.broadcast_to(constants, (*shape, constants.shape[-1]))
            each = np.array(whole, dtype=float, order="C").reshape(-1, constants.shape[-1])
        given, found = rows.reshape(-1, self._variables), outputs.reshape(-1, self.width)

        def work(start: int, stop: int) -> None:
            memory, own = np.zeros(self._size), None if each is None else address_of(each[start:])
            if each is None:
                memory[: len(constants)] = constants
            into = address_of(found[start:])
            self._loop(stop - start, address_of(given[start:]), own, address_of(memory), into)

        in_blocks(len(given), work)
        return outputs.transpose(-1, *range(len(shape)))
