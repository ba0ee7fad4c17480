"""Sample sheets: a row for each dataset, and a column for each key that differs among them."""

import csv
import io
import re
from collections.abc import Iterator
from typing import Any

from likelynet.core.errors import UserError, nearest
from likelynet.core.settings import schema
from likelynet.core.settings.text import from_text
from likelynet.study.config.loading import read_text

_NAME_COLUMNS = ("dataset", "sample", "sample_name")
_REMARKS = re.compile(r"(note|remark|comment)s?|description|_.*")
_IGNORED = "_"


def read_sheet(path: str) -> Iterator[tuple[str, dict[str, Any], str]]:
    """Each row's name, its keys, and its place in the file. A blank cell sets nothing."""
    rows = _rows(path)
    line, header = rows[0]
    columns = [_column(cell, f"{path}, line {line}") for cell in header]
    if twice := [
        column for column in columns if column.strip(_IGNORED) and columns.count(column) > 1
    ]:
        raise UserError(f"{path}, line {line}: the column '{twice[0]}' is there twice.")
    if not rows[1:]:
        raise UserError(f"The sample sheet {path} has no rows.")
    for line, row in rows[1:]:
        place = f"{path}, line {line}"
        cells = {column: cell for column, cell in zip(columns, row, strict=False) if cell}
        cells.pop(_IGNORED, None)
        if "" in cells or any(row[len(columns) :]):
            raise UserError(f"{place}: a cell has no column name above it.")
        if "dataset" not in cells:
            raise UserError(f"{place}: the row has no name in the column `dataset`.")
        yield cells.pop("dataset"), _keys(cells), place


def _rows(path: str) -> list[tuple[int, list[str]]]:
    """The rows from the header on, with their line numbers, under the delimiter that finds it."""
    text = read_text(path)
    for delimiter in "\t,;":
        reader = csv.reader(
            io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True
        )
        try:
            rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
        except csv.Error as error:
            raise UserError(f"{path}, line {reader.line_num}: {error}.") from error
        rows = [(line, row) for line, row in rows if any(row) and not row[0].startswith("#")]
        for start, (_, row) in enumerate(rows):
            if sum(map(bool, row)) > 1 and any(cell.lower() in _NAME_COLUMNS for cell in row):
                return rows[start:]
    raise UserError(
        f"The sample sheet {path} needs a header with a column `dataset`, and `path` or `url`. "
        "Separate the columns with tabs, commas or semicolons."
    )


def _column(cell: str, place: str) -> str:
    """The key that a header cell names. `where.year` and `nodes.url` name a key within a key."""
    key, dot, inner = cell.partition(".")
    key = key.lower().replace(" ", "_").replace("-", "_")
    known = schema("dataset")["properties"]
    if key in _NAME_COLUMNS:
        return "dataset"
    if _REMARKS.fullmatch(key):
        return _IGNORED
    if cell and key not in known:
        raise UserError(
            f"{place}: the column '{cell}' is no dataset key. To have it ignored, call it "
            f"'_{cell}'. {nearest(key, known)}"
        )
    return key + dot + inner


def _keys(cells: dict[str, str]) -> dict[str, Any]:
    rules = schema("dataset")["properties"]
    keys = {key: from_text(key, [cell], rules[key]) for key, cell in cells.items() if key in rules}
    for column, cell in cells.items():
        key, dot, inner = column.partition(".")
        if dot and isinstance(keys.setdefault(key, {}), dict):
            keys[key][inner] = cell
        elif dot:
            raise UserError(f"A row of the sample sheet gives both `{key}` and `{column}`.")
    return keys
