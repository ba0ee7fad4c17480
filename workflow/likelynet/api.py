"""The Python API: what the rules do, as functions."""

import warnings
from typing import Any

from likelynet import inference, readers
from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import Settings, resolve, schema
from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.models.model import Model
from likelynet.posterior import Posterior
from likelynet.questions.regression.running import regress as regress


class FitWarning(UserWarning):
    """A fit did not converge, or does not mean what it seems to."""


def read(path: StrPath, **settings: Any) -> Measurements:
    """Read a file. The keywords are a dataset's keys in the config."""
    return readers.read(path, resolve("dataset", {"path": path, **settings}))


def fit(measurements: Measurements, **settings: Any) -> Posterior:
    """Fit a model. The keywords are a model's keys in the config, and those of `sampling`."""
    sampling_keys = schema("sampling")["properties"]
    known = [*schema("model")["properties"], *sampling_keys]
    for key in settings.keys() - known:
        raise UserError(
            f"`{key}` is not a setting of a model or of sampling. {nearest(key, known)}"
        )
    sampling = resolve("sampling", {k: v for k, v in settings.items() if k in sampling_keys})
    model = inference.build(
        measurements,
        resolve("model", {k: v for k, v in settings.items() if k not in sampling_keys}),
    )
    posterior = _sampled(model, sampling)
    _warn(posterior)
    return posterior


def analyse(measurements: Measurements, **sampling: Any) -> Posterior:
    """Choose a model on held-out data, and fit it. The keywords are the keys of `sampling`."""
    from likelynet.checks import evidence
    from likelynet.checks.choice import choosing, plan, trial

    sampling = resolve("sampling", sampling)
    trials = {each: trial.run(measurements, *each, sampling) for each in plan.TRIALS}

    def fit_fully(data: Measurements, settings: Settings, sampling: Settings) -> Posterior:
        return _sampled(inference.build(data, settings), sampling)

    posterior = choosing.choose(measurements, trials, sampling, fit_fully)
    assert posterior.choice is not None
    _warn(posterior, *evidence.warnings(posterior.choice))
    return posterior


def _sampled(model: Model, sampling: Settings) -> Posterior:
    chains = [inference.run_chain(model, sampling, n + 1) for n in range(sampling["chains"])]
    return inference.merge(model, chains)


def _warn(posterior: Posterior, *others: str) -> None:
    problems = [f"The fit did not converge. {each}" for each in posterior.diagnostics["problems"]]
    for text in *problems, *posterior.diagnostics["cautions"], *others:
        warnings.warn(text, FitWarning, stacklevel=3)


def load(folder: StrPath) -> Posterior:
    """Open the results of one analysis, such as results/dolphins/two_types."""
    return inference.load(folder)
