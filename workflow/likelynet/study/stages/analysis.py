"""One whole analysis with no workflow: the same stages as the rules, one after another."""

import os
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from functools import partial
from importlib import import_module
from pathlib import Path

from likelynet import inference
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.models.building import check_settings
from likelynet.results.folder import DERIVED, FITTED, PREPARED, remove
from likelynet.study.planning import inputs
from likelynet.study.stages import chain, merge, prepare


def run(
    dataset: Settings,
    model: Settings,
    sampling: Settings,
    outputs: Settings,
    folder: Path,
    cores: int | None = None,
) -> None:
    check_settings(model)
    for path in inputs.metric_files(outputs):
        if not os.path.isfile(path):
            raise UserError(f"`custom_metrics`: {path} does not exist.")
    _protect(folder, [*inputs.data_files(dataset), *inputs.own_programs(model).values()])
    measurements = prepare.measure(dataset)
    inference.build(measurements, model)
    remove(folder, (*DERIVED, *FITTED))
    prepare.save(measurements, folder)
    del measurements

    _fit(folder, model, sampling, cores or _usable_cores())
    for stage in ("networks", "check", "metrics", "summary", *["report"] * outputs["report"]):
        import_module(f"likelynet.study.stages.{stage}").run(
            folder, inputs.outputs_of(stage, outputs)
        )


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _protect(folder: Path, given: list[str]) -> None:
    """Refuse to overwrite an input, or any file but those of an earlier analysis."""
    earlier = (folder / "measurements.npz").exists()
    for name in (*PREPARED, *FITTED, *DERIVED):
        result = folder / name
        if any(Path(path).resolve().is_relative_to(result.resolve()) for path in given):
            raise UserError(
                f"The results would overwrite the input {result}. Choose another --out."
            )
        if result.exists() and not earlier:
            raise UserError(
                f"The results would overwrite {result}, which is not from an earlier "
                "`likelynet fit`. Choose another --out."
            )


def _fit(folder: Path, model: Settings, sampling: Settings, cores: int) -> None:
    measurements = folder / "measurements.npz"
    numbers = range(1, sampling["chains"] + 1)
    paths = [folder / f".chain{number}.npz" for number in numbers]
    try:
        with ProcessPoolExecutor(min(cores, len(numbers))) as pool:
            list(pool.map(partial(chain.run, measurements, model, sampling), numbers, paths))
        merge.run(measurements, model, sampling, paths, folder)
    except BrokenProcessPool as error:
        raise UserError(
            "A chain was killed, perhaps for want of memory. Try fewer at once: --cores 1."
        ) from error
    finally:
        remove(folder, (path.name for path in paths))
