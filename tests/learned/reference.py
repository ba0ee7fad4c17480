"""The learned prior's statistics by their definitions, for a dense matrix of arcs."""

from functools import cache
from itertools import product
from math import comb

import numpy as np
from scipy.special import digamma


def statistics(arcs, directed, hub=np.inf):
    """In the order of the sweep's columns. An undirected network's degrees are in the first."""
    links = (arcs | arcs.T).astype(float)
    degree, shared = links.sum(1), links @ links
    triangles = (shared * links).sum(1) / 2
    sent, received = (arcs.sum(1), arcs.sum(0)) if directed else (degree, 0 * degree)
    logs = np.log1p(np.minimum(np.arange(len(arcs)), hub))
    gaps = np.subtract.outer(logs[degree.astype(int)], logs[degree.astype(int)])
    return np.array(
        [
            *(sum(logs[: int(many)].sum() for many in side) for side in (sent, received)),
            (digamma(np.r_[sent, received] + 1) - digamma(1)).sum(),
            (links * gaps**2).sum() / 2,
            (triangles / np.maximum(degree, 1)).sum(),
            np.sqrt(triangles).sum(),
            (arcs & arcs.T).sum() / 2 * directed,
            *((links * (1 - decay**shared)).sum() / 2 / (1 - decay) for decay in (0.25, 0.7)),
        ]
    )


COLUMN_OF = {
    **{"degree": 0, "out_degree": 0, "in_degree": 1, "few_ties": 2, "degree_gap": 3},
    **{"clustering": 4, "triangles": 5, "reciprocity": 6},
    **{"first_partner": 7, "more_partners": 8},
}


@cache
def every_network(size, directed, hub=np.inf):
    """The pairs' two ends, [networks, pairs] of ties, and [networks, statistics]."""
    ends = np.nonzero(~np.eye(size, dtype=bool)) if directed else np.triu_indices(size, 1)
    tied = np.array(list(product([False, True], repeat=len(ends[0]))))
    arcs = np.zeros((len(tied), size, size), bool)
    arcs[:, ends[0], ends[1]] = tied
    return ends, tied, np.array([statistics(each, directed, hub) for each in arcs])


def list_probability(chances, named, cap):
    """Of a reporter's list, for [networks, others]. A list over the cap keeps a random `cap`."""
    summed = 0
    for given in map(np.array, product([False, True], repeat=len(named))):
        if (given == named).all() or (named.sum() == cap and (given >= named).all()):
            summed += np.where(given, chances, 1 - chances).prod(1) / comb(given.sum(), named.sum())
    return summed
