"""A network model from the user's Stan file."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.models.components import NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.models.user.functions import UserFunctions, for_each_type
from likelynet.stan.source import Source

PROBABILITY = "tie_lpmf"


class UserNetwork(NetworkModel):
    many_types = True

    def __init__(self, design: PairDesign, settings: Settings, refinement: int = 0) -> None:
        super().__init__(design, settings)
        self.file = UserFunctions(self, "network", [PROBABILITY], dict.fromkeys("kij", "int"))
        self.file.constants["T"] = self.types
        self.description = f"described in {self.file.path}"
        self.by_node = self.file.takes("i", "j")
        if [name for _, name in self.file.signatures[PROBABILITY]][:1] != ["k"]:
            raise UserError(f"{self.file.path}: {PROBABILITY} takes `int k` first.")

    def parameters(self) -> list[Parameter]:
        return self.file.parameters

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        return {}

    def stan(self) -> Source:
        source = Source()
        if self.by_node:
            source.add("data", "array[U] int pair_i;\narray[U] int pair_j;")
        call = self.file.call(PROBABILITY, {"i": "pair_i[m]", "j": "pair_j[m]"})
        loop = for_each_type("U", f"log_nu[k, m] = {call};")
        return source + self.file.source + Source().add("model", loop)

    def stan_data(self, pairs: PairBatch) -> dict[str, Any]:
        return self.file.data

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        i, j = (pairs.source, pairs.target) if self.by_node else (np.zeros(1), np.zeros(1))
        columns = {
            "k": np.repeat(np.arange(self.types) + 1, len(i)),
            "i": np.tile(i + 1, self.types),
            "j": np.tile(j + 1, self.types),
        }
        return self.file.evaluate(PROBABILITY, theta, columns).reshape(self.types, -1)

    def verify(self, theta: Theta, pairs: PairBatch) -> None:
        totals = np.exp(self.log_probability(theta, pairs.take(slice(1000)))).sum(0)
        if not np.allclose(totals, 1):
            raise UserError(
                f"{self.file.path}: over k = 1 to {self.types}, the probabilities of {PROBABILITY} "
                f"add up to {totals[np.abs(totals - 1).argmax()]:.4g}, not 1."
            )


MODEL = UserNetwork
