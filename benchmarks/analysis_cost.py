"""Each sample through `likelynet analyse` with reading options alone, beside a default `fit`.

LIKELYNET_DATA=FOLDER python benchmarks/analysis_cost.py OUT [FILE ...]
"""

import os
import subprocess
import sys
import time
from pathlib import Path

from likelynet.core.storage import read_json
from split_studies import data_file

SAMPLES = {
    "pollinators_M_PL_006.csv": "",
    "sparrow_flocks.csv": "",
    "chimp_grooming.csv": "--count total_AB_gm_gmd --trials total_AB_party",
    "BKFRAT.DAT": "--matrix BKFRAB",
    "workplace_tij.dat": "",
    "KRACKFR.DAT": "",
    "karnataka_village1.csv": "--where type=borrowmoney --where type=receivemoney",
}


def seconds(command: str, name: str, out: Path) -> tuple[float, float]:
    """Of the clock and of the CPU. Not a number, if the command refuses the file."""
    began, used = time.perf_counter(), sum(os.times()[2:4])
    words = ["likelynet", command, str(data_file(name)), *SAMPLES[name].split(), "--out", str(out)]
    if subprocess.run(words, capture_output=True).returncode:
        return float("nan"), float("nan")
    return time.perf_counter() - began, sum(os.times()[2:4]) - used


if __name__ == "__main__":
    for name in sys.argv[2:] or SAMPLES:
        folder = Path(sys.argv[1], Path(name).stem)
        plain, full = (seconds(command, name, folder / command) for command in ("fit", "analyse"))
        summary = read_json(folder / "analyse" / "summary.json")
        print(
            f"{name}: {summary['choice']['chosen']}, converged {summary['converged']}, "
            f"{full[0]:.0f} s ({full[0] / plain[0]:.1f} times `fit`), "
            f"{full[1]:.0f} CPU s ({full[1] / plain[1]:.1f} times)",
            flush=True,
        )
