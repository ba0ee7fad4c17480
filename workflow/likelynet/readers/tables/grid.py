"""A rectangle of cells, told apart from the labels along its edges."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from likelynet.core.arrays import Bools
from likelynet.core.errors import nearest
from likelynet.readers import words
from likelynet.readers.request import Choice
from likelynet.readers.tables import edges, labels, margins
from likelynet.readers.tables.cells import Cells, Codes
from likelynet.readers.tables.table import Table


@dataclass(frozen=True)
class Grid:
    body: Cells
    row_labels: list[str] | None
    column_labels: list[str] | None
    #: What other columns say of the rows, by name and then by label.
    attributes: dict[str, dict[str, str]] = field(default_factory=dict)
    #: The cells that the file has, where others were added to make the matrix square.
    written: Bools | None = None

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
    raise grid.request.ask(
        "the first row and column could be numeric labels or counts. Set `header` and "
        "`row_labels` to present or absent.",
        [
            Choice(meaning, {"header": edge, "row_labels": edge})
            for meaning, edge in (("labels", "present"), ("counts", "absent"))
        ],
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


def _without_margins(
    body: Cells, side: Cells | None, top: Cells | None, remarks: Iterable[str]
) -> tuple[Bools, Bools]:
    """Which rows and which columns are nodes."""
    request, values = body.request, margins.values(body)
    rows, columns = ([] if edge is None else edge.strings() for edge in (side, top))
    known = [*rows, *columns]
    spellings = {"none", *map(words.folded, [*known, *remarks])}
    for name in request["margins"] or ():
        if words.folded(str(name)) not in spellings:
            raise request.error(
                f"`margins` names no row or column '{name}'. {nearest(name, known)}"
            )
    kept = [np.ones(size, bool) for size in values.shape]
    if rows:
        kept[0] = margins.nodes_among(rows, columns, values, "row", request)
    if columns:
        kept[1] = margins.nodes_among(columns, rows, values[kept[0]].T, "column", request)
    return kept[0], kept[1]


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
    is_incidence = request["format"] == "incidence"
    if cut := None if is_incidence else edges.trimmed(grid):
        grid, lengths = cut.grid, np.r_[0, np.cumsum(cut.columns)][lengths[cut.rows]] + 1
    top, side = (True, True) if cut else (bool(edge) for edge in _edges(grid))
    body = _square_up(grid[top:, side:], lengths[top:] - side, table)
    if not body.codes.size:
        raise request.error("it has labels but no values. Check `format` and `delimiter`.")
    if not (top or side or request["bipartite"]):
        body = _bare_triangle(body, not filled[0], not filled[-1])
    left, above = grid[top:, 0] if side else None, grid[0, side:] if top else None
    rows, columns = _without_margins(body, left, above, cut.attributes if cut else ())
    if not (rows.all() and columns.all()):
        body = body[rows][:, columns]

    def listed(edge: Cells | None, kept: Bools, what: str, are_groups: bool) -> list[str] | None:
        if edge is None:
            return None
        return edge[kept].strings() if are_groups else labels.listed(edge[kept], what)

    return Grid(
        body,
        listed(left, rows, "rows", is_incidence and not request["transpose"]),
        listed(above, columns, "columns", is_incidence and bool(request["transpose"])),
        cut.attributes if cut else {},
    )
