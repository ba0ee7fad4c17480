"""Effort from the time that both nodes of a pair were present: absence makes no zeros."""

from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Floats, Ints, locate, sum_by
from likelynet.data.measurements import Measurements
from likelynet.data.occasions import Occasions


def _table(data: Measurements, blocks: int, block: Ints, node: Ints) -> Floats:
    """[nodes, blocks]: how often each is listed."""
    limits.require(data.size * blocks, limits.CELLS, "nodes times days", "`presence`")
    cells = np.bincount(node * blocks + block, minlength=data.size * blocks)
    return cells.reshape(data.size, blocks).astype(float)


def _effort(data: Measurements, occasions: Occasions) -> Floats:
    """[nodes, nodes]: the occasions that a pair shared, or for groups its two nodes' sightings."""
    assert occasions.present is not None
    block, node = occasions.present.T
    blocks = len(occasions.blocks)
    held = np.bincount(occasions.block, minlength=blocks)
    if occasions.followed is not None:
        followed = sum_by(node, occasions.followed * (held[block] > 0), data.size)
        return np.repeat(followed[:, None], data.size, axis=1)
    present = _table(data, blocks, block, node)
    if occasions.kind != "groups":
        return (present * held) @ present.T
    seen = _table(data, blocks, occasions.block[occasions.occasion], occasions.source)
    present = np.maximum(present, seen > 0)
    return seen @ present.T + present @ seen.T


def with_presence(data: Measurements) -> Measurements:
    """An entry for every pair that could have been seen, with its own effort."""
    occasions, size = data.occasions, data.size
    assert occasions is not None
    limits.require(size * (size - 1) // (2 - data.ordered), limits.PAIRS, "pairs", "`presence`")
    effort = _effort(data, occasions)
    could = effort > 0
    np.fill_diagonal(could, False)
    if data.rows is not None:
        could[data.rows :] = could[:, : data.rows] = False
    source, target = np.nonzero(could if data.ordered else np.triu(could))
    entry, listed = locate(data.source * size + data.target, source * size + target)

    def spread(values: Any, default: Any = 0) -> Any:
        return (
            np.where(listed, values[entry], default)
            if len(values)
            else np.full(len(entry), default)
        )

    count, observed = spread(data.count), spread(data.observed, True)
    amount = effort[source, target] * observed
    trials, exposure = None, None
    if occasions.kind in ("groups", "windows"):
        trials = amount.astype(np.int64) - count * (occasions.kind == "groups")
        trials = np.minimum(trials, 1) if occasions.binary else trials
    else:
        exposure = amount * (occasions.unit if occasions.followed is None else 1)
    return replace(
        data,
        source=source,
        target=target,
        count=count,
        observed=observed,
        bouts=None if data.bouts is None else spread(data.bouts),
        trials=trials,
        exposure=exposure,
        unlisted_observed=False,
        unlisted_trials=0,
        node_trials=None,
    )
