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
from likelynet.readers.request import Choice, Question, Request, quoted
from likelynet.readers.tables import dates, numbers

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
            cause = self.error(
                self.test(doubtful.__contains__),
                "could have either decimals or thousands. Set `decimal` to point or comma.",
            )
            choices = [Choice(f"a decimal {name}", {"decimal": name}) for name in numbers.MARKS]
            raise Question(str(cause), choices, self.request.sample)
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
        """The measurements: whole counts, unless `measure` or `binarize` allows fractions."""
        request, values = self.request, self.amounts("a count")
        if request["binarize"]:
            return np.ceil(np.minimum(values, limits.COUNT))
        if request["measure"] == "proportion":
            self.refuse(values > 1, "is above 1, which a proportion cannot be.")
        elif request["measure"] != "duration" and (fractional := values > np.floor(values)).any():
            raise self._what_is_measured(fractional, bool(np.nanmax(values) <= 1))
        self.refuse(values > limits.COUNT, f"is above the limit of {limits.COUNT:,} for a count.")
        return values

    def _what_is_measured(self, fractional: Bools, could_be_shares: bool) -> UserError:
        request, choices = self.request, []
        has_effort = request["exposure"] is not None or request["trials"] is not None
        if could_be_shares and has_effort:
            choices.append(Choice("proportions of the effort", {"measure": "proportion"}))
        if has_effort or not could_be_shares:
            choices.append(Choice("durations, and not an index", {"measure": "duration"}))
        cause = self.error(
            fractional,
            "is fractional, which a count cannot be. An index or a rate does not show how much "
            "was observed, so it cannot give honest intervals. Supply the raw counts with their "
            "`trials` or `exposure`, or the groups that were seen. For durations, or proportions "
            "of an `exposure`, set `measure`.",
        )
        return Question(str(cause), choices, request.sample)

    def _date_order(self, texts: list[str]) -> str:
        if order := self.request["date_order"] or dates.evident_order(texts):
            return str(order)
        cause = self.error(
            self.test(dates.reads_both_ways),
            "could have the day or the month first. Say which with `date_order`.",
        )
        choices = [Choice(order.replace("_", " "), {"date_order": order}) for order in dates.ORDERS]
        raise Question(str(cause), choices, self.request.sample)

    def times(self, what: str) -> Floats:
        """Numbers as they are, or dates as seconds. NaN for NA."""
        texts = self.distinct()
        if (digits := "".join(texts)).isascii() and digits.isdigit():
            return self.map(lambda cell: float(cell or "nan"), float)
        values = dates.seconds(texts, self._date_order(texts))
        readable = values.__contains__ if values else lambda c: numbers.parse(c) is not None
        self.refuse(
            self.test(lambda cell: not (readable(cell) or words.is_missing(cell))),
            f"cannot be read as {what}. Write all of them as numbers, or all of them as dates of "
            "one kind, as in 2024-01-31 or 2024-01-31 14:30.",
        )
        return (
            self.map(lambda cell: values.get(cell, np.nan), float) if values else self.numbers(what)
        )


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
