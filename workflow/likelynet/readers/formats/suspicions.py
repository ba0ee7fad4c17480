"""Signs in a list that its columns were misread."""

import re

import numpy as np

from likelynet.core.arrays import Bools, Floats, Ints, distinct
from likelynet.readers import words
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, counted, quoted
from likelynet.readers.tables.cells import Cells, Codes
from likelynet.readers.tables.table import Table

#: Fewer rows than this can show any pattern by chance.
_FEW = 5
_MOST_COLUMNS = 40
_CODE = re.compile(r"0+|9{2,}|8{2,}|7{3,}|9{3,}[5-8]")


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


def of_blank_sources(table: Table, column: int, cells: Cells) -> None:
    """Merged cells in a spreadsheet leave a label only in the first row of its block."""
    lacking, lines = (cells.codes[:, 0] == 0) & (cells.codes[:, 1] > 0), cells.lines[:, 0]
    is_settled = column in table.filters or table.request["transpose"]
    if lacking.sum() >= max(2, len(cells) / 10) and not is_settled:
        table.request.warn(
            f"{counted(int(lacking.sum()), 'row')} with no label in {table.title(column)} "
            f"were not used (the first is {table.request.unit} {lines[lacking.argmax()]}). If "
            "they belong to the label above, fill it in. If not, leave them out with `where`, "
            f"as in '{table.option(column)}!='."
        )


def of_nominees(table: Table, column: int, names: list[str], index: Ints) -> None:
    """Nominees who are never respondents, and a code that fills the empty places."""
    own, nominee = index[:, 0], index[:, 1:][index[:, 1:] >= 0]
    request, times = table.request, np.bincount(nominee, minlength=len(names))
    if len(nominee) >= _FEW and not times[own].any() and request["source"] is None:
        request.warn(
            f"No one in {table.title(column)}, taken as the respondents, is ever named. Name "
            "their column with `source`."
        )
    times[own] = 0
    codes = [names[node] for node in np.flatnonzero(times > 1) if _CODE.fullmatch(names[node])]
    if codes and request.known is None and not request["nobody"]:
        request.warn(
            f"{quoted(codes)} never answered, was kept as a node, and looks like a code for no "
            "one. If it is, list it under `nobody`. If not, give a `nodes` table."
        )


def _telling_apart(table: Table, source: int, others: list[int]) -> tuple[int, str] | None:
    """The plainest column in which the rows of one respondent differ, and one of its values."""
    cells = table.load(loaded := [source, *others, *table.filters])
    cells = cells[table.matches(cells, loaded, [-1]) & ~cells.blank[:, 0]]
    codes = cells.codes.astype(np.int64)
    repeats = len(codes) - len(distinct(codes[:, 0]))
    found = [
        (len(distinct(codes[:, k])), column, cells.text[codes[0, k]])
        for k, column in enumerate(others, 1)
        if len(codes) - len(distinct(codes[:, 0] * len(cells.text) + codes[:, k])) <= repeats / 10
    ]
    return min(found)[1:] if found else None


def of_respondents(table: Table, source: int, members: list[int], own: Ints, lines: Codes) -> None:
    """Ids that start again in each school, or people who answered twice."""
    request, rows = table.request, np.bincount(own)
    if rows.max(initial=0) < 2:
        return
    first, second = lines[own == (rows > 1).argmax()][:2]
    fact = (
        f"Respondents repeat in {table.title(source)} ({int((rows > 1).sum()):,} of them, as on "
        f"{request.unit}s {first} and {second}), and their rows were added up."
    )
    others = [c for c in table.columns if c not in (source, *members)][:_MOST_COLUMNS]
    if not (found := others and _telling_apart(table, source, others)):
        request.warn(f"{fact} Remove the repeats, or give the number of surveys as `trials`.")
        return
    name = table.option(found[0])
    request.warn(
        f"{fact} They differ in {table.title(found[0])}. If they are different people, set "
        f"`within` to {name}, or choose with `where`, as in {name}={found[1]}. "
        f"If they answered again, set `occasion` to {name}."
    )


def of_listed_zeros(request: Request, reading: Reading) -> None:
    """Whoever writes out many zeros, but not all, probably knows nothing of the other pairs."""
    zeros, size, rows = int((reading.count == 0).sum()), len(reading.labels), reading.rows
    if request["unlisted"] not in (None, "auto") or zeros < max(_FEW, len(reading.count) / 5):
        return
    ends = np.sort([reading.source, reading.target], axis=0)
    possible = size * (size - 1) // 2 if rows is None else rows * (size - rows)
    if (unlisted := possible - len(distinct(ends[0] * size + ends[1]))) > possible / 10:
        request.warn(
            f"{counted(zeros, 'row')} state a zero, yet the {counted(unlisted, 'pair')} with no "
            "row count as zeros too. Set `unlisted` to unobserved if nothing is known of those, "
            "or to zero if they were watched."
        )
