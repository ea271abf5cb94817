"""The three kinds of lock: how each finds its point, gets there, and tells that it is still held."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from benchgen_boards import LEAST_STEP_V, Channel, Window
from benchgen_fringes import Dip, Fringe, LockError, Phasors, Reals, Scan, fit_dip, fit_scan, matching_point, witnessed_points

SCAN_V = 0.9
SCAN_POINTS = 128
# A piezo beyond this is brought back by whole fringes.
NEAR_LIMIT_V = 0.95
# A held lock is within this of its point, in radians, as one window's mean.
MOST_ERROR = 0.1
# A witness has to fix the point to this, in radians.
MOST_DOUBT = np.radians(1.5)
# Of two points half a turn apart, the one that needs less than this lag is taken.
MOST_LAG = np.radians(60)


@dataclass(frozen=True)
class Wiring:
    """What the lab states of one lock."""

    # From the sequencer's edge to the signal at the board: fibres, detector, gate and cables, less the edge's own way.
    delay_ns: float = 0.0
    # -1 where more volts lengthen the path.
    polarity: int = 1
    # The signal over that of the plan. Only a lock within a loop cannot measure it.
    scale: float = 1.0


class Lock:
    """What the kinds share."""

    def __init__(self, plan: dict[str, Any], channel: Channel, wiring: Wiring, servo_hz: float) -> None:
        self.plan, self.channel, self.wiring, self.servo_hz = plan, channel, wiring, servo_hz
        self.name = str(plan["name"])
        self.title = f"{self.name} ({plan['holds']})"
        # How its point was found, for the log. It is empty until then.
        self.found = ""
        self.tolerance_v = 0.0
        self.light_v: float | None = None

    def survey(self) -> None:
        """Find the lock's point, and tune its servo."""
        raise NotImplementedError

    def approach(self, attempt: int) -> None:
        """Bring the piezo to where the servo can take over."""
        raise NotImplementedError

    def shows_point(self, window: Window) -> bool:
        """Tell whether the light is that of the lock's point. A dark detector has no error either."""
        raise NotImplementedError

    def fault(self) -> str:
        """Say what is wrong with a closed lock, or nothing."""
        window = self.channel.look()
        if abs(self.channel.piezo_v) > NEAR_LIMIT_V:
            return "its piezo is near its limit"
        if not self.shows_point(window) or self.light_v is not None and not self.light_v / 2 <= window.rms <= 2 * self.light_v:
            return "its light is not that of its point"
        if not abs(self.channel.error_v(window)) < self.tolerance_v:
            return "its error is large"
        if not self.channel.iq:  # the converter's offset drifts
            self.channel.play_set_point(window)
        if self.light_v is None:
            self.light_v = window.rms
        return ""

    @property
    def expected_turn(self) -> float:
        """The angle from the plan's beat to the demodulator's, by the origin of time and the stated delay."""
        return -self.channel.origin - 2 * np.pi * self.channel.hertz * self.wiring.delay_ns * 1e-9

    def scan(self, volts: Reals, other_hz: float) -> tuple[Phasors, Reals]:
        """The lock's own beat, and the size of another, at each of the piezo's volts."""
        beats, sizes = [], []
        self.channel.hold()
        with self.channel.showing_sine():
            for step in volts:
                self.channel.move(float(step))
                window = self.channel.look()
                if window.clipped:
                    raise LockError("the input clips: lower the gate's gain, or put a filter before the detector")
                beats.append(self.channel.beat(window))
                sizes.append(abs(window.amplitude(other_hz)))
        return np.array(beats), np.array(sizes)


