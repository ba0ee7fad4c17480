"""A matrix with several rows or columns of labels, or remarks, cut down to one of each."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from likelynet.core.arrays import Bools
from likelynet.readers import words
from likelynet.readers.request import quoted
from likelynet.readers.tables import surveys
from likelynet.readers.tables.cells import Cells

_MOST_ROWS, _MOST_COLUMNS = 5, 40


@dataclass
class Trimmed:
    #: With its labels in the first row and column.
    grid: Cells
    rows: Bools
    columns: Bools
    #: The other columns of text, by name and then by the row's label.
    attributes: dict[str, dict[str, str]]


def _label_rows(text: Bools, number: Bools) -> int:
    """How many rows at the top have words above the columns of numbers."""
    for row in range(1, min(_MOST_ROWS, len(text) - 1)):
        over = number[row + 1 :].any(axis=0) & ~text[row + 1 :].any(axis=0)
        if text[row, over].sum() < max(2, 2 * number[row, over].sum()):
            return row
    return max(min(_MOST_ROWS, len(text) - 1), 1)


def _described(grid: Cells, top: int, is_text: Bools) -> Bools:
    """The columns beside the values: all up to the last one of labels, and any remarks after."""
    described, width = np.zeros(len(is_text), bool), len(is_text)
    is_full = 2 * (~grid.blank[top:, :_MOST_COLUMNS]).sum(axis=0) >= len(grid) - top
    last = int(np.flatnonzero(~is_text).max(initial=0))
    for column in range(min(last, _MOST_COLUMNS)):
        names = grid[:top, column].strings()
        is_id = not any(names) or words.key(names[-1]) in words.IDENTIFIER
        follows = column == 0 or described[column - 1]
        if (is_text[column] and (is_full[column] or follows)) or (is_id and follows):
            described[: column + 1] = True
    described[0] = described[0] or last == width - 1 or not grid[0, :1].distinct()[0]
    described[last + 1 :] = True
    return described


def _unique(lines: Sequence[list[str]]) -> list[str]:
    """The first line that tells all apart, or else all joined, as genus and species are."""
    worded = [line for line in lines if any(map(words.is_text, line))] or lines
    whole = (line for line in worded if "" not in line and len(set(line)) == len(line))
    return next(whole, [" ".join(filter(None, each)) for each in zip(*worded, strict=True)])


def _labels(tops: list[list[str]], sides: list[list[str]]) -> tuple[list[str], list[str]]:
    """The labels of the columns and of the rows: those that agree best, if any do."""
    subjects = [[surveys.subject(heading) for heading in top] for top in tops]
    worded = [[name if words.is_text(name) else "" for name in top] for top in subjects]

    def shared(pair: tuple[list[str], list[str]]) -> int:
        return len(set(pair[0]).intersection(filter(None, pair[1])))

    best = max(((top, side) for top in (*tops, *worded) for side in sides), key=shared)
    if shared(best) < max(2, len(best[1]) / 2):
        return _unique(tops), _unique(sides)
    if best[0] in tops:
        return best
    # Only one question of the survey is about each person.
    stems = [
        h[: h.rfind(name)].rstrip("0123456789_ -")
        for h, name in zip(tops[-1], best[0], strict=True)
    ]
    asked = {stem for stem, name in zip(stems, best[0], strict=True) if name and name in best[1]}
    return [n if s in asked else "" for s, n in zip(stems, best[0], strict=True)], best[1]


def _is_remark(cell: str) -> bool:
    return ": " in cell or cell.startswith(("*", "(")) or cell.count(" ") > 5


def _tell(names: list[str], doubtful: list[str], grid: Cells) -> None:
    request = grid.request
    if names:
        request.note(f"The columns {quoted(names)} describe the rows, and were not taken as nodes.")
    if doubtful and not request["margins"]:
        request.warn(
            f"The columns {quoted(doubtful)} hold words, and were left out as remarks. If that is "
            "right, list them under `margins`. If they are nodes, write their counts as numbers."
        )


def trimmed(grid: Cells) -> Trimmed | None:
    """None if the matrix has only one edge of labels each way, or none."""
    request, missing = grid.request, grid.request.codes("missing")
    if "absent" in (request["header"], request["row_labels"]) or min(grid.codes.shape) < 3:
        return None
    text = grid.test(lambda cell: words.is_text(cell) and cell not in {"x", "X", *missing})
    number = grid.test(lambda cell: not (words.is_text(cell) or words.is_missing(cell)))
    top = _label_rows(text, number)
    rows = np.r_[np.zeros(top, bool), np.ones(len(grid) - top, bool)]
    for row in range(len(grid) - 1, top, -1):
        if number[row].any() or not any(map(_is_remark, grid[row, :2].strings())):
            break
        rows[row] = False
    is_node = grid[0].test(set(grid[rows, 0].distinct()).__contains__) & ~grid.blank[0]
    is_text = (text[rows].sum(axis=0) > number[rows].sum(axis=0)) & ~is_node
    described = _described(grid[: top + int(rows.sum())], top, is_text)
    is_headed = text[0, ~described].any() or not number[0, described].any()
    if described.all() or not described.any() or not is_headed or not number[rows].any():
        return None
    places = np.flatnonzero(described).tolist()
    sides = [grid[rows, column].strings() for column in places]
    tops = [grid[row, ~described].strings() for row in range(top)]
    columns, side = _labels(tops, sides)
    if (places, rows[1:].all(), columns) == ([0], True, tops[0]):
        return None
    if columns not in tops and "" in columns:
        described[np.flatnonzero(~described)[[not name for name in columns]]] = True
        columns = list(filter(None, columns))
    names = {c: " ".join(grid[:top, c].strings()).strip() or f"column {c + 1}" for c in places}
    others = {c: values for c, values in zip(places, sides, strict=True) if values != side}
    after = [names[c] for c in others if described[c:].all() and not grid.blank[:top, c].all()]
    is_one_mode = not set(columns).isdisjoint(side)
    doubtful = [name for name in after if not (is_one_mode or words.has(name, words.DESCRIPTION))]
    _tell([names[column] for column in others], doubtful, grid)
    if top > 1:
        request.note(f"The labels of the columns were taken from the first {top} rows.")
    if not rows[top:].all():
        line = grid.lines[top + int(rows.sum()), 0]
        request.note(f"Ignored the remarks from {request.unit} {line} on.")
    rows[top - 1] = True
    index = {cell: code for code, cell in enumerate(grid.text)}
    kept = grid[rows][:, np.r_[0, np.flatnonzero(~described)]]
    kept.codes[0] = [index.setdefault(label, len(index)) for label in ("", *columns)]
    kept.codes[1:, 0] = [index.setdefault(label, len(index)) for label in side]
    attributes = {names[c]: dict(zip(side, values, strict=True)) for c, values in others.items()}
    return Trimmed(replace(kept, text=list(index)), rows, ~described, attributes)
