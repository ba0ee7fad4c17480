"""A row for each respondent, with the people whom they name."""

from collections import Counter

import numpy as np

from likelynet.readers import words
from likelynet.readers.reading import Appearances, Reading
from likelynet.readers.request import counted, quoted
from likelynet.readers.tables import calendar, labels, packed
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.filters import data_rows
from likelynet.readers.tables.table import Table


def _share_names(table: Table, columns: list[int]) -> bool:
    """Whether each of these columns has names that another column has too."""
    names = {c: set(filter(words.is_text, (row[c] for row in table.body))) for c in table.columns}
    tally = Counter(name for found in names.values() for name in found)
    return all(
        names[c] and 2 * sum(tally[name] > 1 for name in names[c]) >= len(names[c]) for c in columns
    )


def member_columns(table: Table, taken: list[int]) -> list[int]:
    """The columns that list nodes: as given, else the numbered ones, else all that are left."""
    request = table.request
    if request["members"]:
        return table.find_all("members")
    free = [c for c in table.columns if c not in {*taken, *table.filters}]
    runs = words.series([name if c in free else "" for c, name in enumerate(table.names)])
    if len(runs) > 1:
        raise request.error(
            f"the nodes could be in the columns that start with {quoted(runs)}. Name them with "
            f"`members`, as in '{next(iter(runs))}*'.",
            table.head[0].line,
        )
    if runs:
        return next(iter(runs.values()))
    described = table.called(words.OCCASION | words.GROUP)
    free = [column for column in free if column not in described]
    if table.has_header and len(free) > 1 and not _share_names(table, free):
        raise request.error(
            f"it is unclear which of {quoted(table.names[c] for c in free)} list the nodes. "
            "Name them with `members`.",
            table.head[0].line,
        )
    if not free:
        raise request.error("no column lists any nodes. Check `format` and `delimiter`.")
    return free


def load_lists(table: Table, leading: list[int], members: list[int]) -> Cells:
    """The `leading` columns and then the members, who may run on past the last named column."""
    if table.request["members"]:
        return table.select([*leading, *members])
    cells = data_rows(table.everything()[0][int(bool(table.has_header)) :], table.names)
    every = list(range(cells.codes.shape[1]))
    beyond = every[len(table.names) :]
    if table.has_header and members[-1] != table.columns[-1]:
        cells[:, beyond].refuse(~cells[:, beyond].blank, "is in a column that has no name.")
    return cells[table.matches(cells, every)][:, [*leading, *members, *beyond]]


def respondent_column(table: Table, members: list[int]) -> int | None:
    """The column whose labels recur most among the nominees, by preference one named as an id."""
    free = [column for column in table.columns if column not in members]
    named = set(table.called(words.IDENTIFIER))
    nominees = {words.plain(row[c]) for row in table.body for c in members} - {""}

    def merit(column: int) -> tuple[bool, int]:
        shared = len(nominees.intersection(words.plain(row[column]) for row in table.body))
        return column in named and shared > 0, shared

    return max(free, key=merit, default=None)


def read(table: Table) -> Reading:
    request = table.request
    source = table.given("source")
    if source is None and table.has_header and (request["members"] or words.series(table.names)):
        source = respondent_column(table, member_columns(table, []))
        source = 0 if source is None and not table.names[0] else source
        if source is None:
            raise request.error("no column holds the respondent. Name it with `source`.")
    source = table.columns[0] if source is None else source
    waves = table.find_all("occasion")
    members = member_columns(table, [source, *waves])
    table.note_columns({"respondent": [source], "nominees": members, "occasion": waves})
    loaded = load_lists(table, [*waves, source], members)
    cells = loaded[:, len(waves) :]
    nothing = cells.test(labels.looks_missing)
    filled = ~(nothing.all(axis=1) & (cells.blank[:, 0] | ~cells.blank[:, 1]))
    cells, when = cells[filled], loaded[filled, : len(waves)]
    people = set(cells[:, 0].distinct()) - {""}
    cells = packed.widened(cells, 1, people)
    for label in sorted(filter(labels.looks_missing, people | set(request.known or ()))):
        is_label = cells[:, 1:].test(label.__eq__)
        cells[:, 1:].refuse(
            is_label & (is_label.sum(axis=1) > 1)[:, None],
            "is someone's label, but also fills the empty places of this row. Leave those blank.",
        )
    names, index = labels.identify(cells, people)
    if (nameless := index[:, 0] < 0).any():
        line = int(cells.lines[nameless.argmax(), 0])
        raise request.error("the row has nominees but no respondent.", line)
    row, place = np.nonzero(index[:, 1:] >= 0)
    nominee = index[row, place + 1]
    once = np.unique(row * len(names) + nominee, return_index=True)[1]
    if len(once) < len(row):
        twice = np.delete(nominee, once)
        request.note(
            f"{counted(len(twice), 'nomination')} repeated another in the same row, and counted "
            f"once ({quoted(names[k] for k in np.unique(twice))}). List any code for 'no one' "
            "under `nobody`."
        )
    row, nominee = row[once], nominee[once]
    reading = Reading(names, index[row, 0], nominee, np.ones(len(row)), cells.lines[row, 0], True)
    reading.answered = {names[node] for node in index[:, 0].tolist()}
    if waves:
        occasion, reading.calendar = calendar.of_values(table, waves, when)
        reading.occasion, reading.answers = occasion[row], Appearances(occasion, index[:, 0])
    return reading
