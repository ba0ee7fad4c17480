"""A square matrix, a triangle of one, or a bipartite matrix."""

import re
from dataclasses import replace

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.readers import words
from likelynet.readers.reading import Reading
from likelynet.readers.request import Choice, Request, counted, quoted
from likelynet.readers.tables import grid as frames
from likelynet.readers.tables import labels, margins
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.grid import Grid
from likelynet.readers.tables.table import Table

_CODES = (9, 10, 11, 88, 99, 888, 999, 9999)


def _is_zero(cell: str) -> bool:
    return words.is_numeric(cell) and not re.search(r"[1-9]", cell)


def _counts(body: Cells, wanted: Bools) -> Floats:
    """The counts in the `wanted` cells, and zero in the others."""
    request = body.request
    values = body.blanked(~wanted).counts()
    values[~wanted] = 0
    if (blank := body.blank & wanted).any():
        meaning = request["unlisted"]
        if meaning not in ("zero", "unobserved"):
            meaning = "unobserved" if any(map(_is_zero, body.distinct())) else "zero"
            request.note(
                f"{counted(int(blank.sum()), 'blank cell')} taken as {meaning}, since the matrix "
                f"has {'no zero' if meaning == 'zero' else 'its zeros'} written in it. "
                "`unlisted` overrides that."
            )
        values[blank] = 0 if meaning == "zero" else np.nan
    return values


def _entries(body: Cells, values: Floats, listed: Bools, names: list[str]) -> Reading:
    limits.require(int(listed.sum()), limits.PAIRS, "pairs", body.request.file)
    source, target = np.nonzero(listed)
    return Reading(names, source, target, values[listed], body.lines[listed], False, has_order=True)


def bipartite(frame: Grid) -> Reading:
    body = frame.body
    height, width = body.codes.shape
    rows = frame.row_labels or labels.numbered(height, "row ")
    columns = frame.column_labels or labels.numbered(width, "column ")
    values = _counts(body, np.ones((height, width), bool))
    reading = _entries(body, values, values != 0, labels.two_sides(rows, columns, body.request))
    return replace(reading, target=reading.target + height, rows=height)


def _triangle(body: Cells, ranks: list[np.ndarray]) -> Bools | None:
    """The cells of the one triangle that is filled in, under any of these orders of the nodes."""
    missing = body.request.codes("missing")
    filled = ~body.test(lambda cell: words.is_missing(cell) or words.plain(cell) in missing)
    for rank in ranks:
        upper = rank[:, None] < rank
        above, below = (filled & upper).any(), (filled & upper.T).any()
        if above != below:
            return upper if above else upper.T
    return None


def _warn_of_codes(values: Floats, names: list[str], request: Request) -> None:
    """RSiena writes 10 for a structural zero, and many write 9 for no answer."""
    for code in _CODES if len(names) > 4 and not request["missing"] else ():
        filled = (values == code).sum(axis=1) >= len(names) - 1
        if filled.any() and 2 * filled.sum() < len(names):
            request.warn(
                f"The row of {quoted([names[filled.argmax()]])} is {code} throughout, which was "
                f"taken as a count. If it is a code for no answer, list {code} under `missing`."
            )


def square(
    body: Cells, names: list[str], column_rank: Ints | None = None, written: Bools | None = None
) -> Reading:
    """`body` has its columns in the order of its rows."""
    request, size = body.request, len(names)
    diagonal = body[np.diag_indices(size)]
    request.self_ties += int(diagonal.test(lambda c: words.is_numeric(c) and not _is_zero(c)).sum())
    ranks = [np.arange(size)] + ([] if column_rank is None else [column_rank])
    if written is None and (half := _triangle(body, ranks)) is not None:
        request.note("Only one triangle is filled in, so the matrix was taken as symmetric.")
        values = _counts(body, half)
        return _entries(body, values, values != 0, names)
    wanted = ~np.eye(size, dtype=bool)
    values = _counts(body, wanted if written is None else wanted & written)
    _warn_of_codes(values, names, request)
    answered = None
    if written is not None and request["unlisted"] is None:
        answered = {name for name, row in zip(names, written, strict=True) if row.any()}
    elif written is not None and request["unlisted"] == "unobserved":
        values[wanted & ~written] = np.nan
    stated = values != 0
    reading = _entries(body, values, stated | stated.T, names)
    return replace(reading, ordered=True, answered=answered)


def _as_r_writes(label: str) -> str:
    """R's read.csv turns the column '12 b' into 'X12.b', and leaves the rows alone."""
    return re.sub(r"[^\w.]", ".", label if re.match(r"[^\W\d_]|\.\D", label) else f"X{label}")


def _padded_triangle(frame: Grid, rows: list[str], columns: list[str]) -> Grid | None:
    """Put back the empty row and column that a printed triangle leaves out."""
    body = frame.body
    if rows[:-1] == columns[1:] and body.blank[np.triu_indices(len(rows), 1)].all():
        names, margin = [columns[0], *rows], ((1, 0), (0, 1))
    elif rows[1:] == columns[:-1] and body.blank[np.tril_indices(len(rows), -1)].all():
        names, margin = [*rows, columns[-1]], ((0, 1), (1, 0))
    else:
        return None
    codes, lines = np.pad(body.codes, margin), np.pad(body.lines, margin, "edge")
    return Grid(replace(body, codes=codes, lines=lines), names, names)


def _completed(frame: Grid, rows: list[str], columns: list[str]) -> Grid:
    """Give every label a row and a column."""
    names = list(dict.fromkeys([*columns, *rows]))
    index = {label: node for node, label in enumerate(names)}
    place = np.ix_([index[label] for label in rows], range(len(columns)))
    codes, lines, written = (np.zeros((len(names),) * 2, t) for t in (np.int32, np.int32, bool))
    codes[place], lines[place], written[place] = frame.body.codes, frame.body.lines, True
    return Grid(replace(frame.body, codes=codes, lines=lines), names, names, written=written)


