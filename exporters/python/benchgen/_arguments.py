"""Turns Python's values into the command's flags and files."""

import contextlib
import numbers
import os
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._circuits import Circuit
from ._errors import BenchgenError, warn
from ._gates import gate_text
from ._keywords import spec_keys
from ._programs import is_program, program_text
from ._results import State
from ._values import absolute, text, toml

FILE_KEYS = ("parts", "quotes", "matrix", "ancilla_state")
LIST_KEYS = ("exchange_rates", "input", "input_modes", "measure", "quotes")
# These cannot be set by a flag.
TABLE_LISTS = ("pin", "keep_free")
# Windows takes 32,767 characters in a whole command line.
LONGEST_GATE_FLAG = 8_000
# The command judges the norms that are nearer to 1 than this.
PLAINLY_UNNORMALISED = 0.1


@contextlib.contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="benchgen-", ignore_cleanup_errors=True) as folder:
        yield absolute(folder)


def write_toml(path: Path, keys: Mapping[str, object]) -> Path:
    path.write_text("".join(f"{key} = {toml(value)}\n" for key, value in keys.items()), encoding="utf-8")
    return path


def flags(**options: object) -> list[str]:
    """A flag for each option that is not None, and for each item of a list."""
    return [
        f"--{name.strip('_').replace('_', '-')}={text(item)}"
        for name, value in options.items()
        for item in (value if isinstance(value, list | tuple) else [value])
        if item is not None
    ]


def dotted(keys: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """The keys of nested dictionaries, joined by dots."""
    flat: dict[str, Any] = {}
    for key, value in keys.items():
        if isinstance(value, Mapping) and key not in (*FILE_KEYS, *TABLE_LISTS):
            flat |= dotted(value, f"{prefix}{key}.")
        elif value is not None:
            flat[f"{prefix}{key}"] = value
    return flat


def matrix_file(value: Any, path: Path, *, state: bool = False) -> str:
    """The path of a matrix or state, which is written there unless it is in a file already."""
    if isinstance(value, str | os.PathLike):
        return text(absolute(value))
    if isinstance(value, State):
        value = value.rho
    for dense in ("full", "toarray"):  # QuTiP's and SciPy's
        value = getattr(value, dense)() if hasattr(value, dense) else value
    try:
        array = np.asarray(value)
        # Single precision is kept, since it tells benchgen how much rounding to expect.
        array = array if array.dtype.kind in "fc" else array.astype(complex)
    except (TypeError, ValueError) as error:
        raise BenchgenError(f"{path.stem} is not an array of numbers: {error}", "give an array, a Qobj or a file") from error
    if state and array.ndim < 2 and array.size == 1:
        remedy = 'give a ket, a density matrix or, for an input, text such as "fock:1" or "coherent:1"; shots= and photons= are keywords'
        raise BenchgenError(f"{path.stem} is a single number, which names no state", remedy)
    if state and isinstance(value, list | tuple) and all(isinstance(item, int) for item in value) and sum(value) == 1 == max(value):
        warn(f'{path.stem} is taken as the amplitudes of the ket |{value.index(1)}>; photon numbers are written as "fock:1"')
    if state and array.ndim == 2 and len(array) == 1 < array.shape[1]:
        raise BenchgenError(f"{path.stem} is a bra, or a single row", "give the ket, as dag() makes it, or a density matrix")
    if state and (array.ndim == 1 or array.shape[1:] == (1,)):
        array = projector(array, path.stem)
    np.save(path, array)
    return str(path)


def projector(ket: NDArray[Any], name: str) -> NDArray[Any]:
    """A ket's density matrix. Plain faults are told here, since the command would speak of a matrix that the user never made."""
    if not np.isfinite(ket).all():
        raise BenchgenError(f"the ket {name} has an amplitude that is not finite", "check how it was made")
    if abs((norm := float(np.linalg.norm(ket))) - 1) > PLAINLY_UNNORMALISED:
        raise BenchgenError(f"the ket {name} has the norm {norm:.4g}, not 1", "divide it by its norm, as unit() does in QuTiP")
    return np.outer(ket, ket.conj())


def input_states(states: Any, scratch: Path) -> list[str]:
    """The inputs as --input takes them. Only a list or tuple of states is several of them."""
    if states is None:
        return []
    several = isinstance(states, list | tuple) and not any(isinstance(s, numbers.Number | list | tuple) for s in states)
    return [
        state if isinstance(state, str) else matrix_file(state, scratch / f"input-{mode}.npy", state=True)
        for mode, state in enumerate(states if several else [states], 1)
    ]


def listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str | Mapping) else [value]


