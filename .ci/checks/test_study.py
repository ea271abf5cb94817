"""A spot check of the study in docs/exploring.md: its benches still have the noise that it started from."""

import json
import math
import pathlib
import re

import pytest

PAGE = pathlib.Path(__file__).resolve().parents[2] / "docs/exploring.md"


@pytest.mark.parametrize(("column", "gate"), [(1, "0.1*x1^3"), (2, "x1*x2^2")])
def test_the_study_is_fresh(benchgen, column, gate):
    row = re.search(r"^\| Added noise today.*", PAGE.read_text(encoding="utf-8"), re.M)[0]
    stated, error = map(float, re.findall(r"([\d.]+) ± ([\d.]+)", row)[column])
    # A target that is met at once makes require rate today's bench as the study did, and search no further.
    today = json.loads(benchgen("require", "--gate", gate, "--for", "noise<=1000", "--json").stdout)["today"]
    assert abs(today["input_noise"] - stated) <= 2 * math.hypot(error, today["input_noise_se"]), "run python3 .ci/bench/study.py"
