"""The Python API: what the rules do, as three functions."""

import warnings
from typing import Any

from likelynet import inference, readers
from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import resolve, schema
from likelynet.core.storage import StrPath
from likelynet.data.measurements import Measurements
from likelynet.posterior import Posterior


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
    chains = [inference.run_chain(model, sampling, n + 1) for n in range(sampling["chains"])]
    posterior = inference.merge(model, chains)
    for problem in posterior.diagnostics["problems"]:
        warnings.warn(f"The fit did not converge. {problem}", FitWarning, stacklevel=2)
    for caution in posterior.diagnostics["cautions"]:
        warnings.warn(caution, FitWarning, stacklevel=2)
    return posterior


def load(folder: StrPath) -> Posterior:
    """Open the results of one analysis, such as results/dolphins/two_types."""
    return inference.load(folder)
