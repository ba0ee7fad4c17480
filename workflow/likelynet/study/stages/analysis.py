"""One whole analysis with no workflow: the same stages as the rules, one after another."""

import os
from functools import partial
from pathlib import Path

from likelynet.checks.choice.plan import is_automatic
from likelynet.core.errors import UserError
from likelynet.core.folder import MEASUREMENTS, ResultFolder
from likelynet.core.settings import Settings
from likelynet.study.planning import inputs
from likelynet.study.stages import (
    chain,
    check,
    choose,
    merge,
    metrics,
    networks,
    periods,
    prepare,
    regress,
    summary,
    trying,
)
from likelynet.study.stages.workers import run_all


def run(
    dataset: Settings,
    model: Settings,
    sampling: Settings,
    outputs: Settings,
    folder: Path,
    cores: int | None = None,
) -> None:
    """`model` may be `AUTOMATIC`, to have it chosen."""
    trying.try_model(model, None)
    for path in inputs.metric_files(outputs):
        if not os.path.isfile(path):
            raise UserError(f"`custom_metrics`: {path} does not exist.")
    results = ResultFolder(folder)
    with results.writing():
        given = [*inputs.data_files(dataset), *inputs.own_programs(model).values()]
        results.refuse_to_overwrite(given)
        measurements = prepare.measure(dataset)
        trying.try_model(model, measurements)
        regress.check(measurements, outputs)
        with results.replacing() as new:
            prepare.save(measurements, new)
            has_periods = bool(measurements.periods)
            del measurements
            if is_automatic(model):
                choose.in_folder(new, sampling, cores)
            else:
                fit(new, model, sampling, cores)
            if has_periods:
                of_periods(new, outputs, cores)
            conclude(new, outputs)


def fit(folder: Path, model: Settings, sampling: Settings, cores: int | None) -> None:
    """Sample the measurements that `folder` holds."""
    measurements = folder / MEASUREMENTS
    paths = {number: folder / f".chain{number}.npz" for number in range(1, sampling["chains"] + 1)}
    try:
        jobs = [partial(chain.run, measurements, model, sampling, *each) for each in paths.items()]
        run_all(jobs, cores)
        merge.run(measurements, model, sampling, list(paths.values()), folder)
    finally:
        for path in paths.values():
            path.unlink(missing_ok=True)


def of_periods(folder: Path, outputs: Settings, cores: int | None = 1) -> None:
    periods.run(folder, outputs, cores, conclude)


def conclude(folder: Path, outputs: Settings) -> None:
    """All that follows the fit."""
    stages = {"networks": networks, "check": check, "metrics": metrics, "summary": summary}
    for name, stage in stages.items():
        stage.run(folder, inputs.outputs_of(name, outputs))
    if outputs.get("regressions"):
        regress.run(folder, outputs)
    if outputs["report"]:
        from likelynet.study.stages import report  # drawing is slow to import

        report.run(folder, inputs.outputs_of("report", outputs))
