"""The occasions of a table's rows, from the columns that say when and where."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from likelynet.core.arrays import Floats, Ints, classify
from likelynet.core.errors import UserError
from likelynet.readers import words
from likelynet.readers.request import Question
from likelynet.readers.tables import dates
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table

#: Times that show no days are their own blocks up to this many, and are otherwise cut in parts.
_FEW_TIMES, _PARTS = 400, 20
_MOST_DAYS = 3660


@dataclass
class Calendar:
    """The fields mean what they do in Occasions."""

    kind: Literal["groups", "windows", "times", "values"]
    block: Ints
    blocks: tuple[str, ...]
    blocked_by: str | None
    time: Floats | None = None
    attributes: dict[str, tuple[str, ...]] = field(default_factory=dict)


def columns(table: Table, taken: Sequence[int] = ()) -> list[int]:
    """The columns of `occasion`, or else one of dates."""
    if table.request["occasion"]:
        return table.find_all("occasion")
    for column in (*table.called({"date"}), *table.having(words.DAY)):
        cells = [row[column] for row in table.body[:20] if not words.is_missing(row[column])]
        is_day = words.key(table.names[column]) in ("day", "date")
        is_dated = all(dates.is_date(cell) and not dates.is_clock(cell) for cell in cells)
        if column not in taken and cells and (is_day or is_dated):
            return [column]
    return []


def name_of(table: Table, column: int) -> str:
    return table.names[column] or f"column {column + 1}"


def times_if_any(cells: Cells) -> Floats | None:
    """The times of cells that all have one. Their order is asked for only where it is needed."""
    request = cells.request
    try:
        times = cells.times("a time")
    except UserError as error:
        if isinstance(error, Question) and (request["occasion"] or request["presence"] == "span"):
            raise
        return None
    return None if np.isnan(times).any() else times


def _respelt(cells: Cells, whole_days: bool) -> Cells:
    """The same cells with one code for 3 and 3.0, and if asked for one for each day."""
    index = {"": 0}

    def code(cell: str) -> int:
        spelt = words.plain(dates.day_of(cell) if whole_days else cell)
        return index.setdefault("" if words.is_missing(spelt) else spelt, len(index))

    codes = cells.map(code, np.int32)
    return replace(cells, codes=codes, text=list(index))


def _classes(cells: Cells) -> tuple[Ints, Ints]:
    """As `classify`, but without sorting the rows where there is one column."""
    if cells.codes.shape[1] > 1:
        return classify(len(cells), list(cells.codes.T))
    codes, first = cells.codes[:, 0], np.full(len(cells.text), len(cells))
    np.minimum.at(first, codes, np.arange(len(cells)))
    used = first < len(cells)
    return first[used], (np.cumsum(used) - 1)[codes]


def of_values(table: Table, places: Sequence[int], cells: Cells) -> tuple[Ints, Calendar]:
    """Each row's occasion: its `cells` in those columns, in order of time or else of the file."""
    is_given = bool(table.request["occasion"])
    cells = _respelt(cells, whole_days=not is_given)
    if is_given and (blank := cells.blank.all(axis=1)).any():
        line = int(cells.lines[blank.argmax(), 0])
        raise table.request.error("the row has no `occasion`. Fill it in.", line)
    first, value = _classes(cells)
    time = times_if_any(cells[first, 0])
    order = np.argsort(first) if time is None else np.lexsort((first, time))
    attributes = {
        name_of(table, column): tuple(cells[first[order], k].strings())
        for k, column in enumerate(places)
    }
    blocks = tuple(map(" ".join, zip(*attributes.values(), strict=True)))
    by, time = " and ".join(attributes), None if time is None else time[order]
    found = Calendar("values", np.arange(len(first)), blocks, by, time, attributes)
    return np.argsort(order)[value], found


def of_groups(table: Table, places: Sequence[int], cells: Cells) -> tuple[Ints, Calendar]:
    """Each group's number, and what its `cells` in those columns say of it."""
    found = Calendar("groups", np.zeros(len(cells), np.int64), ("",), None)
    if blocking := [places.index(column) for column in columns(table) if column in places]:
        block, days = of_values(table, [places[k] for k in blocking], cells[:, blocking])
        time = None if days.time is None else days.time[np.sort(block)]
        found = replace(days, kind="groups", block=block, time=time)
    order = np.argsort(found.block, kind="stable")
    attributes = {name_of(table, c): tuple(cells[order, k].strings()) for k, c in enumerate(places)}
    return np.argsort(order), replace(found, block=found.block[order], attributes=attributes)


def of_times(time: Floats, is_dated: bool) -> Calendar:
    """Sorted distinct times, in blocks of a day where they are dates or pass for seconds."""
    day = dates.DAY_SECONDS * (1000 if len(time) and not is_dated and time[0] > 1e11 else 1)
    span = float(np.ptp(time)) if len(time) else 0
    if is_dated or day < span < day * _MOST_DAYS:
        days, block = np.unique(np.floor(time / day), return_inverse=True)
        names = [dates.written(d) if is_dated else f"from {d * day:.0f}" for d in days.tolist()]
        by = "day" if is_dated else f"day ({day:,} units of time)"
        return Calendar("times", block, tuple(names), by, time)
    if len(time) <= _FEW_TIMES:
        names = [f"{moment:.15g}" for moment in time.tolist()]
        return Calendar("times", np.arange(len(time)), tuple(names), "time", time)
    block = np.arange(len(time)) * _PARTS // len(time)
    names = [f"from {start:.15g}" for start in time[np.searchsorted(block, range(_PARTS))]]
    return Calendar("times", block, tuple(names), "stretch of time", time)
