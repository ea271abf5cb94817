"""Carries out the sweeps that ``benchgen calib run`` orders. Written by benchgen, and the same for every bench.

benchgen chooses the sweeps, fits them and enters them. This module joins it to the instruments, and keeps the database.
"""

import contextlib
import io
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from benchgen_lab import CalibrationError, Lab, Wire
from qcodes.dataset import Measurement, connect, load_or_create_experiment
from qcodes.station import Station

VERSION = 1
ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


def find_command() -> str:
    """The benchgen command: that which BENCHGEN names, or the Python package's, or else the one on the PATH."""
    if given := os.environ.get("BENCHGEN"):
        return given
    with contextlib.suppress(Exception):
        import benchgen

        return str(benchgen.executable())
    return shutil.which("benchgen") or "benchgen"


def ask_at_terminal(instructions: Sequence[str]) -> None:
    """Print what a hand must do, and wait for it."""
    print("\nBy hand, in this order:", *instructions, sep="\n  ", flush=True)
    try:
        input("Press Enter when that is done. ")
    except EOFError:
        raise CalibrationError("a hand is needed, and there is no terminal to ask at: run it at one, or wire those controls") from None


def print_line(text: str) -> None:
    with contextlib.suppress(OSError):  # a closed terminal must not keep the bench from being made safe
        print(("\r\033[K" if sys.stdout.isatty() else "") + text, flush=True)


@dataclass
class Options:
    """How to run. The first three are the flags of ``benchgen calib run``."""

    quick: bool = False
    restart: bool = False
    design_losses: bool = False
    database: Path | None = None  # by default calibration-runs/runs.db, in the bench's folder
    command: str | None = None
    hand: Callable[[Sequence[str]], None] = ask_at_terminal  # returns once its instructions are carried out
    say: Callable[[str], None] = print_line


@dataclass
class Rig:
    """The instruments of one bench."""

    design: str
    wires: Mapping[str, Wire]
    ramp_seconds: float
    settle_seconds: float
    simulated: bool
    station: Station | None = None  # whose snapshot goes with each sweep


