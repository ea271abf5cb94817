"""Writes a Strawberry Fields program as Blackbird.

Its own writer will not do: that drops each .H, a graph's photon number and the value of hbar, and fails on a vector of means.
"""

import re
import sys
from collections.abc import Iterator
from typing import Any, Protocol

import numpy as np

from ._errors import BenchgenError
from ._gates import is_expression

# The arguments of these are not all in op.p, or their inverse is not that of the first.
DECOMPOSED = ("GraphEmbed", "BipartiteGraphEmbed")
DECOMPOSED_IF_INVERTED = ("MZgate", "sMZgate")


class Program(Protocol):
    """A program of Strawberry Fields or of Blackbird."""

    @property
    def name(self) -> Any: ...

    @property
    def target(self) -> Any: ...


def instance_of(value: object, module: str, name: str) -> bool:
    # Whoever holds a program has imported its package, so this one never needs to.
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_program(value: object) -> bool:
    return instance_of(value, "strawberryfields", "Program") or instance_of(value, "blackbird", "BlackbirdProgram")


def program_text(program: Any) -> tuple[str, dict[str, Any]]:
    """The program's text, and the values that its free parameters are bound to."""
    if instance_of(program, "blackbird", "BlackbirdProgram"):
        return program.serialize(), {}
    if not getattr(program, "is_unrolled", True):
        raise BenchgenError("a time-domain program has no modes of its own until it is unrolled", "call its unroll() first")
    writer = Writer(float(sys.modules["strawberryfields"].hbar))
    statements = [writer.statement(command) for command in expanded(program.circuit)]
    used = {register.ind for command in program.circuit for register in command.reg}
    if (last := max(program.reg_refs)) not in used:
        statements.append(f"Rgate(0) | {last}")  # a file has only the modes up to the highest that it names
    name = re.sub(r"\W+", "_", program.name or "program")
    heading = [f"name {name}", "version 1.0", *([f"target bench (hbar={writer.hbar!r})"] if writer.hbar != 2 else [])]
    return "\n".join([*heading, "", *writer.arrays, *statements, ""]), writer.bound


def expanded(commands: Any) -> Iterator[Any]:
    """The commands, with the user's own operations and those that a file cannot state written out."""
    for command in commands:
        op, kind = command.op, type(command.op)
        own = not kind.__module__.startswith("strawberryfields")
        if not (own or kind.__name__ in DECOMPOSED or (kind.__name__ in DECOMPOSED_IF_INVERTED and op.dagger)):
            yield command
            continue
        try:
            parts = op.decompose(command.reg)
        except NotImplementedError:
            raise BenchgenError(f"the operation {kind.__name__} is not made of standard ones", "give it a _decompose method") from None
        yield from expanded(parts)


class Writer:
    """Writes statements, and gathers the arrays and parameters that they use."""

    def __init__(self, hbar: float) -> None:
        self.hbar = hbar
        self.arrays: list[str] = []
        self.bound: dict[str, Any] = {}

    def statement(self, command: Any) -> str:
        op, name = command.op, type(command.op).__name__
        values = list(op.p)
        if getattr(op, "dagger", False):
            values[0] = -values[0]
        if name == "Gaussian":
            values[0] = values[0] * self.hbar / 2  # it is kept for an hbar of 2
        arguments = [self.value(value) for value in values]
        for key in ("select", "dark_counts", "mesh"):
            if (value := getattr(op, key, None)) is not None:
                arguments.append(f"{key}={self.value(value)}")
        return f"{name}({', '.join(arguments)}) | {[int(register.ind) for register in command.reg]}"

    def value(self, value: Any) -> str:
        if is_expression(value):
            return self.formula(value)
        if value is None or isinstance(value, bool):
            return str(value)
        if isinstance(value, str):
            return f'"{value}"'
        if isinstance(value, list | tuple):
            return f"[{', '.join(map(self.value, value))}]"
        array = np.asarray(value)
        if array.ndim == 0:
            return number(complex(array.item()))
        rows = array.reshape(len(array) if array.ndim > 1 else 1, -1)
        name, kind = f"A{len(self.arrays)}", "complex" if np.iscomplexobj(array) else "float"
        lines = [f"    {', '.join(map(self.value, row))}\n" for row in rows]
        self.arrays.append(f"{kind} array {name}[{rows.shape[0]}, {rows.shape[1]}] =\n{''.join(lines)}")
        return name

    def formula(self, formula: Any) -> str:
        """Bracketed throughout, since Blackbird binds a sign more tightly than a power."""
        if formula.is_number:
            return f"({number(complex(formula))})"
        if formula.is_Symbol:
            return self.symbol(formula)
        parts = [self.formula(part) for part in formula.args]
        for is_kind, operator in ((formula.is_Add, " + "), (formula.is_Mul, "*"), (formula.is_Pow, "**")):
            if is_kind:
                return f"({operator.join(parts)})"
        return f"{type(formula).__name__}({', '.join(parts)})"

    def symbol(self, symbol: Any) -> str:
        if hasattr(symbol, "regref"):
            return f"q{symbol.regref.ind}"
        for value in (getattr(symbol, "default", None), getattr(symbol, "val", None)):
            if value is not None:
                self.bound[symbol.name] = np.asarray(value).item()
        return f"{{{symbol.name}}}"


def number(value: complex) -> str:
    if value.imag:
        return f"{value.real!r}{value.imag:+}j"
    return repr(value.real).removesuffix(".0")
