"""The pseudo-posterior of the shared parameters: the one approximate step of the sampler.

The learned prior has no tractable constant. So the likelihood is replaced by the product, over
pairs, of the probability of a pair's measurements given the other ties. The pair's own tie is
summed out, which lets the density and the error rates move together.
"""

from typing import Any, NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.compiled import compiled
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


@compiled
def _gain(
    log_odds: Floats, entry: Ints, times: Floats, table: Floats, weight: Floats, with_value: bool
) -> tuple[float, Floats, Floats]:
    """The log likelihood over that of no ties; and its slopes in the log odds and the table."""
    value, by_odds, by_entry = 0.0, np.empty(len(weight)), np.zeros(len(table))
    for row in range(len(weight)):
        before = after = log_odds[row]
        for slot in range(entry.shape[1]):
            after += times[row, slot] * table[entry[row, slot]]
        small_before, small_after = np.exp(-abs(before)), np.exp(-abs(after))
        prior = (1 if before > 0 else small_before) / (1 + small_before)
        tie = (1 if after > 0 else small_after) / (1 + small_after)
        if with_value:
            rest = np.log((1 + small_after) / (1 + small_before))
            value += weight[row] * (max(after, 0) - max(before, 0) + rest)
        by_odds[row] = weight[row] * (tie - prior)
        for slot in range(entry.shape[1]):
            by_entry[entry[row, slot]] += weight[row] * tie * times[row, slot]
    return value, by_odds, by_entry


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
        gain, by_odds, by_entry = _gain(
            self.log_odds(theta), *sample.terms, table.entries, sample.weight, with_value
        )
        fixed, dependent = sample.fixed @ by_odds, by_odds @ sample.changes @ self.prior.columns
        slopes = table.slopes(by_entry)
        slopes |= {"intercept": fixed[0], "effect": np.concatenate([dependent, fixed[1:]])}
        value = log_prior + table.empty + gain
        return Evaluation(point, theta, value, slope + stretch * self.shared.gathered(slopes))
