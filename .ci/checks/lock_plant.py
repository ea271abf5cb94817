"""A bench's locks with hidden faults, behind mock boards that have the attributes of pyrpl's and the arithmetic of its firmware."""

import cmath
import functools
import types

import numpy as np

CLOCK_S, SAMPLES, LSB = 8e-9, 2**14, 2.0**-13


@functools.cache
def carrier(hertz, step_s):
    """A scope's sample is the mean of several of the converter's."""
    return np.exp(2j * np.pi * hertz * step_s * np.arange(SAMPLES)) * np.sinc(hertz * step_s)


class Module(types.SimpleNamespace):
    def setup(self, **settings):
        self.__dict__.update(settings)


class Scope(Module):
    @property
    def sampling_time(self):
        return self.duration / SAMPLES

    def single(self, timeout):
        plant = self.board.plant
        if not plant.running:
            raise TimeoutError
        plant.traces += 1
        plant.cycle += 17
        return self.record()

    def record(self):
        assert self.trigger_source == "ext_positive_edge" and np.isclose(self.trigger_delay, self.sampling_time * SAMPLES / 2)
        summed = round(self.sampling_time / CLOCK_S)
        traces = [self.board.trace(name, self.sampling_time) for name in (self.input1, self.input2)]
        return [np.floor(np.round(summed * volts / LSB) / summed) * LSB for volts in traces]

    def single_async(self):
        return types.SimpleNamespace(done=lambda: self.board.plant.running, scope=self)

    def stop(self):
        pass


class Board:
    def __init__(self, plant):
        self.plant, self.optics, self.offset_v = plant, {}, plant.random.normal(0, 0.01)
        for name in ("asg0", "asg1", "iir", "trig", "pwm0", "pwm1"):
            setattr(self, name, Module(data=np.zeros(SAMPLES)))
        for k in range(3):
            setattr(self, f"pid{k}", Module(ival=0.0))
            setattr(self, f"iq{k}", Module(start=plant.random.uniform(0, 2 * np.pi)))
        self.scope = Scope(board=self)

    def servo(self, port):
        [pid] = [pid for pid in (self.pid0, self.pid1, self.pid2) if pid.output_direct == f"out{port}"]
        return pid

    def steady(self, name):
        """What a signal is with the gate open, once the beats are filtered out."""
        if name.startswith("in"):
            return self.optics[int(name[2])].beats().get(0, 0).real
        iq = getattr(self, name)
        beat = 0 if iq.input == "off" else self.optics[int(iq.input[2])].beats().get(iq.frequency, 0)
        sine = 2 * np.pi * iq.frequency * CLOCK_S + iq.start - np.radians(iq.phase) - np.pi / 2
        return min(1, max(-1, iq.quadrature_factor / 2 * (beat * cmath.exp(-1j * sine)).real)) if iq.output_signal == "quadrature" else 0

    def trace(self, name, step_s):
        plant = self.plant
        gate, now = plant.gate(step_s), plant.cycle * plant.cycle_s
        if name.startswith("in"):
            optic = self.optics[int(name[2])]
            optic.wander()
            light = sum((a * np.exp(2j * np.pi * f * now) * carrier(f, step_s)).real for f, a in optic.beats().items())
            return np.clip(gate * light + self.offset_v + plant.noise(), -1, 1)
        iq = getattr(self, name)
        if iq.output_signal == "quadrature":
            return gate * self.steady(name)
        return (
            iq.amplitude * (np.exp(1j * (2 * np.pi * iq.frequency * (now - 2 * CLOCK_S) + iq.start)) * carrier(iq.frequency, step_s)).imag
        )

    def run(self, port, cycles):
        pid, plant, steps = self.servo(port), self.plant, 12
        if pid.paused:
            return
        follows = pid is self.pid0 and pid.differential_mode_enabled
        times = np.append(np.linspace(0, plant.window_s, steps + 1), plant.cycle_s)  # the last step is the shots
        set_areas = pid.setpoint * np.diff(times)
        if follows:
            assert self.pid1.input == "asg0" and self.asg0.frequency * plant.cycle_s > 1
            table, burst_s = np.round(8191 * self.asg0.data) * LSB * self.asg0.amplitude, 1 / self.asg0.frequency
            played = np.interp(times, np.linspace(0, burst_s, SAMPLES + 1), np.append(0, np.cumsum(table)) * burst_s / SAMPLES)
            set_areas = np.diff(played + table[0] * np.maximum(0, times - burst_s))
        turn = 2 * np.pi * np.minimum(1, times / plant.window_s)
        open_s = np.diff(turn - np.sin(turn)) * plant.window_s / (4 * np.pi)
        offsets = (self.offset_v if pid.input.startswith("in") else 0) * np.diff(times)
        for passed, rest in cycles * list(zip(open_s.tolist(), (offsets - set_areas).tolist(), strict=True)):
            pid.ival = min(4, max(-4, pid.ival + 2 * np.pi * pid.i * (passed * self.steady(pid.input) + rest)))


