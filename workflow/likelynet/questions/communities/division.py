"""One undirected network, its communities, and a network with only its degrees."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from likelynet.core.arrays import Floats, Ints, sum_by

_SWAPS_PER_TIE = 10
_BALANCING_STEPS = 20


@dataclass(frozen=True, eq=False)
class Links:
    size: int
    source: Ints
    target: Ints
    weight: Floats

    @classmethod
    def joined(cls, size: int, source: Ints, target: Ints, weight: Floats) -> Self:
        """With the weights of each pair added, whatever their direction."""
        keys = np.minimum(source, target) * size + np.maximum(source, target)
        keys, link = np.unique(keys, return_inverse=True)
        return cls(size, *np.divmod(keys, size), sum_by(link, weight, len(keys)))

    def unweighted(self) -> Self:
        return replace(self, weight=np.ones(len(self.weight)))

    def totals(self, weight: Floats) -> Floats:
        return sum_by(self.source, weight, self.size) + sum_by(self.target, weight, self.size)

    @cached_property
    def degree(self) -> Floats:
        return self.totals(self.weight)

    @cached_property
    def communities(self) -> Ints:
        """By the Leiden algorithm. They count from 1, and a node with no tie has 0."""
        import igraph

        if not len(self.weight):
            return np.zeros(self.size, np.int64)
        graph = igraph.Graph(
            self.size, zip(self.source.tolist(), self.target.tolist(), strict=True)
        )
        found = graph.community_leiden("modularity", (self.weight / self.weight.mean()).tolist())
        return (np.array(found.membership) + 1) * (self.degree > 0)

    def modularity(self, community: Ints | None = None) -> float:
        community = self.communities if community is None else community
        if not (whole := self.weight.sum()):
            return 0.0
        inside = self.weight @ (community[self.source] == community[self.target])
        return inside / whole - ((sum_by(community, self.degree) / (2 * whole)) ** 2).sum()

    def _balanced(self, weight: Floats, degree: Floats) -> Floats:
        """`weight` times a factor for each end, such that the nodes have these degrees."""
        for _ in range(_BALANCING_STEPS):
            factor = np.sqrt(degree / self.totals(weight).clip(1e-300))
            weight = weight * factor[self.source] * factor[self.target]
        return weight

    def with_preferences_shuffled(self, places: "Links", rng: np.random.Generator) -> "Links":
        """On the pairs of `places`: the same degrees, and the same departures from them."""
        plain = self._balanced(np.ones(len(self.weight)), self.degree)
        departures = rng.permutation(self.weight / plain.clip(1e-300))
        return replace(places, weight=places._balanced(departures, self.degree))


def rewired(source: Ints, target: Ints, stratum: Ints, two_sided: bool) -> tuple[Ints, Ints]:
    """Ties that swap ends within their strata. `two_sided`: a source stays a source."""
    import igraph

    order, parts = np.argsort(stratum, kind="stable"), [np.zeros((0, 2), np.int64)]
    for ties in np.split(order, np.flatnonzero(np.diff(stratum[order])) + 1):
        nodes, ends = np.unique(np.c_[source[ties], target[ties]], return_inverse=True)
        graph = igraph.Graph(len(nodes), ends.reshape(-1, 2).tolist(), two_sided)
        if len(nodes) >= 4:
            graph.rewire(_SWAPS_PER_TIE * len(ties))
        parts.append(nodes[np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)])
    ends = np.concatenate(parts)
    return ends[:, 0], ends[:, 1]
