"""A bench as a QCoDeS instrument. Written by benchgen; the numbers are in calibration.json.

A setting is an angle, a displacement or a squeezing level. A drive is what arrives at the device.
An instrument's output is the drive divided by the gain of the driver between them.
"""

import json
import math
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypedDict, cast

import numpy as np
from qcodes.instrument import Instrument
from qcodes.parameters import Parameter
from qcodes.validators import Numbers


@dataclass(frozen=True)
class Curve:
    """The calibration of one quantity of one device."""

    key: str
    status: str  # nominal, measured, edited, stale, or simulated in a rehearsal
    stale: str  # how the bench has changed since it was calibrated
    law: str
    setting_unit: str
    drive_unit: str
    settings: Sequence[float]  # the lowest and highest in reach
    drives: Sequence[float]
    zero: float
    slope: float
    heating: float
    peak: float  # of the law "sine", whose slope is that at its zero
    efficiency: float
    pump_scale: float
    jitter: float
    fixed: float | None  # the design's setting, where it never changes
    table: Mapping[str, Sequence[float]] | None = None  # of the law "curve": the effort at each drive

    def setting(self, drive: float) -> float:
        """What a drive at the device gives."""
        if self.law in ("opo", "opa"):
            x = math.sqrt(drive / self.pump_scale)
            pure = ((1 - x) / (1 + x)) ** 2 if self.law == "opo" else math.exp(-2 * x)
            mixed = (1 - math.exp(-2 * self.jitter**2)) / 2
            return -10 * math.log10(1 - self.efficiency + self.efficiency * ((1 - mixed) * pure + mixed / pure))
        effort = drive**2 / (1 - self.heating * drive**2) if self.law == "thermal" else drive
        if self.table:
            effort = float(np.interp(drive, self.table["drive"], self.table["effort"]))
        straight = self.slope * (effort - self.zero)
        return self.peak * math.sin(straight / self.peak) if self.law == "sine" else straight

    def drive(self, setting: float) -> float:
        """The drive at the device. An angle may be taken whole turns away; a setting out of reach is a ValueError."""
        slack = 1e-9 * (self.settings[1] - self.settings[0])
        low, high = self.settings[0] - slack, self.settings[1] + slack
        within = setting
        if self.setting_unit == "rad" and math.isfinite(setting):
            within += math.tau * (math.ceil(max(0, low - setting) / math.tau) - math.ceil(max(0, setting - high) / math.tau))
        if not low <= within <= high:
            raise ValueError(f"{self.key} = {setting} is out of reach: the device gives {low:.5g} to {high:.5g} {self.setting_unit}")
        least, most = self.drives
        if self.law in ("opo", "opa"):
            for _ in range(60):
                middle = (least + most) / 2
                least, most = (middle, most) if self.setting(middle) < within else (least, middle)
            return least
        if self.law == "sine":
            within = self.peak * math.asin(max(-1, min(1, within / self.peak)))
        effort = self.zero + within / self.slope
        drive = math.sqrt(max(0, effort / (1 + self.heating * effort))) if self.law == "thermal" else effort
        if self.table:
            drive = float(np.interp(effort, self.table["effort"], self.table["drive"]))
        return max(least, min(most, drive))  # this takes off only the slack for rounding


class Wire(TypedDict, total=False):
    """The way between an instrument and a device."""

    source: str | None
    gain: float | None
    limits: Sequence[float] | None  # of a control, in the device's unit
    limit: float | None  # at which a meter clips
    efficiency: float | None  # of an output's homodyne


