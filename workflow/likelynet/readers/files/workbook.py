"""A sheet of an .xlsx workbook as rows of text."""

import warnings
import zipfile
from datetime import datetime, time
from pathlib import Path
from typing import Any

from likelynet.core import limits
from likelynet.core.errors import UserError, nearest
from likelynet.readers.request import Request, quoted

_EXCEL_ROWS = 1_048_576


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        # Excel keeps 15 digits, so 2.9999999999999996 is a formula's way of saying 3.
        return str(int(value)) if value.is_integer() else f"{value:.15g}"
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def _shown(cell: Any) -> str:
    """The cell's text. An id that a format such as 000 shows as 007 stays 007."""
    text = _text(cell.value)
    if text.isdigit() and set(cell.number_format or "") == {"0"}:
        return text.zfill(len(cell.number_format))
    return text


def _width(sheet: Any) -> int:
    top = sheet.iter_rows(max_row=200, values_only=True)
    return max((len(row) - row.count(None) for row in top), default=0)


def _choose(book: Any, request: Request) -> Any:
    sheets, wanted = book.worksheets, request["sheet"]
    titles = [sheet.title for sheet in sheets]
    for sheet in sheets:
        sheet.reset_dimensions()  # The stated size is often wrong.
    if wanted is None:
        widths = [_width(sheet) if sheet.sheet_state == "visible" else 0 for sheet in sheets]
        # A single column is a page of remarks, unless there is nothing else.
        least = min(max(widths), 2)
        filled = [sheet for sheet, width in zip(sheets, widths, strict=True) if width >= least]
        if len(filled) > 1:
            raise request.error(
                f"it has the sheets {quoted(sheet.title for sheet in filled)}. Choose one with "
                f"`{'nodes_sheet' if request.auxiliary else 'sheet'}`."
            )
        if len(sheets) > 1:
            request.note(f"The sheet '{filled[0].title}' was read, as the only one with a table.")
        return filled[0]
    for sheet in sheets:
        if sheet.title.strip().casefold() == str(wanted).strip().casefold():
            return sheet
    if str(wanted).isdecimal() and 1 <= int(wanted) <= len(sheets):
        return sheets[int(wanted) - 1]
    raise request.error(f"there is no `sheet` '{wanted}'. {nearest(wanted, titles)}")


def _rows(sheet: Any, request: Request) -> list[tuple[int, list[str]]]:
    rows, cells = [], 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        cells += len(row)
        limits.require(number, _EXCEL_ROWS, "rows", request.file)
        limits.require(cells, limits.WORKBOOK_CELLS, "cells", request.file)
        if row and number > (request["skip"] or 0):
            rows.append((number, ["" if cell.value is None else _shown(cell) for cell in row]))
    return rows


def rows(request: Request) -> list[tuple[int, list[str]]]:
    import openpyxl

    request.unit = "row"
    try:
        with open(request.file, "rb") as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # They are about styles and extensions.
            # zipfile never unpacks more than a member's stated size.
            unpacked = sum(member.file_size for member in zipfile.ZipFile(stream).infolist())
            packed = Path(request.file).stat().st_size
            limits.require(unpacked, limits.WORKBOOK_BYTES, "bytes when unpacked", request.file)
            limits.require_expansion(unpacked, packed, limits.WORKBOOK_EXPANSION, request.file)
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
            return _rows(_choose(book, request), request)
    except UserError:
        raise
    except Exception as error:  # openpyxl lets out whatever its parsers raise.
        raise request.error(
            f"it is not a readable .xlsx workbook ({error}). Unpack it, or export it as CSV."
        ) from error
