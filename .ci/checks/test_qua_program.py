"""The whole QUA program: built by the real library, and run in fixed point on a stand-in for the instrument."""

import importlib.util
import json
import math
import random
import sys
import tomllib
import types
import warnings

import pytest

pytestmark = pytest.mark.usefixtures("unopposed")

with warnings.catch_warnings(record=True):
    from qm import QuantumMachinesManager, generate_qua_script
    from qm.program import load_config


class Fixed:
    """QUA's real-time number. It fails where the instrument's would wrap."""

    def __init__(self, value=0.0):
        self.value = round(float(value) * 2**28) / 2**28
        assert -8 <= self.value < 8

    def __float__(self):
        return self.value


def operation(apply):
    def method(a, b):
        result = apply(a.value, Fixed(b).value)
        return result if isinstance(result, bool) else Fixed(result)

    return method


for name in ("add", "radd", "sub", "rsub", "mul", "rmul", "lt", "gt", "le", "ge"):
    setattr(Fixed, f"__{name}__", operation(getattr(float, f"__{name}__")))


class Flag:
    value = True

    def __and__(self, other):
        return self.value and other


class Instrument:
    """Keeps each element's time, integrates the detectors' volts, and notes what is played."""

    fixed = Fixed
    Util = types.SimpleNamespace(cond=lambda test, a, b: Fixed(a if test else b))
    integration = types.SimpleNamespace(full=lambda weights, target, _: (weights, target))

    def __init__(self, config, volts_at):
        self.config, self.volts_at, self.clocks, self.played = config, volts_at, {}, []

    def declare(self, kind):
        return kind()

    def assign(self, variable, value):
        variable.value = value if isinstance(variable, Flag) else Fixed(value).value

    def wait(self, cycles, element):
        assert cycles >= 4
        self.clocks[element] = self.clocks.get(element, 0) + 4 * cycles

    def start(self, operation, element):
        pulse, at = self.config["pulses"][self.config["elements"][element]["operations"][operation]], self.clocks.get(element, 0)
        self.clocks[element] = at + pulse["length"]
        return pulse, at

    def measure(self, operation, element, process):
        pulse, at = self.start(operation, element)
        at += self.config["elements"][element]["time_of_flight"]
        weights = [w for w, ns in self.config["integration_weights"][pulse["integration_weights"][process[0]]]["cosine"] for _ in range(ns)]
        self.assign(process[1], sum(w * self.volts_at(element, at + i + 0.5) for i, w in enumerate(weights)) / 4096)

    def play(self, operation, element, amplitude_scale=1):
        pulse, at = self.start(operation, element)
        assert -2 <= float(amplitude_scale) < 2
        volts = float(amplitude_scale) * self.config["waveforms"][pulse["waveforms"]["single"]]["sample"]
        self.played.append((element, at, at + pulse["length"], volts))


MATH = types.SimpleNamespace(
    atan2=lambda y, x: Fixed(math.atan2(float(y), float(x))), sqrt=lambda x: Fixed(math.sqrt(float(x))), abs=lambda x: Fixed(abs(float(x)))
)


