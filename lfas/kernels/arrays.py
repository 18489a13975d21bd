"""Work arrays in compiled code, and the checks on their indices."""

from typing import Any, NamedTuple

from lfas.kernels import language
from lfas.kernels.assembly import (
    BOOL,
    FLOAT,
    INT,
    POINTER,
    Assembler,
    Scalar,
    Value,
    constant,
    literal,
)
from lfas.kernels.language import Size

# Checked code sets this instead of reaching past an array; the entry point returns and clears it.
OUT_OF_RANGE = Scalar(BOOL, "@out_of_range")


class WorkArray(NamedTuple):
    start: Scalar
    size: Value  # a Size, but for a system's memory


def _fixed(size: Value) -> int:
    if (known := literal(size)) is None:
        raise TypeError("this size must be known when compiling")
    return known


def safe_index(code: Assembler, index: Value, span: int, size: Value, checked: bool) -> Value:
    """The index of the first of `span` entries, which must all lie among `size`."""
    at, limit = literal(index), literal(size)
    if at is not None and (at < 0 or (limit is not None and at + span > limit)):
        raise IndexError(f"index {at} is out of range; compiled code has no negative indices")
    if not checked or (at is not None and limit is not None):
        return index
    last = code.arithmetic("Sub", size, constant(span))
    outside = code.either(code.compare("Lt", index, constant(0)), code.compare("Gt", index, last))
    code.store(OUT_OF_RANGE, code.either(outside, code.load(OUT_OF_RANGE)))
    return code.choose(outside, constant(0), code.widen(index, INT))


def place(code: Assembler, array: WorkArray, index: Value, span: int, checked: bool) -> Scalar:
    return code.element(array.start, safe_index(code, index, span, array.size, checked), span)


def apply(code: Assembler, function: Any, arguments: list[Value], checked: bool) -> Value:
    """Apply one of the functions of `language`."""
    if function is language.length:
        return Size(arguments[0].size)
    if function is language.zeros:
        size = _fixed(arguments[0])
        start = Scalar(POINTER, code.slot(Scalar(FLOAT), size).name)
        code.do(f"call void @llvm.memset.p0.i64({start}, i8 0, i64 {8 * size}, i1 false)")
        return WorkArray(start, Size(size))
    if function is language.load:
        array, at, size = arguments
        return code.load(place(code, array, at, _fixed(size), checked))
    if function is language.store:
        array, at, vector = arguments
        code.store(place(code, array, at, vector.size, checked), vector)
        return None
    if function is language.call_kernel:
        address, variables, memory, at, outputs, wanted = arguments
        kernel = code.convert(code.convert(address, INT), POINTER)
        own = place(code, memory, at, 1, checked)
        operands = f"{variables.start}, ptr {own.name}, {outputs.start}, {code.widen(wanted, INT)}"
        code.do(f"call void {kernel.name}({operands})")
        return None
    return code.builtin(function, arguments)
