"""Timed contacts, as proximity sensors log them."""

from dataclasses import replace

import numpy as np

from likelynet.core.arrays import Floats, Ints
from likelynet.readers import words
from likelynet.readers.formats import edgelist, suspicions
from likelynet.readers.reading import Reading
from likelynet.readers.request import Choice, counted
from likelynet.readers.tables import calendar, dates, ends
from likelynet.readers.tables.calendar import Calendar
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table


def time_column(table: Table) -> int:
    given = table.given("time")
    if given is not None:
        return given
    pair = {table.given("source"), table.given("target"), *(ends.named(table) or ())}
    named = [*table.called(words.TIME), *table.having(words.TIME), *table.called(words.OCCASION)]
    free = [column for column in (*named, *table.columns) if column not in pair]
    if not free or len(table.columns) < 3:
        raise table.request.error(
            "contacts need a column of times and two of labels. Without times, set `format` to "
            "edgelist.",
            table.head[0].line,
        )
    time, request = free[0], table.request
    days = [column for column in table.called({"date", "day"}) if column != time]
    if days and request["window"] and not (request["occasion"] or _is_clock(table, time)):
        chosen: dict[str, object] = {"time": table.option(time)}
        raise request.ask(
            f"the time could be in {table.title(time)} alone, or start again with each "
            f"{table.title(days[0])}. Say which with `time` and `occasion`.",
            [
                Choice("times that run on", chosen),
                Choice("times that start again", chosen | {"occasion": [table.option(days[0])]}),
            ],
            table.head[0].line,
        )
    return time


def _is_clock(table: Table, column: int) -> bool:
    return any(dates.is_clock(row[column]) for row in table.body[:20])


def _moments(when: Cells) -> tuple[Floats, bool]:
    """Each row's time or start of window, and whether those are real, not just the file's order."""
    length = when.request["window"]
    if not length:
        times = calendar.times_if_any(when)
        return (when.codes.astype(float), False) if times is None else (times, True)
    times = when.times("a time")
    when.refuse(np.isnan(times), "stands where the time of this contact should be.")
    # The allowance keeps 0.3 / 0.1 from falling just short of 3.
    return np.floor(times / length + 1e-9) * length, True


def _occasions(table: Table, time: int, days: list[int], cells: Cells) -> tuple[Ints, Calendar]:
    """`cells` has the column of times, and then those of the `days`."""
    moments, is_real = _moments(cells[:, 0])
    distinct, occasion = np.unique(moments, return_inverse=True)
    if days:
        day, found = calendar.of_values(table, days, cells[:, 1:])
        keys, occasion = np.unique(day * len(distinct) + occasion, return_inverse=True)
        block, position = np.divmod(keys, max(len(distinct), 1))
        start = distinct[position]
        if _is_clock(table, time) and found.time is not None:
            unit = 1 if dates.is_date(found.blocks[0].split()[0]) else dates.DAY_SECONDS
            start = start + unit * found.time[block]
        found = Calendar("times", block, found.blocks, found.blocked_by, start)
    else:
        is_dated = is_real and any(dates.is_date(row[time]) for row in table.body[:20])
        found = calendar.of_times(distinct, is_dated and not _is_clock(table, time))
    kind = "windows" if table.request["window"] else found.kind
    return occasion, replace(found, kind=kind, time=found.time if is_real else None)


def _starts_a_bout(new_pair: np.ndarray, times: Floats) -> Floats:
    """A bout is a run of records at the sensors' interval, which is the shortest between any."""
    steps = np.diff(times, prepend=-np.inf)
    interval = steps[(steps > 0) & ~new_pair].min(initial=np.inf)
    return (new_pair | (np.abs(steps) > 1.5 * interval)).astype(float)


def read(table: Table) -> Reading:
    request = table.request
    table.require_known_header()
    time = time_column(table)
    first, second = ends.find(table, [time, *table.find_all("occasion")])
    needs_days = request["occasion"] or _is_clock(table, time) or not request["window"]
    days = calendar.columns(table, [time, first, second]) if needs_days else []
    table.note_columns({"time": [time], "nodes": [first, second], "occasion": days})
    cells = table.select([first, second, time, *days])
    nodes = edgelist.read_ends(cells)
    edgelist.note_lone_ends(cells, nodes)
    keep = nodes.complete & (nodes.source != nodes.target)
    request.self_ties += int((nodes.complete & ~keep).sum())
    low, high = (
        np.minimum(nodes.source, nodes.target)[keep],
        np.maximum(nodes.source, nodes.target)[keep],
    )
    suspicions.of_ends(
        table, (first, second), nodes.source[keep], nodes.target[keep], len(nodes.labels)
    )
    occasion, found = _occasions(table, time, days, cells[keep, 2:])
    pair, order = low * len(nodes.labels) + high, np.argsort(occasion, kind="stable")
    order = order[np.argsort(pair[order], kind="stable")]
    new_pair = np.diff(pair[order], prepend=-1) != 0
    is_first = new_pair | (np.diff(occasion[order], prepend=-1) != 0)
    lines = cells.lines[keep, 0]
    reading = Reading(nodes.labels, low, high, np.ones(len(low)), lines, False, nodes.rows)
    reading = replace(reading, calendar=found, occasion=occasion)
    if request["window"]:
        request.note(
            f"{counted(len(found.block), 'window')} of length {request['window']:g} had any "
            "contact, and each is a trial. A pair's count is the number of them in which it met."
        )
        return replace(reading.entries(order[is_first]), unlisted_trials=len(found.block))
    if repeats := int((~is_first).sum()):
        request.note(
            f"{counted(repeats, 'row')} repeated the pair and the time of another, and counted "
            "again. To count them once, set `window`."
        )
    bouts = None if found.time is None else _starts_a_bout(new_pair, found.time[occasion[order]])
    return replace(reading.entries(order), bouts=bouts)
