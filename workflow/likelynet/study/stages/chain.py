"""Stage: fit one chain."""

import sys
from pathlib import Path

from likelynet.core.folder import as_shown
from likelynet.core.settings import Settings
from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.inference import run_chain
from likelynet.models.building import from_settings


def run(
    measurements_path: StrPath,
    settings: Settings,
    sampling: Settings,
    number: int,
    out: StrPath,
    code: str = "",
    compiled: Path | None = None,
) -> None:
    """`code` is the checksum of the code that samples, by which a later run knows the chain."""

    def say(text: str) -> None:
        print(f"{as_shown(Path(out).parent)}, chain {number}: {text}", file=sys.stderr, flush=True)

    model = from_settings(Measurements.load(measurements_path), settings)
    if compiled:
        from likelynet.study.stages import compiling

        compiling.take_over(model, compiled)
    chain = run_chain(model, sampling, number, say)
    chain.facts["code"] = code
    chain.save(out)