class Bench(Instrument):
    """Has a parameter for each device, in the unit of its setting. Making it sets nothing."""

    def __init__(
        self,
        name: str,
        design: str,
        calibration: str,
        wiring: Mapping[str, Wire],
        controls: Mapping[str, Wire] | None = None,
        meters: Mapping[str, Wire] | None = None,
        ramp_seconds: float = 2,
        settle_seconds: float = 0.05,
        units: Mapping[str, str] | None = None,
        **kwargs: Any,
    ) -> None:
        path = Path(__file__).parent / calibration
        data = read_calibration(path, design)
        if unknown := sorted(set(wiring) - set(data["curves"])):
            raise ValueError(f"the wiring names {unknown}, which {path} does not have")
        check_wires({**wiring, **(controls or {})}, {"limits"})
        check_wires(meters or {}, {"limit", "efficiency"})
        super().__init__(name, **kwargs)
        self.design, self.calibration_file = design, path
        self.ramp_seconds, self.settle_seconds = ramp_seconds, settle_seconds
        self._wiring, self._controls, self._meters = dict(wiring), dict(controls or {}), dict(meters or {})
        self._units = dict(units or {})
        self._reaches: dict[str, Numbers] = {}
        self._take_in(data)

    def reload(self) -> None:
        """Read the calibration again, as after a run of the procedure. It sets nothing."""
        self._take_in(read_calibration(self.calibration_file, self.design))

    def _take_in(self, data: Mapping[str, Any]) -> None:
        self.curves = {key: Curve(**fields) for key, fields in data["curves"].items()}
        self._detectors = data["detectors"]
        if any(entry["status"] == "simulated" for entry in [*data["curves"].values(), *self._detectors.values()]):
            warnings.warn(f"{self.calibration_file} is SIMULATED in a rehearsal, not measured", stacklevel=2)
        for key, curve in self.curves.items():
            # A pump has no curve until it is measured, and is wired among the controls.
            if not self._wiring.get(key, {}).get("source") and self._controls.get(curve.key, {}).get("source"):
                self._wiring[key] = self._controls[curve.key]
            if key not in self.parameters:
                self.add_parameter(
                    key,
                    unit=curve.setting_unit,
                    get_cmd=partial(self._get, key),
                    set_cmd=partial(self._set, key),
                    snapshot_get=False,  # its instrument may not be loaded yet
                )
            parameter = cast(Parameter, self.parameters[key])
            if parameter.vals is self._reaches.get(key):  # limits from the station's file stay
                parameter.vals = self._reaches[key] = Numbers(*curve.settings)
            parameter.label = curve.key if curve.status in ("measured", "edited") else f"{curve.key} ({curve.status})"
            parameter.metadata["calibration"] = asdict(curve)

    def connections(self) -> dict[str, dict[str, Any]]:
        """Every wire that has a source, by the procedure's key, and with that source as a parameter."""
        drives = {self.curves[key].key: {**wire, "unit": self._unit(key)} for key, wire in self._wiring.items() if wire.get("source")}
        every: dict[str, Any] = {**self._controls, **self._meters, **drives}
        wires = {key: wire for key, wire in every.items() if wire.get("source")}
        return {key: {**wire, "source": source_of(key, wire)[0]} for key, wire in wires.items()}

    def get_idn(self) -> dict[str, str | None]:
        """The design stands in for a serial number."""
        return {"vendor": "benchgen", "model": self.label, "serial": self.design, "firmware": None}

    def apply_fixed(self) -> list[str]:
        """Set every wired device whose setting never changes, and name them. All are checked before any is set."""
        wired = [key for key, wire in self._wiring.items() if wire.get("source")]
        fixed = {key: setting for key in wired if (setting := self.curves[key].fixed) is not None}
        for key, setting in fixed.items():
            source, gain = self._outlet(key)
            self.parameters[key].validate(setting)
            source.validate(self._drive(key, setting) / gain)
        for key, setting in fixed.items():
            self.parameters[key].set(setting)
        return list(fixed)

    def outcome(self, detector: str, volts: float) -> float:
        """The quadrature that a homodyne's reading stands for."""
        if detector not in self._detectors:
            raise ValueError(f"{detector} has no known gain: measure its shot noise")
        return float((volts - self._detectors[detector]["zero"]) / self._detectors[detector]["slope"])

    def _unit(self, key: str) -> str:
        """That of the drive, as the wiring's gain and limits take it."""
        return "mW" if self.curves[key].law in ("opo", "opa") else self._units.get(key, "V")

    def _source(self, key: str) -> tuple[Parameter, float]:
        found, unit = source_of(key, self._wiring.get(key, {})), self.curves[key].drive_unit
        if unit != self._unit(key):
            raise ValueError(f"{key} is now driven in {unit}: correct its gain and limits, and put {key}: {unit} under units")
        return found

    def _outlet(self, key: str) -> tuple[Parameter, float]:
        """The source, if the calibration may drive it."""
        source, gain = self._source(key)
        if self.curves[key].status == "simulated" and not is_pretended(source):
            raise ValueError(f"the calibration of {key} is SIMULATED in a rehearsal, and drives no real instrument")
        return source, gain

    def _drive(self, key: str, setting: float) -> float:
        drive = self.curves[key].drive(setting)
        low, high = self._wiring.get(key, {}).get("limits") or (drive, drive)
        if not low <= drive <= high:
            raise ValueError(f"{key} = {setting} takes a drive of {drive:.5g}, beyond the wiring's limits")
        return drive

    def _get(self, key: str) -> float:
        source, gain = self._source(key)
        return self.curves[key].setting(source.get() * gain)

    def _set(self, key: str, setting: float) -> None:
        source, gain = self._outlet(key)
        source.set(self._drive(key, setting) / gain)


def read_calibration(path: Path, design: str) -> Any:
    data = json.loads(path.read_text(encoding="utf-8"))
    if (data.get("format"), data.get("version"), data.get("design")) != ("benchgen-qcodes", 1, design):
        raise ValueError(
            f"{path} is not from the same export as this station and module. "
            "If the bench has been built anew, check your wiring against station.new.yaml, and then take its design"
        )
    return data


def check_wires(wires: Mapping[str, Wire], optional: set[str]) -> None:
    """A misspelt limit would protect nothing."""
    for key, wire in wires.items():
        if unknown := sorted(set(wire) - optional - {"source", "gain"}):
            raise ValueError(f"{key} has {unknown} in the station's file, and takes only source, gain and {' and '.join(sorted(optional))}")


def is_pretended(source: Parameter) -> bool:
    """Whether a parameter leads to one of QCoDeS's mocks, or to the simulated bench."""
    while isinstance(behind := getattr(source, "source", None), Parameter):
        source = behind
    instrument = source.root_instrument
    return type(instrument).__module__.startswith("qcodes.instrument_drivers.mock_instruments") or hasattr(instrument, "simulates_a_bench")


def source_of(key: str, wire: Wire) -> tuple[Parameter, float]:
    source, gain = wire.get("source"), wire.get("gain")
    if not source or not gain or not math.isfinite(gain):
        raise ValueError(f"{key} is not wired: give its source and its driver's gain in the station's file")
    instrument, *names = source.split(".")
    found: object = Instrument.find_instrument(instrument)
    for name in names:
        found = getattr(found, name)
    if not isinstance(found, Parameter):
        raise TypeError(f"{source}, the source of {key}, is not a parameter")
    return found, gain
