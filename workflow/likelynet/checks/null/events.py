"""Each kind of study as events that can be shuffled, with a measure of how much they repeat."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from likelynet.checks.null.swaps import Room
from likelynet.checks.study_design import StudyDesign
from likelynet.core.arrays import Floats, Ints, classify, locate, sum_by
from likelynet.data.cooccurrence import together
from likelynet.data.occasions import Occasions
from likelynet.data.pairs.batch import total
from likelynet.data.pairs.design import PairDesign

#: A random share of the events has the same null, so no more are used than this, or 3 a pair.
_ENOUGH_EVENTS = 20_000
#: A day with fewer could hardly be shuffled, and is joined to the next.
_FEWEST_GROUPS, _FEWEST_EVENTS = 2, 20
_FITTING_STEPS = 10
_NO_KEYS = np.zeros(0, np.int64)


class Events(NamedTuple):
    room: Room
    stratum: Ints
    first: Ints
    second: Ints
    #: From the events' two ends and their cells' efforts. Preferences make it larger.
    statistic: Callable[[Ints, Ints, Floats], float]
    #: What was shuffled, and what that kept.
    words: str


def events_of(design: StudyDesign, rng: np.random.Generator) -> Events | None:
    """None for total times, which do not show how many events made them."""
    data, occasions = design.data, design.data.occasions
    if design.kind == "groups":
        assert occasions is not None
        return _sightings(design, occasions)
    if design.kind == "reports":
        return _reports(design)
    if design.kind == "durations" and data.bouts is None:
        return None
    by_day = occasions is not None and occasions.trials is None and occasions.exposure is None
    if occasions is not None and by_day and np.ptp(occasions.block):
        return _records(design, occasions, rng)
    return _totals(design, rng)


def _concentration(counts: Ints | Floats) -> float:
    return float(counts @ np.log(counts))


def _factors(totals: Floats) -> Floats:
    """For each node, a factor such that the products with all the others add up to its total."""
    factors = totals / np.sqrt(max(totals.sum(), 1))
    for _ in range(_FITTING_STEPS):
        factors = np.sqrt(factors * totals / (factors.sum() - factors))
    return factors


def _repeats(size: int, directed: bool) -> Callable[[Ints, Ints, Floats], float]:
    def statistic(first: Ints, second: Ints, _: Floats) -> float:
        keys = _keys(first, second, size, directed)
        return _concentration(np.unique(keys, return_counts=True)[1])

    return statistic


def _keys(first: Ints, second: Ints, size: int, directed: bool) -> Ints:
    if directed:
        return first * size + second
    return np.minimum(first, second) * size + np.maximum(first, second)


def _joined_blocks(block: Ints, fewest: int) -> tuple[Ints, bool]:
    """A stratum for each item, of one block or of several in a row, and whether any were joined."""
    sizes, held, strata = np.bincount(block), 0, [0]
    for size in sizes.tolist():
        held += size
        strata.append(strata[-1] + (held >= fewest))
        held *= held < fewest
    stratum = np.minimum(strata[:-1], max(strata[-1] - 1, 0))
    return stratum[block], strata[-1] < int((sizes > 0).sum())


def _within(occasions: Occasions, stratum: Ints, joined: bool) -> str:
    if not stratum.any():
        return ""
    return f" within each {occasions.blocked_by}" + " (small ones joined to the next)" * joined


def _open_room(size: int, effort: float, compartment: Ints | None = None) -> Room:
    """For arcs that all have the same number of trials."""
    alike = np.zeros(size, np.int64)
    apart = alike if compartment is None else compartment
    efforts = np.full((1, 1), float(effort))
    return Room(size, False, False, True, _NO_KEYS, np.zeros(0), alike, efforts, apart)


def _sightings(design: StudyDesign, groups: Occasions) -> Events:
    data, size = design.data, design.data.size
    group, member = groups.memberships
    of_group, joined = _joined_blocks(groups.block, _FEWEST_GROUPS)
    words = (
        f"swapped individuals between groups{_within(groups, of_group, joined)}, which keeps each "
        "group's size and each individual's sightings"
    )
    stratum = of_group[group]
    if data.compartment is not None:
        stratum = classify(len(group), [stratum, data.compartment[member]])[1]
    order = np.argsort(stratum, kind="stable")

    def statistic(group: Ints, member: Ints, _: Floats) -> float:
        """Half the deviance from gregariousness: a taste for large groups is no preference."""
        sightings = np.divmod(np.sort((group - size) * size + member), size)
        one, other, count = together(*sightings, size, "The shuffled groups")
        companions = sum_by(np.r_[one, other], np.tile(count, 2), size)
        companions = companions[companions > 0]
        return _concentration(count) - float(companions @ np.log(_factors(companions)))

    room = _open_room(size + groups.size, 1)
    return Events(room, stratum[order], size + group[order], member[order], statistic, words)


def _reports(design: StudyDesign) -> Events:
    data, size = design.data, design.data.size
    pairs = PairDesign(data, data.ordered, "trials", True)
    stated = pairs.stated
    row, slot = np.indices(stated.count.shape).reshape(2, -1)
    first, second, who = stated.source[row], stated.target[row], stated.reporter[row, slot]
    count, effort = stated.count[row, slot].astype(np.int64), stated.effort[row, slot]
    by_anyone = data.asked in ("everyone", "listed")
    layer = who if by_anyone else slot
    if data.asked == "ends" and not data.ordered:
        first, second, layer = who, first + second - who, 0 * slot
    keys = (layer * size + first) * size + second
    order = np.lexsort((-effort, keys))  # an empty slot may repeat the key of a report
    unlisted = max(data.unlisted_trials, 1) * pairs.silence_observed
    room = _open_room(size, unlisted, pairs.compartment)._replace(
        undirected=by_anyone and not data.ordered and data.rows is None,
        layered=True,
        keys=keys[order],
        efforts=effort[order],
    )
    event = np.repeat(order, count[order])
    words = "swapped names between reports, which keeps how often each names and is named"
    statistic = _repeats(size, design.directed)
    return Events(room, layer[event], first[event], second[event], statistic, words)


def _room(design: StudyDesign, pairs: PairDesign, bounded: bool) -> Room:
    data, stated = pairs.data, pairs.stated
    traits = [
        each[: data.size] for each in (data.respondents, data.node_trials) if each is not None
    ]
    first, class_of = classify(data.size, [pairs.side, *traits])
    last = np.zeros_like(first)
    last[class_of] = np.arange(data.size)
    anywhere = design.pairs(replace(design.data, compartment=None))
    silent = anywhere.pairs(np.repeat(first, len(first)), np.tile(last, len(first)), silent=True)
    return Room(
        data.size,
        not design.directed and data.rows is None,
        False,
        bounded,
        pairs.keys(stated.source, stated.target),
        total(stated.effort),
        class_of,
        total(silent.effort).reshape(len(first), -1),
        pairs.compartment,
    )


def _thinned(counts: Floats, pairs: int, rng: np.random.Generator) -> Ints:
    share = min(1, max(_ENOUGH_EVENTS, 3 * pairs) / counts.sum())
    return rng.binomial(counts.astype(np.int64), share)


def _records(design: StudyDesign, records: Occasions, rng: np.random.Generator) -> Events:
    """Shuffling within days keeps who was there on which."""
    assert records.target is not None
    pairs = design.pairs()
    room = _room(design, pairs, bounded=False)
    # A pair's effort is now that of the day, unless it was never observed.
    room = room._replace(efforts=np.sign(room.efforts), class_efforts=np.sign(room.class_efforts))
    counts = records.count if records.bouts is None else records.bouts
    assert counts is not None
    seen = pairs.stated.take(pairs.stated.nonzero)
    seen_keys = pairs.keys(seen.source, seen.target)
    counted = locate(seen_keys, pairs.keys(records.source, records.target))[1]
    kept = _thinned(np.nan_to_num(counts) * counted, len(seen), rng)
    event = np.repeat(np.arange(len(kept)), kept)
    stratum, joined = _joined_blocks(records.block[records.occasion[event]], _FEWEST_EVENTS)
    order = np.argsort(stratum, kind="stable")
    words = (
        f"swapped partners between {_noun(design)}{_within(records, stratum, joined)}, which "
        "keeps each node's total"
    )
    ends = records.source[event[order]], records.target[event[order]]
    return Events(room, stratum[order], *ends, _repeats(pairs.size, design.directed), words)


def _noun(design: StudyDesign) -> str:
    return "bouts" if design.kind == "durations" else "events"


def _totals(design: StudyDesign, rng: np.random.Generator) -> Events:
    data = design.data
    if design.kind == "durations" and data.bouts is not None:
        data = replace(data, count=data.bouts)
    pairs = design.pairs(data)
    stated = pairs.stated
    counts = total(stated.count)
    kept = _thinned(counts, int(stated.nonzero.sum()), rng)
    within_trials = bool((counts <= total(stated.effort)).all())
    room = _room(design, pairs, design.effort == "trials" and within_trials)
    if room.bounded and kept.sum() < counts.sum():  # fewer trials, and the successes among them
        share = kept.sum() / counts.sum()
        trials = np.ceil(room.efforts * share)
        drawn = (each.astype(np.int64) for each in (counts, room.efforts - counts, trials))
        kept = rng.hypergeometric(*drawn)
        room = room._replace(efforts=trials, class_efforts=np.ceil(room.class_efforts * share))

    def statistic(first: Ints, second: Ints, efforts: Floats) -> float:
        """Half the deviance from the null, but for a term that the totals fix."""
        keys = _keys(first, second, room.size, design.directed)
        _, row, count = np.unique(keys, return_index=True, return_counts=True)
        rate = count / efforts[row]
        failures = (efforts[row] - count) * room.bounded
        return float(count @ np.log(rate) + failures @ np.log1p(-rate * (failures > 0)))

    event = np.repeat(np.arange(len(kept)), kept)
    words = f"swapped partners between {_noun(design)}, which keeps each node's total"
    words += " and allows for effort" * bool(np.ptp(room.efforts[room.efforts > 0]))
    ends = stated.source[event], stated.target[event]
    return Events(room, np.zeros(len(event), np.int64), *ends, statistic, words)
