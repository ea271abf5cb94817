"""Benches with real ancillas, against the two referees. test_sources.py checks the sources themselves."""

import itertools
import json
import math
import random
import subprocess
import sys
import tomllib

import numpy as np
import pytest

# The shots of each comparison are given, and the figures of the builds themselves are not read.
pytestmark = pytest.mark.usefixtures("quick")


def random_cubic(seed, modes):
    rng = random.Random(seed)
    terms = itertools.combinations_with_replacement(range(1, modes + 1), 3)
    return "".join(f"{rng.uniform(-0.2, 0.2):+.3f}" + "".join(f"*x{k}" for k in term) for term in terms).lstrip("+")


@pytest.fixture(scope="session")
def quantum_referee(command, shared):
    """Send signed points through a folder's bench, and return the referee's figures."""

    def run(folder, gate, shots):
        words = [
            sys.executable,
            shared / "tools" / "check_quantum.py",
            "bench",
            "--benchgen",
            command,
            "--shots",
            shots,
            "--",
            folder,
            gate,
        ]
        done = subprocess.run(list(map(str, words)), capture_output=True, text=True, check=False)
        assert done.returncode == 0, f"{gate}: {done.stdout}{done.stderr}"
        return json.loads(done.stdout)

    return run


def ancillas(folder):
    flow = folder / "unrolled.toml" if (folder / "unrolled.toml").exists() else folder / "netlist.toml"
    return [c for c in tomllib.loads(flow.read_text())["component"] if c["kind"] == "ancilla"]


@pytest.mark.parametrize(
    ("gate", "flags"),
    [
        ("0.1*x1^3", []),
        ("0.1*x1^3", ["--arch", "loop"]),
        ("0.3*x1^3", ["--tap", 0.2]),
        ("0.3*x1*x2^2 + 0.02*x1^4", ["--scheme", "one-stage"]),
        ("0.3*x1*x2^2", []),
        ("0.3*x1*x2^2", ["--arch", "loop"]),
        ("x1*x2*x3", []),
        ("x1*x2*x3", ["--readout", "fixed"]),
        ("x1*x2*x3", ["--arch", "loop", "--ancillas", "fock", "--ancilla-photons", 3]),
        ("0.02*x1^4", []),
        ("0.02*x1^4", ["--arch", "loop"]),
        (random_cubic(1, 2), ["--arch", "loop"]),
        (random_cubic(2, 3), ["--ancillas", "fock"]),
    ],
)
def test_simulate_agrees(benchgen, build, quantum_referee, gate, flags):
    folder = build(f"--gate={gate}", *flags)
    ours = json.loads(benchgen("simulate", folder, "--shots", 4000, "--json").stdout)
    theirs = quantum_referee(folder, gate, 1000)
    assert theirs["real_states"] == len(ancillas(folder))
    for key in ("input_noise", "fidelity", "x_mse", "p_mse"):
        error = np.hypot(ours[key + "_se"], theirs[key + "_se"])
        assert np.all(abs(np.subtract(ours[key], theirs[key])) < 4 * error), key


@pytest.mark.parametrize(
    ("gate", "flags"),
    [("0.1*x1^3*x2-0.2*x2^3", ["--strategy", strategy]) for strategy in ("chow", "rescale", "waring", "shared", "joint", "factored")]
    + [
        ("0.1*x1^2*x2^2", ["--arch", "loop", "--strategy", "waring"]),
        ("0.2*x1^3; 0.1*p1^4", ["--arch", "nested"]),
        (random_cubic(3, 3), []),
    ],
)
def test_terms_suit_the_controller_and_photons_are_few(build, referee, monkeypatch, gate, flags):
    monkeypatch.setenv("BENCHGEN_UNOPPOSED", "1")
    folder = build(f"--gate={gate}", "--ideal", "--ancillas", "fock", "--ancilla-photons", 1, *flags)
    referee(folder, gate)
    for ancilla in ancillas(folder):
        ports = len(ancilla["out"])
        photons = np.indices([2] * ports).sum(axis=0).ravel()
        assert math.isclose(np.load(folder / ancilla["state"]).diagonal().real[photons <= 1].sum(), 1)
