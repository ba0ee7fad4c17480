"""Numbers, as people in different countries write them."""

import math
import re
import unicodedata
from collections.abc import Iterable

from likelynet.readers import words

_BARE = re.compile(r"[+-]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_EITHER = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"([+-]?[1-9][0-9]{0,2}(?P<mark>[ '.,])[0-9]{3}((?P=mark)[0-9]{3})*)(\D.*)?")
MARKS = {"point": ".", "comma": ","}


def _normal(cell: str) -> str:
    return cell if cell.isascii() else unicodedata.normalize("NFKC", cell).replace("\u2212", "-")


def is_ambiguous(cell: str) -> bool:
    """Whether the cell's one mark could set off either decimals or thousands, as in 1,234."""
    return bool(_EITHER.fullmatch(_normal(cell)))


def _with_mark(cell: str, mark: str) -> float | None:
    if (grouped := _GROUPED.fullmatch(cell)) and grouped["mark"] != mark:
        cell = grouped[1].replace(grouped["mark"], "") + (grouped[4] or "")
    if mark == ",":
        cell = "" if "." in cell else cell.replace(",", ".")
    return float(cell) if _BARE.fullmatch(cell) and math.isfinite(float(cell)) else None


def parse(cell: str, marks: str = ".,") -> float | None:
    """The cell's value under the first decimal mark that gives it one."""
    if cell.isascii() and cell.isdigit() and len(cell) < 300:
        return float(cell)
    for mark in marks:
        if (value := _with_mark(_normal(cell), mark)) is not None:
            return value
    return words.TRUTH.get(cell.lower())


def evident_mark(cells: Iterable[str]) -> str | None:
    """The decimal mark that these cells show, if they show one and only one."""
    shown = {
        mark
        for cell in cells
        if not cell.isdigit()
        for mark, other in (".,", ",.")
        if parse(cell, other) is None and parse(cell, mark) is not None
    }
    return shown.pop() if len(shown) == 1 else None
