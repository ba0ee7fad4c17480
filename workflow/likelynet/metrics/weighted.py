"""Metrics of a network of strengths. Each gives NaN where it is undefined."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats, locate, sum_by
from likelynet.data.pairs.batch import total
from likelynet.metrics.ties import TieList

#: To a path, no tie is weaker than this share of the mean. Longer steps would lose all digits.
_WEAKEST = 1e-6
_DENSE_UP_TO = 100


def _ratio(part: Any, whole: Any) -> Any:
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.divide(part, whole)


def degrees(ties: TieList) -> Floats:
    """Each node's summed strengths. If directed: as a source, then as a target."""
    size = ties.frame.size
    ends = np.r_[ties.source, ties.target + size * ties.frame.directed]
    summed = sum_by(ends, np.tile(ties.weights, 2), size * (1 + ties.frame.directed))
    return summed + ties.faint.sums if ties.faint else summed


def _sums(ties: TieList) -> tuple[float, float]:
    """Of all the strengths, and of their squares."""
    left_out = (ties.faint.sums.sum() / 2, ties.faint.squares) if ties.faint else (0, 0)
    return ties.weights.sum() + left_out[0], float(ties.weights @ ties.weights) + left_out[1]


def mean_strength(ties: TieList) -> float:
    return _ratio(_sums(ties)[0], ties.pairs)


def social_differentiation(ties: TieList) -> float:
    summed, squares = _sums(ties)
    return np.sqrt(np.maximum(_ratio(squares * ties.pairs, summed**2) - 1, 0))


def index_correlation(ties: TieList) -> float:
    """Between the strengths and the raw index, over the pairs that were observed."""
    design = ties.frame.measured
    assert design is not None
    if ties.raw:
        return np.nan
    stated, keys = design.stated, design.keys(ties.source, ties.target)
    row, found = locate(design.keys(stated.source, stated.target), keys)
    index = total(stated.count) / np.where(stated.observed, total(stated.effort), 1)
    unobserved = ties.weights[np.where(found, ~stated.observed[row], not design.silence_observed)]
    summed, squares = _sums(ties) if design.silence_observed else _sums(ties.without_faint())
    summed, squares = summed - unobserved.sum(), squares - float(unobserved @ unobserved)
    count = ties.frame.observed
    covariance = count * (ties.weights @ (index[row] * found)) - summed * index.sum()
    variances = (count * squares - summed**2) * (count * index @ index - index.sum() ** 2)
    return _ratio(covariance, np.sqrt(variances)) if variances > 0 else np.nan


def _matrix(ties: TieList) -> Any:
    """Symmetric, with the two directions added. Sparse, if that is smaller."""
    from scipy.sparse import csr_array

    size = ties.frame.size
    matrix = csr_array((ties.weights, (ties.source, ties.target)), (size, size))
    matrix = (matrix + matrix.T) / ties.weights.max(initial=1e-300)
    return matrix.toarray() if size <= _DENSE_UP_TO or matrix.nnz > size**2 / 10 else matrix


def eigenvector(ties: TieList) -> Floats:
    from scipy.sparse.linalg import eigsh

    matrix, size = _matrix(ties), ties.frame.size
    if size <= _DENSE_UP_TO:
        vector = np.linalg.eigh(matrix)[1][:, -1]
    else:
        vector = eigsh(matrix, 1, which="LA", v0=np.ones(size), tol=1e-8)[1][:, 0]
    return np.abs(vector) / np.abs(vector).max()


def _triangles(ties: TieList) -> tuple[Floats, Floats]:
    """At each node, the weight of its triangles, and the most that it could be."""
    matrix = _matrix(ties)
    matrix = matrix / matrix.max()
    closed = ((matrix @ matrix) * matrix).sum(1)
    possible = matrix.sum(1) ** 2 - (matrix * matrix).sum(1)
    return closed, possible * (possible > 1e-12 * matrix.sum(1) ** 2)


def clustering(ties: TieList) -> Floats:
    """Zhang and Horvath's. Barrat's, which igraph has, is always 1 where every pair is tied."""
    return _ratio(*_triangles(ties))


def transitivity(ties: TieList) -> float:
    closed, possible = _triangles(ties)
    return _ratio(closed.sum(), possible.sum())


def reciprocity(ties: TieList) -> float:
    """The share of all strength that the opposite arc matches."""
    keys = ties.source * ties.frame.size + ties.target
    order = np.argsort(keys)
    row, found = locate(keys[order], ties.target * ties.frame.size + ties.source)
    return _ratio(np.minimum(ties.weights, ties.weights[order[row]]) @ found, ties.weights.sum())


def betweenness(ties: TieList) -> Floats:
    """A tie's length is one over its strength."""
    lengths = 1 / np.maximum(ties.weights / ties.weights.mean(), _WEAKEST)
    return np.array(ties.graph.betweenness(weights=lengths.tolist()))


def modularity(ties: TieList) -> float:
    graph = ties.graph.copy()
    graph.es["weight"] = (ties.weights / ties.weights.mean()).tolist()
    if graph.is_directed():
        graph.to_undirected(combine_edges="sum")
    communities = graph.community_leiden("modularity", weights="weight")
    return graph.modularity(communities.membership, weights="weight")


def _correlation(first: Floats, second: Floats, weights: Floats, directed: bool) -> float:
    if not directed:
        first, second, weights = np.r_[first, second], np.r_[second, first], np.tile(weights, 2)
    if not weights.sum() or not (np.ptp(first) and np.ptp(second)):
        return np.nan
    first, second = (end - np.average(end, weights=weights) for end in (first, second))
    return _ratio(weights @ (first * second), np.sqrt((weights @ first**2) * (weights @ second**2)))


def degree_assortativity(ties: TieList) -> float:
    summed, directed = degrees(ties), ties.frame.directed
    ends = summed[ties.source], summed[ties.target + ties.frame.size * directed]
    return _correlation(*ends, ties.weights, directed)


def assortativity(values: NDArray, numeric: bool, ties: TieList) -> float:
    """Newman's, with each tie counted by its strength. `values` is NaN where it is unknown."""
    first, second = values[ties.source], values[ties.target]
    known = ~np.isnan(first + second)
    first, second, weights = first[known], second[known], ties.weights[known]
    if numeric or not known.any():
        return _correlation(first, second, weights, ties.frame.directed)
    kinds, weights = int(np.nanmax(values)) + 1, weights / weights.sum()
    outward, inward = (sum_by(end.astype(np.int64), weights, kinds) for end in (first, second))
    if not ties.frame.directed:
        outward = inward = (outward + inward) / 2
    chance = outward @ inward
    return (weights @ (first == second) - chance) / (1 - chance) if chance < 1 - 1e-12 else np.nan
