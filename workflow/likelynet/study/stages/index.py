"""Write the page that lists a study's analyses."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from likelynet.core.storage import StrPath
from likelynet.report.index_page import write_index


def run(
    results_folder: StrPath,
    analyses: Sequence[Sequence[str]],
    across: Sequence[str],
    not_run: Mapping[str, str],
) -> None:
    write_index(
        Path(results_folder), [(dataset, model) for dataset, model in analyses], across, not_run
    )
