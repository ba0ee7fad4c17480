"""Tables about pairs beside the main file: the impossible ones, and covariates."""

from dataclasses import replace

import numpy as np

from likelynet.core.arrays import Ints, classify, distinct
from likelynet.readers import words
from likelynet.readers.files import parts
from likelynet.readers.formats import matrix
from likelynet.readers.reading import PairValues, Reading
from likelynet.readers.request import Request, counted, quoted
from likelynet.readers.tables import columns, ends, grid
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table, open_table


def _nodes(cells: Cells, names: list[str]) -> Ints:
    """Each cell's node, or -1 for a label that the data do not have."""
    index = {label: node for node, label in enumerate(names)}
    found = cells.map(lambda cell: index.get(cell, index.get(words.plain(cell), -1)), np.int64)
    strangers = cells[found < 0].distinct()
    if not (found >= 0).all(axis=1).any():
        raise cells.request.error(
            f"none of its pairs is in the data, which lack {quoted(strangers)}."
        )
    if strangers:
        cells.request.note(f"Ignored the rows with labels not in the data: {quoted(strangers)}.")
    return found


def _open(request: Request, names: list[str]) -> Table:
    table = open_table(request)
    if table.has_header is None:
        table.has_header = set(names).isdisjoint(table.head[0].filled)
    return table


def _is_matrix(table: Table, reading: Reading) -> bool:
    return len(set(reading.labels).intersection(table.head[0].filled)) > 1


def impossible_pairs(reading: Reading, main: Request) -> Ints:
    table = _open(parts.companion(main, main["impossible"]), reading.labels)
    if not table.body:
        return np.zeros((0, 2), np.int64)
    if table.request["layout"] == "matrix" or (not table.head[0][0] and _is_matrix(table, reading)):
        marked = _from_matrix(table, reading, "impossible")
        if not np.isin(marked.values, (0, 1)).all():
            raise table.request.error("a matrix of `impossible` pairs has 1 for those, and else 0.")
        pairs = np.column_stack([marked.source, marked.target])[marked.values[:, 0] == 1]
    else:
        pairs = _nodes(table.load(ends.find(table)), reading.labels)
    pairs = np.sort(pairs, axis=1)
    pairs = pairs[(pairs[:, 0] >= 0) & (pairs[:, 0] < pairs[:, 1])]
    rows = reading.rows
    return pairs if rows is None else pairs[(pairs[:, 0] < rows) & (pairs[:, 1] >= rows)]


def _from_matrix(table: Table, reading: Reading, name: str) -> PairValues:
    found = grid.read(table)
    found = (matrix.one_mode(found) if reading.rows is None else None) or found
    index = {label: node for node, label in enumerate(reading.labels)}
    row, column = (
        np.array([index.get(label, -1) for label in side or ()], np.int64)
        for side in (found.row_labels, found.column_labels)
    )
    if (len(row), len(column)) != found.body.codes.shape or min(row.max(), column.max()) < 0:
        raise table.request.error(
            f"it has no column '{name}' for `pair_columns`, and is not a matrix labelled with "
            "the nodes.",
            table.head[0].line,
        )
    wanted = (row[:, None] >= 0) & (column >= 0) & (row[:, None] != column) & ~found.body.blank
    cells, (first, second) = found.body[wanted], np.nonzero(wanted)
    values = cells.numbers("a covariate")[:, None]
    return PairValues([name], row[first], column[second], values, cells.lines)


def read_values(reading: Reading, main: Request) -> PairValues:
    names = [str(name) for name in main["pair_columns"]]
    request = parts.companion(main, main["pair_table"], pair_columns=names, missing=main["missing"])
    table = _open(request, reading.labels)
    is_matrix = request["layout"] == "matrix" or _is_matrix(table, reading)
    if len(names) == 1 and is_matrix and not table.called([words.key(names[0])]):
        return tidy_values(_from_matrix(table, reading, names[0]), main["pair_default"], request)
    places = columns.covariates(table)
    cells = table.load([*ends.find(table, places), *places])
    pairs = _nodes(cells[:, :2], reading.labels)
    keep = (pairs >= 0).all(axis=1) & (pairs[:, 0] != pairs[:, 1])
    cells, pairs = cells[keep], pairs[keep]
    values = np.column_stack([cells[:, 2 + k].numbers("a covariate") for k in range(len(names))])
    found = PairValues(names, pairs[:, 0], pairs[:, 1], values, cells.lines[:, 0])
    return tidy_values(found, main["pair_default"], request)


def from_parts(reading: Reading, main: Request) -> PairValues:
    """Covariates that are each a matrix in the main file."""
    names, size = [str(name) for name in main["pair_columns"]], len(reading.labels)
    tables = [
        _open(parts.companion(main, n, missing=main["missing"]), reading.labels) for n in names
    ]
    each = [_from_matrix(table, reading, n) for table, n in zip(tables, names, strict=True)]
    keys = distinct(np.concatenate([found.source * size + found.target for found in each]))
    values = np.full((len(keys), len(names)), np.nan)
    for column, found in enumerate(each):
        values[np.searchsorted(keys, found.source * size + found.target), column] = found.values[
            :, 0
        ]
    pairs = PairValues(names, keys // size, keys % size, values, np.zeros(len(keys), np.int32))
    return tidy_values(pairs, main["pair_default"], main)


def tidy_values(pairs: PairValues, default: float | None, request: Request) -> PairValues:
    """One complete row for each (source, target)."""

    def rows(index: np.ndarray) -> PairValues:
        fields = (pairs.source, pairs.target, pairs.values, pairs.lines)
        return PairValues(pairs.names, *(values[index] for values in fields))

    unknown = np.isnan(pairs.values)
    if unknown.any():
        request.note(
            f"{counted(int(unknown.any(axis=1).sum()), 'row')} had NA among the `pair_columns`. "
            + (
                "Such a pair needs `pair_default`."
                if default is None
                else "It took `pair_default`."
            )
        )
        pairs = rows(unknown.sum(axis=1) < (1 if default is None else len(pairs.names)))
        pairs = replace(pairs, values=np.nan_to_num(pairs.values, nan=default or 0))
    first, which = classify(len(pairs.source), [pairs.source, pairs.target])
    if (differs := (pairs.values != pairs.values[first][which]).any(axis=1)).any():
        row = int(differs.argmax())
        raise request.error(
            f"the pair's `pair_columns` differ from those on {request.unit} "
            f"{pairs.lines[first[which[row]]]}. A pair can have only one value of each.",
            int(pairs.lines[row]),
        )
    return rows(first)
