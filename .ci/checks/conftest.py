"""Fixtures for the checks that run the built command against outside programs."""

import contextlib
import hashlib
import itertools
import json
import os
import pathlib
import shutil
import subprocess
import sys

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
# The checks run side by side, and Numba's threads would only wait for each other.
os.environ.setdefault("NUMBA_NUM_THREADS", "1")


def pairings(cases, variants):
    """Pair each case with each variant, and with flags for its ancillas.

    Most of a build goes into designing states, which a check of the gate does not need. So each case has real states
    with one variant, taken in turn, and assumed ones with the others.
    """
    return [
        pytest.param(*(case if isinstance(case, tuple) else [case]), variant, [] if variant == in_turn else ["--ancillas", "assumed"])
        for case, in_turn in zip(cases, itertools.cycle(variants))
        for variant in variants
    ]


@pytest.fixture(scope="module")
def quick():
    """Build with fewer shots. It is for files that check the bench and its exports, and judge no figure that a build predicts."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BENCHGEN_QUICK", "1")
        yield


@pytest.fixture(scope="module")
def unopposed(quick):
    """Also leave out the search for the Gaussian limit, in files that build many benches and read no verdict."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BENCHGEN_UNOPPOSED", "1")
        yield


@pytest.fixture(scope="session")
def command(tmp_path_factory):
    """The path of the command: $BENCHGEN, or else one built from this tree."""
    if given := os.environ.get("BENCHGEN"):
        return pathlib.Path(given)
    path = tmp_path_factory.mktemp("bin") / "benchgen"
    subprocess.run(["go", "build", "-ldflags=-X benchgen/internal/limits.checked=yes", "-o", path, "./cmd/benchgen"], cwd=ROOT, check=True)
    return path


@pytest.fixture(scope="session")
def benchgen(command):
    """Run the command in the project's root, and require an exit status."""

    def run(*args, status=0, stdin=None):
        done = subprocess.run([command, *map(str, args)], cwd=ROOT, input=stdin, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def build(benchgen, tmp_path_factory):
    """Build into a fresh folder, and return it. The same input gives the same bytes, so a repeat within the run is a copy."""
    scratch = tmp_path_factory.getbasetemp()
    scratch = scratch.parent if "PYTEST_XDIST_WORKER" in os.environ else scratch

    def run(*args):
        folder = tmp_path_factory.mktemp("bench") / "out"
        words = "\0".join([*(os.environ.get(f"BENCHGEN_{name}", "") for name in ("QUICK", "UNOPPOSED")), *map(str, args)])
        kept = scratch / ("built-" + hashlib.sha256(words.encode()).hexdigest())
        if kept.exists():
            return shutil.copytree(kept, folder)
        benchgen("build", *args, "-o", folder)
        if str(scratch) not in words:  # a check's own files may change between its builds
            with contextlib.suppress(OSError):  # the other worker was first
                shutil.copytree(folder, tmp_path_factory.mktemp("kept") / "out").rename(kept)
        return folder

    return run


@pytest.fixture(scope="session")
def shared():
    """The folder beside the project that holds the referee and instruments' files."""
    path = ROOT.parent / "shared"
    if not path.is_dir():
        pytest.skip("there is no ../shared")
    return path


@pytest.fixture(scope="session")
def referee(command, shared):
    """Require that a folder passes the independent referee, and return its figures."""

    def run(folder, gate, *args):
        script = shared / "tools" / "check_bench.py"
        words = [sys.executable, script, "--benchgen", command, *args, "--", folder, gate]
        done = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False)
        assert done.returncode == 0, f"{gate}: {done.stdout}{done.stderr}"
        return json.loads(done.stdout)

    return run


@pytest.fixture(scope="module")
def package(command):
    """Have the Python package of this tree run the command."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("BENCHGEN", str(command))
        yield


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright  # only two files need it

    path = shutil.which("chromium")
    assert path, "chromium is not on PATH"
    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
        browser = playwright.chromium.launch(executable_path=path, args=quiet)
        yield browser
        browser.close()
