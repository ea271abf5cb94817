"""What goes wrong, as exceptions and warnings."""

import inspect
import warnings
from collections.abc import Callable, Mapping, Sequence
from typing import Any


class BenchgenError(Exception):
    """Input that benchgen refuses, or a check that fails.

    Attributes:
        cause: What is wrong.
        remedy: What to do about it, or None.
        file, line, column: Where it is, counted from 1. Each may be None.
        others: Further faults that the same call found.
        report: Whatever the command had found before it failed, as its JSON.
    """

    __module__ = "benchgen"  # as tracebacks name it

    def __init__(
        self,
        cause: str,
        remedy: str | None = None,
        *,
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
        message: str | None = None,
        others: Sequence["BenchgenError"] = (),
        report: Mapping[str, Any] | None = None,
    ) -> None:
        super().__init__(message or advice(cause, remedy))
        self.cause, self.remedy, self.file, self.line, self.column = cause, remedy, file, line, column
        self.others, self.report = list(others), dict(report or {})


class BenchgenWarning(UserWarning):
    """Something that a lab should know before it relies on a result."""


def advice(cause: str, remedy: str | None) -> str:
    return f"{cause}\n  fix: {remedy}" if remedy else cause


def error_in(report: Mapping[str, Any]) -> BenchgenError:
    """The exception for a failed command's JSON."""
    keys = ("cause", "remedy", "file", "line", "column")
    faults: list[dict[str, Any]] = [{key: fault.get(key) or None for key in keys} for fault in report["errors"]]
    message = report["message"].strip()
    return BenchgenError(**faults[0], message=message, others=[BenchgenError(**fault) for fault in faults[1:]], report=report)


def reword(error: BenchgenError, wording: Callable[[str], str]) -> BenchgenError:
    """Put the command's advice in the caller's terms. The report stays as the command gave it."""
    for fault in (error, *error.others):
        fault.args, fault.cause = (wording(str(fault)),), wording(fault.cause)
        fault.remedy = fault.remedy and wording(fault.remedy)
    return error


def warn(message: str) -> None:
    """Warn in the name of the user's line, however deep in the package the call is."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, BenchgenWarning, stacklevel=level)
