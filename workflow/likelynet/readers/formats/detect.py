"""Which format a table is in. Where two readings are plausible, the user is asked."""

from collections.abc import Sequence
from itertools import pairwise

from likelynet.readers import words
from likelynet.readers.request import Choice, Question
from likelynet.readers.tables import ends, listings, surveys
from likelynet.readers.tables.header import Row, is_numeric_column
from likelynet.readers.tables.table import Table

_ENOUGH_CONTACTS = 20
_MOST_LABEL_COLUMNS = 40
_MEANINGS: dict[str, list[Choice]] = {
    "edgelist": [Choice("a pair in each row", {"format": "edgelist"})],
    "matrix": [Choice("a matrix", {"format": "matrix"})],
    "roster": [Choice("a respondent and those they name in each row", {"format": "roster"})],
    "groups": [Choice("a group in each row", {"format": "groups"})],
    "sightings": [Choice("one member of a group in each row", {"format": "sightings"})],
    "contacts": [Choice("a timed contact in each row", {"format": "contacts"})],
    "incidence": [
        Choice("groups as rows and individuals as columns", {"format": "incidence"}),
        Choice(
            "individuals as rows and groups as columns", {"format": "incidence", "transpose": True}
        ),
    ],
    "a bipartite matrix": [Choice("two kinds of node", {"format": "matrix", "bipartite": True})],
}


def _unclear(table: Table, *formats: str) -> Question:
    return table.request.ask(
        f"the layout could be {' or '.join(formats)}. Say which with `format`.",
        [choice for name in formats for choice in _MEANINGS[name]],
        table.head[0].line,
    )


def _by_options(table: Table) -> str | None:
    request = table.request
    if request["window"] is not None or request["time"] is not None:
        return "contacts"
    if request["individual"] is not None:
        return "sightings"
    if request["members"] and request["source"] is not None:
        return "roster"
    if request["exposure"] is not None and table.called([words.key(str(request["exposure"]))]):
        return "edgelist"
    roles = ("target", "count", "reporter")
    return "edgelist" if any(request[role] is not None for role in roles) else None


def _values(rows: Sequence[Row], places: Sequence[int]) -> set[str]:
    cells = {row[column] for row in rows for column in places}
    return {words.plain(cell) for cell in cells if not words.is_missing(cell)}


def _lists_nodes(rows: Sequence[Row], places: Sequence[int]) -> bool:
    """Whether the cells are labels, which unlike counts are not repeated within a row."""
    if any(map(words.is_text, _values(rows, places))):
        return True
    lists = [[row[c] for c in places if not words.is_missing(row[c])] for row in rows]
    # Lists fill their rows from the left, and are not all of the greatest length.
    odd = sum(
        len(set(cells)) < len(cells) or cells != [row[c] for c in places[: len(cells)]]
        for row, cells in zip(rows, lists, strict=True)
    )
    is_ragged = any(len(cells) < len(places) for cells in lists)
    return is_ragged and odd <= len(rows) / 10 and "0" not in _values(rows, places)


def _packed(table: Table) -> str | None:
    """Roster or groups, for a table with several labels in a cell."""
    if table.called(words.COUNT) or not listings.packed_columns(table, table.columns):
        return None
    if not (found := listings.find(table)):
        is_named = table.called(words.IDENTIFIER - {"id", "ids", "names"}) and table.having(
            words.NOMINEE | {"friends"}
        )
        return "roster" if is_named else "groups"
    if len(table.values(found[0].respondent)) < 0.9 * len(table.body):
        raise _unclear(table, "roster", "edgelist")
    return "roster"


def _lists(table: Table) -> str | None:
    """Roster or groups, for a table with numbered columns."""
    runs = words.series(table.names)
    members = table.find_all("members") or max(runs.values(), key=len, default=[])
    if words.NOMINEE.intersection(runs):
        return "roster"
    sets = [] if table.request["members"] else listings.runs(table, set(table.columns))
    if (table.is_survey or sets[1:]) and not table.request["members"] and listings.find(table):
        return "roster"
    if sets[1:] and all(len(run) == 2 for run in sets) and _lists_nodes(table.body, members):
        raise ends.among_twins(table, sets)
    if not members or not _lists_nodes(table.body, members):
        return _packed(table)
    first = listings.respondent_column(table, members)
    if first is None or first in table.called(words.GROUP | words.OCCASION):
        return "groups"
    own, named = _values(table.body, [first]), _values(table.body, members)
    is_id = first in table.called(words.IDENTIFIER)
    if is_id and len(own & named) > len(named) / 2 and words.key(table.names[first]) != "id":
        return "roster"
    if is_id or len(own & named) > len(named) / 2:
        raise _unclear(table, "roster", "groups")
    return "groups"


