"""The data of a UCINET DL file: one or more matrices, written in full or as lists."""

from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Ints
from likelynet.readers import words
from likelynet.readers.files.text import Text
from likelynet.readers.formats import ucinet_header
from likelynet.readers.formats.ucinet_header import Header
from likelynet.readers.request import counted
from likelynet.readers.tables import labels
from likelynet.readers.tables.cells import Cells, Stream
from likelynet.readers.tables.grid import Grid


@dataclass
class Listing:
    """The cells that a list format states. The others are zero."""

    row_labels: list[str] | None
    column_labels: list[str] | None
    level: Ints
    row: Ints
    column: Ints
    value: Cells


def _stream(text: Text, header: Header) -> Stream:
    first, column = header.start
    lines = enumerate(islice(text.lines(), first, None), first + 1)
    rows = (
        (number, ucinet_header.tokens(line[column:] if number == first + 1 else line))
        for number, line in lines
    )
    return Stream.of(rows, text.request)


def _written(header: Header, diagonal: bool) -> tuple[int, int]:
    """How many values, and how many embedded labels, one matrix has in the file."""
    size = header.rows
    if header.format == "fullmatrix":
        values = size * header.columns - (0 if diagonal else min(size, header.columns))
    else:
        values = size * (size + (1 if diagonal else -1)) // 2
    return values, size * ("row" in header.embedded) + header.columns * (
        "column" in header.embedded
    )


def _matrix(cells: Cells, header: Header, diagonal: bool) -> Grid:
    shape = header.rows, header.columns
    row, column = np.arange(shape[0])[:, None], np.arange(shape[1])
    written = {"upperhalf": row <= column, "lowerhalf": row >= column}.get(
        header.format or "", np.ones(shape, bool)
    )
    written &= diagonal | (row != column)
    rows, columns = header.labels.get("row"), header.labels.get("column")
    if "column" in header.embedded:
        columns, cells = labels.listed(cells[: shape[1]], "columns"), cells[shape[1] :]
    if "row" in header.embedded:
        lengths = written.sum(axis=1) + 1
        is_label = np.zeros(len(cells), bool)
        is_label[np.cumsum(lengths) - lengths] = True
        rows, cells = labels.listed(cells[is_label], "rows"), cells[~is_label]
    codes, lines = np.zeros(shape, np.int32), np.zeros(shape, np.int32)
    codes[written], lines[written] = cells.codes, cells.lines
    return Grid(replace(cells, codes=codes, lines=lines), rows, columns)


def _matrices(cells: Cells, header: Header) -> list[Grid]:
    request = cells.request
    if header.format != "fullmatrix" and header.rows != header.columns:
        raise request.error("half a matrix must be square, but NR and NC differ.")
    cells = cells[~cells.test(lambda cell: cell in ("!", ""))]
    # UCINET itself writes DIAGONAL ABSENT above full rows.
    options = [header.diagonal] + [True] * (header.format == "fullmatrix")
    for diagonal in options:
        each = sum(_written(header, diagonal))
        if each and each * header.levels == len(cells):
            total = header.rows * header.columns * header.levels
            limits.require(total, limits.CELLS, "cells", request.file)
            limits.require(header.levels, 100_000, "matrices", request.file)
            parts = (cells[start : start + each] for start in range(0, len(cells), each))
            return [_matrix(part, header, diagonal) for part in parts]
    expected = sum(_written(header, header.diagonal)) * header.levels
    raise request.error(
        f"the data have {counted(len(cells), 'item')} where the header calls for {expected:,}. "
        "Check N, NM, FORMAT and DIAGONAL.",
        int(cells.lines[min(expected, len(cells) - 1)]) if len(cells) else None,
    )


def _positions(cells: Cells, names: list[str] | None, size: int, embedded: bool) -> tuple:
    """The labels of one side, and the position among them that each cell stands for."""
    texts = cells.distinct()
    if not embedded and (not names or all(map(words.is_numeric, texts))):

        def position(cell: str) -> int:
            text = words.plain(cell)
            return int(text) - 1 if text.isdecimal() and len(text) < 10 else -1

        found = cells.map(position, np.int64)
        cells.refuse(
            (found < 0) | (found >= size),
            f"is not a node's number from 1 to {size:,}. If it is a label, add LABELS EMBEDDED "
            "to the header.",
        )
        return names, found
    if names:
        # UCINET matches labels in any letter case.
        index = {name.casefold(): k for k, name in enumerate(names)}
        index |= {name: k for k, name in enumerate(names)}
        found = cells.map(lambda cell: index.get(cell, index.get(cell.casefold(), -1)), np.int64)
        cells.refuse(found < 0, "is not among the labels of the header.")
        return names, found
    cells.refuse(cells.blank, "is not a label.")
    index = {text: k for k, text in enumerate(texts)}
    found = cells.map(index.__getitem__, np.int64)
    cells.refuse(found >= size, f"is a label beyond the {size:,} that the header allows.")
    if len(texts) < size:
        cells.request.note(
            f"The header has {counted(size - len(texts), 'node')} more than the data name. "
            "They were kept as isolates, labelled 'unnamed 1' and so on."
        )
    spare = (name for name in labels.numbered(size, "unnamed ") if name not in index)
    return [*texts, *islice(spare, size - len(texts))], found


