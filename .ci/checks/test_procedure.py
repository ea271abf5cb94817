"""calibrate.py of the QCoDeS export, on simulated instruments: as a rehearsal, and wired up as a lab would wire its own."""

import hashlib
import importlib
import json
import math
import os
import pathlib
import runpy
import shutil
import signal
import subprocess
import sys
import textwrap
import tomllib
from contextlib import closing

import pytest
import yaml
from qcodes.dataset import connect, load_by_id
from qcodes.instrument import Instrument
from qcodes.instrument_drivers.mock_instruments import DummyInstrument

import benchgen as package_of_benchgen

pytestmark = pytest.mark.usefixtures("unopposed", "package")
ROOT = pathlib.Path(__file__).resolve().parents[2]
SEED = 5


@pytest.fixture
def cubic(build, benchgen):
    folder = build("fixtures/cubic-phase.toml")
    benchgen("export", "qcodes", folder)
    return folder


def entries(folder, name="calibration.toml"):
    return {f"{e['device']}.{e['quantity']}": e for e in tomllib.loads((folder / name).read_text(encoding="utf-8"))["entry"]}


def digests(folder):
    return {path: hashlib.sha256(path.read_bytes()).digest() for path in folder.rglob("*") if path.is_file()}


def require_right(folder):
    """Hold all that is entered to the hidden faults, and return its keys."""
    truth, entered = entries(folder, "hidden-faults.toml"), {key: e for key, e in entries(folder).items() if e["status"] != "nominal"}
    for key, e in entered.items():
        assert e["status"] == "simulated" and e.get("polarity") == truth[key].get("polarity"), key
        if e["law"] == "voltage":
            assert e["half_period"] == pytest.approx(truth[key]["half_period"], rel=0.002), key
            assert abs(math.remainder((e["zero"] - truth[key]["zero"]) / e["half_period"], 2)) < 0.002, key
        elif "gain" in e:
            assert e["gain"] == pytest.approx(truth[key]["gain"], rel=0.03), key
    return set(entered)


