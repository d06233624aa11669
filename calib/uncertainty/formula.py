"""A user's formula, read against a short list of operations. Nothing in it is ever run as code.

Python's own parser is not used: it gives ^ the wrong precedence, and reserves names such as lambda.
"""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from qcore import InputError
from qcore.checks import Floats
from qcore.words import listed, quoted

LONGEST = 2000
DEEPEST = 40


@dataclass(frozen=True)
class Operation:
    """A function of one or two arguments, and its partial derivatives."""

    apply: np.ufunc
    slopes: Callable[..., tuple[Any, ...]]


FUNCTIONS = {
    "sqrt": Operation(np.sqrt, lambda a: (0.5 / np.sqrt(a),)),
    "exp": Operation(np.exp, lambda a: (np.exp(a),)),
    "ln": Operation(np.log, lambda a: (1 / a,)),
    "log10": Operation(np.log10, lambda a: (1 / (a * math.log(10)),)),
    "sin": Operation(np.sin, lambda a: (np.cos(a),)),
    "cos": Operation(np.cos, lambda a: (-np.sin(a),)),
    "tan": Operation(np.tan, lambda a: (1 / np.cos(a) ** 2,)),
    "asin": Operation(np.arcsin, lambda a: (1 / np.sqrt(1 - a**2),)),
    "acos": Operation(np.arccos, lambda a: (-1 / np.sqrt(1 - a**2),)),
    "atan": Operation(np.arctan, lambda a: (1 / (1 + a**2),)),
    "abs": Operation(np.abs, lambda a: (np.copysign(1.0, a),)),
}
OPERATORS = {
    "+": Operation(np.add, lambda a, b: (1.0, 1.0)),
    "-": Operation(np.subtract, lambda a, b: (1.0, -1.0)),
    "*": Operation(np.multiply, lambda a, b: (b, a)),
    "/": Operation(np.divide, lambda a, b: (1 / b, -a / b / b)),
    "^": Operation(np.power, lambda a, b: (b * a ** (b - 1), a**b * np.log(a))),
}
NEGATION = Operation(np.negative, lambda a: (-1.0,))
CONSTANTS = {"pi": math.pi, "π": math.pi}

_SPELLINGS = {"**": "^", "×": "*", "·": "*", "÷": "/", "−": "-", "–": "-", "²": "^2 ", "³": "^3 "}
_NAME = r"[^\W\d]\w*"
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"

Step = float | str | Operation


@dataclass(frozen=True)
class Formula:
    """`steps` are in postfix order: numbers, the names of inputs, and operations. `result` is the name before =."""

    steps: tuple[Step, ...]
    result: str | None = None

    @property
    def names(self) -> list[str]:
        return list(dict.fromkeys(step for step in self.steps if isinstance(step, str)))

    def value(self, inputs: Mapping[str, Any]) -> Any:
        """For numbers or arrays. Where the formula is undefined, the value is not finite."""
        stack: list[Any] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, Operation):
                    stack[-step.apply.nin :] = [step.apply(*stack[-step.apply.nin :])]
                else:
                    stack.append(np.asarray(_operand(step, inputs), dtype=float))
        return stack[0]

    def slopes(self, inputs: Mapping[str, float]) -> Floats:
        """The exact partial derivative by each input, by the chain rule."""
        stack: list[tuple[Any, Floats]] = []
        with np.errstate(all="ignore"):
            for step in self.steps:
                if isinstance(step, Operation):
                    values, inner = zip(*stack[-step.apply.nin :], strict=True)
                    # A constant's slope is 0 even where the outer one is undefined, as for the 2 in (-3)^2.
                    terms = np.where(np.array(inner) == 0, 0.0, np.array(step.slopes(*values))[:, None] * inner)
                    stack[-step.apply.nin :] = [(step.apply(*values), terms.sum(axis=0))]
                else:
                    stack.append((np.float64(_operand(step, inputs)), np.array([float(n == step) for n in inputs])))
        return stack[0][1]


def _operand(step: float | str, inputs: Mapping[str, Any]) -> Any:
    if isinstance(step, float):
        return step
    return inputs[step] if step in inputs else CONSTANTS[step]


def parse_formula(text: str) -> Formula:
    """Read 'R = V / I' or 'sqrt(a^2 + b^2)'. Angles are in radians, and letter case matters.

    >>> float(parse_formula("-2^2 + a").value({"a": 10}))
    6.0
    """
    if len(text) > LONGEST:
        raise InputError(f"`formula` takes at most {LONGEST:,} characters; got {len(text):,}.")
    for spelling, plain in _SPELLINGS.items():
        text = text.replace(spelling, plain)
    tokens, result = re.findall(rf"{_NUMBER}|{_NAME}|\S", text), None
    if tokens[1:2] == ["="] and re.fullmatch(_NAME, tokens[0]):
        result, tokens = tokens[0], tokens[2:]
    return Formula(_Parser(tokens[1:] if tokens[:1] == ["="] else tokens).read(), result)


class _Parser:
    def __init__(self, tokens: list[str]) -> None:
        self.rest = ["", *reversed(tokens)]
        self.steps: list[Step] = []

    def read(self) -> tuple[Step, ...]:
        self._sum(0)
        self._expect("")
        return tuple(self.steps)

    def _sum(self, depth: int) -> None:
        self._product(depth)
        while self.rest[-1] in ("+", "-"):
            operator = self.rest.pop()
            self._product(depth)
            self.steps.append(OPERATORS[operator])

    def _product(self, depth: int) -> None:
        self._signed(depth)
        while self.rest[-1] in ("*", "/"):
            operator = self.rest.pop()
            self._signed(depth)
            self.steps.append(OPERATORS[operator])

    def _signed(self, depth: int) -> None:
        if depth > DEEPEST:
            raise InputError(f"`formula` is nested more than {DEEPEST} deep.")
        if self.rest[-1] in ("+", "-"):
            negative = self.rest.pop() == "-"
            self._signed(depth + 1)
            self.steps += [NEGATION] * negative
            return
        self._term(depth)
        if self.rest[-1] == "^":
            self.rest.pop()
            self._signed(depth + 1)
            self.steps.append(OPERATORS["^"])

    def _term(self, depth: int) -> None:
        token = self.rest.pop()
        if token == "(":
            self._sum(depth + 1)
            self._expect(")")
        elif re.fullmatch(_NUMBER, token):
            if math.isinf(float(token)):
                raise InputError(f"In `formula`, {quoted(token)} is too large a number.")
            self.steps.append(float(token))
        elif not re.fullmatch(_NAME, token):
            raise _unexpected(token, "a number, a name or a bracket")
        elif self.rest[-1] != "(":
            self.steps.append(token)
        elif token.lower() in FUNCTIONS:
            self._term(depth)
            self.steps.append(FUNCTIONS[token.lower()])
        else:
            raise InputError(
                f"In `formula`, {quoted(token)} is not a function. Use {listed(FUNCTIONS, 'or')}; write * to multiply."
            )

    def _expect(self, wanted: str) -> None:
        if (token := self.rest.pop()) != wanted:
            raise _unexpected(token, "an operator (+ - * / ^)" + " or a closing bracket" * bool(wanted))


def _unexpected(token: str, wanted: str) -> InputError:
    found = f"has {quoted(token)}" if token else "ends"
    return InputError(f"`formula` {found} where {wanted} is needed.{' Write decimals with a point.' * (token == ',')}")
