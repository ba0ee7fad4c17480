"""A rectangle of cells, told apart from the labels along its edges."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from likelynet.readers import words
from likelynet.readers.tables import labels
from likelynet.readers.tables.cells import Cells, Codes
from likelynet.readers.tables.table import Table


@dataclass(frozen=True)
class Grid:
    body: Cells
    row_labels: list[str] | None
    column_labels: list[str] | None

    def transposed(self) -> Self:
        return type(self)(self.body.transposed(), self.column_labels, self.row_labels)


def _has_text(cells: Cells) -> bool:
    return bool(cells.test(words.is_text).any())


def _could_be_ids(cells: Cells) -> bool:
    return not cells.blank.any() and len(cells.used()) == len(cells)


def _counts_up(cells: Cells) -> bool:
    run = list(map(words.plain, cells.strings()))
    return run in (labels.numbered(len(run)), ["0", *labels.numbered(len(run) - 1)])


def _shifted(grid: Cells, shifts: Codes, start: int) -> Cells:
    """Move each row's cells from column `start` on to the right."""
    codes = grid.codes.copy()
    for row in np.flatnonzero(shifts):
        codes[row, start:] = np.roll(codes[row, start:], shifts[row])
    return replace(grid, codes=codes)


def _under_blank_corner(grid: Cells) -> bool:
    """Whether numbers along both edges are labels, or values beside a blank diagonal."""
    top, side = grid[0, 1:], grid[1:, 0]
    if not (_could_be_ids(top) and _could_be_ids(side)):
        return False
    if len(top) != len(side) or _counts_up(top) or grid.request["bipartite"]:
        return True
    if not all(map(words.is_missing, grid[np.diag_indices(len(grid))].strings())):
        return True
    if set(top.used()) != set(side.used()) or "0" in top.distinct():
        return False
    if min(map(len, top.strings())) > max(map(len, grid[1:, 1:].distinct())):
        return True
    raise grid.request.error(
        "the first row and column could be numeric labels or counts. Set `header` and "
        "`row_labels` to present or absent.",
        int(grid.lines[0, 0]),
    )


def _edges(grid: Cells) -> tuple[bool, bool]:
    """Whether the first row, and whether the first column, holds labels."""
    request, (height, width) = grid.request, grid.codes.shape
    given = [{"present": True, "absent": False}.get(request[k]) for k in ("header", "row_labels")]
    corner = grid.text[grid.codes[0, 0]]
    top, side = _has_text(grid[0, 1:]), _has_text(grid[1:, 0])
    is_heading = words.is_text(corner) and corner.lower() != "x"
    if None not in given:
        pass
    elif not corner or words.key(corner) in words.IDENTIFIER | words.GROUP | words.OCCASION:
        top = side = top or side or bool(corner) or any(given) or _under_blank_corner(grid)
    elif is_heading and not top and not side:
        top = side = True
    elif not (request["bipartite"] or request["format"] == "incidence"):
        if height == width and (top != side or words.is_missing(corner)):
            edges_agree = set(grid[0, 1:].used()) == set(grid[1:, 0].used())
            top = side = top or side or (edges_agree and _under_blank_corner(grid))
        top = top or (height == width + 1 and _could_be_ids(grid[0]))
        side = side or (width == height + 1 and _could_be_ids(grid[:, 0]))
    elif top and not side and given[1] is None and height > 3 and _counts_up(grid[1:, 0]):
        side = True
    elif side and not top and given[0] is None and width > 3 and _counts_up(grid[0, 1:]):
        top = True
    return (top if given[0] is None else given[0]), (side if given[1] is None else given[1])


