"""The prior's statistics of a network, as the change that one tie makes to each.

docs/models/learned.md defines them. But for degrees and reciprocity, they take a directed network
as its pairs with an arc either way. A visit reads only the lists within two steps of its pair.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.core.compiled import compiled

COLUMNS = 10
SENDER, RECEIVER, FEW_TIES, DEGREE_GAP, CLUSTERING, TRIANGLES, SQUARES, RECIPROCITY = range(8)
FIRST_PARTNER, MORE_PARTNERS = 8, 9
#: In those two terms, each further partner that a tie's ends share counts this much of the last.
DECAYS = 0.25, 0.7
_OUT, _IN = 1, 2
#: What is kept for each node. After _ROOT_RISE, what one more triangle adds to their square root,
#: comes what one fewer takes from it.
_LOG_DEGREE, _PER_DEGREE, _SQUARES, _ROOT, _TRIANGLES, _ROOT_RISE = range(6)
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
    return start, end, partners, arcs, sent, received, np.log(np.arange(1.0, room.max() + 3))


@compiled
def _cycles(start: NDArray, end: NDArray, partners: NDArray) -> tuple[Ints, Ints, NDArray]:
    """The triangles and the cycles of four through each node, and the triangles on each tie."""
    size = len(start)
    triangles, squares = np.zeros(size, np.int64), np.zeros(size, np.int64)
    # Counts are kept above a floor that rises with each node, which saves clearing them.
    walks, support = np.zeros(size, np.int64), np.zeros(len(partners), np.int32)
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
            support[p] = max(walks[partners[p]] - floor, 0)
            triangles[i] += support[p]
    return triangles // 2, squares, support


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
    floor, ceiling, aim, pull = limits
    both = 0 if directed else _OUT | _IN
    start, end, partners, arcs, sent, received, log1p = _lay_out(size, ties, source, target, both)
    degree = (end - start).astype(np.int64)
    triangles, squares, support = _cycles(start, end, partners)
    # What the last of so many shared partners adds to a tie's two terms.
    adds = np.ones((len(log1p), 2))
    for many in range(2, len(adds)):
        for term in range(2):
            adds[many, term] = adds[many - 1, term] * DECAYS[term] * (many < 100)
    nodes = np.empty((size, 8))
    for node in range(size):
        _set_degree(nodes, node, degree[node], log1p)
        _set_triangles(nodes, node, triangles[node])
        nodes[node, _SQUARES], nodes[node, _ROOT] = squares[node], np.sqrt(squares[node])
    changes, log_odds = np.zeros((len(source), COLUMNS)), np.zeros(len(source))
    tied, count = np.zeros(len(source), np.bool_), len(ties)
    # For the source i: its arcs with each node, and the partners that it shares with each. Their
    # number is kept above `zero`, which rises with each source. `via` is laid out as `partners`.
    link, shared, zero = np.zeros(size, np.uint8), np.zeros(size, np.int64), 0
    via = np.zeros(len(partners) + 4, np.uint32)
    # For the pair: the second node of each path of three, and the number through each node.
    second, through = np.zeros(len(partners) + 4, np.uint32), np.zeros(size, np.int32)
    # For each end's neighbours: the cycles of four that a flip would leave them, and their roots.
    after = np.empty((2, len(log1p), 2))
    i, around_i = _U(0), 0.0
    for row in range(len(source)):
        if row == 0 or source[row] != source[row - 1]:
            for p in range(start[i], end[i]):
                link[partners[p]] = 0
                if row:
                    support[p] = max(shared[partners[p]] - zero, 0)
            i, zero, around_i = _U(source[row]), zero + size, 0.0
            for p in range(start[i], end[i]):
                k = partners[p]
                link[k] = arcs[p]
                around_i += nodes[k, _LOG_DEGREE]
                for q in range(start[k], end[k]):
                    other = partners[q]
                    before = max(shared[other], zero)
                    via[_U(start[other] + before - zero)], shared[other] = k, before + 1
            shared[i] = zero
        j = _U(target[row])
        was, returned = _I(link[j] & _OUT), directed and link[j] & _IN > 0
        step, d_i, d_j = 1 - 2 * was, degree[i] - was, degree[j] - was
        common, paths = max(shared[j] - zero, 0), 0
        outward, inward = (sent[i] - was, received[j] - was) if directed else (d_i, d_j)
        changes[row, SENDER], changes[row, RECEIVER] = log1p[outward], log1p[inward]
        changes[row, FEW_TIES] = 1 / (1 + outward) + 1 / (1 + inward)
        changes[row, RECIPROCITY] = returned
        if not returned:
            clustering = of_triangles = of_squares = around_j = of_first = of_more = 0.0
            listed, rise = _U(0), _U(_ROOT_RISE + was)
            for p in range(start[j], end[j]):
                k = partners[p]
                linked, walks = _I(link[k] > 0), max(shared[k] - zero, 0)
                around_j += nodes[k, _LOG_DEGREE]
                clustering += linked * nodes[k, _PER_DEGREE]
                of_triangles += linked * nodes[k, rise]
                near, far = _U(walks + 1 - was), _U(support[p] + 1 - was)
                of_first += linked * (adds[near, 0] + adds[far, 0])
                of_more += linked * (adds[near, 1] + adds[far, 1])
                new = max(walks - was, 0)
                paths += new
                through[k] = linked * new
                left = nodes[k, _SQUARES] + step * (1 - linked) * new
                root = np.sqrt(left)
                of_squares += root - nodes[k, _ROOT]
                after[1, _U(p - start[j]), 0], after[1, _U(p - start[j]), 1] = left, root
                first = start[k]
                for extra in range(4):
                    second[_U(listed + _U(extra))] = via[_U(first + _U(extra))]
                for extra in range(4, walks):
                    second[_U(listed + _U(extra))] = via[_U(first + _U(extra))]
                listed = _U(listed + walks)
            if paths:
                for place in range(listed):
                    through[second[place]] += 1
                through[j] = 0
                for p in range(start[i], end[i]):
                    k = partners[p]
                    left, through[k] = nodes[k, _SQUARES] + step * through[k], 0
                    root = np.sqrt(left)
                    of_squares += root - nodes[k, _ROOT]
                    after[0, _U(p - start[i]), 0], after[0, _U(p - start[i]), 1] = left, root
            gap = (log1p[d_i + 1] - log1p[d_j + 1]) ** 2
            without_i = around_i - was * nodes[j, _LOG_DEGREE]
            without_j = around_j - was * nodes[i, _LOG_DEGREE]
            for k, d, around in ((i, d_i, without_i), (j, d_j, without_j)):
                gap += (log1p[d + 1] - log1p[d]) * (d * (log1p[d + 1] + log1p[d]) - 2 * around)
                closed = nodes[k, _TRIANGLES] - was * common
                clustering += (closed + common) / (d + 1) - closed / max(d, 1)
                of_triangles += np.sqrt(closed + common) - np.sqrt(closed)
                of_squares += np.sqrt(nodes[k, _SQUARES] + step * paths) - nodes[k, _ROOT]
            beyond = _U(common + 1)
            changes[row, FIRST_PARTNER] = of_first + (1 - adds[beyond, 0]) / (1 - DECAYS[0])
            changes[row, MORE_PARTNERS] = of_more + (1 - adds[beyond, 1]) / (1 - DECAYS[1])
            changes[row, DEGREE_GAP], changes[row, CLUSTERING] = gap, clustering
            changes[row, TRIANGLES], changes[row, SQUARES] = of_triangles, step * of_squares
        odds = 0.0
        for column in range(COLUMNS):
            odds += weights[column] * changes[row, column]
        log_odds[row], tied[row] = odds, was
        if not len(thresholds):
            continue
        odds -= pull * (count - was + 0.5 - aim) + thresholds[0, row]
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
        for side, node in ((1, j), (0, i)):
            for p in range(start[node], end[node] if paths else start[node]):
                k, place = partners[p], _U(p - start[node])
                nodes[k, _SQUARES], nodes[k, _ROOT] = after[side, place, 0], after[side, place, 1]
        around_i -= was * nodes[j, _LOG_DEGREE]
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
            degree[node] += step
            _set_degree(nodes, node, degree[node], log1p)
            _set_triangles(nodes, node, nodes[node, _TRIANGLES] + step * common)
            nodes[node, _SQUARES] += step * paths
            nodes[node, _ROOT] = np.sqrt(nodes[node, _SQUARES])
        around_i += (1 - was) * nodes[j, _LOG_DEGREE]
        for p in range(start[j], end[j]):
            k = partners[p]
            if k == i:
                continue
            before = max(shared[k], zero)
            last, shared[k] = _U(start[k] + before - zero - was), before + step
            if was:
                q = start[k]
                while via[q] != j:
                    q = _U(q + 1)
                via[q] = via[last]
            else:
                via[last] = j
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
) -> Swept:
    """Visit the pairs of `keys` in turn, in the network of `ties`. Sorted keys are fastest.

    With `thresholds`, a pair flips if its log odds of doing so, counted from the first row, pass
    the second. The number of ties stays from `floor` to `ceiling`. `pull` is the precision of a
    normal factor that holds it near `aim`.
    """
    source, target = np.divmod(keys, size)
    thresholds = np.zeros((0, 0)) if thresholds is None else thresholds
    limits = np.array([floor, ceiling, aim, pull], float)
    return Swept(*_sweep(size, directed, ties, source, target, weights, thresholds, limits))
