"""The prior's statistics of a network, as the change that one tie makes to each.

docs/models/learned.md defines them. But for degrees and reciprocity, they take a directed network
as its pairs with an arc either way. A visit reads only the lists within two steps of its pair.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.core.compiled import compiled

COLUMNS = 8
SENDER, RECEIVER, FEW_TIES, DEGREE_GAP, CLUSTERING, TRIANGLES, SQUARES, RECIPROCITY = range(COLUMNS)
_OUT, _IN = 1, 2


class Swept(NamedTuple):
    #: [pairs, COLUMNS], and the log odds that they give, when each pair was visited.
    changes: Floats
    log_odds: Floats
    tied: Bools
    #: Each node's neighbours and triangles afterwards.
    degree: Ints
    triangles: Ints


@compiled
def _place(start: NDArray, end: NDArray, partners: NDArray, node: int, other: int) -> int:
    for place in range(start[node], end[node]):
        if partners[place] == other:
            return np.int64(place)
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
    return start, end, partners, arcs, sent, received, np.log(np.arange(1.0, room.max() + 3))


@compiled
def _cycles(start: NDArray, end: NDArray, partners: NDArray) -> tuple[Ints, Ints]:
    """The triangles and the cycles of four that pass through each node."""
    size = len(start)
    triangles, squares = np.zeros(size, np.int64), np.zeros(size, np.int64)
    # Counts are kept above a floor that rises with each node, which saves clearing them.
    walks = np.zeros(size, np.int64)
    for i in range(size):
        floor, closed = i * size, 0
        for p in range(start[i], end[i]):
            for q in range(start[partners[p]], end[partners[p]]):
                before = max(walks[partners[q]], floor)
                closed += before - floor
                walks[partners[q]] = before + 1
        degree = np.int64(end[i]) - np.int64(start[i])
        squares[i] = closed - degree * (degree - 1) // 2
        for p in range(start[i], end[i]):
            triangles[i] += max(walks[partners[p]] - floor, 0)
    return triangles // 2, squares


@compiled
def _sweep(
    size: int,
    directed: bool,
    ties: Ints,
    source: Ints,
    target: Ints,
    weights: Floats,
    threshold: Floats,
    limits: Floats,
) -> tuple:
    both = 0 if directed else _OUT | _IN
    start, end, partners, arcs, sent, received, log1p = _lay_out(size, ties, source, target, both)
    degree, (triangles, squares) = (end - start).astype(np.int64), _cycles(start, end, partners)
    changes, log_odds = np.zeros((len(source), COLUMNS)), np.zeros(len(source))
    tied, count, (floor, ceiling, aim, pull) = np.zeros(len(source), np.bool_), len(ties), limits
    # For the source i: its arcs with each node, and the partners that it shares with each.
    link, shared = np.zeros(size, np.uint8), np.zeros(size, np.int32)
    # For the pair: the new cycles of four through each other node, and a list of those with any.
    gained, gainers = np.zeros(size, np.int32), np.zeros((size, 2), np.uint32)
    i, around_i = -1, -1.0
    for row in range(len(source)):
        if source[row] != i:
            for node, on in ((max(i, 0), 0), (source[row], 1)):
                for p in range(start[node], end[node]):
                    link[partners[p]] = arcs[p] * on
                    for q in range(start[partners[p]], end[partners[p]]):
                        shared[partners[q]] = (shared[partners[q]] + 1) * on
                shared[node] = 0
            i, around_i = source[row], -1.0
        j = target[row]
        was, returned = np.int64(link[j] & _OUT), directed and link[j] & _IN > 0
        d_i, d_j, common, paths, listed = degree[i] - was, degree[j] - was, shared[j], 0, 0
        outward, inward = (sent[i] - was, received[j] - was) if directed else (d_i, d_j)
        changes[row, SENDER], changes[row, RECEIVER] = log1p[outward], log1p[inward]
        changes[row, FEW_TIES] = 1 / (1 + outward) + 1 / (1 + inward)
        changes[row, RECIPROCITY] = returned
        if not returned:
            if around_i < 0:
                around_i = 0.0
                for p in range(start[i], end[i]):
                    around_i += log1p[degree[partners[p]]]
            clustering = of_triangles = of_squares = around_j = 0.0
            for p in range(start[j], end[j]):
                k = partners[p]
                if k == i:
                    continue
                around_j += log1p[degree[k]]
                if link[k]:
                    clustering += 1 / degree[k]
                    of_triangles += np.sqrt(triangles[k] - was + 1) - np.sqrt(triangles[k] - was)
                if shared[k] > was:
                    paths += shared[k] - was
                    gained[k] += shared[k] - was
                    for q in range(start[k], end[k]):
                        gained[partners[q]] += link[partners[q]] > 0
            gained[j] = 0
            for node in (i, j):
                for p in range(start[node], end[node] if paths else start[node]):
                    k = partners[p]
                    if gained[k]:
                        without = squares[k] - was * gained[k]
                        of_squares += np.sqrt(without + gained[k]) - np.sqrt(without)
                        gainers[listed, 0], gainers[listed, 1], gained[k] = k, gained[k], 0
                        listed += 1
            gap = (log1p[d_i + 1] - log1p[d_j + 1]) ** 2
            for node, d, around in (
                (i, d_i, around_i - was * log1p[degree[j]]),
                (j, d_j, around_j),
            ):
                gap += (log1p[d + 1] - log1p[d]) * (d * (log1p[d + 1] + log1p[d]) - 2 * around)
                closed, without = triangles[node] - was * common, squares[node] - was * paths
                clustering += (closed + common) / (d + 1) - closed / max(d, 1)
                if common:
                    of_triangles += np.sqrt(closed + common) - np.sqrt(closed)
                if paths:
                    of_squares += np.sqrt(without + paths) - np.sqrt(without)
            changes[row, DEGREE_GAP], changes[row, CLUSTERING] = gap, clustering
            changes[row, TRIANGLES], changes[row, SQUARES] = of_triangles, of_squares
        for column in range(COLUMNS):
            log_odds[row] += weights[column] * changes[row, column]
        tied[row] = was
        if len(threshold):
            held_back = pull * (count - was + 0.5 - aim)
            wanted = log_odds[row] - held_back > threshold[row]
            tied[row] = (count <= floor or wanted) if was else (count < ceiling and wanted)
        if tied[row] == was:
            continue

        step, around_i = 1 - 2 * was, -1.0
        count += step
        sent[i] += step
        received[j] += step
        link[j] ^= _OUT | both
        if returned:
            arcs[_place(start, end, partners, i, j)] ^= _OUT
            arcs[_place(start, end, partners, j, i)] ^= _IN
            continue
        for node, other, arc in ((i, j, _OUT), (j, i, _IN)):
            if was:
                place, last = _place(start, end, partners, node, other), np.int64(end[node]) - 1
                partners[place], arcs[place] = partners[last], arcs[last]
            else:
                partners[end[node]], arcs[end[node]] = other, arc | both
            end[node] += step
            degree[node] += step
            triangles[node] += step * common
            squares[node] += step * paths
        for place in range(listed):
            squares[gainers[place, 0]] += step * np.int64(gainers[place, 1])
        for p in range(start[j], end[j]):
            if partners[p] != i:
                shared[partners[p]] += step
                triangles[partners[p]] += step * (link[partners[p]] > 0)
    return changes, log_odds, tied, degree, triangles


def sweep(
    size: int,
    directed: bool,
    ties: Ints,
    keys: Ints,
    weights: Floats,
    threshold: Floats | None = None,
    floor: float = 0,
    ceiling: float = np.inf,
    aim: float = 0,
    pull: float = 0,
) -> Swept:
    """Visit the pairs of `keys` in turn, in the network of `ties`. Sorted keys are fastest.

    With `threshold`, a pair becomes a tie if its log odds pass that. The number of ties stays
    from `floor` to `ceiling`. `pull` is the precision of a normal factor that holds it near `aim`.
    """
    source, target = np.divmod(keys, size)
    threshold = np.zeros(0) if threshold is None else threshold
    limits = np.array([floor, ceiling, aim, pull], float)
    return Swept(*_sweep(size, directed, ties, source, target, weights, threshold, limits))
