"""Blackbird programs and circuits from Python, against Strawberry Fields."""

import json
import math
import re
import tomllib

import numpy as np
import pytest

import benchgen as bg

pytestmark = [pytest.mark.usefixtures("package", "unopposed"), pytest.mark.filterwarnings("ignore")]

EXACT = 1e-9


@pytest.fixture
def sf(monkeypatch):
    import strawberryfields
    from strawberryfields.backends.gaussianbackend.gaussiancircuit import GaussianModes

    # Its homodyne projects on a state of finite width, by default 2e-4 of the vacuum's.
    monkeypatch.setattr(GaussianModes.post_select_homodyne, "__defaults__", (1e-13,))
    return strawberryfields


def moments(sf, program, modes):
    """The means and covariance of some modes, with a vacuum variance of 1/2."""
    state = sf.Engine("gaussian").run(program).state
    at = [mode + k * state.num_modes for k in (0, 1) for mode in modes]
    return state.means()[at] / math.sqrt(sf.hbar), state.cov()[np.ix_(at, at)] / sf.hbar


def assert_agrees(report, expected):
    assert np.array(report["mean"]) == pytest.approx(expected[0], abs=EXACT)
    assert np.array(report["covariance"]) == pytest.approx(expected[1], abs=EXACT)


def random_gate(sf, rng, live):
    """An operation that is no measurement, and its modes."""
    ops, (r, angle, other) = sf.ops, (rng.uniform(-0.4, 0.4), *map(float, rng.uniform(-4, 4, 2)))
    size = int(rng.integers(1, len(live) + 1))
    unitary = np.linalg.qr(rng.normal(size=(size, size)) + 1j * rng.normal(size=(size, size)))[0]
    passive = np.block([[unitary.real, -unitary.imag], [unitary.imag, unitary.real]])
    # Its levels differ, or Strawberry Fields may fail to decompose it.
    symplectic = passive @ np.diag(np.exp(np.outer([1, -1], rng.uniform(-0.4, 0.4, size)).ravel())) @ passive
    choices = [
        *(ops.Sgate(r, angle), ops.Rgate(angle), ops.Dgate(r, angle), ops.Xgate(other), ops.Zgate(other), ops.Pgate(r), ops.Fouriergate()),
        *(ops.LossChannel(0.6 + r), ops.ThermalLossChannel(0.6 + r, 0.3), ops.Squeezed(r, angle)),
        *(ops.BSgate(angle, other), ops.BSgate(), ops.BSgate(math.pi / 2, other), ops.MZgate(angle, other), ops.sMZgate(angle, other)),
        *(ops.S2gate(r, angle), ops.CXgate(r), ops.CZgate(r)),
        *(ops.Interferometer(unitary), ops.GaussianTransform(symplectic), ops.PassiveChannel(unitary * rng.uniform(0.7, 1, size))),
    ]
    op = rng.choice([op for op in choices if op.ns <= len(live)])
    return op, [int(mode) for mode in rng.permutation(live)[: op.ns]]


def random_programs(sf, seed):
    """A Gaussian program with feedforward, its twin without, and the modes that are left.

    The twin keeps each measured mode, and lets its x act through a CX or CZ gate. That gives the state over all outcomes.
    """
    ops, rng = sf.ops, np.random.default_rng(seed)
    modes = int(rng.integers(3, 6))
    program, twin, live, read = sf.Program(modes), sf.Program(modes + 1), list(range(modes)), []

    def add(op, on, programs=(program, twin)):
        if isinstance(op, ops.ThermalLossChannel):  # which its Gaussian backend lets heat every mode
            add(ops.Thermal(op.p[1]), [modes], [twin])
            add(ops.BSgate(math.acos(math.sqrt(op.p[0]))), [*on, modes], [twin])
            programs = [program]
        for each in programs:
            each.append(op, [each.register[mode] for mode in on])

    for mode in live:
        r, angle = rng.uniform(0.1, 0.6), rng.uniform(-4, 4)
        add(rng.choice([ops.Squeezed(r, angle), ops.Coherent(r, angle), ops.DisplacedSqueezed(r, 1.0, -r, angle), ops.Thermal(r)]), [mode])
    for _ in range(int(rng.integers(1, modes))):
        for _ in range(4):
            add(*random_gate(sf, rng, live))
        mode, angle = live.pop(rng.integers(len(live))), rng.uniform(-4, 4)
        if rng.random() < 0.25:
            add(ops.MeasureHomodyne(angle, select=rng.normal()), [mode])
        else:
            add(ops.MeasureHomodyne(angle), [mode], [program])
            add(ops.Rgate(-angle), [mode], [twin])
            read.append(mode)
        for source in read:
            target, gain = int(rng.choice(live)), rng.normal()
            shift, coupling = [(ops.Xgate, ops.CXgate), (ops.Zgate, ops.CZgate)][rng.integers(2)]
            add(shift(gain * program.reg_refs[source].par), [target], [program])
            add(coupling(gain), [source, target], [twin])
    for _ in range(2):
        add(*random_gate(sf, rng, live))
    return program, twin, live


