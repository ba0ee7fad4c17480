"""Effort that is not in the rows: a second matrix, each node's time, or one exposure for all."""

from dataclasses import replace
from typing import Any

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Floats, Ints, distinct, locate, sum_by
from likelynet.readers.assembly import masks
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, quoted
from likelynet.readers.tables import numbers
from likelynet.readers.tables.cells import Stream
from likelynet.readers.tables.columns import is_off


def is_outside(reading: Reading, request: Request) -> bool:
    is_wanted = request["exposure"] is not None and not is_off(request["exposure"])
    return bool(reading.efforts) or (is_wanted and reading.exposure is None)


def common_exposure(reading: Reading, request: Request) -> float | None:
    if reading.efforts or not is_outside(reading, request):
        return None
    number = numbers.parse(str(request["exposure"]), ".")
    if number is not None and number <= 0:
        raise request.error("`exposure` must be above 0.")
    return number


def _from_nodes(reading: Reading, request: Request) -> tuple[Ints, Floats]:
    name, size = str(request["exposure"]), len(reading.labels)
    rows = ((0, [value]) for value in masks.attribute(reading, name, "exposure"))
    source = request.beside(request["nodes"] or request.file)
    watched = Stream.of(rows, source).grid()[:, 0].amounts("an exposure")
    limits.require(size * size // 2, limits.PAIRS, "pairs", request.file)
    first, second = np.nonzero(~np.eye(size, dtype=bool))
    request.note(f"A pair's exposure is the sum of its two nodes' '{name}'.")
    return first * size + second, watched[first] + watched[second]


def _from_matrix(reading: Reading, other: Reading, request: Request) -> tuple[Ints, Floats]:
    index, size = {label: node for node, label in enumerate(reading.labels)}, len(reading.labels)
    position = np.array([index.get(label, -1) for label in other.labels])
    if (position >= 0).sum() < 2:
        raise request.error(
            f"the matrix of effort has other labels ({quoted(other.labels[:3])}) than the data "
            f"({quoted(reading.labels[:3])})."
        )
    other = other.renumbered(position, reading.labels)
    keys, entry = np.unique(other.source * size + other.target, return_inverse=True)
    amounts = sum_by(entry, other.count)
    if not (other.ordered and other.has_order and reading.ordered):
        back = keys % size * size + keys // size
        keys, first = np.unique(np.r_[keys, back], return_index=True)
        amounts = np.tile(amounts, 2)[first]
    return keys, amounts


def _spread(reading: Reading, efforts: dict[str, tuple[Ints, Floats]]) -> Reading:
    """An entry for every pair that has a count or an effort."""
    size = len(reading.labels)
    own = reading.source * size + reading.target
    keys = distinct(np.concatenate([own, *(keys for keys, _ in efforts.values())]))
    source, target = np.divmod(keys, size)
    wanted = source != target if reading.ordered else source < target
    wanted &= True if reading.rows is None else (source < reading.rows) & (target >= reading.rows)
    keys = keys[wanted]

    def at(known: Ints, values: Any, default: float = 0) -> Any:
        entry, found = locate(known, keys)
        return np.where(found, np.append(values, 0)[entry], default)

    found: dict[str, Any] = {name: at(*effort) for name, effort in efforts.items()}
    return replace(
        reading,
        **found,
        source=source[wanted],
        target=target[wanted],
        count=at(own, reading.count, 0 if reading.unlisted_observed else np.nan),
        lines=at(own, reading.lines).astype(np.int32),
        bouts=None if reading.bouts is None else at(own, reading.bouts),
        unlisted_observed=False,
    )


def applied(reading: Reading, request: Request) -> Reading:
    """`reading` has one sorted entry for each pair."""
    if number := common_exposure(reading, request):
        return replace(reading, exposure=np.full(len(reading.count), number))
    if reading.reporter is not None or request["occasion"]:
        raise request.error("with `reporter` or `occasion`, effort must be a column of the list.")
    efforts = {key: _from_matrix(reading, other, request) for key, other in reading.efforts.items()}
    return _spread(reading, efforts or {"exposure": _from_nodes(reading, request)})
