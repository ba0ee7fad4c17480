"""The communities on which the sampled networks agree."""

from collections.abc import Sequence

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.questions.communities.division import Links

_STARTS, _ROUNDS = 5, 10


def _commonest(owner: Ints, value: Ints, owners: int) -> Ints:
    """For each owner, the value that it has most often."""
    width = value.max() + 1
    keys, times = np.unique(owner * width + value, return_counts=True)
    keys, best = keys[np.argsort(times, kind="stable")], np.zeros(owners, np.int64)
    best[keys // width] = keys % width
    return best


def _votes(found: Sequence[Ints], agreed: Ints) -> Ints:
    """[networks, nodes], with each community named for the agreed one that it overlaps most."""
    return np.array([_commonest(own, agreed, own.max() + 1)[own] * (own > 0) for own in found])


def _of_mean_network(networks: Sequence[Links]) -> Ints:
    """Their mean modularity is about that of their mean, so its division is a good start."""
    size = networks[0].size
    parts = zip(*((each.source, each.target, each.weight) for each in networks), strict=True)
    mean = Links.joined(size, *map(np.concatenate, parts))
    tries = [Links(size, mean.source, mean.target, mean.weight) for _ in range(_STARTS)]
    return max(tries, key=Links.modularity).communities


def consensus(networks: Sequence[Links]) -> tuple[Ints, Floats]:
    """Each node's community, the largest being 1, and the share of networks that put it there.

    A node is in community 0 if its likeliest state is to have no tie.
    """
    found, agreed = [network.communities for network in networks], _of_mean_network(networks)
    nodes = np.tile(np.arange(len(agreed)), len(found))
    for _ in range(_ROUNDS):
        votes = _votes(found, agreed)
        before, agreed = agreed, _commonest(nodes, votes.ravel(), len(agreed))
        if (before == agreed).all():
            break
    sizes = np.bincount(agreed)
    number = np.zeros(len(sizes), np.int64)
    number[1 + np.argsort(-sizes[1:], kind="stable")] = np.arange(1, len(sizes))
    return number[agreed], (votes == agreed).mean(0)