class PhaseLock(Lock):
    """Holds the phase between two beams."""

    start_v = 0.0
    fringe = Fringe(0, 0, 0)

    def survey(self) -> None:
        witness = self.plan["witness"]
        volts = np.linspace(-SCAN_V, SCAN_V, SCAN_POINTS)
        beats, sizes = self.scan(volts, witness["beat_hz"] if witness else 0)
        scan = fit_scan(volts, beats, self.plan["radians_per_volt"])
        model, polarity = Fringe.read(self.plan["fringe"]), self.wiring.polarity
        if abs(model.sense) > 0.03 and abs(scan.fringe.sense) > abs(model.sense) / 3:
            polarity = int(np.sign(model.sense * scan.fringe.sense))
        if polarity < 0:
            model = model.mirrored()
        if witness:
            seen = Fringe.read(witness["fringe"])
            point, turn, found = self.by_witness(scan, model, sizes, seen if polarity > 0 else seen.mirrored())
        else:
            turn = self.expected_turn
            point = matching_point(scan.fringe, model, turn)
            found = "phase taken from the stated delay" if self.channel.iq else "level found"
        self.fringe, self.start_v = scan.fringe.from_phase(point), scan.middle_volts(point)
        self.settle_on(turn + np.radians(self.plan["demodulation_deg"]), scan.radians_per_volt, bool(witness))
        self.found = found + ("" if polarity == self.wiring.polarity else f"; its polarity is {polarity}, not as stated")

    def by_witness(self, scan: Scan, model: Fringe, sizes: Reals, seen: Fringe) -> tuple[float, float, str]:
        points, doubt = witnessed_points(scan, sizes, seen, self.plan["witness"]["harmonic"])
        if not doubt < MOST_DOUBT:
            raise LockError(f"the beat at {self.plan['witness']['beat_hz'] / 1e3:.0f} kHz does not show the point: check its probes")
        lags = [-float(np.angle(scan.fringe.from_phase(point).overlap(model) * np.exp(-1j * self.expected_turn))) for point in points]
        lag, point = min(zip(lags, points, strict=True), key=lambda pair: abs(pair[0]))
        if len(points) > 1 and abs(lag) > MOST_LAG:
            raise LockError(f"it lags by {np.degrees(lag):.0f} degrees or by half a turn more: measure its delay_ns, and state that")
        found = f"phase found to {np.degrees(doubt):.2g} degrees, {np.degrees(lag):+.1f} behind the stated delay"
        return point, self.expected_turn - lag, found

    def settle_on(self, direction: float, radians_per_volt: float, witnessed: bool) -> None:
        value = self.fringe.value
        if witnessed and not self.channel.at_level and abs(value) > self.fringe.swing / 2:
            # The real fringe is not quite the plan's, so put the null on the point itself.
            direction += float(np.angle(-((value * np.exp(-1j * direction)) ** 2))) / 2
        along = np.exp(-1j * direction)
        slope = float((self.fringe.slope * along).real)
        planned = self.plan["slope_v"] / Fringe.read(self.plan["fringe"]).swing
        if abs(slope) < abs(planned) * self.fringe.swing / 3:
            raise LockError("its fringe has another shape than planned: check the probes' powers, and the locks before it")
        self.channel.fit_range(abs(self.fringe.mean) + self.fringe.swing)
        self.channel.tune(direction, float((value * along).real), slope * radians_per_volt, self.servo_hz)
        self.tolerance_v = MOST_ERROR * abs(slope)

    def approach(self, attempt: int) -> None:
        self.channel.move(self.start_v)

    def shows_point(self, window: Window) -> bool:
        return abs(abs(window.amplitude(self.channel.hertz)) - abs(self.fringe.value)) < 0.3 * (abs(self.fringe.mean) + self.fringe.swing)


class LoopLock(Lock):
    """Holds a phase within a loop, together with that loop's other locks. No scan of one piezo shows its point."""

    def survey(self) -> None:
        slope = self.wiring.scale * self.wiring.polarity * self.plan["slope_v"]
        direction = self.expected_turn + np.radians(self.plan["demodulation_deg"])
        self.channel.tune(direction, self.wiring.scale * self.plan["level_v"], slope * self.plan["radians_per_volt"], self.servo_hz)
        self.tolerance_v = MOST_ERROR * abs(slope)
        self.found = "within a loop: phase and level taken from the plan, the stated delay and the stated scale"

    def approach(self, attempt: int) -> None:
        """A loop has false points too, so each attempt starts somewhere else."""
        random = np.random.default_rng([self.plan["channel"], attempt])
        self.channel.move(random.uniform(-np.pi, np.pi) / self.plan["radians_per_volt"])

    def shows_point(self, window: Window) -> bool:
        planned = self.wiring.scale * abs(Fringe.read(self.plan["fringe"]).value)
        return bool(abs(abs(window.amplitude(self.channel.hertz)) - planned) < 0.2 * max(planned, self.tolerance_v / MOST_ERROR))


class CavityLock(Lock):
    """Holds a cavity's length, by a dither."""

    dip = Dip(0, 0, 0, 0, 0)

    @property
    def range_v(self) -> float:
        """The nominal volts from one resonance to the next."""
        return float(2 * np.pi / self.plan["radians_per_volt"])

    def survey(self) -> None:
        half = min(SCAN_V, 0.65 * self.range_v)
        volts = np.arange(-half, half, max(LEAST_STEP_V, self.range_v / self.plan["finesse"] / 2))
        beats, powers = self.scan(volts, 0)
        self.dip = fit_dip(volts, powers, beats)
        slope = abs(self.dip.slope)
        self.channel.fit_range(slope * self.dip.width / 4)
        beside_v = -self.wiring.polarity * self.plan["dip_widths"] * self.dip.width
        self.channel.tune(float(np.angle(self.dip.slope)), slope * beside_v, slope, self.servo_hz)
        self.tolerance_v = 0.1 * slope * self.dip.width
        self.found = f"dip found, {self.dip.depth / self.dip.bright:.0%} deep and {1e3 * self.dip.width:.2g} mV wide"

    def approach(self, attempt: int) -> None:
        """A piezo's hysteresis is far wider than the dip, so creep up to it as the survey did."""
        start = max(-SCAN_V, self.dip.centre - 0.1 * self.range_v)
        for volts in np.arange(start, min(SCAN_V, start + 1.3 * self.range_v), max(LEAST_STEP_V, self.dip.width / 3)):
            self.channel.move(float(volts))
            if self.shows_point(self.channel.look()):
                return

    def shows_point(self, window: Window) -> bool:
        drop = self.dip.bright - window.amplitude(0).real
        return 0.6 * self.dip.depth < drop < min(1.4 * self.dip.depth, (self.dip.depth + self.dip.bright) / 2)


KINDS: dict[str, type[Lock]] = {"phase": PhaseLock, "loop": LoopLock, "cavity": CavityLock}