def simulated(benchgen, folder):
    return json.loads(benchgen("simulate", folder, "--json").stdout)


@pytest.mark.parametrize("seed", range(16))
def test_random_programs_agree_without_loss(sf, benchgen, tmp_path, seed):
    program, twin, outputs = random_programs(sf, seed)
    sf.save(str(tmp_path / "saved.xbb"), program)
    benchgen("build", "--circuit", tmp_path / "saved.xbb", "--ideal", "-o", tmp_path / "out")
    assert_agrees(simulated(benchgen, tmp_path / "out"), moments(sf, twin, outputs))


def twin_of_netlist(sf, folder):
    """A built netlist with all its losses, and its controller's linear feedforward as CX and CZ gates."""
    ops, waiting = sf.ops, tomllib.loads((folder / "netlist.toml").read_text())["component"]
    homodynes = [c["id"] for c in waiting if c["kind"] == "homodyne"]
    with bg.open(folder).control() as controller:
        offsets = controller(**dict.fromkeys(homodynes, 0)).settings
        answers = {name: controller(**dict.fromkeys(homodynes, 0) | {name: 1}).settings for name in homodynes}
    program = sf.Program(sum(not c.get("in") for c in waiting))
    fresh, beam_on, read, outputs = iter(program.register), {}, {}, {}

    def slopes(c, key):
        key = f"{c['id']}.{key}"
        return {name: answers[name][key] - offsets[key] for name in homodynes if key in offsets and answers[name][key] != offsets[key]}

    with program.context:
        while waiting:
            c = next(c for c in waiting if {*c.get("in", ()), *slopes(c, "dx"), *slopes(c, "dp")} <= {*beam_on, *read})
            waiting.remove(c)
            beams = [beam_on[net] for net in c.get("in", ())] or [next(fresh)]
            if c["kind"] == "squeezer":
                low, high = (c[key] * math.log(10) / 20 for key in ("squeezing_db", "antisqueezing_db"))
                ops.Thermal(max(0, math.expm1(high - low) / 2)) | beams[0]
                ops.Sgate((low + high) / 2) | beams[0]
            for beam in beams:
                ops.LossChannel(c.get("efficiency", 1)) | beam
            if c["kind"] == "beamsplitter":
                ops.BSgate(c.get("theta", 0), 0) | beams
            ops.Rgate(c.get("phi", 0)) | beams[0]
            for key, shift, coupling in (("dx", ops.Xgate, ops.CXgate), ("dp", ops.Zgate, ops.CZgate)):
                shift(math.sqrt(2) * offsets.get(f"{c['id']}.{key}", c.get(key, 0))) | beams[0]
                for name, slope in slopes(c, key).items():
                    coupling(slope) | (read[name], beams[0])
            if c["kind"] == "homodyne":
                ops.Rgate(c.get("theta", 0) - math.pi / 2) | beams[0]
                read[c["id"]] = beams[0]
            if c["kind"] == "output":
                outputs[c["mode"]] = beams[0].ind
            beam_on |= zip(c.get("out", ()), beams, strict=False)
    return program, [outputs[mode] for mode in sorted(outputs)]


