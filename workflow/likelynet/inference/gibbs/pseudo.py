"""The pseudo-posterior of the shared parameters: the one approximate step of the sampler.

The learned prior has no tractable constant. So the likelihood is replaced by the product, over
pairs, of the probability of a pair's measurements given the other ties. The pair's own tie is
summed out, which lets the density and the error rates move together.
"""

from typing import Any, NamedTuple

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.data.pairs.batch import PairBatch
from likelynet.inference.gibbs.shared import SharedParameters
from likelynet.models.learned.evidence import Terms
from likelynet.models.learned.prior import prior_of
from likelynet.models.learned.reports import evidence_of
from likelynet.models.model import Model
from likelynet.models.parameters.parameter import Theta


class Sample(NamedTuple):
    """The pairs that a sweep visited, each standing for `weight` pairs."""

    pairs: PairBatch
    fixed: Floats
    changes: Floats
    terms: Terms
    weight: Floats


class Evaluation(NamedTuple):
    point: Floats
    theta: dict[str, Any]
    value: float
    slope: Floats
    #: How many ties the parameters expect, were the surroundings of each pair to stay as they are.
    ties: float = np.nan


def _gain(before: Floats, evidence: Floats, weight: Floats, with_value: bool) -> tuple:
    """The log likelihood over that of no ties, and each pair's chance of one before and after."""
    log_odds = np.array([before, before + evidence])
    # Single precision is several times faster, and its error is far below the sample's.
    small = np.exp(-np.abs(log_odds), dtype=np.float32)
    value = 0.0
    if with_value:
        none, tie = (np.maximum(log_odds, 0) + np.log1p(small)) @ weight
        value = tie - none
    return value, *(np.maximum(small, log_odds > 0) / (1 + small) * weight)


class PseudoPosterior:
    def __init__(
        self, model: Model, shared: SharedParameters, theta: Theta, sample: Sample
    ) -> None:
        self.model, self.shared, self.theta, self.sample = model, shared, theta, sample
        self.prior, self.evidence = prior_of(model), evidence_of(model)

    def log_odds(self, theta: Theta) -> Floats:
        prior, sample = self.prior, self.sample
        return prior.fixed_weights(theta) @ sample.fixed + sample.changes @ prior.weights(theta)

    def __call__(self, point: Floats, with_value: bool = True) -> Evaluation:
        sample = self.sample
        theta, stretch, log_prior, slope = self.shared.unpack(point, self.theta)
        if not np.isfinite(log_prior):
            return Evaluation(point, theta, -np.inf, np.zeros(len(point)))
        theta = self.model.completed(theta)
        table = self.evidence.table(theta)
        evidence = sample.terms.evidence(table.entries)
        gain, before, after = _gain(self.log_odds(theta), evidence, sample.weight, with_value)
        by_odds = after - before
        fixed, dependent = sample.fixed @ by_odds, by_odds @ sample.changes @ self.prior.columns
        slopes = table.slopes(sample.terms.totals(after, table.entries.shape[1]))
        slopes |= {"intercept": fixed[0], "effect": np.concatenate([dependent, fixed[1:]])}
        value = log_prior + table.empty + gain
        slope += stretch * self.shared.gathered(slopes)
        return Evaluation(point, theta, value, slope, after.sum())
