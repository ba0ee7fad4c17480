"""Cells that hold several labels, as a survey's 'Ash; Birch' does."""

from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import replace

import numpy as np

from likelynet.core import limits
from likelynet.readers import words
from likelynet.readers.request import Choice, Question, Request, quoted
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table

#: In the order in which they part names: 'Lee, Ash; Oh, Birch' has two.
MARKS = (";", "|", "\n", ",")
_WEAK_MARKS = ("/", "+", "&", " ")
#: Outside a lone column of names, fewer are kept whole, with a warning.
_ENOUGH_LISTS = 3
_NAMED = {"space": " ", "comma": ",", "semicolon": ";", "newline": "\n"}


def parts(cell: str, mark: str | None) -> list[str]:
    return [part for piece in cell.split(mark) if (part := piece.strip())] if mark else [cell]


def given_mark(request: Request) -> str | None:
    given = request["separator"] or "none"
    return None if given.lower() == "none" else _NAMED.get(given.lower(), given)


def evident_mark(texts: Collection[str], people: Collection[str], alone: bool) -> str | None:
    """The mark whose parts are labels: elsewhere by themselves, or, if `alone`, in other lists."""
    joined, known = "\0".join(texts), {*texts, *people}
    for mark in (*MARKS, *_WEAK_MARKS):
        if mark not in joined:
            continue
        lists = [parts(text, mark) for text in texts if mark in text and text not in people]
        lists = [names for names in lists if not words.is_missing(mark.join(names))]
        times = Counter(name for names in lists for name in set(names))
        # Names of two words share some of them, but do not vary much in their number.
        recurs = alone and (mark in MARKS or len({len(names) for names in lists}) > 2)
        recurs = recurs and (mark in MARKS[:3] or any(len(names) != 2 for names in lists))
        found = sum(n for name, n in times.items() if name in known or (recurs and n > 1))
        if times and found >= times.total() * (0.5 if mark in MARKS else 0.9):
            return mark
    return None


def lists_in(table: Table, columns: Iterable[int]) -> dict[int, str]:
    """The columns of the first rows that plainly hold lists, with the mark of each."""
    found: dict[int, str] = {}
    for column in columns:
        texts = {cell for cell in table.values(column) if words.is_text(cell) or "," in cell}
        if any(mark in text for text in table.values(column) for mark in (*MARKS, *_WEAK_MARKS)):
            others = {v for c in table.columns[:30] if c != column for v in table.values(c)}
            mark = evident_mark(table.values(column), others, alone=bool(texts))
            is_prose = mark == " " and any(len(text) > 20 and text.islower() for text in texts)
            found |= {column: mark} if mark and not is_prose else {}
    return found


def _mark(cells: Cells, people: Collection[str], in_lists: bool) -> str | None:
    request, texts = cells.request, cells.distinct()
    if request["separator"]:
        return given_mark(request)
    alone = in_lists and cells.codes.shape[1] == 1
    mark = evident_mark(texts, people, alone)
    lists = [text for text in texts if mark and mark in text and text not in people]
    if lists and (alone or (len(lists) >= _ENOUGH_LISTS and (in_lists or mark in MARKS))):
        request.note(f"Cells such as {quoted(lists[:1])} were split. `separator` overrides that.")
        return mark
    for mark in MARKS if alone else ():
        if packed := {text for text in texts if mark in text and text not in people}:
            cause = cells.error(
                cells.test(packed.__contains__),
                "could be one label or several labels in one cell. Say which with `separator`.",
            )
            name = {value: name for name, value in _NAMED.items()}.get(mark, mark)
            choices = [Choice("several", {"separator": name}), Choice("one", {"separator": "none"})]
            raise Question(str(cause), choices, request.sample)
    return None


def _spread(cells: Cells, mark: str) -> Cells:
    index = {text: code for code, text in enumerate(cells.text)}
    lists = {code: parts(cells.text[code], mark) for code in cells.used()}
    longest = max(1, *map(len, lists.values()))
    limits.require(
        max(cells.codes.size, len(index)) * longest, limits.CELLS, "cells", cells.request.file
    )
    lookup = np.zeros((len(index), longest), np.int32)
    for code, names in lists.items():
        lookup[code, : len(names)] = [index.setdefault(name, len(index)) for name in names]
    codes = lookup[cells.codes].reshape(len(cells), -1)
    lines = np.broadcast_to(cells.lines[:, :1], codes.shape)
    return replace(cells, text=list(index), codes=codes, lines=lines)


def widened(cells: Cells, leading: int, people: Collection[str] = ()) -> Cells:
    """A column for each label of the lists that follow the `leading` columns."""
    if not (mark := _mark(cells[:, leading:], people, in_lists=True)):
        return cells
    lists = _spread(cells[:, leading:], mark)
    codes = np.hstack([cells.codes[:, :leading], lists.codes])
    return replace(lists, codes=codes, lines=np.broadcast_to(cells.lines[:, :1], codes.shape))


def lengthened(cells: Cells, leading: int) -> Cells:
    """A row for each label of the lists in the `leading` columns."""
    if not (mark := _mark(cells[:, :leading], (), in_lists=False)):
        return cells
    for column in range(leading):
        lists = _spread(cells[:, column : column + 1], mark)
        row, place = np.nonzero(~lists.blank | (np.arange(lists.codes.shape[1]) == 0))
        cells = replace(cells[row], text=lists.text)
        cells.codes[:, column] = lists.codes[row, place]
    return cells
