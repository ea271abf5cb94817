"""The pyrpl export: in the real pyrpl, on its fake board; and its script against a mock plant with hidden faults."""

import importlib
import json
import os
import pathlib
import subprocess
import sys

import lock_plant
import numpy as np
import pytest
import yaml

pytestmark = pytest.mark.usefixtures("unopposed")
STATED_NS = 150
# Half the jitter that the benches' figures assume.
HELD_DEG = 0.4


@pytest.fixture(scope="module")
def exports(unopposed, benchgen, build, tmp_path_factory):
    folders = {"cubic": build("--gate", "0.1*x^3"), "loop": build("--gate", "0.1*x^3", "--arch", "loop", "--ancillas", "assumed")}
    folders["mesh"] = tmp_path_factory.mktemp("mesh") / "out"
    benchgen("mesh", "fixtures/matrices/tritter.csv", "-o", folders["mesh"])
    for folder in folders.values():
        benchgen("export", "pyrpl", folder)
    return {name: folder / "pyrpl" for name, folder in folders.items()}


@pytest.fixture(scope="module")
def script(exports):
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(exports["cubic"])
        yield importlib.import_module("lock")


def rig(script, folder, seed=1, stated_ns=STATED_NS, **wirings):
    plan, events = script.read_plan(folder), []
    plant = lock_plant.Plant(plan, seed, STATED_NS)
    wirings = {lock["name"]: script.Wiring(stated_ns) for lock in plan["locks"]} | wirings
    locks = script.Locks(plant.boards, wirings, lambda *event: events.append(event), plant.sleep, folder)
    locks.synchronise(plant.start, plant)
    return plant, locks, events


def assert_held(plant):
    for name, error in plant.errors_deg().items():
        # One step of a board's output is 9 degrees of a filter's line, whose transmission then falls by 2 %.
        assert abs(error) < (9 if plant.optics[name].plan["kind"] == "cavity" else HELD_DEG), plant.errors_deg()


def test_the_real_pyrpl_reads_back_every_setting(exports, tmp_path):
    env = {key: value for key, value in os.environ.items() if not key.startswith("REDPITAYA_")}
    env |= {"QT_QPA_PLATFORM": "offscreen", "PYRPL_USER_DIR": str(tmp_path)}
    words = [sys.executable, pathlib.Path(__file__).with_name("lock_readback.py"), exports["cubic"]]
    done = subprocess.run(words, env=env, capture_output=True, text=True, timeout=120, check=False)
    assert done.returncode == 0, done.stderr[-3000:]
    boards = [yaml.safe_load(path.read_text()) for path in exports["cubic"].glob("board-*.yml")]
    written = sum(len(settings) for board in boards for module, settings in board.items() if module != "pyrpl")
    assert json.loads(done.stdout.splitlines()[-1])["settings"] == written > 500


@pytest.mark.parametrize("name", ["cubic", "mesh", "loop"])
def test_the_locks_close_in_order_on_their_true_points(script, exports, name):
    plant, locks, events = rig(script, exports[name])
    locks.maintain()
    assert_held(plant)
    steps = [plant.optics[lock].plan["step"] for lock, event, _ in events if event == "closed"]
    assert len(steps) == len(plant.optics) and steps == sorted(steps) and locks.ready


def test_a_lost_lock_is_noticed_and_closed_again(script, exports):
    plant, locks, events = rig(script, exports["mesh"], seed=2)
    locks.maintain()
    plant.optics["LK3"].lit = False
    locks.watch(rounds=2)
    assert not locks.ready and ("LK3", "lost", "its light is not that of its point") in events
    assert "LK3 (VBS2" in events[-1][2] and "no fringe" in events[-1][2]
    assert [each.channel.pid.paused for each in locks.locks] == [False, False, True, True, True, True]
    plant.optics["LK3"].lit = True
    locks.watch(rounds=1)
    assert locks.ready
    assert_held(plant)

    for _ in range(12):  # a slow drift, of more than the piezo's range
        plant.optics["LK4"].drift += 0.8
        locks.watch(rounds=1)
        assert locks.ready and abs(locks.locks[3].channel.piezo_v) < 0.96
    assert ("LK4", "lost", "its piezo is near its limit") in events
    assert_held(plant)


def test_a_steady_set_point_would_not_hold(script, exports):
    """The mock must be able to show the fault that the windowed set point avoids."""
    plant, locks, _ = rig(script, exports["mesh"])
    locks.maintain()
    channel = locks.locks[3].channel
    channel.pid.differential_mode_enabled, channel.pid.setpoint = False, channel.level_v
    before = channel.piezo_v
    plant.sleep(plant.cycle_s)
    assert abs(channel.piezo_v - before) > 0.1


def test_a_reversed_piezo_is_found_or_stated(script, exports):
    plant, locks, events = rig(script, exports["mesh"], LK2=script.Wiring(STATED_NS, polarity=-1))
    plant.optics["LK1"].polarity = plant.optics["LK2"].polarity = -1
    locks.maintain()
    assert_held(plant)
    assert "its polarity is -1" in events[0][2]


def test_half_a_turn_is_not_guessed(script, exports):
    _, locks, _ = rig(script, exports["cubic"], LK5=script.Wiring(STATED_NS + 1500))
    with pytest.raises(script.LockError, match="LK5 .*half a turn"):
        locks.maintain()


def test_a_sequencer_in_the_wrong_state_is_reported(script, exports):
    plant, locks, _ = rig(script, exports["mesh"])
    with pytest.raises(script.LockError, match="still running"):
        locks.synchronise(plant.start, plant)
    plant.running = False
    with pytest.raises(script.LockError, match="DIO0_P"):
        locks.maintain()
    assert all(each.channel.pid.paused and np.isfinite(each.channel.piezo_v) for each in locks.locks)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (None, "board 1 has no host"),
        ("hosts: {1: a, 2: a, 3: b}", "the same host"),
        ("hosts: {1: a, 2: b, 3: c}\nlocks: {LK9: {}}", "has no 'LK9'"),
        ("hosts: {1: a, 2: b, 3: c}\nall: {delay_ns: .nan}", "plain numbers"),
        ("hosts: {1: a, 2: b, 3: c}\nlocks: {LK1: {polarity: 2}}", "1 or -1"),
        ("hosts: [", "cannot be read"),
    ],
)
def test_a_bad_lab_file_is_refused(script, exports, tmp_path, text, said):
    path = tmp_path / "lab.yml"
    path.write_text(text or (exports["mesh"] / "lab.example.yml").read_text())
    with pytest.raises(script.LockError, match=said):
        script.read_lab(path, script.read_plan(exports["mesh"]))


def test_the_python_package_exports_the_locks(package, exports, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(pathlib.Path(__file__).parents[2] / "exporters/python")
    importlib.import_module("benchgen").open(exports["mesh"].parent).export("pyrpl", tmp_path)
    assert (tmp_path / "locks.json").read_bytes() == (exports["mesh"] / "locks.json").read_bytes()


@pytest.mark.parametrize("words", [["--gate", "x1*x2*x3"], ["--gate", "0.1*x^3", "--preset", "860"]], ids=["toffoli", "cavity"])
def test_the_boards_can_hold_other_benches(benchgen, build, words):
    assert "Warning" not in benchgen("export", "pyrpl", build(*words, "--ancillas", "assumed")).stdout