def script(folder, *words, status=0):
    done = subprocess.run([sys.executable, folder / "qcodes/calibrate.py", *map(str, words)], capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done.stdout + done.stderr


def test_every_bench_ends_close_to_a_perfect_calibration():
    """The Go tests judge the cubic bench alone."""
    words = ["go", "test", "./netlist/internal/asbuilt", "-run", "PerfectCalibration/(post|loop|QND|Toffoli)", "-v", "-every-bench"]
    done = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and done.stdout.count(" readings") == 4, done.stdout + done.stderr


def test_a_rehearsal_changes_only_its_copy_and_says_what_it_is(cubic, benchgen, tmp_path):
    before, copy = digests(cubic), tmp_path / "copy"
    said = script(cubic, "--rehearse", SEED, "-o", copy)
    assert digests(cubic) == before
    assert len(require_right(copy)) == 12 and "SIMULATED [13/13]" in said

    with connect(copy / "calibration-runs/runs.db") as connection:
        runs = [load_by_id(row[0], connection) for row in connection.execute("select run_id from runs").fetchall()]
        assert len(runs) == len(list(copy.glob("calibration-runs/001/*/*.json"))) and all(r.name.startswith("SIMULATED") for r in runs)
        (fringe,) = [run.get_parameter_data()["HD2_reading"] for run in runs if run.name.endswith(" Fringe of HD2.theta")]
    connection.close()
    stored = json.loads(next(copy.glob("calibration-runs/001/HD2_theta/003-*.json")).read_text())
    assert [[value] for value in fringe["HD2_reading"].ravel()] == stored["readings"]

    # The export that ran stays, with the new calibration.
    assert (copy / "qcodes/station.yaml").read_bytes() == (cubic / "qcodes/station.yaml").read_bytes()
    shown = [(copy / name).read_text(encoding="utf-8") for name in ("report.html", "qcodes/calibration-status.txt")]
    shown += [
        benchgen(*words).stdout for words in (["calib", "status", copy], ["export", "lvm", copy], ["export", "c", copy], ["show", copy])
    ]
    assert all("SIMULATED" in text for text in shown), [("SIMULATED" in text) for text in shown]
    for name in ("calibration/devices.csv", "calibration/fixed.csv", "calibration/curves.toml", "qcodes/calibration.json"):
        assert "simulated" in (text := (copy / name).read_text(encoding="utf-8")) and "measured" not in text, name
    assert "[x]" not in (copy / "calibration/checklist.md").read_text(encoding="utf-8")
    assert json.loads(benchgen("control", copy, "--volts", stdin='{"outcomes": {"HD1": 0.3}}').stdout)["simulated"] == ["HD2.theta"]

    with pytest.warns(package_of_benchgen.BenchgenWarning) as caught:
        check = package_of_benchgen.open(cubic).rehearse(SEED, copy, quick=True, hours=12, say=lambda _: None)
    assert "DSP1.dp_bias" in check.moved and "SIMULATED" in repr(check) and any("SIMULATED" in str(w.message) for w in caught)
    assert all("imulated" in plot.read_text(encoding="utf-8") for plot in copy.glob("calibration/plots/*.svg"))
    require_guarded_station(copy)


def require_guarded_station(copy):
    """A rehearsal's calibration drives mocks alone, and a wire must mean what the calibration does."""
    module = runpy.run_path(str(copy / "qcodes/benchgen_station.py"))
    design = json.loads((copy / "qcodes/calibration.json").read_text())["design"]

    def bench(wire, **more):
        with pytest.warns(UserWarning, match="SIMULATED"):
            return closing(module["Bench"]("guarded", design, "calibration.json", {"SQ1_pump": wire, "OUT1_theta": wire}, **more))

    with closing(Instrument("actual")) as actual, closing(DummyInstrument("pretended", gates=["level"])):
        actual.add_parameter("level", set_cmd=None, initial_value=0)
        with bench({"source": "actual.level", "gain": 1}) as guarded, pytest.raises(ValueError, match="drives no real instrument"):
            guarded.apply_fixed()
        assert actual.level() == 0
        with bench({"source": "pretended.level", "gain": 10}) as guarded:
            assert guarded.apply_fixed() == ["SQ1_pump", "OUT1_theta"]  # though the squeezer falls short of its design
        with (
            bench({"source": "pretended.level", "gain": 1}, units={"OUT1_theta": "mA"}) as guarded,
            pytest.raises(ValueError, match="in V"),
        ):
            guarded.OUT1_theta(0)
        with pytest.raises(ValueError, match="takes only source, gain and limits"):
            module["Bench"]("guarded", design, "calibration.json", {"OUT1_theta": {"source": "actual.level", "gain": 1, "limit": 2}})


# A lab's instrument: the simulated one, which logs what it is set to, and misbehaves as the variable MISHAP says.
MOODY = """
    import json, os, signal
    from benchgen_simulated import SimulatedBench

    class Moody(SimulatedBench):
        def __init__(self, *args, **kwargs):
            super().__init__(*args, **kwargs)
            self.mishap, self.reads = os.environ.get("MISHAP", ""), 0

        def _read(self, key):
            reading = super()._read(key)
            if not key:
                return reading
            self.reads += 1
            midway = key == "HD2.reading" and self._values["HD2.theta"] > 1
            if self.mishap.startswith("SIG") and midway:
                os.kill(os.getpid(), getattr(signal, self.mishap))
            if (self.mishap == "dead" and key == "OUT1.reading" and self._values["DSP1.beam"]) or (self.mishap and self.reads % 37 == 0):
                raise TimeoutError("no answer")
            return reading * float("nan") if self.mishap and self.reads % 41 == 0 else reading

        def close(self):
            if hasattr(self, "_values"):  # QCoDeS closes an instrument again when it is collected
                with open(os.environ["LAST_STATE"], "w") as file:
                    json.dump({"values": self._values, "harm": self.harm()}, file)
            super().close()
"""


def wired(cubic, benchgen, tmp_path, monkeypatch, by_hand=()):
    """A rehearsal's copy, whose station.yaml names the simulated instrument's parameters."""
    copy = tmp_path / "copy"
    benchgen("calib", "instruments", cubic, "--seed", SEED, "-o", copy, stdin="")
    path = copy / "qcodes/station.yaml"
    bench = yaml.safe_load(path.read_text())["instruments"]["bench"]
    init = bench["init"] | {"ramp_seconds": 0, "settle_seconds": 0}
    for group in ("wiring", "controls", "meters"):
        for key, wire in init[group].items():
            if key not in ("HD1_theta", *by_hand):
                wire |= {"source": "lab." + key.replace(".", "_"), "gain": 1}
    lab = {"type": "moody.Moody", "init": {"folder": str(cubic), "seed": SEED}}
    path.write_text(yaml.safe_dump({"instruments": {"lab": lab, "bench": bench | {"init": init}}}))
    (copy / "qcodes/moody.py").write_text(textwrap.dedent(MOODY))
    monkeypatch.setenv("LAST_STATE", str(tmp_path / "state.json"))
    return copy


def require_safe(tmp_path):
    state = json.loads((tmp_path / "state.json").read_text())
    (tmp_path / "state.json").unlink()
    assert not state["harm"]
    assert {key for key, value in state["values"].items() if value} == {"HD1.angle", "DSP1.canceller"}


def test_mishaps_lose_no_measurement_and_enter_no_wrong_one(cubic, benchgen, tmp_path, monkeypatch):
    copy = wired(cubic, benchgen, tmp_path, monkeypatch)

    monkeypatch.setenv("MISHAP", "SIGKILL")
    script(copy, status=-signal.SIGKILL)
    finished = digests(copy / "calibration-runs/001/DSP1_dp_bias") | digests(copy / "calibration-runs/001/HD2_reading")
    assert finished

    monkeypatch.setenv("MISHAP", "SIGTERM")
    assert "Resuming run 001" in script(copy, status=130)
    require_safe(tmp_path)
    assert require_right(copy) == {"HD1.reading", "HD2.reading", "OUT1.reading", "CNT101.counts", "DSP1.dp_bias", "OUT1.theta"}

    monkeypatch.setenv("MISHAP", "dead")
    assert "could not be taken in 3 attempts: OUT1.reading failed: TimeoutError" in script(copy, status=1)
    require_safe(tmp_path)
    assert {"HD2.theta", "DSP1.dp"} & require_right(copy) == {"HD2.theta"}

    monkeypatch.setenv("MISHAP", "now and then")
    assert "13 entered" in script(copy)
    require_safe(tmp_path)
    assert len(require_right(copy)) == 12 and finished.items() <= digests(copy / "calibration-runs").items()
    assert not (copy / "calibration-runs/002").exists()


def test_a_hand_is_asked_in_a_safe_order(cubic, benchgen, tmp_path, monkeypatch):
    from qcodes import Station

    copy = wired(cubic, benchgen, tmp_path, monkeypatch, by_hand=["CNT101.shutter", "SQ101.probe"])
    # The station lies outside the folder, and is loaded already, as in a notebook.
    outside = shutil.move(copy / "qcodes", tmp_path / "station")
    monkeypatch.syspath_prepend(outside)
    for name in ("moody", "benchgen_station", "benchgen_lab", "benchgen_procedure", "benchgen_simulated"):
        monkeypatch.delitem(sys.modules, name, raising=False)
    importlib.invalidate_caches()
    station, asked = Station(config_file=os.path.join(outside, "station.yaml"), default=False, use_monitor=False), []

    def hand(instructions):
        asked.extend(instructions)
        for text in instructions:
            if "shutter" in text:
                station.lab.CNT101_shutter(int(text.startswith("Open")))

    try:
        station.load_all_instruments()
        with pytest.warns(package_of_benchgen.BenchgenWarning):
            run = package_of_benchgen.open(copy).self_calibrate(station, hand=hand, say=lambda _: None)
    finally:
        station.close_all_registered_instruments()
    require_safe(tmp_path)
    assert run["simulated"] and len(require_right(copy)) == 12
    shut = "Shut the shutter of CNT101."
    opened = "Open the shutter of CNT101 for the shots only: the sequencer must still shut it while the locks' probes are on."
    assert asked == [shut, "Block the bright probe of SQ101.", opened, shut, opened, shut]


def test_an_unwired_station_is_refused(cubic, benchgen):
    benchgen("export", "qcodes", cubic, "--gain", "1")
    with pytest.raises(package_of_benchgen.BenchgenError, match="still wired to a mock"):
        package_of_benchgen.open(cubic).self_calibrate(cubic / "qcodes/station.yaml")
    assert not (cubic / "calibration-runs").exists()
