"""benchgen works away from its checkout: installed from git, unpacked from a release, as a wheel, and as a library."""

import base64
import csv
import email
import hashlib
import os
import pathlib
import re
import subprocess
import sys
import tarfile
import venv
import zipfile

import pytest
from packaging.utils import parse_wheel_filename

ROOT = pathlib.Path(__file__).resolve().parents[2]
# Without paths in the objects, and with the flags of .ci/run, every copy of the tree shares that run's build cache.
GO = {"GOFLAGS": "-trimpath -buildvcs=false -ldflags=-w"} | os.environ | {"CGO_ENABLED": "0", "BENCHGEN": ""}
PIP = [sys.executable, "-m", "pip", "--disable-pip-version-check"]
PYTHON_JOB = """
import benchgen
bench = benchgen.build("0.1*x^3", "out")
assert 0.5 < bench.simulate(shots=500).fidelity.value < 1 and bench.states["NG1"].rho.ndim == 2
with benchgen.open("out").control() as controller:
    assert set(controller(HD1=0.3, HD2=0.1).settings) == set(bench.settings)
print(benchgen.__version__, benchgen.executable(), sep="\\n")
"""


def run(*words, cwd, **environment):
    done = subprocess.run(list(map(str, words)), cwd=cwd, env=GO | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", "-q", ROOT.as_uri(), "benchgen", cwd=folder)
    return folder / "benchgen"


def test_installed_from_git(clone, tmp_path):
    run("go", "install", "./cmd/benchgen", cwd=clone, GOBIN=str(tmp_path))
    command, folder = tmp_path / "benchgen", tmp_path / "empty"
    folder.mkdir()
    run(command, "init", cwd=folder)
    run(command, "build", "bench.toml", "-o", "out", cwd=folder)
    assert "Verified" in run(command, "verify", "out", cwd=folder)


@pytest.fixture
def clean(tmp_path):
    """An environment that holds nothing, not even pip, and a function that installs into it."""
    folder = tmp_path / "clean environment"
    venv.create(folder, symlinks=True)
    python = folder / "bin/python"
    return python, lambda *words: run(*PIP, "--python", python, "install", "-q", "--no-compile", *words, cwd=tmp_path)


def wheel_of(files, platform, folder):
    """Build a wheel around a compiled command, as the release command does."""
    variables = {"BENCHGEN_WHEEL_FILES": str(files), "BENCHGEN_WHEEL_PLATFORM": platform, "BENCHGEN_WHEEL_VERSION": "v9.9.9"}
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", folder, cwd=ROOT, **variables)


def check_wheel(path, command):
    """Require that a wheel is whole, and return its command."""
    with zipfile.ZipFile(path) as wheel:
        info, script = "benchgen-9.9.9.dist-info/", f"benchgen-9.9.9.data/scripts/{command}"
        record = {name: (digest, size) for name, digest, size in csv.reader(wheel.read(info + "RECORD").decode().splitlines())}
        assert sorted(record) == sorted(wheel.namelist()) and record.pop(info + "RECORD") == ("", "")
        for name, stated in record.items():
            data = wheel.read(name)
            assert stated == ("sha256=" + base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("="), str(len(data)))
        about, metadata = (email.message_from_bytes(wheel.read(info + name)) for name in ("WHEEL", "METADATA"))
        assert set(about.get_all("Tag")) == set(map(str, parse_wheel_filename(path.name)[3]))
        assert [need for need in metadata.get_all("Requires-Dist") if "extra" not in need] == ["numpy>=1.23"]
        assert wheel.read(info + "licenses/LICENSE") == (ROOT / "LICENSE").read_bytes()
        assert b"gonum" in wheel.read(info + "extra_metadata/THIRD-PARTY.txt")
        assert {f"benchgen/_manual_pages/{page.relative_to(ROOT).as_posix()}" for page in ROOT.glob("docs/**/*.md")} <= record.keys()
        assert "benchgen/py.typed" in record and wheel.getinfo(script).external_attr >> 16 == 0o100755
        return wheel.read(script)


def test_release(clean, tmp_path):
    host = "/".join(run("go", "env", "GOOS", "GOARCH", cwd=ROOT).split())
    words = ["-version", "v9.9.9", "-python", sys.executable, "-o", tmp_path, host, "windows/amd64"]
    # pip reads this 0 as "use the hatchling that is here". The installation from git lets it fetch its own.
    printed = run("go", "run", "./internal/release", *words, cwd=ROOT, PIP_NO_BUILD_ISOLATION="0")
    tarball, wheel, windows_zip, windows_wheel = map(pathlib.Path, printed.splitlines())

    name = "benchgen-v9.9.9-" + host.replace("/", "-")
    assert tarball == tmp_path / f"{name}.tar.gz"
    with tarfile.open(tarball) as archive:
        archive.extractall(tmp_path, filter="data")
    assert "v9.9.9" in run(tmp_path / name / "benchgen", "--version", cwd=tmp_path)
    assert "gonum" in (tmp_path / name / "THIRD-PARTY.txt").read_text()
    assert check_wheel(wheel, "benchgen") == (tmp_path / name / "benchgen").read_bytes()
    with zipfile.ZipFile(windows_zip) as archive:
        program = archive.read("benchgen-v9.9.9-windows-amd64/benchgen.exe")
    assert program[:2] == b"MZ" and check_wheel(windows_wheel, "benchgen.exe") == program
    assert windows_wheel.name == "benchgen-9.9.9-py3-none-win_amd64.whl"

    python, install = clean
    install(wheel, "-c", ROOT / ".ci/requirements/python.txt")
    (tmp_path / "empty").mkdir()
    printed = run(python, "-I", "-c", PYTHON_JOB, cwd=tmp_path / "empty", PATH="")
    assert printed.splitlines() == ["9.9.9", str(python.parent / "benchgen")]
    assert "Verified" in run("benchgen", "verify", "out", cwd=tmp_path / "empty", PATH=str(python.parent))


def test_a_wheel_has_the_same_bytes_again(tmp_path):
    wheels = []
    for day in (1, 2):
        (files := tmp_path / f"day {day}").mkdir()
        for name in ("benchgen", "THIRD-PARTY.txt"):
            (files / name).write_text(name)
            os.utime(files / name, (day * 1e9, day * 1e9))
        wheel_of(files, "macosx_12_0_arm64", files / "dist")
        wheels.append((files / "dist/benchgen-9.9.9-py3-none-macosx_12_0_arm64.whl").read_bytes())
    assert wheels[0] == wheels[1]


def test_macos_compiles(tmp_path):
    """The program is not run, so the compiler need not optimise it."""
    flags = GO["GOFLAGS"] + " '-gcflags=all=-N -l'"
    run("go", "run", "./internal/release", "-python=", "-o", tmp_path, "darwin/arm64", cwd=ROOT, GOFLAGS=flags)
    with tarfile.open(tmp_path / "benchgen-dev-darwin-arm64.tar.gz") as archive:
        assert archive.extractfile("benchgen-dev-darwin-arm64/benchgen").read(4) == b"\xcf\xfa\xed\xfe"


def test_pip_installs_from_git(clean, tmp_path):
    python, install = clean
    install("--no-deps", "git+" + ROOT.as_uri())
    commit = run("git", "rev-parse", "--short=7", "HEAD", cwd=ROOT).strip()
    tags = run("git", "tag", "--points-at", "HEAD", "v[0-9]*", cwd=ROOT).split()
    version = run(python, "-I", "-c", "import importlib.metadata as m; print(m.version('benchgen'))", cwd=tmp_path).strip()
    assert commit in version or f"v{version}" in tags
    assert version in run(python.parent / "benchgen", "--version", cwd=tmp_path)
    assert "Verified" in run(python.parent / "benchgen", "build", "--gate", "0.1*x^3", "--ancillas", "assumed", "-o", "out", cwd=tmp_path)


def test_pip_says_that_it_needs_go(tmp_path):
    words = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    done = subprocess.run(words, cwd=ROOT, env=GO | {"PATH": ""}, capture_output=True, text=True)
    assert done.returncode and "needs Go" in done.stderr and "Traceback" not in done.stderr


def test_another_module_builds_a_bench(benchgen, clone, tmp_path):
    """The steps of the manual, in the order given."""
    (tmp_path / "benchgen").symlink_to(clone)
    (lab := tmp_path / "mylab").mkdir()
    for language, block in re.findall(r"^```(go|text)\n(.*?)^```", (ROOT / "docs/library.md").read_text(), re.S | re.M):
        if language == "go":
            (lab / "main.go").write_text(block)
        else:
            printed = run("bash", "-euc", block, cwd=lab)
    assert "VBS1.theta" in printed
    benchgen("verify", lab / "out")
