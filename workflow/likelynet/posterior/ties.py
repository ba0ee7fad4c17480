"""What the draws say about ties. Code outside posterior/ asks through this interface."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.models.model import Model
from likelynet.models.parameters.draws import Draws
from likelynet.models.parameters.parameter import Theta
from likelynet.posterior.networks import Network


class TieTables(NamedTuple):
    #: The columns of edges.csv and of nodes.csv, and the content of ties.json.
    edges: dict[str, Any]
    nodes: dict[str, Any]
    summary: dict[str, Any]
    #: About how many pairs are visited to sample one network.
    network_work: float


class TiePosterior(ABC):
    """`thetas` are the draws, chain after chain. `latent` is what else each chain kept."""

    def __init__(
        self, model: Model, thetas: Draws, latent: list[dict[str, NDArray]], seed: int
    ) -> None:
        self.model, self.thetas, self.latent, self.seed = model, thetas, latent, seed

    @abstractmethod
    def type_probabilities(self, pairs: PairBatch) -> Floats:
        """[types, pairs]: the posterior probability of each edge type, the first being no tie."""

    @abstractmethod
    def predicted(self, pairs: PairBatch) -> Floats:
        """Each pair's expected measurement for a unit of effort, whatever effort it had."""

    @abstractmethod
    def sample_networks(self, count: int) -> Iterator[Network]:
        """The same `count` networks at each call, from draws spread over the chains."""

    @abstractmethod
    def product_average(self, pairs: PairBatch, factors: Floats) -> float:
        """The mean of a product over distinct pairs. `factors` is [types] or [pairs, types]."""

    @abstractmethod
    def tables(self) -> TieTables: ...

    @abstractmethod
    def simulate(self, theta: Theta, rng: np.random.Generator) -> tuple[Measurements, Network]:
        """A fresh network from the network model, and its measurements with the real effort."""

    def evidence(self, pairs: PairBatch, count: int) -> Iterator[Floats]:
        """For `count` draws spread over the chains: the log likelihood ratio of a tie to none."""
        raise UserError("This model has no yes-or-no ties.")

    def cautions(self) -> list[str]:
        """Why well-sampled ties may not mean what they seem to."""
        return []
