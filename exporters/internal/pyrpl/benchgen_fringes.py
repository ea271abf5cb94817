"""Fits of what a lock's detector shows while its piezo scans. Phases are in radians, and signals in volts at the board."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.floating[Any]]
Phasors = NDArray[np.complex128]

# A fit may miss the readings by this share of their swing, in rms.
MOST_MISFIT = 0.2


class LockError(Exception):
    """A lock cannot be set up or held. The text says why, and what to do."""


@dataclass(frozen=True)
class Fringe:
    """A beat's complex amplitude against a phase x: mean + forward exp(ix) + backward exp(-ix)."""

    mean: complex
    forward: complex
    backward: complex

    @classmethod
    def read(cls, pairs: list[list[float]]) -> "Fringe":
        return cls(*(complex(*pair) for pair in pairs))

    @property
    def swing(self) -> float:
        return abs(self.forward) + abs(self.backward)

    @property
    def sense(self) -> float:
        """1 for a circle that turns with the phase, -1 for one that turns against it, and 0 for a line."""
        return (abs(self.forward) - abs(self.backward)) / self.swing

    def at(self, phases: Reals) -> Phasors:
        return np.asarray(self.mean + self.forward * np.exp(1j * phases) + self.backward * np.exp(-1j * phases))

    def slopes(self, phases: Reals) -> Phasors:
        return np.asarray(1j * (self.forward * np.exp(1j * phases) - self.backward * np.exp(-1j * phases)))

    @property
    def value(self) -> complex:
        """The amplitude at a phase of 0."""
        return self.mean + self.forward + self.backward

    @property
    def slope(self) -> complex:
        return 1j * (self.forward - self.backward)

    def from_phase(self, origin: float) -> "Fringe":
        turn = complex(np.exp(1j * origin))
        return Fringe(self.mean, self.forward * turn, self.backward / turn)

    def mirrored(self) -> "Fringe":
        return Fringe(self.mean, self.backward, self.forward)

    def overlap(self, model: "Fringe") -> complex:
        """Its angle is that by which this fringe is turned from the model."""
        return self.mean * model.mean.conjugate() + self.forward * model.forward.conjugate() + self.backward * model.backward.conjugate()


@dataclass(frozen=True)
class Scan:
    """A fitted scan. Its phases rise with the piezo's volts."""

    volts: Reals
    phases: Reals
    fringe: Fringe

    @property
    def radians_per_volt(self) -> float:
        return float(np.polyfit(self.volts, self.phases, 1)[0])

    def middle_volts(self, phase: float) -> float:
        """The volts nearest to 0 that give a phase."""
        middle = float(np.interp(0, self.volts, self.phases))
        return float(np.angle(np.exp(1j * (phase - middle)))) / self.radians_per_volt


def _fit_at(phases: Reals, beats: Phasors) -> tuple[Fringe, float]:
    terms = np.exp(1j * np.outer(phases, [0, 1, -1]))
    fitted = np.linalg.lstsq(terms, beats, rcond=None)[0]
    return Fringe(*map(complex, fitted)), float(np.sqrt(np.mean(np.abs(terms @ fitted - beats) ** 2)))


def fit_scan(volts: Reals, beats: Phasors, nominal_radians_per_volt: float) -> Scan:
    """Fit a fringe, and the phase of each reading, which follows neither a straight piezo nor a still table."""
    rates = nominal_radians_per_volt * np.geomspace(1 / 3, 3, 150)
    phases = min((rate * volts for rate in rates), key=lambda trial: _fit_at(trial, beats)[1])
    smooth = np.vander(volts, 5)[:, :-1]
    for _ in range(12):
        fringe, _ = _fit_at(phases, beats)
        slopes, errors = fringe.slopes(phases), beats - fringe.at(phases)
        moves = smooth * slopes[:, None]
        step = np.linalg.lstsq(np.vstack([moves.real, moves.imag]), np.concatenate([errors.real, errors.imag]), rcond=None)[0]
        phases = phases + smooth @ step
    fringe, misfit = _fit_at(phases, beats)
    if not misfit < MOST_MISFIT * fringe.swing:
        raise LockError("the scan shows no fringe: check the beams, the tones' words and the piezo's cable")
    if np.ptp(phases) < 2 * np.pi:
        raise LockError("the piezo moves less than one fringe: check its amplifier's gain")
    # Each reading then slides along the fringe. Near its turning points a reading says little of its phase, and stays.
    for _ in range(3):
        slopes = fringe.slopes(phases)
        phases = phases + np.real((beats - fringe.at(phases)) * slopes.conj()) / (np.abs(slopes) ** 2 + (0.2 * fringe.swing) ** 2)
        fringe, _ = _fit_at(phases, beats)
    return Scan(volts, phases, fringe)