class Child:
    """A benchgen command that talks in JSON lines. An interrupt at the terminal does not reach it."""

    def __init__(self, command: str | None, words: Sequence[str], folder: Path) -> None:
        self._remarks = tempfile.TemporaryFile()  # noqa: SIM115
        command = command or find_command()
        try:
            self._process = subprocess.Popen(
                [command, *words, "--", str(folder)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._remarks,
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            self._remarks.close()
            raise CalibrationError(f"{command} cannot be started ({error.strerror}): set BENCHGEN to the command's path") from None
        assert self._process.stdin and self._process.stdout
        self._to, self._from = self._process.stdin, self._process.stdout

    def send(self, value: object) -> None:
        with contextlib.suppress(OSError):  # it has ended, as the next line will show
            self._to.write(json.dumps(value, allow_nan=False).encode() + b"\n")
            self._to.flush()

    def receive(self) -> Any:
        """The next line, or None once the command has ended."""
        line = self._from.readline()
        return json.loads(line) if line.endswith(b"\n") else None

    def close(self) -> tuple[list[bytes], str]:
        """Let it finish. Return the lines that were not received, and its error if it has one."""
        with contextlib.suppress(OSError):
            self._to.close()
        with self._from, self._remarks:
            rest, status = self._from.readlines(), self._process.wait()
            self._remarks.seek(0)
            remarks = self._remarks.read().decode("utf-8", "replace").strip().removeprefix("benchgen: ")
        return rest, (remarks or f"benchgen ended with status {status}") if status else ""


class Database:
    """Stores each finished sweep as a QCoDeS run."""

    def __init__(self, path: Path, rig: Rig, lab: Lab) -> None:
        self._rig, self._units = rig, lab.units
        self._mark = "SIMULATED " if rig.simulated else ""
        self._connection = connect(path)
        self._experiment = load_or_create_experiment(f"{self._mark}calibration", sample_name=rig.design, conn=self._connection)

    def store(self, sweep: Mapping[str, Any], rows: Sequence[Sequence[float]]) -> None:
        readings = np.array(rows).T if sweep["keep"] == "samples" else np.array(rows)
        points = dict(zip(sweep["vary"], np.array(sweep["points"]).T, strict=True)) or {"pulse": np.arange(len(readings), dtype=float)}
        columns = points | dict(zip(sweep["read"], readings.T, strict=True))
        names = {key: re.sub(r"\W|^(?=\d)", "_", key, flags=re.ASCII) for key in columns}
        measurement = Measurement(self._experiment, self._rig.station or Station(default=False), self._mark + sweep["name"])
        for key, name in names.items():
            label, unit, setpoints = key, self._units.get(key, ""), None
            if key not in points:
                label, setpoints = f"{self._mark}{key}, {sweep['keep']}", [names[varied] for varied in points]
                unit += "^2" if unit and sweep["keep"] == "variance" else ""
            measurement.register_custom_parameter(name, label, unit, setpoints=setpoints, paramtype="array")
        with contextlib.redirect_stdout(io.StringIO()), measurement.run() as saver:
            saver.add_result(*((names[key], values) for key, values in columns.items()))
            setup = {step["key"]: step["value"] for step in sweep["steps"]}
            saver.dataset.add_metadata("benchgen", json.dumps({"simulated": self._rig.simulated, "setup": setup}))

    def close(self) -> None:
        self._connection.close()


@contextlib.contextmanager
def on_signals(handler: Any) -> Iterator[None]:
    """Handle the signals that end a program. Only the main thread can."""
    numbers = ENDING_SIGNALS if threading.current_thread() is threading.main_thread() else []
    earlier = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, before in earlier.items():
            signal.signal(number, signal.SIG_DFL if before is None else before)


def interrupt(*_: object) -> None:
    for number in ENDING_SIGNALS:  # a second one must not cut short the way to safety
        signal.signal(number, signal.SIG_IGN)
    raise KeyboardInterrupt


class Run:
    """One conversation with ``benchgen calib run``."""

    def __init__(self, folder: Path, rig: Rig, options: Options) -> None:
        self._folder, self._rig, self._options = folder, rig, options
        self._mark = "SIMULATED " if rig.simulated else ""
        self._lab: Lab | None = None  # once it has been touched
        self._database: Database | None = None
        self.report: dict[str, Any] | None = None

    def carry_out(self) -> dict[str, Any]:
        """Take every sweep, and leave the bench safe whatever happens."""
        options = self._options
        flags = {"--quick": options.quick, "--restart": options.restart, "--design-losses": options.design_losses}
        child = Child(options.command, ["calib", "run", *(flag for flag, given in flags.items() if given)], self._folder)
        with on_signals(interrupt):
            try:
                self._converse(child)
            finally:
                with on_signals(signal.SIG_IGN):
                    failure = self._end(child)
        if failure or self.report is None:
            error = CalibrationError(failure or "benchgen gave no result")
            error.report = self.report
            raise error
        return self.report

    def _converse(self, child: Child) -> None:
        rig, first = self._rig, child.receive()
        if first is None:
            return
        if first.get("needs", {}).get("version") != VERSION:
            raise CalibrationError("this export is from another version of benchgen: export qcodes again")
        lab = Lab(first["needs"], rig.wires, self._options.hand, rig.ramp_seconds, rig.settle_seconds)
        child.send({"version": VERSION, "design": rig.design, "simulated": rig.simulated, **lab.hello()})
        while (line := child.receive()) is not None:
            if "sweep" in line:
                self._lab = lab
                child.send(self._answer(lab, line["sweep"]))
            elif "note" in line:
                self._options.say(line["note"])
            elif progress := line.get("progress"):
                self._options.say(f"{self._mark}[{progress['done']}/{progress['of']}] {progress['key']} {progress['text']}")
            elif "result" in line:
                self.report = line["result"]

    def _answer(self, lab: Lab, sweep: Mapping[str, Any]) -> dict[str, Any]:
        def show(done: int) -> None:
            if self._options.say is print_line and sys.stdout.isatty():
                print(f"\r\033[K{self._mark}{sweep['name']}: {done} of {len(sweep['points'])}", end="", flush=True)

        try:
            rows = lab.take(sweep, show)
        except CalibrationError:
            raise
        except Exception as error:  # a driver may raise anything
            return {"error": str(error) or type(error).__name__}
        try:
            path = self._options.database or self._folder / "calibration-runs" / "runs.db"
            self._database = self._database or Database(path, self._rig, lab)
            self._database.store(sweep, rows)
        except Exception as error:
            self._options.say(f"warning: {sweep['name']} is not in the database, but only among the run's files: {error}")
        return {"readings": rows}

    def _end(self, child: Child) -> str:
        """Make the bench safe, and then let benchgen enter what is finished. Return what has gone wrong, if anything."""
        left = self._lab.make_safe() if self._lab else []
        if left:
            self._options.say("\n  ".join(["To leave the bench safe:", *left]))
        rest, failure = child.close()
        for line in rest:
            if line.startswith(b'{"result"'):
                self.report = json.loads(line)["result"]
        if self._database:
            self._database.close()
        if self.report:
            for text in summary(self.report):
                self._options.say(text)
        return "\n".join(filter(None, [failure, *(text for text in left if text.startswith("NOT SAFE"))]))


def summary(report: Mapping[str, Any]) -> list[str]:
    outcomes = [job["outcome"] for job in report["jobs"]]
    counts = ", ".join(f"{outcomes.count(outcome)} {outcome}" for outcome in dict.fromkeys(outcomes)) or "Nothing finished"
    resumed = f", {report['resumed']} of them from before" if report["resumed"] else ""
    lines = [
        f"{counts}, from {report['readings']} {'SIMULATED ' * report['simulated']}readings{resumed}. The sweeps are in {report['sweeps']}."
    ]
    if "left" in outcomes:
        lines.append("Measure what is left as calibration/checklist.md says.")
    lines += [f"The {name} export is removed, as it held the earlier calibration: export it again." for name in report["removed"]]
    lines += [f"Your edited file is kept as {name}." for name in report["kept"]]
    return lines + [f"warning: {text}" for text in report["warnings"]]


def calibrate(folder: Path, station: Station | Path, options: Options) -> dict[str, Any]:
    """Calibrate the bench in a built folder through a station, or through the one that a station.yaml describes."""
    with loaded(station) as (station, bench):
        try:
            wires = {key: Wire(**wire) for key, wire in bench.connections().items()}
        except (ValueError, TypeError, KeyError, AttributeError) as error:
            raise CalibrationError(f"the wiring in station.yaml is not right: {error}") from error
        for key, wire in wires.items():
            if type(wire.instrument).__module__.startswith("qcodes.instrument_drivers.mock_instruments"):
                raise CalibrationError(f"{key} is still wired to a mock: put your own instruments in station.yaml, or use --rehearse")
        simulated = any(getattr(wire.instrument, "simulates_a_bench", False) for wire in wires.values())
        run = Run(folder, Rig(bench.design, wires, bench.ramp_seconds, bench.settle_seconds, simulated, station), options)
        try:
            return run.carry_out()
        finally:
            if run.report and run.report["written"]:
                renew(bench, folder, options, simulated)


@contextlib.contextmanager
def loaded(given: Station | Path) -> Iterator[tuple[Station, Any]]:
    """Give a station and its bench. One that is loaded here is closed again."""
    with contextlib.ExitStack() as stack:
        if isinstance(given, Station):
            station = given
        else:
            sys.path.insert(0, str(given.parent))
            stack.callback(sys.path.remove, str(given.parent))
            sys.modules.pop("benchgen_station", None)  # another export's would read that one's calibration
            try:
                station = Station(config_file=str(given), default=False, use_monitor=False)
                stack.callback(station.close_all_registered_instruments)
                station.load_all_instruments(None, None)
            except Exception as error:
                raise CalibrationError(f"{given} cannot be loaded: {type(error).__name__}: {error}") from error
        benches = [part for part in station.components.values() if hasattr(part, "connections") and hasattr(part, "design")]
        if len(benches) != 1:
            raise CalibrationError("the station must have one bench of this version's export loaded")
        yield station, benches[0]


def renew(bench: Any, folder: Path, options: Options, simulated: bool) -> None:
    """Give the station the new calibration. benchgen has done so for an export within the folder, and no other gets a simulated one."""
    export = bench.calibration_file.parent
    if export.resolve() != (folder / "qcodes").resolve() and not simulated:
        with tempfile.TemporaryDirectory() as scratch:
            _, failure = Child(options.command, ["export", "qcodes", "-o", scratch], folder).close()
            if failure:
                options.say(f"warning: {bench.calibration_file} still holds the earlier calibration: {failure}")
                return
            shutil.copyfile(Path(scratch, "calibration.json"), bench.calibration_file)
            shutil.copyfile(Path(scratch, "calibration-status.txt"), export / "calibration-status.txt")
    bench.reload()
