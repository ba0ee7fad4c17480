"""How likely two nodes are to share a group, judged without the measurements of their own pair.

The pairs are dealt into folds. For each fold, the nodes are sorted into groups many times, at
several sizes, from the pairs of the other folds. So a pair's measurement counts once, not twice.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats, Ints
from likelynet.core.compiled import compiled
from likelynet.data.pairs.batch import total
from likelynet.data.pairs.design import PairDesign

FOLDS, SORTINGS = 12, 32
_PASSES, _NEIGHBOURS = 20, 6
_SMALLEST_GROUP, _MOST_GROUPS = 8, 64


@compiled
def _fold(i: int, j: int) -> int:
    mixed = (min(i, j) * 2654435761 + max(i, j) * 40503 + 12345) % 2147483647
    return mixed * mixed % 2147483647 % FOLDS


@compiled
def folds(source: Ints, target: Ints) -> Ints:
    found = np.empty(len(source), np.int64)
    for row in range(len(source)):
        found[row] = _fold(source[row], target[row])
    return found


@compiled
def _sort_nodes(
    start: Ints, other: Ints, weight: Floats, groups: Ints, rng: np.random.Generator
) -> NDArray:
    """[folds, nodes, sortings]: labels from annealing a degree-corrected planted partition."""
    size = len(start) - 1
    labels = np.zeros((FOLDS, size, len(groups)), np.uint8)
    kept, strength, pull = np.zeros(len(weight)), np.zeros(size), np.zeros(_MOST_GROUPS)
    for fold in range(FOLDS):
        for i in range(size):
            for p in range(start[i], start[i + 1]):
                kept[p] = weight[p] * (_fold(i, other[p]) != fold)
            strength[i] = kept[start[i] : start[i + 1]].sum()
        whole = max(strength.sum(), 1e-9)
        for sorting, count in enumerate(groups):
            label, held = rng.integers(0, count, size), np.zeros(count)
            for i in range(size):
                held[label[i]] += strength[i]
            for step in range(_PASSES):
                noise = 1.0 - 0.7 * step / _PASSES
                for i in range(size):
                    held[label[i]] -= strength[i]
                    for p in range(start[i], start[i + 1]):
                        pull[label[other[p]]] += kept[p]
                    # Only the neighbours' groups and one at random are tried.
                    best = int(rng.random() * count)
                    most = pull[best] - strength[i] * held[best] / whole + noise * rng.random()
                    pull[best] = 0
                    for p in range(start[i], start[i + 1]):
                        group = label[other[p]]
                        if pull[group] > 0:
                            gain = pull[group] - strength[i] * held[group] / whole
                            gain += noise * rng.random()
                            if gain > most:
                                best, most = group, gain
                            pull[group] = 0
                    label[i] = best
                    held[best] += strength[i]
            labels[fold, :, sorting] = label
    return labels


@compiled
def _together(words: NDArray, source: Ints, target: Ints) -> Ints:
    """The sortings in which two nodes have one label. A word holds eight labels, each below 128."""
    ones, matches = np.uint64(0x0101010101010101), np.empty(len(source), np.int64)
    for row in range(len(source)):
        i, j = source[row], target[row]
        fold, differ = _fold(i, j), np.uint64(0)
        for word in range(SORTINGS // 8):
            carried = (words[fold, i, word] ^ words[fold, j, word]) + ones * np.uint64(127)
            differ += (carried >> np.uint64(7)) & ones
        matches[row] = SORTINGS - np.int64((differ * ones) >> np.uint64(56))
    return matches


def seen_graph(design: PairDesign) -> tuple[Ints, Ints, Floats]:
    """Each node's non-zero pairs, end to end: where they start, the other ends, and weights."""
    seen = design.stated.take(design.stated.nonzero)
    weight = np.sqrt(total(seen.count) / total(seen.effort))
    node, other = np.r_[seen.source, seen.target], np.r_[seen.target, seen.source]
    order = np.argsort(node, kind="stable")
    start = np.searchsorted(node[order], np.arange(design.size + 1))
    return start, other[order], np.tile(weight / weight.mean(), 2)[order]


class Groups:
    """They depend on the data alone, so every chain has the same."""

    def __init__(self, design: PairDesign) -> None:
        most = np.clip(design.size / _SMALLEST_GROUP, 3, _MOST_GROUPS)
        self.design = design
        self._counts = np.geomspace(2, most, SORTINGS).round().astype(np.int64)
        by_chance = np.mean(1 / self._counts)
        self._score = np.log((np.arange(SORTINGS + 1) / SORTINGS / by_chance + 1) / 2)

    @cached_property
    def labels(self) -> NDArray:
        """A stored fit sets these to the ones that it was fitted with."""
        return _sort_nodes(*seen_graph(self.design), self._counts, np.random.default_rng(0))

    def score(self, source: Ints, target: Ints) -> Floats:
        """0 for nodes that share a group as often as chance would have it."""
        return self._score[_together(self.labels.view(np.uint64), source, target)]

    def companions(self) -> tuple[Ints, Ints]:
        """With repeats, most of the pairs that are in one group far more often than by chance.

        They are found as neighbours when the nodes are put in order of a few of their labels.
        """
        rng, found = np.random.default_rng(0), []
        for labels in [*self.labels] * 3:
            some = labels[:, rng.choice(np.arange(SORTINGS // 2, SORTINGS), 3, replace=False)]
            order = np.lexsort([rng.random(len(labels)), *some.T])
            ends = np.hstack([[order[:-gap], order[gap:]] for gap in range(1, _NEIGHBOURS + 1)])
            found.append(ends[:, self.score(*ends) > self._score[SORTINGS // 3]])
        source, target = np.hstack(found)
        return source, target