def setting(key: str, value: Any, scratch: Path) -> str:
    """A key's value as --set takes it."""
    if key == "gate":
        return gate_text(value)
    if key == "input":
        return toml(input_states(value, scratch))
    if key == "measure":
        return toml([gate_text(operator) for operator in listed(value)])
    if key in LIST_KEYS or key.startswith("criterion."):
        return toml([absolute(item) if key in FILE_KEYS else item for item in listed(value)])
    if key in {"parts", "circuit"}:
        return text(absolute(value))
    if key in FILE_KEYS:
        return matrix_file(value, scratch / f"{key}.npy", state=key != "matrix")
    try:
        return text(value)
    except TypeError as error:
        raise TypeError(f"{key}: {error}") from None


def is_circuit(value: object) -> bool:
    is_file = isinstance(value, str | os.PathLike) and os.fspath(value).lower().endswith(".xbb")
    return is_file or isinstance(value, Circuit) or is_program(value)


def circuit_keys(circuit: Any, scratch: Path) -> dict[str, Any]:
    """The keys that name a circuit or a program. One that is in no file is written to one."""
    if isinstance(circuit, Circuit):
        path, written, bound = scratch / "circuit.toml", str(circuit), dict[str, Any]()
    elif is_program(circuit):
        path = scratch / "program.xbb"
        written, bound = program_text(circuit)
    else:
        return {"circuit": circuit}
    path.write_text(written, encoding="utf-8")
    return {"circuit": path} | dotted({"parameter": bound})


def spec_arguments(gate: Any, keys: Mapping[str, Any], scratch: Path) -> tuple[list[str], list[Path]]:
    """The flags, and the spec file if one is needed, that say what to build."""
    keys = spec_keys(dotted(keys))
    if is_circuit(gate):
        if "circuit" in keys:
            raise TypeError("the circuit is given twice, once first and once as a keyword")
        gate, keys = None, keys | {"circuit": gate}
    if "circuit" in keys:
        given = keys.pop("circuit")
        keys = circuit_keys(given, scratch) | keys
    if dims := getattr(keys.get("ancilla_state"), "dims", None):
        keys.setdefault("ancilla_state_modes", len(dims[0]))
    if isinstance(gate, os.PathLike) or (isinstance(gate, str) and gate.lower().endswith(".toml")):
        if in_file := [key for key in TABLE_LISTS if key in keys]:
            raise BenchgenError(f"{in_file[0]} cannot be added to a spec file", f"write [[{in_file[0]}]] in {gate}")
        return settings(keys, scratch), [absolute(gate)]
    if gate is None and not keys.keys() & {"matrix", "measure", "circuit"}:
        raise BenchgenError("there is nothing to build", "give a gate, a circuit, a spec file, matrix= or measure=")
    written: dict[str, object] = {key: listed(keys.pop(key)) for key in TABLE_LISTS if key in keys}
    if gate is not None:
        hamiltonian = gate_text(gate)
        if not written and len(hamiltonian) <= LONGEST_GATE_FLAG:
            return [*flags(gate=hamiltonian), *settings(keys, scratch)], []
        written["gate"] = hamiltonian
    return settings(keys, scratch), [write_toml(scratch / "spec.toml", {"format": "benchgen-spec", "version": 1} | written)]


def settings(keys: Mapping[str, Any], scratch: Path) -> list[str]:
    return flags(set=[f"{key}={setting(key, value, scratch)}" for key, value in keys.items()])
