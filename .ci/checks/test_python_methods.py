"""Every method of a bench, as designed and as calibrated."""

import inspect
import json
import re

import numpy as np
import pandas as pd
import pytest

import benchgen as bg

pytestmark = [pytest.mark.usefixtures("package"), pytest.mark.filterwarnings("ignore::benchgen.BenchgenWarning")]

DRIVE = np.linspace(-5, 5, 81)
FEW = {"shots": 2000}
METHODS = {
    "analyse": "analyse",
    "calib drift": "drift",
    "calib instruments": "rehearse",
    "calib run": "self_calibrate",
    "calib status": "calibration",
    "calib update": "calibrate",
    "control": "control",
    "diff": "diff",
    "export": "export",
    "show": "table",
    "simulate": "simulate",
    "verify": "verify",
}


def fringe(half_period):
    noise = np.random.default_rng(1).normal(0, 0.002, DRIVE.size)
    return {"HD2_phase": {"Drive (V)": DRIVE, "Mean (V)": 0.4 * np.cos(np.pi * (DRIVE - 0.3) / half_period) + noise}}


@pytest.fixture(scope="module", params=["designed", "calibrated"])
def bench(request, package, build):
    bench = bg.open(build("--gate", "0.1*x1^3"))
    if request.param == "calibrated":
        bench.calibrate(fringe(3.7))
    return bench


def calibrated(bench):
    return any(entry["status"] == "measured" for entry in bench.calibration)


def test_each_command_on_a_bench_has_a_method(benchgen):
    def on_benches(*words):
        told = benchgen(*words, "--help").stdout
        below = re.search(r"Available Commands:\n(.*?)\n\n", told, re.S)
        if below and words != ("export",):
            return [name for line in below[1].splitlines() for name in on_benches(*words, line.split()[0])]
        return [" ".join(words)] if below or re.search(r"Usage:\n.*\bDIR\b", told) else []

    assert set(on_benches()) - {"build", "mesh", "serve"} <= METHODS.keys() and all(hasattr(bg.Bench, name) for name in METHODS.values())


def test_every_property_answers(bench):
    for name, _ in inspect.getmembers(bg.Bench, lambda member: isinstance(member, property)):
        value = getattr(bench, name)
        assert value is not None and repr(value), name
    assert all(bench.table(name).columns for name in ("bom", "loss_by_path"))
    assert "Verdict" in repr(bench) and "Verdict" in bench._repr_html_()


def test_simulate_verify_and_wigner(bench):
    simulated = bench.simulate(shots=500, no_jitter=True)
    assert dict(simulated) == dict(bench.simulate(shots=500, jitter=False))
    assert (simulated.noise_as_built is not None) == calibrated(bench) and repr(simulated) and simulated._repr_html_()
    assert bench.verify(shots=3)["worst_error"] < 1e-9
    assert bench.wigner(points=5, shots=200).values.shape == (5, 5)
    with pytest.raises(bg.BenchgenError, match="nothing-like-it"):
        bench.simulate(nothing_like_it=1)


@pytest.mark.parametrize("number", [1, 0, 1.0, True, 2000, np.int64(1), [1]], ids=repr)
def test_a_number_is_no_state(bench, number):
    with pytest.raises(bg.BenchgenError, match="fock:1"):
        bench.simulate(number)


def test_amplitudes_that_look_like_photon_numbers(bench):
    with pytest.warns(bg.BenchgenWarning, match=r"amplitudes of the ket \|0>"):
        bench.simulate([1, 0], shots=50)


def test_analyse_takes_arrays(bench, tmp_path):
    record = bench.record(shots=6000, seed=2)
    frame = pd.DataFrame(record)
    frame.to_csv(tmp_path / "run.csv", index=False)
    by_file = bg.run("analyse", bench.folder, tmp_path / "run.csv", "--shots=2000")
    assert by_file["as_built"] is calibrated(bench) and repr(by_file)
    found = bench.analyse(record, **FEW)
    assert found["measured"] == by_file["measured"] and found.predicted_noise.value == by_file["predicted"]["input_noise"]["value"]
    assert abs(found.noise.value - bench.noise.value) < 5 * found.noise.error < 1 and "Verdict" in repr(found) and found._repr_html_()
    in_units = {"alpha1": frame.alpha1_re + 1j * frame.alpha1_im, "angle1 (deg)": np.degrees(frame.angle1), "out1 (mV)": 10 * frame.out1}
    for given, options in [(frame.to_records(), {}), (frame[bench.protocol["columns"]].to_numpy(), {}), (in_units, {"shot_noise": 50})]:
        assert bench.analyse(given, **options, **FEW).noise == pytest.approx(found.noise)
    assert bench.analyse(record | {"out1": np.ma.masked_where(np.arange(6000) < 7, record["out1"])}, **FEW)["shots"] == 5993
    for bad, cause in [(record | {"out1": [1, 2]}, "one length"), (np.ones((9, 3)), "shape"), (frame.assign(out1="a"), "not of numbers")]:
        with pytest.raises(bg.BenchgenError, match=cause):
            bench.analyse(bad)


