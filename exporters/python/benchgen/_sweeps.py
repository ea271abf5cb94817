"""Writes measured arrays as the folder of sweeps that the command reads."""

import csv
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._arguments import write_toml
from ._errors import BenchgenError
from ._keywords import in_keywords


def in_options(advice: str) -> str:
    """Reword the command's advice for a caller whose sweeps.toml is the keyword options."""
    return re.sub(r"^sweeps\.toml, line \d+", "options", in_keywords(advice)).replace("sweeps.toml", "options=")


def write_sweeps(folder: Path, sweeps: Mapping[str, Any], options: Mapping[str, Mapping[str, Any]]) -> None:
    if not sweeps:
        raise BenchgenError("there are no sweeps", "give a table for each, by the names that calibration/checklist.md gives")
    for name, sweep in sweeps.items():
        path = folder / f"{name}.csv"
        if not re.fullmatch(r"\w[\w .-]*", name) or path.exists():
            raise BenchgenError(f"{name!r} cannot name a sweep", "name each once, after its device, as in VBS1 or HD1_phase")
        headings, columns = columns_of(name, sweep)
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([*([headings] if headings else []), *zip(*columns, strict=True)])
    if options:
        blocks = [{"file": f"{name}.csv", **keys} for name, keys in options.items()]
        write_toml(folder / "sweeps.toml", {"format": "benchgen-sweeps", "version": 1, "sweep": blocks})


def columns_of(name: str, sweep: Any) -> tuple[list[str], list[list[float]]]:
    """The headings, if any, and the columns of a dictionary, a DataFrame, a tuple of columns or an array."""
    remedy = 'give real columns of one length, as in {"Drive (V)": drive, "Power (mW)": power}'
    # A named index is a column, as after groupby("Drive (V)").mean().
    if hasattr(sweep, "reset_index") and any(sweep.index.names):
        sweep = sweep.reset_index()
    headings = list(sweep.keys()) if isinstance(sweep, Mapping) or hasattr(sweep, "columns") else []
    try:
        given = [sweep[heading] for heading in headings] if headings else sweep
        if headings and len(lengths := {np.size(column) for column in given}) > 1:
            raise BenchgenError(f"the columns of the sweep {name} differ in length, from {min(lengths)} to {max(lengths)}", remedy)
        # A masked reading is a missing one.
        array = np.ma.array(given).astype(float, casting="same_kind").filled(np.nan)  # type: ignore[no-untyped-call]
    except (TypeError, ValueError) as error:
        raise BenchgenError(f"the sweep {name} is not a table of numbers: {error}", remedy) from error
    if array.size == 0 or array.ndim not in (1, 2):
        raise BenchgenError(f"the sweep {name} has the shape {array.shape}", remedy)
    array = np.atleast_2d(array)
    # Without headings, the readings run along the longer side.
    columns = array.T if not headings and len(array) > array.shape[1] else array
    return [heading for heading in headings if isinstance(heading, str)], columns.tolist()
