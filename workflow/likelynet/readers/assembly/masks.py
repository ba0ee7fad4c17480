"""Pairs that cannot have a tie, and nodes that did not answer."""

from dataclasses import dataclass, replace

import numpy as np

from likelynet.core import limits
from likelynet.core.arrays import Bools, Floats, Ints, distinct, locate
from likelynet.core.errors import UserError, nearest
from likelynet.readers import words
from likelynet.readers.assembly import pair_tables
from likelynet.readers.reading import Reading
from likelynet.readers.request import Request, counted, quoted
from likelynet.readers.tables.cells import Stream


def _keys(pairs: Ints, size: int) -> Ints:
    return pairs[:, 0] * size + pairs[:, 1]


@dataclass
class Barriers:
    compartment: Ints | None
    #: Sorted, with the smaller index first.
    impossible: Ints

    def allow(self, reading: Reading) -> Bools:
        size = len(reading.labels)
        low, high = np.sort([reading.source, reading.target], axis=0)
        allowed = ~locate(_keys(self.impossible, size), low * size + high)[1]
        if self.compartment is not None:
            allowed &= self.compartment[low] == self.compartment[high]
        return allowed

    def among(self, kept: Bools) -> "Barriers":
        pairs = (np.cumsum(kept) - 1)[self.impossible[kept[self.impossible].all(axis=1)]]
        return Barriers(None if self.compartment is None else self.compartment[kept], pairs)


def attribute(reading: Reading, name: str, option: str) -> list[str]:
    for spell in (str, str.casefold):
        for known, values in reading.attributes.items():
            if spell(known) == spell(name):
                return values
    advice = nearest(name, reading.attributes)
    raise UserError(
        f"`{option}` names the node attribute '{name}', which the dataset does not have. "
        + (advice if reading.attributes else "Name a table of attributes with `nodes`.")
    )


def _compartments(reading: Reading, name: str) -> Ints:
    values = attribute(reading, name, "within")
    if unknown := [label for label, v in zip(reading.labels, values, strict=True) if not v]:
        raise UserError(
            f"`within` needs every node's '{name}'. It is unknown for {quoted(unknown)}."
        )
    code = {value: number for number, value in enumerate(sorted(set(values)))}
    return np.array([code[value] for value in values], np.int64)


def _lifespans(reading: Reading, request: Request) -> tuple[Floats, Floats]:
    columns = [attribute(reading, name, "lifespan") for name in request["lifespan"]]
    source = request.beside(request["nodes"] or request.file)
    rows = ((0, row) for row in zip(*columns, strict=True))
    first, last = Stream.of(rows, source).grid().times("a time of `lifespan`").T
    if (backwards := first > last).any():
        label = reading.labels[int(backwards.argmax())]
        raise source.error(f"the `lifespan` of '{label}' ends before it starts.")
    if open_ended := int((np.isnan(first) | np.isnan(last)).sum()):
        request.note(
            f"An unknown end of `lifespan` was left open for {counted(open_ended, 'node')}."
        )
    return np.nan_to_num(first, nan=-np.inf), np.nan_to_num(last, nan=np.inf)


def _never_together(reading: Reading, request: Request) -> Ints:
    first, last = _lifespans(reading, request)
    order = np.argsort(first, kind="stable")
    later = len(order) - np.searchsorted(first[order], last, side="right")
    limits.require(int(later.sum()), limits.PAIRS, "pairs never present together", request.file)
    earlier = np.repeat(np.arange(len(order)), later)
    from_end = np.arange(len(earlier)) - np.repeat(np.cumsum(later) - later, later)
    pairs = np.sort(np.column_stack([earlier, order[len(order) - 1 - from_end]]), axis=1)
    rows = reading.rows
    return pairs if rows is None else pairs[(pairs[:, 0] < rows) & (pairs[:, 1] >= rows)]


def barriers(reading: Reading, request: Request) -> Barriers:
    size, lists = len(reading.labels), [np.zeros((0, 2), np.int64)]
    if request["lifespan"]:
        lists.append(_never_together(reading, request))
    if request["impossible"]:
        lists.append(pair_tables.impossible_pairs(reading, request))
    keys = distinct(_keys(np.concatenate(lists), size))
    compartment = _compartments(reading, request["within"]) if request["within"] else None
    return Barriers(compartment, np.column_stack(np.divmod(keys, size)))


def without(reading: Reading, keep: Bools, why: str, request: Request) -> Reading:
    """Drop masked entries altogether, so that their values can change nothing."""
    if (lost := ~keep & (reading.count > 0)).any():
        entry = int(lost.argmax())
        ends = (reading.labels[nodes[entry]] for nodes in (reading.source, reading.target))
        request.note(
            f"Ignored {counted(int(lost.sum()), 'non-zero count')} {why}, such as that of "
            + " and ".join(f"'{label}'" for label in ends)
            + "."
        )
    return reading if keep.all() else reading.entries(keep)


def _marked(reading: Reading, name: str) -> set[str]:
    values = attribute(reading, name, "respondents")
    if odd := sorted({v for v in values if v and v.lower() not in words.YES | words.NO}):
        raise UserError(
            f"`respondents` names the node attribute '{name}', which must be yes or no "
            f"(or 1 or 0, or true or false), but has {quoted(odd)}."
        )
    pairs = zip(reading.labels, values, strict=True)
    return {label for label, value in pairs if value.lower() in words.YES}


def apply_respondents(reading: Reading, request: Request) -> Reading:
    """Settle `answered`, and drop what the others are said to have reported."""
    rule = request["respondents"]
    speakers = reading.labels if reading.reporter is None else reading.reporters
    speaker = reading.source if reading.reporter is None else reading.reporter
    if rule == "all" or (rule is None and reading.answered is None):
        return replace(reading, answered=None)
    if rule and not reading.ordered and reading.reporter is None:
        raise request.error(
            "`respondents` cannot be applied, because the data do not say who reported a pair. "
            "That needs arcs between nodes of one kind, or a `reporter` column."
        )
    if rule == "nominators":
        answered = {speakers[k] for k in distinct(speaker[reading.count > 0]).tolist()}
    elif rule:
        answered = _marked(reading, rule) | (set(speakers) - set(reading.labels))
    else:
        answered = reading.answered or set()
    if not answered:
        raise request.error(f"no one counts as having answered under `respondents` ({rule}).")
    keep = np.array([label in answered for label in speakers], bool)[speaker]
    return replace(without(reading, keep, "by non-respondents", request), answered=answered)
