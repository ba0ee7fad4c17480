"""Which rows of a table are data."""

from collections.abc import Sequence

import numpy as np

from likelynet.readers import words
from likelynet.readers.request import counted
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
