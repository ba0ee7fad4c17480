"""Who was seen with whom, in three layouts: `groups`, `sightings` and `incidence`."""

import unicodedata
from dataclasses import replace

import numpy as np

from likelynet.core.arrays import classify
from likelynet.readers import words
from likelynet.readers.formats import roster
from likelynet.readers.formats.cooccurrence import co_occurrence
from likelynet.readers.reading import Reading
from likelynet.readers.request import counted
from likelynet.readers.tables import grid, labels
from likelynet.readers.tables.table import Table


def read_groups(table: Table) -> Reading:
    described = table.find_all("group_id")
    members = roster.member_columns(table, described)
    table.note_columns({"members": members})
    cells = roster.load_lists(table, [], members)
    roster.refuse_packed_lists(cells)
    names, index = labels.identify(cells)
    group, place = np.nonzero(index >= 0)
    return co_occurrence(names, group, index[group, place], cells.lines[group, 0], table.request)


def _sighting_columns(table: Table) -> tuple[list[int], int]:
    request = table.request
    group = table.find_all("group_id") or [c for c in [table.given("source")] if c is not None]
    individual = table.given("individual" if request["target"] is None else "target")
    free = [c for c in table.columns if c not in {*group, individual, *table.filters}]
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
        raise request.error(
            "it is unclear which columns identify the group and the individual. Name them with "
            "`group_id` and `individual`.",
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
                raise table.request.error(
                    f"the group '{row[group[0]]}' has two values of {table.title(column)}. List "
                    "all the columns that identify a group under `group_id`.",
                    row.line,
                )


def _group_name(cell: str) -> str:
    return words.plain(unicodedata.normalize("NFKC", cell))


def read_sightings(table: Table) -> Reading:
    table.require_known_header()
    group, individual = _sighting_columns(table)
    _require_one_occasion(table, group)
    table.note_columns({"group": group, "individual": [individual]})
    cells = table.select([individual, *group])
    names, member = labels.identify(cells[:, 0])
    cells, member = cells[member >= 0], member[member >= 0]
    cells[:, 0].refuse((~cells[:, 1:].test(words.is_missing)).sum(axis=1) == 0, "is in no group.")
    spelt: dict[str, int] = {}
    codes = cells[:, 1:].map(lambda c: spelt.setdefault(_group_name(c), len(spelt)), np.int64)
    identity = classify(len(cells), list(codes.T))[1]
    return co_occurrence(names, identity, member, cells.lines[:, 0], table.request)


def _described_rows(table: Table) -> grid.Grid:
    """An incidence table whose header has other columns besides the individuals."""
    described = {*table.find_all("group_id"), *table.called(words.OCCASION), *table.filters}
    members = table.find_all("members") or [c for c in table.columns if c not in described]
    table.note_columns({"individuals": members})
    cells = table.select(members)
    header = table.everything()[0][0, members]
    return grid.Grid(cells, None, labels.listed(header, "columns"))


def read_incidence(table: Table) -> Reading:
    request = table.request
    if request["members"] or request["group_id"] or request["where"]:
        if request["transpose"]:
            raise request.error("`members`, `group_id` and `where` need a row for each group.")
        found = _described_rows(table)
    else:
        found = grid.read(table)
        found = found.transposed() if request["transpose"] else found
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
    group, member = np.nonzero(values > 0)
    names = found.column_labels or labels.numbered(values.shape[1])
    reading = co_occurrence(names, group, member, body.lines[group, member], request)
    return replace(reading, has_order=True)
