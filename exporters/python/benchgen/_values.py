"""Writes single values as the command and its files have them."""

import json
import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import numpy as np

from ._errors import BenchgenError
from ._gates import is_expression

PathLike: TypeAlias = str | os.PathLike[str]


def absolute(path: PathLike) -> Path:
    """A path that outlasts a change of the working folder, and that no command can take for a flag."""
    if os.fspath(path) == "":
        raise BenchgenError("a path is empty", 'name a file or folder; "." is the working folder')
    return Path(os.path.expanduser(path)).absolute()


def text(value: object) -> str:
    """One value as the command reads it. Numbers keep all their digits."""
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, str):
        return value
    if isinstance(value, os.PathLike):
        return str(absolute(value))
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real) or (is_expression(value) and getattr(value, "is_number", False)):
        # np.linspace gives counts as 1.0, 2.0 and so on.
        return repr(float(value)).removesuffix(".0")  # type: ignore[arg-type]
    raise TypeError(f'expected a number, a path or text such as "20 ns", not {type(value).__name__}')


def toml(value: object) -> str:
    if isinstance(value, Mapping):
        return "{" + ", ".join(f"{toml(str(key))} = {toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list | tuple | np.ndarray):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(text(value), ensure_ascii=False) if isinstance(value, str | os.PathLike) else text(value)
