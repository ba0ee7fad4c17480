"""What is particular to groups: who is seen often, and that one group shows many pairs at once."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.special import expit

from likelynet.core.arrays import Floats, Ints, distinct, locate, pairs_within, sum_by

_FITTING_STEPS = 60
#: Below this, nearly every group holds all or none, and the approximation means little.
_LEAST_DISPERSION = 0.25


class Sightings:
    def __init__(self, group: Ints, member: Ints, size: int) -> None:
        self.group, self.member = np.unique(group, return_inverse=True)[1], member
        self.size, self.sizes = size, np.bincount(self.group)
        self.seen = sum_by(member, np.ones(len(member)), size)
        self._odds_ratio = self._common_odds_ratio()

    def _together(self, first: Floats, second: Floats, ratio: float) -> Floats:
        """The groups shared by two who are seen so often, if their presence has this odds ratio."""
        middle = len(self.sizes) + 1 + (first + second) * (ratio - 1)
        root = np.sqrt(np.maximum(middle**2 - 4 * ratio * (ratio - 1) * first * second, 0))
        return 2 * ratio * first * second / (middle + root)

    def _common_odds_ratio(self) -> float:
        """That with which all pairs together share as many groups as they did."""
        seen, nodes = np.unique(self.seen, return_counts=True)
        pairs = np.outer(nodes, nodes) - np.diag(nodes)
        low, high = -10.0, 10.0
        for _ in range(30):
            middle = (low + high) / 2
            shared = (pairs * self._together(seen[:, None], seen, np.exp(middle))).sum()
            low, high = (middle, high) if shared < self.sizes @ (self.sizes - 1) else (low, middle)
        return float(np.exp(low))

    def offset(self, first: Floats, second: Floats) -> Floats:
        """The log odds of both to just one, by chance, for two who are seen so often.

        It is not a sum of two terms, so node effects alone would leave false preferences.
        """
        first, second = (np.clip(seen, 1e-3, len(self.sizes)) for seen in (first, second))
        together = self._together(first, second, self._odds_ratio)
        return np.log(together / (first + second - 2 * together))

    @cached_property
    def _dispersions(self) -> tuple[Ints, Floats, float]:
        """Each node's class, `dispersion` for each two classes, and its mean over co-sightings.

        A node's presence in a group is taken to be logistic in its sightings and the group's size.
        """
        seen, kind, nodes = np.unique(self.seen, return_inverse=True, return_counts=True)
        sizes, groups = np.unique(self.sizes, return_counts=True)
        of_node, of_group = np.zeros(len(seen)), np.zeros((len(sizes), 1))
        for _ in range(_FITTING_STEPS):
            chance = expit(of_group + of_node)
            spread = groups @ (chance * (1 - chance))
            of_node += ((seen - groups @ chance) / (spread + 1e-9)).clip(-1, 1)
            chance = expit(of_group + of_node)
            spread = (chance * (1 - chance)) @ nodes
            of_group[:, 0] += ((sizes - chance @ nodes) / (spread + 1e-9)).clip(-1, 1)
        chance = expit(of_group + of_node)
        both, variance = ((each.T * groups) @ each for each in (chance, chance * (1 - chance)))
        share = both / (seen[:, None] + seen - both).clip(1e-9)
        # One more group with both is one fewer with either.
        ratio = (1 + share) ** 2 * variance / (both * (1 - share)).clip(1e-300)
        # A count of 0 or 1 cannot be scaled without looking clumped, so small ones are scaled less.
        ratio = 1 - (1 - ratio.clip(_LEAST_DISPERSION, 1)) * both / (both + 1)
        weight = np.outer(nodes, nodes) * both
        return kind, ratio, float(np.average(ratio, weights=weight))

    def dispersion(self, source: Ints, target: Ints) -> Floats:
        """The variance of the groups that two share by chance, over that of independent trials.

        It is below 1, as a large group holds nearly every pair, and a lone animal none. Left out,
        that would pass real preferences off as noise.
        """
        kind, ratio, _ = self._dispersions
        return ratio[kind[source], kind[target]]

    @cached_property
    def mates(self) -> Floats:
        """At each sighting, the animal's companions, less its mean number of them."""
        mates = self.sizes[self.group] - 1.0
        return mates - (sum_by(self.member, mates, self.size) / self.seen.clip(1))[self.member]

    @cached_property
    def luck(self) -> Floats:
        """The variance that chance in the sizes of its groups adds to each node's effect.

        Independent pairs would give the number of companions a variance of `dispersion` times its
        mean.
        """
        mean = (self.sizes[self.group] - 1.0).mean()
        variance = self.mates @ self.mates / max(len(self.member) - (self.seen > 0).sum(), 1)
        return max(variance - self._dispersions[2] * mean, 0) / mean**2 / self.seen.clip(1)

    @cached_property
    def shared(self) -> tuple[Ints, sparse.csr_array]:
        """The sorted keys of the pairs that shared a group, and [those pairs, groups]."""
        one, other = pairs_within(self.group)
        first, second = self.member[one], self.member[other]
        keys = np.minimum(first, second) * self.size + np.maximum(first, second)
        known = distinct(keys)
        places = np.searchsorted(known, keys), self.group[one]
        return known, sparse.csr_array((np.ones(len(keys)), places), (len(known), len(self.sizes)))

    def groups_of(self, source: Ints, target: Ints) -> sparse.csr_array:
        """[pairs, groups]: 1 where the group held both."""
        keys, table = self.shared
        row, found = locate(keys, source * self.size + target)
        return sparse.diags_array(found.astype(float)) @ table[row]

    def weights(self, seed: float) -> Floats:
        """A weight for each group, as in the Bayesian bootstrap. A draw's pairs share them."""
        return np.random.default_rng(int(seed)).standard_exponential(len(self.sizes))

    def weighted(self, weights: Floats) -> Floats:
        """Each node's sightings under those weights."""
        return sum_by(self.member, weights[self.group], self.size)

    @cached_property
    def _prior_groups(self) -> float:
        """The weight of a beta prior on a node's share of the groups, from the shares' spread."""
        share, groups = self.seen / len(self.sizes), len(self.sizes)
        most = share.mean() * (1 - share.mean()) + 1e-12
        # The spread beyond chance is taken to be at least its own standard error.
        beyond = max(share.var() - most / groups, most / groups * np.sqrt(2 / self.size))
        return max(most / beyond - 1, 0.1)

    def long_run(self, seed: float) -> Floats:
        """A draw of the sightings that each node is due in so many groups.

        Those observed are more uneven, which would overstate how much the strengths differ.
        """
        weights, rng = self.weights(seed), np.random.default_rng([int(seed), 1])
        seen = self.weighted(weights)
        share = np.clip(seen.mean() / weights.sum(), 1e-9, 1 - 1e-9)
        prior = self._prior_groups * np.array([[share], [1 - share]])
        present, absent = rng.standard_gamma(prior, (2, self.size))
        return len(weights) * (seen + present) / (weights.sum() + present + absent)