@pytest.mark.parametrize("seed", range(3))
def test_random_programs_agree_with_loss(sf, seed):
    bench = bg.build(random_programs(sf, seed)[0])
    assert_agrees(bench.simulate(), moments(sf, *twin_of_netlist(sf, bench.folder)))


@pytest.mark.parametrize("hbar", [2, 1])
def test_a_program_from_python_keeps_what_a_file_loses(sf, monkeypatch, hbar):
    monkeypatch.setattr(sf, "hbar", hbar)
    ops, program = sf.ops, sf.Program(8)
    spread = np.random.default_rng(1).normal(size=(4, 4)) / 3
    with program.context as q:
        ops.GraphEmbed(np.array([[0.3, 1], [1, -0.5j]]), mean_photon_per_mode=0.2) | q[:2]
        ops.Gaussian((np.eye(4) + spread @ spread.T) * hbar / 2, np.array([0.1, 0.2, 0.3, -0.4]), decomp=False) | q[2:4]
        ops.BipartiteGraphEmbed(np.array([[1j]]), mean_photon_per_mode=0.3, edges=True) | q[4:6]
        ops.Sgate(-(program.params("r") ** 2), 0.3).H | q[1]
        ops.Fourier.H | q[2]
        ops.MZgate(0.4, 1.1).H | (q[1], q[2])
        ops.BSgate(0.4, 1.1).H | (q[3], q[4])
        ops.Xgate(0.7) | q[0]
        ops.MeasureHomodyne(0.3, select=0.5) | q[1]
        ops.MeasureHeterodyne(select=0.2 - 0.4j) | q[4]
        ops.Dgate(0.5 * q[1].par, 0.2) | q[3]
    program.bind_params({"r": 0.5})
    assert_agrees(bg.build(program, ideal=True).simulate(), moments(sf, program, [0, 2, 3, 5, 6, 7]))


def test_graphs_as_saved(sf, build, benchgen, tmp_path):
    program = sf.Program(7)
    with program.context as q:
        sf.ops.GraphEmbed(np.array([[0.0, 1, 1], [1, 0, 0.5], [1, 0.5, 0]])) | q[:3]
        sf.ops.BipartiteGraphEmbed(np.array([[1, 0.3j], [-0.5, 0.2]]), edges=True) | q[3:]
    sf.save(str(tmp_path / "graphs.xbb"), program)
    folder = build("--circuit", tmp_path / "graphs.xbb", "--ideal")
    assert_agrees(simulated(benchgen, folder), moments(sf, program, range(7)))


def test_an_export_reads_back(sf, build, benchgen):
    folder = build("--gate", "0.1*x^3", "--ancillas", "assumed")
    benchgen("export", "blackbird", folder, "--outcomes", "HD1=0.4,HD2=-0.3")
    path = folder / "blackbird" / "bench.xbb"
    outputs = [int(mode) for mode in re.findall(r"# Output \d+ is mode (\d+)", path.read_text())]
    assert_agrees(simulated(benchgen, build("--circuit", path, "--ideal")), moments(sf, sf.load(str(path)), outputs))


def test_a_cubic_gate_adds_in_a_circuit_what_it_adds_alone():
    c = bg.Circuit()
    c.output(c.gate("0.1*x^3", c.input()))
    within = bg.build(c, ideal=True).simulate(shots=100_000)
    alone = bg.build("0.1*x^3", ideal=True, restore=True).simulate(shots=100_000)
    # On vacuum the exact gate gives p a mean of 0.15 and a variance of 0.5 + 0.045.
    (x, _), (_, p) = within["covariance"]
    assert within["mean"] == pytest.approx([0, 0.15], abs=0.015)
    assert [x - 0.5, p - 0.545] == pytest.approx([alone["x_mse"][0], alone["p_mse"][0]], abs=0.015)


def test_a_refusal_quotes_the_operation(sf):
    program = sf.Program(2)
    with program.context as q:
        sf.ops.Sgate(0.2) | q[0]
        sf.ops.GKP([0, 0]) | q[1]
    with pytest.raises(bg.BenchgenError, match=r"(?s)^in GKP\(.*\| \[1\]: GKP asks for a grid state.*input_modes="):
        bg.build(program)


