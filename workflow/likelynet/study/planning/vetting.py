"""Run the `vet` stage on what has changed since it last passed, and remember what passes."""

import hashlib
import json
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.core.storage import read_json, write_json
from likelynet.models.recipe import recipe_of
from likelynet.study.planning import code, inputs
from likelynet.study.planning.launching import stage_command

_MEMORY = Path(".snakemake/likelynet/vetted.json")
_MOST_REMEMBERED = 10_000


class Trial(NamedTuple):
    """Models to try on a dataset. With no dataset, on their own."""

    dataset: Settings | None
    models: Mapping[str, Settings]

    def keys(self) -> dict[str, str]:
        """For each model, a checksum of all that its answer depends on."""
        data = self.dataset and inputs.dataset_checksum(self.dataset, code.of_stage("vet"))
        return {name: _key(data, settings) for name, settings in self.models.items()}


def _key(data: object, model: Settings) -> str:
    try:
        recipe = recipe_of(model)
    except UserError as error:  # for the stage to report
        recipe = {"unreadable": str(error)}
    text = json.dumps([data, recipe, code.of_fit(model)], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def vet(trials: Sequence[Trial]) -> list[dict[str, Any]]:
    """The stage's answer to each trial. It is empty where the stage could not run."""
    passed: dict[str, Any] = {}
    with suppress(UserError):
        passed = read_json(_MEMORY)["passed"]
    keys = [trial.keys() for trial in trials]
    new = [index for index, own in enumerate(keys) if not passed.keys() >= set(own.values())]
    answers = dict(zip(new, _ask([trials[index] for index in new]), strict=False))
    for index, answer in answers.items():
        for name, key in keys[index].items():
            if "unreadable" not in answer and name not in answer["misfits"]:
                passed[key] = {fact: answer.get(fact) for fact in ("size", "digest")}
    if answers:
        with suppress(UserError):  # a full or read-only disk is for the jobs to report
            write_json(_MEMORY, {"passed": dict(list(passed.items())[-_MOST_REMEMBERED:])})
    return [
        answers.get(index) or passed.get(next(iter(own.values()), ""), {})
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
