"""Array types, and set operations on integer keys."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def distinct(keys: Ints) -> Ints:
    """The sorted distinct keys. Sorting is many times faster than np.unique's hash table."""
    ordered = np.sort(keys)
    return ordered[np.r_[True, ordered[1:] != ordered[:-1]]] if len(ordered) else ordered


def locate(sorted_keys: Ints, keys: Ints) -> tuple[Ints, Bools]:
    """Each key's position in `sorted_keys`, and whether it is there at all."""
    if not len(sorted_keys):
        return np.zeros(keys.shape, np.int64), np.zeros(keys.shape, bool)
    position = np.minimum(np.searchsorted(sorted_keys, keys), len(sorted_keys) - 1)
    return position, sorted_keys[position] == keys


def classify(length: int, columns: list[NDArray]) -> tuple[Ints, Ints]:
    """Group the rows that agree in every column: each class's first row, and each row's class."""
    code = np.zeros(length, np.int64)
    for column in columns:
        if length and (column != column[0]).any():
            values, within = np.unique(column, return_inverse=True)
            code = np.unique(code * len(values) + within, return_inverse=True)[1]
    return np.unique(code, return_index=True)[1], code


def pairs_within(group: Ints, side: Bools | None = None) -> tuple[Ints, Ints]:
    """Every two positions with the same code, once. With `side`, a False one then a True one."""
    order = np.argsort(group, kind="stable") if side is None else np.lexsort((side, group))
    codes = group[order]
    end = np.searchsorted(codes, codes, side="right")
    if side is None:
        start = np.arange(len(group)) + 1
    else:
        ranked = 2 * codes + side[order]
        start = np.where(side[order], end, np.searchsorted(ranked, 2 * codes + 1))
    owner, partner = ranges(start, end - start)
    return order[owner], order[partner]


def ranges(start: Ints, length: Ints) -> tuple[Ints, Ints]:
    """The ranges laid end to end: for each member, which range it is in, and its value."""
    owner = np.repeat(np.arange(len(start)), length)
    return owner, np.arange(len(owner)) + (start + length - np.cumsum(length))[owner]


def sum_by(index: Ints, values: NDArray, length: int = 0) -> Floats:
    """The sum of the values at each index."""
    return np.bincount(index, values, length).astype(float, copy=False)


def evenly(count: int, size: int) -> Ints:
    """`count` indices spread over range(size)."""
    return np.arange(count) * size // count


def choose_rows(probabilities: Floats, rng: np.random.Generator) -> Ints:
    """For each column of `probabilities`, which sum to 1, a row drawn with them."""
    left = rng.random(size=len(probabilities.T))
    choice = np.zeros(len(left), np.int64)
    # From the last row up, so that a rare tie is not lost in the rounding of 1 - Q.
    for row in probabilities[:0:-1]:
        left -= row
        choice += left < 0
    return choice
