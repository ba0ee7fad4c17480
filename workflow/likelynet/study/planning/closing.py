"""The end of a run: its last lines in the terminal, and the pages of a run that partly failed."""

import json
import re
import subprocess
import time
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.storage import write_text
from likelynet.report.last_lines import verdict_lines
from likelynet.study.config.study import Study
from likelynet.study.planning import targets
from likelynet.study.planning.freshness import Freshness
from likelynet.study.planning.launching import stage_command

#: An input of the pages that `salvage` writes, so that a later run writes them properly.
SALVAGED = Path(".snakemake/likelynet/salvaged")
UNFINISHED = "Its jobs did not finish. The next run takes them up again."
_ERROR = re.compile(r"^[\w.]*Error: ", re.MULTILINE)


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
    for log in map(Path, logs):
        with suppress(OSError):
            text = log.read_text(encoding="utf-8", errors="replace")
            starts = [found.start() for found in _ERROR.finditer(text)]
            if starts and log.stat().st_mtime >= since:
                error = " ".join(text[starts[-1] :].removeprefix("Error: ").split())
                return f"{error} (See {log}.)"
    return None


def salvage(study: Study, results: str, not_run: Mapping[str, str]) -> bool:
    """Write the tables across datasets and the index, leaving out `not_run`."""

    def run(stage: str, place: list[str], datasets: Collection[str]) -> bool:
        analyses = json.dumps(study.analyses_of(datasets))
        arguments = [stage, *place, "--analyses", analyses, "--not-run", json.dumps(not_run)]
        return subprocess.run([*stage_command(), *arguments], check=False).returncode == 0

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
