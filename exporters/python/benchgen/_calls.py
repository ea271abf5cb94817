"""The calls that start from a gate, a spec or a folder."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ._arguments import dotted, flags, listed, scratch_folder, spec_arguments
from ._bench import Bench, TemporaryFolder
from ._circuits import Circuit
from ._errors import BenchgenError, reword, warn
from ._gates import Gate, gate_text
from ._keywords import as_dictionary, in_keywords
from ._process import call, flags_of, help_on
from ._programs import Program
from ._records import record_file
from ._results import Requirement, Result, Sweep, Tomography, parts_of
from ._values import PathLike, absolute, text

Design: TypeAlias = "Gate | PathLike | Bench | Circuit | Program"


def build(gate: "Design | None" = None, out: PathLike | None = None, **keys: Any) -> Bench:
    """Design and verify a bench, and write its folder.

    >>> build("0.1*x^3", "out/cubic", part={"photodiode.efficiency": 0.99})
    >>> build(matrix=unitary, mesh={"scheme": "reck"})

    Args:
        gate: The Hamiltonian H of exp(iH), with [x, p] = i, as text or a SymPy expression (see ``gate_text``).
            A list is a sequence of gates. A path, or text that ends in .toml, names a spec file. A bench stands for its own spec.
            It may also be a ``Circuit``, a program of Strawberry Fields, or the name of a Blackbird file (.xbb).
        out: The folder to write. Your own files there stay, and so do measured calibrations.
            Without it the folder is temporary, and lasts as long as the bench.
        keys: The keys of a spec, which override those of a spec file: ``ancillas="fock"``, ``arch="loop"`` and so on.
            The command's flags serve too, such as ``max_loss="3 dB"``, ``scale="fit"`` and, for --as, ``as_="unitary"``.
            A table is a dictionary, as in ``limits={"loss": "3 dB"}``; ``part`` and ``component`` change single figures
            of the parts. Quantities are text with units. ``matrix`` (output k is row k), ``ancilla_state`` and ``input``
            take arrays and Qobjs as well as files, and ``parts`` takes a file or what ``require`` returns.

    Raises:
        BenchgenError: With the cause and the remedy, if the bench cannot be built.
    """
    if out is not None:
        return Bench(absolute(out), reported(["build", *flags(out=absolute(out))], gate, keys))
    temporary = TemporaryFolder()
    try:
        folder = temporary.path / "bench"
        return Bench(folder, reported(["build", *flags(out=folder)], gate, keys), temporary)
    except BaseException:
        temporary.remove()
        raise


def open(folder: PathLike) -> Bench:
    """Open a folder that was built earlier, here or by the command. Nothing is designed again."""
    path = absolute(folder)
    if path.is_file():
        raise BenchgenError(f"{path} is a file", "name the bench's folder; build takes a spec file", file=str(path))
    return Bench(path, call(["show"], [path]))


def sweep(
    gate: "Design | None" = None,
    vary: Mapping[str, Any] | None = None,
    *,
    shots: int | None = None,
    wigner: bool = False,
    out: PathLike | None = None,
    **keys: Any,
) -> Sweep:
    """Follow a bench's noise, fidelity and rate as one or two keys change. Each point is designed anew.

    >>> sweep("0.1*x^3", {"part.photodiode.efficiency": np.linspace(0.9, 1, 6)}).table

    Args:
        gate, keys: As for ``build``.
        vary: The values of each key, as a list, an array or a range such as "90%:100%:6".
        shots: The number of shots at each point.
        wigner: Also find the minimum of the output's Wigner function.
        out: A folder for sweep.csv, sweep.json and sweep.svg.
    """
    if not isinstance(vary, Mapping) or not vary:
        raise BenchgenError("there is nothing to vary", 'give the values by key, as in vary={"tap": [0.4, 0.5]}')
    axes = [f"{key}={axis(key, values)}" for key, values in dotted(vary).items()]
    report = reported(["sweep", *flags(vary=axes, shots=shots, wigner=wigner, out=None if out is None else absolute(out))], gate, keys)
    if failed := [point for point in report["points"] if point.get("error")]:
        warn(
            f"{len(failed)} of {len(report['points'])} points cannot be built; at {failed[0]['values']}: {in_keywords(failed[0]['error'])}"
        )
    for message in dict.fromkeys(message for point in report["points"] for message in point.get("warnings") or ()):
        warn(in_keywords(message))
    return Sweep(report)


def axis(key: str, values: Any) -> str:
    if isinstance(values, str):
        return values
    return ",".join(gate_text(value) if key == "gate" else text(value) for value in listed(values))


def require(
    gate: "Design | None" = None, targets: str | Iterable[str] = (), *, shots: int | None = None, out: PathLike | None = None, **keys: Any
) -> Requirement:
    """Find the parts that a bench needs to meet some targets.

    >>> build(gate, parts=require(gate, "fidelity>=0.85"))

    Args:
        gate, keys: As for ``build``.
        targets: One or more of "fidelity>=0.9", "noise<=0.5" (where the vacuum has 1), "rate>=1MHz", "wigner<=-0.01",
            "negative-wigner" and "beat-gaussian".
        shots: The number of shots of each figure. More shots ask less of the parts.
        out: A new file for the parts, as TOML. No file is ever replaced.
    """
    if not (targets := listed(targets)):
        raise BenchgenError("there is no target", 'give one, as in targets="beat-gaussian"')
    with scratch_folder() as scratch:
        path = scratch / "parts.toml" if out is None else absolute(out)
        report = reported(["require", *flags(**{"for": targets}, shots=shots, out=path)], gate, keys)
        parts = path.read_text(encoding="utf-8") if report["parts_file"] else None
    return Requirement(report | ({"parts_file": None} if out is None else {}), parts)


def compare(gate: "Design | None" = None, **keys: Any) -> Result:
    """Set a gate's strategies, architectures and splitting methods side by side. The arguments are as for ``build``."""
    return Result(reported(["compare"], gate, keys))