def _has_same_labels(table: Table) -> bool:
    """Whether the first row's labels run down the side too."""
    side = [words.plain(row.filled[0]) for row in table.head[1:]]
    first = set(map(words.plain, table.head[0].filled[-len(side) :]))
    others = {cell for row in table.head[1:] for cell in row.filled[1:]}
    return (
        len(set(side)) == len(side) > 1
        and len(first.intersection(side)) >= max(2, len(side) - 1)
        and sum(map(words.is_text, others)) <= 1
        and not (all(map(words.is_numeric, first)) and table.head[0][0])
    )


def _has_same_labels_within(table: Table) -> bool:
    """Whether a column's labels recur in one of the top rows, above columns of numbers."""
    for top, row in enumerate(table.head[:3]):
        body = table.head[top + 1 :]
        for column in range(min(len(row.cells), _MOST_LABEL_COLUMNS)) if len(body) > 1 else ():
            side = [other[column] for other in body]
            known = set(filter(words.is_text, side))
            under = [
                c for c, n in enumerate(row.cells) if n in known or surveys.subject(n) in known
            ]
            if len(known) == len(side) <= 2 * len(under) > 2 and column not in under:
                cells = _values(body[:50], under)
                return bool(cells) and not any(map(words.is_text, cells))
    return False


