"""Print the project's speed. Start it through .ci/bench/run, which pins the peers and their threads."""

import os
import platform
import re
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from corners import corners
from folders import folder, gates
from gateware import gateware
from heralded import sources
from homodyne import tomography
from mutants import mutants
from optimum import optimum
from peers import meshes
from postselected import postselected
from precision import precision
from sweeps import sweep
from timing import ROUNDS, against, at_most, build_command, duration, go_benchmarks, run, show

COMPILE = "./netlist/compile"


def generated_c_seconds(scratch: Path, name: str, gate: str) -> float:
    built = scratch / name
    run(scratch / "benchgen", "build", "--gate", gate, "--strategy", "joint", "--ideal", "-o", built)
    run(scratch / "benchgen", "export", "c", built)
    run("gcc", "-std=c99", "-O2", "-I", built / "c", ".ci/bench/shot.c", built / "c" / "bench_controller.c", "-lm", "-o", built / "shot")
    return float(run(built / "shot"))


def controller(scratch: Path) -> None:
    build_command(scratch)
    cases, rows = go_benchmarks(COMPILE, "Controller", "-cpu=1", "-benchtime=0.5s"), []
    for name, gate in (("toffoli", "x1*x2*x3"), ("five-mode", "x1*x2*x3*x4*x5")):
        ours, reference = cases[f"{name}/ours"], cases[f"{name}/reference"]["s"]
        times = [duration(ours["s"]), f"{ours['allocs/op']:.0f}", duration(reference)]
        rows.append([gate, *times, *against(reference / ours["s"], 5), duration(generated_c_seconds(scratch, name, gate))])
    headings = ["Gate", "Go", "Allocations", "Reference on gonum", "Ratio", "Target", "Generated C, gcc -O2"]
    show("Controller, one whole shot, strategy joint, one thread", headings, rows)


def simulate(_: Path) -> None:
    cases = go_benchmarks(COMPILE, "Simulate", "-count=4")  # both cores are seldom undisturbed at once
    one, two = cases["cores=1"]["s"], cases["cores=2"]["s"]
    show("Simulating Toffoli", ["One core", "Two cores", "Ratio", "Target"], [[duration(one), duration(two), *against(one / two, 1.8)]])


def build(_: Path) -> None:
    cases, rows = go_benchmarks("./exporters", "Build"), []
    smallest = min(cases.values(), key=lambda case: case["components"])
    for name, case in cases.items():
        growth = [f"{case[unit] / smallest[unit]:.1f}" for unit in ("components", "s", "B/op")]
        rows.append([name, f"{case['components']:.0f}", duration(case["s"]), f"{case['B/op'] / 1e6:.0f} MB", *growth])
    headings = ["Bench", "Components", "Time", "Allocated", "Component ratio", "Time ratio", "Allocation ratio"]
    show("A whole build, against the smallest", headings, rows)


def moves(_: Path) -> None:
    cases = go_benchmarks("./netlist/compile", "Move")
    rows = []
    for name, case in cases.items():
        optimise, part = name.split("/")
        whole = cases[f"{optimise}/build"]["s"]
        if part != "build":
            rows.append([optimise, part, duration(case["s"]), duration(whole), *at_most(case["s"] / whole, 0.5)])
    show(
        "A move on the cubic bench, against a build without its files", ["Optimised for", "Part", "Move", "Build", "Ratio", "Target"], rows
    )


def compare(_: Path) -> None:
    rows = []
    for benchmark, work in (("CompareEightModes", "compare, sign"), ("BuildEightModes", "build and verify, strategy")):
        rows += [[f"{work} {name}", duration(case["s"])] for name, case in go_benchmarks(COMPILE, benchmark, "-benchtime=1x").items()]
    show("The product of eight modes", ["Work", "Time"], rows)


def fits(_: Path) -> None:
    lines = run("go", "test", "./calib/internal/fit", "-v", "-thorough").splitlines()
    rows = [line.split(": ", 2)[1:] for line in lines if "within one error" in line]
    show("How often a fit's errors cover the truth", ["Figure", "Coverage"], rows)
    print(*(line.split(": ", 1)[1] for line in lines if "random walks" in line), sep="\n")


SECTIONS: dict[str, Callable[[Path], None]] = {
    section.__name__: section
    for section in (
        folder,
        gates,
        meshes,
        sources,
        controller,
        simulate,
        build,
        moves,
        compare,
        fits,
        gateware,
        mutants,
        optimum,
        sweep,
        precision,
        corners,
        tomography,
        postselected,
    )
}


def machine() -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    tools = run("go", "env", "GOVERSION").strip(), f"gcc {run('gcc', '-dumpfullversion').strip()}", f"Python {platform.python_version()}"
    return f"{model[1] if model else platform.machine()}, {os.cpu_count()} cores, load {os.getloadavg()[0]:.1f}; {', '.join(tools)}"


def main() -> None:
    names = sys.argv[1:] or list(SECTIONS)
    if not set(names) <= SECTIONS.keys():
        raise SystemExit(f"the sections are {', '.join(SECTIONS)}")
    print(f"{machine()}. Each time is the best of {ROUNDS} rounds or more.")
    failed = []
    for name in names:
        with tempfile.TemporaryDirectory() as scratch:
            try:
                SECTIONS[name](Path(scratch))
            except SystemExit as failure:  # the other sections take too long to lose
                print(f"\n{failure}", file=sys.stderr)
                failed.append(name)
    if failed:
        raise SystemExit(f"these sections failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
