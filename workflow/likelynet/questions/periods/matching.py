"""Two periods cut down to the same nodes and the same effort.

No prior is exactly right, and its error shows more where the data are fewer. Only at equal effort
is that error the same in both periods, so that it cancels in their difference.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Floats, Ints, distinct
from likelynet.core.errors import UserError
from likelynet.data.measurements import Measurements, whole_if_possible
from likelynet.data.pairs.entries import Effort, Entries
from likelynet.data.subsets import among, during

_FEWEST_NODES = 4
#: Efforts that differ by less than this share are left as they are.
_NEGLIGIBLE = 0.02


class Matched(NamedTuple):
    both: tuple[Measurements, Measurements]
    #: What was made equal: `effort`, `sightings` or `totals`. Empty if it could not be.
    by: str
    #: The share of each period's effort that is left.
    kept: tuple[float, float]


def places(data: Measurements, other: Measurements) -> Ints:
    """Each node's number in `other`, or -1."""
    there = {label: node for node, label in enumerate(other.labels)}
    return np.array([there.get(label, -1) for label in data.labels], np.int64)


def _shared_nodes(data: Measurements, other: Measurements) -> Measurements:
    shared = places(data, other) >= 0
    if shared.sum() < _FEWEST_NODES:
        raise UserError(f"They have fewer than {_FEWEST_NODES} nodes in common.")
    return data if shared.all() else among(data, shared)


def _shared_respondents(data: Measurements, other: Measurements) -> Measurements:
    if other.respondents is None:
        return data
    answered = np.r_[other.respondents[places(data, other)], np.ones(len(data.observers), bool)]
    answered &= True if data.respondents is None else data.respondents
    return replace(data, respondents=answered)


def _fewer_groups(data: Measurements, share: float, rng: np.random.Generator) -> Measurements:
    assert data.occasions is not None
    sizes = data.occasions.group_sizes
    order, keep = rng.permutation(len(sizes)), np.zeros(len(sizes), bool)
    keep[order] = np.cumsum(sizes[order]) - sizes[order] < share * sizes.sum()
    return during(data, keep)


def _thinned(
    count: Floats, bouts: Floats | None, share: Floats, bout_length: float, rng: np.random.Generator
) -> tuple[Floats, Ints]:
    """What that share of the time would have shown. Bouts are kept or lost whole."""
    events = np.maximum(np.round(count / bout_length) if bouts is None else bouts, 1) * (count > 0)
    kept = rng.binomial(events.astype(np.int64), share)
    if (events == count).all():
        return kept.astype(float), kept
    part, rest = rng.standard_gamma(kept), rng.standard_gamma(events - kept)
    time = count * part / (part + rest).clip(1e-300)
    return time if (count % 1).any() else np.maximum(np.round(time), kept.clip(max=1)), kept


def _oriented(data: Measurements, source: Ints, target: Ints) -> tuple[Ints, Ints]:
    if data.ordered:
        return source, target
    return np.minimum(source, target), np.maximum(source, target)


def _looked_up(data: Measurements, kind: Effort, source: Ints, target: Ints) -> list[Floats]:
    entries = Entries(replace(data, respondents=None), kind)
    return [part[:, 0] for part in entries.about(*_oriented(data, source, target), False)[:2]]


