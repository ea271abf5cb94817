"""Puts the benchgen command into the wheel.

internal/release passes a command that it has compiled, with its platform and version, in the BENCHGEN_WHEEL_ variables.
Without them, as when pip installs from git, the command is compiled here for this computer.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from packaging.tags import platform_tags
from packaging.version import InvalidVersion, Version

ROOT = Path(__file__).resolve().parents[2]
NOTICES = "THIRD-PARTY.txt"


def version() -> str:
    """The release's name, or else git's for this commit, as Python writes versions."""
    name = os.environ.get("BENCHGEN_WHEEL_VERSION") or described()
    try:
        return str(Version(re.sub(r"-(\d+)-(g[0-9a-f]+)$", r".post\1+\2", name) if re.match(r"v|\d+\.", name) else ""))
    except InvalidVersion:
        label = ".".join(re.findall(r"[A-Za-z0-9]+", name))
        return f"0.dev0+{label}" if label else "0.dev0"


def described() -> str:
    if not (ROOT / ".git").exists() or not shutil.which("git"):
        return ""
    words = ["git", "describe", "--tags", "--always", "--match=v[0-9]*"]
    name = subprocess.run(words, cwd=ROOT, capture_output=True, text=True, check=False).stdout.strip()
    return re.sub(r"^(?=[0-9a-f])", "g", name)  # a bare hash of digits would be read as a number


def compile_into(folder: str, name: str) -> None:
    go = shutil.which("go")
    if not go:
        raise SystemExit(
            "benchgen: installing from source needs Go, and there is no go on the PATH.\n"
            "  fix: install Go from https://go.dev/dl/, or install a release's wheel, which needs no Go"
        )
    for_this_computer = {key: value for key, value in os.environ.items() if key not in ("GOOS", "GOARCH")} | {"CGO_ENABLED": "0"}
    words = [go, "run", "./internal/release", "-unpacked", "-version", name, "-o", folder]
    if subprocess.run(words, cwd=ROOT, env=for_this_computer, check=False).returncode:
        raise SystemExit("benchgen: Go could not compile the command, for the reason above. go.mod names the least version of Go.")


class CommandHook(BuildHookInterface):  # type: ignore[type-arg]
    scratch: "tempfile.TemporaryDirectory[str] | None" = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        folder = os.environ.get("BENCHGEN_WHEEL_FILES")
        if folder:
            platform = os.environ["BENCHGEN_WHEEL_PLATFORM"]
        else:
            self.scratch = tempfile.TemporaryDirectory(prefix="benchgen-wheel-")
            folder, platform = self.scratch.name, next(iter(platform_tags()))
            compile_into(folder, self.metadata.version)
        (command,) = Path(folder).glob("benchgen*")
        build_data["tag"], build_data["pure_python"] = f"py3-none-{platform}", False
        # As a script it lands on the PATH, and starts without Python.
        build_data["shared_scripts"][str(command)] = command.name
        build_data["extra_metadata"][str(Path(folder, NOTICES))] = NOTICES

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.scratch:
            self.scratch.cleanup()
