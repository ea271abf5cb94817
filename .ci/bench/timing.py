"""Running commands and Go benchmarks, and showing what they measured."""

import os
import re
import shutil
import subprocess
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

# Other load on the machine only ever adds time, so each figure is the best of this many rounds.
ROUNDS = 3


def run(*words: str | Path, stdin: bytes = b"") -> str:
    done = subprocess.run(words, input=stdin, capture_output=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{' '.join(map(str, words))} failed:\n{done.stdout.decode()}{done.stderr.decode()}")
    return done.stdout.decode()


def build_command(scratch: Path) -> Path:
    run("go", "build", "-o", scratch / "benchgen", "./cmd/benchgen")
    return scratch / "benchgen"


class Cost(NamedTuple):
    processor: float  # seconds, on all cores together
    wall: float
    memory: float  # bytes at the peak; Linux reports no less than this script's own


def cost(*words: str | Path, into: Path | None = None) -> Cost:
    """The least of each over the rounds, each in a process of its own. A folder to write into is made anew every time."""
    rounds = []
    for _ in range(ROUNDS):
        if into:
            shutil.rmtree(into, ignore_errors=True)
        with tempfile.TemporaryFile() as output:
            start = time.perf_counter()
            process = subprocess.Popen([*words, "-o", into] if into else words, stdout=output, stderr=output)
            _, status, usage = os.wait4(process.pid, 0)
            rounds.append(Cost(usage.ru_utime + usage.ru_stime, time.perf_counter() - start, 1024 * usage.ru_maxrss))
            process.returncode = os.waitstatus_to_exitcode(status)
            if process.returncode != 0:
                output.seek(0)
                raise SystemExit(f"{' '.join(map(str, words))} failed:\n{output.read().decode()}")
    return Cost(*map(min, zip(*rounds, strict=True)))


def go_benchmarks(package: str, name: str, *flags: str) -> dict[str, dict[str, float]]:
    """The metrics of each case's fastest round, by unit. Seconds are under "s"."""
    best: dict[str, dict[str, float]] = {}
    for _ in range(ROUNDS):
        output = run("go", "test", package, "-run", "^$", "-bench", f"^Benchmark{name}$", "-benchmem", "-timeout=0", *flags)
        for case, rest in re.findall(rf"(?m)^Benchmark{name}/(\S+?)(?:-\d+)?\s+\d+\s+(.*)$", output):
            words = rest.split()
            metrics = {unit: float(value) for value, unit in zip(words[::2], words[1::2], strict=True)}
            metrics["s"] = metrics["ns/op"] / 1e9
            best[case] = min(best.get(case, metrics), metrics, key=lambda m: m["s"])
    if not best:
        raise SystemExit(f"{package} has no Benchmark{name}")
    return best


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-9:.3g} ns"


def against(ratio: float, target: float) -> list[str]:
    """The cells for a ratio and for its target."""
    return [f"{ratio:.2f}" if ratio < 100 else f"{ratio:.0f}", f"{target:g}: {'met' if ratio >= target else 'MISSED'}"]


def at_most(ratio: float, target: float) -> list[str]:
    """Likewise, where less is better."""
    return [f"{ratio:.3f}", f"at most {target:g}: {'met' if ratio <= target else 'MISSED'}"]


def show(title: str, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Print a Markdown table."""
    if not rows:
        raise SystemExit(f"nothing was measured for: {title}")
    widths = [max(map(len, column)) for column in zip(headings, *rows, strict=True)]
    print(f"\n{title}\n")
    for row in (headings, ["-" * width for width in widths], *rows):
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)) + " |", flush=True)
