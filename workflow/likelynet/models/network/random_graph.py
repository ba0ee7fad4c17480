"""Every pair is alike before the measurements."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.components import NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside


class RandomGraph(NetworkModel):
    description = "a random graph"
    many_types = True

    def parameters(self) -> list[Parameter]:
        if self.types == 2:
            return [Parameter("rho", domain=(0, 1))]
        return [Parameter("rho", tuple(map(str, range(self.types))), "edge_type", simplex=True)]

    def stan(self) -> Source:
        return beside(__file__, "random_graph" if self.types == 2 else "random_graph_types")

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return {"rho": guess.shares[1] if self.types == 2 else guess.shares}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        rho = theta["rho"]
        return np.array([np.log1p(-rho), np.log(rho)] if self.types == 2 else np.log(rho))[:, None]


MODEL = RandomGraph
