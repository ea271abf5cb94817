"""Set the lock boards up, close the locks in their order, and keep them closed. No instrument has run this yet.

    python lock.py LAB.yml

LAB.yml is your copy of lab.example.yml. Keep it outside this folder, which benchgen replaces.
"""

import argparse
import csv
import datetime
import itertools
import json
import math
import pathlib
import sys
import time
from collections.abc import Callable
from typing import Any

import yaml
from benchgen_boards import Channel, connect, find_origins, load
from benchgen_fringes import LockError
from benchgen_servos import KINDS, Lock, LoopLock, Wiring

HERE = pathlib.Path(__file__).resolve().parent
VERSION = 1
ATTEMPTS, ATTEMPTS_IN_LOOP = 3, 40
SETTLING_CYCLES = 30

# It is told a lock's name, or none for the whole bench, then what happened, and a detail.
Listener = Callable[[str, str, str], None]


def read_plan(folder: pathlib.Path = HERE) -> dict[str, Any]:
    plan: dict[str, Any] = json.loads((folder / "locks.json").read_text(encoding="utf-8"))
    if plan["version"] > VERSION:
        raise LockError("locks.json is newer than this script: export again")
    return plan


def read_lab(path: pathlib.Path, plan: dict[str, Any]) -> tuple[dict[int, str], dict[str, Wiring]]:
    """The boards' hosts, by number, and each lock's wiring."""

    def table(value: Any, name: str, keys: list[Any]) -> dict[Any, Any]:
        if not isinstance(value or {}, dict):
            raise LockError(f"{path}: {name} must be a table, as in lab.example.yml")
        for key in value or {}:
            if key not in keys:
                raise LockError(f"{path}: {name} has no {key!r}: see lab.example.yml")
        return value or {}

    try:
        lab = table(yaml.safe_load(path.read_text(encoding="utf-8")), "the file", ["hosts", "all", "locks"])
    except (OSError, UnicodeError, yaml.YAMLError) as error:
        raise LockError(f"{path} cannot be read: {error}") from error
    hosts, names = table(lab.get("hosts"), "hosts", plan["boards"]), [lock["name"] for lock in plan["locks"]]
    for board in plan["boards"]:
        if not isinstance(hosts.get(board), str) or not hosts[board].strip():
            raise LockError(f"{path}: board {board} has no host: give its name or address")
    if len(set(hosts.values())) < len(hosts):
        raise LockError(f"{path}: two boards have the same host")
    figures, own, wirings = list(Wiring.__dataclass_fields__), table(lab.get("locks"), "locks", names), {}
    for name in names:
        stated = table(lab.get("all"), "all", figures) | table(own.get(name), name, figures)
        if not all(isinstance(value, int | float) and math.isfinite(value) for value in stated.values()):
            raise LockError(f"{path}: the figures of {name} must be plain numbers")
        wirings[name] = Wiring(**stated)
        if wirings[name].polarity not in (1, -1) or wirings[name].scale <= 0:
            raise LockError(f"{path}: {name} needs a polarity of 1 or -1, and a scale above 0")
    return hosts, wirings


