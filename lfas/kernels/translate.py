"""From the Python of a solver to LLVM's assembly language. `language` lists what is understood.

Numba does this job in general, but takes seconds to compile a solver and longer to import than a
first bubble point may take. A function is translated once for each mix of argument types.
"""

import ast
import builtins
import inspect
import operator
from functools import cache, reduce
from types import FunctionType, MethodType
from typing import Any

from lfas.kernels import arrays, language
from lfas.kernels.arrays import WorkArray
from lfas.kernels.assembly import (
    Assembler,
    Scalar,
    Value,
    at_run_time,
    constant,
    literal,
    map_scalars,
    scalars,
)
from lfas.kernels.language import Size

_SIZE_RULES = {"Add": operator.add, "Sub": operator.sub, "Mult": operator.mul}
_SIZE_TESTS = {"LtE": operator.le, "GtE": operator.ge}
_SIZE_TESTS |= {"Eq": operator.eq, "NotEq": operator.ne, "Gt": operator.gt, "Lt": operator.lt}
_SHORT, _LOOP = 30, 10  # operations: a function of fewer is inlined; what a loop counts as


@cache
def _definitions(filename: str) -> dict[int, ast.FunctionDef]:
    """A file's functions and methods, by their first line."""
    top = ast.parse(language.source(filename)).body
    nodes = top + [item for node in top if isinstance(node, ast.ClassDef) for item in node.body]
    functions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
    return {min([f.lineno, *(d.lineno for d in f.decorator_list)]): f for f in functions}


def _struct(value: Value) -> str:
    return "{" + ", ".join(scalar.type for scalar in scalars(value)) + "}"


class Module:
    """The functions that one entry point needs. If `checked`, they check every index."""

    def __init__(self, checked: bool) -> None:
        self.checked = checked
        self.parts = [f"{arrays.OUT_OF_RANGE.name} = internal global i1 false, align 8"]
        self._known: dict[Any, tuple[str, Value, int]] = {}

    def call(self, code: Assembler, function: FunctionType, arguments: tuple) -> tuple[Value, int]:
        """Write a call, and the function if it is new. Return the result and the weight inlined."""
        key = function, map_scalars(lambda scalar: scalar.type, arguments)
        if key not in self._known:
            body = _Function(self, function, arguments)
            name = f"@{function.__name__}.{len(self._known)}"
            text, inlined = body.text(name)
            self._known[key] = name, body.result, inlined
            self.parts.append(text)
        name, result, inlined = self._known[key]
        operands = ", ".join(map(str, scalars(arguments)))
        packed = code.compute(_struct(result), f"call fastcc {_struct(result)} {name}({operands})")
        index = iter(range(len(list(scalars(result)))))

        def unpack(like: Scalar) -> Scalar:
            return code.compute(like.type, f"extractvalue {packed}, {next(index)}")

        return map_scalars(unpack, result), inlined


