"""Sets and reads a lab's instruments for the procedure. Written by benchgen, and the same for every bench.

It knows no physics. It ramps, keeps to the limits, guards the counters, asks for a hand, and refuses bad readings.
"""

import hashlib
import math
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from qcodes.parameters import Parameter

RAMP_STEPS = 50  # over a control's whole range
TRIES = 3  # of one reading, or of one step towards safety
OVERFLOW = 1e30  # SCPI instruments answer 9.9e37 for a reading that they do not have
SHORTEST_TRACE = 16  # that noise never repeats


class CalibrationError(Exception):
    """The run could not start, or did not finish. If it began, ``report`` says what it did."""

    report: Mapping[str, Any] | None = None


@dataclass(frozen=True)
class Wire:
    """The way between an instrument's parameter and a device, whose value is the parameter's times the gain."""

    source: Parameter
    gain: float = 1
    limits: Sequence[float] | None = None
    limit: float | None = None
    efficiency: float | None = None
    unit: str | None = None  # of a drive, where the station states it

    @property
    def instrument(self) -> object:
        """The one that answers in the end, behind any delegates."""
        source = self.source
        while isinstance(behind := getattr(source, "source", None), Parameter):
            source = behind
        return source.root_instrument


@dataclass
class Control:
    """Something that the procedure sets, as benchgen describes it."""

    key: str
    role: str
    unit: str
    min: float
    max: float
    rest: float
    stepped: bool
    ask: str
    ask_zero: str = ""
    blinding: bool = False

    def instruction(self, value: float) -> str:
        """What a hand must do to set it."""
        return self.ask_zero if self.ask_zero and value == 0 else self.ask.replace("{}", f"{value:.4g}")

    def narrow(self, wire: Wire) -> None:
        """Keep to the wire's own limits, and to those of its instrument."""
        if wire.unit not in (None, self.unit):
            raise CalibrationError(f"{self.key} is driven in {self.unit}, but its gain and limits in station.yaml are for {wire.unit}")
        ranges = [wire.limits] if wire.limits else []
        for validator in wire.source.validators:
            low, high = getattr(validator, "min_value", -math.inf), getattr(validator, "max_value", math.inf)
            ranges.append(sorted((low * wire.gain, high * wire.gain)))
        for low, high in ranges:
            self.min, self.max = max(self.min, low), min(self.max, high)
        self.rest = max(self.min, min(self.max, self.rest))


