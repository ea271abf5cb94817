"""What the controller answers, for one shot and for arrays of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

NO_CODE = -1


@dataclass(frozen=True)
class Reply:
    """The controller's answer for one shot. Each dictionary is by setting, such as "HD2.theta".

    Attributes:
        settings: Every setting that follows from the outcomes so far. Angles are in radians, and displacements in quadratures.
        reject: Whether post-selection rejects the shot, which then has no settings.
        results: The value of each operator, on a bench that only measures.
        volts, milliamps, milliwatts, codes: With ``volts=True``, the drives at the devices and their DAC codes.
        devices: The physical devices, on a loop bench.
        unreachable: Why a setting has no drive. Discard such a shot.
        stale: Why a calibration may no longer hold.
        nominal: The settings whose drives rest on the catalogue's figures, and not on a measurement.
        beyond_extinction: The settings that ask more of a splitter than its extinction allows.
        simulated: The settings whose drives come from a rehearsal, and suit no real device.
    """

    settings: dict[str, float] = field(default_factory=dict)
    reject: bool = False
    results: dict[str, float] = field(default_factory=dict)
    volts: dict[str, float] = field(default_factory=dict)
    milliamps: dict[str, float] = field(default_factory=dict)
    milliwatts: dict[str, float] = field(default_factory=dict)
    codes: dict[str, int] = field(default_factory=dict)
    devices: dict[str, str] = field(default_factory=dict)
    unreachable: dict[str, str] = field(default_factory=dict)
    stale: dict[str, str] = field(default_factory=dict)
    nominal: list[str] = field(default_factory=list)
    beyond_extinction: list[str] = field(default_factory=list)
    simulated: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return "Reply(" + ", ".join(f"{name}={value!r}" for name, value in vars(self).items() if value or name == "settings") + ")"


REPLY_KEYS = frozenset(key.name for key in fields(Reply))


@dataclass(frozen=True, eq=False)
class Replies:
    """The controller's answers for many shots. It is as ``Reply``, with arrays that have the outcomes' shape.

    Attributes:
        settings, results, volts, milliamps, milliwatts: NaN where a shot has no such value.
        codes: -1 where a shot has no code.
        reject: Where post-selection rejects the shot.
        unreachable, beyond_extinction: Where that holds, for each setting of which it ever does.
        usable: Where the shot is neither rejected nor beyond a drive's range.
        devices, stale, nominal, simulated: As for one shot.
    """

    settings: dict[str, NDArray[np.float64]]
    reject: NDArray[np.bool_]
    usable: NDArray[np.bool_]
    results: dict[str, NDArray[np.float64]]
    volts: dict[str, NDArray[np.float64]]
    milliamps: dict[str, NDArray[np.float64]]
    milliwatts: dict[str, NDArray[np.float64]]
    codes: dict[str, NDArray[np.int64]]
    devices: dict[str, str]
    unreachable: dict[str, NDArray[np.bool_]]
    stale: dict[str, str]
    nominal: list[str]
    beyond_extinction: dict[str, NDArray[np.bool_]]
    simulated: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"Replies({self.usable.sum()} of {self.usable.size} shots usable; settings {', '.join(self.settings) or 'none'})"


def stacked(replies: Sequence[Reply], shape: tuple[int, ...]) -> Replies:
    def keys(group: str) -> list[str]:
        return list(dict.fromkeys(key for reply in replies for key in getattr(reply, group)))

    def shaped(values: list[Any], kind: type) -> NDArray[Any]:
        return np.array(values, dtype=kind).reshape(shape)

    def numbers(group: str, missing: float = np.nan) -> dict[str, NDArray[Any]]:
        return {key: shaped([getattr(reply, group).get(key, missing) for reply in replies], type(missing)) for key in keys(group)}

    def marks(group: str) -> dict[str, NDArray[Any]]:
        return {key: shaped([key in getattr(reply, group) for reply in replies], bool) for key in keys(group)}

    return Replies(
        settings=numbers("settings"),
        reject=shaped([reply.reject for reply in replies], bool),
        usable=shaped([not (reply.reject or reply.unreachable) for reply in replies], bool),
        results=numbers("results"),
        volts=numbers("volts"),
        milliamps=numbers("milliamps"),
        milliwatts=numbers("milliwatts"),
        codes=numbers("codes", NO_CODE),
        devices={key: device for reply in replies for key, device in reply.devices.items()},
        unreachable=marks("unreachable"),
        stale={key: why for reply in replies for key, why in reply.stale.items()},
        nominal=keys("nominal"),
        beyond_extinction=marks("beyond_extinction"),
        simulated=keys("simulated"),
    )
