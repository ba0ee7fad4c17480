"""Redraw the paper's figures, and set its numbers beside ours."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from likelynet.core.errors import UserError
from likelynet.core.resources import WORKFLOW
from likelynet.core.storage import StrPath
from likelynet.report.paper.contents import FIGURES


def figure(number: int, results_folder: StrPath) -> None:
    """Write paper/figure<number> as .png, .pdf and the executed notebook."""
    from likelynet.report.paper.notebooks import execute

    if not 1 <= number <= len(FIGURES):
        raise UserError(f"The paper has figures 1 to {len(FIGURES)}, and no figure {number}.")
    about, results = FIGURES[number - 1], Path(results_folder)
    stem = results / "paper" / f"figure{number}"
    execute(
        WORKFLOW / "notebooks" / f"{stem.name}.ipynb",
        stem.with_suffix(".ipynb"),
        {"folder": str(results / about.dataset / about.model), "output": str(stem)},
    )


def comparison(
    results_folder: StrPath, analyses: Sequence[tuple[str, str]], not_run: Mapping[str, str]
) -> None:
    from likelynet.report.paper.comparison import write_comparison

    write_comparison(Path(results_folder), analyses, not_run)
