"""Before any job starts: which datasets can be had, and whether their models fit them."""

import os
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import Settings
from likelynet.readers.files import sources
from likelynet.readers.files.sources import RAW_FOLDER, remote_files
from likelynet.study.config.study import Study
from likelynet.study.planning import inputs
from likelynet.study.planning.vetting import Trial, vet
from likelynet.study.planning.workload import Size

_SNAKEMAKE_SYNTAX = re.compile(r"[{}]|<[a-z]\w*>")


@dataclass
class Readiness:
    #: Optional datasets that cannot be had, each with how to supply it.
    not_run: dict[str, str] = field(default_factory=dict)
    #: What is wrong, by dataset or analysis. Only --keep-going lets a run start with any.
    faults: dict[str, str] = field(default_factory=dict)
    unreadable: set[str] = field(default_factory=set)
    #: Of each dataset that could be read now.
    sizes: dict[str, Size] = field(default_factory=dict)
    digests: dict[str, str] = field(default_factory=dict)

    def refuse(self, dataset: str, message: str) -> None:
        self.unreadable.add(dataset)
        self.faults[dataset] = f"Dataset '{dataset}': {message}"


def assess(
    study: Study, may_download: bool, keep_going: bool, made_by_rule: Callable[[str], bool]
) -> Readiness:
    """Raise the first fault, unless `keep_going` and there is a dataset without one."""
    models = _checkable_models(study, made_by_rule)
    found = Readiness()
    trials = {}
    for name, dataset in study.datasets.items():
        try:
            at_hand = _is_at_hand(dataset, study.offline, may_download, made_by_rule)
        except sources.Unavailable as error:
            if dataset.get("optional"):
                found.not_run[name] = str(error)
            else:
                found.refuse(name, str(error))
        except UserError as error:
            found.refuse(name, str(error))
        else:
            if at_hand:
                used = {model: models[model] for model in study.analyses[name] if model in models}
                trials[name] = Trial(dataset, used)

    alone, *answers = vet([Trial(None, models), *trials.values()])
    for model, message in alone.get("misfits", {}).items():
        raise UserError(f"`models.{model}`: {message}")
    for name, answer in zip(trials, answers, strict=True):
        if "unreadable" in answer:
            found.refuse(name, answer["unreadable"])
        for model, message in answer.get("misfits", {}).items():
            found.faults.setdefault(
                name, f"`models.{model}` does not fit the dataset '{name}': {message}"
            )
        if answer.get("size"):
            found.sizes[name] = Size(*answer["size"])
            found.digests[name] = answer["digest"]

    if found.faults and not (keep_going and len(found.faults) < len(study.datasets)):
        first, *others = found.faults
        more = f"\nThese datasets have faults too: {', '.join(others)}." if others else ""
        raise UserError(found.faults[first] + more)
    return found


def _checkable_models(study: Study, made_by_rule: Callable[[str], bool]) -> dict[str, Settings]:
    for path in inputs.metric_files(study.outputs):
        if not made_by_rule(path) and (absence := _absence(path)):
            raise UserError(f"`outputs.custom_metrics`: {absence}")
    checkable = {}
    for name, model in study.models.items():
        programs = inputs.own_programs(model)
        if not any(map(made_by_rule, programs.values())):
            for key, path in programs.items():
                if absence := _absence(path):
                    raise UserError(f"`models.{name}.{key}`: {absence}")
            checkable[name] = model
    return dict(checkable)


def _absence(path: str) -> str | None:
    """Words for a file that is not there, with the nearest that is."""
    if _SNAKEMAKE_SYNTAX.search(path):
        raise UserError(f"Snakemake cannot take a path with braces or <brackets>. Rename {path}.")
    if os.path.isfile(path):
        return None
    if os.path.isdir(path):
        return f"{path} is a folder, not a file."
    beside = sorted(str(other) for other in Path(path).parent.glob("[!.]*") if other.is_file())
    hint = nearest(path, beside) if beside else f"Paths start from {Path.cwd()}."
    return f"{path} does not exist. {hint}"


def _is_at_hand(
    dataset: Settings, offline: bool, may_download: bool, made_by_rule: Callable[[str], bool]
) -> bool:
    """False if a job has yet to make or download one of the dataset's files.

    An optional file is fetched here and not by a job, because the jobs depend on the outcome.
    """
    paths = inputs.data_files(dataset)
    files = [path for path in paths if not made_by_rule(path)]
    for path in files:
        if absence := _absence(path):
            raise sources.Unavailable(absence)
    pending = len(files) < len(paths)
    for remote in remote_files(dataset).values():
        if sources.find(remote, RAW_FOLDER):
            continue
        if offline or dataset["optional"]:
            sources.obtain(remote, RAW_FOLDER, offline or not may_download)
        else:
            pending = True
    return not pending