class Optic:
    """One lock's light. Its gain, piezo, delay and the shape of its fringe are not the plan's."""

    def __init__(self, plant, plan, stated_ns):
        self.plant, self.plan, self.board, random = plant, plan, plant.boards[plan["board"]], plant.random
        self.board.optics[plan["port"]] = self
        self.drift, self.lit, self.polarity = random.uniform(-np.pi, np.pi), True, 1
        self.rate, self.bend = plan["radians_per_volt"] * random.uniform(0.85, 1.3), random.uniform(-0.08, 0.08)
        self.gain = 1 if plan["kind"] == "loop" else random.uniform(0.6, 0.95)
        self.delay_s = 1e-9 * (stated_ns + (random.uniform(-70, 70) if plan["witness"] else 0))
        self.idlers = random.uniform(0.9, 1) if not plan["at_level"] else 1
        self.dither = np.exp(1j * random.uniform(0, 2 * np.pi))

    def wander(self):
        if self.board.servo(self.plan["port"]).paused:
            self.drift += self.plant.random.normal(0, 1e-5 if self.plan["kind"] == "cavity" else 0.01)

    @property
    def error(self):
        """In radians from the lock's true point."""
        volts = round(min(1, max(-1, self.board.servo(self.plan["port"]).ival)) / LSB) * LSB
        return (self.drift + self.polarity * self.rate * (volts + self.bend * volts**2) + np.pi) % (2 * np.pi) - np.pi

    def fringe(self, terms):
        mean, forward, backward = (complex(*term) for term in terms)
        if abs(forward) < 0.5 * abs(backward):
            forward *= self.idlers
        return mean + forward * cmath.exp(1j * self.error) + backward * cmath.exp(-1j * self.error)

    def beats(self):
        """The complex amplitudes at the board, by frequency."""
        plan = self.plan
        if not self.lit:
            return {0: 0j}
        if plan["kind"] == "cavity":
            half_widths = self.error * plan["finesse"] / np.pi - 2 * plan["dip_widths"]
            other_mode = 0.15 / (1 + ((self.error - 1) * plan["finesse"] / np.pi) ** 2)
            line, dithered = 1 / (1 + half_widths**2), getattr(self.board, f"pwm{plan['port'] - 1}").input == "iq2"
            return {
                0: 0.6 * (1 - 0.7 * line - other_mode) + 0j,
                self.board.iq2.frequency: dithered * 0.1 * half_widths * line**2 * self.dither,
            }
        beats = {0: 0.05 + 0j}
        if plan["witness"]:
            beats[plan["witness"]["beat_hz"]] = self.fringe(plan["witness"]["fringe"])
        beats[plan["beat_hz"]] = self.fringe(plan["fringe"])
        if plan["kind"] == "loop":  # its partners move it too
            others = sum(
                np.sin(optic.error) for optic in self.plant.optics.values() if optic is not self and optic.plan["group"] == plan["group"]
            )
            change = np.sin(self.error) + 0.3 * others + 1j * (1 - np.cos(self.error))
            beats[plan["beat_hz"]] += plan["slope_v"] * np.exp(1j * np.radians(plan["demodulation_deg"])) * change
        return {f: self.gain * a * cmath.exp(-2j * np.pi * f * self.delay_s) for f, a in beats.items()}


class Plant:
    """It also stands in for pyrpl.async_utils."""

    def __init__(self, plan, seed, stated_ns):
        self.random, self.running, self.cycle, self.traces = np.random.default_rng(seed), False, 0, 0
        self.window_s, self.cycle_s = plan["window_us"] * 1e-6, plan["cycle_us"] * 1e-6
        self.boards = {number: Board(self) for number in plan["boards"]}
        self.optics = {lock["name"]: Optic(self, lock, stated_ns) for lock in plan["locks"]}
        self.pool = self.random.normal(0, 1e-4, 40 * SAMPLES)
        self.gate = functools.cache(lambda step_s: np.sin(np.pi * np.minimum(1, np.arange(SAMPLES) * step_s / self.window_s)) ** 2)

    def noise(self):
        return self.pool[self.random.integers(39 * SAMPLES) :][:SAMPLES]

    def start(self):
        self.running, self.cycle = True, 0

    def sleep(self, seconds):
        """Only the locks within a loop need to take turns. A few cycles settle any."""
        cycles = min(6, round(seconds / self.cycle_s)) if self.running else 0
        looped = [optic for optic in self.optics.values() if optic.plan["kind"] == "loop"]
        for optic in self.optics.values():
            if optic not in looped:
                optic.board.run(optic.plan["port"], cycles)
        for optic in cycles * looped:
            optic.board.run(optic.plan["port"], 1)

    def wait(self, future, timeout):
        if not self.running:
            raise TimeoutError
        return future.scope.record()

    def errors_deg(self):
        """At the end of the shots. A cavity's is the phase of the light within it."""
        return {name: float(np.degrees(o.error * o.plan.get("finesse", np.pi) / np.pi)) for name, o in self.optics.items()}
