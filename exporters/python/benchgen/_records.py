"""An experiment's record of shots, as arrays by column."""

import csv
import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import BenchgenError
from ._values import absolute

REMEDY = "give a column of numbers for each heading that bench.protocol lists, in a dictionary or a DataFrame"


def record_file(path: Path, record: Any, usual_headings: Callable[[], Sequence[str]]) -> Path:
    """The record's own file, or else path, to which it is written."""
    return absolute(record) if isinstance(record, str | os.PathLike) else write_record(path, record, usual_headings)


def write_record(path: Path, record: Any, usual_headings: Callable[[], Sequence[str]]) -> Path:
    """Write a dictionary, a DataFrame, a structured array, or a plain array with a row for each shot."""
    columns = {str(heading): numbers_of(heading, column) for heading, column in columns_of(record, usual_headings).items()}
    lengths = {len(column) for column in columns.values() if column.ndim}
    if len(lengths) != 1:
        raise BenchgenError(f"the record's columns must have one length, and have {sorted(lengths) or 'none'}", REMEDY)
    shots = lengths.pop()
    whole: dict[str, Any] = {heading: np.broadcast_to(column, shots) for heading, column in columns.items()}
    np.savez(path, **whole)
    return path


def columns_of(record: Any, usual_headings: Callable[[], Sequence[str]]) -> Mapping[Any, Any]:
    if isinstance(record, Mapping):
        return record
    if hasattr(record, "columns"):
        return {heading: record[heading] for heading in record.columns}
    array = np.asanyarray(record)
    if array.dtype.names:
        return {heading: array[heading] for heading in array.dtype.names}
    headings = usual_headings()
    if array.ndim != 2 or array.shape[1] != len(headings):
        raise BenchgenError(
            f"a record without headings needs the columns {', '.join(headings)}, and this has the shape {array.shape}", REMEDY
        )
    return dict(zip(headings, array.T, strict=True))


def numbers_of(heading: object, column: Any) -> NDArray[Any]:
    """A masked value is a missing one, and a single number holds for every shot."""
    try:
        values = np.ma.asarray(column)  # type: ignore[no-untyped-call]
        array: NDArray[Any] = values.astype(complex if values.dtype.kind == "c" else float).filled(np.nan)
    except (TypeError, ValueError) as error:
        raise BenchgenError(f"the record's column {heading} is not of numbers: {error}", REMEDY) from error
    if array.ndim > 1:
        raise BenchgenError(f"the record's column {heading} has the shape {array.shape}", REMEDY)
    return array


def read_record(path: Path) -> dict[str, NDArray[np.float64]]:
    """Read a record that the command has simulated."""
    with path.open(encoding="utf-8", newline="") as file:
        headings, *rows = csv.reader(line for line in file if not line.startswith("#"))
    return {heading: np.array([row[i] or "nan" for row in rows], dtype=float) for i, heading in enumerate(headings)}
