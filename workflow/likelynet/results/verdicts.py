"""The verdict of a folder. It needs only the standard library, since a run's last lines use it."""

import csv
from pathlib import Path
from typing import Any

from likelynet.checks.verdict import Verdict, judge
from likelynet.core.storage import read_json


def read_verdict(folder: Path) -> Verdict:
    """From summary.json. One in format version 1 has none, and its folder is judged afresh."""
    summary = folder / "summary.json"
    stored = read_json(summary).get("verdict") if summary.exists() else None
    return Verdict.from_json(stored) if stored else judge_folder(folder)


def judge_folder(folder: Path) -> Verdict:
    diagnostics, checks, ties = (
        read_json(folder / f"{name}.json") for name in ("diagnostics", "checks", "ties")
    )
    return judge(diagnostics, checks, ties, tie_interval(folder))


def tie_interval(folder: Path) -> tuple[float, float] | None:
    """The 95% interval of the number of ties, if that metric was computed."""
    if (folder / "metrics.csv").exists():
        with (folder / "metrics.csv").open(encoding="utf-8", newline="") as stream:
            row: dict[str, Any]
            for row in csv.DictReader(stream):
                if (row["metric"], row["min_type"]) == ("edges", "1") and row["lower"]:
                    return float(row["lower"]), float(row["upper"])
    return None
