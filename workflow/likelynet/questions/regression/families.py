"""What a pair's measurements say about its linear predictor, for ties and for strengths."""

from abc import ABC, abstractmethod
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from likelynet.core.arrays import Bools, Floats, sum_by
from likelynet.questions.pairs import FittedPairs, event_size, is_share

_EFFORT_CLASSES = 8


class Slopes(NamedTuple):
    """Of each pair's log likelihood. `information` is the expected `curvature`."""

    score: Floats
    curvature: Floats
    information: Floats


class Family(ABC):
    #: A first guess at the intercept.
    start: float
    #: Each version is one draw of the measurements' own parameters.
    versions = 1
    version = 0

    @abstractmethod
    def slopes(self, linear: Floats) -> Slopes: ...

    def adapt(self, slopes: Slopes, leverage: Floats) -> float:
        """Improve the family's own parameter, and return the size of the change."""
        return 0.0

    @abstractmethod
    def bend(self, linear: Floats) -> Floats:
        """The second derivative of a pair's posterior mean, over the first."""

    @abstractmethod
    def draw(self, linear: Floats, rng: np.random.Generator, measured: bool) -> Floats:
        """Each pair's true value: given its measurements, or afresh."""


class Ties(Family):
    """The log odds of a tie that is not seen, but has a likelihood ratio."""

    def __init__(self, pairs: FittedPairs, rows: Bools, versions: int) -> None:
        self.evidence = [each[rows] for each in pairs.evidence(versions)]
        self.versions, self.weight = len(self.evidence), pairs.weight[rows]
        effort = pairs.effort[rows]
        cuts = np.quantile(effort, np.arange(1, _EFFORT_CLASSES) / _EFFORT_CLASSES)
        self.effort_class = np.searchsorted(cuts, effort) + (effort > 0)
        share = np.average(self.evidence[0] > 0, weights=self.weight).clip(1e-6, 0.9)
        self.start = float(np.log(share / (1 - share)))

    def slopes(self, linear: Floats) -> Slopes:
        before, after = expit(linear), expit(linear + self.evidence[self.version])
        score, if_seen = after - before, before * (1 - before)
        # The share of the information that noise leaves is pooled over pairs of like effort.
        left, whole = (sum_by(self.effort_class, self.weight * x) for x in (score**2, if_seen))
        kept = (left / whole.clip(1e-300)).clip(0, 1)[self.effort_class]
        return Slopes(score, if_seen - after * (1 - after), if_seen * kept)

    def bend(self, linear: Floats) -> Floats:
        return 1 - 2 * expit(linear + self.evidence[self.version])

    def draw(self, linear: Floats, rng: np.random.Generator, measured: bool) -> Floats:
        chance = expit(linear + measured * self.evidence[self.version])
        return (rng.random(len(linear)) < chance * self.weight).astype(float)


class Strengths(Family):
    """The log of the mean strength, by quasi-likelihood: only means and variances are assumed."""

    def __init__(self, pairs: FittedPairs, rows: Bools) -> None:
        self.total, self.effort, self.weight = (
            pairs.total[rows],
            pairs.effort[rows],
            pairs.weight[rows],
        )
        self.event_size, self.share = event_size(pairs.posterior), is_share(pairs.design)
        by_chance = np.log(pairs.by_chance[rows])
        self.offset = by_chance - np.average(by_chance, weights=self.weight * self.effort)
        self.start = float(np.log(self.weight @ self.total / (self.weight @ self.effort)))
        #: The squared coefficient of variation of strengths about their means.
        self.spread = 1.0

    def _moments(self, linear: Floats) -> tuple[Floats, Floats]:
        """The mean strength, and a total's variance over its mean, given the strength."""
        mean = np.exp(linear + self.offset)
        return mean, self.event_size * (1 - mean * self.share).clip(0.05)

    def slopes(self, linear: Floats) -> Slopes:
        mean, noise = self._moments(linear)
        expected = mean * self.effort
        scatter = noise + self.spread * expected
        curvature = expected * (noise + self.spread * self.total) / scatter**2
        return Slopes((self.total - expected) / scatter, curvature, expected / scatter)

    def adapt(self, slopes: Slopes, leverage: Floats) -> float:
        excess = self.weight @ (slopes.score**2 - slopes.information * (1 - leverage))
        before, step = self.spread, excess / (self.weight @ slopes.information**2)
        self.spread = max(float(np.clip(before + step, before / 2, before * 1.5)), 1e-3)
        return abs(self.spread - before) / (0.1 + before)

    def bend(self, linear: Floats) -> Floats:
        return 1 - 2 * self.spread * self.slopes(linear).information

    def draw(self, linear: Floats, rng: np.random.Generator, measured: bool) -> Floats:
        mean, noise = self._moments(linear)
        own = rng.standard_gamma(1 / self.spread + measured * self.total / noise)
        strength = own / (1 / (self.spread * mean) + measured * self.effort / noise)
        return strength.clip(1e-30, 1 if self.share else None) * self.weight
