"""Calibrate the bench through the instruments in station.yaml: take the sweeps, fit them and enter them.

A run that was interrupted goes on where it stopped. No real instrument has run this yet, so rehearse first, and watch your first run.
"""

import argparse
import sys
from pathlib import Path

from benchgen_lab import CalibrationError
from benchgen_procedure import Options, calibrate
from benchgen_simulated import rehearse

HERE = Path(__file__).resolve().parent
INTERRUPTED = 130


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="measure only what drifts, say what has moved, and renew that")
    parser.add_argument("--restart", action="store_true", help="begin anew, and do not resume an unfinished run")
    parser.add_argument("--design-losses", action="store_true", help="measure no losses, as the probes have no known amplitude")
    parser.add_argument("--rehearse", type=int, metavar="SEED", help="use simulated instruments, with the hidden faults of this seed")
    parser.add_argument("-o", "--out", type=Path, metavar="COPY", help="the copy of the bench's folder that a rehearsal works on")
    parser.add_argument("--hours", type=float, help="how long the simulated bench has drifted, for a rehearsal of --quick")
    parser.add_argument("--bench", type=Path, default=HERE.parent, metavar="DIR", help="the built folder (default: the one around this)")
    parser.add_argument("--station", type=Path, default=HERE / "station.yaml", metavar="FILE", help="default: station.yaml beside this")
    parser.add_argument("--database", type=Path, metavar="FILE", help="the QCoDeS database (default: DIR/calibration-runs/runs.db)")
    args = parser.parse_args()
    if (args.rehearse is None) != (args.out is None) or (args.rehearse is None and args.hours is not None):
        parser.error("--rehearse SEED and -o COPY go together, and --hours goes with them")
    if args.rehearse is not None and not 0 <= args.rehearse < 2**64:
        parser.error("the seed is a whole number from 0 up")
    if not (args.bench / "netlist.toml").is_file():
        parser.error(f"{args.bench} is no built folder: name that with --bench")
    options = Options(args.quick, args.restart, args.design_losses, args.database)
    try:
        if args.rehearse is None:
            calibrate(args.bench, args.station.resolve(), options)
        else:
            rehearse(args.bench, args.out, args.rehearse, args.hours or 0, options)
    except CalibrationError as error:
        print(f"calibrate.py: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("calibrate.py: interrupted. Run it again to go on.", file=sys.stderr)
        return INTERRUPTED
    return 0


if __name__ == "__main__":
    sys.exit(main())
