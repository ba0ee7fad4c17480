"""summary.json: an analysis's verdict, and what is needed to make it again."""

import platform
from contextlib import suppress
from importlib import metadata
from pathlib import Path
from typing import Any

from likelynet.core.settings import Settings
from likelynet.core.storage import FORMAT_VERSION, StrPath, read_json, write_json
from likelynet.results.verdicts import judge_folder

_CHECKS = ("p_value", "p_value_marginal", "r2", "r2_sd", "replicates", "unavailable")
_LIBRARIES = ("numpy", "scipy", "pandas", "h5netcdf", "igraph")


def run(folder: StrPath, outputs: Settings) -> None:
    folder = Path(folder)
    diagnostics, checks = read_json(folder / "diagnostics.json"), read_json(folder / "checks.json")
    origin = dataset_facts(folder)["provenance"]
    provenance = {
        "format_version": FORMAT_VERSION,
        "settings": {
            "dataset": origin.get("settings", {}),
            "model": diagnostics["model"],
            "sampling": diagnostics["sampling"],
            "outputs": dict(outputs),
        },
        "input": {key: value for key, value in origin.items() if key != "settings"},
        "seed": diagnostics["sampling"]["seed"],
        "engine": diagnostics["engine"],
        "versions": _versions(diagnostics["chains"][0]["likelynet_version"])
        | {diagnostics["engine"]: diagnostics["engine_version"]},
    }
    write_json(
        folder / "summary.json",
        diagnostics
        | read_json(folder / "ties.json")
        | {key: checks.get(key) for key in _CHECKS}
        | {"simulated": bool(origin.get("simulated")), "provenance": provenance}
        | {"verdict": judge_folder(folder).as_json()},
    )


def dataset_facts(folder: Path) -> dict[str, Any]:
    """dataset.json, which the rules keep a level above the analysis, and `fit` beside it."""
    beside = folder / "dataset.json"
    return read_json(beside if beside.exists() else folder.parent / "dataset.json")


def _versions(fitted_by: str) -> dict[str, str]:
    versions = {"likelynet": fitted_by, "python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return versions
