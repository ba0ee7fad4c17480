"""The prior's statistics of a network, as the change that one tie makes to each.

docs/models/learned.md defines them. But for degrees and reciprocity, they take a directed network
as its pairs with an arc either way. A visit reads only the lists within two steps of its pair.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.core.compiled import compiled

COLUMNS = 9
SENDER, RECEIVER, FEW_TIES, DEGREE_GAP, CLUSTERING, TRIANGLES, RECIPROCITY = range(7)
FIRST_PARTNER, MORE_PARTNERS = 7, 8
#: In those two terms, each further partner that a tie's ends share counts this much of the last.
DECAYS = 0.25, 0.7
_OUT, _IN = 1, 2
#: What is kept for each node. _AROUND sums its neighbours' _LOG_DEGREE. After _ROOT_RISE, what one
#: more triangle adds to their square root, comes what one fewer takes from it.
_LOG_DEGREE, _PER_DEGREE, _AROUND, _TRIANGLES, _ROOT_RISE = range(5)
#: An unsigned index saves numba a test for a negative one.
_U: Any = np.uint32
_I: Any = np.int64


class Swept(NamedTuple):
    #: [pairs, COLUMNS], and the log odds that they give, when each pair was visited.
    changes: Floats
    log_odds: Floats
    tied: Bools
    #: Each node's neighbours and triangles afterwards.
    degree: Ints
    triangles: Floats


@compiled
def _place(start: NDArray, end: NDArray, partners: NDArray, node: int, other: int) -> int:
    for place in range(start[node], end[node]):
        if partners[place] == other:
            return _I(place)
    return -1


@compiled
def _lay_out(size: int, ties: Ints, source: Ints, target: Ints, both: int) -> tuple:
    """Lists of neighbours, with room for every tie that the visited pairs could add."""
    sent, received = np.zeros(size, np.int64), np.zeros(size, np.int64)
    for key in ties:
        sent[key // size] += 1
        received[key % size] += 1
    room = sent + received
    for row in range(len(source)):
        room[source[row]] += 1
        room[target[row]] += 1
    start = (np.cumsum(room) - room).astype(np.uint32)
    end, partners, arcs = (
        start.copy(),
        np.empty(room.sum(), np.uint32),
        np.zeros(room.sum(), np.uint8),
    )
    for key in ties:
        i, j = key // size, key % size
        for node, other, arc in ((i, j, _OUT), (j, i, _IN)):
            place = -1 if both else _place(start, end, partners, node, other)
            if place < 0:
                place = np.int64(end[node])
                end[node] += 1
                partners[place] = other
            arcs[place] |= arc | both
    return start, end, partners, arcs, sent, received, room.max()


@compiled
def _triangles(start: NDArray, end: NDArray, partners: NDArray) -> tuple[Ints, NDArray]:
    """Through each node, and on each tie."""
    size = len(start)
    triangles, support = np.zeros(size, np.int64), np.zeros(len(partners), np.int32)
    tied_to = np.full(size, -1, np.int32)
    for i in range(size):
        for p in range(start[i], end[i]):
            tied_to[partners[p]] = i
        for p in range(start[i], end[i]):
            common = 0
            for q in range(start[partners[p]], end[partners[p]]):
                common += tied_to[partners[q]] == i
            support[p] = common
            triangles[i] += common
    return triangles // 2, support


@compiled(inline="always")
def _set_triangles(nodes: Floats, node: int, count: float) -> None:
    root = np.sqrt(count)
    nodes[node, _TRIANGLES] = count
    nodes[node, _ROOT_RISE] = np.sqrt(count + 1) - root
    nodes[node, _ROOT_RISE + 1] = root - np.sqrt(max(count - 1, 0))


@compiled(inline="always")
def _set_degree(nodes: Floats, node: int, degree: int, log1p: Floats) -> None:
    nodes[node, _LOG_DEGREE], nodes[node, _PER_DEGREE] = log1p[degree], 1 / max(degree, 1)


@compiled(fastmath={"contract", "reassoc", "nsz"})
def _sweep(
    size: int,
    directed: bool,
    ties: Ints,
    source: Ints,
    target: Ints,
    weights: Floats,
    thresholds: Floats,
    limits: Floats,
) -> tuple:
    """One function with few branches, as calls and mispredictions would double its time."""
    floor, ceiling, aim, pull, hub = limits
    both = 0 if directed else _OUT | _IN
    start, end, partners, arcs, sent, received, room = _lay_out(size, ties, source, target, both)
    log1p = np.log1p(np.minimum(np.arange(room + 2.0), hub))
    degree = (end - start).astype(np.int64)
    triangles, support = _triangles(start, end, partners)
    # What the last of so many shared partners adds to a tie's two terms.
    adds = np.ones((len(log1p), 2))
    for many in range(2, len(adds)):
        for term in range(2):
            adds[many, term] = adds[many - 1, term] * DECAYS[term] * (many < 100)
    inverse = 1 / np.arange(1.0, room + 3)
    nodes = np.zeros((size, 6))
    for node in range(size):
        _set_degree(nodes, node, degree[node], log1p)
        _set_triangles(nodes, node, triangles[node])
        for p in range(start[node], end[node]):
            nodes[node, _AROUND] += log1p[degree[partners[p]]]
    changes, log_odds = np.zeros((len(source), COLUMNS)), np.zeros(len(source))
    tied, count = np.zeros(len(source), np.bool_), len(ties)
    # For the source i: its arcs with each node, and the partners that it shares with each. Their
    # number is kept above `zero`, which rises with each source and so saves clearing them.
    link, shared, zero = np.zeros(size, np.uint8), np.zeros(size, np.int64), 0
    i = _U(0)
    for row in range(len(source)):
        if row == 0 or source[row] != source[row - 1]:
            for p in range(start[i], end[i]):
                link[partners[p]] = 0
                if row:
                    support[p] = max(shared[partners[p]] - zero, 0)
            i, zero = _U(source[row]), zero + size
            for p in range(start[i], end[i]):
                k = partners[p]
                link[k] = arcs[p]
                for q in range(start[k], end[k]):
                    shared[partners[q]] = max(shared[partners[q]], zero) + 1
            shared[i] = zero
        j = _U(target[row])
        was, returned = _I(link[j] & _OUT), directed and link[j] & _IN > 0
        step, d_i, d_j = 1 - 2 * was, _U(degree[i] - was), _U(degree[j] - was)
        common = max(shared[j] - zero, 0)
        outward, inward = (_U(sent[i] - was), _U(received[j] - was)) if directed else (d_i, d_j)
        changes[row, SENDER], changes[row, RECEIVER] = log1p[outward], log1p[inward]
        changes[row, FEW_TIES] = inverse[outward] + inverse[inward]
        changes[row, RECIPROCITY] = returned
        if not returned:
            clustering = of_triangles = of_first = of_more = 0.0
            if common:
                rise = _U(_ROOT_RISE + was)
                for p in range(start[j], end[j]):
                    k = partners[p]
                    linked = _I(link[k] > 0)
                    clustering += linked * nodes[k, _PER_DEGREE]
                    of_triangles += linked * nodes[k, rise]
                    near, far = _U(max(shared[k] - zero, 0) + 1 - was), _U(support[p] + 1 - was)
                    of_first += linked * (adds[near, 0] + adds[far, 0])
                    of_more += linked * (adds[near, 1] + adds[far, 1])
                for k in i, j:
                    closed = nodes[k, _TRIANGLES] - was * common
                    of_triangles += np.sqrt(closed + common) - np.sqrt(closed)
                beyond = _U(common + 1)
                changes[row, FIRST_PARTNER] = of_first + (1 - adds[beyond, 0]) / (1 - DECAYS[0])
                changes[row, MORE_PARTNERS] = of_more + (1 - adds[beyond, 1]) / (1 - DECAYS[1])
            gap = (log1p[_U(d_i + 1)] - log1p[_U(d_j + 1)]) ** 2
            for k, d, other in ((i, d_i, j), (j, d_j, i)):
                around = nodes[k, _AROUND] - was * nodes[other, _LOG_DEGREE]
                low, high = log1p[d], log1p[_U(d + 1)]
                gap += (high - low) * (d * (high + low) - 2 * around)
                closed = nodes[k, _TRIANGLES] - was * common
                clustering += (closed + common) * inverse[d] - closed * inverse[
                    _U(max(_I(d) - 1, 0))
                ]
            changes[row, DEGREE_GAP], changes[row, CLUSTERING] = gap, clustering
            changes[row, TRIANGLES] = of_triangles
        odds = 0.0
        for column in range(COLUMNS):
            odds += weights[column] * changes[row, column]
        log_odds[row], tied[row] = odds, was
        if not len(thresholds):
            continue
        odds -= pull * (count - was + 0.5 - aim) + thresholds[0, row]
        odds -= (1 - returned) * thresholds[2, row]
        if step * odds <= thresholds[1, row] or (count <= floor if was else count >= ceiling):
            continue

        tied[row] = not was
        count += step
        sent[i] += step
        received[j] += step
        link[j] ^= _OUT | both
        if returned:
            arcs[_place(start, end, partners, i, j)] ^= _OUT
            arcs[_place(start, end, partners, j, i)] ^= _IN
            continue
        for node, other, arc in ((i, j, _OUT), (j, i, _IN)):
            last = _U(end[node] - was)
            if was:
                p = start[node]
                while partners[p] != other:
                    p = _U(p + 1)
                partners[p], arcs[p], support[p] = partners[last], arcs[last], support[last]
            else:
                partners[last], arcs[last], support[last] = other, arc | both, common
            end[node] += step
            nodes[node, _AROUND] += step * nodes[other, _LOG_DEGREE]
        for node in i, j:
            degree[node] += step
            rise_of_log = log1p[degree[node]] - nodes[node, _LOG_DEGREE]
            for p in range(start[node], end[node]):
                nodes[partners[p], _AROUND] += rise_of_log
            _set_degree(nodes, node, degree[node], log1p)
            if common:
                _set_triangles(nodes, node, nodes[node, _TRIANGLES] + step * common)
        for p in range(start[j], end[j]):
            k = partners[p]
            if k == i:
                continue
            shared[k] = max(shared[k], zero) + step
            if link[k]:
                _set_triangles(nodes, k, nodes[k, _TRIANGLES] + step)
                support[p] += step
                for q in range(start[k], end[k]):
                    support[q] += step * ((partners[q] == i) | (partners[q] == j))
    return changes, log_odds, tied, degree, nodes[:, _TRIANGLES].copy()


def sweep(
    size: int,
    directed: bool,
    ties: Ints,
    keys: Ints,
    weights: Floats,
    thresholds: Floats | None = None,
    floor: float = 0,
    ceiling: float = np.inf,
    aim: float = 0,
    pull: float = 0,
    hub: float = np.inf,
) -> Swept:
    """Visit the pairs of `keys` in turn, in the network of `ties`. Sorted keys are fastest.

    With `thresholds`, a pair flips if its log odds of doing so, counted from the first row, pass
    the second. The third adds to the first, unless the opposite arc is there.
    The number of ties stays from `floor` to `ceiling`. `pull` is the precision of a
    normal factor that holds it near `aim`. A degree above `hub` counts as `hub` in its logarithm.
    """
    source, target = np.divmod(keys, size)
    thresholds = np.zeros((0, 0)) if thresholds is None else thresholds
    limits = np.array([floor, ceiling, aim, pull, hub], float)
    return Swept(*_sweep(size, directed, ties, source, target, weights, thresholds, limits))
