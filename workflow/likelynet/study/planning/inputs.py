"""The files and settings on which each stage depends, so that an edit reruns no more than those."""

import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from likelynet import readers
from likelynet.core.settings import Settings
from likelynet.models.catalogue import CATALOGUE, is_file
from likelynet.readers.files.sources import checksum

_METRICS = ("metrics", "custom_metrics", "metric_networks", "top_k", "assortativity_by")
OUTPUT_KEYS = {
    "diagnose": (),
    "networks": ("networks",),
    "check": ("replicates",),
    "metrics": _METRICS,
    "regress": ("regressions",),
    "summary": ("networks", "replicates", *_METRICS),
    "report": ("networks", "replicates", "regressions", *_METRICS),
    "periods": ("networks", "replicates", "regressions", "report", *_METRICS),
    "compare": ("comparison_pairs",),
    "recovery": ("recovery_repeats",),
}


def outputs_of(stage: str, outputs: Settings) -> dict[str, Any]:
    return {key: outputs[key] for key in OUTPUT_KEYS[stage] if key in outputs}


def data_files(dataset: Settings) -> list[str]:
    """The files of a dataset that have a path. One with a `url` is pinned by its checksum."""
    return [*filter(None, [dataset.get("path")]), *readers.input_files(dataset)]


def own_programs(model: Settings) -> dict[str, str]:
    """The user's Stan files, by key."""
    if "stan" in model:
        return {"stan": model["stan"]}
    return {key: model[key] for key in CATALOGUE if is_file(model[key])}


def dataset_checksum(dataset: Settings, code: str) -> str:
    """Of all that decides how a dataset is read: its settings, its files' content and our code."""
    text = json.dumps([dataset, checksums(data_files(dataset)), code], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()


def checksums(paths: Iterable[str]) -> list[str | None]:
    readable = {path: os.path.isfile(path) and os.access(path, os.R_OK) for path in paths}
    return [checksum(Path(path)) if readable[path] else None for path in readable]


def metric_files(outputs: Settings) -> list[str]:
    return sorted({entry.rpartition(":")[0] for entry in outputs.get("custom_metrics", [])})
