"""A Poisson number of parallel edges for each pair."""

import math
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.models.components import NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside

FIRST_BOUND = 16


class Multigraph(NetworkModel):
    description = "a Poisson multigraph"
    copies = True

    def __init__(self, design: PairDesign, settings: Settings, refinement: int = 0) -> None:
        super().__init__(design, settings)
        self.types = FIRST_BOUND * 2**refinement + 1
        self._log_factorials = np.array([math.lgamma(k + 1) for k in range(self.types)])

    def parameters(self) -> list[Parameter]:
        return [Parameter("omega", domain=(0, math.inf), prior="exponential(1)")]

    def stan(self) -> Source:
        return beside(__file__, "multigraph")

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return {"omega": -np.log(guess.shares[0])}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        omega = theta["omega"]
        return (np.arange(self.types) * np.log(omega) - omega - self._log_factorials)[:, None]


MODEL = Multigraph
