"""Load a pyrpl export into pyrpl's fake board, and read every setting back. It runs apart, since pyrpl starts Qt as it is imported."""

import json
import pathlib
import sys

import numpy as np
import yaml
from pyrpl import Pyrpl, async_utils, redpitaya_client

folder = pathlib.Path(sys.argv[1])
sys.path.insert(0, str(folder))
import benchgen_boards  # noqa: E402
import lock  # noqa: E402


class OwnMemory(redpitaya_client.DummyClient):
    """pyrpl's fake boards share one memory, and claim filters of 2 bits. The firmware's have 5, and these least bandwidths."""

    def __init__(self):
        self.fpgamemory = self.fpgadict(self.fpgamemory)

    def read_fpgamemory(self, addr):
        module, register = divmod(addr - 0x40300000, 0x10000)
        constants = (
            {0x224: 5, 0x228: 10} if module in (0, 1, 2) else {0x224: 5, 0x228: 50, 0x234: 5, 0x238: 10} if module in (5, 6, 7) else {}
        )
        return constants.get(register) or super().read_fpgamemory(addr)


redpitaya_client.DummyClient = OwnMemory
# One step of each register. The others, tones among them, must come back exactly.
STEPS = {"i": 0.005, "phase": 1e-6, "amplitude": 2**-13, "bandwidth": 1e-3, "inputfilter": 1e-3, "trigger_delay": 1e-12, "duration": 1e-12}


def read_back(board, number):
    count = 0
    modules = yaml.safe_load((folder / f"board-{number}.yml").read_text())
    del modules["pyrpl"]
    for module, settings in modules.items():
        for name, want in settings.items():
            assert name in getattr(board, module)._setup_attributes, (module, name)
            got = getattr(getattr(board, module), name)
            step = 0.12 if (module, name) == ("asg0", "frequency") else STEPS.get(name, 0)
            assert got == want or not isinstance(want, str) and np.allclose(got, want, rtol=0, atol=step), (number, module, name, got, want)
            count += 1
    return count


plan = lock.read_plan(folder)
boards = {number: benchgen_boards.connect("_FAKE_") for number in plan["boards"]}
locks = lock.Locks(boards, folder=folder)
count = sum(read_back(board, number) for number, board in boards.items())

# What the script does to a board must work on pyrpl's real classes too. The fake's scope shows noise, at once.
channel = next(each.channel for each in locks.locks if each.channel.at_level)
channel.tune(1.0, -0.1, 2.0, 1000)
assert (
    np.isclose(channel.pid.i, -1000 / (2 * channel.amplification), atol=0.005)
    and abs(channel.board.asg0.data.min() - channel.level_v) < 1e-3
)
channel.move(0.3)
channel.track()
assert abs(channel.piezo_v - 0.3) < 1e-3 and not channel.pid.paused
window = channel.look()
assert np.isclose(len(window.volts) * window.step_s, plan["window_us"] * 1e-6, rtol=1e-3)


class Stopped:
    """The fake's trigger never waits, so no time may pass before the start."""

    wait, sleep = staticmethod(async_utils.wait), staticmethod(lambda seconds: None)


decimation = channel.board.scope.decimation
benchgen_boards.find_origins([channel], lambda: None, Stopped)
assert channel.board.scope.decimation == decimation and channel.board.iq0.output_signal == "quadrature"

# A board's file is also a configuration of pyrpl's own.
whole = Pyrpl(config="board", source=str(folder / "board-1.yml"), hostname="_FAKE_", gui=False)
read_back(whole.rp, 1)
print(json.dumps({"settings": count}))