def _either_lists(data: Measurements, other: Measurements, every: bool) -> tuple[Ints, Ints]:
    if every:
        limits.require(data.size**2 // 2, limits.PAIRS, "pairs", "`period`")
        node = np.arange(data.size)
        pair = node[:, None] != node if data.ordered else node[:, None] < node
        if data.rows is not None:
            pair &= (node[:, None] < data.rows) & (node >= data.rows)
        return np.divmod(np.flatnonzero(pair), data.size)
    here = places(other, data)
    source, target = _oriented(data, here[other.source], here[other.target])
    keys = np.r_[data.source, source] * data.size + np.r_[data.target, target]
    return np.divmod(distinct(keys), data.size)


def _at_lesser_effort(
    data: Measurements,
    other: Measurements,
    kind: Effort,
    bout_length: float,
    rng: np.random.Generator,
) -> tuple[Measurements, float]:
    every = data.node_trials is not None or other.node_trials is not None
    source, target = _either_lists(data, other, every)
    there = places(data, other)
    count, effort = _looked_up(data, kind, source, target)
    least = np.minimum(effort, _looked_up(other, kind, there[source], there[target])[1])
    bouts = None
    if data.bouts is not None:
        bouts = _looked_up(replace(data, count=data.bouts), kind, source, target)[0]
    stated = getattr(data, kind) is not None
    changes: dict[str, Any] = {"trials": None, "exposure": None, "node_trials": None}
    if kind == "trials" and stated:
        hits, trials, changes[kind] = (each.astype(np.int64) for each in (count, effort, least))
        count = rng.hypergeometric(hits, trials - hits, changes[kind]).astype(float)
        kept = None if bouts is None else np.minimum(bouts, count).astype(np.int64)
    else:
        changes[kind] = least if stated else None
        count, kept = _thinned(count, bouts, least / effort.clip(1e-300), bout_length, rng)
    thinner = replace(
        data,
        source=source,
        target=target,
        count=whole_if_possible(
            np.minimum(count, least) if data.measure == "proportion" else count
        ),
        observed=least > 0,
        bouts=None if bouts is None else kept,
        unlisted_observed=data.unlisted_observed and other.unlisted_observed and not every,
        unlisted_trials=min(data.unlisted_trials, other.unlisted_trials) * (kind == "trials"),
        occasions=None,
        **changes,
    )
    lost = data.unlisted_observed and not other.unlisted_observed and not every
    unlisted = data.size * (data.size - 1) / (2 - data.ordered) - len(source) if lost else 0
    return thinner, least.sum() / (effort.sum() + unlisted * np.median(effort))


def _with_total(
    data: Measurements, share: float, bout_length: float, rng: np.random.Generator
) -> Measurements:
    bouts = None if data.bouts is None else data.bouts.astype(float)
    count, kept = _thinned(data.count.astype(float), bouts, np.array(share), bout_length, rng)
    bouts_left = None if bouts is None else kept
    return replace(data, count=whole_if_possible(count), bouts=bouts_left, occasions=None)


def _shares(amounts: list[float]) -> tuple[float, float]:
    if not min(amounts):
        raise UserError("In one of them, nothing was seen among the nodes that they share.")
    return min(amounts) / amounts[0], min(amounts) / amounts[1]


def matched(
    one: Measurements,
    other: Measurements,
    kind: Effort,
    bout_length: float,
    rng: np.random.Generator,
) -> Matched:
    """`bout_length` is 1 for counts. A period that needs no change is returned as it is."""
    one, other = _shared_nodes(one, other), _shared_nodes(other, one)
    both = one, other = _shared_respondents(one, other), _shared_respondents(other, one)
    groups = [d.occasions for d in both if d.occasions is not None and d.occasions.kind == "groups"]
    if len(groups) == 2:
        kept = _shares([len(each.source) for each in groups])
        first, second = (
            data if share > 1 - _NEGLIGIBLE else _fewer_groups(data, share, rng)
            for data, share in zip(both, kept, strict=True)
        )
        return Matched((first, second), "sightings", kept)
    if any(data.reporter is not None for data in both) or one.ordered != other.ordered:
        return Matched(both, "", (1, 1))
    (first, left), (second, right) = (
        _at_lesser_effort(*each, kind, bout_length, rng) for each in (both, both[::-1])
    )
    if min(left, right) < 1 - _NEGLIGIBLE:
        both = first, second
    yes_or_no = max(data.count.max(initial=0) for data in both) <= 1 and one.measure == "count"
    if yes_or_no or all(getattr(data, kind) is not None for data in both):
        return Matched(both, "effort", (left, right))
    kept = _shares([float(data.count.sum()) for data in both])
    first, second = (_with_total(*each, bout_length, rng) for each in zip(both, kept, strict=True))
    return Matched((first, second), "totals", kept)
