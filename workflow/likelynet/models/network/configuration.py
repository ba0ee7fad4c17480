"""The soft configuration model: some nodes have more ties than others."""

import math
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.components import NetworkModel, logit, two_types
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside


class Configuration(NetworkModel):
    description = "a soft configuration model with partially pooled node terms"
    by_node = True

    @property
    def _terms(self) -> tuple[str, ...]:
        """The node terms of a pair's source and of its target."""
        return ("s_out", "s_in") if self.design.directed else ("s",)

    def parameters(self) -> list[Parameter]:
        nodes = range(self.design.size)
        parameters = [Parameter("mu_s", prior="normal(0, 2)")]
        for term in self._terms:
            parameters += [
                Parameter(f"sigma_{term}", domain=(0, math.inf), prior="normal(0, 1)"),
                self.per_node(f"z_{term}", nodes, "node", prior="normal(0, 1)", reported=False),
                self.per_node(term, nodes, "node", in_file=True),
            ]
        return parameters

    def stan(self) -> Source:
        return beside(
            __file__, "configuration_directed" if self.design.directed else "configuration"
        )

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        theta = {"mu_s": logit(guess.shares[1]) / 2}
        for term in self._terms:
            theta[f"sigma_{term}"] = rng.uniform(0.2, 1)
            theta[f"z_{term}"] = rng.normal(0, 0.5, self.design.size)
        return theta

    def derive(self, theta: Theta) -> dict[str, Any]:
        return {t: theta["mu_s"] + theta[f"sigma_{t}"] * theta[f"z_{t}"] for t in self._terms}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        return two_types(theta[self._terms[0]][pairs.source] + theta[self._terms[-1]][pairs.target])


MODEL = Configuration
