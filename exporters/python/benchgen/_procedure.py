"""Runs the procedure of the QCoDeS export, which comes fresh from the command so that the two always match."""

import contextlib
import importlib
import importlib.util
import sys
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from ._arguments import flags, scratch_folder
from ._errors import BenchgenError, warn
from ._keywords import in_keywords
from ._process import call, executable
from ._results import Result

MODULES = ("benchgen_lab", "benchgen_procedure", "benchgen_simulated")


class CalibrationRun(Result):
    """What ``Bench.self_calibrate`` or ``Bench.rehearse`` has done. Its "jobs" say what became of each entry."""

    @property
    def moved(self) -> list[str]:
        """The entries that a quick check has found to have moved, and has renewed."""
        return [job["key"] for job in self["jobs"] if job["outcome"] == "moved"]

    def _overview(self) -> list[dict[str, Any]]:
        mark = "SIMULATED, " if self["simulated"] else ""
        return [{"Entry": job["key"], "Outcome": mark + job["outcome"], "Result": job["text"]} for job in self["jobs"]]


@contextlib.contextmanager
def exported_modules(folder: Path) -> Iterator[list[Any]]:
    if importlib.util.find_spec("qcodes") is None:
        raise BenchgenError("the procedure needs QCoDeS", "pip install qcodes")
    with scratch_folder() as scratch:
        call(["export", "qcodes", *flags(out=scratch / "qcodes")], [folder], quiet=True)
        if not (scratch / "qcodes" / "calibrate.py").exists():
            raise BenchgenError("an earlier benchgen wrote this folder", "build it again, which keeps all measurements", file=str(folder))
        # The user may have imported an export of their own, which stays as it is.
        theirs = {name: sys.modules.pop(name) for name in MODULES if name in sys.modules}
        sys.path.insert(0, str(scratch / "qcodes"))
        try:
            modules = [importlib.import_module(name) for name in MODULES]
        finally:
            sys.path.remove(str(scratch / "qcodes"))
            for name in MODULES:
                sys.modules.pop(name, None)
            sys.modules.update(theirs)
        yield modules


def run(folder: Path, options: Mapping[str, Any], start: Callable[[Any, Any, Any], Mapping[str, Any]]) -> CalibrationRun:
    """Call start with the modules of the procedure and of the simulated instruments, and with the options that are not None."""
    with exported_modules(folder) as (lab, procedure, simulated):
        chosen = procedure.Options(command=str(executable()), **{key: value for key, value in options.items() if value is not None})
        try:
            report = start(procedure, simulated, chosen)
        except lab.CalibrationError as error:
            cause, _, remedy = in_keywords(str(error)).partition("\n  fix: ")
            raise BenchgenError(cause, remedy or None, report=error.report) from None
    left = [f"{job['key']} is not measured: {job['text']}" for job in report["jobs"] if job["outcome"] == "left"]
    for message in [*left, *report["warnings"]]:
        warn(message)
    return CalibrationRun(report)
