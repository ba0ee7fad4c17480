"""Measure speed and memory against baselines, side by side, and print a Markdown table.

    python benchmarks/speed.py [PART ...] [--pystan PYTHON] [--work FOLDER]

Leave the machine otherwise idle. The exit status is 1 if a part could not be measured.
"""

import argparse
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import efficiency
import engines
import gradients
import whole_runs
from findings import HEADER
from likelynet.core.errors import UserError

PARTS = {
    "gradients": gradients.measure,
    "draws": efficiency.against_plain_series,
    "bbnam": efficiency.against_bbnam,
    "engines": engines.measure,
    "default": whole_runs.default_run,
    "all": whole_runs.all_communities,
    "survey": whole_runs.large_survey,
    "million": whole_runs.million_nodes,
}


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"of {', '.join(PARTS)}")
    parser.add_argument("--pystan", default=sys.executable, help="a Python that has pystan")
    parser.add_argument("--cores", type=int, default=2)
    parser.add_argument("--work", type=Path, help="a new folder in which to keep the runs")
    parser.add_argument("--baselines", type=Path, default=Path(__file__).parent / "baselines")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {', '.join(sorted(unknown))}")
    if options.work and options.work.exists():
        parser.error(f"{options.work} exists, and a finished run there would seem to take no time")
    return options


def main() -> int:
    options, status = parse(), 0
    with TemporaryDirectory() as scratch:
        options.work = Path(options.work or scratch).resolve()
        options.work.mkdir(parents=True, exist_ok=True)
        print(HEADER)
        for part in options.parts or PARTS:
            try:
                for finding in PARTS[part](options):
                    print(finding, flush=True)
            except (OSError, RuntimeError, UserError, subprocess.CalledProcessError) as error:
                print(f"{part} was not measured: {error}", file=sys.stderr)
                status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
