"""--optimise noise: its result against a slow search, and its cost against a build."""

import re
from pathlib import Path

from timing import at_most, build_command, cost, duration, run, show

MOST_EXCESS, MOST_BUILDS = 1.02, 10


def optimum(scratch: Path) -> None:
    output = run("go", "test", "./netlist/internal/design", "-run", "^$", "-bench", "SlowSearch", "-benchtime=1x", "-timeout=1h")
    rows = []
    for gate, found, slow in re.findall(r"SlowSearch/(\S+?)(?:-\d+)?\s.*?(\S+) found\s+(\S+) slow", output):
        ratio = float(found) / float(slow)
        rows.append([gate, found, slow, *at_most(ratio, MOST_EXCESS)])
    show("The optimised noise, against a slow search", ["Gate", "Optimised", "Slow search", "Ratio", "Target"], rows)

    command = build_command(scratch)
    plain, optimised = (
        cost(command, "build", "--gate", "x1*x2*x3", "--optimise", aim, into=scratch / aim).processor for aim in ("modes", "noise")
    )
    row = [duration(plain), duration(optimised), *at_most(optimised / plain, MOST_BUILDS)]
    show("Optimising Toffoli, in CPU time", ["Build", "Optimised build", "Ratio", "Target"], [row])
