"""The Python package writes a SymPy expression so that benchgen reads the same operator, or refuses it."""

import json
import pathlib
import random
import subprocess

import pytest
import sympy as sp
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger, HermitianOperator
from sympy.physics.quantum.boson import BosonOp

from benchgen import BenchgenError, gate_text

HERE = pathlib.Path(__file__).resolve().parent
x, p, x1, x2, x10, p1, p2, p3, n1 = sp.symbols("x p x1 x2 x10 p1 p2 p3 n1")
X, P, A = sp.symbols("x p a", commutative=False)
a1, a2 = BosonOp("a1"), BosonOp("a2")

SAME = [
    (x**3 / 10, "0.1x^3"),
    (-(x**3), "-1*x^3"),
    (-1.0 * x**3 - x / 3, "-x^3 - x/3"),
    (1.5 * x10**3, "1.5*x10^3"),
    (1e-7 * x**3 + 2e20 * x**2, "0.0000001x^3 + 200000000000000000000x^2"),
    (sp.Float("0.1234567890123456") * x**3, "0.1234567890123456x^3"),
    (x**3 / (2 * sp.pi) + sp.sqrt(2) * sp.pi * x**2, "x^3/(2pi) + sqrt(2)*pi*x^2"),
    (x**3.0, "x^3"),
    (sp.Poly(x1 * x2**2 - 3, x1, x2), "x1 x2^2"),
    (sp.Symbol("x_1") * sp.Symbol("x_{12}") * sp.Symbol("P₂") * sp.Symbol(r"\hat{x}_3"), "x1 x12 p2 x3"),
    (sp.IndexedBase("x")[2] ** 3, "x2^3"),
    ((x + p) ** 3 - (x**2 + p**2) ** 2, "(x + p)^3 - (x^2 + p^2)^2"),
    (sp.Mul(-2, x1 - x2, p3, evaluate=False), "-2(x1 - x2)p3"),
    (n1**2 / 20, "kerr(0.05)"),
    (X * P**2 * X, "x p p x"),
    (X * P * X * P + P * X * P * X, "x p x p + p x p x"),
    (sp.I * (X**3 * P - P * X**3), "-3x^2"),
    (sp.I * Commutator(P**2, X**3), "i[p^2, x^3]"),
    (AntiCommutator(HermitianOperator("x"), HermitianOperator("p")), "{x, p}"),
    (Dagger(A) ** 2 * A**2, "n^2 - n"),
    (A**2 * Dagger(A) ** 2, "n^2 + 3n"),
    (Dagger(a1) * a2 * (1 + 2 * sp.I) + Dagger(a2) * a1 * (1 - 2 * sp.I), "(1 + 2i) a1† a2 + h.c."),
    ([x1**3, "cz", p1**3 / 5], "x^3; cz; 0.2p^3"),
]


def polynomial(rng):
    def coefficient():
        a, b = rng.randint(1, 12), rng.randint(2, 12)
        kinds = [a, sp.Rational(a, b), a / b, a / b * 1e-7, sp.sqrt(b), a / sp.pi, sp.cbrt(b), sp.cos(a), sp.E, 1 - sp.sqrt(b)]
        return rng.choice([1, -1]) * rng.choice(kinds)

    def factor():
        return (rng.choice([x1, p2]) + rng.choice([0, coefficient()]) * rng.choice([p3, x10])) ** rng.randint(1, 3)

    return sum(coefficient() * factor() * factor() for _ in range(rng.randint(1, 3)))


def test_benchgen_reads_the_same_operator():
    rng = random.Random(1)
    polynomials = [polynomial(rng) for _ in range(30)]
    texts = [gate_text(gate) for gate in [*(gate for pair in SAME for gate in pair), *polynomials]]
    done = subprocess.run(["go", "run", HERE / "readback.go"], cwd=HERE, input=json.dumps(texts), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    readings = iter(json.loads(done.stdout))
    for expression, _ in SAME:
        ours, theirs = next(readings), next(readings)
        assert ours is not None and ours == theirs, gate_text(expression)
    point = {x1: 0.7, p2: -1.3, p3: 0.9, x10: 1.1}
    for expression, reading in zip(polynomials, readings, strict=True):
        read = eval(reading.replace("^", "**"), {symbol.name: value for symbol, value in point.items()})
        assert read == pytest.approx(float(expression.xreplace(point)), rel=1e-10), gate_text(expression)


@pytest.mark.parametrize(
    ("gate", "cause"),
    [
        (x * p * x, "lost their order"),
        (x * (x + p) ** 2, "lost their order"),
        (n1 * x1, "lost their order"),
        (sp.Symbol("a") * sp.conjugate(sp.Symbol("a")), "lost their order"),
        (P * x * P, "lost their order"),
        (sp.Symbol("gamma") * x**3, "gamma is not an operator"),
        (sp.Symbol("pi") * x**3, "pi is not an operator"),
        (sp.Symbol("x1 + x2") ** 3, "is not an operator"),
        (sp.Symbol("x0") ** 3, "mode 0"),
        ([x**3, x1**2], "both mean x1"),
        (Dagger(BosonOp("x1")), "not named after a mode"),
        (1 / x, "not a polynomial"),
        (sp.sqrt(x), "not a polynomial"),
        (2**x, "not a polynomial"),
        (sp.exp(sp.I * x**3), "not a polynomial"),
        (sp.oo * x**3, "ordinary size"),
        (sp.Float("1e-400") * x**3 + x**2, "ordinary size"),
    ],
    ids=str,
)
def test_refused(gate, cause):
    with pytest.raises(BenchgenError, match=cause) as refusal:
        gate_text(gate)
    assert refusal.value.remedy