def _listing(stream: Stream, header: Header) -> Listing:
    request, name = stream.request, header.format or ""
    cells = replace(stream.flat(), text=[*stream.text, "1"])
    starts, lengths = np.cumsum(stream.lengths) - stream.lengths, stream.lengths
    is_break = (lengths == 1) & cells[starts].test(lambda cell: cell == "!")
    level = np.cumsum(is_break)[~is_break]
    starts, lengths = starts[~is_break], lengths[~is_break]
    found = int(level.max(initial=0)) + 1
    if found > header.levels or found + int(is_break.sum()) < header.levels:
        raise request.error(f"NM is {header.levels}, but '!' divides the data into {found} parts.")
    if name == "nodelist1b":
        return _counted_lists(cells, header)
    if name.startswith("edgelist"):
        cells[starts].refuse(lengths > 3, "starts a row of more than two nodes and a value.")
        origin = np.flatnonzero(lengths > 1)
        second = starts[origin] + 1
        valued = lengths[origin] == 3
        value = cells[second + valued]
    else:
        origin = np.repeat(np.arange(len(starts)), lengths - 1)
        offset = np.arange(len(origin)) - np.repeat(
            np.cumsum(lengths - 1) - lengths + 1, lengths - 1
        )
        second = starts[origin] + 1 + offset
        valued, value = np.zeros(len(origin), bool), cells[second]
    value = replace(value, codes=np.where(valued, value.codes, np.int32(len(stream.text))))
    rows, columns = header.labels.get("row"), header.labels.get("column")
    if name.endswith("2") or header.rows != header.columns:
        rows, row = _positions(cells[starts], rows, header.rows, "row" in header.embedded)
        embedded = "column" in header.embedded
        columns, column = _positions(cells[second], columns, header.columns, embedded)
    else:
        both = cells[np.r_[starts, second]]
        rows, found_at = _positions(both, rows or columns, header.rows, bool(header.embedded))
        columns, row, column = rows, found_at[: len(starts)], found_at[len(starts) :]
    return Listing(rows, columns, level[origin], row[origin], column, value)


def _counted_lists(cells: Cells, header: Header) -> Listing:
    """NODELIST1B: for each node in turn, how many it names and then who they are."""
    cells = cells[~cells.test(lambda cell: cell == "!")]
    texts, owner, at = cells.strings(), np.full(len(cells), -1), 0
    for node in range(header.rows * header.levels):
        length = texts[at] if at < len(texts) else ""
        if not (length.isdecimal() and len(length) < 10 and at + int(length) < len(texts)):
            line = int(cells.lines[min(at, len(cells) - 1)]) if texts else None
            raise cells.request.error("a node's list is missing or cut short.", line)
        owner[at + 1 : at + 1 + int(length)] = node
        at += 1 + int(length)
    cells.refuse(np.arange(len(cells)) >= at, "follows the list of the last node.")
    named, owner = cells[owner >= 0], owner[owner >= 0]
    names, column = _positions(named, header.labels.get("row"), header.rows, False)
    ones = replace(named, codes=np.full(len(named), len(named.text) - 1, np.int32))
    return Listing(names, names, owner // header.rows, owner % header.rows, column, ones)


def read(text: Text) -> tuple[Header, list[Grid] | Listing]:
    header = ucinet_header.read(text)
    stream = _stream(text, header)
    if header.format is None:
        header.format = "fullmatrix"
        fits = sum(_written(header, header.diagonal)) * header.levels == len(stream.codes)
        if not fits and header.columns > 3 and set(stream.lengths.tolist()) in ({2}, {3}):
            header.format = "edgelist1"
            text.request.note("There is no FORMAT line. The data were taken as an edge list.")
    if header.format in ("fullmatrix", "upperhalf", "lowerhalf"):
        return header, _matrices(stream.flat(), header)
    return header, _listing(stream, header)
