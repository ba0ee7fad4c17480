"""The end of a run: its last lines in the terminal, and the pages of a run that partly failed."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.storage import write_text
from likelynet.report.last_lines import verdict_lines
from likelynet.study import terminal
from likelynet.study.config.study import Study
from likelynet.study.planning import targets
from likelynet.study.planning.freshness import Freshness
from likelynet.study.planning.insides import Insides
from likelynet.study.planning.launching import stage_command
from likelynet.study.terminal.jobs import last_error, tail_of

#: An input of the pages that `salvage` writes, so that a later run writes them properly.
SALVAGED = Path(".snakemake/likelynet/salvaged")
UNFINISHED = "Its jobs did not finish. The next run takes them up again."


def close(
    study: Study, run: Insides, not_run: Mapping[str, str], stored: Freshness, began: float
) -> None:
    """Say how the run ended. Under --keep-going, first write the pages of what did finish."""
    if not run.got_to_its_jobs:
        return
    logs: dict[str | None, list[str]] = {}
    for job in run.jobs_to_run():
        logs.setdefault(job.wildcards.get("dataset"), []).extend(job.logs)
    errors = {name: failure(logs[name], began) for name in logs if name}
    failed = {name: error or UNFINISHED for name, error in errors.items()}
    index = os.path.join(run.results, "index.html")
    if failed and run.wants(index) and run.keeps_going:
        command = stage_command(run.conda_environment_of(index))
        written = salvage(study, run.results, {**not_run, **failed}, command)
    else:
        written = run.wants(index) and not logs
    remove_stale_comparisons(study, stored)
    for line in last_words(study, run.results, not_run, errors, written):
        print(line, file=sys.stderr)


def last_words(
    study: Study,
    results: str,
    not_run: Mapping[str, str],
    errors: Mapping[str, str | None],
    index: bool,
) -> list[str]:
    """`errors` has each dataset with jobs left undone, and the error if one of them gave any."""
    lines = [f"Open {Path(results, 'index.html')}"] if index else []
    finished = [name for name in targets.running(study, not_run) if name not in errors]
    lines += verdict_lines(Path(results), study.analyses_of(finished))
    display = terminal.current()
    explained = [name for name in errors if display and name in display.explained]
    errors = {name: error for name, error in errors.items() if name not in explained}
    if explained:
        lines.append(f"FAILED, as said above: {', '.join(explained)}. Finished chains are kept.")
    lines.extend(f"FAILED: {dataset}. {error}" for dataset, error in errors.items() if error)
    if stopped := [dataset for dataset, error in errors.items() if not error]:
        lines.append(f"UNFINISHED: {', '.join(stopped)}. Run again: finished chains are kept.")
    lines.extend(
        f"NOT RUN: {dataset} ({', '.join(study.analyses[dataset])}). {message}"
        for dataset, message in not_run.items()
    )
    return lines


def remove_stale_comparisons(study: Study, stored: Freshness) -> None:
    """Those that no job makes again, and that rank a model which the study has dropped."""
    for dataset, models in study.analyses.items():
        if not (study.outputs["comparison"] and len(models) > 1) and not stored.compared(dataset):
            with suppress(OSError):
                stored.comparison(dataset).unlink()


def failure(logs: Iterable[str], since: float) -> str | None:
    """The error that one of these logs has recorded since the run began."""
    for log in logs:
        if error := last_error(tail_of(log, since)):
            return f"{' '.join(error.split())} (See {log}.)"
    return None


def salvage(study: Study, results: str, not_run: Mapping[str, str], command: list[str]) -> bool:
    """Write the tables across datasets and the index, leaving out `not_run`."""

    def run(stage: str, place: list[str], datasets: Collection[str]) -> bool:
        analyses = json.dumps(study.analyses_of(datasets))
        arguments = [stage, *place, "--analyses", analyses, "--not-run", json.dumps(not_run)]
        done = subprocess.run([*command, *arguments], stderr=subprocess.PIPE, text=True)
        if done.returncode:
            cause = last_error(done.stderr) or done.stderr.strip()
            print(f"The {stage} of what did finish could not be made: {cause}", file=sys.stderr)
        return done.returncode == 0

    for name, members in study.collections.items():
        if any(member in not_run for member in members):
            run("study", ["--folder", str(Path(results, name))], members)
    across = json.dumps(targets.across_analyses(study, not_run))
    written = run(
        "index", ["--results", results, "--across", across], targets.running(study, not_run)
    )
    with suppress(UserError):
        write_text(SALVAGED, str(time.time()))
    return written
