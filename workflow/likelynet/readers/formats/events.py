"""What an event log has beyond a list of pairs: codes, bouts, days, and time spent watching."""

from dataclasses import dataclass

import numpy as np

from likelynet.core.arrays import Bools, Ints, distinct
from likelynet.readers import words
from likelynet.readers.reading import Appearances, Reading
from likelynet.readers.request import counted, quoted
from likelynet.readers.tables import calendar, labels
from likelynet.readers.tables.calendar import Calendar
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table


@dataclass
class Rows:
    """The rows that show who was present. Those in `is_pair` are the entries."""

    cells: Cells
    #: The table's column for each column of the cells.
    loaded: list[int]
    source: Ints
    target: Ints
    is_pair: Bools

    def of(self, columns: list[int]) -> Cells:
        return self.cells[:, [self.loaded.index(column) for column in columns]]


def _is_log(table: Table) -> bool:
    return bool(table.having(words.BEHAVIOUR))


def without_codes(table: Table, cells: Cells) -> Cells:
    """Blank the codes, such as SELF, that stand in a log's first two columns."""
    request = table.request
    if not _is_log(table) or request["format"] == "graph":
        return cells
    codes = set(filter(labels.is_no_animal, cells[:, :2].distinct())) - (request.known or set())
    if not codes:
        return cells
    is_code = np.zeros(cells.codes.shape, bool)
    is_code[:, :2] = cells[:, :2].test(codes.__contains__)
    request.note(
        f"Left out {counted(int(is_code.any(axis=1).sum()), 'row')} with the codes "
        f"{quoted(sorted(codes))}. List other codes under `nobody`. If one of these is an animal, "
        "list it in a `nodes` table."
    )
    return cells.blanked(is_code)


def add_bouts(table: Table, roles: dict[str, int], reading: Reading) -> None:
    """In a log, each row with a duration is one bout. So it is if nothing else repeats a pair."""
    if reading.measure != "duration" or {"bouts", "exposure"} & set(roles):
        return
    keys = reading.source * len(reading.labels) + reading.target
    only_repeats = len(table.columns) == 3 and len(distinct(keys)) < len(keys)
    if only_repeats or _is_log(table) or table.having(words.TIME | words.MOMENT):
        reading.bouts = (reading.count > 0).astype(float)


def _followed(table: Table, roles: dict[str, int], rows: Rows, occasion: Ints) -> Appearances:
    """How long each row's actor was watched: the row's duration, or else one unit."""
    timed = roles["count"] if table.request["measure"] == "duration" else roles.get("duration")
    acts = rows.source >= 0
    amount = np.ones(int(acts.sum()))
    if timed is not None:
        amount = np.nan_to_num(rows.of([timed])[acts, 0].amounts("a duration"))
    return Appearances(occasion[acts], rows.source[acts], amount)


def add_occasions(
    table: Table, roles: dict[str, int], days: list[int], reading: Reading, rows: Rows
) -> None:
    request = table.request
    if days:
        occasion, reading.calendar = calendar.of_values(table, days, rows.of(days))
    elif request["presence"] == "focal":
        occasion = np.zeros(len(rows.cells), np.int64)
        reading.calendar = Calendar("values", np.zeros(1, np.int64), ("",), None)
    else:
        return
    reading.occasion = occasion[rows.is_pair]
    if request["presence"] == "focal":
        reading.seen = _followed(table, roles, rows, occasion)
        return
    nodes = np.r_[rows.source[~rows.is_pair], rows.target[~rows.is_pair]]
    reading.seen = Appearances(np.tile(occasion[~rows.is_pair], 2)[nodes >= 0], nodes[nodes >= 0])


def offer_focal(table: Table) -> bool:
    """Say how to get effort from a log. Returns whether the table is one."""
    request = table.request
    has_effort = any(request[key] is not None for key in ("presence", "exposure", "trials"))
    if _is_log(table) and not has_effort:
        request.note(
            "Every actor counts as watched equally. If the log follows one actor at a time, set "
            "`presence` to focal, to take effort from all that was recorded of each."
        )
    return _is_log(table)
