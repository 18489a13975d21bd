"""From the Python of a solver to LLVM's assembly language. `language` lists what is understood.

Numba does this job in general, but takes seconds to compile a solver and longer to import than a
first bubble point may take. A function is translated once for each mix of argument types.
"""

import ast
import builtins
import inspect
from functools import cache
from types import FunctionType, MethodType
from typing import Any

from lfas.kernels import language
from lfas.kernels.assembly import (
    BOOL,
    DECLARATIONS,
    Assembler,
    Scalar,
    Value,
    constant,
    map_scalars,
    scalars,
)


@cache
def _source(filename: str) -> str:
    with open(filename, encoding="utf-8") as file:
        return file.read()


def keep_sources(function: Any) -> None:
    """Read the files of a solver and of its helpers now, in case an upgrade replaces them."""
    package = __name__.partition(".")[0]
    for item in (function, *function.__globals__.values()):
        if isinstance(item, FunctionType) and item.__module__.startswith(package):
            _source(inspect.unwrap(item).__code__.co_filename)


@cache
def _definitions(filename: str) -> dict[int, ast.FunctionDef]:
    """A file's functions and methods, by their first line."""
    top = ast.parse(_source(filename)).body
    nodes = top + [item for node in top if isinstance(node, ast.ClassDef) for item in node.body]
    functions = [node for node in nodes if isinstance(node, ast.FunctionDef)]
    return {min([f.lineno, *(d.lineno for d in f.decorator_list)]): f for f in functions}


def _struct(value: Value) -> str:
    return "{" + ", ".join(scalar.type for scalar in scalars(value)) + "}"


class Module:
    """The functions that one entry point needs."""

    def __init__(self) -> None:
        self.parts = list(DECLARATIONS)
        self._known: dict[Any, tuple[str, Value]] = {}

    def call(self, code: Assembler, function: FunctionType, arguments: tuple) -> Value:
        """Write a call into `code`, translating the function first if it is new."""
        key = function, map_scalars(lambda scalar: scalar.type, arguments)
        if key not in self._known:
            body = _Function(self, function, arguments)
            self._known[key] = f"@{function.__name__}.{len(self._known)}", body.result
            self.parts.append(body.text(self._known[key][0]))
        name, result = self._known[key]
        operands = ", ".join(map(str, scalars(arguments)))
        packed = code.compute(_struct(result), f"call {_struct(result)} {name}({operands})")
        index = iter(range(len(list(scalars(result)))))
        return map_scalars(
            lambda scalar: code.compute(scalar.type, f"extractvalue {packed}, {next(index)}"),
            result,
        )


class _Function(ast.NodeVisitor):
    """Translates one function. Visiting an expression returns its Value."""

    def __init__(self, module: Module, function: FunctionType, arguments: tuple) -> None:
        self.module, self.function, self.code = module, function, Assembler()
        self.variables: dict[str, Value] = {}
        self.loops: list[tuple[str, str]] = []  # where `continue` and `break` lead
        self.result: Value = None
        self.parameters = map_scalars(lambda scalar: self.code.register(scalar.type), arguments)
        source = function.__code__
        definition = _definitions(source.co_filename)[source.co_firstlineno]
        for parameter, value in zip(definition.args.args, self.parameters, strict=True):
            self.assign(ast.Name(parameter.arg), value)
        self.run(definition.body)
        if self.result is None:
            self.code.leave("ret {} zeroinitializer")

    def text(self, name: str) -> str:
        parameters = ", ".join(map(str, scalars(self.parameters)))
        return self.code.text(f"define internal {_struct(self.result)} {name}({parameters})")

    def generic_visit(self, node: ast.AST) -> None:
        raise TypeError(f"{type(node).__name__} is not available in compiled code")

    # Statements

    def run(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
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
            element = self.code.element(self.visit(target.value), self.visit(target.slice))
            self.code.store(element, value)
        elif (name := ast.unparse(target)) != "_":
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
        yes, no, end = self.code.label(), self.code.label(), self.code.label()
        self.code.branch(self.visit(node.test), yes, no)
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
        counter = code.slot(start)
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
        if isinstance(owner, tuple):
            return owner[int(index.name)]
        return self.code.load(self.code.element(owner, index))

    def visit_BinOp(self, node: ast.BinOp) -> Value:
        left, right = self.visit(node.left), self.visit(node.right)
        return self.code.arithmetic(type(node.op).__name__, left, right)

    def visit_UnaryOp(self, node: ast.UnaryOp) -> Value:
        operand = self.visit(node.operand)
        if isinstance(node.op, ast.Not):
            return self.code.compare("Eq", operand, constant(0))
        sign = {"USub": -1, "UAdd": 1}[type(node.op).__name__]
        return self.code.arithmetic("Mult", constant(sign), operand)

    def visit_Compare(self, node: ast.Compare) -> Value:
        operands = [self.visit(operand) for operand in (node.left, *node.comparators)]
        holds = constant(True)
        for operator, left, right in zip(node.ops, operands, operands[1:], strict=False):
            link = self.compare(operator, left, right)
            holds = self.code.compute(BOOL, f"and {holds}, {link.name}")
        return holds

    def compare(self, operator: ast.cmpop, left: Value, right: Value) -> Scalar:
        if not isinstance(operator, ast.In):
            return self.code.compare(type(operator).__name__, left, right)
        found = constant(False)
        for item in right:
            found = self.code.compute(
                BOOL, f"or {found}, {self.code.compare('Eq', left, item).name}"
            )
        return found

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
        if not isinstance(function, FunctionType) or function.__module__ == language.__name__:
            return self.code.builtin(function, arguments)
        bound = inspect.signature(function).bind(*arguments, **keywords)
        bound.apply_defaults()
        return self.module.call(self.code, function, constant(bound.args))
