"""A model's two components. Built-in ones and users' own are subclasses of these."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.core.errors import UserError
from likelynet.core.settings import Settings
from likelynet.data.measurements import Measurements
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.design import PairDesign
from likelynet.data.pairs.entries import Effort
from likelynet.models.guess import Guess
from likelynet.models.parameters.parameter import Parameter, Theta
from likelynet.stan.source import Source


class Component(ABC):
    #: A noun phrase for the methods paragraph.
    description: str
    #: The model settings that this component alone understands.
    keys: tuple[str, ...] = ()
    #: Whether a parameter belongs to a node, so that pairs cannot be pooled.
    by_node = False

    def __init__(self, design: PairDesign, settings: Settings) -> None:
        self.design, self.settings = design, settings
        self.notes: list[str] = []

    @classmethod  # noqa: B027
    def check(cls, settings: Settings) -> None:
        """Refuse settings that make no sense for this component, whatever the data."""

    @abstractmethod
    def parameters(self) -> list[Parameter]: ...

    def stan(self) -> Source:
        """Code whose model block fills `log_mu` or `log_nu`: see inference/nuts/pairs.stan."""
        raise UserError(f"NUTS needs Stan code, and there is none for {self.description}.")

    def stan_data(self, pairs: PairBatch) -> dict[str, Any]:
        return {}

    @abstractmethod
    def start(self, guess: Guess, rng: np.random.Generator) -> dict[str, Any]:
        """Rough values of the parameters. They need not obey the bounds."""

    def derive(self, theta: Theta) -> dict[str, Any]:
        """The parameters that the Stan file computes from the others."""
        return {}

    def verify(self, theta: Theta, pairs: PairBatch) -> None:  # noqa: B027
        """Refuse a component whose functions contradict each other."""

    def spread(self) -> dict[str, Floats]:
        """A guess at posterior variances on the scale that is sampled, where one is known."""
        return {}

    def per_node(self, name: str, owners: Sequence[int], axis: str, **more: Any) -> Parameter:
        people = self.design.data.labels + self.design.data.observers
        labels = tuple(people[owner] for owner in owners)
        return Parameter(name, labels, axis, owners=tuple(map(int, owners)), **more)


class NetworkModel(Component):
    """nu: the probability of each edge type before the measurements."""

    #: Whether the types count parallel edges.
    copies = False
    #: Whether `edge_types` may be more than 2.
    many_types = False
    #: Whether pairs are independent, given the parameters.
    independent_pairs = True

    def __init__(self, design: PairDesign, settings: Settings, refinement: int = 0) -> None:
        super().__init__(design, settings)
        self.types: int = settings["edge_types"]

    @classmethod
    def pair_columns(cls, settings: Settings) -> list[str]:
        """The dataset's pair covariates that the model reads."""
        return []

    def traits(self) -> list[np.ndarray]:
        """Arrays over the nodes, such that nodes equal in all of them are alike to the model."""
        return []

    def features(self, pairs: PairBatch) -> list[np.ndarray]:
        """Arrays over `pairs`, such that pairs equal in all of them are alike to the model."""
        return [pairs.source, pairs.target] if self.by_node else []

    @abstractmethod
    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        """[types, pairs], or [types, 1] if all pairs are alike."""


class DataModel(Component):
    """mu: the probability of a measurement, given the edge type."""

    #: What a measurement's effort is.
    effort: Effort
    #: Whether it is a user's file that takes no effort.
    ignores_effort = False
    #: Whether it matters who made a measurement.
    by_reporter = False
    #: Positive parameters that, when large, explain the data as if there were no ties.
    mimics: tuple[str, ...] = ()

    def __init__(self, design: PairDesign, settings: Settings, network: NetworkModel) -> None:
        super().__init__(design, settings)
        self.types, self.copies = network.types, network.copies
        if design.data.cap and (network.independent_pairs or not self.by_reporter):
            raise UserError(
                "`cap` needs `data: reporter` with `network: learned`. This model would take a "
                "name left off a full list as a denial. To fit it all the same, set `cap` to 0."
            )

    @classmethod
    def arrange(cls, data: Measurements, settings: Settings, columns: Sequence[str]) -> PairDesign:
        """The measurements as this model takes them."""
        return PairDesign(data, settings["directed"], cls.effort, cls.by_reporter, columns)

    @abstractmethod
    def log_probability(self, theta: Theta, pairs: PairBatch) -> Floats:
        """[types, pairs, slots], with every constant, and 0 where there is no effort."""

    def hops(self, theta: Theta) -> Iterator[dict[str, Any]]:
        """Changes to `theta` that are likely to lead from its mode to another."""
        return iter(())

    def log_constant(self, pairs: PairBatch) -> Floats:
        """[pairs, slots]: the part of `log_probability` that the Stan code leaves out."""
        return np.zeros(pairs.count.shape)

    @abstractmethod
    def mean(self, theta: Theta, pairs: PairBatch) -> Floats:
        """[types, pairs, slots]"""

    @abstractmethod
    def simulate(
        self, theta: Theta, pairs: PairBatch, types: Ints, rng: np.random.Generator
    ) -> Ints:
        """[pairs, slots]: new counts for pairs of the given types."""


def two_types(log_odds: Floats) -> Floats:
    """The log probabilities of no tie and of a tie."""
    none = -np.logaddexp(0, log_odds)
    return np.stack([none, none + log_odds])


# SciPy has these two, but importing it would slow every chain's start.
def logit(probability: Any) -> Any:
    return np.log(probability) - np.log1p(-probability)


def inverse_logit(log_odds: Any) -> Any:
    return np.exp(-np.logaddexp(0, -log_odds))
