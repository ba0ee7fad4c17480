"""The data that the benchmarks use, found or downloaded as the workflow would."""

import csv
from pathlib import Path
from typing import Any

import likelynet
import numpy as np
import yaml
from likelynet.core.arrays import Floats
from likelynet.data.measurements import Measurements
from likelynet.readers.files import sources
from likelynet.readers.files.sources import RAW_FOLDER

ROOT = Path(__file__).resolve().parents[1]
AS_IN_THE_PAPER = {"format": "ucinet", "binarize": True, "drop_isolates": True}


def config(name: str) -> dict[str, Any]:
    return yaml.safe_load((ROOT / "config" / f"{name}.yaml").read_text())


def example_file(name: str) -> Path:
    return sources.obtain(config(f"examples/{name}")["datasets"][name], ROOT / RAW_FOLDER)


def community_file(number: int) -> Path:
    with (ROOT / "config/addhealth-all.tsv").open() as stream:
        rows = {row["dataset"]: row for row in csv.DictReader(stream, delimiter="\t")}
    return sources.obtain(rows[str(number)], ROOT / RAW_FOLDER).resolve()


def community(number: int) -> Measurements:
    return likelynet.read(community_file(number), **AS_IN_THE_PAPER)


def nominations(data: Measurements) -> Floats:
    named = np.zeros((data.size, data.size))
    named[data.source, data.target] = data.count
    return named


def write_counts(path: Path, nodes: int, rows: int) -> None:
    """An edge list that has every node, with a third of its pairs ties and the rest chance."""
    rng = np.random.default_rng(1)
    source = np.arange(rows) % nodes
    # Each pass over the nodes has its own range of offsets, so no pair comes twice.
    width = nodes // 2 // (rows // nodes + 1)
    target = (source + np.arange(rows) // nodes * width + rng.integers(1, width, rows)) % nodes
    count = np.where(rng.random(rows) < 1 / 3, np.maximum(rng.poisson(6, rows), 1), 1)
    table = np.column_stack([source, target, count])
    np.savetxt(path, table, "%d", ",", header="source,target,count", comments="")
