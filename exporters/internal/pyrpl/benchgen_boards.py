"""The locks' channels on Red Pitaya boards, through pyrpl and its stock firmware."""

import functools
import pathlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np
import yaml
from benchgen_fringes import LockError, Phasors, Reals

CLOCK_S = 8e-9
# In the firmware, a demodulator's sine leads the one that its module shows the scope by this time.
DEMODULATOR_LEAD_S = 3 * CLOCK_S
LEAST_STEP_V = 2.0**-13
RAMP_STEP_V = 0.02
CLIPPED_V = 0.99
MOST_GAIN_HZ = 38e3
TABLE_LENGTH = 2**14
TIMEOUT_S = 2.0
NO_EDGE = "no edge of the line track reaches the pin DIO0_P: check that the sequencer runs, and the gate's lead"


def connect(host: str) -> Any:
    """Open a board. Its user name and password are pyrpl's, which the variables REDPITAYA_USER and REDPITAYA_PASSWORD replace."""
    try:
        from pyrpl import RedPitaya
        from pyrpl.errors import ExpectedPyrplError
    except ImportError as error:
        raise LockError(f"pyrpl cannot be loaded ({error}): install pyrpl[qt-pyqt5]==0.9.9.1") from error
    try:
        return RedPitaya(hostname=host, gui=False)
    except ExpectedPyrplError as error:
        raise LockError(str(error)) from error


def load(board: Any, path: pathlib.Path) -> None:
    """Give a board the settings of its file, which leave its servos paused."""
    for module, settings in yaml.safe_load(path.read_text(encoding="utf-8")).items():
        if module != "pyrpl":  # that is for pyrpl's own program
            getattr(board, module).setup(**settings)


@functools.lru_cache(maxsize=16)
def _carrier(hertz: float, step_s: float, count: int) -> Phasors:
    return np.asarray(np.exp(-2j * np.pi * hertz * step_s * np.arange(count)))


def _demodulator_phase(reference: Reals, hertz: float, step_s: float) -> float:
    """The phase of a demodulator's cosine at the start of a trace of its module's sine."""
    carrier = _carrier(hertz, step_s, len(reference))
    plain, image = complex(np.mean(reference * carrier)), complex(np.mean(carrier * carrier))
    # A trace is no whole number of periods, so it has some of the negative frequency.
    return float(np.angle(plain - image * plain.conjugate())) + 2 * np.pi * hertz * DEMODULATOR_LEAD_S


@dataclass(frozen=True)
class Window:
    """A board's input during one window of its gate, less what it shows while the gate is shut."""

    volts: Reals
    shut_v: float
    # The scope's other channel, for the whole trace.
    beside: Reals
    step_s: float

    def amplitude(self, hertz: float) -> complex:
        """That of a beat, or the mean for 0 Hz, as it would be with the gate fully open."""
        mean = complex(np.mean(self.volts * _carrier(hertz, self.step_s, len(self.volts))))
        sides = 2 if hertz else 1
        return 2 * sides * mean / float(np.sinc(hertz * self.step_s))  # a sine squared has a mean of a half, and the scope averages

    @property
    def rms(self) -> float:
        return float(np.sqrt(np.mean(self.volts**2)))

    @property
    def clipped(self) -> bool:
        return bool(np.max(np.abs(self.volts + self.shut_v)) > CLIPPED_V)


