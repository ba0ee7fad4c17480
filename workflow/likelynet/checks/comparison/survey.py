"""Totals over every pair, from the listed pairs and a sample of the silent ones."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.design import PairDesign

#: A rough score is so cheap that it can be taken on this many times as many silent pairs.
ROUGH_SAMPLE_FACTOR = 100
_LARGEST_ROUGH_SAMPLE = 1_000_000


@dataclass(frozen=True)
class Scores:
    """A model's scores on the pairs of a Survey, or the differences between two models'."""

    #: For each of `pairs`.
    exact: Floats
    #: An approximation, for each of `rough_pairs`.
    rough: Floats

    def __sub__(self, other: Self) -> "Scores":
        return Scores(self.exact - other.exact, self.rough - other.rough)


@dataclass(frozen=True)
class Survey:
    #: The ends of the pairs that stand for themselves, then of the `sampled` silent ones.
    pairs: tuple[Ints, Ints]
    #: The sampled pairs again, then a larger independent sample.
    rough_pairs: tuple[Ints, Ints]
    sampled: int
    #: The number of pairs that the samples stand for.
    silent: int
    #: The number of pairs with a measurement, estimated if only some silent ones have one.
    measured: float

    @classmethod
    def draw(cls, design: PairDesign, sample_size: int, rng: np.random.Generator) -> Self:
        listed, silent = design.listed, design.silent_count
        nothing = np.zeros(0, np.int64), np.zeros(0, np.int64)
        if silent <= sample_size:
            every = design.pairs(*design.ends_within(design.compartment)) if silent else listed
            return cls((every.source, every.target), nothing, 0, 0, every.observed.sum())
        more = min(ROUGH_SAMPLE_FACTOR * min(sample_size, silent // 10), _LARGEST_ROUGH_SAMPLE)
        source, target = design.random_silent(sample_size + more, rng)
        share_measured = design.pairs(source, target).observed.mean()
        if not share_measured and not design.data.unlisted_observed:
            return cls((listed.source, listed.target), nothing, 0, 0, listed.observed.sum())
        pairs = (
            np.r_[listed.source, source[:sample_size]],
            np.r_[listed.target, target[:sample_size]],
        )
        measured = listed.observed.sum() + silent * share_measured
        return cls(pairs, (source, target), sample_size, silent, measured)

    def total(self, values: Floats) -> float:
        listed = len(values) - self.sampled
        rest = self.silent * values[listed:].mean() if self.sampled else 0
        return float(values[:listed].sum() + rest)

    def estimate(self, scores: Scores) -> tuple[float, float, float]:
        """The total score, its standard error over pairs, and the error due to sampling pairs.

        The silent pairs' part is a difference estimator: the mean rough score of the large
        sample, plus the mean correction to it in the small one. It is unbiased.
        """
        listed = len(scores.exact) - self.sampled
        total, sampling_variance = scores.exact[:listed].sum(), 0.0
        if self.sampled:
            correction = scores.exact[listed:] - scores.rough[: self.sampled]
            for sample in correction, scores.rough[self.sampled :]:
                total += self.silent * sample.mean()
                sampling_variance += self.silent**2 * sample.var(ddof=1) / len(sample)
        spread = self.total(scores.exact**2) - self.total(scores.exact) ** 2 / self.measured
        return float(total), max(spread, 0) ** 0.5, sampling_variance**0.5