def _tell_of_absent(frame: Grid, rows: list[str], columns: list[str]) -> None:
    request, absent = frame.body.request, np.isin(columns, rows, invert=True)
    names = quoted(np.array(columns)[absent])
    request.note(
        f"The columns {names} have no row, and were taken as people who did not answer. If their "
        "rows would be zeros, set `unlisted` to zero."
    )
    largest = np.nan_to_num(margins.values(frame.body)).max(axis=0)
    if largest[absent].max() > 2 * largest[~absent].max() and not request["margins"]:
        request.warn(
            f"Among {names}, a column with no row has far higher values than the others. If it is "
            "not a node, list it under `margins`. If it is, set `margins` to none."
        )


def _unequal(frame: Grid, rows: list[str], columns: list[str]) -> Grid:
    """Some labels are on both edges, and some on one only."""
    request, shared = frame.body.request, len(set(rows) & set(columns))
    if request["unlisted"] or (request.auxiliary and 2 * shared >= len(columns)):
        return _completed(frame, rows, columns)
    if shared == len(rows) > 1:
        _tell_of_absent(frame, rows, columns)
        return _completed(frame, rows, columns)
    only = [
        f"only {side} have {quoted(sorted(set(these) - set(those), key=labels.natural_key))}"
        for side, these, those in (("rows", rows, columns), ("columns", columns, rows))
        if set(these) - set(those)
    ]
    choices = [
        Choice("one kind of node, and zeros for what is left out", {"unlisted": "zero"}),
        Choice("one kind of node, and the rest unobserved", {"unlisted": "unobserved"}),
    ]
    is_numbered = not any(map(words.is_text, set(rows) & set(columns)))
    if is_numbered or 2 * shared < min(len(rows), len(columns)):
        choices.insert(0, Choice("two kinds of node", {"bipartite": True}))
    raise request.ask(
        f"the rows and columns have different labels: {'; '.join(only)}. Mend any that is "
        "misspelt, or say with `unlisted` what the missing rows and columns hold.",
        choices,
    )


def one_mode(frame: Grid) -> Grid | None:
    """The frame with the same labels both ways, or None if its rows and columns share none."""
    request, (height, width) = frame.body.request, frame.body.codes.shape
    rows, columns = frame.row_labels, frame.column_labels
    if not (rows and columns):
        if height != width:
            raise request.ask(
                f"the matrix has {counted(height, 'row')} and {counted(width, 'column')} of "
                "values. If they are different kinds of node, set `bipartite`. Otherwise check "
                "`header` and `row_labels`.",
                [Choice("two kinds of node", {"bipartite": True})],
            )
        names = rows or columns or labels.numbered(height)
        return Grid(frame.body, names, names)
    if set(rows) == set(columns):
        return frame
    folded = {words.folded(label): label for label in rows}
    if len(folded) == height == width and set(folded) == set(map(words.folded, columns)):
        respelt = quoted(label for label in columns if label not in rows)
        request.note(f"The columns {respelt} were matched to rows that differ in case or spacing.")
        return Grid(frame.body, rows, [folded[words.folded(label)] for label in columns])
    originals = {_as_r_writes(label): label for label in rows}
    if len(originals) == height and set(originals) == set(columns):
        return Grid(frame.body, rows, [originals[label] for label in columns])
    if columns in (labels.numbered(height, "V"), labels.numbered(height, "X")):
        return Grid(frame.body, rows, rows)
    if set(map(words.folded, rows)).isdisjoint(map(words.folded, columns)):
        return None
    if padded := _padded_triangle(frame, rows, columns):
        return padded
    return _unequal(frame, rows, columns)


def aligned(frame: Grid) -> tuple[Cells, np.ndarray]:
    """A one-mode frame's cells with the columns in the rows' order, and where each column was."""
    position = {label: index for index, label in enumerate(frame.column_labels or ())}
    order = np.array([position[label] for label in frame.row_labels or ()])
    if (order == np.arange(len(order))).all():
        return frame.body, order
    frame.body.request.note("The columns are in another order than the rows, and were aligned.")
    return frame.body[:, order], order


def _require_two_kinds(body: Cells) -> None:
    """A square matrix whose columns are abbreviations must not pass for a bipartite one."""
    size, codes = len(body), body.codes
    if codes.shape == (size, size):
        diagonal = body[np.diag_indices(size)].distinct()
        if (codes == codes.T).all() or all(_is_zero(c) or words.is_missing(c) for c in diagonal):
            raise body.request.ask(
                "the matrix is square, but its rows and columns share no label. Label them "
                "alike, or set `bipartite` if they are different kinds of node.",
                [Choice("two kinds of node", {"bipartite": True})],
            )


def from_frame(frame: Grid) -> Reading:
    request = frame.body.request
    frame = frame.transposed() if request["transpose"] else frame
    if request["bipartite"]:
        return bipartite(frame)
    if (same := one_mode(frame)) is None:
        _require_two_kinds(frame.body)
        request.note("The rows and columns share no label, so the matrix was taken as bipartite.")
        return bipartite(frame)
    body, order = aligned(same)
    return square(body, same.row_labels or [], order, same.written)


def read(table: Table) -> Reading:
    frame = frames.read(table)
    if not (frame.row_labels or frame.column_labels):
        table.request.note("The matrix has no labels, so its nodes were numbered from 1.")
    reading = from_frame(frame)
    for name, values in frame.attributes.items():
        reading.attributes[name] = [values.get(label, "") for label in reading.labels]
    return reading
