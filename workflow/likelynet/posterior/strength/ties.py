"""Strengths, behind the interface that every kind of tie has."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from likelynet.core.arrays import Floats, evenly
from likelynet.core.errors import UserError
from likelynet.core.randomness import stream
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.parameters.parameter import Theta
from likelynet.models.strength.dyads import TOTAL
from likelynet.models.strength.model import StrengthModel
from likelynet.posterior.networks import Network
from likelynet.posterior.strength.networks import NetworkDrawer
from likelynet.posterior.strength.pairs import PairStrengths
from likelynet.posterior.strength.simulation import simulate
from likelynet.posterior.strength.tables import tables
from likelynet.posterior.ties import TiePosterior, TieTables

#: With fewer zeros than this share, totals alone hardly show how long a bout is.
_FEW_ZEROS = 0.05


class StrengthTies(TiePosterior):
    model: StrengthModel

    @cached_property
    def strengths(self) -> PairStrengths:
        return PairStrengths(self.model, self.thetas)

    def summaries(self, pairs: PairBatch) -> dict[str, Floats]:
        """The pairs' `strength`, its two ends, `preference` and `probability`."""
        return self.strengths.summaries(self.model.dyads(pairs), stream(self.seed, "strengths"))

    def type_probabilities(self, pairs: PairBatch) -> Floats:
        """A tie is here a preference above 1."""
        chance = self.summaries(pairs)["probability"]
        return np.stack([1 - chance, chance])

    def predicted(self, pairs: PairBatch) -> Floats:
        return self.strengths.mean(self.model.dyads(pairs))

    def sample_networks(self, count: int) -> Iterator[Network]:
        rng, drawer = stream(self.seed, "networks"), self.model.once(NetworkDrawer)
        for draw in evenly(count, len(self.thetas)).tolist():
            yield drawer(self.thetas[draw], rng, draw)

    def product_average(self, pairs: PairBatch, factors: Floats) -> float:
        raise UserError(
            "`product_average` needs ties of a few types. With `ties: strength`, use `evaluate`."
        )

    def tables(self) -> TieTables:
        return tables(self.strengths, self.seed)

    def simulate(self, theta: Theta, rng: np.random.Generator) -> tuple[Measurements, Network]:
        return simulate(self.model, theta, rng)

    def cautions(self) -> list[str]:
        model = self.model
        if model.measure.kernel != TOTAL or "bout_length" in model.settings.get("fixed", {}):
            return []
        few = len(model.seen) > (1 - _FEW_ZEROS) * model.design.possible_count
        return [
            "The number of bouts behind each total is not known, so their length is inferred from "
            f"the zeros and the short totals{', of which there are few' * few}. If bouts differ "
            "widely in length, the intervals are too narrow. Give each bout a row of its own, or a "
            "known mean under `fixed: {bout_length: ...}`."
        ]