def _has_two_rows_of_labels(rows: Sequence[Row]) -> bool:
    lower = rows[max(2, min(4, len(rows) // 2)) :]
    headed = (
        [c for c, cell in enumerate(rows[1].cells[:50]) if words.is_text(cell)] if lower else []
    )
    return sum(is_numeric_column(lower, column) for column in headed) > 1


def _are_contacts(table: Table) -> bool:
    """Sorted times before two columns that draw on the same labels."""
    rows, places = table.body, table.columns
    if len(rows) < 4 or table.request["bipartite"]:
        return False
    time, first, second = (_values(rows, [column]) for column in places[:3])
    stamps = [row[places[0]] for row in rows]
    return (
        all((len(a), a) <= (len(b), b) for a, b in pairwise(stamps))
        and all(row[places[1]] != row[places[2]] for row in rows)
        and all(stamp[:1].isdigit() for stamp in stamps)
        and len(time & (first | second)) <= len(time) / 10
        and len(first & second) >= len(second) / 4
    )


def _only_remarks_besides(table: Table, pair: tuple[int, int]) -> bool:
    """Whether no column but a time and the pair could measure, or say who saw what."""
    others = [c for c in table.columns if c not in (*pair, table.called(words.TIME)[0])]
    telling = table.having(words.BEHAVIOUR | words.KIND) + table.called(words.REPORTER)
    return not any(c in telling or is_numeric_column(table.body, c) for c in others)


def _small_square(table: Table) -> str:
    """Two or three rows of as many numbers."""
    rows, places = table.head, table.columns
    grid = [[words.plain(row[column]) for column in places] for row in rows]
    hollow = all(row[k] == "0" or words.is_missing(row[k]) for k, row in enumerate(grid))
    symmetric = grid == [list(column) for column in zip(*grid, strict=True)]
    if hollow and (symmetric or len(grid) == 3):
        return "matrix"
    if len(grid) == 3 and (symmetric or _values(rows, places) <= {"0", "1"}):
        raise _unclear(table, "matrix", "edgelist")
    return "edgelist"


def _rectangle(table: Table) -> str:
    """Numbers, perhaps labelled, that are not plainly a square matrix."""
    values = _values(table.head[1:], table.columns[1:])
    is_square = abs(len(table.head) - len(table.columns)) <= 1 or len(table.columns) > 400
    is_labelled = any(words.is_text(row.filled[0]) for row in table.head[1:])
    is_labelled = is_labelled and any(map(words.is_text, table.head[0].filled[1:]))
    if table.request["bipartite"] or (is_square and not is_labelled):
        return "matrix"
    if values <= {"0", "1"}:
        raise _unclear(table, "incidence", "a bipartite matrix")
    if is_labelled and ("0" in values or not words.series(table.names)):
        return "matrix"
    raise _unclear(table, "matrix", "edgelist", "groups", "roster")


def _is_narrow_matrix(table: Table, pair: tuple[int, int]) -> bool:
    """Whether bee1 and bee2 head two columns of counts, and not the two ends of a pair."""
    rows, cells = table.body, _values(table.body, pair)
    if any(map(words.is_text, cells)) or len(table.names) > 3 or table.called(words.TIME):
        return False
    is_hollow = len(rows) == 2 and rows[0][pair[0]] == rows[1][pair[1]] == "0"
    return is_hollow or (not table.names[0] and any(map(words.is_text, _values(rows, [0]))))


def _of_matrix(table: Table) -> str:
    """An object that R knows to be a matrix of numbers."""
    is_labelled = table.request["row_labels"] == "present"
    columns = range(is_labelled, len(table.names))
    is_square = len(table.body) == len(columns)
    if ends.named(table) and len(columns) < 5 and not is_square:
        return "edgelist"
    is_ticked = _values(table.body, columns) <= {"0", "1", "TRUE", "FALSE"}
    is_numbered = is_labelled and table.body[0][0] == "1"
    if is_ticked and not (table.request["bipartite"] or (is_square and is_numbered)):
        raise _unclear(table, "incidence", "a bipartite matrix")
    return "matrix"


def _two_of_labels(table: Table) -> bool:
    """Whether another column has the labels of the one that is named as an id."""
    own = table.called(words.IDENTIFIER)[0]
    others = (table.values(column) for column in table.columns if column != own)
    return any(4 * len(table.values(own) & other) > len(other) > 0 for other in others)


def _by_header(table: Table) -> str | None:
    pair = ends.named(table)
    if pair and words.stem(table.names[pair[0]]) and _is_narrow_matrix(table, pair):
        return None
    if pair and not table.called(words.GROUP):
        keys = tuple(words.key(table.names[column]) for column in pair)
        is_timed = table.called(words.TIME) and not table.called(words.COUNT)
        is_timed = is_timed and keys not in words.ARCS and _only_remarks_besides(table, pair)
        return "contacts" if is_timed else "edgelist"
    if pair:
        return "edgelist"
    if lists := _lists(table):
        return lists
    is_placed = bool(table.having(words.PLACE) and table.called(words.OCCASION))
    is_placed = is_placed and len(table.called(words.IDENTIFIER)) == 1 and not _two_of_labels(table)
    if (table.called(words.GROUP) or is_placed) and table.called(words.IDENTIFIER):
        return "sightings"
    return None


def detect(table: Table) -> str:
    if chosen := _by_options(table):
        return chosen
    if _has_same_labels(table) or _has_same_labels_within(table):
        return "matrix"
    if layout := table.request["layout"]:
        return _of_matrix(table) if layout == "matrix" else layout
    ends.require_whole_labels(table)
    if table.has_header and (named := _by_header(table)):
        return named
    rows, places = table.head, table.columns
    has_corner = not rows[0][min(c for row in rows for c in range(len(row.cells)) if row[c])]
    is_numeric = [is_numeric_column(rows[1:] or rows, column) for column in places[:50]]
    if has_corner and all(is_numeric):
        return _rectangle(table) if table.has_header else "matrix"
    if has_corner and _has_two_rows_of_labels(rows):
        return "matrix"
    if len(places) < 2:
        raise table.request.error(
            "it has a single column, so it holds no pairs. Check `delimiter`.", rows[0].line
        )
    if len(places) > 2 and not table.has_header and _are_contacts(table):
        if len(rows) < _ENOUGH_CONTACTS:
            raise _unclear(table, "contacts", "edgelist")
        return "contacts"
    if table.called(words.GROUP | words.OCCASION) and len(places) < 4:
        raise _unclear(table, "sightings", "contacts", "edgelist")
    if len(places) <= 3 and all(is_numeric) and len(table.body) == len(places):
        if not table.has_header:
            return _small_square(table)
        if _values(table.body[:1], places[:1]) <= {"0"} and not table.called(words.COUNT):
            return "matrix"
    if table.has_header and is_numeric == [False, True, True] and not table.called(words.COUNT):
        raise _unclear(table, "matrix", "edgelist")
    if len(places) == 2 or (is_numeric[2] and (len(places) == 3 or not is_numeric[1])):
        return "edgelist"
    if table.called(words.COUNT):
        return "edgelist"
    if all(is_numeric[1:]) or not any(map(words.is_text, _values(rows, places))):
        return _rectangle(table)
    if sum(is_numeric) > 1 and table.has_header is not False:
        if has_corner:
            return "matrix"
        raise _unclear(table, "matrix", "edgelist")
    is_even = len({len(row.cells) for row in rows}) == 1 or table.has_header
    is_timed = is_even and all(row.filled[0][0].isdigit() for row in rows[1:])
    raise _unclear(
        table, "groups", "roster", *["edgelist"] * bool(is_even), *["contacts"] * bool(is_timed)
    )