class Lab:
    """The controls and meters of one bench."""

    def __init__(
        self,
        needs: Mapping[str, Any],
        wires: Mapping[str, Wire],
        hand: Callable[[Sequence[str]], None],
        ramp_seconds: float,
        settle_seconds: float,
    ) -> None:
        self.controls = {c["key"]: Control(**c) for c in needs["controls"]}
        self.units = {thing["key"]: thing["unit"] for thing in [*needs["controls"], *needs["meters"]]}
        self._wires = {key: wire for key, wire in wires.items() if key in self.units}
        self._hand, self._ramp_seconds, self._settle_seconds = hand, ramp_seconds, settle_seconds
        self._values: dict[str, float] = {}  # of the controls whose state is known
        self._asked: dict[str, float] = {}  # of a hand, which has not yet said that it is done
        self._last_traces: dict[str, NDArray[np.float64]] = {}
        if unwired := [key for key, c in self.controls.items() if c.role == "drive" and key not in wires]:
            raise CalibrationError(f"{', '.join(unwired)} must have a source and a gain in station.yaml")
        if not self._wires.keys() - self.controls.keys():
            raise CalibrationError("no meter has a source in station.yaml")
        for key, control in self.controls.items():
            if key in wires:
                control.narrow(wires[key])

    def hello(self) -> dict[str, Any]:
        """What the procedure must know of the wiring."""
        wires = sorted((key, w.source.full_name, w.gain, w.limit, w.efficiency) for key, w in self._wires.items())
        meters = {key: w for key, w in self._wires.items() if key not in self.controls}
        for key, wire in meters.items():
            if not (0 <= (wire.limit or 0) < math.inf and 0 <= (wire.efficiency or 0) <= 1):
                raise CalibrationError(f"the limit of {key} must be positive, and its efficiency from 0 to 1")
        return {
            "wiring": hashlib.sha256(repr(wires).encode()).hexdigest()[:16],
            "limits": {key: [c.min, c.max] for key, c in self.controls.items()},
            "meters": {key: {"limit": w.limit or 0, "efficiency": w.efficiency or 0} for key, w in meters.items()},
        }

    def take(self, sweep: Mapping[str, Any], show: Callable[[int], None]) -> list[list[float]]:
        """Return a row of readings for each point. ``show`` is told how many points are done."""
        for step in sweep["steps"]:
            self.set(step["key"], step["value"])
        rows: list[list[float]] = []
        for point in sweep["points"]:
            show(len(rows))
            for key, value in zip(sweep["vary"], point, strict=True):
                self.set(key, value)
            self._await_hand()
            pause(self._settle_seconds)
            rows.append([value for key in sweep["read"] for value in self._reading(key, sweep["samples"], sweep["keep"])])
        return rows

    def set(self, key: str, value: float) -> None:
        """Move a control gently, unless that would be unsafe."""
        control = self.controls[key]
        if self._asked.get(key, self._values.get(key)) == value:
            return
        if not control.min <= value <= control.max:
            raise CalibrationError(f"{key} = {value} lies beyond its limits")
        for other in self.controls.values():
            clash = (control.blinding and other.role == "shutter") or (control.role == "shutter" and other.blinding)
            if clash and value != 0 and self._asked.get(other.key, self._values.get(other.key)) != 0:
                raise CalibrationError(f"{key} stays at 0, as {other.key} may not be: that could light an open counter")
        if key in self._wires:
            self._await_hand()
            self._ramp(control, value)
        else:
            self._asked[key] = value

    def make_safe(self) -> list[str]:
        """Shut the counters, block the beams and bring the drives to rest. Return what is left for a hand."""
        left = []
        for key in self._asked:
            self._values.pop(key, None)
        self._asked.clear()
        turns = {"shutter": 0, "light": 1}
        for control in sorted(self.controls.values(), key=lambda c: turns.get(c.role, 2)):
            if self._values.get(control.key) == control.rest:
                continue
            if control.key in self._wires:
                left += self._bring_to_rest(control)
            elif control.role in turns:
                left.append(control.instruction(control.rest))
        return left

    def _bring_to_rest(self, control: Control) -> list[str]:
        for attempt in range(TRIES):
            try:
                # A beam that cannot be ramped down is better cut.
                if attempt == TRIES - 1 and control.role == "light":
                    self._values[control.key] = control.rest
                self._ramp(control, control.rest)
                return []
            except Exception as error:
                failure = error
        return [f"NOT SAFE: {control.key} could not be set to {control.rest:g} ({failure}). Do that by hand."]

    def _await_hand(self) -> None:
        if self._asked:
            self._hand([self.controls[key].instruction(value) for key, value in self._asked.items()])
            self._values |= self._asked
            self._asked.clear()

    def _ramp(self, control: Control, target: float) -> None:
        wire = self._wires[control.key]
        start = self._values.pop(control.key, None)  # it is unknown until the ramp has ended
        if control.stepped:
            level = target / wire.gain
            wire.source.set(int(level) if level.is_integer() else level)
        else:
            start = self._present(control.key) if start is None else start
            steps = max(1, math.ceil(RAMP_STEPS * abs(target - start) / (control.max - control.min)))
            for step in range(1, steps):
                wire.source.set((start + (target - start) * step / steps) / wire.gain)
                pause(self._ramp_seconds / RAMP_STEPS)
            wire.source.set(inside(target / wire.gain, wire.source))
        self._values[control.key] = target

    def _present(self, key: str) -> float:
        wire = self._wires[key]
        value = wire.source.get_latest() if not wire.source.gettable else wire.source.get()
        if value is None or not abs(value) < OVERFLOW:
            raise OSError(f"{wire.source.full_name} does not tell its value, so {key} cannot be ramped from it")
        return float(value) * wire.gain

    def _reading(self, key: str, count: int, keep: str) -> list[float]:
        traces = [self._trace(key)]
        taken = traces[0].size
        while taken < count:
            traces.append(self._trace(key))
            taken += traces[-1].size
        samples = np.concatenate(traces)
        if keep == "samples":
            return list(map(float, samples))
        return [float(samples.var(ddof=1) if keep == "variance" else samples.mean())]

    def _trace(self, key: str) -> NDArray[np.float64]:
        wire = self._wires[key]
        for _ in range(TRIES):
            try:
                trace = np.asarray(wire.source.get(), dtype=float).ravel() * wire.gain
            except Exception as error:
                fault = f"failed: {type(error).__name__}: {error}"
                continue
            if trace.size == 0 or not np.all(np.abs(trace) < OVERFLOW):
                fault = "gave no number"
            elif wire.limit and np.abs(trace).max() >= wire.limit:
                fault = "clips"
            elif trace.size >= SHORTEST_TRACE and np.array_equal(trace, self._last_traces.get(key, [])):
                fault = "repeats its last trace"
            else:
                self._last_traces[key] = trace
                return trace
        raise OSError(f"{key} {fault}")


def inside(level: float, source: Parameter) -> float:
    """Take off the rounding that dividing by the gain adds at the end of an instrument's range."""
    for validator in source.validators:
        level = max(getattr(validator, "min_value", level), min(getattr(validator, "max_value", level), level))
    return level


def pause(seconds: float) -> None:
    if seconds > 0:
        time.sleep(seconds)
