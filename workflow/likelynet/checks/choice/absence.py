"""A day on which a sensor recorded nothing is a day of absence, and not a day of zeros."""

from dataclasses import replace

import numpy as np

from likelynet.core.arrays import distinct
from likelynet.data.measurements import Measurements
from likelynet.data.presence import with_presence

#: Blank days must be this share of all, and so many that one is more likely absence than chance.
_LEAST_SHARE, _OVER_CHANCE = 0.05, 2
#: Effort from presence lists every pair.
_MOST_NODES = 1000


def allowing_for_absence(data: Measurements) -> Measurements:
    """As if read with `presence: seen`, where the contacts show absence and the user is silent."""
    days, settings = data.occasions, data.provenance.get("settings", {})
    if days is None or days.kind not in ("times", "windows") or days.target is None:
        return data
    has_effort = data.exposure is not None or (days.kind == "times" and data.unlisted_trials)
    decided = any(settings.get(key) for key in ("presence", "lifespan", "binarize"))
    if has_effort or decided or days.blocked_by is None or data.size > _MOST_NODES:
        return data
    # One encounter makes many records, so an event is a partner on a day.
    blocks, block = len(days.blocks), days.block[days.occasion]
    pair, block = np.divmod(
        distinct((days.source * data.size + days.target) * blocks + block), blocks
    )
    node, block = np.concatenate(np.divmod(pair, data.size)), np.tile(block, 2)
    events, share = np.bincount(node), np.bincount(block) / len(block)
    events, share = events[events > 0], share[share > 0]
    seen, possible = distinct(node * blocks + block), len(events) * len(share)
    by_chance = ((1 - share) ** events[:, None]).sum()
    if possible - len(seen) < max(_LEAST_SHARE * possible, _OVER_CHANCE * by_chance):
        return data
    note = (
        f"Going by {days.blocked_by}, a node has no contact at all {1 - len(seen) / possible:.0%} "
        "of the time, far more than chance gives. That was taken as absence, as `presence: seen` "
        "does. Set `presence` to equal if they were there."
    )
    present = np.column_stack(np.divmod(seen, blocks)[::-1])
    return replace(
        with_presence(replace(data, occasions=replace(days, present=present))),
        notes=(*data.notes, note),
        warnings=tuple(text for text in data.warnings if "Set `presence`" not in text),
        provenance=data.provenance | {"settings": settings | {"presence": "seen"}},
    )
