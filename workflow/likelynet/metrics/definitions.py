"""The metrics that take more than one call. Each gives NaN where it is undefined."""

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Floats
from likelynet.metrics.ties import TieList

_OVERLAPS_AT_ONCE = 5_000_000


def density(ties: TieList) -> float:
    return len(ties.source) / ties.frame.possible if ties.frame.possible else np.nan


def modularity(ties: TieList) -> float:
    """That of the communities which the Leiden algorithm finds."""
    if not len(ties.source):
        return np.nan
    graph = ties.undirected
    return graph.modularity(graph.community_leiden("modularity").membership)


def eigenvector(ties: TieList) -> Floats:
    """Centrality within the largest component: over several, the eigenvector is not unique."""
    sizes = np.bincount(ties.component)
    if (sizes == sizes.max()).sum() > 1:
        return np.full(ties.frame.size, np.nan)
    members = np.flatnonzero(ties.component == sizes.argmax())
    centrality = np.zeros(ties.frame.size)
    component = ties.undirected.induced_subgraph(members.tolist())
    centrality[members] = component.eigenvector_centrality()
    return centrality


def assortativity(values: NDArray, numeric: bool, ties: TieList) -> float:
    """Over the ties whose two ends have a known value. `values` is NaN for the others."""
    known = ~np.isnan(values)
    ties = ties.take(known[ties.source] & known[ties.target])
    ends = [values[ties.source], values[ties.target]]
    if numeric and ties.frame.directed:
        constant = any((end == end[:1]).all() for end in ends)
    else:
        constant = all((end == ends[0][:1]).all() for end in ends)
    if constant:
        return np.nan
    filled = np.where(known, values, 0)
    if numeric:
        # igraph subtracts squared means, which loses the digits of values such as dates.
        return ties.graph.assortativity((filled - ends[0].mean()).tolist())
    return ties.graph.assortativity_nominal(filled.astype(int).tolist())


def degree_assortativity(ties: TieList) -> float:
    """The correlation of the degrees at a tie's ends: if directed, out-degree with in-degree."""
    ends = [ties.source, ties.target]
    if not ties.frame.directed:
        ends = [np.concatenate(ends)]
    # With no variance, igraph may return rounding error in place of NaN.
    degrees = (np.bincount(end)[end] for end in ends)
    if any((degree == degree[:1]).all() for degree in degrees):
        return np.nan
    return ties.graph.assortativity_degree()


def nodf(ties: TieList) -> float:
    """Nestedness by overlap and decreasing fill, from 0 to 100. Nodes with no tie count too."""
    from scipy.sparse import csr_array

    rows = ties.frame.rows
    assert rows is not None
    shape = rows, ties.frame.size - rows
    pairs = sum(length * (length - 1) // 2 for length in shape)
    if not pairs or not len(ties.source):
        return np.nan
    incidence = csr_array((np.ones(len(ties.source)), (ties.source, ties.target - rows)), shape)
    transposed = incidence.T.tocsr()
    total = 0.0
    for side, other in (incidence, transposed), (transposed, incidence):
        degree = np.diff(side.indptr)
        step = max(1, _OVERLAPS_AT_ONCE // len(degree))
        for start in range(0, len(degree), step):
            shared = (side[start : start + step] @ other).tocoo()
            nested = degree[start + shared.row] > degree[shared.col]
            total += (shared.data / degree[shared.col])[nested].sum()
    return 100 * total / pairs
