"""A tie probability for each two groups of nodes."""

from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints, distinct, locate
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.blocks import NodeClasses
from likelynet.data.pairs.design import PairDesign
from likelynet.models.attributes import UNKNOWN, levels
from likelynet.models.components import NetworkModel
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source, beside

MAX_GROUPS = 200


class Blocks(NetworkModel):
    keys = ("groups",)

    @classmethod
    def check(cls, settings: Settings) -> None:
        if "groups" not in settings:
            raise UserError("`network: blocks` needs `groups`, the node attribute that gives them.")

    def __init__(self, design: PairDesign, settings: Settings, refinement: int = 0) -> None:
        super().__init__(design, settings)
        attribute = settings["groups"]
        self.description = f"a block model with groups by '{attribute}'"
        self.names, self.group = levels(design.data.attribute(attribute))
        if len(self.names) > MAX_GROUPS:
            raise UserError(
                f"groups: '{attribute}' has {len(self.names)} values, and `blocks` takes up to "
                f"{MAX_GROUPS}. Try `network: logistic` with `same({attribute})`."
            )
        if "" in self.names:
            count = design.data.attribute(attribute).count("")
            self.notes.append(f"The {count} nodes with no '{attribute}' form the group {UNKNOWN}.")
        # Only two groups that share a pair have a parameter.
        examples = NodeClasses(design, [self.group]).cells().examples
        self.codes = distinct(self._code(examples))

    def _code(self, pairs: PairBatch) -> Ints:
        first, second = self.group[pairs.source], self.group[pairs.target]
        if self.design.data.rows is None:
            first, second = self.design.oriented(first, second)
        return first * len(self.names) + second

    def _block(self, pairs: PairBatch) -> Ints:
        return locate(self.codes, self._code(pairs))[0]

    def parameters(self) -> list[Parameter]:
        names = [name or UNKNOWN for name in self.names]
        ends = zip(*np.divmod(self.codes, len(names)), strict=True)
        return [
            Parameter("omega", tuple(f"{names[a]},{names[b]}" for a, b in ends), "block", (0, 1))
        ]

    def traits(self) -> list[np.ndarray]:
        return [self.group]

    def features(self, pairs: PairBatch) -> list[np.ndarray]:
        return [self._block(pairs)]

    def stan(self) -> Source:
        return beside(__file__, "blocks")

    def stan_data(self, pairs: PairBatch) -> dict[str, Any]:
        return {"pair_block": self._block(pairs) + 1}

    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        block, size = self._block(guess.pairs), len(self.codes)
        ties = np.bincount(block, guess.weight * (guess.type > 0), size)
        return {"omega": (ties + 0.5) / (np.bincount(block, guess.weight, size) + 1)}

    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        omega = theta["omega"]
        return np.stack([np.log1p(-omega), np.log(omega)]).take(self._block(pairs), axis=1)


MODEL = Blocks