def _square_up(body: Cells, lengths: Codes, table: Table) -> Cells:
    """Rows may be short only as a triangle's are."""
    width = body.codes.shape[1]
    steps = set(np.diff(lengths).tolist())
    if table.delimiter is None or (lengths >= width).all() or steps == {1}:
        return body
    if steps == {-1} and lengths[-1] <= 1:
        return _shifted(body, np.maximum(width - lengths, 0), 0)
    short = int((lengths < width).argmax())
    raise table.request.error(
        f"the row has {max(lengths[short], 0)} values where others have {width}. Fill it in, "
        "or check `format` and `delimiter`.",
        int(body.lines[short, 0]),
    )


def _without_totals(frame: Grid) -> Grid:
    """Drop a last row of column totals."""
    if not frame.row_labels or (word := words.key(frame.row_labels[-1])) not in {
        "sum",
        *words.TOTAL,
    }:
        return frame
    if word == "sum":  # Also a name.
        values = np.nan_to_num(frame.body.numbers("a count"))
        if (values[:-1].sum(axis=0) != values[-1]).any():
            return frame
    frame.body.request.note(f"Ignored the totals labelled '{frame.row_labels[-1]}'.")
    return Grid(frame.body[:-1], frame.row_labels[:-1], frame.column_labels)


def _bare_triangle(body: Cells, before: bool, after: bool) -> Cells:
    """Put back the blank row and column of an unlabelled triangle that has no diagonal.

    `before` and `after` say whether the file had a blank column on that side of the values.
    """
    size, blank = len(body), body.blank
    if size < 2 or blank.shape != (size, size):
        return body
    upper, lower = blank[np.tril_indices(size, -1)].all(), blank[np.triu_indices(size, 1)].all()
    if upper == lower:
        return body
    diagonal = body[np.diag_indices(size)]
    is_diagonal = diagonal.test(lambda cell: words.is_missing(cell) or words.plain(cell) == "0")
    has_room = before if upper else after
    if is_diagonal.all() == has_room:
        raise body.request.error(
            "this triangle has no labels, so it is unclear whether it includes the diagonal. "
            "Label its rows, or write a zero diagonal and no blank column beside it.",
            int(body.lines[0, 0]),
        )
    if not has_room:
        return body
    margin = ((0, 1), (1, 0)) if upper else ((1, 0), (0, 1))
    return replace(body, codes=np.pad(body.codes, margin), lines=np.pad(body.lines, margin, "edge"))


def read(table: Table) -> Grid:
    request = table.request
    grid, lengths = table.everything()
    extents = grid.codes.shape[1] - (~grid.blank[:, ::-1]).argmax(axis=1)
    lacks_corner = len(grid) > 1 and extents[0] + 1 == extents[1:].max()
    if lacks_corner and extents[0] > 1 and _could_be_ids(grid[0, : extents[0]]):
        # R's write.table leaves out the corner, and so does a header set off by spaces.
        same = set(grid[0, : extents[0]].used()) == set(grid[1:, 0].used())
        if same or lengths[0] + 1 == lengths[1:].min() or _has_text(grid[0, 1:]):
            grid = _shifted(grid, np.array([1], np.int32), 0)
    filled = np.count_nonzero(grid.codes, axis=0) > 0
    # Count each row's cells among the columns that are kept.
    lengths = np.r_[0, np.cumsum(filled)][lengths]
    grid = grid if filled.all() else grid[:, filled]
    top, side = (bool(edge) for edge in _edges(grid))
    body = _square_up(grid[top:, side:], lengths[top:] - side, table)
    if not body.codes.size:
        raise request.error("it has labels but no values. Check `format` and `delimiter`.")
    if not (top or side or request["bipartite"]):
        body = _bare_triangle(body, not filled[0], not filled[-1])
    is_incidence = request["format"] == "incidence"
    by_row = side and not (is_incidence and not request["transpose"])
    by_column = top and not (is_incidence and request["transpose"])
    frame = Grid(
        body,
        labels.listed(grid[top:, 0], "rows") if by_row else grid[top:, 0].strings() * side or None,
        labels.listed(grid[0, side:], "columns")
        if by_column
        else grid[0, side:].strings() * top or None,
    )
    return _without_totals(_without_totals(frame).transposed()).transposed()