def run(*words: str | float | Path) -> Result:
    """Run any other command that reports, as in ``run("calib", "fit", "fringe.csv")``. A list is under the key "items"."""
    if words[:1] == ("control",):
        raise BenchgenError("control answers many requests", "use bench.control()")
    report = call([text(word) for word in words], wording=str)
    return Result(report if isinstance(report, dict) else {"items": report})


def tomography(
    record: Any, out: PathLike | None = None, *, efficiency: float | None = None, shot_noise: float | None = None, **more: Any
) -> Tomography:
    """Reconstruct any one mode's state, such as an ancilla's, from homodyne readings by maximum likelihood.

    Args:
        record: A file, or the columns "angle1" and "out1" as for ``Bench.analyse``. A reading is p cos(angle) + x sin(angle).
        out: A folder for the density matrices and a plot.
        efficiency: That of the detector, to be taken out of the state.
        shot_noise: The variance with which it reads the vacuum, in the record's unit.
        more: Any other flags of the command analyse, with _ for -, such as levels.
    """
    options = flags(tomography="ancilla", out=None if out is None else absolute(out), efficiency=efficiency, shot_noise=shot_noise, **more)
    with scratch_folder() as scratch:
        path = record_file(scratch / "record.npz", record, lambda: ["angle1", "out1"])
        return Tomography(call(["analyse", *options], [path], scratch=scratch))


def explain(key: str | None = None) -> None:
    """Print what a key of the results means, and its unit, wherever it occurs. Without a key, print them all.

    >>> explain("input_noise")
    """
    reference = help_on("json")
    if key is None:
        print(reference)
        return
    names, found = {key, key.removesuffix("_se").removesuffix("_error")}, []
    for section in reference.split("\n\n"):
        heading, *entries = re.split(r"\n(?=  \S)", section.strip("\n"))
        if meant := [entry for entry in entries if names & set(entry.partition(":")[0].replace(",", " ").split())]:
            found += [heading, *meant]
    if not found:
        raise BenchgenError(f"no result has the key {key!r}", "explain() lists them all; a table explains its columns in its note")
    print("\n".join(found))


def quote_line(error: BenchgenError, scratch: Path) -> None:
    """Show the line of a circuit or program that was written for the call, which the user cannot look up."""

    def quoted(place: re.Match[str]) -> str:
        path = scratch / place[1]
        if not path.exists():
            return place[0]
        return "in " + path.read_text(encoding="utf-8").split("\n")[int(place[2]) - 1].strip(" ,") + ":"

    error.args = (re.sub(r"^(circuit\.toml|program\.xbb), line (\d+):", quoted, str(error), flags=re.MULTILINE),)


def reported(words: list[str], gate: "Design | None", keys: dict[str, Any]) -> Any:
    """Run a command that takes a spec. A keyword is a key of the spec, unless it is a flag that only this command has."""
    if isinstance(gate, Bench):
        return reported(words, gate._same_folder() / "spec.toml", keys)
    if keys and words[0] != "build":
        own = flags_of(words[0]) - flags_of("build")
        words = [*words, *flags(**{key: value for key, value in keys.items() if key in own})]
        keys = {key: value for key, value in keys.items() if key not in own}
    with scratch_folder() as scratch:
        if isinstance(keys.get("parts"), Requirement):
            (scratch / "parts.toml").write_text(parts_of(keys["parts"]), encoding="utf-8")
            keys = keys | {"parts": scratch / "parts.toml"}
        options, spec = spec_arguments(gate, keys, scratch)
        try:
            report = call([*words, *options], spec, scratch=scratch)
        except BenchgenError as error:
            # The user wrote keywords, and has seen neither that flag nor a spec that was written for the call.
            if error.file == "--set" or (error.file == "spec.toml" and spec == [scratch / "spec.toml"]):
                error.args = (re.sub(rf"^{error.file}(, line \d+)?(, column \d+)?: ", "", str(error)),)
                error.file = error.line = error.column = None
                if words[0] != "sweep":  # whose varied keys do have dots
                    reword(error, as_dictionary)
            quote_line(error, scratch)
            raise
    for path in report.get("kept") or ():
        warn(f"your edited file is kept as {path}")
    return report
