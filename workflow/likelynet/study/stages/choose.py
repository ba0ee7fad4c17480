"""Stages: try each candidate on each fold, then choose one and fit it fully."""

import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from likelynet import inference
from likelynet.checks.choice import candidates, choosing, plan, trial
from likelynet.checks.choice.folds import planned
from likelynet.checks.choice.ranking import Trials
from likelynet.checks.choice.trial import Trial
from likelynet.core.errors import UserError
from likelynet.core.folder import MEASUREMENTS
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.inference import Chain
from likelynet.models.recipe import digest_of, recipe_of
from likelynet.posterior import Posterior
from likelynet.posterior.stored import write_fit
from likelynet.study.stages import choice_table, diagnose, merge, prepare
from likelynet.study.stages.workers import run_all


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def _trial(measurements: Path, name: str, fold: int, sampling: Settings) -> Trial:
    return trial.run(Measurements.load(measurements), name, fold, sampling)


def _chain(data: Measurements, settings: Settings, sampling: Settings, number: int) -> Chain:
    def say(text: str) -> None:
        _say(f"chain {number}: {text}")

    return inference.run_chain(inference.build(data, settings), sampling, number, say)


def _chosen(data: Measurements, trials: Trials, sampling: Settings, cores: int | None) -> Posterior:
    def fit(data: Measurements, settings: Settings, sampling: Settings) -> Posterior:
        model, numbers = inference.build(data, settings), range(1, sampling["chains"] + 1)
        jobs = [partial(_chain, data, settings, sampling, number) for number in numbers]
        return inference.merge(model, run_all(jobs, cores))

    return choosing.choose(data, trials, sampling, fit, _say)


def in_folder(folder: Path, sampling: Settings, cores: int | None) -> None:
    """Both stages, outside the workflow, on the measurements that `folder` holds."""
    path = folder / MEASUREMENTS
    folds = planned(Measurements.load(path), sampling["seed"])
    prepare.save(folds.data, folder)
    suited = [name for name in plan.CANDIDATES if not candidates.objection(folds.design, name)]
    _say(f"Trying {', '.join(suited)} on {folds.count} folds, leaving out {folds.words}.")
    jobs = [partial(_trial, path, *each, sampling) for each in plan.TRIALS]
    trials = dict(zip(plan.TRIALS, run_all(jobs, cores), strict=True))
    posterior = _chosen(folds.data, trials, sampling, cores)
    write_fit(posterior.stored, folder)
    diagnose.write(posterior, folder)
    choice_table.run(folder)


def _basis(data: Measurements, sampling: Settings, code: str) -> dict[str, Any]:
    model = digest_of(recipe_of(plan.automatic()))
    return {"data": data.digest, "model": model, "code": code, "sampling": dict(sampling)}


def try_in_study(
    measurements: Path, name: str, fold: int, sampling: Settings, out: Path, code: str
) -> None:
    data = Measurements.load(measurements)
    trial.run(data, name, fold, sampling).save(out, _basis(data, sampling, code))


def _loaded(path: Path) -> Trial:
    try:
        return Trial.load(path)
    except UserError as error:
        path.unlink(missing_ok=True)
        raise UserError(f"{path} was damaged, and so removed. Run again.") from error


def in_study(
    measurements: Path,
    sampling: Settings,
    trial_paths: Sequence[Path],
    folder: Path,
    code: str,
    cores: int,
) -> None:
    trials = dict(zip(plan.TRIALS, map(_loaded, trial_paths), strict=True))
    data = Measurements.load(measurements)
    posterior = _chosen(data, trials, sampling, cores)
    merge.store(posterior, _basis(data, sampling, code), measurements, folder)
