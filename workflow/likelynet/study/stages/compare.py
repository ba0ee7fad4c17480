"""Compare the fitted models of one dataset."""

import sys
from collections.abc import Mapping
from pathlib import Path

from likelynet import inference
from likelynet.checks.comparison.ranking import COLUMNS, compare
from likelynet.core.settings import Settings, with_defaults
from likelynet.core.storage import StrPath, read_json
from likelynet.core.tables import write_table


def run(folders: Mapping[str, StrPath], out_path: StrPath, outputs: Settings | None = None) -> None:
    unconverged = [
        name
        for name, folder in folders.items()
        if not read_json(Path(folder) / "diagnostics.json")["converged"]
    ]
    posteriors = {name: inference.load(folder) for name, folder in folders.items()}
    sample_size = with_defaults("outputs", outputs or {})["comparison_pairs"]
    rows = compare(posteriors, unconverged, sample_size)
    write_table(out_path, {column: [row[column] for row in rows] for column in COLUMNS})
    for row in rows:
        print(f"{row['model']}: {row['verdict']} {row['warning'] or ''}".strip(), file=sys.stderr)
