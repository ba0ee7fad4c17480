"""An SPSS or Stata file as rows of text, with codes as their labels where those are meant."""

import io
import re
import warnings
from collections.abc import Mapping
from typing import Any

from likelynet.core import limits
from likelynet.readers import words
from likelynet.readers.files import unpacking
from likelynet.readers.files.parts import TYPED, Sheet, text_of
from likelynet.readers.request import Request, quoted

_NO_ANSWER = re.compile(r"no ?one|nobody|missing|refused|don.?t know|no answer|not applicable")
Labels = dict[str, str]


def _load(request: Request, kind: str) -> tuple[dict[str, Any], Any]:
    import pyreadstat

    reader: Any = pyreadstat.read_sav if kind == "SPSS" else pyreadstat.read_dta
    content = unpacking.whole(request)
    options = {"output_format": "dict", "encoding": request["encoding"]}
    with unpacking.parsing(request, f"{kind} file"), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        about = reader(io.BytesIO(content), metadataonly=True, **options)[1]
        width = max(about.number_columns, 1)
        # An SPSS file need not state its length.
        for rows in (about.number_rows or 0, None):
            if rows is None:
                most = limits.WORKBOOK_CELLS // width + 1
                columns, about = reader(io.BytesIO(content), row_limit=most, **options)
                rows = about.number_rows
            limits.require(rows * width, limits.WORKBOOK_CELLS, "cells", request.file)
    return columns, about


def _is_amount(name: str, labels: Labels, request: Request) -> bool:
    given = {words.key(str(request[key])) for key in ("count", "trials", "exposure")}
    return "0" in labels or words.key(name) in given or words.has(name, words.AMOUNT)


def _meant(
    used: Mapping[str, set[str]], labels: Mapping[str, Labels], request: Request
) -> list[str]:
    """The columns to be read by their labels.

    Stata's `encode` numbers each column by itself, so there only the labels agree. But nominees
    who carry names must stay numbers if the respondents are plain numbers.
    """
    full = [name for name, known in labels.items() if used[name] and used[name] <= set(known)]
    full = [name for name in full if len({labels[name][c] for c in used[name]}) == len(used[name])]
    if request.auxiliary:
        return [name for name in full if not words.has(name, words.IDENTIFIER)]
    plain = [name for name in used if name not in full]
    ids = set().union(*(used[n] for n in plain if words.has(n, words.IDENTIFIER | words.ACTORS)))
    written = set().union(*(used[name] for name in plain))
    meanings = {(code, labels[name][code]) for name in full for code in used[name]}
    codes: dict[str, set[str]] = {}
    for code, label in meanings:
        codes.setdefault(label, set()).add(code)

    def is_meant(name: str) -> bool:
        names = {labels[name][code] for code in used[name]}
        if not names.isdisjoint(written) or any(len(codes[label]) > 1 for label in names):
            return True
        return 2 * len(used[name] & ids) < len(used[name])

    return [n for n in full if not _is_amount(n, labels[n], request) and is_meant(n)]


def read(request: Request, kind: str) -> Sheet:
    request.unit = "row"
    values, about = request.cached(kind, lambda: _load(request, kind))
    columns = {name: list(map(text_of, column)) for name, column in values.items()}
    labels = {
        name: {text_of(code): str(label) for code, label in known.items()}
        for name, known in about.variable_value_labels.items()
    }
    for name, known in labels.items():
        if none := {code for code, label in known.items() if _NO_ANSWER.fullmatch(label.lower())}:
            none -= {"0"} if words.has(name, words.AMOUNT) else set()
            columns[name] = ["" if cell in none else cell for cell in columns[name]]
            labels[name] = {code: label for code, label in known.items() if code not in none}
            request.note("Codes labelled as no answer or as no one were taken as blank.")
    used = {name: set(column) - {""} for name, column in columns.items()}
    if meant := _meant(used, labels, request):
        request.note(f"The codes in {quoted(meant, 6)} were read as their value labels.")
    for name in meant:
        columns[name] = [labels[name].get(cell, "") for cell in columns[name]]
    rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
    return Sheet(lambda: enumerate(rows), TYPED)
