"""The feedforward controller, as one process that answers many shots."""

import contextlib
import json
import subprocess
import tempfile
import threading
import weakref
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import IO, Any, SupportsFloat

from ._errors import BenchgenError, error_in, reword, warn
from ._keywords import in_keywords
from ._process import no_answer, start, stop, warnings_in_text


@dataclass(frozen=True)
class Reply:
    """The controller's answer for one shot. Each dictionary is by setting, such as "HD2.theta".

    Attributes:
        settings: Every setting that follows from the outcomes so far. Angles are in radians, and displacements in quadratures.
        reject: Whether post-selection rejects the shot, which then has no settings.
        results: The value of each operator, on a bench that only measures.
        volts, milliamps, milliwatts, codes: With ``volts=True``, the drives at the devices and their DAC codes.
        devices: The physical devices, on a loop bench.
        unreachable: Why a setting has no drive. Discard such a shot.
        stale: Why a calibration may no longer hold.
        nominal: The settings whose drives rest on the catalogue's figures, and not on a measurement.
        beyond_extinction: The settings that ask more of a splitter than its extinction allows.
    """

    settings: dict[str, float] = field(default_factory=dict)
    reject: bool = False
    results: dict[str, float] = field(default_factory=dict)
    volts: dict[str, float] = field(default_factory=dict)
    milliamps: dict[str, float] = field(default_factory=dict)
    milliwatts: dict[str, float] = field(default_factory=dict)
    codes: dict[str, int] = field(default_factory=dict)
    devices: dict[str, str] = field(default_factory=dict)
    unreachable: dict[str, str] = field(default_factory=dict)
    stale: dict[str, str] = field(default_factory=dict)
    nominal: list[str] = field(default_factory=list)
    beyond_extinction: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return "Reply(" + ", ".join(f"{name}={value!r}" for name, value in vars(self).items() if value or name == "settings") + ")"


REPLY_KEYS = frozenset(key.name for key in fields(Reply))


class Controller:
    """Answers homodyne outcomes with settings. ``Bench.control`` starts one; use it in a ``with`` block.

    It keeps the design and calibration that the folder had when it started. Threads may share it.
    """

    def __init__(self, folder: Path, *, volts: bool = False, detectors: Sequence[str] = ()) -> None:
        self._detectors = detectors
        self._turn = threading.Lock()
        # Remarks go to a file: a pipe that nobody reads would fill up and stall the child.
        self._remarks = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            # It is detached so that interrupting another cell of a notebook does not end it. It ends with its input.
            words = ["control", "--json", *(["--volts"] if volts else []), "--", str(folder)]
            self._child = start(words, subprocess.PIPE, self._remarks, detached=True)
        except BaseException:
            self._remarks.close()
            raise
        self._end = weakref.finalize(self, end, self._child, self._remarks)
        try:
            # A first request shows a bad folder now, and not in the first shot.
            self()
            for message in warnings_in_text(self._remarked()):
                warn(in_keywords(message))
        except BaseException:
            self.close()
            raise

    def __call__(
        self,
        outcomes: Mapping[str, SupportsFloat] | None = None,
        /,
        *,
        readings: Mapping[str, SupportsFloat] | None = None,
        **named: SupportsFloat,
    ) -> Reply:
        """Answer all the outcomes of one shot so far, as in ``controller(HD1=0.31)``.

        Args:
            outcomes: Quadratures by detector, in units in which the vacuum's variance is 1/2.
            readings: Detectors' outputs in volts, in place of outcomes. They need ``volts=True`` and calibrated detectors.
        """
        try:
            request = {"outcomes": {**({} if outcomes is None else outcomes), **named}} | (
                {} if readings is None else {"readings": readings}
            )
            numbers = {kind: {detector: float(value) for detector, value in dict(values).items()} for kind, values in request.items()}
        except TypeError as error:
            raise TypeError("a call answers one shot, and takes one real number for each detector, as in controller(HD1=0.31)") from error
        try:
            line = json.dumps(numbers, allow_nan=False)
        except ValueError:
            raise BenchgenError(f"a value is not finite: {numbers}", "leave it out until it is known") from None
        reply = self._exchange(line)
        if "error" in reply:
            cause, _, remedy = reply["error"].partition("\n  fix: ")
            if not remedy and self._detectors and any(name not in self._detectors for values in numbers.values() for name in values):
                remedy = f"choose from {', '.join(self._detectors)}"
            raise reword(BenchgenError(cause.replace("control --volts", "bench.control(volts=True)"), remedy or None), in_keywords)
        if reply.get("unreachable"):
            warn("a setting is beyond its drive's range; discard each shot whose reply has anything in unreachable")
        return Reply(**{key: value for key, value in reply.items() if key in REPLY_KEYS})

    def _exchange(self, line: str) -> Any:
        requests, replies = self._child.stdin, self._child.stdout
        assert requests and replies
        with self._turn:
            if not self._end.alive:
                raise BenchgenError("the controller is closed", "start another with bench.control()")
            try:
                # The child reads a whole line before it writes one, so neither waits for the other.
                with contextlib.suppress(OSError):  # a child that has ended says why below
                    requests.write(line.encode() + b"\n")
                    requests.flush()
                answer = replies.readline().decode("utf-8", "replace")
                if not answer.endswith("\n"):
                    raise no_answer(self._child.wait(), self._remarked())
                reply = json.loads(answer)
                if "errors" in reply:
                    raise reword(error_in(reply), in_keywords)
                return reply
            except BaseException:
                # After an interrupt, the next shot would be given this one's settings.
                self.close()
                raise

    def _remarked(self) -> str:
        self._remarks.seek(0)
        return self._remarks.read().decode("utf-8", "replace")

    def close(self) -> None:
        """End the process."""
        self._end()

    def __enter__(self) -> "Controller":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()


def end(child: "subprocess.Popen[bytes]", remarks: IO[bytes]) -> None:
    with remarks:
        stop(child)
