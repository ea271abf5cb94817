"""Turn a continuous-variable quantum gate into an optical bench that a lab can order, build and run.

>>> bench = benchgen.build("0.1*x^3", "out/cubic")
>>> bench.simulate("fock:1").fidelity

Start with ``build``, ``open``, ``sweep`` or ``require``. The benchgen command, which is installed with this package,
does all the physics. A gate H means exp(iH), with a = (x + ip)/√2 and [x, p] = i, as in QuTiP.
``explain(key)`` tells what any key of a result means, and ``manual()`` finds the manual.
"""

import importlib.metadata

from ._bench import Bench
from ._calls import build, compare, explain, require, run, sweep, tomography
from ._calls import open as open
from ._circuits import Circuit
from ._control import Controller
from ._errors import BenchgenError, BenchgenWarning
from ._gates import gate_text
from ._manual import manual
from ._procedure import CalibrationRun
from ._process import executable
from ._replies import Replies, Reply
from ._results import Analysis, Calibration, Estimate, Export, Requirement, Result, Simulation, State, Sweep, Table, Tomography, Wigner

# open is left out, so that "from benchgen import *" does not hide Python's own.
__all__ = [
    "Analysis",
    "Bench",
    "BenchgenError",
    "BenchgenWarning",
    "Calibration",
    "CalibrationRun",
    "Circuit",
    "Controller",
    "Estimate",
    "Export",
    "Replies",
    "Reply",
    "Requirement",
    "Result",
    "Simulation",
    "State",
    "Sweep",
    "Table",
    "Tomography",
    "Wigner",
    "build",
    "compare",
    "executable",
    "explain",
    "gate_text",
    "manual",
    "require",
    "run",
    "sweep",
    "tomography",
]

try:
    __version__ = importlib.metadata.version("benchgen")
except importlib.metadata.PackageNotFoundError:
    __version__ = "0.dev0"
