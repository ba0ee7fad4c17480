"""Which pairs a sweep visits, so that it takes linear time and yet is exact.

It visits the explicit pairs, the ties, and each other pair with a known chance. A visited pair's
odds of a tie are divided by that chance. The chances decide only how fast the chain mixes.
"""

from typing import NamedTuple

import numpy as np

from likelynet.core.arrays import Floats, Ints, distinct, locate
from likelynet.core.compiled import compiled
from likelynet.data.pairs.batch import PairBatch
from likelynet.data.pairs.blocks import PairPartition
from likelynet.models.learned.groups import seen_graph
from likelynet.models.learned.prior import TiePrior
from likelynet.models.learned.sweep import Swept
from likelynet.models.parameters.parameter import Theta

#: Silent pairs are visited this many times as often as the prior would make them ties.
OVERSAMPLING = 3.0
#: A node has chances of its own for this many of the nodes nearest to it, or all if they are few.
_NEAREST, _FEW_NODES = 150, 600
_AT_ONCE = 400_000


class Visit(NamedTuple):
    keys: Ints
    pairs: PairBatch
    #: Each pair's place among the explicit ones, or -1; and its chance of a visit as a non-tie.
    explicit_rows: Ints
    chance: Floats


@compiled
def _nearest(start: Ints, other: Ints, most: int) -> tuple[Ints, Ints]:
    """For each node, the first `most` nodes that a search finds within three steps."""
    size = len(start) - 1
    source, target = np.empty(size * most, np.int32), np.empty(size * most, np.int32)
    found_by, steps, count = np.full(size, -1), np.zeros(size, np.int64), 0
    for i in range(size):
        found_by[i], steps[i], node, opened, limit = i, 0, i, count, count + most
        while steps[node] < 3:
            for k in other[start[node] : min(start[node + 1], start[node] + most)]:
                if found_by[k] != i and count < limit:
                    found_by[k], steps[k] = i, steps[node] + 1
                    source[count], target[count] = i, k
                    count += 1
            if opened == count or count == limit:
                break
            node = target[opened]
            opened += 1
    return source[:count].astype(np.int64), target[:count].astype(np.int64)


@compiled
def _merge(
    explicit: Ints,
    rows: Ints,
    forced: Ints,
    near: Ints,
    hazard: Floats,
    rng: np.random.Generator,
) -> tuple[Ints, Ints, Floats]:
    """In order: the explicit keys, the `forced` ones, and those of `near` that hazards hit.

    Returns the keys, their `rows` or -1, and their hazards.
    """
    hit, left = np.empty(len(near) + 1, np.int64), rng.exponential()
    count = 0
    for place in range(len(near)):
        left -= hazard[place]
        if left < 0:
            hit[count], left = near[place], rng.exponential()
            count += 1
    most, end = len(explicit) + len(forced) + count, np.iinfo(np.int64).max
    keys, places, hazards = np.empty(most, np.int64), np.full(most, -1), np.zeros(most)
    e = f = h = at = made = 0
    while True:
        key = min(
            explicit[e] if e < len(explicit) else end,
            forced[f] if f < len(forced) else end,
            hit[h] if h < count else end,
        )
        if key == end:
            return keys[:made], places[:made], hazards[:made]
        while f < len(forced) and forced[f] == key:
            f += 1
        h += h < count and hit[h] == key
        if e < len(explicit) and explicit[e] == key:
            places[made] = rows[e]
            e += 1
            if places[made] < 0:  # impossible
                places[made] = -1
                continue
        else:
            while at < len(near) and near[at] < key:
                at += 1
            if at < len(near) and near[at] == key:
                hazards[made] = hazard[at]
        keys[made] = key
        made += 1


def silent_among(split: PairPartition, source: Ints, target: Ints) -> Ints:
    """The sorted keys of the distinct silent pairs among these."""
    keys = split.design.keys(source, target)
    keys = distinct(keys[(source != target) & split.cells.find(source, target)[1]])
    return keys[~locate(split.keys, keys)[1]]


