"""CPU time to read a million rows of each kind of list, over that of another checkout.

python benchmarks/reading.py OTHER/workflow
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

ROWS, REPEATS = 1_000_000, 3
_TIMED = """
import sys, time
from likelynet import readers
from likelynet.readers import pipeline
start = time.process_time()
readers.read(sys.argv[1])
print(time.process_time() - start)
"""


def _tables() -> Iterator[tuple[str, dict[str, np.ndarray]]]:
    rng, row = np.random.default_rng(1), np.arange(ROWS)
    a, b = rng.integers(100_000, size=(2, ROWS))
    i, j = a % 2000, (a + 1 + b % 50) % 2000
    day = (np.datetime64("2024-01-01") + row // 3000).astype(str)
    yield "pairs with counts", {"from": a, "to": b, "count": 1 + rng.poisson(2, ROWS)}
    yield "events with dates", {"date": day, "actor": i, "receiver": j}
    yield "contacts", {"time": row // 20 * 20, "i": i, "j": j}
    yield "sightings", {"group": row // 5, "individual": (row // 5 * 7 + b % 50) % 2000}
    named = {f"friend{k}": (row + 1 + k * 9 + b % 9) % ROWS for k in (1, 2)}
    yield "roster", {"id": row, **named}
    seen = {
        f"bird{k}": np.char.add("b", ((i + k * 9 + b % 9) % 2000).astype(str)) for k in (1, 2, 3)
    }
    yield "groups with dates", {"date": day, **seen}


def _seconds(package: Path, file: Path) -> float:
    environment = os.environ | {"PYTHONPATH": str(package)}
    return float(subprocess.check_output([sys.executable, "-c", _TIMED, file], env=environment))


def main() -> None:
    packages = Path(__file__).resolve().parents[1] / "workflow", Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "rows.csv")
        for name, columns in _tables():
            if sys.argv[2:] and name.split()[0] not in sys.argv[2:]:
                continue
            rows = zip(*(map(str, values.tolist()) for values in columns.values()), strict=True)
            file.write_text("\n".join(map(",".join, [list(columns), *rows])))
            times = [[_seconds(package, file) for package in packages] for _ in range(REPEATS)]
            now, before = np.min(times, axis=0)
            print(
                f"{name:<18} {now:5.2f} s, against {before:5.2f} s: {now / before:.2f}", flush=True
            )


if __name__ == "__main__":
    main()