def _harmonic(phases: Reals, sizes: Reals, order: int) -> tuple[complex, float]:
    """One harmonic of sizes squared, with its standard error."""
    terms = np.exp(1j * np.outer(phases, [0, 1, 2, -1, -2]))
    fitted = np.linalg.lstsq(terms, (sizes**2).astype(complex), rcond=None)[0]
    return complex(fitted[order]), float(np.std(sizes**2 - (terms @ fitted).real) / np.sqrt(2 * len(sizes)))


def witnessed_points(scan: Scan, sizes: Reals, model: Fringe, order: int) -> tuple[list[float], float]:
    """The phases of a scan at which a witness's sizes put the lock's point, and their standard error."""
    turn = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    expected, _ = _harmonic(turn, np.abs(model.at(turn)), order)
    found, error = _harmonic(scan.phases, sizes, order)
    first = float(np.angle(expected * found.conjugate())) / order
    return [first + 2 * np.pi * k / order for k in range(order)], error / (order * abs(found)) if found else np.inf


def matching_point(fringe: Fringe, model: Fringe, turned: float) -> float:
    """The phase from which a fringe best matches a model that is turned by a known angle."""
    back = np.exp(-1j * turned)
    forward, backward = fringe.forward * model.forward.conjugate() * back, fringe.backward * model.backward.conjugate() * back
    return -float(np.angle(forward + backward.conjugate()))


@dataclass(frozen=True)
class Dip:
    """A cavity's resonance, with its centre and full width in the piezo's volts."""

    centre: float
    width: float
    bright: float
    depth: float
    # The change of the dither's beat with those volts, at the centre.
    slope: complex


def fit_dip(volts: Reals, powers: Reals, beats: Phasors) -> Dip:
    """Fit the deepest dip of a scan, which is taken to be the cavity's own mode."""
    bright, deepest, step = float(np.median(powers)), int(np.argmin(powers)), float(volts[1] - volts[0])
    scatter = 1.5 * float(np.median(np.abs(np.diff(powers))))
    if not bright - powers[deepest] > max(0.1 * bright, 8 * scatter):
        raise LockError("the scan shows no dip: check the beam, the mode matching and the piezo's cable")
    near, lowest = slice(max(0, deepest - 12), deepest + 13), float(volts[deepest])
    volts, drops, beats = volts[near] - lowest, bright - powers[near], beats[near]

    def line(guess: tuple[float, float]) -> Reals:
        return np.asarray(1 / (1 + (2 * (volts - guess[0]) / guess[1]) ** 2))

    guesses = [(centre, width) for centre in np.linspace(-step, step, 21) for width in step * np.geomspace(0.7, 12, 40)]
    centre, width = max(guesses, key=lambda guess: float(line(guess) @ drops / np.linalg.norm(line(guess))))
    shape = line((centre, width))
    response = (volts - centre) * shape**2
    slope = complex(response @ beats / (response @ response))
    if not np.linalg.norm(beats - slope * response) < 0.5 * np.linalg.norm(beats):
        raise LockError("the dip gives no error signal: check the dither's way from the slow output to the level shifter")
    return Dip(lowest + centre, width, bright, float(shape @ drops / (shape @ shape)), slope)