class Visits:
    """A silent pair's hazard of a visit is its own, if it is `near`, plus one from its degrees."""

    def __init__(self, split: PairPartition) -> None:
        self.split, self.design = split, split.design
        self.near, self.hazard = np.zeros(0, np.int64), np.zeros(0)
        self.far, self.activity = 0.0, np.ones(self.design.size)
        explicit = split.explicit
        self._rows = np.where(explicit.possible, np.arange(len(explicit)), -1)

    def set_far(self, degree: Floats, visits: float) -> None:
        """About this many visits to pairs anywhere, more of them to the busier nodes."""
        cells, self.activity = self.split.cells, degree + degree.mean() / 2 + 0.1
        held = cells.kinds.total(self.activity)
        self.far = visits / max((cells.share * held[cells.a] * held[cells.b]).sum(), 1e-9)

    def draw(self, ties: Ints, rng: np.random.Generator) -> Visit:
        split, size, forced = self.split, self.design.size, ties
        if self.far:
            hazard = np.full(len(split.cells), self.far)
            far = split.cells.propose(hazard, rng, self.activity, self.activity)
            forced = np.sort(np.concatenate([ties, far]))
        keys, rows, hazard = _merge(split.keys, self._rows, forced, self.near, self.hazard, rng)
        source, target = np.divmod(keys, size)
        if self.far:
            hazard += self.far * self.activity[source] * self.activity[target]
        stated = np.flatnonzero(rows >= 0)
        chance = -np.expm1(-hazard)
        chance[stated] = 1
        pairs = self.design.pairs(source, target, silent=True)
        for name in "count", "effort", "reporter", "covariates":
            getattr(pairs, name)[stated] = getattr(split.explicit, name).take(rows[stated], 0)
        return Visit(keys, pairs, rows, chance)


class TunedVisits(Visits):
    """Chances that follow the prior probabilities of the networks that `tune` was shown."""

    def __init__(self, split: PairPartition, prior: TiePrior) -> None:
        super().__init__(split)
        self.prior, design = prior, self.design
        self._all_near = design.size <= _FEW_NODES
        if not len(split.cells):
            return
        if self._all_near:
            source, target = np.divmod(split.cells.keys(), design.size)
        else:
            source, target = _nearest(*seen_graph(design)[:2], _NEAREST)
            if design.directed:
                source, target = np.r_[source, target], np.r_[target, source]
        self.near = silent_among(split, source, target)
        self._probability = np.zeros(len(self.near))

    def tune(self, theta: Theta, ties: Ints, weight: float) -> None:
        """`weight` is this network's share in the running mean."""
        if not len(self.split.cells):
            return
        design, enough = self.design, max(len(ties), self.design.size)
        for start in range(0, len(self.near), _AT_ONCE):
            part = slice(start, start + _AT_ONCE)
            pairs = design.pairs(*np.divmod(self.near[part], design.size), silent=True)
            now = 0.5 + 0.5 * np.tanh(self.prior.log_odds(theta, ties, pairs) / 2)
            self._probability[part] += weight * (now - self._probability[part])
        expected = self._probability.sum()
        self.hazard = OVERSAMPLING * self._probability * min(1, 2 * enough / max(expected, 1e-9))
        # No pair is starved for the sake of networks that happened to give it little chance.
        self.hazard += 0.3 * enough / max(len(self.near), 1)
        if not self._all_near:
            degree = np.bincount(np.concatenate(np.divmod(ties, design.size)), None, design.size)
            self.set_far(degree, OVERSAMPLING * max(enough - expected, enough / 4) / 2)


def redraw(
    prior: TiePrior,
    theta: Theta,
    ties: Ints,
    visit: Visit,
    offset: Floats,
    rng: np.random.Generator,
    **limits: float,
) -> Swept:
    """Draw each visited pair in turn. `offset` is the log odds that do not depend on other ties."""
    uniform = rng.random(len(offset))
    with np.errstate(divide="ignore"):
        threshold = np.log(visit.chance * uniform / (1 - uniform)) - offset
    return prior.sweep(theta, ties, visit.keys, threshold, **limits)
