"""Clements decompositions of the same Haar unitaries, by benchgen, ffsim and Strawberry Fields."""

import json
import time
import warnings
from collections.abc import Callable
from importlib import import_module, metadata
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from timing import ROUNDS, against, duration, run, show

Matrix = NDArray[np.complex128]

# Modes, the peer's distribution, module and function, calls in a round, and the ratio to reach.
CASES = [
    (64, "ffsim", "ffsim.linalg", "givens_decomposition", 500, 2),
    (256, "ffsim", "ffsim.linalg", "givens_decomposition", 20, 2),
    (1024, "ffsim", "ffsim.linalg", "givens_decomposition", 1, 2),
    (128, "StrawberryFields", "strawberryfields.decompositions", "rectangular", 1, 100),
]


def haar(n: int) -> Matrix:
    rng = np.random.default_rng(n)
    q, r = np.linalg.qr(rng.normal(size=(n, n)) + 1j * rng.normal(size=(n, n)))
    return np.ascontiguousarray(q * (np.diag(r) / abs(np.diag(r))), dtype=np.complex128)


def mean_seconds(decompose: Callable[[Matrix], object], u: Matrix, calls: int) -> float:
    start = time.perf_counter()
    for _ in range(calls):
        decompose(u)
    return (time.perf_counter() - start) / calls


def meshes(scratch: Path) -> None:
    timer = scratch / "clements"
    run("go", "build", "-o", timer, ".ci/bench/clements.go")
    warnings.filterwarnings("ignore", "pkg_resources")
    rows = []
    for n, peer, module, function, calls, target in CASES:
        u, decompose = haar(n), getattr(import_module(module), function)
        ours, theirs = [], []
        for turn in range(ROUNDS):
            flags = f"-modes={n}", f"-calls={calls}", f"-check={turn == 0}"
            ours.append(json.loads(run(timer, *flags, stdin=u.astype("<c16").tobytes())))
            theirs.append(mean_seconds(decompose, u, calls))
        best, error = min(each["seconds"] for each in ours), ours[0]["error"]
        rows.append(
            [
                str(n),
                duration(best),
                f"{peer} {metadata.version(peer)}",
                duration(min(theirs)),
                *against(min(theirs) / best, target),
                f"{error:.1e}" + ("" if error < 1e-12 else " MISSED"),
                f"{ours[0]['bytes'] / n**2:.0f}",
            ]
        )
    headings = ["N", "benchgen", "Peer", "Its time", "Ratio", "Target", "Worst entry's error", "Bytes allocated / N²"]
    show("Clements mesh of a Haar unitary, one thread", headings, rows)
