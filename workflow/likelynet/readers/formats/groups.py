"""Who was seen with whom, in three layouts: `groups`, `sightings` and `incidence`."""

import unicodedata
from dataclasses import replace

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Ints, classify
from likelynet.data.cooccurrence import together
from likelynet.readers import words
from likelynet.readers.formats import roster
from likelynet.readers.reading import Appearances, Reading
from likelynet.readers.request import Choice, Request, counted, quoted
from likelynet.readers.tables import calendar, grid, labels, packed
from likelynet.readers.tables.calendar import Calendar
from likelynet.readers.tables.cells import Cells, Codes, Stream
from likelynet.readers.tables.table import Table


def co_occurrence(
    names: list[str], seen: Appearances, lines: Codes, found: Calendar, request: Request
) -> Reading:
    """A pair's trials are the groups that held either one of it."""
    nodes = max(len(names), 1)
    memberships, first = np.unique(seen.occasion * nodes + seen.node, return_index=True)
    if repeats := len(seen.node) - len(memberships):
        request.note(f"{counted(repeats, 'repeat')} of a member within a group counted once.")
    group, member = np.divmod(memberships, nodes)
    sizes = np.bincount(group)
    if largest := int(sizes.max(initial=0)):
        place = request.place(int(lines[first[np.searchsorted(group, sizes.argmax())]]))
        limits.require(largest * (largest - 1) // 2, limits.PAIRS, "pairs in one group", place)
    source, target, count = together(group, member, nodes, request.file)
    sightings = np.bincount(member, minlength=len(names))
    request.note(
        f"Counted co-occurrence in {counted(len(sizes), 'group')}. A pair's trials are the groups "
        "that held either one of it."
    )
    reading = Reading(names, source, target, count, np.zeros(len(count), np.int32), False)
    reading.trials, reading.node_trials = sightings[source] + sightings[target] - count, sightings
    return replace(reading, calendar=found, seen=Appearances(group, member))


def _described(table: Table, taken: list[int]) -> list[int]:
    """The columns that say when and where a group was seen."""
    named = [*table.called(words.OCCASION | words.GROUP), *table.having(words.PLACE)]
    given = [*calendar.columns(table), *table.find_all("group_id")]
    return [column for column in dict.fromkeys([*given, *named]) if column not in taken]


def _by_row(table: Table, described: list[int], cells: Cells, row: Ints) -> tuple[Ints, Calendar]:
    """Number the rows that have a member, as groups. `cells` are their `described` columns."""
    rows, group = np.unique(row, return_inverse=True)
    number, found = calendar.of_groups(table, described, cells[rows])
    return number[group], found


def _warn_of_roster(table: Table, column: int, index: Ints) -> None:
    first, named = index[:, 0], set(index[:, 1:][:1000].ravel().tolist()) - {-1}
    is_once = len(first) > 4 and first.min() >= 0 and np.bincount(first).max() == 1
    if (
        is_once
        and np.isin(list(named), first).sum() > 0.8 * len(named)
        and not table.request["members"]
    ):
        table.request.warn(
            f"Nearly everyone is in {table.title(column)} exactly once, as respondents are. If "
            "they named the others, set `format` to roster and `source` to "
            f"{table.option(column)}. If the rows are groups, name their columns with `members`."
        )


def read_groups(table: Table) -> Reading:
    members = roster.member_columns(table, [*table.find_all("group_id"), *calendar.columns(table)])
    described = _described(table, members)
    table.note_columns({"members": members, "occasion": described})
    loaded = roster.load_lists(table, described, members)
    cells = packed.widened(loaded[:, len(described) :], 0)
    names, index = labels.identify(cells)
    row, place = np.nonzero(index >= 0)
    group, found = _by_row(table, described, loaded[:, : len(described)], row)
    seen = Appearances(group, index[row, place])
    _warn_of_roster(table, members[0], index)
    return co_occurrence(names, seen, cells.lines[row, 0], found, table.request)


def _grouping(table: Table, columns: list[int]) -> Choice:
    titles = " and ".join(map(table.title, columns))
    return Choice(f"a group for each {titles}", {"group_id": list(map(table.option, columns))})


def _groupings(table: Table, individual: int) -> list[Choice]:
    """Those seen at one time and place, or at one place on one day."""
    columns = sorted(_described(table, [individual]))
    coarse = [column for column in columns if column not in table.called(words.TIME)]
    sets = [columns, *([coarse] if coarse != columns else [])]
    return [_grouping(table, each) for each in sets if each]


def _sighting_columns(table: Table) -> tuple[list[int], int]:
    request = table.request
    group = table.find_all("group_id") or [c for c in [table.given("source")] if c is not None]
    individual = table.given("individual" if request["target"] is None else "target")
    free = [c for c in table.columns if c not in {*group, individual, *table.filters}]
    free = [column for column in free if column not in table.find_all("occasion") or not group]
    for names in (words.INDIVIDUAL, words.IDENTIFIER):
        named = [column for column in table.called(names) if column in free]
        if individual is None and len(named) == 1:
            individual = free.pop(free.index(named[0]))
    named = [column for column in table.called(words.GROUP) if column in free]
    if not group and (len(named) == 1 or len(free) == 1 + (individual is None)):
        group = [free.pop(free.index(named[0]) if named else 0)]
    if individual is None and len(free) == 1:
        individual = free[0]
    if not group or individual is None:
        raise request.ask(
            "it is unclear which columns identify the group and the individual. Name them with "
            "`group_id` and `individual`.",
            _groupings(table, individual) if individual is not None else [],
            table.head[0].line,
        )
    return group, individual


def _require_one_occasion(table: Table, group: list[int]) -> None:
    """Group numbers that start again each day would merge different groups."""
    if table.request["group_id"] or table.request["source"] is not None:
        return
    for column in set(table.called(words.OCCASION - words.TIME)) - {*group, *table.filters}:
        first: dict[str, str] = {}
        for row in table.body:
            if row[column] and first.setdefault(row[group[0]], row[column]) != row[column]:
                raise table.request.ask(
                    f"the group '{row[group[0]]}' has two values of {table.title(column)}. List "
                    "all the columns that identify a group under `group_id`.",
                    [_grouping(table, [column, *group])],
                    row.line,
                )


def _group_name(cell: str) -> str:
    return words.plain(unicodedata.normalize("NFKC", cell))


def read_sightings(table: Table) -> Reading:
    table.require_known_header()
    group, individual = _sighting_columns(table)
    _require_one_occasion(table, group)
    # A time of day belongs to a sighting, and would cost much to keep.
    others = _described(table, [individual, *group, *table.called(words.TIME - words.DAY)])
    table.note_columns({"group": group, "individual": [individual], "occasion": others})
    cells = packed.lengthened(table.select([individual, *group, *others]), 1)
    names, member = labels.identify(cells[:, 0])
    cells, member = cells[member >= 0], member[member >= 0]
    named = cells[:, 1 : 1 + len(group)]
    cells[:, 0].refuse((~named.test(words.is_missing)).sum(axis=1) == 0, "is in no group.")
    spelt: dict[str, int] = {}
    codes = named.map(lambda c: spelt.setdefault(_group_name(c), len(spelt)), np.int64)
    first, identity = classify(len(cells), list(codes.T))
    numbered, found = _by_row(table, [*group, *others], cells[:, 1:], first)
    seen = Appearances(numbered[identity], member)
    return co_occurrence(names, seen, cells.lines[:, 0], found, table.request)


def _remarks(table: Table) -> list[int]:
    """The columns of an incidence table that say something of each group."""
    named = [*table.called(words.OCCASION | words.GROUP), *table.having(words.CONTEXT)]
    ticks = {"0", "1", "x", "X"}
    return sorted({column for column in named if not table.values(column) <= ticks})


def _warn_of_transposing(table: Table, found: grid.Grid) -> None:
    rows, columns = found.row_labels or [], found.column_labels or []
    stems = [set(map(words.stem, side)) for side in (rows, columns)]
    is_series = len(stems[1]) == 1 and None not in stems[1] and stems[0] != stems[1]
    is_named = words.key(table.head[0][0]) in words.INDIVIDUAL or stems[1] <= words.GROUP
    is_group = (
        stems[0] <= words.GROUP
        or stems[1] <= words.INDIVIDUAL
        or rows == labels.numbered(len(rows))
    )
    if rows and columns and (is_named or (is_series and len(columns) > len(rows) and not is_group)):
        table.request.warn(
            f"The columns ({quoted(columns[:2])}) were taken as the individuals, but look like "
            f"groups. If the rows ({quoted(rows[:2])}) are the individuals, set `transpose`. If "
            "they are the groups, set `group_id` to 1."
        )


def _described_rows(table: Table) -> tuple[grid.Grid, list[int], Cells]:
    """An incidence table whose header has other columns besides the individuals."""
    others = {*table.find_all("group_id"), *table.called(words.OCCASION), *table.filters}
    others |= {*table.find_all("occasion"), *_remarks(table)}
    members = table.find_all("members") or [c for c in table.columns if c not in others]
    described = _described(table, members)
    table.note_columns({"individuals": members, "occasion": described})
    cells = table.select([*members, *described])
    header = labels.listed(table.everything()[0][0, members], "columns")
    return grid.Grid(cells[:, : len(members)], None, header), described, cells[:, len(members) :]


def _labelled_rows(table: Table) -> tuple[grid.Grid, list[int], Cells]:
    """A plain incidence table. The labels of its groups are in the first column, or row."""
    found = grid.read(table)
    if table.request["transpose"]:
        found = found.transposed()
    else:
        _warn_of_transposing(table, found)
    if not found.row_labels:
        return found, [], found.body[:, :0]
    rows = zip(found.body.lines[:, 0].tolist(), zip(found.row_labels), strict=True)
    return found, [0], Stream.of(rows, table.request).grid()


def read_incidence(table: Table) -> Reading:
    request = table.request
    is_described = any(request[key] for key in ("members", "group_id", "where", "occasion"))
    if is_described and request["transpose"]:
        raise request.error(
            "`members`, `group_id`, `occasion` and `where` need a row for each group."
        )
    if table.has_header and not request["transpose"]:
        is_described = is_described or any(_remarks(table)) or bool(table.filters)
    found, described, cells = (_described_rows if is_described else _labelled_rows)(table)
    body = replace(found.body, text=["1" if c in ("x", "X") else c for c in found.body.text])
    body.refuse(
        body.test(words.is_text) & ~body.test(lambda cell: cell in request.codes("missing")),
        "is not 0 or 1. Name the columns that describe a group under `group_id`.",
    )
    values = body.counts()
    if not request["binarize"]:
        body.refuse(values > 1, "is not 0 or 1. To take any number as present, set `binarize`.")
    if (unknown := np.isnan(values) & ~body.blank).any():
        request.note(f"{counted(int(unknown.sum()), 'NA cell')} counted as not seen in the group.")
    row, member = np.nonzero(values > 0)
    group, when = _by_row(table, described, cells, row)
    names = found.column_labels or labels.numbered(values.shape[1])
    reading = co_occurrence(
        names, Appearances(group, member), body.lines[row, member], when, request
    )
    return replace(reading, has_order=True)
