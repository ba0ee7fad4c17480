"""The files and settings on which each stage depends, so that an edit reruns no more than those."""

import re
from functools import cache
from pathlib import Path
from typing import Any

from likelynet import readers
from likelynet.core.resources import PACKAGE, WORKFLOW
from likelynet.core.settings import Settings

_MODELS = PACKAGE / "models"
_HALVES = ("data", "network")
_METRICS = ("metrics", "custom_metrics", "metric_networks", "top_k", "assortativity_by")
OUTPUT_KEYS = {
    "networks": ("networks",),
    "check": ("replicates",),
    "metrics": _METRICS,
    "summary": ("networks", "replicates", *_METRICS),
    "report": ("networks", "replicates", *_METRICS),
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
    return {key: model[key] for key in _HALVES if model[key].lower().endswith(".stan")}


def model_files(model: Settings) -> list[str]:
    """The user's Stan files, and the package's files that declare this model."""
    if "stan" in model:
        return [model["stan"]]
    halves = [path for half in _HALVES for path in _half_files(half, model[half])]
    shared = list(PACKAGE.glob("inference/nuts/*.stan"))
    return [*own_programs(model).values(), *map(_movable, sorted([*halves, *shared]))]


@cache
def _half_files(half: str, name: str) -> set[Path]:
    """A built-in half's module, its Stan files, and those of the halves that it builds on."""
    modules = {path.stem: path for path in (_MODELS / half).glob("[!_]*.py")}
    if name not in modules:
        return set()
    bases = re.findall(
        rf"^from likelynet.models.{half}.(\w+)", modules[name].read_text("utf-8"), re.M
    )
    others = tuple(f"{other}_" for other in modules if other != name)
    programs = [p for p in (_MODELS / half).glob("*.stan") if not f"{p.stem}_".startswith(others)]
    return {modules[name], *programs}.union(*(_half_files(half, base) for base in bases))


def metric_files(outputs: Settings) -> list[str]:
    return sorted({entry.rpartition(":")[0] for entry in outputs.get("custom_metrics", [])})


def package_files(pattern: str) -> list[str]:
    return [_movable(path) for path in sorted(PACKAGE.glob(pattern)) if path.is_file()]


def notebook(number: int) -> str:
    return _movable(WORKFLOW / "notebooks" / f"figure{number}.ipynb")


def _movable(path: Path) -> str:
    """Relative where it can be, so that moving the folder changes no job's inputs."""
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
