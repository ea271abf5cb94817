"""The lab's own circuits: their C in gcc, their gateware in iverilog, and their moments by the referee's simulator."""

import importlib.util
import json
import random

import numpy as np
import pytest
from test_realtime import agrees, run

# A square, a driven angle and a window, in two stages.
ADAPTIVE = """component = [
  { kind = "input", out = "in" },
  { kind = "squeezer", out = "a" },
  { kind = "beamsplitter", in = ["in", "a"], out = ["b", "c"] },
  { kind = "homodyne", id = "u", in = "c", reads = "x", window = 1.5 },
  { kind = "beamsplitter", in = ["b", "vacuum"], out = ["d", "e"] },
  { kind = "homodyne", id = "v", in = "e", theta = "0.1*u" },
  { kind = "displacement", in = "d", out = "f", dx = "0.2*u^2 - 1", dp = "u*v" },
  { kind = "output", in = "f" },
]"""


def test_the_c_of_a_circuit_answers_as_its_controller(benchgen, build, tmp_path):
    (tmp_path / "adaptive.toml").write_text(ADAPTIVE)
    answers = agrees(benchgen, build("--circuit", tmp_path / "adaptive.toml"))
    assert 0 < sum("reject" in answer for answer in answers) < len(answers) / 2
    assert len(agrees(benchgen, build("--circuit", "fixtures/circuits/train.toml"))[0]["settings"]) == 6


def test_the_gateware_keeps_up_with_a_train_of_pulses(benchgen, build):
    folder = build("--circuit", "fixtures/circuits/train.toml")
    benchgen("export", "verilog", folder)
    run("iverilog", "-o", folder / "tb", *sorted((folder / "verilog").glob("*.v")))
    assert run("vvp", folder / "tb", cwd=folder / "verilog").splitlines()[-1] == "PASS"


@pytest.mark.parametrize("circuit", ["train", "published/teleport"])
def test_the_referee_finds_the_predicted_covariance(benchgen, build, command, shared, circuit):
    source = importlib.util.spec_from_file_location("check_bench", shared / "tools" / "check_bench.py")
    referee = importlib.util.module_from_spec(source)
    source.loader.exec_module(referee)
    folder = build("--circuit", f"fixtures/circuits/{circuit}.toml")
    netlist, shots, rng = referee.load(folder), 1500, random.Random(1)
    referee.check_timing(netlist)
    controller, points = referee.Controller([str(command), "control", str(folder)]), []
    for _ in range(shots):
        shot = referee.Shot(rng, noisy=True)
        assert shot.run(netlist["component"], controller)
        outputs = np.array([shot.outputs[mode] for mode in sorted(shot.outputs)])
        points.append([*outputs.real, *outputs.imag])
    controller.close()
    predicted = np.array(json.loads(benchgen("simulate", folder, "--json").stdout)["covariance"])
    error = np.sqrt((np.outer(np.diag(predicted), np.diag(predicted)) + predicted**2) / shots)
    assert np.all(abs(np.cov(np.transpose(points)) - predicted) < 4 * error)