class Channel:
    """One lock's input, demodulator, servo and piezo."""

    def __init__(self, board: Any, plan: dict[str, Any], window_s: float, cycle_s: float) -> None:
        self.board, self.window_s, self.cycle_s, self.hertz = board, window_s, cycle_s, float(plan["beat_hz"])
        self.input, self.demodulator = f"in{plan['port']}", plan["iq"]
        self.pid = getattr(board, plan["pid"])
        self.iq = getattr(board, self.demodulator) if self.demodulator else None
        self.at_level = bool(plan["at_level"])
        self.level_v = 0.0  # at the servo's input, with the gate fully open
        # The demodulator's phase at the moment when the tones start.
        self.origin = 0.0

    @property
    def amplification(self) -> float:
        """From a signal's amplitude at the input to the servo's input."""
        return float(self.iq.quadrature_factor) / 2 if self.iq else 1.0

    @property
    def piezo_v(self) -> float:
        """The integrator may have run past the output's limits."""
        return float(np.clip(self.pid.ival, self.pid.min_voltage, self.pid.max_voltage))

    def hold(self) -> None:
        self.pid.paused = True

    def track(self) -> None:
        self.pid.paused = False

    def move(self, volts: float) -> None:
        """Open the servo, and ramp the piezo."""
        self.hold()
        start = self.piezo_v
        for step in np.linspace(start, volts, 2 + int(abs(volts - start) / RAMP_STEP_V))[1:]:
            self.pid.ival = float(step)

    def tune(self, direction: float, level_v: float, slope: float, servo_hz: float) -> None:
        """Hold the input's part along a direction at a level, where that changes by slope for each volt of the piezo."""
        gain_hz = -servo_hz / (self.amplification * slope)
        if abs(gain_hz) > MOST_GAIN_HZ:
            raise LockError("the signal is too weak for the servo's highest gain: raise the gate's gain, or the probes' power")
        if self.iq:
            self.iq.phase = -float(np.degrees(direction)) % 360
        self.pid.i = gain_hz
        if self.at_level:
            self.level_v = self.amplification * level_v
            self.play_set_point(self.look())

    def play_set_point(self, window: Window) -> None:
        """A steady set point would wind the servo up while the gate is shut, so a generator gives it the window's shape."""
        generator = self.board.asg0
        windows = np.arange(TABLE_LENGTH) / TABLE_LENGTH / generator.frequency / self.window_s
        offset_v = 0.0 if self.iq else window.shut_v  # a demodulator takes the converter's offset away
        volts = self.level_v * np.sin(np.pi * np.minimum(windows, 1)) ** 2 + offset_v
        # The servo integrates even a fraction of a step, so each rounding is made up for by the next.
        steps = np.diff(np.round(np.cumsum(volts / LEAST_STEP_V)), prepend=0)
        generator.data = steps / (1 / LEAST_STEP_V - 1)

    def fit_range(self, most_v: float) -> None:
        """Lower the demodulator's gain until a beat of this size leaves it some room."""
        if self.iq and self.amplification * most_v > 0.7:
            self.iq.quadrature_factor = max(1, int(2 * 0.7 / most_v))

    @contextmanager
    def showing_sine(self) -> Iterator[None]:
        """Have the demodulator show the scope its own sine. The servo must be open."""
        if not self.iq:
            yield
            return
        self.iq.output_signal, self.iq.amplitude = "output_direct", 0.5
        try:
            yield
        finally:
            self.iq.output_signal, self.iq.amplitude = "quadrature", 0.0

    def look(self) -> Window:
        """Record the next window."""
        scope = self.board.scope
        scope.input1, scope.input2 = self.input, self.demodulator or self.input
        volts, beside = _finished(lambda: scope.single(timeout=TIMEOUT_S))
        step_s = float(scope.sampling_time)
        rounded_down = LEAST_STEP_V * (1 - CLOCK_S / step_s) / 2  # by the scope's averaging
        volts, beside = volts + rounded_down, beside + rounded_down
        end = round(self.window_s / step_s)
        # A trace may reach into the next cycle.
        volts, beside = volts[: round(self.cycle_s / step_s)], beside[: round(self.cycle_s / step_s)]
        shut_v = float(np.mean(volts[end + end // 20 :]))
        return Window(volts[:end] - shut_v, shut_v, beside, step_s)

    def beat(self, window: Window) -> complex:
        """The lock's own beat as its demodulator takes it, from a window that was recorded while that showed its sine."""
        if not self.iq:
            return window.amplitude(0)
        return window.amplitude(self.hertz) * complex(np.exp(-1j * _demodulator_phase(window.beside, self.hertz, window.step_s)))

    def error_v(self, window: Window) -> float:
        """How far the signal was from its level, at the input."""
        if not self.iq:
            return window.amplitude(0).real - self.level_v
        return (2 * float(np.sum(window.beside)) / len(window.volts) - self.level_v) / self.amplification


def _finished(wait: Callable[[], Any]) -> tuple[Reals, Reals]:
    try:
        traces = wait()
    except TimeoutError as error:
        raise LockError(NO_EDGE) from error
    if traces is None:  # in a notebook, pyrpl times out in silence
        raise LockError(NO_EDGE)
    return np.asarray(traces[0], dtype=float), np.asarray(traces[1], dtype=float)


def find_origins(channels: list[Channel], start_tones: Callable[[], object], waiting: Any) -> None:
    """Give all demodulators one origin of time: the first edge of a sequencer that stands still now, and that start_tones starts.

    Args:
        waiting: The module pyrpl.async_utils.
    """
    boards = list({id(channel.board): channel.board for channel in channels}.values())
    with ExitStack() as undo:
        for channel in channels:
            channel.hold()
            undo.enter_context(channel.showing_sine())
        for board in boards:
            undo.callback(board.scope.setup, duration=board.scope.duration, trigger_delay=board.scope.trigger_delay)
            undo.callback(board.scope.stop)
            board.scope.setup(input1="iq0", input2="iq1", duration=TABLE_LENGTH * CLOCK_S, trigger_delay=TABLE_LENGTH * CLOCK_S / 2)
        pending = {id(board): board.scope.single_async() for board in boards}
        waiting.sleep(0.2 + 0.02 * len(boards))  # this arms them
        if any(future.done() for future in pending.values()):
            raise LockError("the sequencer is still running: stop it, so that all boards see the same first edge")
        start_tones()
        traces = {key: _finished(functools.partial(waiting.wait, future, timeout=TIMEOUT_S)) for key, future in pending.items()}
    for channel in channels:
        if channel.iq:
            channel.origin = _demodulator_phase(traces[id(channel.board)][channel.demodulator == "iq1"], channel.hertz, CLOCK_S)
