"""A batch of pairs with their measurements."""

import math
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Bools, Floats, Ints


def total(values: NDArray) -> Floats:
    """The sum over each pair's measurements. On so short an axis, this beats `sum`."""
    if values.shape[-1] == 1:
        return values[..., 0].astype(float, copy=False)
    return values @ np.ones(values.shape[-1])


def _log_factorial(values: Floats) -> Floats:
    # Counts have few distinct values, so this costs less than importing SciPy.
    if not values.size or values.max() <= 1:
        return np.zeros(values.shape)
    levels, level = np.unique(values, return_inverse=True)
    return np.array([math.lgamma(value + 1) for value in levels])[level].reshape(values.shape)


@dataclass(frozen=True, eq=False)
class PairBatch:
    """P pairs with S slots each. A slot with no effort holds no measurement, and a count of 0."""

    source: Ints
    target: Ints
    count: Floats
    effort: Floats
    reporter: Ints
    possible: Bools
    #: [P, the number of pair covariates in use]
    covariates: Floats

    def __len__(self) -> int:
        return len(self.source)

    def take(self, index: NDArray | slice) -> Self:
        if isinstance(index, slice):
            return type(self)(*(getattr(self, item.name)[index] for item in fields(self)))
        rows = np.flatnonzero(index) if index.dtype == bool else index
        return type(self)(*(getattr(self, item.name).take(rows, axis=0) for item in fields(self)))

    def joined(self, other: Self) -> Self:
        names = [item.name for item in fields(self)]
        return type(self)(*(np.concatenate([getattr(self, n), getattr(other, n)]) for n in names))

    def with_counts(self, count: NDArray) -> Self:
        return replace(self, count=np.asarray(count, float))

    @cached_property
    def observed(self) -> Bools:
        return total(self.effort) > 0

    @cached_property
    def nonzero(self) -> Bools:
        return total(self.count) > 0

    @cached_property
    def log_choose(self) -> Floats:
        """The binomial coefficient of each measurement."""
        failures = self.effort - self.count
        return _log_factorial(self.effort) - _log_factorial(self.count) - _log_factorial(failures)

    @cached_property
    def log_poisson_constant(self) -> Floats:
        """log(effort^count / count!) of each measurement."""
        log_effort = np.log(np.where(self.count > 0, self.effort, 1))
        return self.count * log_effort - _log_factorial(self.count)
