"""Signs in a list of pairs that its columns were misread."""

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints
from likelynet.readers import words
from likelynet.readers.request import counted, quoted
from likelynet.readers.tables.cells import Cells
from likelynet.readers.tables.table import Table

#: Fewer rows than this can show any pattern by chance.
_FEW = 5


def of_ends(table: Table, pair: tuple[int, int], source: Ints, target: Ints, size: int) -> None:
    """A column with one label, or two columns with none in common."""
    request = table.request
    sides = [np.bincount(nodes, minlength=size) > 0 for nodes in (source, target)]
    titles = [table.title(column) for column in pair]
    for side, title, option in zip(sides, titles, ("source", "target"), strict=True):
        if side.sum() == 1 and len(source) >= 3 and request[option] is None:
            return request.warn(
                f"{title} has the same label in every row. If it does hold nodes, name it as "
                f"`{option}`. Otherwise name the right columns with `source` and `target`."
            )
    is_apart = not (sides[0] & sides[1]).any() and min(map(np.sum, sides)) > 1
    if is_apart and len(source) >= _FEW - 1 and not request["bipartite"]:
        request.warn(
            f"No label is in both {titles[0]} and {titles[1]}, yet pairs within each count as "
            "zeros. If they are two kinds of node, set `bipartite`. If they are not both nodes, "
            "name the right columns with `source` and `target`."
        )
    return None


def of_counts(table: Table, column: int, counts: Floats, lines: Cells, rare: Bools) -> None:
    """A count that numbers the rows, or a row that adds up the others.

    `rare` marks the rows with a node that no other row has.
    """
    request, title = table.request, table.title(column)
    if len(counts) < _FEW - 1:
        return
    if request["count"] is None and len(counts) >= _FEW and (np.diff(counts) == 1).all():
        request.warn(
            f"{title} was taken as the count, but it rises by 1 from row to row. Set `count` to "
            f"{table.option(column)} if that is right, or to none to count each row once."
        )
    for row in (0, -1):
        if rare[row] and 2 * counts[row] == np.nansum(counts) and (counts > 0).sum() >= _FEW - 1:
            request.warn(
                f"The count on {request.unit} {lines.lines[row, 0]} is the sum of all the others. "
                f"If {quoted(lines[row, :2].distinct())} marks a total, list it under `nobody`."
            )


def of_behaviours(table: Table, taken: list[int]) -> None:
    """A log of several behaviours, all added into one network."""
    if set(table.having(words.KIND)) & set(table.filters):
        return
    for column in table.having(words.BEHAVIOUR):
        kinds = sorted(table.values(column))
        if column not in taken and len(kinds) > 1 and table.holds_text(column):
            table.request.warn(
                f"The rows of {counted(len(kinds), 'kind')} or more in {table.title(column)} were "
                f"added together ({quoted(kinds, 6)}). Choose among them with `where`, as in "
                f"{table.option(column)}={kinds[0]}."
            )
            return
