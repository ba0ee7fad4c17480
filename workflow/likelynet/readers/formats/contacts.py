"""Timed contacts, as proximity sensors log them."""

import numpy as np

from likelynet.core.arrays import classify
from likelynet.readers import words
from likelynet.readers.formats import edgelist
from likelynet.readers.reading import Reading
from likelynet.readers.request import counted
from likelynet.readers.tables import columns
from likelynet.readers.tables.table import Table


def _time_column(table: Table) -> int:
    given = table.given("time")
    if given is not None:
        return given
    pair = {table.given("source"), table.given("target"), *(columns.named_ends(table) or ())}
    named = table.called(words.TIME) or table.called(words.OCCASION)
    free = [column for column in (*named, *table.columns) if column not in pair]
    if not free or len(table.columns) < 3:
        raise table.request.error(
            "contacts need a column of times and two of labels. Without times, set `format` to "
            "edgelist.",
            table.head[0].line,
        )
    dates = [column for column in table.called({"date", "day"}) if column != free[0]]
    if dates and table.request["window"]:
        raise table.request.error(
            f"the time could be in {table.title(free[0])} or {table.title(dates[0])}. Name a "
            "column that holds both day and time with `time`.",
            table.head[0].line,
        )
    return free[0]


def read(table: Table) -> Reading:
    request = table.request
    table.require_known_header()
    time = _time_column(table)
    first, second = columns.ends(table, [time])
    table.note_columns({"time": [time], "nodes": [first, second]})
    cells = table.select([first, second, time])
    ends = edgelist.read_ends(cells)
    edgelist.note_lone_ends(cells, ends)
    keep = ends.complete & (ends.source != ends.target)
    request.self_ties += int((ends.complete & ~keep).sum())
    low, high = np.sort([ends.source[keep], ends.target[keep]], axis=0)
    when, windows = cells[keep, 2], 0
    if request["window"]:
        times = when.times("a time")
        when.refuse(np.isnan(times), "stands where the time of this contact should be.")
        # The allowance keeps 0.3 / 0.1 from falling just short of 3.
        window = np.floor(times / request["window"] + 1e-9)
        windows = len(np.unique(window))
        once = classify(len(low), [low, high, window])[0]
        low, high, when = low[once], high[once], when[once]
        request.note(
            f"{counted(windows, 'window')} of length {request['window']:g} had any contact, and "
            "each is a trial. A pair's count is the number of them in which it met."
        )
    elif repeats := len(low) - len(classify(len(low), [low, high, when.codes])[0]):
        request.note(
            f"{counted(repeats, 'row')} repeated the pair and the time of another, and counted "
            "again. To count them once, set `window`."
        )
    reading = Reading(ends.labels, low, high, np.ones(len(low)), when.lines, False, ends.rows)
    reading.unlisted_trials = windows
    return reading
