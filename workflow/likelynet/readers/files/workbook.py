"""A sheet of an .xlsx, .xls or .ods workbook as rows of text."""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterable, Mapping
from itertools import islice
from typing import Any
from xml.parsers import expat

from likelynet.core import limits
from likelynet.readers.files import parts, unpacking
from likelynet.readers.files.parts import Sheet, text_of
from likelynet.readers.request import Request

#: Each sheet's rows on demand, and whether it is shown.
Book = Mapping[str, tuple[Callable[[], Iterable[list[str]]], bool]]
_EXCEL_ROWS = 1_048_576


def _shown(cell: Any) -> str:
    """The cell's text. An id that a format such as 000 shows as 007 stays 007."""
    text = text_of(cell.value)
    if text.isdigit() and set(cell.number_format or "") == {"0"}:
        return text.zfill(len(cell.number_format))
    return text


def _xlsx(content: bytes) -> Book:
    import openpyxl

    def rows(sheet: Any) -> Callable[[], Iterable[list[str]]]:
        sheet.reset_dimensions()  # The stated size is often wrong.
        return lambda: (list(map(_shown, row)) for row in sheet.iter_rows())

    stream = io.BytesIO(content)
    book = openpyxl.load_workbook(stream, read_only=True, data_only=True, keep_links=False)
    return {sheet.title: (rows(sheet), sheet.sheet_state == "visible") for sheet in book.worksheets}


def _xls_or_ods(content: bytes) -> Book:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def rows(name: str) -> Callable[[], Iterable[list[str]]]:
        cells = book.get_sheet_by_name(name).to_python
        return lambda: (list(map(text_of, row)) for row in cells(skip_empty_area=False))

    return {
        sheet.name: (rows(sheet.name), sheet.visible == SheetVisibleEnum.Visible)
        for sheet in book.sheets_metadata
        if sheet.typ == SheetTypeEnum.WorkSheet
    }


def _limit_repeats(book: zipfile.ZipFile, request: Request) -> None:
    """A few bytes of an .ods file can repeat a cell or a row a million times."""
    rows = columns = width = height = earlier = 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal rows, columns, width, height, earlier
        if tag == "table:table":
            earlier, rows, width, height = earlier + width * height, 0, 0, 0
        elif tag == "table:table-row":
            rows, columns = rows + int(attributes.get("table:number-rows-repeated", 1)), 0
        elif tag.endswith("table-cell"):
            columns += int(attributes.get("table:number-columns-repeated", 1))
            if any(name.startswith("office:") or "formula" in name for name in attributes):
                width, height = max(width, columns), rows
                cells = earlier + width * height
                limits.require(cells, limits.WORKBOOK_CELLS, "cells", request.file)

    parser = expat.ParserCreate()
    parser.StartElementHandler = start
    with book.open("content.xml") as stream:
        parser.ParseFile(stream)


def _opened(content: bytes, request: Request) -> Book:
    if not content.startswith(b"PK"):
        return _xls_or_ods(content)
    with zipfile.ZipFile(io.BytesIO(content)) as book:
        # No more than a member's stated size is ever unpacked by zipfile.
        unpacked = sum(member.file_size for member in book.infolist())
        limits.require(unpacked, limits.WORKBOOK_BYTES, "bytes when unpacked", request.file)
        packed = unpacking.size(request)
        limits.require_expansion(unpacked, packed, limits.WORKBOOK_EXPANSION, request.file)
        if "content.xml" not in book.namelist():
            return _xlsx(content)
        _limit_repeats(book, request)
    return _xls_or_ods(content)


def _with_tables(book: Book) -> list[str]:
    widths = {
        title: max((len(row) - row.count("") for row in islice(rows(), 200)), default=0) * is_shown
        for title, (rows, is_shown) in book.items()
    }
    # A single column is a page of remarks, unless there is nothing else.
    least = min(max(widths.values()), 2)
    return [title for title, width in widths.items() if width >= least]


def read(request: Request) -> Sheet:
    request.unit, kept, cells = "row", [], 0
    with unpacking.parsing(request, "workbook"), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # They are about styles and extensions.
        book = request.cached("book", lambda: _opened(unpacking.whole(request), request))
        is_open = request.wanted is None and request["sheet"] is None
        likely = _with_tables(book) if is_open else []
        title = parts.choose(request, dict.fromkeys(book, ""), likely, "sheet")
        if is_open and len(book) > 1:
            request.note(f"The sheet '{title}' was read, as the only one with a table.")
        for number, row in enumerate(book[title][0](), 1):
            cells += len(row)
            limits.require(number, _EXCEL_ROWS, "rows", request.file)
            limits.require(cells, limits.WORKBOOK_CELLS, "cells", request.file)
            if row and number > (request["skip"] or 0):
                kept.append((number, row))
    return Sheet(lambda: kept)