def test_a_control_and_a_tomography_take_arrays(bench):
    record = bench.record(shots=3000, seed=2)
    found = bench.analyse(record, control=bench.record(shots=3000, blocked=True), **FEW)
    assert found["control"]["shots"] == 3000 and not found.certified and 0 < found.fidelity.value < 1
    assert bench.tomography(record, levels=4)["shots"] == 1500
    rng = np.random.default_rng(1)
    angles = rng.uniform(0, np.pi, 4000)
    state = bg.tomography({"angle1": angles, "out1": np.cos(angles) + rng.normal(size=4000) / np.sqrt(2)})  # alpha is i/√2
    assert state.matrix[1, 0] == pytest.approx(1j * np.exp(-0.5) / np.sqrt(2), abs=0.04) and repr(state)
    assert state.wigner.values.max() == pytest.approx(1 / np.pi, rel=0.1) and state.wigner_minimum.value > -0.02


def test_export(bench, tmp_path):
    assert bench.folder / "c/bench_controller.c" in bench.export("c").files
    written = bench.export("verilog", tmp_path / "fpga", adc_range="0.5 V")
    assert all(path.is_file() for path in written.files) and "range of 0.5 V" in " ".join(written["notes"])
    for name in ("vhdl", "--help"):
        with pytest.raises(bg.BenchgenError, match=name):
            bench.export(name)


def test_diff_drift_and_save(bench, tmp_path):
    later = bg.open(bench.folder)
    later.save(tmp_path / "later")
    later.calibrate(fringe(4.0))
    assert bench.diff(later)["verdict"] and bench.diff(later.folder).tables.keys() == bench.diff(later).tables.keys()
    if calibrated(bench):
        assert dict(later.drift()) == dict(later.drift(bench))
        assert later.drift()["HD2.theta"]["before"]["scale"] == pytest.approx(3.7, abs=0.01)
    assert later.drift(bench)["HD2.theta"]["after"]["scale"] == pytest.approx(4.0, abs=0.01)


def test_controller_takes_arrays(bench):
    shots = pd.DataFrame(np.random.default_rng(3).normal(0, 1.5, (600, 2)), columns=["HD1", "HD2"])
    shots.loc[5, "HD2"] = 1e6
    with bench.control(volts=True) as controller:
        replies = controller(shots)
        for k in (0, 4, 599):
            reply = controller(shots.iloc[k])
            for group in ("settings", "volts", "codes"):
                assert {key: values[k] for key, values in getattr(replies, group).items()} == getattr(reply, group)
        assert list(np.flatnonzero(~replies.usable)) == [5] and replies.unreachable["DSP1.dp"][5]
        assert replies.codes["DSP1.dp"][5] == -1 and np.isnan(replies.volts["DSP1.dp"][5])
        assert controller(HD1=np.zeros((2, 3)), HD2=0.5).settings["DSP1.dp"].shape == (2, 3)
        assert controller(HD1=[]).reject.shape == (0,)
        for bad in ({"HD1": [0, np.nan]}, {"HD1": np.zeros((2, 1)), "HD2": np.zeros(2)}, {"HD9": np.zeros(900)}):
            with pytest.raises(bg.BenchgenError):
                controller(bad)
        assert controller(HD1=shots.HD1[0]).settings["HD2.theta"] == replies.settings["HD2.theta"][0]


def test_rejected_shots_among_arrays():
    bench = bg.build("x1^5", ancillas="assumed", sign="postselect", strategy="waring")
    shots = {name: np.random.default_rng(k).normal(size=40) for k, name in enumerate(bench.outcomes)}
    with bench.control() as controller:
        replies = controller(shots)
    assert 0 < replies.reject.sum() < 40
    assert all(np.array_equal(np.isnan(values), replies.reject) for values in replies.settings.values())


def test_a_commands_own_flags_are_keywords(benchgen):
    printed = json.loads(benchgen("compare", "--gate=x^3", "--ancillas=assumed", "--architectures", "--json").stdout)
    assert dict(bg.compare("x^3", ancillas="assumed", architectures=True)) == printed


def test_an_estimate_serves_as_a_number():
    noise = bg.Estimate(0.6812, 0.0031)
    assert (f"{noise:.2f}", f"{noise:7.1%}", f"{noise}") == ("0.68", "  68.1%", "0.6812 ± 0.0031")
    assert (float(noise), round(noise, 1), 2 * noise, noise / 2) == (0.6812, 0.7, (1.3624, 0.0062), (0.3406, 0.00155))
    assert 0.6 < noise < 0.7 and noise <= 0.6812 <= noise and not noise < 0.6812 and noise < bg.Estimate(0.7, 0)


def test_a_fixed_readout_is_calibrated_swept_and_analysed():
    bench = bg.build("0.3*x1*x2^2", readout="fixed", ancillas="gaussian")
    spare = bench.outcomes[-1]
    bench.calibrate({f"{spare}_phase": fringe(3.7)["HD2_phase"]})
    with bench.control(volts=True) as controller:
        replies = controller(dict.fromkeys(bench.outcomes[:2], np.array([-0.5, 0.8])))
    angle = f"{spare}.theta"
    assert replies.volts[angle] == pytest.approx(0.3 + 3.7 * replies.settings[angle] / np.pi, abs=0.01)
    found = bench.analyse(bench.record(shots=8000), **FEW)
    assert abs(found.noise.value - bench.noise.value) < 5 * found.noise.error
    swept = bg.sweep(bench, {"part.vbs.extinction": ["10 dB", "40 dB"]}, shots=500).table.column("noise_snu")
    assert swept[0] == swept[1] == pytest.approx(bench.noise.value, rel=0.03)
