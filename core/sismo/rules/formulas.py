"""A formula is written once, as a Python expression, and prints itself in symbols and in numbers."""

from __future__ import annotations

import ast
import inspect
import linecache
import textwrap
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache, cached_property, update_wrapper
from itertools import takewhile
from operator import attrgetter
from types import CodeType
from typing import TYPE_CHECKING, Annotated, Any, Generic, ParamSpec

from sismo.model import units
from sismo.model.units import Unit, UnitSystem
from sismo.rules.values import Confirmation, Value
from sismo.text import Text, docstring_text, number

P = ParamSpec("P")

# Annotations for a formula's arguments and result. These are in SI, and are shown in the file's units:
Force = Annotated[float, units.FORCE]
Length = Annotated[float, units.LENGTH]
Area = Annotated[float, units.AREA]
Moment = Annotated[float, units.MOMENT]
Stress = Annotated[float, units.STRESS]
# And these are shown as they are, for the formulas that hold in one unit only:
Seconds = Annotated[float, units.SECONDS]
InG = Annotated[float, units.G]
Metres = Annotated[float, Unit(length=1, label="m")]

_OPERATORS = {ast.Add: (" + ", 1), ast.Sub: (" - ", 1), ast.Mult: (" × ", 2), ast.Div: (" / ", 2), ast.Pow: ("^", 4)}
_COMPARISONS = {ast.Lt: "<", ast.LtE: "≤", ast.Gt: ">", ast.GtE: "≥", ast.Eq: "=", ast.NotEq: "≠"}
NAMES = {"sqrt": "√", "pi": "π", "log": "ln"}
_ATOM = 5


class Formula(Generic[P]):
    """Call it for a plain number, or call `step` for a `Value` that the report can print."""

    def __init__(self, function: Callable[P, float], symbol: str, clause: str, confirmed: Confirmation) -> None:
        self.function, self.symbol, self.clause, self.confirmed = function, symbol, clause, confirmed
        update_wrapper(self, function)

    if TYPE_CHECKING:

        def __call__(self, *args: P.args, **kwargs: P.kwargs) -> float: ...

    else:
        __call__ = property(attrgetter("function"))  # With no call in between: a spectrum makes thousands.

    def step(self, *args: P.args, **kwargs: P.kwargs) -> Value:
        inputs: Iterable[Any] = args
        if len(args) != len(self._units) - 1:
            bound = self._signature.bind(*args, **kwargs)
            bound.apply_defaults()
            inputs = bound.arguments.values()
        value = Value(
            self.function(*args, **kwargs),
            self.symbol,
            self._units["return"],
            about=self._about,
            clause=self.clause,
            confirmed=self.confirmed,
            inputs=inputs,
        )
        value.formula = self
        return value

    def taken(self, arguments: Sequence[float], system: UnitSystem) -> tuple[ast.expr, dict[str, str]]:
        """The branch that these arguments take, and each argument as a number of the given units."""
        values = dict(zip(self._signature.parameters, arguments, strict=True))
        numbers = {name: number(float(value) / system.size(self._units[name])) for name, value in values.items()}
        return _branch(self._expression, self.function.__globals__, values), numbers

    def show(self, arguments: Sequence[float], system: UnitSystem) -> tuple[str, str]:
        """That branch in symbols, and in numbers."""
        branch, numbers = self.taken(arguments, system)
        return _Printer({}).text(branch), _Printer(numbers).text(branch)

    def __str__(self) -> str:
        return f"{self.symbol} = {_Printer({}).text(self._expression)}"

    @cached_property
    def _signature(self) -> inspect.Signature:
        return inspect.signature(self.function)

    @cached_property
    def _about(self) -> Text:
        return docstring_text(self.function)

    @cached_property
    def _units(self) -> dict[str, Unit]:
        """Of each argument and of the result. `inspect.signature` would take longer than the formula's every use."""
        code, hints, names = self.function.__code__, self.function.__annotations__, self.function.__globals__
        arguments = (*code.co_varnames[: code.co_argcount + code.co_kwonlyargcount], "return")
        typed = (eval(_hint(hint), names) if isinstance(hint, str) else hint for hint in map(hints.get, arguments))
        return {
            name: getattr(hint, "__metadata__", [units.NUMBER])[0] for name, hint in zip(arguments, typed, strict=True)
        }

    @cached_property
    def _expression(self) -> ast.expr:
        arguments: list[ast.expr] = [ast.Name(name) for name in self._signature.parameters]
        return self.written or ast.Call(ast.Name(self.function.__name__), arguments, [])

    @cached_property
    def written(self) -> ast.expr | None:
        """None if its source is not at hand, or is more than a return: it then prints as a call."""
        with suppress(OSError, SyntaxError):
            definition = ast.parse(textwrap.dedent(_source(self.function))).body[0]
            match [line for line in getattr(definition, "body", []) if not isinstance(line, ast.Expr)]:
                case [ast.Return(value=ast.expr() as expression)]:
                    return expression
        return None


