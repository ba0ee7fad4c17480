"""Pairs as a model of strengths sees them."""

from dataclasses import dataclass, fields
from typing import Self

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Bools, Floats, Ints

#: What the likelihood is of: events, successes in trials, or a total of uncounted bouts.
EVENTS, TRIALS, TOTAL = range(3)


@dataclass(frozen=True, eq=False)
class Dyads:
    """Each pair's measurements added up, and what is known of the pair beforehand."""

    source: Ints
    target: Ints
    #: A count, or a total of time.
    total: Floats
    effort: Floats
    #: The events behind the total. They are the total itself, unless bouts were counted.
    events: Floats
    possible: Bools
    #: A known part of the log of the expected strength, and [pairs, terms] for the rest.
    offset: Floats
    features: Floats

    def __len__(self) -> int:
        return len(self.source)

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate([getattr(p, f.name) for p in parts]) for f in fields(cls)))

    def take(self, index: NDArray | slice) -> Self:
        return type(self)(*(getattr(self, item.name)[index] for item in fields(self)))
