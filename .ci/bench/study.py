"""Renews the study in docs/exploring.md, which takes some minutes. .ci/checks/test_study.py says when that is due."""

import json
import math
import pathlib
import re
import subprocess
import tempfile
from typing import Any

ROOT = pathlib.Path(__file__).resolve().parents[2]
PAGE = ROOT / "docs/exploring.md"
BLOCK = re.compile(r"(?<=<!-- study -->\n).*?(?=<!-- end -->)", re.S)

# Each column's heading, flags and target, and the figure that the target bounds.
CASES = [
    ("x³: a negative Wigner function", ["--gate", "x1^3"], "negative-wigner", "wigner_minimum"),
    ("0.1 x³: a fidelity of 0.85", ["--gate", "0.1*x1^3"], "fidelity>=0.85", "fidelity"),
    ("x₁x₂²: a lead over the Gaussian limit", ["--gate", "x1*x2^2"], "beat-gaussian", "advantage"),
]


def estimate(figures: dict[str, Any], key: str) -> str:
    value, error = figures[key], figures[key + "_se"]
    if key == "wigner_minimum" and value > -error:
        return "none seen"
    decimals = max(0, -math.floor(math.log10(error / 3.5)))
    return "not resolved" if error >= abs(value) else f"{value:.{decimals}f} ± {error:.{decimals}f}"


def column(answer: dict[str, Any], key: str) -> dict[str, str]:
    today, found = answer["today"], answer["set"]
    assert found, answer["verdict"]
    rate = found["good_rate_hz"]
    changed = {change["key"]: change["to"] for change in found["changes"]}
    alone = [single["changes"][0] for single in answer["singles"] if single["outcome"] == "suffices"]
    return {
        "The target's figure today": estimate(answer["today_closer"] or today, key),
        "The same with the balanced set": estimate(found, key),
        "Added noise today (SNU)": estimate(today, "input_noise"),
        "Added noise with the set (SNU)": estimate(found, "input_noise"),
        "Parts that suffice alone": "; ".join(f"`{change['key']}` {change['to']}" for change in alone) or "none",
        "Figures that the set improves": str(len(changed)),
        "Share of each imperfection that may remain": f"{100 * found['left']:.0f} %",
        "Squeezing needed": changed.get("part.squeezer.squeezing", "as today"),
        "Photons in the ancilla": changed.get("part.ancilla.photons", "as today"),
        "Heralding rate with the set": f"{rate / 1000:.3g} kHz" if rate >= 1000 else f"{rate:.0f} Hz",
    }


def main() -> None:
    columns = []
    with tempfile.TemporaryDirectory() as folder:
        command = f"{folder}/benchgen"
        subprocess.run(["go", "build", "-o", command, "./cmd/benchgen"], cwd=ROOT, check=True)
        for _, flags, target, key in CASES:
            printed = subprocess.check_output([command, "require", *flags, "--for", target, "--json"], cwd=folder)
            columns.append(column(json.loads(printed), key))
    rows = [["Gate and target", *(case[0] for case in CASES)], *([name, *(cells[name] for cells in columns)] for name in columns[0])]
    lines = ["| " + " | ".join(row) + " |\n" for row in rows]
    lines.insert(1, "|---" * len(rows[0]) + "|\n")
    PAGE.write_text(BLOCK.sub(lambda _: "".join(lines), PAGE.read_text(encoding="utf-8")), encoding="utf-8")


if __name__ == "__main__":
    main()
