"""From memberships of groups to how often each pair shared one."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from likelynet.core import limits
from likelynet.core.arrays import Floats, Ints

_AT_ONCE = 2_000_000


def _pair_keys(member: Ints, starts: Ints, sizes: Ints, nodes: int) -> Iterator[Ints]:
    """The pairs within each group, in batches. `member` is sorted within each group."""
    for size in np.unique(sizes[sizes > 1]).tolist():
        first, second = np.triu_indices(size, 1)
        alike, step = starts[sizes == size], max(1, _AT_ONCE // len(first))
        for at in range(0, len(alike), step):
            block = member[alike[at : at + step, None] + np.arange(size)]
            yield (block[:, first] * nodes + block[:, second]).ravel()


def _tally(batches: Iterator[Ints], where: str) -> tuple[Ints, Floats]:
    """The distinct keys and how often each came, in memory that grows with the distinct ones."""
    keys: list[Ints] = [np.zeros(0, np.int64)]
    counts: list[NDArray] = [np.zeros(0)]

    def merge() -> None:
        merged, position = np.unique(np.concatenate(keys), return_inverse=True)
        limits.require(len(merged), limits.PAIRS, "pairs", where)
        keys[:], counts[:] = [merged], [np.bincount(position, np.concatenate(counts))]

    for batch in batches:
        distinct, times = np.unique(batch, return_counts=True)
        keys.append(distinct)
        counts.append(times.astype(float))
        if sum(map(len, keys[1:])) > max(_AT_ONCE, len(keys[0]) // 2):
            merge()
    merge()
    return keys[0], counts[0].astype(float)


def together(group: Ints, member: Ints, nodes: int, where: str) -> tuple[Ints, Ints, Floats]:
    """The pairs that shared a group, and how many. Memberships are distinct and sorted."""
    _, starts, sizes = np.unique(group, return_index=True, return_counts=True)
    pairs = int(sizes @ (sizes - 1)) // 2
    limits.require(pairs, limits.CO_OCCURRENCES, "pairs in all groups", where)
    keys, count = _tally(_pair_keys(member, starts, sizes, nodes), where)
    source, target = np.divmod(keys, nodes)
    return source, target, count
