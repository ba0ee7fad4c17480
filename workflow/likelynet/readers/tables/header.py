"""Where a table starts, and whether its first row names its columns."""

from collections.abc import Sequence
from dataclasses import dataclass

from likelynet.readers import words
from likelynet.readers.files.delimited import COMMENT
from likelynet.readers.request import Request

#: The keys whose values are columns.
_COLUMN_KEYS = (
    *("source", "target", "count", "trials", "exposure", "reporter", "time", "individual"),
    *("members", "group_id", "where", "pair_columns", "node_id", "occasion"),
)
_LONGEST_TITLE = 20


@dataclass(frozen=True)
class Row:
    line: int
    #: Cleaned, and without trailing blanks. There is at least one.
    cells: list[str]

    def __getitem__(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def is_numeric_column(rows: Sequence[Row], column: int, share: float = 0.9) -> bool:
    cells = [row[column] for row in rows if not words.is_missing(row[column])]
    return bool(cells) and sum(not words.is_text(cell) for cell in cells) >= share * len(cells)


def _named_columns(request: Request) -> set[str]:
    names: list[object] = []
    for value in filter(None, (request[key] for key in _COLUMN_KEYS)):
        names += value if isinstance(value, list | tuple | dict) else [value]
    return {words.key(str(name)) for name in names if words.is_text(str(name))} - {""}


def _texts(rows: Sequence[Row]) -> set[str]:
    return {cell for row in rows for cell in row.cells if cell}


def _naming(row: Row, others: Sequence[Row], named: set[str]) -> int:
    """How plainly the row's words are names of columns, and not labels: 0, 1 or 2."""
    data = _texts([other for other in others if other.cells != row.cells])
    fresh = [cell for cell in row.filled if cell not in data]
    keys = [words.key(cell) for cell in fresh]
    known = [key for key in keys if key in words.KNOWN or words.stem(key) in words.NOMINEE]
    if any(map(words.is_numeric, row.filled)):
        known = [key for key in known if len(key) > 1]
    if len(known) >= 2 or named.intersection(keys):
        return 2
    if len(fresh) < len(row.filled):
        return 0
    numbered = set(words.series(fresh)) - set(map(words.stem, data)) if data else set()
    return int(any(len(key) > 1 for key in known) or bool(numbered))


def _stands_over_numbers(row: Row, body: Sequence[Row]) -> bool:
    columns = [column for column, cell in enumerate(row.cells[:50]) if cell]
    if not body or any(words.is_numeric(cell) for cell in row.filled):
        return False
    over = [c for c in columns if words.is_text(row[c]) and is_numeric_column(body, c)]
    # A matrix repeats its header down the side. Any other repeat shows a row of data.
    is_matrix = len(over) >= max(2, len(columns) - 1)
    return bool(over) and (is_matrix or _texts(body).isdisjoint(row.filled))


def _is_narrower(above: Sequence[Row], row: Row) -> bool:
    return all(len(o.filled) < len(row.filled) or COMMENT.match(o.filled[0]) for o in above)


def _follows_gap(rows: Sequence[Row], index: int) -> bool:
    return index > 0 and rows[index].line > rows[index - 1].line + 1


def _spans(row: Row, body: Sequence[Row]) -> bool:
    """Whether the row is as wide as a header, which R writes one cell short."""
    widths = sorted(len(other.cells) for other in body) or [0]
    typical = widths[len(widths) // 2]
    return len(row.cells) >= typical or (len(row.cells) + 1 == widths[0] and len(row.cells) > 1)


def _header_position(rows: Sequence[Row], request: Request, spaced: bool) -> int | None:
    """A title can pass for a header, so the best of the rows that could be one is taken."""
    named, found, best = _named_columns(request), None, (False, 0)
    for index, row in enumerate(rows[:_LONGEST_TITLE]):
        above, body = rows[:index], rows[index + 1 : index + 200]
        if not (_is_narrower(above, row) or _follows_gap(rows, index) or (spaced and index < 3)):
            continue
        naming, spans = _naming(row, [*above, *body], named), _spans(row, body)
        if not (spans or (naming and len(row.filled) > 1)):
            continue
        merit = spans, naming or int(_stands_over_numbers(row, body))
        is_apart = naming == 2 or _is_title(above, rows[index:])
        if merit[1] and is_apart and (merit > best or merit == best == (True, 2)):
            found, best = index, merit
            if naming == 2 and not spaced and _is_full(row, body):
                break
    return found


def _is_full(row: Row, body: Sequence[Row]) -> bool:
    return all(len(other.filled) <= len(row.filled) for other in body)


def _is_title(above: Sequence[Row], rest: Sequence[Row]) -> bool:
    """Whether the rows above share no label with the table."""
    return not any(map(words.is_text, _texts(above) & _texts(rest[1:200])))


def _title_length(rows: Sequence[Row], request: Request, spaced: bool) -> int:
    """The rows of prose above a table that has no evident header."""

    def kinds(row: Row) -> list[bool]:
        return [words.is_text(cell) for cell in row.cells]

    is_ragged = request["format"] in ("groups", "roster")
    for index, row in enumerate(rows[1:6], 1):
        above = rows[:index]
        if all(COMMENT.match(other.filled[0]) for other in above):
            if not COMMENT.match(row.filled[0]):
                return index
        elif len(row.filled) > 1 and any(kinds(above[0])):
            lone = all(len(other.filled) == 1 for other in above)
            prose = lone and " " in above[0].filled[0]
            differs = not is_ragged and all(kinds(other) != kinds(row) for other in above)
            differs = differs and (spaced or _is_narrower(above, row))
            has_corner = lone and not row[0] and len(row.filled) > 1
            is_grid = prose and (request["format"] in ("matrix", "incidence") or request.auxiliary)
            if has_corner or is_grid or (_follows_gap(rows, index) and (prose or differs)):
                return index if _is_title(above, rows[index:]) else 0
    return 0


def locate(rows: Sequence[Row], request: Request, spaced: bool) -> tuple[int, bool | None]:
    """The index of the table's first row, and whether it is a header. None: it could be either."""
    given = {"present": True, "absent": False}.get(request["header"])
    candidates = rows if request["skip"] is None else rows[:1]
    start = None if given is False else _header_position(rows, request, spaced)
    if start is not None and start < len(candidates):
        return start, True
    start = _title_length(candidates, request, spaced)
    if given is not None:
        return start, given
    first, body = rows[start], rows[start + 1 :]
    is_lettered = first.filled in (["a", "b"], ["A", "B"], ["x", "y"], ["X", "Y"])
    if is_lettered and body and not any(len(c) == 1 and c.isalpha() for c in _texts(body)):
        return start, True
    is_data = (
        not body
        or len(first.filled) == 1 < len(body[0].filled)
        or not all(map(words.is_text, first.filled))
        or not _texts(body).isdisjoint(first.filled)
        or set(map(words.stem, first.filled)) <= set(map(words.stem, _texts(body))) - {None}
        or all(len(cell) == 1 for cell in _texts(rows))
    )
    return start, False if is_data else None