def teleporter():
    c = bg.Circuit("teleporter")
    gain = c.parameter("gain", 1) * np.sqrt(2)
    alice, bob = c.beamsplitter(c.squeezer(squeezing_db=10), c.squeezer(squeezing_db=10, phi="90 deg"))
    minus, plus = c.beamsplitter(c.coherent(1 + 0.5j), alice)
    c.output(c.displacement(bob, dx=gain * c.homodyne(plus, reads="x"), dp=1 - (1 - gain * c.homodyne(minus))))
    return c


def test_a_circuit_from_python():
    report = bg.build(teleporter(), ideal=True, nullifier={"narrow": "x1"}).simulate()
    assert_agrees(report, (np.sqrt(2) * np.array([1, 0.5]), 0.6 * np.eye(2)))
    assert {f["id"]: f["lossless"] for f in report["circuit"]["figures"]}["narrow"] == pytest.approx(10 * math.log10(1.2))
    assert len({str(point["circuit"]["mean"]) for point in bg.sweep(teleporter(), {"parameter.gain": [0.9, 1]})["points"]}) == 2


def test_a_wiring_mistake_quotes_the_component():
    c = bg.Circuit()
    c.output(c.beamsplitter(c.squeezer())[0])
    with pytest.raises(bg.BenchgenError, match=r'^in \{"kind" = "beamsplitter".*goes nowhere'):
        bg.build(c)


def readings_of(program):
    """Each homodyne's reading in each bin, as weights on independent vacua, from Strawberry Fields' own unrolling."""
    program.unroll()
    vacua = iter(np.eye(400))
    light, readings = {}, []
    for command in program.circuit:
        name, p, modes = type(command.op).__name__, [float(x) for x in command.op.p], [r.ind for r in command.reg]
        a, *b = (light[m] if m in light else next(vacua) + 1j * next(vacua) for m in modes)
        if name == "Sgate":
            light[modes[0]] = a * np.cosh(p[0]) - a.conj() * np.exp(1j * p[1]) * np.sinh(p[0])
        elif name == "Rgate":
            light[modes[0]] = a * np.exp(1j * p[0])
        elif name == "BSgate":
            t, r = np.cos(p[0]), np.exp(1j * p[1]) * np.sin(p[0])
            light[modes[0]], light[modes[1]] = t * a - r.conjugate() * b[0], r * a + t * b[0]
        else:
            readings.append((a * np.exp(-1j * p[0])).real)
            light.pop(modes[0], None)
    return readings


def test_a_time_domain_program_reads_what_strawberry_fields_unrolls(sf, benchgen, tmp_path):
    ops, bins = sf.ops, 5
    program = sf.TDMProgram(N=[1, 3])
    with program.context(*np.random.default_rng(1).uniform(0.3, 1.3, (4, bins)).tolist()) as (p, q):
        ops.Sgate(0.5, 0.4) | q[0]
        ops.Sgate(-0.3, 0) | q[3]
        ops.BSgate(0.7, 0.2) | (q[0], q[3])
        ops.BSgate(p[0], 0.5) | (q[3], q[1])
        ops.Rgate(p[1]) | q[3]
        ops.MeasureHomodyne(p[2]) | q[0]
        ops.MeasureHomodyne(p[3]) | q[1]
    readings = readings_of(program)  # before saving, which changes the program
    program.roll()
    sf.save(str(tmp_path / "saved.xbb"), program)
    pairs = [(first, second) for first in range(bins) for second in range(bins)]
    named = [word for i, j in pairs for word in ("--set", f"nullifier.n{i}{j}=q0[{i}] - q1[{j}]")]
    benchgen("build", "--circuit", tmp_path / "saved.xbb", "--ideal", "--set", "part.lock.jitter=0deg", *named, "-o", tmp_path / "out")
    figures = {figure["id"]: figure["value"] for figure in simulated(benchgen, tmp_path / "out")["circuit"]["figures"]}
    for i, j in pairs:
        difference = readings[2 * i] - readings[2 * j + 1]
        assert figures[f"n{i}{j}"] == pytest.approx(10 * math.log10(difference @ difference / 2), abs=1e-4)  # the converters round
