"""Counts with a mean for each edge type, times the pair's exposure."""

import math
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.data.pairs.entries import Effort
from likelynet.models.components import DataModel, NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.models.parameters.priors import number
from likelynet.stan.source import Source, beside

POSITIVE = (0, math.inf)
PAPERS_SCALE = 100


class Poisson(DataModel):
    description = "Poisson counts with a mean for each edge type"
    effort: Effort = "exposure"
    exposure_file, stan_file = "exposure", "poisson"

    def __init__(self, design: PairDesign, settings: Settings, network: NetworkModel) -> None:
        super().__init__(design, settings, network)
        self.prior_scale = self._scale_that_covers_the_data()
        trials = design.data.trials
        if trials is not None and design.data.exposure is None and len(np.unique(trials)) > 1:
            self.notes.append(
                "The trials differ by pair, and this model does not use them. To allow for "
                "effort, use `data: binomial`, or give the dataset an `exposure`."
            )

    def usual_scale(self) -> float:
        return PAPERS_SCALE

    def _scale_that_covers_the_data(self) -> float:
        stated = self.design.stated
        largest = (stated.count / np.where(stated.count > 0, stated.effort, 1)).max(initial=0)
        usual = self.usual_scale()
        if largest <= usual:
            return usual
        scale = 10.0 ** math.ceil(math.log10(largest))
        self.notes.append(
            f"Counts reach {largest:.3g} per unit of exposure, so the default prior of a mean "
            f"count is widened from a scale of {number(usual)} to {number(scale)}."
        )
        return scale

    def parameters(self) -> list[Parameter]:
        prior = f"normal(0, {number(self.prior_scale)})"
        if self.copies:
            return [Parameter(n, domain=POSITIVE, prior=prior) for n in ("lambda_0", "lambda")]
        labels = tuple(map(str, range(self.types)))
        return [Parameter("lambda", labels, "edge_type", POSITIVE, prior=prior, ordered=True)]

    def stan(self) -> Source:
        rate_file = "rate_by_copy" if self.copies else "rate_by_type"
        return beside(__file__, rate_file, self.exposure_file, self.stan_file)

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        if self.copies:
            return {"lambda_0": guess.rates[0], "lambda": guess.rates[1] - guess.rates[0]}
        return {"lambda": guess.rates}

    def rates(self, theta: Theta) -> Floats:
        """The mean count of each type per unit of exposure."""
        if self.copies:
            return theta["lambda_0"] + np.arange(self.types) * theta["lambda"]
        return theta["lambda"]

    def exposure(self, theta: Theta, pairs: PairBatch) -> Floats:
        return pairs.effort

    def log_constant(self, pairs: PairBatch) -> Floats:
        return pairs.log_poisson_constant

    def mean(self, theta: Theta, pairs: PairBatch) -> Floats:
        return self.rates(theta)[:, None, None] * self.exposure(theta, pairs)

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        log_rates = np.log(self.rates(theta))[:, None, None]
        return pairs.log_poisson_constant + pairs.count * log_rates - self.mean(theta, pairs)

    def simulate(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Ints:
        return rng.poisson(self.rates(theta)[types, None] * self.exposure(theta, pairs))


MODEL = Poisson
