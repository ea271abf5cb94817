"""The processor time of a point of a sweep, against a build's. Each runs in a process of its own, so no cache carries over."""

from pathlib import Path

from timing import against, build_command, cost, duration, show

POINTS = 21
CASES = [
    ("cubic phase", ["--gate", "0.1*x1^3"]),
    ("loop cubic-QND", ["--gate", "x1*x2^2", "--arch", "loop"]),
    ("Toffoli", ["--gate", "x1*x2*x3"]),
]
# The squeezer is a part of the sources too, so each of its points refines their design.
RANGES = ["part.photodiode.efficiency=90%:99%", "part.squeezer.squeezing=8dB:14dB"]


def sweep(scratch: Path) -> None:
    command, rows = build_command(scratch), []
    for name, spec in CASES:
        build = cost(command, "build", *spec, into=scratch / "swept").processor
        for varied in RANGES:
            point = cost(command, "sweep", *spec, "--vary", f"{varied}:{POINTS}").processor / POINTS
            rows.append([name, varied.split(".")[1], duration(build), duration(point), *against(build / point, 5)])
    show(f"A point of a sweep of {POINTS}, its two ends included", ["Bench", "Varied", "Build", "Point", "Ratio", "Target"], rows)
