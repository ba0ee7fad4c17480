"""Result tables as CSV, in which users' text stays text."""

import csv
import re
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from likelynet.core.storage import StrPath, atomic

if TYPE_CHECKING:
    import pandas as pd

# A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_SIGNED_NUMBER = re.compile(r"[+-]\d+(\.\d+)?")
_ROWS_AT_ONCE = 100_000


def as_text(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) and not _SIGNED_NUMBER.fullmatch(cell) else cell


def from_text(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _cell(value: Any) -> Any:
    if isinstance(value, str):
        return as_text(value)
    if isinstance(value, float):
        return "" if value != value else f"{value:.10g}"
    return value


def write_table(path: StrPath, columns: Mapping[str, Any]) -> None:
    """Write columns of equal length (lists or arrays). NaN and None become empty cells."""
    length = len(next(iter(columns.values())))
    with atomic(path) as scratch, scratch.open("w", newline="", encoding="utf-8") as stream:
        writer = csv.writer(stream)
        writer.writerow(map(as_text, columns))
        for start in range(0, length, _ROWS_AT_ONCE):
            parts = [column[start : start + _ROWS_AT_ONCE] for column in columns.values()]
            cells = [map(_cell, p.tolist() if hasattr(p, "tolist") else p) for p in parts]
            writer.writerows(zip(*cells, strict=True))


def read_table(path: StrPath, text: Sequence[str] = ()) -> "pd.DataFrame":
    """Read what `write_table` wrote. Labels, and the columns named in `text`, stay as typed."""
    import pandas as pd

    names = ("node", "source", "target", "parameter", "dataset", "model", *text)
    table = pd.read_csv(
        path,
        converters=dict.fromkeys(map(as_text, names), from_text),
        keep_default_na=False,
        na_values=[""],
    )
    return table.rename(columns=from_text)