class Locks:
    """All locks of the bench. Shots count only while `ready` is set."""

    def __init__(
        self,
        boards: dict[int, Any],
        wirings: dict[str, Wiring] | None = None,
        listener: Listener = print,
        sleep: Callable[[float], None] = time.sleep,
        folder: pathlib.Path = HERE,
    ) -> None:
        """Load the settings into pyrpl's boards, given by their numbers. That opens every lock."""
        self.plan, self.listener, self.sleep, self.ready = read_plan(folder), listener, sleep, False
        for number in self.plan["boards"]:
            load(boards[number], folder / f"board-{number}.yml")
        self.locks: list[Lock] = []
        for plan in self.plan["locks"]:
            channel = Channel(boards[plan["board"]], plan, self.plan["window_us"] * 1e-6, self.plan["cycle_us"] * 1e-6)
            self.locks.append(KINDS[plan["kind"]](plan, channel, (wirings or {}).get(plan["name"], Wiring()), self.plan["servo_hz"]))
        groups: dict[str, list[Lock]] = {}
        for lock in self.locks:
            groups.setdefault(lock.plan["group"], []).append(lock)
        self.groups = list(groups.values())
        self.closed: set[str] = set()

    def synchronise(self, start_sequencer: Callable[[], object], waiting: Any = None) -> None:
        """Tie the boards to the tones. The sequencer must stand still, and the function must start it."""
        if waiting is None:
            from pyrpl import async_utils as waiting  # type: ignore[no-redef]
        self.ready = False
        self.closed.clear()
        for lock in self.locks:
            lock.found = ""
        find_origins([lock.channel for lock in self.locks], start_sequencer, waiting)

    def maintain(self) -> None:
        """Check each lock in order, and close any that is open or lost. If one cannot be closed, those after it are left holding."""
        for place, group in enumerate(self.groups):
            try:
                if not self._held(group):
                    self._close(group)
            except LockError as error:
                self._not_ready()
                for lock in itertools.chain(*self.groups[place:]):
                    self.closed.discard(lock.name)
                    lock.channel.hold()
                raise LockError(f"{', '.join(lock.title for lock in group)}: {error}") from error
            except BaseException:  # an interruption, or a board that does not answer
                self._not_ready()
                raise
        if not self.ready:
            self.ready = True
            self.listener("", "ready", f"all {len(self.locks)} locks are held")
        else:
            self.listener("", "held", "")

    def watch(self, pause_s: float = 1.0, rounds: int | None = None) -> None:
        """Maintain the locks until interrupted. A lock that cannot be closed is tried again, as its light may return."""
        for _ in itertools.repeat(None) if rounds is None else range(rounds):
            self.sleep(pause_s)
            try:
                self.maintain()
            except LockError as error:
                self.listener("", "failed", str(error))

    def _not_ready(self) -> None:
        if self.ready:
            self.ready = False
            self.listener("", "not ready", "discard the shots since the bench was last held")

    def _held(self, group: list[Lock]) -> bool:
        if any(lock.name not in self.closed for lock in group):
            return False
        for lock in group:
            fault = lock.fault()
            if fault:
                self.listener(lock.name, "lost", fault)
                return False
        return True

    def _close(self, group: list[Lock]) -> None:
        self._not_ready()
        fault = ""
        for attempt in range(ATTEMPTS_IN_LOOP if isinstance(group[0], LoopLock) else ATTEMPTS):
            for lock in group:
                if attempt > 0 or not lock.found:
                    lock.found, lock.light_v = "", None
                    lock.survey()
                lock.approach(attempt)
            for lock in group:
                lock.channel.track()
            self.sleep(SETTLING_CYCLES * self.plan["cycle_us"] * 1e-6)
            fault = next(filter(None, (lock.fault() for lock in group)), "")
            if not fault:
                for lock in group:
                    self.closed.add(lock.name)
                    self.listener(lock.name, "closed", lock.found)
                return
        raise LockError(f"it does not stay closed, as {fault}")


def logger(path: pathlib.Path) -> Listener:
    """Append each event to a CSV file, and print those that are news."""

    def log(lock: str, event: str, detail: str) -> None:
        now = datetime.datetime.now().astimezone().isoformat(timespec="milliseconds")
        with path.open("a", newline="", encoding="utf-8") as file:
            csv.writer(file).writerow([now, lock, event, detail])
        if event != "held":
            print(now, f"{lock} {event}: {detail}".strip(), flush=True)

    return log


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("lab", type=pathlib.Path, help="the file that names the boards' hosts")
    parser.add_argument("--once", action="store_true", help="close the locks, and leave them to the boards")
    options = parser.parse_args()
    try:
        hosts, wirings = read_lab(options.lab, read_plan())
        input("Stop the sequencer, and press Enter. This opens all locks. ")
        locks = Locks({number: connect(host) for number, host in hosts.items()}, wirings, logger(options.lab.with_suffix(".log.csv")))
        locks.synchronise(lambda: input("Start the sequencer from its reset of the tones, and press Enter. "))
        locks.maintain()
        if not options.once:
            locks.watch()
    except (LockError, OSError, EOFError) as error:
        print(f"lock.py: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nInterrupted. Nothing watches the locks now.", file=sys.stderr)
        return 130
    return 0


if __name__ == "__main__":
    sys.exit(main())
