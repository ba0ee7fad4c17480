"""A row for each respondent, with the people whom they name."""

from collections import Counter

import numpy as np

from likelynet.core.arrays import Ints, distinct
from likelynet.readers import words
from likelynet.readers.formats import suspicions
from likelynet.readers.reading import Appearances, Reading
from likelynet.readers.request import Choice, Question, counted, quoted
from likelynet.readers.tables import calendar, labels, listings, packed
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


def _choice(table: Table, members: list[int], respondent: int | None = None) -> Choice:
    settings: dict[str, object] = {"members": table.options(members)}
    if respondent is not None:
        settings["source"] = table.option(respondent)
    last = f" to {table.title(members[-1])}" if members[1:] else ""
    return Choice(f"those listed in {table.title(members[0])}{last}", settings)


def _which(table: Table, choices: list[Choice]) -> Question:
    return table.request.ask(
        "several sets of columns could list the nodes. Name one with `members`.",
        choices,
        table.head[0].line,
    )


def member_columns(table: Table, taken: list[int]) -> list[int]:
    """The columns that list nodes: as given, else the numbered ones, else all that are left."""
    request = table.request
    if request["members"]:
        return table.find_all("members")
    free = [c for c in table.columns if c not in {*taken, *table.filters}]
    sets = listings.runs(table, set(free)) or [[c] for c in listings.packed_columns(table, free)]
    if len(sets) > 1:
        raise _which(table, [_choice(table, members) for members in sets])
    if sets:
        return sets[0]
    described = table.called(words.OCCASION | words.GROUP)
    free = [column for column in free if column not in described]
    if table.has_header and len(free) > 1 and not _share_names(table, free):
        raise request.ask(
            f"it is unclear which of {quoted(table.names[c] for c in free)} list the nodes. "
            "Name them with `members`.",
            [_choice(table, free)] if not any(map(table.holds_text, free)) else [],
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


def _columns(table: Table, waves: list[int]) -> tuple[int, list[int]]:
    """The respondent's column, and those of the nominees."""
    request, source = table.request, table.given("source")
    taken = [*waves, *([] if source is None else [source])]
    found = [] if request["members"] or not table.has_header else listings.find(table, taken)
    if len(found) > 1:
        raise _which(table, [_choice(table, each.members, each.respondent) for each in found])
    if found:
        return found[0].respondent, found[0].members
    if source is None and table.has_header and (request["members"] or words.series(table.names)):
        source = listings.respondent_column(table, member_columns(table, waves))
        source = 0 if source is None and not table.names[0] else source
        if source is None:
            raise request.error("no column holds the respondent. Name it with `source`.")
    source = table.columns[0] if source is None else source
    return source, member_columns(table, [source, *waves])


def _site_column(table: Table) -> list[int]:
    """`within` may name a column of the roster, such as the school."""
    within = table.request["within"]
    is_column = within and table.request.known is None and table.has(within)
    return [table.find(within, "within")] if is_column else []


def _by_site(names: list[str], index: Ints, sites: Cells) -> tuple[list[str], list[str], Ints]:
    """The labels, each node's site and the cells' nodes, where ids start again in each site."""
    sites.refuse(sites.test(words.is_missing), "stands where the row's `within` should be.")
    keys = sites.codes[:, None].astype(np.int64) * len(names) + index
    own = distinct(keys[:, 0]) % len(names)
    if len(distinct(own)) == len(own):
        site = np.zeros(len(names), np.int64)
        site[index[index >= 0]] = (keys // len(names))[index >= 0]
        site[index[:, 0]] = sites.codes
        return names, [sites.text[code] for code in site.tolist()], index
    known = distinct(keys[index >= 0])
    site, node = np.divmod(known, len(names))
    places = [sites.text[code] for code in site.tolist()]
    joined = [f"{place}:{names[k]}" for place, k in zip(places, node.tolist(), strict=True)]
    sites.request.note(f"Ids start again in each `within`, so labels are written as '{joined[0]}'.")
    return joined, places, np.where(index >= 0, np.searchsorted(known, keys), -1)


def read(table: Table) -> Reading:
    request, waves = table.request, table.find_all("occasion")
    source, members = _columns(table, waves)
    table.note_columns({"respondent": [source], "nominees": members, "occasion": waves})
    site = _site_column(table)
    leading = [*waves, *site]
    loaded = load_lists(table, [*leading, source], members)
    cells = loaded[:, len(leading) :]
    nothing = cells.test(labels.looks_missing)
    filled = ~(nothing.all(axis=1) & (cells.blank[:, 0] | ~cells.blank[:, 1]))
    cells, when = cells[filled], loaded[filled, : len(leading)]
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
    suspicions.of_nominees(table, source, names, index)
    attributes = {}
    if site:
        names, attributes[request["within"]], index = _by_site(names, index, when[:, -1])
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
    reading.attributes = attributes
    if not (waves or request["trials"] or request["period"]):
        suspicions.of_respondents(table, source, members, index[:, 0], cells.lines[:, 0])
    if waves:
        occasion, reading.calendar = calendar.of_values(table, waves, when[:, : len(waves)])
        reading.occasion, reading.answers = occasion[row], Appearances(occasion, index[:, 0])
    return reading
