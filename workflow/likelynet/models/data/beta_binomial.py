"""Successes in trials, where the rate also varies from pair to pair within an edge type."""

from typing import Any

import numpy as np
from scipy.special import betaln

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.data.binomial import Binomial
from likelynet.models.data.overdispersion import DISPERSION
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta

# Many parallel edges make a miss so rare that its beta shape would round to zero.
_LEAST_SHAPE = 1e-100


class BetaBinomial(Binomial):
    description = (
        "beta-binomial successes in trials, with a mean rate for each edge type and a shared "
        "dispersion"
    )
    stan_file = "beta_binomial"
    mimics = (DISPERSION.name,)

    def parameters(self) -> list[Parameter]:
        return [*super().parameters(), DISPERSION]

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return super().start(guess, rng) | {"dispersion": guess.rates[1] * rng.lognormal(-1.5, 1)}

    def _shapes(self, theta: Theta) -> tuple[Floats, Floats]:
        miss, dispersion = self.log_miss(theta), theta["dispersion"]
        return -np.expm1(miss) / dispersion, np.exp(miss) / dispersion + _LEAST_SHAPE

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        a, b = (shape[:, None, None] for shape in self._shapes(theta))
        failures = pairs.effort - pairs.count
        return pairs.log_choose + betaln(pairs.count + a, failures + b) - betaln(a, b)

    def chances(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Floats:
        a, b = self._shapes(theta)
        return rng.beta(a[types, None], b[types, None], pairs.effort.shape)


MODEL = BetaBinomial
