"""A bench for QUA programs. Written by benchgen; the numbers are in config.json and bench.json.

Waveforms are in volts at the instrument. The device gets them times the gain of its driver.
"""

import json
import math
from collections.abc import Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qm import qua
from qm.qua import Math, play

CYCLE_NS = 4


@dataclass(frozen=True)
class Conversion:
    """The way from a setting to an amplitude. It works on x = setting / scale, since real-time numbers lie in [-8, 8)."""

    scale: float
    offset: float
    slope: float
    peak: float  # of x, where the response is a sine; else 0
    low: float
    high: float

    def in_range(self, x: Any) -> Any:
        """Whether device and instrument reach x, a number or a QUA expression. QUA cannot raise: reject the shot if not."""
        return (x >= self.low) & (x <= self.high)

    def amplitude(self, x: Any) -> Any:
        """The amplitude of the operation "unit" for x. A number out of range is a ValueError."""
        if isinstance(x, int | float) and not self.in_range(x):
            raise ValueError(f"{x} is out of reach: x must lie from {self.low:.5g} to {self.high:.5g}, in units of {self.scale}")
        if not self.peak:
            return x * self.slope + self.offset
        # QUA has no arcsine. The order of the products keeps each within the range of its numbers.
        functions: Any = math if isinstance(x, int | float) else Math
        sine = x * (1 / self.peak)
        size = abs if functions is math else Math.abs
        angle = functions.atan2(sine, functions.sqrt(size(1.0 - sine * sine)))
        if self.peak < 1:
            return angle * self.peak * self.slope + self.offset
        return angle * self.slope * self.peak + self.offset


@dataclass(frozen=True)
class Output:
    """An element that drives one quantity of one device."""

    element: str
    key: str
    status: str  # of its calibration: nominal, measured, edited, stale or simulated
    channel: int
    gain: float
    gain_assumed: bool
    ticks: list[str | None]  # the operation at each tick of a period; None where it is fed forward
    keys: dict[int, str]  # the controller's names for those ticks' settings
    conversion: Conversion | None

    def play_period(self, settings: Mapping[str, Any]) -> None:
        """Within a program, play one period. settings holds x, a number or a QUA expression, for each of keys."""
        for tick, operation in enumerate(self.ticks):
            if operation is not None:
                play(operation, self.element)
            elif self.conversion is not None:
                play("unit", self.element, amplitude_scale=self.conversion.amplitude(settings[self.keys[tick]]))


@dataclass(frozen=True)
class Input:
    """An element that reads a homodyne, by the operation "read" and the weights "window"."""

    element: str
    device: str
    status: str
    channel: int
    volts_per_result: float  # the mean at the instrument's input, for an integration result of 1
    ticks: dict[str, int]  # of each outcome, from the start of its shot


def _times(x: Any, factor: float) -> Any:
    """x times a factor that may itself lie beyond the range of real-time numbers."""
    while abs(factor) >= 8:
        x, factor = x * 4.0, factor / 4
    return x * factor


def _variable(value: Any) -> Any:
    variable = qua.declare(qua.fixed)
    qua.assign(variable, value)
    return variable


@dataclass(frozen=True)
class Formula:
    """One setting, divided by scale, from readings that are divided by their full scale. No step of it can overflow."""

    key: str
    scale: float
    constant: float
    linear: dict[str, float]
    square: dict[str, float]
    secant: dict[str, float]
    angle: float
    tangent: dict[str, Any] | None  # (constant + slope * reading) / one

    def needs(self) -> set[str]:
        """The readings that it waits for."""
        return {*self.linear, *self.square, *self.secant, *([self.tangent["reading"]] if self.tangent else [])}

    def prepare(self, readings: Mapping[str, Any]) -> tuple[Any, Any]:
        """The terms without the secant, and the secant's root. A cubic step knows both a stage early."""
        total: Any = self.constant
        for name, factor in self.linear.items():
            total = readings[name] * factor + total
        for name, factor in self.square.items():
            total = readings[name] * readings[name] * factor + total
        root = None
        if t := self.tangent:
            rise = _variable(readings[t["reading"]] * t["slope"] + t["constant"])
            if self.angle:
                total = Math.atan2(rise, t["one"]) * self.angle + total
            if self.secant:
                root = _variable(Math.sqrt(rise * rise + t["one"] ** 2))
        return _variable(total), root


@dataclass(frozen=True)
class Event:
    """One pulse of an element: a reading, a setting that is fed forward under key, or else a fixed operation."""

    at_ns: int  # after the trigger
    length_ns: int
    element: str
    operation: str
    key: str
    reading: str
    gain: float  # a reading is full_scale * (gain * integral - zero)
    zero: float
    full_scale: float
    window: float = 0.0  # if not 0, the share of full_scale beyond which a reading rejects the shot


@dataclass(frozen=True)
class Shot:
    """All that follows one trigger, which comes lead_ns before the light's time 0."""

    lead_ns: int
    events: list[Event]
    formulas: list[Formula]


