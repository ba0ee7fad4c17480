"""The files that answer a researcher's questions. Older results have none of them."""

from typing import Any

import pandas as pd

from likelynet.core.storage import read_json
from likelynet.core.tables import read_table
from likelynet.results.analysis import Analysis


def record(analysis: Analysis, name: str) -> dict[str, Any]:
    path = analysis.folder / f"{name}.json"
    return read_json(path) if path.exists() else {}


def found_communities(analysis: Analysis) -> pd.DataFrame | None:
    """communities.csv, row for row with nodes.csv, unless chance would divide as well."""
    test = record(analysis, "answers").get("communities")
    if not test or test["evidence"] == "none" or analysis.no_network:
        return None
    return read_table(analysis.folder / "communities.csv")
