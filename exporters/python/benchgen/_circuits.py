"""Builds the lab's own circuit, a component at a time."""

from typing import Any

from ._gates import Gate, gate_text
from ._values import text, toml


class Formula:
    """A homodyne's reading, a parameter, or what + - * / and ** make of them and of numbers."""

    __array_ufunc__ = None  # so that NumPy's numbers leave the arithmetic to it

    def __init__(self, text: str) -> None:
        self._text = text

    def __str__(self) -> str:
        return self._text

    def __repr__(self) -> str:
        return f"Formula({self._text!r})"

    def __neg__(self) -> "Formula":
        return Formula(f"(-{self})")

    def __add__(self, other: "Formula | float") -> "Formula":
        return Formula(f"{self} + {factor(other)}")

    def __radd__(self, other: float) -> "Formula":
        return self + other

    def __sub__(self, other: "Formula | float") -> "Formula":
        return Formula(f"{self} - {factor(other)}")

    def __rsub__(self, other: float) -> "Formula":
        return Formula(f"{factor(other)} - {factor(self)}")

    def __mul__(self, other: "Formula | float") -> "Formula":
        return Formula(f"{factor(self)}*{factor(other)}")

    def __rmul__(self, other: float) -> "Formula":
        return Formula(f"{factor(other)}*{factor(self)}")

    def __truediv__(self, other: "Formula | float") -> "Formula":
        return Formula(f"{factor(self)}/{factor(other)}")

    def __rtruediv__(self, other: float) -> "Formula":
        return Formula(f"{factor(other)}/{factor(self)}")

    def __pow__(self, other: "Formula | float") -> "Formula":
        return Formula(f"{factor(self)}^{factor(other)}")


def factor(value: Formula | float) -> str:
    written = str(value) if isinstance(value, Formula) else text(value)
    return written if written.replace(".", "_").replace("_", "").isalnum() else f"({written})"


def plain(value: Any) -> Any:
    """A setting as the file has it."""
    if isinstance(value, Formula):
        return str(value)
    if isinstance(value, complex):
        return f"{float(value.real)!r}{float(value.imag):+}i"
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


