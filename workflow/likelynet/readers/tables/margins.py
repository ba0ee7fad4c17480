"""The rows and columns of a matrix that are not nodes, such as totals and abundances."""

from collections.abc import Sequence

import numpy as np

from likelynet.core.arrays import Bools, Floats
from likelynet.readers import words
from likelynet.readers.request import Request
from likelynet.readers.tables import numbers
from likelynet.readers.tables.cells import Cells

#: Fewer sums than this, each of several terms, can come about by chance.
_ENOUGH_SUMS = 3


def values(body: Cells) -> Floats:
    """NaN for whatever is not a number."""
    return body.map(lambda cell: np.nan if (v := numbers.parse(cell)) is None else v, float)


def _sums(line: Floats, others: Floats) -> tuple[bool, bool, int]:
    """Whether a row equals the others' sum, whether it is never less, and how often that tells."""
    total, known = np.nansum(others, axis=0), ~np.isnan(line)
    if (~known & (total != 0)).sum() > 1 or not total[known].any():
        return False, False, 0
    telling = int(((others > 0).sum(axis=0) > 1)[known].sum())
    return np.allclose(line[known], total[known]), (line[known] >= total[known]).all(), telling


def _is_margin(
    label: str, line: Floats, others: Floats, across: Sequence[str], what: str, request: Request
) -> bool:
    """`across` are the labels of the other edge."""
    key, is_node = words.key(label), label in across and label != ""
    is_sum, exceeds, telling = _sums(line, others)
    is_named = key in words.TOTAL or (words.is_margin(label) and not is_node)
    is_numbering = len(line) > 3 and (line == np.arange(1, len(line) + 1)).all() and not label
    if is_named or is_numbering or (is_sum and key in words.SUM):
        request.note(
            f"Ignored the {what} '{label}' as totals or the like. `margins` overrides that."
        )
        return True
    if is_sum and telling >= _ENOUGH_SUMS:
        request.warn(
            f"The {what} '{label}' is the sum of the other {what}s, and was left out. If that is "
            "right, list it under `margins`. If it is a node, set `margins` to none."
        )
        return True
    if not is_node and ((is_sum and telling) or (exceeds and telling > _ENOUGH_SUMS)):
        request.warn(
            f"The {what} '{label}' is never less than the sum of the other {what}s, but was kept. "
            "If it holds totals or abundances, list it under `margins`. If it is a node, set "
            "`margins` to none."
        )
    return False


def nodes_among(
    labels: Sequence[str], across: Sequence[str], cells: Floats, what: str, request: Request
) -> Bools:
    """Which rows of the `cells` are nodes."""
    keep = np.ones(len(labels), bool)
    if given := request["margins"]:
        named = {words.folded(str(name)) for name in given}
        return np.array([words.folded(label) not in named for label in labels])
    known = set(across)
    if 2 * len(known.intersection(labels)) >= len(across) > 0:
        # Among the columns of a one-mode matrix, age or sex can stand anywhere.
        for at, label in enumerate(labels):
            if label not in known and words.has(label, words.DESCRIPTION):
                request.note(f"Ignored the {what} '{label}', as no node. `margins` overrides that.")
                keep[at] = False
    for end in (-1, 0):
        while keep.sum() > 1:
            keep[at := int(np.flatnonzero(keep)[end])] = False
            if not _is_margin(labels[at], cells[at], cells[keep], across, what, request):
                keep[at] = True
                break
    return keep
