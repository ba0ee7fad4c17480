"""Run the `vet` stage on what has changed since it last passed, and remember what passes."""

import hashlib
import json
import os
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.core.storage import read_json, write_json
from likelynet.core.version import __version__
from likelynet.study.planning import inputs
from likelynet.study.planning.launching import stage_command

_MEMORY = Path(".snakemake/likelynet/vetted.json")
_MOST_REMEMBERED = 10_000


class Trial(NamedTuple):
    """Models to try on a dataset whose files are `files`. With no dataset, on their own."""

    dataset: Settings | None
    files: Sequence[str]
    models: Mapping[str, Settings]

    def key(self, model: str) -> str:
        settings = self.models[model]
        files = [*self.files, *inputs.own_programs(settings).values()]
        stamps = [(path, (stat := os.stat(path)).st_size, stat.st_mtime_ns) for path in files]
        text = json.dumps([__version__, self.dataset, settings, stamps], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()


def vet(trials: Sequence[Trial]) -> list[dict[str, Any]]:
    """The stage's answer to each trial. It is empty where the stage could not run."""
    passed: dict[str, Any] = {}
    with suppress(UserError):
        passed = read_json(_MEMORY)["passed"]
    keys = [{name: trial.key(name) for name in trial.models} for trial in trials]
    new = [index for index, own in enumerate(keys) if not passed.keys() >= set(own.values())]
    answers = dict(zip(new, _ask([trials[index] for index in new]), strict=False))
    for index, answer in answers.items():
        for name, key in keys[index].items():
            if "unreadable" not in answer and name not in answer["misfits"]:
                passed[key] = answer.get("size")
    if answers:
        with suppress(UserError):  # a full or read-only disk is for the jobs to report
            write_json(_MEMORY, {"passed": dict(list(passed.items())[-_MOST_REMEMBERED:])})
    return [
        answers.get(index) or {"size": passed.get(next(iter(own.values()), ""))}
        for index, own in enumerate(keys)
    ]


def _ask(trials: Sequence[Trial]) -> list[dict[str, Any]]:
    """In a process of its own, which gives its memory back, and may lack NumPy under conda.

    If it fails, so will the job that does the same work, and that job keeps a log.
    """
    if not trials:
        return []
    questions = json.dumps([[trial.dataset, trial.models] for trial in trials])
    done = subprocess.run(
        [*stage_command(), "vet"], input=questions, capture_output=True, text=True
    )
    return [json.loads(line) for line in done.stdout.splitlines() if line.startswith("{")]
