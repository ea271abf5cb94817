"""The manual's commands run, and its links lead somewhere."""

import os
import pathlib
import re
import shutil
import subprocess

import pytest

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAGES = sorted((ROOT / "docs").glob("*.md"))


def commands_of(page):
    return "".join(re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.S | re.M))


def run(script, folder, command):
    path = f"{command.parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "GOBIN": str(folder / "bin"), "GOFLAGS": "-trimpath -buildvcs=false"}
    done = subprocess.run(["bash", "-euo", "pipefail", "-c", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


@pytest.mark.parametrize("page", [page for page in PAGES if commands_of(page)], ids=lambda page: page.name)
def test_page(command, page, tmp_path):
    shutil.copytree(ROOT / "fixtures", tmp_path / "fixtures")
    run(commands_of(page), tmp_path, command)


def test_readme_in_a_copy_of_the_tree(command, tmp_path):
    script, tests = commands_of(ROOT / "README.md"), "go test ./..."
    assert tests in script and f"\n{tests}\n" in (ROOT / ".ci/run").read_text()
    shutil.copytree(ROOT, tmp_path / "tree", ignore=shutil.ignore_patterns(".git", "out", "dist"))
    run(script.replace(tests, "true"), tmp_path / "tree", command)
    assert (tmp_path / "tree/out/toffoli/report.html").exists()


@pytest.mark.parametrize("page", [ROOT / "README.md", *PAGES], ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings], anchor
    assert page.name == "README.md" or f"(docs/{page.name})" in (ROOT / "README.md").read_text()
