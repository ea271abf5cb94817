"""A built folder."""

import hashlib
import os
import re
import shutil
import tempfile
import weakref
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _display as display
from . import _procedure
from ._arguments import flags, input_states, scratch_folder
from ._control import Controller
from ._errors import BenchgenError, advice, warn
from ._keywords import in_keywords
from ._procedure import CalibrationRun
from ._process import call, warnings_in
from ._records import read_record, record_file
from ._results import Analysis, Calibration, Estimate, Export, Result, Simulation, State, States, Table, Tomography, Wigner, estimate
from ._sweeps import in_options, write_sweeps
from ._values import PathLike, absolute

LEADING_GROUP = "Answer"
EXPORT_WARNING = "Warning: "


class TemporaryFolder:
    """A folder that lasts as long as anything refers to it."""

    def __init__(self) -> None:
        self.path = absolute(tempfile.mkdtemp(prefix="benchgen-"))
        self.remove = weakref.finalize(self, remove, self.path, os.getpid())


def remove(folder: Path, owner: int) -> None:
    if os.getpid() == owner:  # and not a forked worker
        shutil.rmtree(folder, ignore_errors=True)


class Bench:
    """A designed bench, which ``build`` or ``open`` returns. In a notebook it displays itself.

    Attributes:
        folder: Its files. Open report.html there for the whole design.
    """

    def __init__(self, folder: Path, shown: Mapping[str, Any], temporary: TemporaryFolder | None = None) -> None:
        self.folder, self._shown, self._temporary = folder, shown, temporary
        self._design = design_in(folder)

    @property
    def facts(self) -> dict[str, str]:
        """The summary's lines, as text for people."""
        return {fact["name"]: fact["value"] for fact in self._shown["facts"]}

    @property
    def answer(self) -> dict[str, Any]:
        """The summary's lead for programs: "verdict", "noise_snu", "gaussian_limit_snu", "event_rate_hz" and so on."""
        return dict(self._shown.get("answer") or {})

    @property
    def noise(self) -> Estimate | None:
        """The noise that the design adds to each mode on vacuum input, in shot-noise units, as in the summary."""
        return estimate(self.answer.get("noise_snu"))

    @property
    def fidelity(self) -> Estimate | None:
        """The design's fidelity with the ideal gate's output on vacuum input, as in the summary."""
        return estimate(self.answer.get("fidelity"))

    @property
    def figures(self) -> dict[str, Any]:
        """The summary's numbers, such as "fidelity" and "good_rate_hz". A key ends in its unit, or in _se for a standard error.

        For a bench that only measures, "input_noise" is a variance whose vacuum is 1/2. ``noise`` is always in shot-noise units.
        """
        return dict(self._shown["figures"])

    @property
    def findings(self) -> list[dict[str, Any]]:
        """A record for each warning and note, with its severity, message and remedy."""
        return [
            finding | {key: in_keywords(finding[key]) for key in ("message", "remedy") if key in finding}
            for finding in self._shown.get("findings") or ()
        ]

    @property
    def outcomes(self) -> list[str]:
        """The detectors whose outcomes the controller takes."""
        return list(self._shown["outcomes"])

    @property
    def settings(self) -> list[str]:
        """The settings with which the controller answers."""
        return list(self._shown["settings"])

    @property
    def table_titles(self) -> dict[str, str]:
        """The names that ``table`` takes, each with its title."""
        return dict(self._shown["table_titles"])

    def table(self, name: str) -> Table:
        """Return one of the workbook's tables as records, which ``pandas.DataFrame`` takes."""
        if not self.table_titles:
            remedy = 'read its bench.xlsx; or do what bench.findings advise, and build it again, as in benchgen.build(bench, "new")'
            raise BenchgenError("the folder stores no tables that this benchgen can read", remedy, file=str(self.folder))
        if name not in self.table_titles:
            raise BenchgenError(f"there is no table {name!r}", f"choose from {', '.join(self.table_titles)}")
        return Table(self._show(table=name)["tables"][name])

    @property
    def components(self) -> list[dict[str, Any]]:
        """A record for each component of the netlist. Angles are in radians."""
        return list(self._show(components=True)["components"])

    @property
    def states(self) -> dict[str, State]:
        """The ancillas' states by id, such as "NG1". An assumed ancilla has none."""
        states = States()
        for state in self._show(states=True)["states"]:
            rho, levels = np.array(state["real"]) + 1j * np.array(state["imag"]), [state["cutoff"]] * state["modes"]
            states[state["id"]] = State(rho, [levels, list(levels)], state["x_scale"])
            if state["x_scale"]:
                warn(f"the matrix of {state['id']} leaves out a squeeze, which is in its x_scale")
        return states

    def wigner(
        self,
        of: str = "output",
        *,
        mode: int | None = None,
        input: Any = None,
        points: int | None = None,
        reach: float | None = None,
        shots: int | None = None,
        seed: int | None = None,
        **more: Any,
    ) -> Wigner:
        """Return one mode's Wigner function on a grid. An output's has the squeeze that follows the gate undone.

        Args:
            of: "output" for the simulated bench, "ideal" for a perfect gate on the vacuum, or an ancilla's id.
            mode: Which of its modes, from 1.
            input, shots, seed: As for ``simulate``.
            points: The number of points along x, and along p.
            reach: How far the grid goes either way, in units in which the vacuum's variance is 1/2.
            more: Any other flags of the command, with _ for -.
        """
        with scratch_folder() as scratch:
            options = flags(wigner=of, mode=mode, input=input_states(input, scratch), points=points, reach=reach, shots=shots, seed=seed)
            grid = call(["show", *options, *flags(**more)], [self._same_folder()], scratch=scratch, quiet=True)["wigner"]
        x, p, values = (np.array(grid[key], dtype=float) for key in ("x", "p", "values"))
        errors = None if grid["values_se"] is None else np.array(grid["values_se"], dtype=float)
        return Wigner(x, p, values, errors, grid["turn_rad"], grid["note"])

    def simulate(
        self,
        input: Any = None,
        *,
        shots: int | None = None,
        seed: int | None = None,
        photons: float | None = None,
        jitter: bool = True,
        quantisation: bool = True,
        leakage: bool = True,
        **more: Any,
    ) -> Simulation:
        """Predict the noise and fidelity, their causes and the best upgrade.

        Args:
            input: The state of every input, or a list with one for each. It is "vacuum" (the default), "coherent:1+0.5i",
                "squeezed:6" in dB, "fock:1", a file, or a ket or density matrix in the Fock basis as an array or Qobj.
            shots: The number of shots. Four times as many halve the standard errors.
            seed: The same seed gives the same figures.
            photons: In place of input, coherent states of random amplitude with this mean photon number.
            jitter: Whether phase jitter counts.
            quantisation: Whether the resolution of the ADCs and DACs counts.
            leakage: Whether light counts that variable beam splitters leak into the wrong port.
            more: Any other flags of the command, with _ for -.
        """
        if "record" in more:
            raise TypeError("simulate takes no record=; use bench.record()")
        with scratch_folder() as scratch:
            options = flags(input=input_states(input, scratch), shots=shots, seed=seed, photons=photons, **more)
            options += flags(no_jitter=not jitter or None, no_quantisation=not quantisation or None, no_leakage=not leakage or None)
            return Simulation(call(["simulate", *options], [self._same_folder()], scratch=scratch))

    def verify(self, *, shots: int | None = None, seed: int | None = None, **more: Any) -> Result:
        """Simulate the netlist with its controller, and raise ``BenchgenError`` unless it performs the gate."""
        return Result(call(["verify", *flags(shots=shots, seed=seed, **more)], [self._same_folder()]))

    def record(self, *, shots: int | None = None, seed: int | None = None, **more: Any) -> dict[str, NDArray[np.float64]]:
        """Simulate the record that a lab would take, as arrays by column, to rehearse ``analyse``.

        Give blocked=True for the control, and of="output" or of="ancilla" for a tomography.
        """
        with scratch_folder() as scratch:
            path = scratch / "record.csv"
            call(["simulate", *flags(record=path, shots=shots, seed=seed, **more)], [self._same_folder()], scratch=scratch)
            return read_record(path)

    @property
    def protocol(self) -> Result:
        """What to record for ``analyse``: the "columns", the "optional_columns", and each mode's inputs and angles."""
        return Result(call(["analyse"], [self._same_folder()], quiet=True))

    def analyse(
        self, record: Any, *, control: Any = None, efficiency: float | None = None, shot_noise: float | None = None, **more: Any
    ) -> Analysis:
        """Estimate the gate's figures from an experiment's shots, and say whether they beat the Gaussian limit.

        Args:
            record: A file, or the columns that ``protocol`` lists, as a dictionary of arrays, a DataFrame or an array with a
                row for each shot. A heading may hold a unit, as in "angle1 (deg)", and "alpha1" may be complex.
            control: A second record, with the ancillas blocked. No advantage is certified without one.
            efficiency: That of the outputs' detectors, to be taken out of the figures.
            shot_noise: The variance with which they read the vacuum, in the record's unit.
            more: Any other flags of the command, with _ for -, such as amplitude_error or window.
        """
        if "tomography" in more:
            raise TypeError("analyse takes no tomography=; use bench.tomography() or benchgen.tomography()")
        with scratch_folder() as scratch:
            blocked = None if control is None else record_file(scratch / "control.npz", control, self._record_columns)
            options = flags(control=blocked, efficiency=efficiency, shot_noise=shot_noise, **more)
            path = record_file(scratch / "record.npz", record, self._record_columns)
            return Analysis(call(["analyse", *options], [self._same_folder(), path], scratch=scratch))

    def tomography(
        self, record: Any, out: PathLike | None = None, *, efficiency: float | None = None, shot_noise: float | None = None, **more: Any
    ) -> Tomography:
        """Reconstruct the output's state for vacuum input. The arguments are those of ``analyse`` and ``benchgen.tomography``."""
        options = flags(
            tomography="output", out=None if out is None else absolute(out), efficiency=efficiency, shot_noise=shot_noise, **more
        )
        with scratch_folder() as scratch:
            path = record_file(scratch / "record.npz", record, self._record_columns)
            return Tomography(call(["analyse", *options], [self._same_folder(), path], scratch=scratch))

    def _record_columns(self) -> list[str]:
        return list(self.protocol["columns"])

    def export(self, format: str, out: PathLike | None = None, **more: Any) -> Export:
        """Write the bench for other software or hardware, as in ``export("verilog", adc_range="0.5 V")``.

        Args:
            format: Such as "c", "verilog", "qcodes" or "rfq".
            out: The folder to write. Without it, that is the format's own within the bench's.
            more: The format's flags, with _ for -.
        """
        if not re.fullmatch(r"\w[\w-]*", format):
            raise BenchgenError(f"{format!r} names no format", 'give one such as "c" or "verilog"')
        report = call(["export", format, *flags(out=None if out is None else absolute(out), **more)], [self._same_folder()])
        for note in report["notes"]:
            if note.startswith(EXPORT_WARNING):
                warn(in_keywords(note.removeprefix(EXPORT_WARNING)))
        for path in report["kept"]:
            warn(f"your edited file is kept as {path}")
        if self._temporary and out is None:
            warn(advice("these files are in a temporary folder", "give out=, or keep them with bench.save(folder)"))
        return Export(report)

    def diff(self, later: "Bench | PathLike", *, input: Any = None, shots: int | None = None, **more: Any) -> Result:
        """Tell what changes from this bench to another, and what must be bought or moved. With input or shots, both are simulated."""
        with scratch_folder() as scratch:
            options = flags(input=input_states(input, scratch), shots=shots, **more)
            return Result(call(["diff", *options], [self._same_folder(), folder_of(later)], scratch=scratch))

    def calibrate(
        self,
        sweeps: PathLike | Mapping[str, Any] | None = None,
        *,
        options: Mapping[str, Mapping[str, Any]] | None = None,
        dry_run: bool = False,
        keep_going: bool = False,
        gains: bool = False,
        **more: Any,
    ) -> Calibration:
        """Fit measured sweeps, and enter them in the folder's calibration. The earlier calibration is kept.

        Args:
            sweeps: A folder of files, or tables by the names that calibration/checklist.md gives, as in
                ``{"HD2_phase": {"Drive (V)": drive, "Mean (V)": mean}}``. A table may also be a DataFrame, or bare
                columns whose units stand in options. Without sweeps, edits of calibration.toml are taken in.
            options: The keys of sweeps.toml for tables, by name or pattern, as in ``{"VBS*": {"drive_gain": 50}}``.
            dry_run: Fit, and write nothing.
            keep_going: Enter the good sweeps, and only warn of those that fail.
            gains: Also renew the controller's gains for the measured losses.
            more: Any other flags of the command, with _ for -.
        """
        if options and not isinstance(sweeps, Mapping):
            raise BenchgenError("options are for sweeps that are given as arrays", "write them in sweeps.toml, in the sweeps' folder")
        words = ["calib", "update", *flags(dry_run=dry_run or None, keep_going=keep_going or None, gains=gains or None, **more)]
        with scratch_folder() as scratch:
            wording = in_options if isinstance(sweeps, Mapping) else in_keywords
            if isinstance(sweeps, Mapping):
                write_sweeps(scratch, sweeps, options or {})
                sweeps = scratch
            paths = [self._same_folder(), *([] if sweeps is None else [absolute(sweeps)])]
            try:
                report = call(words, paths, scratch=scratch, wording=wording)
            except BenchgenError as error:
                report = error.report
                if not keep_going or not (report.get("written") or (dry_run and report.get("sweeps"))):
                    raise
                for message in [str(error), *map(wording, warnings_in(report))]:
                    warn(message)
        warn_of_skipped(report.get("sweeps") or ())
        if not dry_run:
            self._shown, self._design = call(["show"], [self.folder], quiet=True), design_in(self.folder)
            if self._temporary:
                warn(advice("this calibration is in a temporary folder", "keep it with bench.save(folder)"))
        return Calibration(report)

    def self_calibrate(
        self,
        station: Any,
        *,
        quick: bool = False,
        restart: bool = False,
        design_losses: bool = False,
        database: PathLike | None = None,
        hand: Callable[[Sequence[str]], None] | None = None,
        say: Callable[[str], None] | None = None,
    ) -> CalibrationRun:
        """Take all sweeps through the lab's instruments, fit them and enter them. A run that was interrupted goes on.

        Args:
            station: The station.yaml of ``export("qcodes")`` with your wiring, or a QCoDeS station that has loaded it.
            quick: Measure only what drifts, and renew what has moved.
            restart: Begin anew, and do not resume.
            design_losses: Measure no losses, as the probes have no known amplitude.
            database: The QCoDeS database. Without it, that is calibration-runs/runs.db in the bench's folder.
            hand: Takes a list of instructions, and returns once they are carried out. Without it, you are asked.
            say: Takes each line of progress, in place of print.
        """
        folder, store = self._same_folder(), None if database is None else absolute(database)
        station = absolute(station) if isinstance(station, str | os.PathLike) else station
        options = {"quick": quick, "restart": restart, "design_losses": design_losses, "database": store, "hand": hand, "say": say}
        if self._temporary:
            warn(advice("this calibration is in a temporary folder", "keep it with bench.save(folder)"))
        try:
            return _procedure.run(folder, options, lambda procedure, _, chosen: procedure.calibrate(folder, station, chosen))
        finally:  # what was finished is entered even after a failure
            self._shown, self._design = call(["show"], [folder], quiet=True), design_in(folder)

    def rehearse(
        self,
        seed: int,
        out: PathLike,
        *,
        quick: bool = False,
        hours: float = 0,
        restart: bool = False,
        design_losses: bool = False,
        say: Callable[[str], None] | None = None,
    ) -> CalibrationRun:
        """Rehearse ``self_calibrate`` on simulated instruments. This bench stays as it is.

        Args:
            seed: Chooses the hidden faults.
            out: The folder of a copy, which takes the results, all marked as simulated. Name it again to go on with it.
            hours: How long the simulated bench has drifted, for a quick check.
            quick, restart, design_losses, say: As for ``self_calibrate``.
        """
        folder, copy = self._same_folder(), absolute(out)
        options = {"quick": quick, "restart": restart, "design_losses": design_losses, "say": say}
        return _procedure.run(folder, options, lambda _, simulated, chosen: simulated.rehearse(folder, copy, seed, hours, chosen))

    @property
    def calibration(self) -> list[dict[str, Any]]:
        """A record for each calibrated quantity of each device, which says whether it is measured, simulated or still nominal."""
        return list(call(["calib", "status"], [self._same_folder()], quiet=True)["entries"])

    def drift(self, since: "Bench | PathLike | None" = None, **more: Any) -> Result:
        """Show, by entry, how the devices have changed since the last calibration, or since that of a bench, folder or file."""
        earlier = [] if since is None else [folder_of(since)]
        return Result(call(["calib", "drift", *flags(**more)], [*earlier, self._same_folder()]))

    def control(self, *, volts: bool = False, **more: Any) -> Controller:
        """Start the feedforward controller: ``with bench.control() as controller: controller(HD1=0.31)``.

        With volts, it also answers in volts and DAC codes, and takes detectors' readings in volts.
        """
        return Controller(self._same_folder(), volts=volts, detectors=self.outcomes, flags=flags(**more))

    def save(self, folder: PathLike) -> None:
        """Copy the bench's files to a folder that does not exist yet, and work there from now on."""
        source, target = self._same_folder(), absolute(folder)
        if os.path.lexists(target) or source.resolve() in target.resolve().parents:
            raise BenchgenError(f"{target} exists already, or is within the bench", "name a new folder", file=str(target))
        target.parent.mkdir(parents=True, exist_ok=True)
        # The copy takes its name only when it is whole.
        with tempfile.TemporaryDirectory(prefix=".benchgen-", dir=target.parent) as aside:
            shutil.copytree(source, Path(aside, "bench")).rename(target)
        self.folder, self._temporary = target, None

    def _show(self, **options: object) -> Any:
        return call(["show", *flags(**options)], [self._same_folder()], quiet=True)

    def _same_folder(self) -> Path:
        """The folder, unless it now holds a bench whose figures would be taken for this one's."""
        if design_in(self.folder) != self._design:
            raise BenchgenError("the folder no longer holds this bench", "open it again with benchgen.open", file=str(self.folder))
        return self.folder

    def __repr__(self) -> str:
        return display.facts_text([*self._shown["facts"], {"name": "Folder", "value": str(self.folder)}])

    def _repr_html_(self) -> str:
        facts = self._shown["facts"]
        lead = [fact for fact in facts if fact.get("group") == LEADING_GROUP] or facts
        notes = [advice(f["message"], f.get("remedy")) for f in self.findings if f["severity"] == "note"]
        kept = "It is temporary; save(folder) keeps it." if self._temporary else "Its report.html has the whole design."
        return display.block(
            display.paragraph(self._shown.get("name") or "", "h4"),
            display.facts(lead),
            display.sentences([f"Warning: {message}" for message in warnings_in({"findings": self.findings})]),
            display.picture(self.folder / "schematic.svg", "The schematic") if design_in(self.folder) == self._design else "",
            display.folded("The rest of the summary", display.facts(fact for fact in facts if fact not in lead), display.sentences(notes)),
            display.paragraph(f"The folder is {self.folder}. {kept}"),
        )


def folder_of(bench: Bench | PathLike) -> Path:
    return bench._same_folder() if isinstance(bench, Bench) else absolute(bench)


def design_in(folder: Path) -> bytes:
    digest = hashlib.sha256()
    # Jitter, converters and leakage are in the parts alone.
    for path in (folder / f"{name}.toml" for name in ("netlist", "controller", "target", "parts")):
        digest.update(path.read_bytes() if path.is_file() else b"")
    return digest.digest()


def warn_of_skipped(sweeps: Sequence[Mapping[str, Any]]) -> None:
    for sweep in sweeps:
        if sweep["status"] == "skipped":
            warn(f"{sweep['file']} was skipped, since its name holds no device's id")
