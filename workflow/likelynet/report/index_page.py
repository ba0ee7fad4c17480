"""index.html: every analysis of a study with its verdict, the comparisons and the paper."""

import os
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any
from urllib.parse import quote

from likelynet.core.tables import read_table
from likelynet.core.wording import MISSING, estimate, fixed, number
from likelynet.report.pages import write_page
from likelynet.report.paper.contents import FIGURES
from likelynet.report.tables import PageTable
from likelynet.results.analysis import Analysis


def _link(results: Path, path: Path) -> str | None:
    return quote(os.fsencode(path.relative_to(results).as_posix())) if path.exists() else None


def _entry(results: Path, dataset: str, model: str) -> dict[str, Any]:
    analysis = Analysis(results / dataset / model)
    return {
        "dataset": dataset,
        "model": model,
        "simulated": analysis.simulated,
        "description": analysis.diagnostics["description"],
        "verdict": analysis.verdict,
        "ties": analysis.ties,
        "report": _link(results, analysis.folder / "report.html"),
        "folder": _link(results, analysis.folder),
        "recovery": _link(results, analysis.folder / "recovery" / "recovery.html"),
    }


def _model_comparison(path: Path) -> PageTable:
    table = read_table(path, ["verdict", "warning"]).fillna({"warning": ""})
    several = table["group"].nunique() > 1
    rows = [
        [
            f"{row.model} (group {fixed(row.group)})" if several else row.model,
            fixed(row.elpd_loo, 1),
            f"{fixed(row.elpd_diff, 1)} ± {fixed(row.diff_se, 1)}" if row.rank > 1 else MISSING,
            f"{row.verdict} {row.warning}".strip(),
        ]
        for row in table.itertuples()
    ]
    return PageTable(["Model", "#Score", "#Behind the best", "Verdict"], rows)


def _paper_numbers(path: Path) -> list[PageTable]:
    """A table for each of the paper's analyses, with its explanations as numbered notes."""
    tables = []
    table = read_table(path, ["paper", "note"]).fillna({"paper": "", "note": ""})
    for (dataset, model), part in table.groupby(["dataset", "model"], sort=False):
        ran = part["status"] != "not run"
        notes = list(dict.fromkeys(filter(None, part["note"][ran])))
        rows = [
            [
                row.quantity,
                row.paper or MISSING,
                row.status
                if row.status == "not run"
                else estimate(row.computed, 30 * row.monte_carlo_error),
                number(row.monte_carlo_error, 1),
                str(notes.index(row.note) + 1) if row.note in notes else "",
            ]
            for row in part.itertuples()
        ]
        headings = ["Quantity", "#Paper", "#Computed", "#Monte Carlo error", "#Note"]
        tables.append(PageTable(headings, rows, notes, f"{dataset}: {model}"))
    return tables


def _paper(results: Path, current: Collection[Path]) -> dict[str, Any] | None:
    folder = results / "paper"
    if folder / "comparison.csv" not in current:
        return None
    figures = []
    for figure in FIGURES:
        picture = folder / f"figure{figure.number}.png"
        figures.append({"about": figure, "picture": picture if picture in current else None})
    return {"figures": figures, "tables": _paper_numbers(folder / "comparison.csv")}


def write_index(
    results: Path,
    analyses: Sequence[tuple[str, str]],
    across: Sequence[str],
    not_run: Mapping[str, str],
) -> None:
    """`across` are this run's files that span analyses. One left by another run is not shown."""
    current = [path for name in across if (path := results / name).exists()]
    finished = [pair for pair in analyses if results.joinpath(*pair, "summary.json").exists()]
    entries = [_entry(results, *pair) for pair in finished if pair[0] not in not_run]
    unfinished = {
        f"{dataset}: {model}": "This analysis did not finish. Its logs say why."
        for dataset, model in analyses
        if (dataset, model) not in finished and dataset not in not_run
    }
    simulated = {entry["dataset"]: entry["simulated"] for entry in entries}
    comparisons = {
        dataset + " (simulated data)" * flag: _model_comparison(path)
        for dataset, flag in simulated.items()
        if (path := results / dataset / "model_comparison.csv") in current
        and sum(entry["dataset"] == dataset for entry in entries) > 1
    }
    studies = [
        {
            "name": path.parent.name,
            "picture": path.with_suffix(".png"),
            "table": _link(results, path),
        }
        for path in current
        if path.name == "study.csv"
    ]
    write_page(
        results / "index.html",
        "index.html",
        entries=entries,
        not_run={**not_run, **unfinished},
        comparisons=comparisons,
        studies=studies,
        paper=_paper(results, current),
    )
