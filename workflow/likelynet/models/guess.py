"""A first reading of the data, from which a chain starts."""

from dataclasses import dataclass

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.data.pairs.batch import PairBatch, total

#: The share of the guesses in which any count at all means a tie.
_AT_FACE_VALUE = 0.2


@dataclass(frozen=True)
class Guess:
    """A rough, random sorting of the observed pairs into edge types, from which a chain starts."""

    pairs: PairBatch
    #: How many pairs each row stands for, and its type.
    weight: Floats
    type: Ints
    #: For each type, the count per unit of effort and the share of the pairs.
    rates: Floats
    shares: Floats


def guess(pairs: PairBatch, weight: Floats, types: int, rng: np.random.Generator) -> Guess:
    """Cut the pairs into types at rates drawn from those that were seen."""
    count, effort = total(pairs.count), total(pairs.effort)
    rate = count / effort
    seen = np.unique(rate[rate > 0])
    cuts = np.sort(rng.choice(seen, types - 1))
    if rng.random() < _AT_FACE_VALUE:
        cuts[0] = seen[0]
    kind = np.searchsorted(cuts, rate, side="right")
    members, counts, efforts = (np.bincount(kind, weight * x, types) for x in (1, count, effort))
    # A type with no members takes the rate of its cut.
    fallback = np.r_[cuts[0] / 10, cuts] * effort.mean()
    fallback = np.where(members > 0, np.minimum(fallback, 1), fallback)
    rates = (counts + fallback) / (efforts + effort.mean()) * rng.lognormal(0, 0.1, types)
    shares = rng.dirichlet(members + 1)
    return Guess(pairs, weight, kind, np.sort(rates), shares)