class _Function(ast.NodeVisitor):
    """Translates one function. Visiting an expression returns its Value."""

    def __init__(self, module: Module, function: FunctionType, arguments: tuple) -> None:
        self.module, self.function, self.code = module, function, Assembler()
        self.variables: dict[str, Value] = {}
        self.loops: list[tuple[str, str]] = []  # where `continue` and `break` lead
        self.result: Value = None
        self.weight = 0  # its arithmetic, with that of the functions inlined in it
        self.parameters = map_scalars(lambda scalar: self.code.register(scalar.type), arguments)
        source = function.__code__
        definition = _definitions(source.co_filename)[source.co_firstlineno]
        for parameter, value in zip(definition.args.args, self.parameters, strict=True):
            self.assign(ast.Name(parameter.arg), value)
        self.run(definition.body)
        if self.result is None:
            self.code.leave("ret {} zeroinitializer")

    def text(self, name: str) -> tuple[str, int]:
        parameters = ", ".join(map(str, scalars(self.parameters)))
        header = f"define internal fastcc {_struct(self.result)} {name}({parameters})"
        if self.weight < _SHORT:
            return self.code.text(f"{header} alwaysinline"), self.weight
        return self.code.text(header), 3

    def generic_visit(self, node: ast.AST) -> None:
        raise TypeError(f"{type(node).__name__} is not available in compiled code")

    # Statements

    def run(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            if not self.code.reachable:  # what follows may be written for another size
                break
            try:
                self.visit(statement)
            except Exception as error:
                error.add_note(f"compiling {self.function.__qualname__}, line {statement.lineno}")
                raise

    def assign(self, target: ast.expr, value: Value) -> None:
        if isinstance(target, ast.Tuple):
            for item, part in zip(target.elts, value, strict=True):
                self.assign(item, part)
        elif isinstance(target, ast.Subscript):
            array, index = self.visit(target.value), self.visit(target.slice)
            if not isinstance(array, WorkArray):
                raise TypeError("only a work array can be changed in place")
            self.code.store(arrays.place(self.code, array, index, 1, self.module.checked), value)
        elif (name := ast.unparse(target)) != "_":
            value = at_run_time(value) if name.endswith("?") else value
            if name not in self.variables:
                self.variables[name] = map_scalars(self.code.slot, value)
            self.code.store(self.variables[name], value)

    def visit_Assign(self, node: ast.Assign) -> None:
        value = self.visit(node.value)
        for target in node.targets:
            self.assign(target, value)

    def visit_AugAssign(self, node: ast.AugAssign) -> None:
        self.assign(node.target, self.visit(ast.BinOp(node.target, node.op, node.value)))

    def visit_Expr(self, node: ast.Expr) -> None:
        self.visit(node.value)

    def visit_Return(self, node: ast.Return) -> None:
        value = self.visit(node.value) if node.value else None
        if any(scalar.type == "ptr" for scalar in scalars(value)):
            raise TypeError("a work array does not outlast its function, and cannot be returned")
        if self.result is None:
            self.result = value
        packed = Scalar(_struct(self.result), "zeroinitializer")
        for index, (like, scalar) in enumerate(
            zip(scalars(self.result), scalars(value), strict=True)
        ):
            item = self.code.widen(scalar, like.type)
            packed = self.code.compute(packed.type, f"insertvalue {packed}, {item}, {index}")
        self.code.leave(f"ret {packed}")

    def visit_If(self, node: ast.If) -> None:
        test = self.visit(node.test)
        if isinstance(test, bool):  # of sizes alone
            self.run(node.body if test else node.orelse)
            return
        yes, no, end = self.code.label(), self.code.label(), self.code.label()
        self.code.branch(test, yes, no)
        for label, statements in ((yes, node.body), (no, node.orelse)):
            self.code.enter(label)
            self.run(statements)
            self.code.jump(end)
        self.code.enter(end)

    def visit_For(self, node: ast.For) -> None:
        code = self.code
        if not (isinstance(node.iter, ast.Call) and self.visit(node.iter.func) is range):
            raise TypeError("compiled code loops over range(stop) or range(start, stop) only")
        limits = [self.visit(argument) for argument in node.iter.args]
        start, stop = limits if len(limits) > 1 else (constant(0), limits[0])
        counter = code.slot(constant(0))
        self.weight += _LOOP
        code.store(counter, start)
        test, body, end = code.label(), code.label(), code.label()
        code.enter(test)
        index = code.load(counter)
        code.branch(code.compare("Lt", index, stop), body, end)
        code.enter(body)
        code.store(counter, code.arithmetic("Add", index, constant(1)))
        self.assign(node.target, index)
        self.loops.append((test, end))
        self.run(node.body)
        self.loops.pop()
        code.jump(test)
        if node.orelse:
            raise TypeError("a loop in compiled code has no else")
        code.enter(end)

    def visit_Continue(self, node: ast.Continue) -> None:
        self.code.jump(self.loops[-1][0])

    def visit_Break(self, node: ast.Break) -> None:
        self.code.jump(self.loops[-1][1])

    # Expressions

    def visit_Constant(self, node: ast.Constant) -> Value:
        return constant(node.value)

    def visit_Name(self, node: ast.Name) -> Value:
        if node.id in self.variables:
            return map_scalars(self.code.load, self.variables[node.id])
        known = self.function.__globals__
        return constant(known[node.id] if node.id in known else getattr(builtins, node.id))

    def visit_Tuple(self, node: ast.Tuple) -> Value:
        return tuple(map(self.visit, node.elts))

    def visit_Attribute(self, node: ast.Attribute) -> Value:
        owner = self.visit(node.value)
        member = getattr(type(owner), node.attr, None)
        if isinstance(member, property):
            return self.call(member.fget, [owner], {})
        return constant(getattr(owner, node.attr))

    def visit_Subscript(self, node: ast.Subscript) -> Value:
        owner, index = self.visit(node.value), self.visit(node.slice)
        code, checked = self.code, self.module.checked
        if isinstance(owner, WorkArray):
            return code.load(arrays.place(code, owner, index, 1, checked))
        if not isinstance(owner, tuple):
            return code.entry(owner, arrays.safe_index(code, index, 1, Size(owner.size), checked))
        if (place := literal(index)) is None:
            raise TypeError("the index of a tuple must be known when compiling")
        return owner[place]

    def visit_BinOp(self, node: ast.BinOp) -> Value:
        left, right = self.visit(node.left), self.visit(node.right)
        return self.arithmetic(type(node.op).__name__, left, right)

    def arithmetic(self, name: str, left: Value, right: Value) -> Value:
        a, b = literal(left), literal(right)
        if a is None or b is None or name not in _SIZE_RULES:
            self.weight += 1
            return self.code.arithmetic(name, left, right)
        result = _SIZE_RULES[name](a, b)
        return Size(result) if Size in (type(left), type(right)) else constant(result)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> Value:
        operand = self.visit(node.operand)
        if isinstance(node.op, ast.Not):
            return self.code.compare("Eq", operand, constant(0))
        sign = {"USub": -1, "UAdd": 1}[type(node.op).__name__]
        return self.arithmetic("Mult", constant(sign), operand)

    def visit_Compare(self, node: ast.Compare) -> Value:
        operands = [self.visit(operand) for operand in (node.left, *node.comparators)]
        sizes, name = list(map(literal, operands)), type(node.ops[0]).__name__
        if isinstance(operands[0], Size) and len(sizes) == 2 and sizes[1] is not None:
            return _SIZE_TESTS[name](operands[0], sizes[1])
        return reduce(self.code.both, map(self.compare, node.ops, operands, operands[1:]))

    def compare(self, test: ast.cmpop, left: Value, right: Value) -> Scalar:
        self.weight += 1
        if not isinstance(test, ast.In):
            return self.code.compare(type(test).__name__, left, right)
        return reduce(self.code.either, [self.code.compare("Eq", left, item) for item in right])

    def visit_BoolOp(self, node: ast.BoolOp) -> Value:
        first, *others = node.values
        rest = ast.BoolOp(node.op, others) if len(others) > 1 else others[0]
        if isinstance(node.op, ast.And):
            return self.visit(ast.IfExp(first, rest, ast.Constant(False)))
        return self.visit(ast.IfExp(first, ast.Constant(True), rest))

    def visit_IfExp(self, node: ast.IfExp) -> Value:
        chosen = ast.Name(self.code.label() + "?")  # no variable can have this name
        yes, no = (ast.Assign([chosen], value, lineno=0) for value in (node.body, node.orelse))
        self.visit(ast.If(node.test, [yes], [no]))
        return self.visit(chosen)

    def visit_Call(self, node: ast.Call) -> Value:
        arguments = [self.visit(argument) for argument in node.args]
        keywords = {str(keyword.arg): self.visit(keyword.value) for keyword in node.keywords}
        return self.call(self.visit(node.func), arguments, keywords)

    def call(self, function: Any, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        if isinstance(function, type) and issubclass(function, tuple):
            return constant(function(*arguments, **keywords))
        if isinstance(function, MethodType):
            if function.__name__ == "_replace":
                return function(**keywords)
            function, arguments = function.__func__, [function.__self__, *arguments]
        function = inspect.unwrap(function)
        if function is language.zeros and self.loops:
            raise TypeError("zeros() in a loop would give the same array each time")
        if not isinstance(function, FunctionType) or function.__module__ == language.__name__:
            self.weight += 1
            return arrays.apply(self.code, function, arguments, self.module.checked)
        if not (hasattr(function, "is_compiled") or "." in function.__qualname__):
            raise TypeError(f"compiled code calls {function.__name__}, which lacks @compiled")
        bound = inspect.signature(function).bind(*arguments, **keywords)
        bound.apply_defaults()
        result, inlined = self.module.call(self.code, function, constant(bound.args))
        self.weight += inlined
        return result
