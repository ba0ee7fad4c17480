"""Which pairs a sweep visits, so that it takes linear time and yet is exact.

It visits the explicit pairs, the ties, and each other pair with a known chance. A visited pair's
odds of a tie are divided by that chance. The chances decide only how fast the chain mixes. Two
opposite arcs are visited together, or strong reciprocity would hold each in place by the other.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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
#: A node has chances of its own for this many of the nodes nearest to it and those in its groups,
#: or for all if they are few.
_NEAREST, _FEW_NODES = 150, 600
#: So many visits cost less than the rest of an iteration, so a small network may as well make them.
_CHEAP_VISITS = 3500
_AT_ONCE, _FEW_UNSEEN = 400_000, 10


class Visit(NamedTuple):
    keys: Ints
    pairs: PairBatch
    #: Each pair's place among the explicit ones, or -1; and its chance of a visit with no arc.
    explicit_rows: Ints
    chance: Floats


@compiled
def _nearest(start: Ints, other: Ints, most: int) -> tuple[Ints, Ints]:
    """For each node, the first `most` nodes that a breadth-first search finds."""
    size = len(start) - 1
    source, target = np.empty(size * most, np.int32), np.empty(size * most, np.int32)
    found_by, count = np.full(size, -1), 0
    for i in range(size):
        found_by[i], node, opened, limit = i, i, count, count + most
        while True:
            for k in other[start[node] : min(start[node + 1], start[node] + most)]:
                if found_by[k] != i and count < limit:
                    found_by[k], source[count], target[count] = i, i, k
                    count += 1
            if opened == count or count == limit:
                break
            node = target[opened]
            opened += 1
    return source[:count].astype(np.int64), target[:count].astype(np.int64)


@compiled
def _merge(
    explicit: Ints, rows: Ints, forced: Ints, near: Ints, cumulative: Floats, hits: Floats
) -> tuple[Ints, Ints, Floats]:
    """In order: the explicit keys, the `forced` ones, and those of `near` that were hit.

    `cumulative` adds up the hazards of `near` from 0, and `hits` are sorted points along it.
    Returns the keys, their `rows` or -1, and their hazards.
    """
    hit, count, at = np.empty(len(hits), np.int64), 0, 0
    for point in hits:
        while at + 16 < len(near) and cumulative[at + 16] <= point:
            at += 16
        for place in range(at + 1, min(at + 16, len(near))):
            at += cumulative[place] <= point
        hit[count] = at
        count += count == 0 or hit[count - 1] != at
    most, end = len(explicit) + len(forced) + count, np.iinfo(np.int64).max
    keys, places, hazards = np.empty(most, np.int64), np.full(most, -1), np.zeros(most)
    e = f = h = at = made = 0
    while True:
        next_hit = near[hit[h]] if h < count else end
        next_explicit = explicit[e] if e < len(explicit) else end
        key = min(next_explicit, forced[f] if f < len(forced) else end, next_hit)
        if key == end:
            return keys[:made], places[:made], hazards[:made]
        while f < len(forced) and forced[f] == key:
            f += 1
        if key == next_explicit:
            e += 1
            if rows[e - 1] < 0:  # impossible
                continue
            places[made] = rows[e - 1]
        else:
            if key == next_hit:
                at = hit[h]
                h += 1
            while at < len(near) and near[at] < key:
                at += 1
            if at < len(near) and near[at] == key:
                hazards[made] = cumulative[at + 1] - cumulative[at]
        keys[made] = key
        made += 1


@compiled
def _overlay(values: NDArray, explicit: NDArray, rows: Ints) -> None:
    for place, row in enumerate(rows):
        for slot in range(values.shape[1] * (row >= 0)):
            values[place, slot] = explicit[row, slot]


def silent_among(split: PairPartition, source: Ints, target: Ints) -> Ints:
    """The sorted keys of the distinct silent pairs among these."""
    keys = split.design.keys(source, target)
    keys = distinct(keys[(source != target) & split.cells.find(source, target)[1]])
    return keys[~locate(split.keys, keys)[1]]


class Visits:
    """A silent pair's hazard of a visit is its own, if it is `near`, plus one from its degrees."""

    def __init__(self, split: PairPartition) -> None:
        self.split, self.design = split, split.design
        self.near, self.cumulative = np.zeros(0, np.int64), np.zeros(1)
        self.far, self.activity = 0.0, np.ones(self.design.size)
        explicit = split.explicit
        self._unseen = np.diff(seen_graph(self.design)[0]) == 0
        self._rows = np.where(explicit.possible, np.arange(len(explicit)), -1)

    def set_far(self, degree: NDArray, visits: float) -> None:
        """About this many visits to pairs anywhere, more of them to the busier nodes."""
        cells, self.activity = self.split.cells, degree + degree.mean() / 2 + 0.1
        # Nodes that were never seen have no near pairs, so they get up to a third of these visits.
        if unseen := self._unseen.sum():
            self.activity[self._unseen] += self.activity.sum() / 2 / max(unseen, _FEW_UNSEEN)
        held = cells.kinds.total(self.activity)
        self.far = visits / max((cells.share * held[cells.a] * held[cells.b]).sum(), 1e-9)

    def draw(self, ties: Ints, rng: np.random.Generator) -> Visit:
        split, size, forced = self.split, self.design.size, ties
        if self.far:
            hazard = np.full(len(split.cells), self.far)
            far = split.cells.propose(hazard, rng, self.activity, self.activity)
            forced = np.sort(np.concatenate([ties, far]))
        hits = np.sort(rng.random(rng.poisson(self.cumulative[-1]))) * self.cumulative[-1]
        keys, rows, hazard = _merge(
            split.keys, self._rows, forced, self.near, self.cumulative, hits
        )
        source, target = np.divmod(keys, size)
        if self.design.directed:
            forced = np.sort(np.r_[keys, target * size + source])
            keys, rows, hazard = _merge(
                split.keys, self._rows, forced, self.near, self.cumulative, hits[:0]
            )
            source, target = np.divmod(keys, size)
        if self.far:
            hazard += self.far * self.activity[source] * self.activity[target]
        hazard[rows >= 0] = np.inf
        if self.design.directed:
            back, possible = locate(keys, target * size + source)
            hazard += np.where(possible, hazard[back], 0)
        chance = -np.expm1(-hazard)
        pairs = self.design.pairs(source, target, silent=True)
        for name in "count", "effort", "reporter", "covariates":
            _overlay(getattr(pairs, name), getattr(split.explicit, name), rows)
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
            nearest = _nearest(*seen_graph(design)[:2], _NEAREST)
            source, target = np.hstack([nearest, prior.groups.companions()])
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
        hazard = OVERSAMPLING * self._probability * min(1, 2 * enough / max(expected, 1e-9))
        # No pair is starved for the sake of networks that happened to give it little chance.
        hazard += min(max(0.3 * enough, _CHEAP_VISITS - enough) / max(len(self.near), 1), 3)
        self.cumulative = np.r_[0, np.cumsum(hazard)]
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
    """A Metropolis step on each visited pair. `offset` is the log odds that ties leave alone."""
    thresholds = np.array([-offset, -rng.standard_exponential(len(offset)), np.log(visit.chance)])
    return prior.sweep(theta, ties, visit.keys, thresholds, **limits)
