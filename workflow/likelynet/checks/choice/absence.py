"""A day on which a sensor recorded nothing, or a season in which a bird was never seen, is one of
absence and not of zeros."""

from dataclasses import replace

import numpy as np

from likelynet.core.arrays import Ints, distinct
from likelynet.data.measurements import Measurements
from likelynet.data.occasions import Occasions
from likelynet.data.presence import with_presence

#: Blank days must be this share of all, and so many that one is more likely absence than chance.
_LEAST_SHARE, _OVER_CHANCE = 0.05, 2
#: Effort from presence lists every pair.
_MOST_NODES = 1000


def _appearances(data: Measurements, days: Occasions) -> tuple[Ints, Ints]:
    """Each event's node and day. An encounter makes many records: a partner counts once a day."""
    blocks, block = len(days.blocks), days.block[days.occasion]
    if days.target is None:
        return days.source, block
    keys = distinct((days.source * data.size + days.target) * blocks + block)
    pair, block = np.divmod(keys, blocks)
    return np.concatenate(np.divmod(pair, data.size)), np.tile(block, 2)


def _days_that_decide(data: Measurements) -> Occasions | None:
    days, settings = data.occasions, data.provenance.get("settings", {})
    if days is None or days.kind == "values" or (days.kind == "groups" and not days.are_parts):
        return None
    has_effort = data.exposure is not None or (days.kind == "times" and data.unlisted_trials)
    decided = any(settings.get(key) for key in ("presence", "lifespan", "binarize"))
    unsuited = has_effort or decided or days.blocked_by is None or data.size > _MOST_NODES
    return None if unsuited else days


def _as_seen(data: Measurements) -> Measurements:
    if (days := _days_that_decide(data)) is None:
        return data
    node, block = _appearances(data, days)
    seen = distinct(node * len(days.blocks) + block)
    present = np.column_stack(np.divmod(seen, len(days.blocks))[::-1])
    settings = data.provenance.get("settings", {}) | {"presence": "seen"}
    return replace(
        with_presence(replace(data, occasions=replace(days, present=present))),
        warnings=tuple(text for text in data.warnings if "Set `presence`" not in text),
        provenance=data.provenance | {"settings": settings},
        periods={name: p if days.are_parts else _as_seen(p) for name, p in data.periods.items()},
    )


def allowing_for_absence(data: Measurements) -> Measurements:
    """As if read with `presence: seen`, where the data show absence and the user is silent."""
    if (days := _days_that_decide(data)) is None:
        return data
    node, block = _appearances(data, days)
    events, share = np.bincount(node), np.bincount(block) / len(block)
    events, share = events[events > 0], share[share > 0]
    possible = len(events) * len(share)
    blank = possible - len(distinct(node * len(days.blocks) + block))
    if blank < max(_LEAST_SHARE * possible, _OVER_CHANCE * ((1 - share) ** events[:, None]).sum()):
        return data
    note = (
        f"Going by {days.blocked_by}, a node is not recorded at all {blank / possible:.0%} of the "
        "time, far more than chance gives. That was taken as absence, as `presence: seen` does. "
        "Set `presence` to equal if they were there."
    )
    return replace(_as_seen(data), notes=(*data.notes, note))
