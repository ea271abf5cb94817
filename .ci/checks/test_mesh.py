"""Matrices as NumPy, openpyxl and the csv module write them, against the action of the netlist that is built."""

import csv
import json
import math
import os
import subprocess
import sys
import tomllib

import numpy as np
import openpyxl
import pytest

pytestmark = pytest.mark.usefixtures("quick")


def haar(n, seed=1, real=False):
    rng = np.random.default_rng(seed)
    q, r = np.linalg.qr(rng.normal(size=(n, n)) + (0 if real else 1j * rng.normal(size=(n, n))))
    return q * (np.diag(r) / abs(np.diag(r)))


def action(folder):
    """The matrix of a folder's netlist, from the meaning of its components alone."""
    components = tomllib.loads((folder / "netlist.toml").read_text())["component"]
    inputs = sum(c["kind"] == "input" for c in components)
    field, rows = {}, {}
    while components:
        waiting = []
        for c in components:
            if not all(net in field for net in c.get("in", [])):
                waiting.append(c)
                continue
            beams = [field[net] for net in c.get("in", [])]
            cos, sin = math.cos(c.get("theta", 0)), math.sin(c.get("theta", 0))
            match c["kind"]:
                case "input":
                    beams = [np.eye(inputs)[c["mode"] - 1]]
                case "vacuum":
                    beams = [np.zeros(inputs)]
                case "vbs":
                    beams = [cos * beams[0] - sin * beams[1], sin * beams[0] + cos * beams[1]]
                case "phase":
                    beams = [beams[0] * np.exp(1j * c["phi"])]
                case "output":
                    rows[c["mode"]] = beams[0]
                case kind:
                    assert kind in ("delay", "dump")
            field.update(zip(c.get("out", []), beams, strict=False))
        assert len(waiting) < len(components)
        components = waiting
    return np.array([rows[k + 1] for k in range(len(rows))])


def kinds(folder):
    return [c["kind"] for c in tomllib.loads((folder / "netlist.toml").read_text())["component"]]


@pytest.fixture
def mesh(benchgen, tmp_path):
    """Write a matrix with save, build it, and return the folder and the summary."""

    def run(matrix, *args, save=np.save):
        path = tmp_path / "matrix.npy"  # the contents tell the format, whatever the name
        save(path, matrix)
        return tmp_path / "out", benchgen("mesh", path, "--ideal", "-o", tmp_path / "out", *args).stdout

    return run


@pytest.mark.parametrize("scheme", ["clements", "reck"])
@pytest.mark.parametrize(
    "matrix",
    [
        haar(7),
        haar(5, real=True),
        haar(6)[:2],
        haar(6)[:, :3],
        haar(4) @ np.diag([1, 0.7, 0.7, 0]) @ haar(5, 2)[:4],
        np.roll(np.eye(3), 1, axis=1),
        np.eye(5)[::-1],
        np.eye(3),
        np.zeros((2, 3)),
        np.array([[0.5j]]),
    ],
    ids=["unitary", "orthogonal", "wide", "tall", "lossy", "cycle", "reversal", "identity", "zero", "single"],
)
def test_output_k_is_row_k(benchgen, mesh, matrix, scheme):
    folder, _ = mesh(matrix, "--scheme", scheme)
    assert action(folder) == pytest.approx(matrix, abs=1e-12)
    benchgen("verify", folder)


def as_csv(path, matrix):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(matrix.tolist())


def as_workbook(path, matrix):
    book = openpyxl.Workbook()
    book.active["A1"] = "My interferometer"
    for (i, j), z in np.ndenumerate(matrix):
        book.active.cell(i + 3, j + 2, f"{z.real}{z.imag:+}i" if z.imag else float(z.real))
    book.save(path)


def printed(show, **options):
    def save(path, matrix):
        with np.printoptions(**options):
            path.write_text(show(matrix))

    return save


SAVERS = {
    "fortran": lambda path, matrix: np.save(path, np.asfortranarray(matrix)),
    "big-endian": lambda path, matrix: np.save(path, matrix.astype(matrix.dtype.newbyteorder(">"))),
    "single": lambda path, matrix: np.save(path, matrix.astype(np.complex64)),
    "savetxt": np.savetxt,
    "savetxt-commas": lambda path, matrix: np.savetxt(path, matrix, delimiter=",", fmt="%.8f", header="U"),
    "csv": as_csv,
    "xlsx": as_workbook,
    "repr": printed(repr),
    "print": printed(str),
    "print-scientific": printed(str, formatter={"float": "{: .8e}".format}, linewidth=40),
    "list": printed(lambda matrix: str(matrix.tolist())),
}


@pytest.mark.parametrize("save", SAVERS.values(), ids=SAVERS)
def test_files_that_python_writes(mesh, save):
    mixed = np.block([[haar(3), np.zeros((3, 1))], [np.zeros((1, 3)), np.ones((1, 1))]])
    for matrix in (mixed, haar(4, real=True)[:3]):
        folder, summary = mesh(matrix, save=save)
        assert action(folder) == pytest.approx(matrix, abs=2e-7)
        assert "lossy" not in summary.partition("\n\n")[0]


def test_repair_is_the_polar_factor(mesh):
    typed = haar(6).round(4)
    left, values, right = np.linalg.svd(typed)
    folder, summary = mesh(typed)
    assert action(folder) == pytest.approx(left @ right, abs=1e-12)
    assert f"distance {max(abs(values - 1)):.2g} " in summary
    assert kinds(folder).count("vbs") == 15


def test_the_scale_that_is_offered_fits(benchgen, mesh, tmp_path):
    matrix = np.array([[1, 2], [3, 4j], [0, 1]])
    np.save(tmp_path / "gain.npy", matrix)
    scale = benchgen("mesh", tmp_path / "gain.npy", "-o", tmp_path / "none", status=1).stderr.split("--scale ")[1].split(",")[0]
    assert float(scale) == pytest.approx(1 / np.linalg.norm(matrix, 2), rel=1e-6)
    assert action(mesh(matrix, "--scale", scale)[0]) == pytest.approx(float(scale) * matrix, abs=1e-12)


def test_dust_costs_no_phases(mesh):
    matrix = haar(5, real=True)
    matrix[0] *= np.linalg.det(matrix)
    assert "phase" not in kinds(mesh(matrix + 1e-10j * haar(5, 2, real=True))[0])


def test_a_mesh_calibrates_itself_through_qcodes(benchgen, command, tmp_path):
    """The tests of calib judge the fit on the faulty netlist. This follows its corrections through the station and into an export."""
    built, copy = tmp_path / "built", tmp_path / "copy"
    benchgen("mesh", "fixtures/matrices/tritter.csv", "-o", built)
    benchgen("export", "qcodes", built)
    words = [sys.executable, built / "qcodes/calibrate.py", "--rehearse", "1", "-o", copy]
    done = subprocess.run(words, env=os.environ | {"BENCHGEN": str(command)}, capture_output=True, text=True, check=False)
    assert done.returncode == 0 and "mesh entered: 9 of 9 devices" in done.stdout, done.stdout + done.stderr
    benchgen("export", "qcodes", copy)
    curves = json.loads((copy / "qcodes/calibration.json").read_text())["curves"]
    for entry in tomllib.loads((copy / "calibration.toml").read_text())["entry"]:
        assert curves[f"{entry['device']}_{entry['quantity']}"]["fixed"] == pytest.approx(entry["needs"][0] + entry["mesh"]["correction"])
