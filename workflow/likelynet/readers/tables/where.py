"""Which rows pass `where`: values, ranges, bounds and exclusions."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from likelynet.core.arrays import Bools
from likelynet.core.errors import nearest
from likelynet.readers import words
from likelynet.readers.request import Request
from likelynet.readers.tables import dates, numbers
from likelynet.readers.tables.cells import Cells

_BOUND = re.compile(r"(>=|<=|>|<)\s*(.+)")
_EXCLUSION = re.compile(r"(?:!=|!|not )\s*(.*)")
_YEAR_FIRST = re.compile(r"\d{4}\D")


def is_bound(value: Any) -> bool:
    """Whether a condition is a bound, a range or an exclusion, and not a value."""
    return bool(_BOUND.fullmatch(text := str(value)) or _EXCLUSION.fullmatch(text) or ".." in text)


def _spelling(cell: str) -> str:
    return words.plain(cell).casefold()


def _equal(column: Cells, value: Any) -> Bools:
    # YAML turns yes, no, true and false into the same two values.
    if isinstance(value, bool):
        spellings = set(words.YES if value else words.NO)
    else:
        spellings = {_spelling(words.clean(str(value)))}
    return column.test(lambda cell: _spelling(cell) in spellings)


def _compared(title: str, column: Cells, sign: str, bound: str) -> Bools:
    """A bound that is a date without a time stands for the whole of that day."""
    texts, number = column.distinct(), numbers.parse(bound)
    is_dated = any(map(dates.is_date, texts[:20]))
    is_written_well = dates.is_clock(bound) or _YEAR_FIRST.match(bound)
    moment = dates.seconds([bound], dates.ORDERS[0]).get(bound) if is_written_well else None
    if (limit := moment if is_dated else number) is None:
        form = "a date with the year first, as in 2024-01-31" if is_dated else "a number"
        raise column.request.error(f"`where` compares {title} with '{bound}', which is not {form}.")
    values = column.times("a time") if is_dated else column.numbers("a value for `where`")
    if is_dated and dates.is_clock(bound):
        values = values % dates.DAY_SECONDS
    elif is_dated and ":" not in bound:
        values = values - values % dates.DAY_SECONDS
    return {">": values > limit, ">=": values >= limit, "<": values < limit, "<=": values <= limit}[
        sign
    ]


def _among(title: str, column: Cells, value: Any) -> Bools:
    """The rows that have a value, lie in a range, or have one of the values in a list."""
    if (equal := _equal(column, value)).any():
        return equal
    low, dots, high = map(str.strip, str(value).partition(".."))
    if not dots and _YEAR_FIRST.match(low) and dates.is_date(low):
        dots, high = "..", low
    if dots and (low or high):
        bounds = [(sign, bound) for sign, bound in ((">=", low), ("<=", high)) if bound]
        return np.all([_compared(title, column, *bound) for bound in bounds], axis=0)
    if "," in low:
        return np.any([_among(title, column, item.strip()) for item in low.split(",")], axis=0)
    raise column.request.error(
        f"no row has '{value}' in {title}, as `where` asks. "
        + nearest(value, sorted(filter(None, column.distinct()))[:1000])
    )


def _passing(title: str, column: Cells, wanted: Sequence[Any]) -> Bools:
    """A row must be among one of the values or ranges, and meet every bound and exclusion."""
    any_of, all_of = [], []
    for value in wanted:
        # A cell may itself read '>5'.
        text = "" if _equal(column, value).any() else str(value).strip()
        if bound := _BOUND.fullmatch(text):
            all_of.append(_compared(title, column, *bound.groups()))
        elif excluded := _EXCLUSION.fullmatch(text):
            all_of.append(~_among(title, column, excluded[1]))
        else:
            any_of.append(_among(title, column, value))
    return np.all([*all_of, *([np.any(any_of, axis=0)] if any_of else [])], axis=0)


def passing(
    tests: Sequence[tuple[str, Cells, Sequence[Any]]], length: int, request: Request
) -> Bools:
    """The rows that pass every (title, column, wanted)."""
    keep = np.ones(length, bool)
    for test in tests:
        keep &= _passing(*test)
    if not keep.any():
        raise request.error("no row meets all the conditions of `where`.")
    return keep
