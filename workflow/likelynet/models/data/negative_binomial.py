"""Counts that vary more than Poisson counts do."""

from typing import Any

import numpy as np
from scipy.special import gammaln

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.data.overdispersion import DISPERSION
from likelynet.models.data.poisson import Poisson
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta


class NegativeBinomial(Poisson):
    description = "negative binomial counts with a mean for each edge type and a shared dispersion"
    stan_file = "negative_binomial"
    mimics = (DISPERSION.name,)

    def usual_scale(self) -> float:
        # The paper's scale, for a pair of typical exposure. Dispersion can stand in for ties, so
        # a prior that depended on the unit of exposure would decide whether there are any.
        effort = self.design.stated.effort
        typical = np.median(effort[effort > 0]) if effort.any() else 1
        return float(f"{super().usual_scale() / typical:.2g}")

    def parameters(self) -> list[Parameter]:
        return [*super().parameters(), DISPERSION]

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return super().start(guess, rng) | {"dispersion": rng.lognormal(-1.5, 1)}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        shape, count = 1 / theta["dispersion"], pairs.count
        shared = pairs.log_poisson_constant + gammaln(count + shape) - gammaln(shape)
        log_rates = np.log(self.rates(theta) / shape)[:, None, None]
        tail = (count + shape) * np.log1p(self.mean(theta, pairs) / shape)
        return shared + count * log_rates - tail

    def simulate(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Ints:
        noise = rng.gamma(1 / theta["dispersion"], theta["dispersion"], pairs.effort.shape)
        return rng.poisson(self.rates(theta)[types, None] * self.exposure(theta, pairs) * noise)


MODEL = NegativeBinomial