def toml(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def exported(folder, benchgen, monkeypatch):
    """The export's module, its bench, and the script that the real library makes of its program."""
    benchgen("export", "qua", folder)
    spec = importlib.util.spec_from_file_location("benchgen_qua", folder / "qua/benchgen_qua.py")
    module = importlib.util.module_from_spec(spec)
    monkeypatch.setitem(sys.modules, "benchgen_qua", module)
    spec.loader.exec_module(module)
    bench = module.load()
    QuantumMachinesManager.set_capabilities_offline([])
    load_config(bench.config)
    return module, bench, generate_qua_script(bench.program())


def run_shot(module, bench, volts_at, monkeypatch):
    """The instrument after one shot, whether that was good, and its readings."""
    instrument, good = Instrument(bench.config, volts_at), Flag()
    for name, stand_in in {"qua": instrument, "play": instrument.play, "Math": MATH}.items():
        monkeypatch.setattr(module, name, stand_in)
    readings = bench.run_shot(bench.shot, good)
    return instrument, good.value, {e.reading: float(readings[e.reading]) * e.full_scale for e in bench.shot.events if e.reading}


def test_a_shot_is_good_only_if_the_controller_keeps_it(build, benchgen, monkeypatch):
    folder = build("--gate", "0.3*x^3", "--scheme", "postselected")
    module, bench, script = exported(folder, benchgen, monkeypatch)
    shots = [run_shot(module, bench, lambda *_, volts=step * 5e-4: volts, monkeypatch) for step in range(-20, 21)]
    answers = benchgen("control", folder, stdin="".join(json.dumps({"outcomes": read}) + "\n" for _, _, read in shots)).stdout
    kept = ["reject" not in json.loads(line) for line in answers.splitlines()]
    assert "NOT COMPLETE" not in script and [good for _, good, _ in shots] == kept and 2 < sum(kept) < 39


@pytest.mark.parametrize("gate, arch", [("x^3", "spatial"), ("x^3", "loop"), ("0.3*x1^3 + x2*x3; 0.2*p1^3", "spatial")])
def test_program_gives_the_controller_s_volts_in_time(gate, arch, benchgen, monkeypatch, tmp_path):
    folder, lab = tmp_path / "bench", tmp_path / "lab.toml"
    lab.write_text('[part.controller]\nlatency = "400 ns"')
    benchgen("build", "--gate", gate, "--arch", arch, "--ancillas", "assumed", "--parts", lab, "-o", folder)
    module, bench, script = exported(folder, benchgen, monkeypatch)
    assert "NOT COMPLETE" not in script and all(word in script for word in ("wait_for_trigger(", "measure(", "atan2(", "play("))

    flow = toml(folder / ("unrolled.toml" if arch == "loop" else "netlist.toml"))
    latency, cables = flow["latency"], flow["electronics"]
    arrivals = {part["label"]: part.get("arrival_ns", 0) for part in toml(folder / "layout.toml")["part"]}
    uses = {c["id"]: (c.get("device", c["id"]), c.get("tick", 0)) for c in flow["component"] if c["kind"] == "homodyne" or "driven" in c}
    light = {use: bench.shot.lead_ns + tick * flow.get("tick_ns", 0) + arrivals[device] for use, (device, tick) in uses.items()}
    per_metre, window = latency["cables"] / (cables["detector_cable_m"] + cables["drive_cable_m"]), latency["window"]
    rng = random.Random(1)
    for _ in range(5):
        outcomes = {c["id"]: rng.gauss(0, 1) for c in flow["component"] if c["kind"] == "homodyne"}

        def volts_at(element, ns, outcomes=outcomes):
            ns -= latency["detector"] + per_metre * cables["detector_cable_m"]
            mine = [use for use in outcomes if uses[use][0] == bench.inputs[element].device and 0 < ns - light[use] < window]
            return sum(outcomes[use] * 0.5 / 32 * math.sqrt(2) * math.sin(math.pi * (ns - light[use]) / window) for use in mine)

        instrument, good, read = run_shot(module, bench, volts_at, monkeypatch)
        assert all(e.length_ns < window + 4 for e in bench.shot.events if e.reading)  # or its result would come late
        assert good and read == pytest.approx(outcomes, rel=0.015)  # a reading starts on a clock cycle
        answer = json.loads(benchgen("control", folder, "--volts", stdin=json.dumps({"outcomes": read}) + "\n").stdout)
        for key, volts in answer["volts"].items():
            use, parameter = key.split(".")
            (output,) = [o for o in bench.outputs.values() if o.key == f"{uses[use][0]}.{parameter}"]
            leaves = light[use] - per_metre * cables["drive_cable_m"] - latency["driver"]
            latest = leaves - latency["rise"] + 1e-3
            (level,) = [v for e, start, end, v in instrument.played if e == output.element and start <= latest and end >= leaves + window]
            assert level * output.gain == pytest.approx(volts, abs=1e-3)
