"""Read a file, or else ask how, having tried each answer."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.readers import options, questions
from likelynet.readers.dividing import measured
from likelynet.readers.measuring import Job
from likelynet.readers.request import Question

#: The readings that a question offers are tried first, as far as that is quick.
_MOST_TRIES, _BYTES_TO_TRY = 40, 4_000_000


def run(path: StrPath, settings: Mapping[str, Any]) -> Measurements:
    job = Job(os.fspath(path), options.given(settings))
    try:
        return measured(job)
    except Question as question:
        tries = min(_MOST_TRIES, _BYTES_TO_TRY // max(Path(path).stat().st_size, 1))
        raise questions.worded(
            question, job.file, job.given, lambda more: measured(job.but(**more)), tries
        ) from None
