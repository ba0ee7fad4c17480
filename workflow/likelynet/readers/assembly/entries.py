"""From a file's rows to one entry for each pair and reporter."""

from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Bools, Floats
from likelynet.readers.assembly import effort
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, counted
from likelynet.readers.tables.columns import constant_trials, is_off


def _refuse(reading: Reading, wrong: Bools, limit: Floats, cause: str, request: Request) -> None:
    """`cause` has a place for the limit that a count has passed."""
    if wrong.any():
        entry = int(wrong.argmax())
        source, target = (reading.labels[e[entry]] for e in (reading.source, reading.target))
        raise request.error(
            f"'{source}' and '{target}' have a count of {reading.count[entry]:,.15g}"
            + cause.format(limit[entry]),
            int(reading.lines[entry]),
        )


def _blank_unobserved(reading: Reading, request: Request) -> Reading:
    """Give the rows that measured nothing a count of NaN, and no effort."""
    observed = ~np.isnan(reading.count)
    efforts = {name: getattr(reading, name) for name in ("trials", "exposure")}
    efforts = {name: amounts for name, amounts in efforts.items() if amounts is not None}
    if (trials := reading.trials) is not None:
        over = reading.count > (np.where(trials > 0, np.inf, 0) if request["binarize"] else trials)
        _refuse(reading, over & ~np.isnan(trials), trials, " but only {:,.0f} trials.", request)
    if (exposure := reading.exposure) is not None:
        unwatched = (reading.count > 0) & (exposure == 0)
        _refuse(reading, unwatched, exposure, " but an exposure of {:g}.", request)
    for amounts in efforts.values():
        observed &= amounts > 0
    if not observed.all():
        first = int(reading.lines[~observed].min())
        request.note(
            f"{counted(int((~observed).sum()), 'measurement')} had NA"
            f"{' or no effort' if efforts else ''} and counted neither as a tie nor as a zero"
            + (f" (the first is on {request.unit} {first})." if first else ".")
        )
    values = {"count": reading.count, **efforts}
    values |= {} if reading.bouts is None else {"bouts": np.nan_to_num(reading.bouts)}
    zeroed: dict[str, Any] = {name: np.where(observed, v, 0) for name, v in values.items()}
    zeroed["count"][~observed] = np.nan
    return replace(reading, **zeroed)


def _from_proportions(reading: Reading, request: Request) -> Reading:
    if reading.exposure is not None:
        return replace(reading, count=reading.count * reading.exposure)
    if reading.trials is None:
        raise request.error(
            "a proportion does not show how much was observed, so alone it cannot give honest "
            "intervals. Supply each pair's `exposure` (the time watched) or `trials` (the scans)."
        )
    request.note("Each proportion was multiplied by its trials, and rounded to a count.")
    return replace(reading, count=np.round(reading.count * reading.trials), measure="count")


def _checked(reading: Reading, request: Request) -> Reading:
    """The rows as they will be added up."""
    reading = replace(reading, measure=reading.measure or request["measure"] or "count")
    if request["binarize"]:
        reading = replace(reading, measure="count", bouts=None)
    if reading.measure == "proportion" and not effort.is_outside(reading, request):
        reading = _from_proportions(reading, request)
    if not reading.ordered:
        ends = reading.source, reading.target
        reading = replace(reading, source=np.minimum(*ends), target=np.maximum(*ends))
    return _blank_unobserved(reading, request)


def _add_repeats(reading: Reading, request: Request) -> Reading:
    observed = ~np.isnan(reading.count)
    is_stacked = reading.calendar and reading.calendar.blocked_by in ("matrix", "file")
    reading = replace(reading, count=np.where(observed, reading.count, 0), occasion=None)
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
        return replace(merged, count=np.where(observed[order], merged.count, np.nan))
    if request["format"] != "contacts" and not is_stacked:
        request.note(f"{counted(len(keys) - len(starts), 'repeated row')} added to the first.")
    for name in ("count", "trials", "exposure", "bouts"):
        if (values := getattr(reading, name)) is not None:
            setattr(merged, name, np.add.reduceat(values[order], starts))
    merged.lines = np.maximum.reduceat(reading.lines[order], starts)
    merged.count[~np.logical_or.reduceat(observed[order], starts)] = np.nan
    return merged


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


def consolidate(reading: Reading, request: Request) -> tuple[Reading, Reading]:
    """The rows; then sorted entries, none repeated. A count is NaN if nothing was measured."""
    rows = _checked(reading, request)
    reading = _add_repeats(rows, request)
    if effort.is_outside(reading, request):
        reading = _checked(replace(effort.applied(reading, request), efforts={}), request)
        if rows.measure == "proportion" or not effort.common_exposure(rows, request):
            rows = replace(rows, calendar=None)  # That effort cannot be split by occasion.
    observed = ~np.isnan(reading.count)
    limits.require(len(observed), limits.PAIRS, "pairs", request.file)
    if number := _trials_for_all(reading, request):
        reading = replace(reading, trials=observed.astype(float) * number, unlisted_trials=number)
    if reading.measure == "duration" and reading.trials is not None:
        raise request.error("durations cannot have `trials`. Give the time watched as `exposure`.")
    if request["binarize"]:
        reading = _binarized(reading, request)
    ceiling = np.broadcast_to(float(limits.COUNT), observed.shape)
    _refuse(reading, reading.count > ceiling, ceiling, ". The limit is {:,.0f}.", request)
    if (trials := reading.trials) is not None:
        _refuse(reading, reading.count > trials, trials, " but only {:,.0f} `trials`.", request)
        _refuse(reading, trials > ceiling, ceiling, " in more than {:,.0f} trials.", request)
    return rows, reading
