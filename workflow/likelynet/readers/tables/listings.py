"""Which columns of a wide table list nodes, and whose lists they are."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from likelynet.readers import words
from likelynet.readers.tables import packed
from likelynet.readers.tables.table import Table

_MOST_COLUMNS = 200


@dataclass(frozen=True)
class Listing:
    respondent: int
    members: list[int]


def _by_question(names: Sequence[str], run: list[int]) -> list[list[int]]:
    """friend11, friend12, friend21 and friend22 are two questions, of two places each."""
    numbers = {column: re.findall(r"\d+", names[column])[-1:] or [""] for column in run}
    found: dict[str, list[int]] = {}
    for column, (number,) in numbers.items():
        found.setdefault(number[:1], []).append(column)
    places = [[numbers[column][0][1:] for column in part] for part in found.values()]
    restarts = all(each[1:] and each == [str(k + 1) for k in range(len(each))] for each in places)
    return list(found.values()) if restarts else [run]


def runs(table: Table, free: Collection[int]) -> list[list[int]]:
    """The sets of numbered columns."""
    names = [name if column in free else "" for column, name in enumerate(table.names)]
    return [part for run in words.series(names).values() for part in _by_question(names, run)]


def packed_columns(table: Table, free: Collection[int]) -> dict[int, str]:
    """The columns with several labels in a cell, and the mark between them."""
    others = {*table.having(words.CONTEXT), *table.called(words.OCCASION)} if free else ()
    likely = [column for column in free if column not in others][:_MOST_COLUMNS]
    if not table.has_header:
        return {}
    if table.request["separator"] is None:
        return packed.lists_in(table, likely)
    mark = packed.given_mark(table.request)
    return {c: mark for c in likely if mark and any(mark in cell for cell in table.values(c))}


def named_in(table: Table, members: Sequence[int]) -> set[str]:
    texts = {cell for column in members for cell in table.values(column)}
    mark = packed.given_mark(table.request) or packed_columns(table, members[:1]).get(members[0])
    return {name for cell in texts for name in packed.parts(cell, mark)}


def respondent_column(table: Table, members: Sequence[int]) -> int | None:
    """The column whose labels recur most among the nominees, by preference one named as an id."""
    free = [column for column in table.columns if column not in members]
    ids, nominees = set(table.called(words.IDENTIFIER)), named_in(table, members)

    def merit(column: int) -> tuple[bool, bool, int]:
        own = table.values(column)
        shared = len(nominees & own)
        # Another list of nominees has the same labels, but not one in every row.
        is_full = 2 * shared > len(nominees) and table.is_full(column)
        return column in ids and shared > 0, is_full and not words.stem(table.names[column]), shared

    return max(free, key=merit, default=None) if members else None


def _repeats_within_rows(table: Table, members: Sequence[int]) -> bool:
    codes = {"0", *table.request.codes("nobody"), *table.request.codes("missing")}
    lists = ([row[c] for c in members if not words.is_missing(row[c])] for row in table.body)
    lists = ([cell for cell in cells if cell not in codes and cell[0] != "-"] for cells in lists)
    lengths = [(len(set(cells)), len(cells)) for cells in lists if cells[1:]]
    return 5 * sum(distinct < all_ for distinct, all_ in lengths) > len(lengths)


def _listing(table: Table, members: list[int]) -> Listing | None:
    """Answers on a scale also look like small ids, but they are few, and repeat within a row."""
    named = named_in(table, members)
    if len(named) < min(8, len(table.body) / 2) or _repeats_within_rows(table, members):
        return None
    given = table.given("source")
    if (respondent := respondent_column(table, members) if given is None else given) is None:
        return None
    own = table.values(respondent)
    shared = len(own & named)
    is_roster = 2 * shared > len(named) and 4 * shared >= len(own) and shared > 1
    return Listing(respondent, members) if is_roster and table.is_full(respondent) else None


def find(table: Table, taken: Collection[int] = ()) -> list[Listing]:
    """Each set of columns that names the people of another column."""
    free = [column for column in table.columns if column not in {*taken, *table.filters}]
    sets = runs(table, set(free))
    numbered = {column for run in sets for column in run}
    lists = packed_columns(table, [c for c in free if table.is_survey or c not in numbered])
    sets = [run for run in sets if lists.keys().isdisjoint(run)] + [[column] for column in lists]
    found = [listing for members in sets if (listing := _listing(table, members))]
    if table.is_survey and not found:  # Q1 asks for one's own name, and Q2 and Q3 for friends.
        for own in filter(table.holds_text, free):
            people = table.values(own)
            others = [
                c
                for c in free
                if c > own and 3 * len(table.values(c) & people) > len(table.values(c))
            ]
            if others and table.is_full(own):
                each = [[column] for column in others if others[1:]]
                return [Listing(own, members) for members in (others, *each)]
    return found
