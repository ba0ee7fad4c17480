"""From a file's rows to one entry for each pair and reporter."""

from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Bools, Floats
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, counted
from likelynet.readers.tables.columns import constant_trials, is_off


def _refuse(reading: Reading, wrong: Bools, limit: Floats, cause: str, request: Request) -> None:
    """`cause` has a place for the limit that a count has passed."""
    if wrong.any():
        entry = int(wrong.argmax())
        source, target = (reading.labels[e[entry]] for e in (reading.source, reading.target))
        raise request.error(
            f"'{source}' and '{target}' have a count of {reading.count[entry]:,.0f}"
            + cause.format(limit[entry]),
            int(reading.lines[entry]),
        )


def _blank_unobserved(reading: Reading, request: Request) -> tuple[Reading, Bools]:
    """Zero the count and the effort of the rows that measured nothing, and mark the others."""
    observed = ~np.isnan(reading.count)
    efforts = {name: getattr(reading, name) for name in ("trials", "exposure")}
    efforts = {name: effort for name, effort in efforts.items() if effort is not None}
    if (trials := reading.trials) is not None:
        over = reading.count > (np.where(trials > 0, np.inf, 0) if request["binarize"] else trials)
        _refuse(reading, over & ~np.isnan(trials), trials, " but only {:,.0f} trials.", request)
    if (exposure := reading.exposure) is not None:
        unwatched = (reading.count > 0) & (exposure == 0)
        _refuse(reading, unwatched, exposure, " but an exposure of {:g}.", request)
    for effort in efforts.values():
        observed &= effort > 0
    if not observed.all():
        first = int(reading.lines[~observed].min())
        request.note(
            f"{counted(int((~observed).sum()), 'measurement')} had NA"
            f"{' or no effort' if efforts else ''} and counted neither as a tie nor as a zero "
            f"(the first is on {request.unit} {first})."
        )
    values = {"count": reading.count, **efforts}
    zeroed: dict[str, Any] = {name: np.where(observed, v, 0) for name, v in values.items()}
    return replace(reading, **zeroed), observed


def _add_repeats(reading: Reading, observed: Bools, request: Request) -> tuple[Reading, Bools]:
    keys = reading.source * len(reading.labels) + reading.target
    if reading.reporter is None:
        order = np.argsort(keys, kind="stable")
        is_new = np.diff(keys[order], prepend=-1) != 0
    else:
        order = np.lexsort((reading.reporter, keys))
        is_new = np.diff(keys[order], prepend=-1) != 0
        is_new |= np.diff(reading.reporter[order], prepend=-1) != 0
    starts = np.flatnonzero(is_new)
    merged = reading.entries(order[starts])
    if len(starts) == len(keys):
        return merged, observed[order]
    if request["format"] != "contacts":
        request.note(f"{counted(len(keys) - len(starts), 'repeated row')} added to the first.")
    for name in ("count", "trials", "exposure"):
        if (values := getattr(reading, name)) is not None:
            setattr(merged, name, np.add.reduceat(values[order], starts))
    merged.lines = np.maximum.reduceat(reading.lines[order], starts)
    return merged, np.logical_or.reduceat(observed[order], starts)


def _trials_for_all(reading: Reading, request: Request) -> int:
    given = request["trials"]
    if given is None or reading.trials is not None or is_off(given):
        return reading.unlisted_trials
    number = constant_trials(given)
    if number is None or not 1 <= number <= limits.COUNT:
        raise request.error(f"`trials` must be a whole number above 0 here, not '{given}'.")
    if reading.unlisted_trials:
        raise request.error("`window` sets the number of trials, so leave `trials` out.")
    return number


def _binarized(reading: Reading, request: Request) -> Reading:
    if above := int((reading.count > 1).sum()):
        request.note(f"`binarize` took {counted(above, 'count')} above 1 as 1.")
    trials = None if reading.trials is None else np.minimum(reading.trials, 1)
    has_trials = reading.unlisted_trials or reading.node_trials is not None
    return replace(
        reading,
        count=np.minimum(reading.count, 1),
        trials=trials,
        unlisted_trials=int(has_trials > 0),
        node_trials=None,
    )


def consolidate(reading: Reading, request: Request) -> Reading:
    """Sorted entries, none repeated, whose count is NaN only if nothing was measured."""
    if not reading.ordered:
        source, target = np.sort([reading.source, reading.target], axis=0)
        reading = replace(reading, source=source, target=target)
    reading, observed = _add_repeats(*_blank_unobserved(reading, request), request)
    limits.require(len(observed), limits.PAIRS, "pairs", request.file)
    if number := _trials_for_all(reading, request):
        reading = replace(reading, trials=observed.astype(float) * number, unlisted_trials=number)
    if request["binarize"]:
        reading = _binarized(reading, request)
    ceiling = np.broadcast_to(float(limits.COUNT), observed.shape)
    _refuse(reading, reading.count > ceiling, ceiling, ". The limit is {:,.0f}.", request)
    if (trials := reading.trials) is not None:
        _refuse(reading, reading.count > trials, trials, " but only {:,.0f} `trials`.", request)
        _refuse(reading, trials > ceiling, ceiling, " in more than {:,.0f} trials.", request)
    return replace(reading, count=np.where(observed, reading.count, np.nan))