class Circuit:
    """The lab's own circuit, which ``build``, ``sweep`` and ``require`` take in place of a gate.

    >>> c = Circuit()
    >>> a, b = c.beamsplitter(c.squeezer(), c.squeezer(phi="90 deg"))
    >>> c.output(c.displacement(b, dx=c.homodyne(a, reads="x")))
    >>> build(c).simulate()["covariance"]

    Each method adds a component, and takes its settings as keywords, as a circuit's file has them: ``squeezing_db=6``,
    ``ratio="95:5"``, ``efficiency=0.98``. Angles are in radians unless they say "deg". A method takes beams and returns the new ones.
    A beam is its net's name: "vacuum" leaves a port open, and ``out=`` chooses the names, which closes a loop. ``str`` gives the file.

    Args:
        name: The bench's title.
        pulses, bin: The number of pulses in a shot and their spacing, for a circuit whose delays have bins.
    """

    __module__ = "benchgen"

    def __init__(self, name: str | None = None, *, pulses: int | None = None, bin: str | None = None) -> None:
        self._keys = {key: value for key, value in (("name", name), ("pulses", pulses), ("bin", bin)) if value is not None}
        self._components: list[dict[str, Any]] = []
        self._tables: dict[str, dict[str, Any]] = {}

    def __str__(self) -> str:
        keys = [f"{key} = {toml(value)}\n" for key, value in (self._keys | self._tables).items()]
        return "".join([*keys, "component = [\n", *(f"  {toml(component)},\n" for component in self._components), "]\n"])

    def _add(self, kind: str, beams: list[str], outs: int, settings: dict[str, Any]) -> list[str]:
        for beam in beams:
            if not isinstance(beam, str):
                raise TypeError(f"{kind} takes a beam that another method has returned, not {beam!r}")
        out = settings.pop("out", None) or [f"{kind}{len(self._components) + 1}.{port + 1}" for port in range(outs)]
        out = [out] if isinstance(out, str) else list(out)
        given = {key: plain(value) for key, value in settings.items() if value is not None}
        self._components.append({"kind": kind} | {key: nets for key, nets in (("in", beams), ("out", out)) if nets} | given)
        return out

    def parameter(self, name: str, value: float) -> Formula:
        """Declare a number that ``parameter={name: ...}`` replaces, and that ``sweep`` varies as "parameter.name"."""
        self._tables.setdefault("parameter", {})[name] = value
        return Formula(name)

    def nullifier(self, name: str, formula: str) -> None:
        """Name the variance of a sum of the outputs' quadratures, such as "x1 + x2", as a figure."""
        self._tables.setdefault("nullifier", {})[name] = formula

    def criterion(self, name: str, first: str, second: str) -> None:
        """Name an entanglement criterion of two such sums. Less than 1 shows entanglement."""
        self._tables.setdefault("criterion", {})[name] = [first, second]

    def input(self, **settings: Any) -> str:
        """Light from outside. Inputs are numbered in the order in which they are added."""
        return self._add("input", [], 1, settings)[0]

    def squeezer(self, **settings: Any) -> str:
        """Vacuum that is squeezed in x, and then turned by ``phi``. Without ``squeezing_db`` it is at its part's full pump."""
        return self._add("squeezer", [], 1, settings)[0]

    def coherent(self, alpha: complex | Formula | None = None, **settings: Any) -> str:
        """A coherent state, of amplitude alpha or about ``dx`` and ``dp``."""
        return self._add("coherent", [], 1, settings | {"alpha": alpha})[0]

    def beamsplitter(self, first: str, second: str = "vacuum", **settings: Any) -> tuple[str, str]:
        """Gives (first cos - second sin, first sin + second cos) of ``theta``. Without that or a ``ratio`` it is 50:50."""
        out = self._add("beamsplitter", [first, second], 2, settings)
        return out[0], out[-1]

    def phase(self, beam: str, phi: Any, **settings: Any) -> str:
        """Multiplies x + ip by exp(i phi)."""
        return self._add("phase", [beam], 1, settings | {"phi": phi})[0]

    def displacement(self, beam: str, **settings: Any) -> str:
        """Adds ``dx`` and ``dp``, which may be formulas of readings. The vacuum's variance is 1/2."""
        return self._add("displacement", [beam], 1, settings)[0]

    def loss(self, beam: str, loss: Any = None, **settings: Any) -> str:
        """Takes away a share of the power, such as 0.03, "3 %" or "0.5 dB"."""
        return self._add("loss", [beam], 1, settings | {"loss": loss})[0]

    def delay(self, beam: str, bins: int, **settings: Any) -> str:
        """Holds each pulse for some time bins."""
        return self._add("delay", [beam], 1, settings | {"bins": bins})[0]

    def gate(self, gate: Gate, *beams: str, strength: Formula | float | None = None) -> Any:
        """Performs exp(iH), with a beam for each mode. It returns one beam, or a list of several."""
        out = self._add("gate", list(beams), len(beams), {"gate": gate_text(gate), "strength": strength})
        return out[0] if len(out) == 1 else out

    def homodyne(self, beam: str, **settings: Any) -> Formula:
        """Reads p, or what ``reads="x"`` or ``theta`` say, and returns the reading for feedforward. ``id`` names it."""
        number = 1 + sum(component["kind"] == "homodyne" for component in self._components)
        settings = {"id": f"HD{number}"} | settings
        self._add("homodyne", [beam], 0, settings)
        return Formula(settings["id"])

    def counter(self, beam: str, photons: int = 1, **settings: Any) -> None:
        """Keeps only the shots in which it counts that many photons."""
        self._add("counter", [beam], 0, settings | {"photons": photons})

    def dump(self, *beams: str) -> None:
        """Blocks beams."""
        for beam in beams:
            self._add("dump", [beam], 0, {})

    def output(self, *beams: str) -> None:
        """Ends beams in outputs, which are numbered in the order in which they are added."""
        for beam in beams:
            self._add("output", [beam], 0, {})
