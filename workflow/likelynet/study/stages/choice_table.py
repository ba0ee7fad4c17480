"""Stage: choice.csv, from the record that the draws keep of their choice."""

import json
from pathlib import Path

from likelynet.core.storage import StrPath, read_json
from likelynet.core.tables import write_table

_COLUMNS = ("candidate", "status", "score", "difference", "standard_error", "reason")


def run(folder: StrPath) -> None:
    rows = read_json(Path(folder) / "diagnostics.json")["choice"]["rows"]
    columns = {name: [row[name] for row in rows] for name in _COLUMNS}
    columns["settings"] = [
        None if r["settings"] is None else json.dumps(r["settings"]) for r in rows
    ]
    write_table(Path(folder) / "choice.csv", columns)
