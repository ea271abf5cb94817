"""benchgen works away from its checkout: installed from git, unpacked from a release, and as a library."""

import os
import pathlib
import re
import subprocess
import tarfile
import zipfile

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
# Without paths in the objects, every copy of the tree shares one build cache.
GO = os.environ | {"GOFLAGS": "-trimpath -buildvcs=false", "CGO_ENABLED": "0"}


def run(*words, cwd, **environment):
    done = subprocess.run(list(map(str, words)), cwd=cwd, env=GO | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def main_job(command, folder):
    folder.mkdir()
    run(command, "init", cwd=folder)
    run(command, "build", "bench.toml", "-o", "out", cwd=folder)
    assert "Verified" in run(command, "verify", "out", cwd=folder)


@pytest.fixture(scope="module")
def clone(tmp_path_factory):
    folder = tmp_path_factory.mktemp("clone")
    run("git", "clone", "-q", ROOT.as_uri(), "benchgen", cwd=folder)
    return folder / "benchgen"


def test_installed_from_git(clone, tmp_path):
    run("go", "install", "./cmd/benchgen", cwd=clone, GOBIN=str(tmp_path))
    main_job(tmp_path / "benchgen", tmp_path / "empty")


def test_release_archives(tmp_path):
    host = "/".join(run("go", "env", "GOOS", "GOARCH", cwd=ROOT).split())
    run("go", "run", "./internal/release", "-version", "v9.9.9", "-o", tmp_path, host, "windows/amd64", "darwin/arm64", cwd=ROOT)
    name = "benchgen-v9.9.9-" + host.replace("/", "-")
    with tarfile.open(tmp_path / f"{name}.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    assert "v9.9.9" in run(tmp_path / name / "benchgen", "--version", cwd=tmp_path)
    assert "gonum" in (tmp_path / name / "THIRD-PARTY.txt").read_text()
    main_job(tmp_path / name / "benchgen", tmp_path / "empty")
    with zipfile.ZipFile(tmp_path / "benchgen-v9.9.9-windows-amd64.zip") as archive:
        assert archive.read("benchgen-v9.9.9-windows-amd64/benchgen.exe")[:2] == b"MZ"
    with tarfile.open(tmp_path / "benchgen-v9.9.9-darwin-arm64.tar.gz") as archive:
        assert archive.extractfile("benchgen-v9.9.9-darwin-arm64/benchgen").read(4) == b"\xcf\xfa\xed\xfe"


def test_another_module_builds_a_bench(benchgen, clone, tmp_path):
    (source,) = re.findall(r"^```go\n(package main.*?)^```", (ROOT / "docs/library.md").read_text(), re.S | re.M)
    (tmp_path / "main.go").write_text(source)
    run("go", "mod", "init", "mylab", cwd=tmp_path)
    run("go", "mod", "edit", "-require", "benchgen@v0.0.0", "-replace", f"benchgen={clone}", cwd=tmp_path)
    run("go", "mod", "tidy", cwd=tmp_path)
    assert "VBS1.theta" in run("go", "run", ".", cwd=tmp_path)
    benchgen("verify", tmp_path / "out")
