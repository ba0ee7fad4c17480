"""Which rows of a table are data, and which of those pass `where`."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from likelynet.core.arrays import Bools
from likelynet.core.errors import nearest
from likelynet.readers import words
from likelynet.readers.request import Request, counted
from likelynet.readers.tables.cells import Cells


def _is_total(cells: Cells) -> bool:
    """Whether the last row is the sum that a spreadsheet has below its data."""
    texts = [cell for cell in cells[-1].strings() if words.is_text(cell)]
    return (
        len(texts) == 1
        and words.key(texts[0]) in words.TOTAL
        and np.count_nonzero(cells.codes == cells.text.index(texts[0])) == 1
    )


def data_rows(cells: Cells, header: Sequence[str]) -> Cells:
    """The rows that are not blank, totals, or the header again where files were joined."""
    request, keep = cells.request, np.count_nonzero(cells.codes, axis=1) > 0
    if len(header) > 1:
        repeats = keep.copy()
        for column, name in enumerate(header):
            if repeats.any():
                repeats &= cells[:, column].test(name.__eq__)
        if repeats.any():
            request.note(f"Ignored {counted(int(repeats.sum()), 'repeat')} of the header.")
            keep &= ~repeats
    cells = cells if keep.all() else cells[keep]
    if not len(cells):
        raise request.error("it has a header but no rows of data.")
    if len(cells) > 1 and _is_total(cells):
        request.note(f"Ignored the totals on {request.unit} {cells.lines[-1, 0]}.")
        return cells[:-1]
    return cells


def _spelling(cell: str) -> str:
    return words.plain(cell).casefold()


def _equal(title: str, column: Cells, value: Any) -> Bools:
    # YAML turns yes, no, true and false into the same two values.
    if isinstance(value, bool):
        spellings = set(words.YES if value else words.NO)
    else:
        spellings = {_spelling(words.clean(str(value)))}
    equal = column.test(lambda cell: _spelling(cell) in spellings)
    if not equal.any():
        raise column.request.error(
            f"no row has '{value}' in {title}, as `where` asks. "
            + nearest(value, sorted(filter(None, column.distinct()))[:1000])
        )
    return equal


def passing(tests: Sequence[tuple[str, Cells, Any]], length: int, request: Request) -> Bools:
    """The rows that have, in every (title, column, wanted), one of the wanted values."""
    keep = np.ones(length, bool)
    for title, column, wanted in tests:
        values = wanted if isinstance(wanted, list | tuple) else [wanted]
        keep &= np.any([_equal(title, column, value) for value in values], axis=0)
    if not keep.any():
        raise request.error("no row meets all the conditions of `where`.")
    if tests:
        request.note(f"`where` kept {int(keep.sum()):,} of {counted(length, 'row')}.")
    return keep
