"""One chain's draws, whatever sampled them."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats
from likelynet.core.storage import StrPath, read_arrays, write_arrays
from likelynet.posterior.estimators import effective_size_of_mean

_SINGLE_PRECISION_ABOVE = 100
_SECONDS_BETWEEN_REPORTS = 10


@dataclass(frozen=True)
class Chain:
    #: Each parameter as [draws, ...], and each sampler statistic as [draws].
    variables: dict[str, NDArray]
    statistics: dict[str, NDArray]
    #: What was fitted to what, and how.
    facts: dict[str, Any]
    #: Arrays of any shape about the ties, where the parameters alone do not give them.
    latent: dict[str, NDArray] = field(default_factory=dict)

    def save(self, path: StrPath) -> None:
        statistics = {f"sampler:{name}": values for name, values in self.statistics.items()}
        variables = {f"variable:{name}": values for name, values in self.variables.items()}
        latent = {f"latent:{name}": values for name, values in self.latent.items()}
        write_arrays(path, variables | statistics | latent, self.facts)

    @classmethod
    def load(cls, path: StrPath) -> Self:
        arrays, facts = read_arrays(path)
        groups: dict[str, dict[str, NDArray]] = {"variable": {}, "sampler": {}, "latent": {}}
        for key, values in arrays.items():
            group, _, name = key.partition(":")
            groups.setdefault(group, {})[name] = values
        return cls(groups["variable"], groups["sampler"], facts, groups["latent"])


def compact(draws: Floats) -> NDArray:
    """Long vectors in single precision, with no probability rounded to 0 or 1."""
    if draws[0].size <= _SINGLE_PRECISION_ABOVE:
        return draws
    single = draws.astype(np.float32)
    single[(single == 1) & (draws < 1)] = np.nextafter(np.float32(1), np.float32(0))
    single[(single == 0) & (draws > 0)] = np.finfo(np.float32).tiny
    return single


def progress(say: Callable[[str], None], warmup: int) -> Callable[[int, int], None]:
    """A function of the iterations done and their total, which speaks now and then."""
    last = time.monotonic()

    def report(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last > _SECONDS_BETWEEN_REPORTS:
            last = time.monotonic()
            say(f"iteration {done} of {total} ({'warm-up' if done <= warmup else 'sampling'})")

    return report


def autocorrelation_times(recent: list[NDArray]) -> NDArray:
    """The iterations that are worth one draw, for each number. 0 for one that never moved."""
    # Ranks, as in the diagnostics: the long tail of a small spread's logarithm would mislead.
    ranks = np.argsort(np.argsort(recent, axis=0, kind="stable"), axis=0)
    moved = np.ptp(recent, axis=0) > 0
    return np.nan_to_num(moved * len(recent) / effective_size_of_mean(1.0 * ranks[None]))
