"""The periods of a table, each as the `where` that picks its rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import pairwise
from typing import Any

import numpy as np

from likelynet.core.arrays import Floats
from likelynet.core.errors import nearest
from likelynet.readers import words
from likelynet.readers.request import counted
from likelynet.readers.tables import calendar, dates, labels, numbers
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table

UNITS = {"year": "Y", "month": "M", "week": "W", "day": "D"}
MOST = 100
#: Words that have an order of their own.
_ORDERS = (
    ("before", "pre", "baseline", "during", "after", "post"),
    ("early", "first", "second", "mid", "middle", "third", "late"),
    ("morning", "noon", "afternoon", "evening", "night"),
)
#: NumPy's weeks start on a Thursday.
_TO_MONDAY = 3 * dates.DAY_SECONDS
_SINCE_1970 = 1e8


@dataclass
class Division:
    wheres: dict[str, dict[Any, Any]]
    #: Layers, such as behaviours, were watched at once, with the same nodes and effort.
    is_layers: bool = False


def in_order(names: Sequence[str]) -> list[str]:
    """By number or date, or as they come. Months and seasons may run over the new year."""
    if None not in (values := [numbers.parse(name, ".") for name in names]):
        return [name for _, name in sorted(zip(values, names, strict=True))]
    if (order := dates.evident_order(names)) and len(at := dates.seconds(names, order)) == len(
        names
    ):
        return sorted(names, key=at.__getitem__)
    for known in _ORDERS:
        if all(name.casefold() in known for name in names):
            return sorted(names, key=lambda name: known.index(name.casefold()))
    shapes = {"".join(c for c in name.casefold() if not c.isdigit()) for name in names}
    return sorted(names, key=labels.natural_key) if len(shapes) == 1 else list(names)


def _where(table: Table, column: int, wanted: list[str], instead: bool = False) -> dict[Any, Any]:
    kept = {c: values for c, values in table.filters.items() if values}
    kept[column] = [*([] if instead else kept.get(column, [])), *wanted]
    return {table.option(c): values for c, values in kept.items()}


def _by_value(table: Table, column: int) -> Division:
    cells = table.select([column])[:, 0]
    spelt: dict[str, str] = {}
    for cell in cells.distinct():
        spelt.setdefault(words.plain(cell).casefold(), words.plain(cell))
    names = in_order([name for name in spelt.values() if not labels.looks_missing(name)])
    if (blank := cells.test(labels.looks_missing)).any():
        table.request.note(f"{counted(int(blank.sum()), 'row')} with NA belonged to no `period`.")
    wheres = {name: _where(table, column, [name], instead=True) for name in names[: MOST + 1]}
    return Division(wheres, column in table.having(words.KIND | {"question", "network", "tie"}))


def _time_column(table: Table, contact_time: int | None) -> int:
    found = [*calendar.columns(table), *table.called({"year"}), *table.called(words.TIME)]
    if contact_time is not None and not dates.is_clock(table.body[0][contact_time]):
        return contact_time
    if not found:
        raise table.request.error(
            "`period` needs a column of dates to cut. Name it with `occasion`."
        )
    return found[0]


def _written(time: float, is_dated: bool) -> str:
    if not is_dated:
        return f"{time:.15g}"
    return str(datetime.fromtimestamp(time, UTC).replace(tzinfo=None)).removesuffix(" 00:00:00")


def _units(times: Floats, unit: str, is_dated: bool, cells: Cells) -> dict[float, str]:
    """The start and the name of each year, month, week or day that has any rows."""
    is_calendar = is_dated or times.min() > _SINCE_1970
    if not is_dated:
        if cells.request["format"] != "contacts" or not (is_calendar or unit in ("day", "week")):
            raise cells.request.error(f"`period` can be {unit} only with dates. Give cuts instead.")
        cells.request.note("For `period`, the times were taken as seconds.")
    shift = _TO_MONDAY * (unit == "week" and is_calendar)
    units = np.unique((times + shift).astype(np.int64).astype("M8[s]").astype(f"M8[{UNITS[unit]}]"))
    starts = (units.astype("M8[s]").astype(np.int64) - shift).tolist()
    if not is_calendar:
        return {at: f"{unit} {n + 1}" for at, n in zip(starts, units.astype(int), strict=True)}
    weeks = [f"week of {_written(start, True)}" for start in starts]
    return dict(zip(starts, weeks if shift else map(str, units), strict=True))


def _cuts(wanted: list[str], is_dated: bool, table: Table) -> dict[float, str]:
    found = dates.seconds(wanted, dates.ORDERS[0]) if is_dated else {}
    cuts = [found.get(cut) if is_dated else numbers.parse(cut, ".") for cut in wanted]
    for text, cut in zip(wanted, cuts, strict=True):
        if cut is None or (is_dated and not text[:4].isdigit()):
            form = "a date with the year first" if is_dated else "a number"
            raise table.request.error(f"`period` cuts at '{text}', which is not {form}.")
    starts = sorted({cut for cut in cuts if cut is not None})
    names = {start: f"from {_written(start, is_dated)}" for start in starts}
    return {-np.inf: f"before {_written(starts[0], is_dated)}", **names}


def _by_time(table: Table, column: int, wanted: list[str]) -> Division:
    cells = table.select([column])[:, 0]
    times, is_dated = cells.times("a time"), any(map(dates.is_date, cells.distinct()[:20]))
    times = times[~np.isnan(times)]
    if wanted[0].lower() in UNITS:
        starts = _units(times, wanted[0].lower(), is_dated, cells)
    else:
        starts = _cuts(wanted, is_dated, table)
    wheres = {}
    for start, end in list(pairwise([*starts, np.inf]))[: MOST + 1]:
        limits = [(sign, at) for sign, at in ((">=", start), ("<", end)) if np.isfinite(at)]
        wheres[starts[start]] = _where(
            table, column, [s + _written(t, is_dated) for s, t in limits]
        )
    return Division(wheres)


def divide(table: Table, contact_time: int | None = None) -> Division:
    wanted = [str(item) for item in table.request["period"]]
    if len(wanted) == 1 and table.has(wanted[0]):
        return _by_value(table, table.find(wanted[0], "period"))
    if wanted[0].lower() not in UNITS and words.is_text(wanted[0]) and not dates.is_date(wanted[0]):
        choices = [*filter(None, table.names), *UNITS, "matrix"]
        raise table.request.error(
            f"there is no column '{wanted[0]}' for `period`. {nearest(wanted[0], choices)}"
        )
    return _by_time(table, _time_column(table, contact_time), wanted)
