"""What the predictive checks ask of a posterior whose pairs have edge types."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.batch import PairBatch


class Replicate(NamedTuple):
    """New measurements of a network from the posterior."""

    draw: int
    #: The explicit pairs' counts; then the silent pairs that now have one, and their counts.
    counts: Ints
    silent: PairBatch
    silent_counts: Ints
    #: The explicit pairs' expected counts, and those of any pairs given the counts they hold.
    of_explicit: Floats
    expected: Callable[[PairBatch], Floats]


class Replicator(ABC):
    explicit: PairBatch
    silent_measurements: float
    #: How many draws can be replicated.
    size: int

    @abstractmethod
    def replicate(self, index: int, rng: np.random.Generator) -> Replicate: ...

    @abstractmethod
    def fresh(self, count: int, rng: np.random.Generator) -> Iterator[PairBatch]:
        """The non-zero pairs in measurements of networks from the network model alone."""