@dataclass(frozen=True)
class Bench:
    """config is for QuantumMachinesManager.open_qm."""

    name: str
    design: str
    config: dict[str, Any]
    outputs: dict[str, Output]
    inputs: dict[str, Input]
    shot: Shot | None  # None where the feedforward does not fit QUA's numbers

    def program(self, shots: int = 1000, strict: bool = True) -> Any:
        """The whole program: so many shots, each on a trigger.

        It saves each reading under its id, as a share of its event's full_scale, and "good", which is false where a setting was
        out of reach or a reading outside its window.
        With strict, the server refuses a program whose arithmetic would make a pulse late.
        """
        if self.shot is None:
            raise ValueError("this bench has no whole program; benchgen export qua said why")
        with qua.program() as program:
            count, good = qua.declare(int), qua.declare(bool)
            streams = {name: qua.declare_output_stream() for name in ["good", *(e.reading for e in self.shot.events if e.reading)]}
            with qua.for_(count, 0, count < shots, count + 1):
                qua.assign(good, True)
                qua.wait_for_trigger(self.shot.events[0].element)
                qua.align()
                with qua.strict_timing_() if strict else nullcontext():
                    readings = self.run_shot(self.shot, good)
                for name, value in {"good": good, **readings}.items():
                    qua.save(value, streams[name])
            with qua.stream_processing():
                for name, stream in streams.items():
                    stream.save_all(name.replace("@", "_at_"))
        return program

    def run_shot(self, shot: Shot, good: Any) -> dict[str, Any]:
        """Within a program, measure, compute and play one shot. Returns the readings."""
        free_at: dict[str, int] = {}
        readings: dict[str, Any] = {}
        prepared: dict[str, tuple[Any, Any]] = {}
        formulas = {formula.key: formula for formula in shot.formulas}
        for event in shot.events:
            if (idle_ns := event.at_ns - free_at.get(event.element, 0)) > 0:
                qua.wait(idle_ns // CYCLE_NS, event.element)
            free_at[event.element] = event.at_ns + event.length_ns
            if event.reading:
                integral = qua.declare(qua.fixed)
                qua.measure(event.operation, event.element, qua.integration.full("mode", integral, "out1"))
                readings[event.reading] = _variable(_times(integral, event.gain) - event.zero)
                if event.window:
                    qua.assign(good, good & (Math.abs(readings[event.reading]) <= event.window))
                for key, formula in formulas.items():
                    if key not in prepared and formula.needs() - formula.secant.keys() <= readings.keys():
                        prepared[key] = formula.prepare(readings)
            elif event.key and (conversion := self.outputs[event.element].conversion):
                formula, (total, root) = formulas[event.key], prepared[event.key]
                for name, factor in formula.secant.items():
                    total = _variable(readings[name] * root * factor + total)
                # It is held within reach before it is scaled up, where it could overflow.
                ratio = formula.scale / conversion.scale
                low, high = max(conversion.low / ratio, -7.5), min(conversion.high / ratio, 7.5)
                capped: Any = qua.Util.cond(total > high, high, total)
                held = qua.Util.cond(total < low, low, capped)
                play(event.operation, event.element, amplitude_scale=_variable(conversion.amplitude(_variable(_times(held, ratio)))))
                qua.assign(good, good & (total >= low) & (total <= high))
            else:
                play(event.operation, event.element)
        return readings


def _restore(fields: dict[str, Any]) -> dict[Any, Any]:
    """Give back what JSON loses: numbers as keys, and tuples."""
    restored: dict[Any, Any] = {}
    for key, value in fields.items():
        if key in ("port", "out1"):
            value = tuple(value)
        elif key in ("cosine", "sine"):
            value = [tuple(part) for part in value]
        restored[int(key) if key.isdecimal() else key] = value
    return restored


def load(folder: str | Path = Path(__file__).parent) -> Bench:
    """Read an export. No instrument is contacted."""
    config = json.loads(Path(folder, "config.json").read_text(encoding="utf-8"), object_hook=_restore)
    data = json.loads(Path(folder, "bench.json").read_text(encoding="utf-8"))
    if (data.get("format"), data.get("version")) != ("benchgen-qua", 2):
        raise ValueError(f"bench.json in {folder} is not from the same release as this module")
    outputs = {}
    for element, fields in data["outputs"].items():
        fields["keys"] = _restore(fields["keys"])
        fields["conversion"] = fields["conversion"] and Conversion(**fields["conversion"])
        outputs[element] = Output(element, **fields)
    inputs = {element: Input(element, **fields) for element, fields in data["inputs"].items()}
    shot = data.get("shot")
    if shot:
        shot = Shot(shot["lead_ns"], [Event(**e) for e in shot["events"]], [Formula(**f) for f in shot["formulas"] or []])
    return Bench(data["name"], data["design"], config, outputs, inputs, shot)
