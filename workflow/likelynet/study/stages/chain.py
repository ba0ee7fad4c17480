"""Stage: fit one chain."""

import sys
from pathlib import Path

from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.inference import build, run_chain


def run(
    measurements_path: StrPath, settings: Settings, sampling: Settings, number: int, out: StrPath
) -> None:
    def say(text: str) -> None:
        print(f"{Path(out).parent}, chain {number}: {text}", file=sys.stderr, flush=True)

    model = build(Measurements.load(measurements_path), settings)
    run_chain(model, sampling, number, say).save(out)
