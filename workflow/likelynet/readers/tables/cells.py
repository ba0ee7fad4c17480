"""An array of text cells, stored as codes so that each distinct text is examined only once."""

from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from likelynet.core import limits
from likelynet.core.arrays import Bools, Floats
from likelynet.core.errors import UserError
from likelynet.readers import words
from likelynet.readers.request import Request, quoted
from likelynet.readers.tables import numbers

Codes = NDArray[np.int32]
_BATCH = 2000


def _numbering() -> defaultdict[str, int]:
    numbering: defaultdict[str, int] = defaultdict(count(1).__next__)
    numbering[""] = 0
    return numbering


@dataclass(frozen=True)
class Cells:
    request: Request
    #: The distinct cleaned texts. The first is "".
    text: list[str]
    codes: Codes
    #: Each cell's line in the file.
    lines: Codes
    #: The file is of a kind in which a point may set off thousands.
    continental: bool = False

    def __getitem__(self, index: Any) -> Self:
        return replace(self, codes=self.codes[index], lines=self.lines[index])

    def __len__(self) -> int:
        return len(self.codes)

    @property
    def blank(self) -> Bools:
        return self.codes == 0

    def transposed(self) -> Self:
        return replace(self, codes=self.codes.T, lines=self.lines.T)

    def blanked(self, mask: Bools) -> Self:
        return replace(self, codes=np.where(mask, np.int32(0), self.codes))

    def strings(self) -> list[str]:
        return [self.text[code] for code in self.codes.ravel().tolist()]

    def used(self) -> list[int]:
        present = np.zeros(len(self.text), bool)
        present[self.codes] = True
        return np.flatnonzero(present).tolist()

    def distinct(self) -> list[str]:
        return [self.text[code] for code in self.used()]

    def map(self, function: Callable[[str], Any], dtype: type) -> Any:
        values: Any = np.zeros(len(self.text), dtype)
        used = self.used()
        values[used] = [function(self.text[code]) for code in used]
        return values[self.codes]

    def test(self, predicate: Callable[[str], object]) -> Bools:
        return self.map(lambda cell: bool(predicate(cell)), bool)

    def error(self, mask: Bools, cause: str) -> UserError:
        """An error at the first cell of `mask`, whose text precedes the `cause`."""
        first = np.unravel_index(mask.argmax(), mask.shape)
        cell = quoted([self.text[self.codes[first]]])
        return self.request.error(f"{cell} {cause}", int(self.lines[first]))

    def refuse(self, mask: Bools, cause: str) -> None:
        if mask.any():
            raise self.error(mask, cause)

    def _decimal_marks(self) -> str:
        if given := numbers.MARKS.get(self.request["decimal"]):
            return given
        texts = self.distinct()
        # No program writes 1.200 for 1.2 in a column where it writes 3 for 3.0.
        is_bare = any(cell.isdigit() and cell != "0" for cell in texts)
        doubtful = {
            cell
            for cell in filter(numbers.is_ambiguous, texts)
            if self.continental or "," in cell or (is_bare and cell.endswith("0"))
        }
        if not doubtful and not any("," in cell for cell in texts):
            return ".,"
        mark = numbers.evident_mark(texts)
        if doubtful and not mark:
            raise self.error(
                self.test(doubtful.__contains__),
                "could have either decimals or thousands. Set `decimal` to point or comma.",
            )
        return ",." if mark == "," else ".,"

    def numbers(self, what: str) -> Floats:
        """The cells' values, with NaN for NA."""
        marks, missing = self._decimal_marks(), self.request.codes("missing")

        def value(cell: str) -> float:
            if words.is_missing(cell) or (missing and words.plain(cell) in missing):
                return np.nan
            parsed = numbers.parse(cell, marks)
            return np.inf if parsed is None else parsed

        values = self.map(value, float)
        self.refuse(
            np.isinf(values),
            f"is not a number, as {what} must be. If it means 'not measured', list it under "
            "`missing`.",
        )
        return values

    def amounts(self, what: str) -> Floats:
        values = self.numbers(what)
        self.refuse(
            values < 0,
            f"is negative, which {what} cannot be. If it means 'not measured', list it under "
            "`missing`.",
        )
        return values

    def whole_numbers(self, what: str, advice: str = "") -> Floats:
        values = self.amounts(what)
        self.refuse(values > np.floor(values), f"is fractional, which {what} cannot be.{advice}")
        self.refuse(values > limits.COUNT, f"is above the limit of {limits.COUNT:,} for {what}.")
        return values

    def counts(self) -> Floats:
        if self.request["binarize"]:
            return np.ceil(np.minimum(self.amounts("a count"), limits.COUNT))
        return self.whole_numbers(
            "a count", " Give the raw counts in place of an index or a rate, or set `binarize`."
        )

    def times(self, what: str) -> Floats:
        """Numbers as they are, or dates as seconds. NaN for NA."""
        moments = {cell: when for cell in self.distinct() if (when := numbers.moment(cell))}
        missing = self.test(words.is_missing)
        readable = moments.__contains__ if moments else lambda c: numbers.parse(c) is not None
        self.refuse(
            ~missing & ~self.test(readable),
            f"cannot be read as {what}. Write all of them as numbers, or all of them with the "
            "year first, as in 2024-01-31 or 2024-01-31 14:30.",
        )
        if not moments:
            return self.numbers(what)
        clock = next(iter(moments.values()))
        values = {cell: numbers.seconds(when, clock) for cell, when in moments.items()}
        return self.map(lambda cell: values.get(cell, np.nan), float)


@dataclass(frozen=True)
class Stream:
    """Rows of any length, their cells one after another."""

    request: Request
    text: list[str]
    codes: Codes
    lengths: Codes
    lines: Codes

    @classmethod
    def of(cls, rows: Iterable[tuple[int, Sequence[str]]], request: Request) -> Self:
        numbering = _numbering()
        codes, lengths, lines = array("i"), array("i"), array("i")
        pending: list[str] = []

        def encode() -> None:
            limits.require(len(codes) + len(pending), limits.CELLS, "cells", request.file)
            codes.fromlist(list(map(numbering.__getitem__, pending)))
            pending.clear()
            limits.require(len(numbering), limits.DISTINCT_CELLS, "different cells", request.file)

        for line, row in rows:
            if row:
                pending += row
                lengths.append(len(row))
                lines.append(line)
                if len(pending) > _BATCH:
                    encode()
        encode()
        text = list(map(words.clean, numbering))
        flat, *others = (np.frombuffer(part, np.int32) for part in (codes, lengths, lines))
        if text != list(numbering):
            merged = _numbering()
            flat = np.array([merged[cell] for cell in text], np.int32)[flat]
            text = list(merged)
        return cls(request, text, flat, *others)

    def flat(self) -> Cells:
        return Cells(self.request, self.text, self.codes, np.repeat(self.lines, self.lengths))

    def grid(self, width: int = 1) -> Cells:
        """The rows, padded with blanks to the longest of them or to `width`."""
        shape = len(self.lengths), int(self.lengths.max(initial=width))
        limits.require(shape[0] * shape[1], limits.CELLS, "cells", self.request.file)
        if len(self.codes) == shape[0] * shape[1]:
            codes = self.codes.reshape(shape)
        else:
            codes = np.zeros(shape, np.int32)
            codes[np.arange(shape[1]) < self.lengths[:, None]] = self.codes
        return Cells(self.request, self.text, codes, np.broadcast_to(self.lines[:, None], shape))