def formula(
    symbol: str, *, clause: str, confirmed: Confirmation = "text"
) -> Callable[[Callable[P, float]], Formula[P]]:
    """Marks a function that returns one expression of its arguments. Its docstring says what the result is."""
    return lambda function: Formula(function, symbol, clause, confirmed)


def _source(function: Callable[..., float]) -> str:
    """Its lines, up to the next that is indented no more. `inspect.getsource` would tokenise them, slowly."""
    code = function.__code__
    lines = linecache.getlines(code.co_filename, function.__globals__)[code.co_firstlineno - 1 :]
    if not lines:
        raise OSError(f"the source of the formula {function.__name__} is not at hand")
    last = max(end for _start, end, *_columns in code.co_positions() if end) - code.co_firstlineno
    body = lines[0][: len(lines[0]) - len(lines[0].lstrip())] + " "
    return "".join([*lines[: last + 1], *takewhile(lambda line: line.startswith(body), lines[last + 1 :])])


def _branch(node: ast.expr, names: dict[str, Any], values: Mapping[str, float]) -> ast.expr:
    def taken(part: ast.expr) -> ast.expr:
        match part:
            case ast.IfExp(test, body, otherwise):
                # The condition is the plugin's own source, evaluated as the function itself would.
                return taken(body if eval(_compiled(test), names, values) else otherwise)
            case ast.BinOp(left, operator, right):
                return ast.BinOp(taken(left), operator, taken(right))
            case ast.UnaryOp(sign, operand):
                return ast.UnaryOp(sign, taken(operand))
            case ast.Call(function, arguments, keywords):
                return ast.Call(function, list(map(taken, arguments)), keywords)
        return part

    return taken(node)


@cache
def _hint(text: str) -> CodeType:
    return compile(text, "<formula>", "eval")


@cache
def _compiled(test: ast.expr) -> CodeType:
    return compile(ast.Expression(test), "<formula>", "eval")


class _Printer:
    """Prints an expression with `numbers` in place of names."""

    def __init__(self, numbers: Mapping[str, str]) -> None:
        self.numbers = numbers

    def text(self, node: ast.expr, binding: int = 0) -> str:
        text, strength = self._print(node)
        return f"({text})" if strength < binding else text

    def _print(self, node: ast.expr) -> tuple[str, int]:
        match node:
            case ast.Name(id=name) | ast.Attribute(attr=name):
                text = self.numbers.get(name) or NAMES.get(name) or name.replace("_prime", "'")
                return text, 0 if text.startswith("-") else _ATOM
            case ast.BinOp(left, operator, right) if type(operator) in _OPERATORS:
                sign, strength = _OPERATORS[type(operator)]
                return self.text(left, strength + (sign == "^")) + sign + self.text(right, strength + 1), strength
            case ast.UnaryOp(ast.USub(), operand):
                return "-" + self.text(operand, 3), 1
            case ast.Call(function, arguments):
                return f"{self.text(function)}({', '.join(map(self.text, arguments))})", _ATOM
            case ast.Compare(left, operators, others):
                rest = (
                    f" {_COMPARISONS[type(op)]} {self.text(other)}" for op, other in zip(operators, others, strict=True)
                )
                return self.text(left) + "".join(rest), 0
            case ast.IfExp(test, body, otherwise):
                return f"{self.text(body)} [{self.text(test)}]; {self.text(otherwise)}", 0
        return ast.unparse(node), _ATOM if isinstance(node, ast.Constant) else 0
