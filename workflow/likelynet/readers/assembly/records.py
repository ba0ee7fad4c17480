"""The occasions of the Measurements, and who was present on them."""

from dataclasses import replace
from math import lgamma
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Bools, Floats, Ints, distinct, ranges, sum_by
from likelynet.data.measurements import Measurements
from likelynet.data.occasions import Occasions
from likelynet.data.presence import with_presence
from likelynet.readers.assembly import effort
from likelynet.readers.reading import Appearances, Reading
from likelynet.readers.request import Request, counted, quoted

#: A node is taken as absent if it spans at most this share of the records, and chance would
#: hardly give that. There is a warning if this share of the nodes are.
_HALF, _CHANCE, _MANY = 0.5, 1e-3, 0.1


def occasions(rows: Reading, reporter: Ints | None, request: Request) -> Occasions | None:
    """`rows` are the entries before they were added up, with NaN where nothing was measured."""
    if rows.calendar is None:
        return None
    fields: dict[str, Any] = vars(rows.calendar) | {"binary": bool(request["binarize"])}
    fields["unit"] = (effort.common_exposure(rows, request) or 1) / max(len(rows.calendar.block), 1)
    if rows.occasion is None:
        assert rows.seen is not None
        size = len(rows.labels)
        group, member = np.divmod(np.sort(rows.seen.occasion * size + rows.seen.node), size)
        return Occasions(**fields, occasion=group, source=member)
    if rows.answers and request["respondents"] is None:
        fields["answered"] = np.column_stack([rows.answers.occasion, rows.answers.node])
    observed = ~np.isnan(rows.count)
    fields |= {name: getattr(rows, name) for name in ("source", "target", "trials", "exposure")}
    fields |= {"count": np.where(observed, rows.count, 0), "observed": observed}
    return Occasions(**fields, occasion=rows.occasion, bouts=rows.bouts, reporter=reporter)


def _seen(found: Occasions, besides: Appearances | None, size: int) -> tuple[Ints, Ints]:
    """The distinct (node, block) in which a node appeared, sorted."""
    blocks = len(found.blocks)
    block = found.block[found.occasion]
    keys = [ends * blocks + block for ends in (found.source, found.target) if ends is not None]
    keys += [besides.node * blocks + found.block[besides.occasion]] if besides else []
    joined = np.concatenate(keys)
    is_dense = size * blocks < 4 * len(joined)
    return np.divmod(np.flatnonzero(np.bincount(joined)) if is_dense else distinct(joined), blocks)


def _spans(node: Ints, block: Ints) -> tuple[Ints, Ints, Ints]:
    """The nodes that were seen, with the first and last block of each."""
    starts = np.flatnonzero(np.diff(node, prepend=-1))
    return node[starts], block[starts], block[np.r_[starts[1:], len(node)] - 1]


def _present(found: Occasions, rows: Reading, request: Request) -> tuple[Ints, Floats | None]:
    if request["presence"] == "focal":
        if not (rows.seen and rows.seen.amount is not None and rows.ordered):
            raise request.error("`presence` can be focal only for a list of actors and recipients.")
        blocks = len(found.blocks)
        keys = rows.seen.node * blocks + found.block[rows.seen.occasion]
        keys, row = np.unique(keys, return_inverse=True)
        return np.column_stack(np.divmod(keys, blocks)[::-1]), sum_by(row, rows.seen.amount)
    node, block = _seen(found, rows.seen, len(rows.labels))
    if request["presence"] == "span":
        if found.time is None:
            request.note("With no dates, `presence` took the occasions in the file's order.")
        node, first, last = _spans(node, block)
        limits.require(int((last - first).sum()), limits.CELLS, "nodes times days", request.file)
        owner, block = ranges(first, last - first + 1)
        node = node[owner]
    return np.column_stack([block, node]), None


def _absent(data: Measurements, found: Occasions, besides: Appearances | None) -> tuple[Bools, str]:
    """The nodes that were clearly away for half the study, and the rule that shows it."""
    blocks = len(found.blocks)
    weight = sum_by(found.block[found.occasion], np.ones(len(found.occasion)), blocks)
    weight /= weight.sum()
    node, block = _seen(found, besides, data.size)
    if found.kind == "groups":
        events = np.bincount(found.source, minlength=data.size)
    else:  # One encounter makes many records, but another partner is another event.
        events = np.bincount(np.r_[data.source, data.target], minlength=data.size)
        events = events // (1 + data.ordered)
    if found.kind in ("times", "windows"):
        rule, share = "seen", sum_by(node, weight[block], data.size)
        factorial = np.array([lgamma(k + 1) for k in range(blocks + 1)])
        days = np.bincount(node, minlength=data.size)
        ways = factorial[blocks] - factorial[days] - factorial[blocks - days]
    else:
        rule, share, ways = "span", np.ones(data.size), np.log(blocks)
        node, first, last = _spans(node, block)
        before = np.r_[0, np.cumsum(weight)]
        share[node] = before[last + 1] - before[first]
    log_chance = events * np.log(np.maximum(share, 1e-12)) + ways
    return (share <= _HALF) & (log_chance < np.log(_CHANCE)), rule


def _warn_of_absence(data: Measurements, besides: Appearances | None, request: Request) -> None:
    found = data.occasions
    if not found or found.time is None or len(found.blocks) < 3 or not len(found.occasion):
        return
    absent, rule = _absent(data, found, besides)
    if absent.mean() >= _MANY:
        names = [data.labels[node] for node in np.flatnonzero(absent)]
        request.warn(
            f"Going by {found.blocked_by}, {len(names):,} of {counted(data.size, 'node')} seem "
            f"absent for half the study or more ({quoted(names, 4)}), but their pairs count as "
            f"zeros throughout. Set `presence` to {rule} to take effort from the time that both "
            "were present, or to equal if they were there."
        )


def apply_presence(data: Measurements, rows: Reading, request: Request) -> Measurements:
    rule, found = request["presence"], data.occasions
    is_constant = data.unlisted_trials and found and found.kind in ("values", "times")
    has_effort = is_constant or data.exposure is not None or not data.unlisted_observed
    is_survey = rows.reporter is not None or rows.answered is not None
    if rule in (None, "equal"):
        if not (rule or has_effort or is_survey or request["lifespan"]):
            _warn_of_absence(data, rows.seen, request)
        return data
    if has_effort or is_survey:
        raise request.error("`presence` cannot be joined with stated effort or with reporters.")
    if found is None or (found.blocked_by is None and rule != "focal"):
        raise request.error("`presence` needs the days. Name their column with `occasion`.")
    present, followed = _present(found, rows, request)
    counted_before = data.count.sum()
    data = with_presence(
        replace(data, occasions=replace(found, present=present, followed=followed))
    )
    if not np.isclose(data.count.sum(), counted_before):
        raise request.error("some actor has a count but no time as the focal. Check `presence`.")
    meaning = {
        "seen": f"the blocks by {found.blocked_by} in which both appear",
        "span": "the time between the later first sighting and the earlier last one",
        "focal": "all that was recorded of its actor",
    }
    request.note(f"A pair's effort comes from {meaning[rule]}. A pair with none is unobserved.")
    return data
