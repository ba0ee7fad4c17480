"""comparison.csv: each of the paper's numbers beside the computed one."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from likelynet.core.errors import UserError
from likelynet.core.tables import write_table
from likelynet.report.paper.published import QUANTITIES
from likelynet.results.analysis import Analysis

_COLUMNS = "dataset model quantity paper computed monte_carlo_error status note"


def _obstacle(analysis: Analysis, configured: bool, not_run: str | None) -> str | None:
    """Why the analysis cannot be set beside the paper's."""
    if not_run:
        return " ".join(not_run.split())
    if not configured or not (analysis.folder / "summary.json").exists():
        return "The analysis is not in the config, or did not finish."
    if analysis.simulated:
        return "The dataset is simulated, and cannot stand in for the paper's."
    if analysis.checks.get("unavailable") or analysis.prior_only:
        return "The model in the config is not the paper's."
    return None


def _rows(
    results: Path, analyses: Sequence[tuple[str, str]], not_run: Mapping[str, str]
) -> Iterator[tuple[Any, ...]]:
    for (dataset, model), quantities in QUANTITIES.items():
        analysis = Analysis(results / dataset / model)
        obstacle = _obstacle(analysis, (dataset, model) in analyses, not_run.get(dataset))
        for name, paper, measure, note in quantities:
            if obstacle:
                yield dataset, model, name, paper, None, None, "not run", obstacle
                continue
            status = "computed" if analysis.diagnostics["converged"] else "not converged"
            try:
                yield dataset, model, name, paper, *measure(analysis), status, note
            except (LookupError, UserError):
                reason = "The analysis in the config is not the paper's, and has no such quantity."
                yield dataset, model, name, paper, None, None, "not run", reason


def write_comparison(
    results: Path, analyses: Sequence[tuple[str, str]], not_run: Mapping[str, str]
) -> None:
    columns = zip(*_rows(results, analyses, not_run), strict=True)
    write_table(
        results / "paper" / "comparison.csv", dict(zip(_COLUMNS.split(), columns, strict=True))
    )
