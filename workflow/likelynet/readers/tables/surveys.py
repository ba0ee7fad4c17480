"""The several rows of headings that survey tools write, as one header."""

import re
from collections.abc import Iterator, Sequence

from likelynet.readers import words
from likelynet.readers.files.parts import RowSource
from likelynet.readers.request import Request
from likelynet.readers.tables import dates
from likelynet.readers.tables.header import Row

#: 'Whom do you ask? - Ash' and 'Whom do you ask? [Ash]' are about Ash.
_SUBJECT = re.compile(r".+(?: - | ?\[|_|: )(.+?)\]?", re.DOTALL)
_SURVEY_MONKEY = {"Response", "Open-Ended Response"}


def subject(heading: str) -> str:
    return found[1].strip() if (found := _SUBJECT.fullmatch(heading)) else ""


def _is_value(cell: str) -> bool:
    return not words.is_text(cell) or dates.is_date(cell)


def _explains(names: Row, row: Row, body: Sequence[Row]) -> bool:
    """Whether the row under a header holds questions or units, and cannot be data."""
    data = {cell for other in body for cell in other.filled}
    if not names[0] or not names.filled[1:] or not data.isdisjoint(names.filled):
        return False
    if any(map(_is_value, row.filled)) or not data.isdisjoint(row.filled):
        return False
    columns = [{other[c] for other in body} - {""} for c, cell in enumerate(row.cells[:50]) if cell]
    over_values = sum(bool(cells) and all(map(_is_value, cells)) for cells in columns)
    is_named = any(words.key(name) in words.KNOWN or words.stem(name) for name in names.filled)
    asks = any(" " in cell and cell.endswith(("?", ":")) for cell in row.filled)
    known = [sum(words.key(cell) in words.KNOWN for cell in each.filled) for each in (names, row)]
    has_units = over_values > 1 and known[0] > known[1] and len(names.filled) >= len(row.filled)
    return is_named and (asks or has_units or not _SURVEY_MONKEY.isdisjoint(row.filled))


def _names(top: Row, under: Row, body: Sequence[Row]) -> list[str]:
    """The top row's names, but for columns that share one, or that are each about a person."""
    people, names, shared = {cell for row in body for cell in row.filled}, [], ""
    subjects = list(map(subject, under.cells))
    grids = {words.stem(top[c]) for c, s in enumerate(subjects) if s in people and words.is_text(s)}
    for column in range(max(len(top.cells), len(under.cells))):
        shared = top[column] or shared
        is_spanned = not top[column] or (under[column + 1] and not top[column + 1])
        if under[column] and is_spanned:
            names.append(f"{shared} - {under[column]}")
        elif under[column] and subjects[column] and words.stem(shared) in grids:
            names.append(f"{shared} - {subjects[column]}")
        else:
            names.append(top[column])
    return names


def single_header(head: list[Row], request: Request) -> tuple[list[Row], set[int]]:
    """The first rows with one header, and the lines of the headings that were taken out."""
    if request["header"] == "absent" or request["skip"] is not None or len(head) < 3:
        return head, set()
    count = next((k for k in (1, 2) if head[k][0].startswith('{"ImportId"')), 0)
    count = count or int(_explains(head[0], head[1], head[2:200]))
    if not count:
        return head, set()
    lines, body = [row.line for row in head[1 : count + 1]], head[count + 1 :]
    request.note(
        f"The header was taken to run on to {request.unit} {lines[-1]}. If that is data, set "
        "`skip` to 0."
    )
    return [Row(head[0].line, _names(head[0], head[1], body)), *body], set(lines)


def rewritten(rows: RowSource, header: Row, further: set[int]) -> Iterator[tuple[int, list[str]]]:
    for line, row in rows():
        if line not in further:
            yield line, header.cells if line == header.line else row
