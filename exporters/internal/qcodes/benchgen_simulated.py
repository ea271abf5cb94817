"""Simulated instruments, for a bench with hidden faults. Written by benchgen, and the same for every bench.

``benchgen calib instruments`` does the physics. It answers from the netlist and the faults, and never from the calibration.
"""

import base64
import re
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from benchgen_lab import CalibrationError, Wire
from benchgen_procedure import Child, Options, Rig, Run
from qcodes.instrument import Instrument
from qcodes.validators import Numbers


class SimulatedBench(Instrument):
    """Has a parameter for each control and meter, such as VBS1_theta in volts at the device, or HD1_reading.

    Only a rehearsal's copy takes its readings: give ``copy`` to have one made.
    """

    simulates_a_bench = True

    def __init__(
        self,
        name: str,
        folder: str | Path,
        seed: int,
        hours: float = 0,
        copy: str | Path | None = None,
        command: str | None = None,
        **kwargs: Any,
    ) -> None:
        words = ["calib", "instruments", f"--seed={seed}", f"--hours={hours}", *([f"--out={copy}"] if copy else [])]
        child = Child(command, words, Path(folder))
        ready = child.receive()
        if ready is None:
            raise CalibrationError(child.close()[1])
        super().__init__(name, **kwargs)
        self._child = child
        self._steps: list[dict[str, Any]] = []  # they go with the next reading
        self._values = {control["key"]: control["rest"] for control in ready["needs"]["controls"]}
        self._harm: list[str] = []
        self._unanswered = False
        self.design: str = ready["needs"]["design"]
        self.wires: dict[str, Wire] = {}
        for control in ready["needs"]["controls"]:
            key, limits = control["key"], Numbers(control["min"], control["max"])
            self._wire(control, None, vals=limits, get_cmd=partial(self._values.get, key), set_cmd=partial(self._set, key))
        for meter in ready["needs"]["meters"]:
            limit = ready["range_v"] if meter["quantity"] == "reading" else None
            self._wire(meter, limit, get_cmd=partial(self._read, meter["key"]), snapshot_get=False, snapshot_value=False)

    def _wire(self, thing: dict[str, Any], limit: float | None, **kwargs: Any) -> None:
        name = re.sub(r"\W|^(?=\d)", "_", thing["key"], flags=re.ASCII)
        while hasattr(self, name):
            name += "_"
        parameter = self.add_parameter(name, label=f"SIMULATED {thing['key']}", unit=thing["unit"], **kwargs)
        self.wires[thing["key"]] = Wire(parameter, limit=limit)

    def get_idn(self) -> dict[str, str | None]:
        """The design stands in for a serial number."""
        return {"vendor": "benchgen", "model": "SIMULATED bench", "serial": self.design, "firmware": None}

    def harm(self) -> list[str]:
        """What would have damaged a real bench so far: a drive that jumped or left its limits, or a counter that was lit."""
        self._read("")
        return self._harm

    def close(self) -> None:
        """End the simulation."""
        if child := getattr(self, "_child", None):
            child.close()
        super().close()

    def _set(self, key: str, value: float) -> None:
        self._values[key] = value
        self._steps.append({"key": key, "value": value})

    def _read(self, key: str) -> Any:
        if self._unanswered:  # an interrupt came between a request and its answer
            self._child.receive()
        steps, self._steps = self._steps, []
        self._child.send({"set": steps, "read": key})
        self._unanswered = True
        answer = self._child.receive()
        self._unanswered = False
        if answer is None or "error" in answer:
            raise OSError(answer["error"] if answer else "the simulation has ended")
        self._harm = answer["harm"]
        samples = np.frombuffer(base64.b64decode(answer["samples"]), "<f4").astype(float)
        return float(samples[0]) if samples.size == 1 else samples


def rehearse(folder: Path, copy: Path, seed: int, hours: float, options: Options) -> dict[str, Any]:
    """Copy a built folder, take its sweeps on simulated instruments, and enter them in the copy. The folder itself stays as it is."""
    bench = SimulatedBench("simulated_bench", folder, seed, hours, copy, options.command)
    try:
        report = Run(copy, Rig(bench.design, bench.wires, 0, 0, simulated=True), options).carry_out()
        if harm := bench.harm():
            raise CalibrationError(f"a real bench would have come to harm: {'; '.join(harm)}")
        return report
    finally:
        bench.close()
