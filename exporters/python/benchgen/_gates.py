"""Writes a SymPy expression as text that benchgen reads as the same operator."""

import cmath
import itertools
import re
import sys
from collections.abc import Sequence
from typing import Any, Protocol, TypeAlias

from ._errors import BenchgenError


class Expression(Protocol):
    """A SymPy expression."""

    @property
    def free_symbols(self) -> Any: ...


Gate: TypeAlias = str | Expression | Sequence[str | Expression]

OPERATOR_NAME = re.compile(r"(?:\\hat\{(?=.\}))?(x|p|adag|a|n)\}?(?:_?([0-9]+)|_\{([0-9]+)\}|\[([0-9]+)\])?", re.IGNORECASE)
SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
GUARD_DIGITS = 30


def is_expression(value: object) -> bool:
    # Whoever holds an expression has imported SymPy, so this package never needs to.
    return "sympy" in sys.modules and isinstance(value, sys.modules["sympy"].Basic)


def gate_text(gate: Gate) -> str:
    """Return the text that benchgen is given for a gate, such as ``x1^3/10``.

    The gate is its Hamiltonian H, and means exp(iH) with [x, p] = i. A list is a sequence, whose first step acts first.

    SymPy symbols are named x, p, a, adag or n, with a mode from 1 as in x2 or x_2. SymPy reorders ordinary symbols,
    so a product of different operators on one mode needs symbols made with ``commutative=False``, or BosonOp.
    """
    steps = gate if isinstance(gate, list | tuple) else [gate]
    writer = Writer()
    for step in steps:
        if not isinstance(step, str) and not is_expression(step):
            raise TypeError(f"a gate is text, a SymPy expression or a list of them, not {type(step).__name__}; give a matrix as matrix=")
    return "; ".join(step if isinstance(step, str) else writer.write(step) for step in steps)


class Writer:
    """Writes the steps of one gate."""

    def __init__(self) -> None:
        self.spellings: dict[tuple[str, int], str] = {}

    def write(self, term: Any) -> str:
        if getattr(term, "is_Poly", False):
            return self.write(term.as_expr())
        if operator := self.operator(term):
            return f"{operator[0]}{operator[1]}"
        if term.is_Add:
            return " + ".join(map(self.write, term.args)).replace("+ -", "- ")
        if term.is_Mul:
            return self.product(term)
        if term.is_number and term.is_commutative:
            return self.number(term)
        if term.is_Pow and term.exp.is_Number and term.exp.is_positive and term.exp.is_finite and float(term.exp).is_integer():
            return f"{self.factor(term.base)}^{int(term.exp)}"
        kind = type(term).__name__
        if kind in ("adjoint", "Dagger"):
            return f"Dagger({self.write(term.args[0])})"
        if kind in ("Commutator", "AntiCommutator"):
            left, right = map(self.factor, term.args)
            return f"({left}*{right} {'-' if kind == 'Commutator' else '+'} {right}*{left})"
        raise BenchgenError(f"{term} is not a polynomial in the operators", "give the Hamiltonian H of exp(iH), with whole powers")

    def factor(self, term: Any) -> str:
        text = self.write(term)
        return text if re.fullmatch(r"[\w.]+|sqrt\(\d+\)", text) else f"({text})"

    def product(self, term: Any) -> str:
        self.check_order(term)
        first, *rest = [self.write(f) if f.is_Pow and not f.is_number else self.factor(f) for f in term.args]
        if not term.args[0].is_Number:
            return "*".join([first, *rest])
        numerator, over, denominator = self.number(term.args[0]).partition("/")
        return {"1": "", "-1": "-"}.get(numerator, f"{numerator}*") + "*".join(rest) + over + denominator

    def check_order(self, product: Any) -> None:
        """Refuse a product whose factors SymPy has sorted, unless their order cannot matter."""
        factors = [(factor.is_commutative, self.operators(factor)) for factor in product.args]
        for (left_moves, left), (right_moves, right) in itertools.combinations(factors, 2):
            for (one, mode), (other, other_mode) in itertools.product(left, right) if left_moves or right_moves else ():
                if mode == other_mode and one != other:
                    raise BenchgenError(
                        f"{one}{mode} and {other}{mode} do not commute, but SymPy has lost their order in {product}",
                        'make the symbols with sympy.symbols("x1 p1", commutative=False), or give the gate as text',
                    )

    def operators(self, term: Any) -> list[tuple[str, int]]:
        if operator := self.operator(term):
            return [operator]
        return sorted({operator for part in term.args for operator in self.operators(part)})

    def operator(self, term: Any) -> tuple[str, int] | None:
        """The letter and mode of a term that is one operator."""
        kind = type(term).__name__
        if kind in ("conjugate", "adjoint", "Dagger") and (inner := self.operator(term.args[0])):
            return {"a": "adag", "adag": "a"}.get(inner[0], inner[0]), inner[1]
        if kind == "BosonOp":
            letter, mode = self.named(str(term.name))
            if letter != "a":
                raise BenchgenError(f"the BosonOp {term.name} is not named after a mode", "name it a1, a2 and so on")
            return "a" if term.is_annihilation else "adag", mode
        if term.is_Symbol or kind in ("Indexed", "Operator", "HermitianOperator"):
            return self.named(str(term))
        return None

    def named(self, name: str) -> tuple[str, int]:
        found = OPERATOR_NAME.fullmatch(name.translate(SUBSCRIPTS))
        if not found:
            raise BenchgenError(f"the symbol {name} is not an operator", "give it a value with subs(), or name it like x1, p1, a1 or n1")
        operator = found[1].lower(), int(found[2] or found[3] or found[4] or 1)
        if operator[1] == 0:
            raise BenchgenError(f"the symbol {name} names mode 0", 'count the modes from 1, as sympy.symbols("x1:4") does')
        if (other := self.spellings.setdefault(operator, name)) != name:
            raise BenchgenError(f"the symbols {other} and {name} both mean {operator[0]}{operator[1]}", "use one symbol for each operator")
        return operator

    def number(self, term: Any) -> str:
        if term.is_Rational or str(term) == "pi" or re.fullmatch(r"sqrt\(\d+\)", str(term)):
            return str(term)
        if str(term) == "I":
            return "i"
        try:
            value = complex(term.evalf(GUARD_DIGITS))
        except TypeError:
            value = cmath.nan
        if not cmath.isfinite(value) or (value == 0 and not term.is_zero):
            raise BenchgenError(f"the coefficient {term} is not a number of ordinary size", "give a finite one")
        return repr(value.real) if value.imag == 0 else f"({value.real!r} + {value.imag!r}*i)"
